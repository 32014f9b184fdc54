"""The moments that statics gives before any joint turns, and which structures the hand methods take.

objection(problem)                       # why a method that neglects axial strain does not apply, or None
overhang_moments(work, skeleton)         # `fixed_end_moments` calls it
pinned_moment(work, skeleton, end)       # the final moment at one of `skeleton.pinned`
applied_couple(skeleton, node)           # for a joint's equation
"""

from collections.abc import Iterable

from solutionbook.algebra import Vector
from solutionbook.mechanics.resultants import point_of, resultants
from solutionbook.mechanics.skeleton import End, Skeleton
from solutionbook.methods.shared.fixed_ends.member_loads import resultant_size, signed
from solutionbook.methods.shared.joints.choices import OVERHANG_LEFT_OUT
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.loads import Load, NodeLoad
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name, end_name
from solutionbook.trace import Expr, Letter, Quantity, Worksheet, add, expr, given
from solutionbook.trace.usual_slips import UsualSlip


def objection(problem: Problem) -> str | None:
    if problem.kind not in ("beam", "frame"):
        return "it takes plane beams and frames only"
    members = Skeleton(problem).members or list(problem.members.values())
    if any(member.bar for member in problem.members.values()):
        return "it takes members that bend, and no bars"
    if "x" in problem.freedoms and any(member.EA is not None for member in members) and not _free_to_stretch(problem):
        return "it neglects axial strain, and members here have `EA`"
    if any(member.EI is None for member in members):
        return "it needs a finite `EI` for every member"
    return None


def _free_to_stretch(problem: Problem) -> bool:
    """A beam that one support holds along its length bends the same whatever its EA."""
    along = [restraint for restraint in problem.reactions if restraint.direction.x]
    return problem.kind == "beam" and len(along) == 1 and along[0].axis == "x" and along[0].spring is None


def moment_letter(end: End) -> Letter:
    return Letter("M", end_name(*end))


def applied_couple(skeleton: Skeleton, node: str) -> Quantity:
    return given(Letter("M", f"{node},ext"), skeleton.couple(node), MOMENT)


def overhang_moments(work: Worksheet, skeleton: Skeleton) -> dict[End, Quantity]:
    """Both ends of every member of an overhang, as the final moments that they are."""
    found: dict[End, Quantity] = {}
    for inner, outer in skeleton.overhangs:
        found[outer, inner] = _balancing(work, skeleton, (outer, inner))
        about = add(-term for term in _overhang_load_moments(skeleton, (inner, outer)))
        found[inner, outer] = work.line(Name("M", inner, outer), about, in_letters=False)
        work.claim(UsualSlip(OVERHANG_LEFT_OUT.format(inner), {found[inner, outer]: expr(0)}))
    return found


def pinned_moment(work: Worksheet, skeleton: Skeleton, end: End) -> Quantity:
    """Zero, or what balances a couple and the overhangs at that joint; only the latter is printed."""
    name = Name("M", *end)
    if str(name) in work.values:
        return work.values[str(name)]
    return work.define(name, 0) if end in skeleton.hinged else _balancing(work, skeleton, end)


def _balancing(work: Worksheet, skeleton: Skeleton, end: End) -> Quantity:
    carried = [-work.values[str(Name("M", *other))] for other in skeleton.overhangs_at(end[0])]
    terms = [term for term in (applied_couple(skeleton, end[0]), *carried) if term.value]
    with work.silently(not terms):
        return work.line(Name("M", *end), add(terms), lead=f"Joint {end[0]}:")


def _overhang_load_moments(skeleton: Skeleton, end: End) -> list[Expr]:
    """Of every load that this end of an overhang carries."""
    problem = skeleton.problem
    loads: list[Load] = []
    for inner, outer in skeleton.beyond(end):
        loads += problem.loads_on(problem.between(inner, outer))
        loads += problem.each(NodeLoad, outer)
    return moments_about(problem, loads, problem.nodes[end[0]])


def moments_about(problem: Problem, loads: Iterable[Load], point: Vector) -> list[Expr]:
    """Each load times its arm, in the problem's convention."""
    terms = []
    for resultant in resultants(loads):
        size, direction = resultant_size(resultant), resultant.load.direction
        if resultant.couple:
            terms.append(signed(problem, direction.z * problem.sense, size))
        elif arm := (point_of(problem, resultant) - point).cross(direction).z * problem.sense:
            sign = 1 if problem.number(arm) > 0 else -1
            terms.append(sign * (size * Quantity(arm * sign, dimension=LENGTH)))
    return terms
