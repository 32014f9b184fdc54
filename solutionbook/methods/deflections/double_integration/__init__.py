"""Double integration with Macaulay's brackets: one bending moment for the whole beam, integrated twice."""

from collections.abc import Iterator

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method
from solutionbook.methods.deflections.double_integration.conditions import Conditions, independent, solve_conditions
from solutionbook.methods.deflections.double_integration.curve import Curve, common_rigidity
from solutionbook.methods.deflections.double_integration.loading import Onsets, point_terms, reaction_terms, start_of
from solutionbook.methods.deflections.double_integration.results import Solved
from solutionbook.methods.deflections.double_integration.terms import Rank, Term
from solutionbook.methods.deflections.double_integration.writing import (
    explain_curvature,
    write_equations,
    write_integrals,
    write_moment,
)
from solutionbook.methods.limits import most_redundants
from solutionbook.methods.report.statement import response_wanted
from solutionbook.methods.shared.area_method.beam_axis import Beam, bending_objection, loading_objection
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import thermal_curvature
from solutionbook.methods.shared.closing.asked import is_deflection_question
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.prose import counted
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Problem, Restraint
from solutionbook.trace import Expr, Letter, Line, Part, Quantity, Worksheet, derived, expr, given
from solutionbook.trace.naming import describe
from solutionbook.trace.usual_slips import UsualSlip

UNCANCELLED = "You seem to have let a load run on to the right end. Cancel it from where it stops."
MOST_REDUNDANTS = 8
MOST_MEMBERS = 16  # every term stands in every later equation, so the page grows as the square


def objection(problem: Problem) -> str | None:
    if reason := bending_objection(problem) or loading_objection(problem):
        return reason
    if not any(member.EI for member in problem.members.values()):
        return "it integrates the curvature, and no part of this beam bends"
    if not static_indeterminacy(problem):
        return None
    if inclined := [restraint.node for restraint in problem.restraints if restraint.axis == "n"]:
        return f"it follows bending only, and the inclined roller at {inclined[0]} ties that to the axial force"
    anchors = [restraint for restraint in problem.reactions if restraint.axis == "x"]
    yielding = any(anchor.spring or problem.movement(anchor) for anchor in anchors)
    if len(anchors) > 1 and (yielding or any(member.EA for member in problem.members.values())):
        return "it follows bending only, and the reactions along this beam depend on how it stretches"
    return None


def _too_long(problem: Problem) -> str | None:
    count = len(problem.members)
    return f"it takes up to {MOST_MEMBERS} members, and there are {count}" if count > MOST_MEMBERS else None


def _has_rigid_part(problem: Problem) -> bool:
    return any(member.EI is None for member in problem.members.values())


def solve(work: Worksheet) -> None:
    problem, beam = work.problem, Beam(work.problem)
    results, onsets = Results(work, beam), Onsets(beam)
    reactions = _reactions(work, beam)
    terms = [*reaction_terms(beam, reactions), *point_terms(beam), *onsets.terms]
    moment = sorted((term for term in terms if not term.vanishes), key=lambda term: problem.number(term.at))
    write_moment(work, onsets, moment, reactions)
    _declare_uncancelled(work, onsets)
    work.step("Integration")
    explain_curvature(work)
    curve = Curve(beam, moment, list(_thermal_terms(work, beam)))
    write_integrals(work, curve)
    unknowns = [*(size for size in reactions.values() if isinstance(size, Unknown)), *curve.constants]
    work.step("Boundary conditions")
    work.say(
        f"There are {counted(len(unknowns), 'unknown')}, and as many conditions.",
        " In each, leave out every bracket that is negative at that point." if curve.has_brackets else "",
    )
    found = solve_conditions(work, independent(problem, Conditions(curve, reactions).all(), unknowns), unknowns)
    write_equations(work, curve, found)
    solved = Solved(results, curve, found)
    if wanted := solved.wanted():
        solved.write(wanted)
    if results.largest:
        solved.largest()


def _declare_uncancelled(work: Worksheet, onsets: Onsets) -> None:
    sizes = (term.size for term in onsets.terms if term.at in onsets.cancelled_at)
    if dropped := {size: expr(0) for size in sizes if isinstance(size, Quantity)}:
        work.claim(UsualSlip(UNCANCELLED, dropped))


def _in_the_sum(beam: Beam) -> list[Restraint]:
    """The reactions that bend the beam. One at the right end is past every cut, and counts only for a spring."""
    across = (r for r in beam.problem.restraints if r.couple or r.direction.y)
    return [restraint for restraint in across if restraint.node != beam.last.name or restraint.spring]


def _reactions(work: Worksheet, beam: Beam) -> dict[Restraint, Expr | Unknown]:
    """By statics if it can give them, and otherwise as unknowns."""
    problem = work.problem
    if static_indeterminacy(problem):
        return {r: Unknown(r.quantity, describe(problem, r.quantity).symbol) for r in _in_the_sum(beam)}
    with work.silently(not _shows_reactions(problem)):
        reactions_by_statics(work)
    return {restraint: work.values[restraint.name] for restraint in _in_the_sum(beam)}


def _shows_reactions(problem: Problem) -> bool:
    """A cantilever that is free at its left end needs none for its curve."""
    return not is_deflection_question(problem) or bool(_in_the_sum(Beam(problem)))


def _thermal_terms(work: Worksheet, beam: Beam) -> Iterator[Term]:
    """EI·κ is switched on where a warmed length starts, and off where it stops."""
    rigidity, before = given(None, common_rigidity(work.problem).resolved()), None
    for member in work.problem.members.values():
        if before and before.value == rigidity.value * beam.curvature(member):
            continue
        if before:
            yield Term(-1, before, start_of(beam, member), 0, rank=Rank.RIGHT_END)
        before = None
        if curvature := thermal_curvature(work, beam, member):
            before = derived(rigidity * curvature, Letter("EI κ", member.name), MOMENT)
            work.add(Line(before, in_letters=False))
            yield Term(1, before, start_of(beam, member), 0, rank=Rank.RIGHT_END)


def _task(problem: Problem) -> list[Part]:
    return ["Derive the equations of the slope and of the elastic curve. ", *response_wanted(problem)]


def _close(work: Worksheet, _: None) -> None:
    finish(work)
    if not _shows_reactions(work.problem):
        work.force_sums = ()  # they would quote reactions that the page never found


METHOD = Method(
    title="Double integration (Macaulay's method)",
    objection=objection,
    solve=solve,
    close=_close,
    loads=WITH_POLYNOMIALS,
    limits=(most_redundants(MOST_REDUNDANTS), _too_long),
    task=_task,
    objects_late=_has_rigid_part,
    verifier="elastic",
)
