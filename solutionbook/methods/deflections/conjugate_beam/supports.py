"""What each support and hinge of the real beam becomes in the conjugate beam."""

from dataclasses import replace

from solutionbook.algebra import ONE
from solutionbook.algebra.vector import AXES
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.problem.model import Restraint
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Part, Table, expr
from solutionbook.trace.drawings.common import Sketch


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


def counterpart_table(results: Results) -> Table:
    beam, rows = results.beam, list[list[Inline]]()
    for point in beam.nodes.values():
        if found := counterpart(beam, point):
            real, conjugate = _conditions(results, point, "θ", "δ"), _conditions(results, point, "V′", "M′")
            rows.append([point.name, found.real, real, found.conjugate, conjugate])
    return Table(
        [["point", "real beam", "conditions", "conjugate beam", "conditions"]], rows, "What each support becomes"
    )


def _conditions(results: Results, point: Point, slope: str, deflection: str) -> Inline:
    beam, real = results.beam, slope == "θ"

    def known(base: str, value: Expr) -> tuple[Part, ...]:
        if not value.value:
            return (Equation(Letter(base), expr(0)),)
        return (Letter(base), " is known") if real else (Equation(Letter(base), value),)

    sides = [side for side in beam.sides(point) if (point, side) in results.clamped]
    if sides:
        turning = (
            *known(slope, results.clamped[point, sides[0]]),
            f" on the {sides[0]}" if point in beam.hinges else "",
        )
    elif point in beam.hinges:
        turning = (Letter(slope), " jumps")
    else:
        turning = (Letter(slope), " is unknown" if point in (beam.first, beam.last) else " is continuous")
    moving = known(deflection, results.held[point]) if point in results.held else (Letter(deflection), " is unknown")
    return (*turning, ", ", *moving)


def conjugate_sketch(results: Results) -> Sketch:
    beam, problem = results.beam, results.problem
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
