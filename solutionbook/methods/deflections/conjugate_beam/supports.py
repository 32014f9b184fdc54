"""What each support and hinge of the real beam becomes in the conjugate beam."""

from collections.abc import Mapping
from dataclasses import replace

from solutionbook.algebra import ONE
from solutionbook.algebra.vector import AXES
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, Side
from solutionbook.methods.shared.area_method.curvature import M_OVER_EI
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.model import Detail, Restraint
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Part, Table, Worksheet, expr, letters
from solutionbook.trace.drawings.common import Sketch
from solutionbook.trace.tree import is_constant

Held = Mapping[Point, Expr]  # the deflection of each support
Clamped = Mapping[tuple[Point, Side], Expr]  # the slope beside each fixed support


@record
class Counterpart:
    real: str
    conjugate: str
    holds: tuple[str, ...] = ()  # the freedoms that the conjugate support restrains
    hinge: bool = False
    named: bool = False  # it has no symbol, and so is named in the figure


def counterpart(beam: Beam, point: Point) -> Counterpart | None:
    prop = beam.prop(point)
    clamp = next((clamp for side in beam.sides(point) if (clamp := beam.clamp(point, side))), None)
    pinned = any(r.node == point.name and r.axis == "x" for r in beam.problem.restraints)
    simple = "pin" if pinned else "roller"
    if prop and prop.spring:
        simple = "spring"
    fixed = "elastic support" if any(each and each.spring for each in (prop, clamp)) else "fixed support"
    if point in (beam.first, beam.last):
        if prop:
            return Counterpart(fixed, "free end") if clamp else Counterpart(f"end {simple}", "end support", ("y",))
        if clamp:
            return Counterpart("guided end", "guided end", ("x", "rz"))
        return Counterpart("free end", "fixed end", ("x", "y", "rz"))
    if point in beam.hinges:
        if prop:
            return Counterpart(f"hinge at a {fixed if clamp else simple}", "hinge on a support", ("y",), hinge=True)
        return Counterpart("hinge at a guide" if clamp else "internal hinge", "interior support", ("y",))
    if clamp:
        return (
            Counterpart(fixed, "break", hinge=True, named=True)
            if prop
            else Counterpart("guide", "shear release", named=True)
        )
    return Counterpart(f"interior {simple}", "internal hinge", hinge=True) if prop else None


def explain_conjugate(work: Worksheet, beam: Beam, held: Held, clamped: Clamped) -> None:
    """Why the conjugate beam gives slopes and deflections, and what each support becomes."""
    with work.from_detail(Detail.FULL):
        work.say(*worded(
            "In any beam the shear changes at the rate of the upward load, and the moment at the rate of the shear. In "
            "the same way the slope changes at the rate {}, and the deflection at the rate of the slope. So the "
            "statics of a beam loaded with {} does the two integrations of the elastic curve.", M_OVER_EI, M_OVER_EI,
        ))  # fmt: skip
    work.say(*worded(
        "The conjugate beam has the length of the real one and carries the {} diagram as its load, acting upward where "
        "it is positive. Its shear $V′$ is then the real slope, counterclockwise, and its moment $M′$ is the real "
        "deflection, upward. So its supports must allow a shear wherever the real beam can turn, and a moment wherever "
        "it can deflect.", M_OVER_EI,
    ))  # fmt: skip
    rows: list[list[Inline]] = []
    for point in beam.nodes.values():
        if found := counterpart(beam, point):
            real, conjugate = (_conditions(beam, point, held, clamped, real) for real in (True, False))
            rows.append([point.name, found.real, real, found.conjugate, conjugate])
    head = ["point", "real beam", "conditions", "conjugate beam", "conditions"]
    with work.from_detail(Detail.NORMAL):
        work.add(Table([head], rows, "What each support becomes"))


def _conditions(beam: Beam, point: Point, held: Held, clamped: Clamped, real: bool) -> Inline:
    slope, deflection = letters("θ δ" if real else "V′ M′")

    def known(symbol: Letter, value: Expr) -> tuple[Part, ...]:
        if is_constant(value, 0):
            return (Equation(symbol, expr(0)),)
        return (symbol, " is known") if real else (Equation(symbol, value),)

    sides = [side for side in beam.sides(point) if (point, side) in clamped]
    if sides:
        turning = (*known(slope, clamped[point, sides[0]]), f" on the {sides[0]}" if point in beam.hinges else "")
    elif point in beam.hinges:
        turning = (slope, " jumps")
    else:
        turning = (slope, " is unknown" if point in (beam.first, beam.last) else " is continuous")
    moving = known(deflection, held[point]) if point in held else (deflection, " is unknown")
    return (*turning, ", ", *moving)


def conjugate_sketch(beam: Beam) -> Sketch:
    problem = beam.problem
    found = {point.name: each for point in beam.nodes.values() if (each := counterpart(beam, point))}
    holds = {node: each.holds for node, each in found.items()}
    if not any("x" in axes for axes in holds.values()) and (first := next((n for n in holds if holds[n]), None)):
        holds[first] = ("x", "y")
    restraints = tuple(Restraint(node, axis, AXES[axis[-1]]) for node, axes in holds.items() for axis in axes)
    hinges = {node for node, each in found.items() if each.hinge}
    members = {
        name: replace(member, EIz=ONE, hinges=frozenset(hinges & {*member.nodes}))
        for name, member in problem.members.items()
    }
    notes: dict[str, Inline] = {node: each.conjugate for node, each in found.items() if each.named}
    return Sketch(replace(problem, members=members, restraints=restraints, loads=()), dimensions=True, node_notes=notes)
