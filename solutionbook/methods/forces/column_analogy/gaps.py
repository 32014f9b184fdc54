"""Support movements and changes of length, which leave a gap for bending to close: a couple on the column."""

from collections.abc import Iterator, Sequence
from math import isclose

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.methods.forces.column_analogy.section import Section
from solutionbook.methods.shared.writing.prose import kind_of, listed_parts
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import Misfit, Temperature
from solutionbook.problem.model import Problem
from solutionbook.trace import Expr, Inline, Letter, Part, Quantity, Sigma, add, expr, given, times


def support_movement(problem: Problem, node: str, rotation: bool = False) -> Vector:
    held = (r for r in problem.reactions if r.node == node and r.couple == rotation)
    return sum((r.direction * problem.movement(r) for r in held), Vector())


def find_gaps(section: Section, load: Letter) -> list[Quantity | None]:
    """In x and y: how far the end of the walk would miss its support, if it were free."""
    work, outline = section.work, section.outline
    needed = [any(tuple(AXES["z"].cross(each.gradient))[i] for each in section.coordinates) for i in range(2)]
    sums = [add(_movements(section, axis)) if wanted else expr(0) for axis, wanted in zip("xy", needed, strict=True)]
    if not any(total.value for total in sums):
        return [None, None]
    last = outline.path[-1]
    _explain(section, load, [axis for axis, total in zip("xy", sums, strict=True) if total.value])
    return [
        work.line(
            f"g{axis}", total, LENGTH, f"the gap along {axis} at {last} from support movement and changes of length",
            symbol=Letter("g", axis), general=_in_letters(section, axis),
        ) if total.value else None
        for axis, total in zip("xy", sums, strict=True)
    ]  # fmt: skip


def _explain(section: Section, load: Letter, axes: Sequence[str]) -> None:
    work, problem, outline = section.work, section.problem, section.outline
    first, last = outline.path[0], outline.path[-1]
    causes: list[Part] = []
    if any(support_movement(problem, foot) for foot in outline.feet):
        causes += ["the movement ", Letter("s"), f" of support {first}, less that of support {last}"]
    if any(problem.elongation(leg.member) for leg in outline.legs):
        causes += [
            ", plus " if causes else "",
            "each member's free change of length ",
            Letter("e"),
            f", going from {first}",
        ]
    freed = (
        f"Cut the ring at {last}. With no member bent, the two faces would part"
        if outline.ring
        else f"Free the {kind_of(problem)} at {last}, and hold it at {first} alone. With no member bent, {last} would "
        "miss its support"
    )
    work.say(
        f"{freed} by a gap ", Letter("g"), ", which bending has to close. Taking right and up as positive, the gap is ",
        *causes, ".",
    )  # fmt: skip
    P, effects = Letter(load.base, "i"), list[Inline]()
    for each in section.coordinates:
        for axis in axes:
            if size := problem.number(AXES["z"].cross(each.gradient).dot(AXES[axis])):
                share = "" if isclose(abs(size), 1) else "the part across the axis of "
                verb = " is taken from " if size > 0 else " is added to "
                effects.append((share, Letter("g", axis), verb, Sigma(P * Letter(each.name))))
    work.say(
        "A load on the column is an angle change, so its moment, an angle times a distance, is a movement. A gap is a "
        "movement with no angle change, and so acts on the column as a couple: it adds no load, but ",
        *listed_parts(effects), ".",
    )  # fmt: skip


def _in_letters(section: Section, axis: str) -> Expr:
    problem, outline, terms = section.problem, section.outline, list[Expr]()
    if any(support_movement(problem, foot).dot(AXES[axis]) for foot in outline.feet):
        first, last = (Letter("s", foot + axis) for foot in outline.feet)
        terms += [first, -last]
    if any(problem.elongation(leg.member) and leg.direction.dot(AXES[axis]) for leg in outline.legs):
        terms.append(Sigma(Letter("e", axis)))
    return add(terms)


def _movements(section: Section, axis: str) -> Iterator[Expr]:
    problem, outline = section.problem, section.outline
    for foot, sign in zip(outline.feet, (1, -1), strict=False):
        yield sign * given(None, support_movement(problem, foot).dot(AXES[axis]))
    for leg in (leg for leg in outline.legs if problem.elongation(leg.member)):
        cosine = leg.direction.dot(AXES[axis])
        for heat in (load for load in problem.each(Temperature, leg.member.name) if load.strain):
            mean = given(None, heat.top) if heat.top == heat.bottom else (expr(heat.top) + heat.bottom) / 2
            yield expr(heat.alpha) * mean * (leg.member.length * cosine)
        for misfit in problem.each(Misfit, leg.member.name):
            yield times(cosine, misfit.size)
