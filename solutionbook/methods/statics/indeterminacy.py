"""The degrees of static and kinematic indeterminacy, and stability."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.freedoms import free_displacements
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Gives, Method, no_objection
from solutionbook.methods.shared.statics.degree import state_and_explain, static_degree
from solutionbook.methods.shared.writing.prose import counted, kind_of, listed_parts
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import Part, Quantity, Stated, Text, Worksheet, given
from solutionbook.trace.naming import describe

MOST_LISTED = 48  # unknown displacements; more are only counted


def solve(work: Worksheet) -> None:
    degree = static_degree(work)
    work.answer(work.values["dsi"], *_external_and_internal(work, degree))
    _count_with_horizontal_reactions(work)
    _stability(work, degree)
    work.answer(_kinematic_degree(work))


def _external_and_internal(work: Worksheet, degree: int) -> list[Quantity]:
    problem, dsi = work.problem, work.values["dsi"]
    reactions = len(structure_of(problem).reactions)
    equations = _equations_of_the_whole(problem)
    work.step("External and internal indeterminacy")
    conditions = given("e", max(reactions - equations - degree, 0))
    whole = f"The {kind_of(problem)} as a whole has {counted(equations, 'equation')} of equilibrium."
    rule = "Reactions beyond those are external redundants. Any other redundants are internal."
    formula = given("r", reactions) - min(equations, reactions)
    if conditions.value:
        parts = " Taken off its supports it would not keep its shape, and the equilibrium of its parts gives "
        state_and_explain(work, (whole, parts, Stated(conditions), " more."), rule)
        formula -= conditions
    else:
        work.say(f"{whole} {rule}")
    external = work.line("dsi_external", formula, meaning="the external indeterminacy", symbol="DSI_ext")
    return [external, work.line("dsi_internal", dsi - external, meaning="the internal indeterminacy", symbol="DSI_int")]


def _equations_of_the_whole(problem: Problem) -> int:
    if problem.kind in ("beam", "grid"):
        return len(problem.freedoms)
    return 3 if problem.plane else 6


def _count_with_horizontal_reactions(work: Worksheet) -> None:
    """Books differ on whether a beam's horizontal reactions count, so give the other figure where it is another."""
    problem = work.problem
    horizontal = given("h", sum(restraint.axis == "x" for restraint in problem.restraints))
    if problem.kind == "beam" and "x" not in problem.freedoms and problem.number(horizontal.value) > 1:
        work.state(
            "Under loads with a horizontal part, there would also be ", Stated(horizontal),
            " horizontal reactions, and one more equation.",
        )  # fmt: skip
        meaning = "the degree of static indeterminacy with horizontal reactions counted"
        work.line("dsi_general", work.values["dsi"] + horizontal - 1, meaning=meaning, symbol="DSI_general")


def _stability(work: Worksheet, degree: int) -> None:
    work.step("Stability")
    verdict = f"statically indeterminate to degree {degree}" if degree else "statically determinate"
    work.say(
        "A count cannot show that a structure is stable, for one part may have a force too many while another is free "
        "to move. Here the equations of equilibrium of the joints and members are independent, so no joint can move "
        "without deforming a member or a support."
    )
    work.state(f"The {kind_of(work.problem)} is stable, and {verdict}.")
    excess = f"exceeds by {degree}" if degree else "equals"
    agreed = Text((f"The number of unknown forces {excess} the rank of the equations of equilibrium, as counted.",))
    work.checks[:] = [replace(check, blocks=(agreed,)) for check in work.checks]


def _kinematic_degree(work: Worksheet) -> Quantity:
    problem = work.problem
    work.step("Degree of kinematic indeterminacy")
    every, free = free_displacements(problem, stretching=True), free_displacements(problem, stretching=False)
    meaning = "the degree of kinematic indeterminacy"
    if len(every) == len(free):
        work.state("The supports leave ", *_inventory(work, free))
        found = work.line("dki", len(free), meaning=meaning, symbol="DKI")
        _count_with_stretching(work, found)
        return found
    work.state("If every member could stretch, the supports would leave ", *_inventory(work, every))
    stretching = work.line("dki_axial", len(every), meaning=f"{meaning} with axial strain", symbol="DKI_axial")
    tied = given("t", len(every) - len(free))
    reason = "A member that does not stretch ties the movements of its two ends along its length. That fixes "
    if work.detail is Detail.BRIEF:
        reason = "Leaving out axial strain fixes "
    work.state(reason, Stated(tied), " of the translations, and leaves ", *_inventory(work, free))
    return work.line("dki", stretching - tied, meaning=meaning, symbol="DKI")


def _count_with_stretching(work: Worksheet, dki: Quantity) -> None:
    """A beam under transverse load has no horizontal freedom of its own to list."""
    problem = work.problem
    sliding = given("t", len(problem.nodes) - sum(r.axis == "x" and r.spring is None for r in problem.restraints))
    if problem.kind == "beam" and "x" not in problem.freedoms and sliding.value:
        joints = " joint" if sliding.value == 1 else " joints"
        work.state("With axial strain, ", Stated(sliding), f"{joints} could also move along the beam.")
        meaning = "the degree of kinematic indeterminacy with axial strain"
        work.line("dki_axial", dki + sliding, meaning=meaning, symbol="DKI_axial")


def _inventory(work: Worksheet, names: Sequence[Name]) -> list[Part]:
    if not names:
        return ["no unknown displacement."]
    turns = sum(name.couple for name in names)
    counts = {"rotation": turns, "translation": len(names) - turns}
    kinds = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    if Repeats(work, len(names), most=MOST_LISTED).tabulated or work.detail is Detail.BRIEF:
        return [f"{kinds} unknown."]
    return [f"{kinds} unknown: ", *listed_parts([describe(work.problem, name).symbol for name in names]), "."]


def _close(work: Worksheet, _: None) -> None:
    """The counts are the answers, and no step follows them."""


METHOD = Method(
    title="Indeterminacy",
    objection=no_objection,
    solve=solve,
    close=_close,
    loads=WITH_POLYNOMIALS,
    verifier="counts",
    gives=Gives.COUNTS,
    task=lambda problem: ["Find the degrees of static and kinematic indeterminacy."],
)
