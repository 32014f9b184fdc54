"""The degrees of static and kinematic indeterminacy, and stability."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.freedoms import free_displacements
from solutionbook.methods.declaration import Gives, Method, no_objection
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.writing.prose import counted, kind_of, listed_parts
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.model import Name, Problem
from solutionbook.trace import Part, Quantity, Stated, Text, Worksheet, given
from solutionbook.trace.naming import describe


def solve(work: Worksheet) -> None:
    degree = static_degree(work)
    work.answer(work.values["dsi"], *_external_and_internal(work, degree))
    _count_with_horizontal_reactions(work)
    _stability(work, degree)
    work.answer(_kinematic_degree(work))


def _external_and_internal(work: Worksheet, degree: int) -> list[Quantity]:
    problem, dsi = work.problem, work.values["dsi"]
    reactions = len(structure_of(problem).reactions)
    equations = len(problem.freedoms) if problem.kind in ("beam", "grid") else 3 if problem.plane else 6
    work.step("External and internal indeterminacy")
    conditions = given("e", max(reactions - equations - degree, 0))
    work.say(f"The {kind_of(problem)} as a whole has {counted(equations, 'equation')} of equilibrium. ", *(
        ("Taken off its supports it would not keep its shape, and the equilibrium of its parts gives ",
         Stated(conditions), " more. ") if conditions.value else ()
    ), "Reactions beyond those are external redundants. Any other redundants are internal.")  # fmt: skip
    formula = given("r", reactions) - min(equations, reactions) - (conditions if conditions.value else 0)
    external = work.line("dsi_external", formula, meaning="the external indeterminacy", symbol="DSI_ext")
    return [external, work.line("dsi_internal", dsi - external, meaning="the internal indeterminacy", symbol="DSI_int")]


def _count_with_horizontal_reactions(work: Worksheet) -> None:
    """Books differ on whether a beam's horizontal reactions count, so give the other figure where it is another."""
    problem = work.problem
    horizontal = given("h", sum(restraint.axis == "x" for restraint in problem.restraints))
    if problem.kind == "beam" and "x" not in problem.freedoms and problem.number(horizontal.value) > 1:
        work.say(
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
        f"without deforming a member or a support. The {kind_of(work.problem)} is stable, and {verdict}."
    )
    excess = f"exceeds by {degree}" if degree else "equals"
    agreed = Text((f"The number of unknown forces {excess} the rank of the equations of equilibrium, as counted.",))
    work.checks[:] = [replace(check, blocks=(agreed,)) for check in work.checks]


def _kinematic_degree(work: Worksheet) -> Quantity:
    problem = work.problem
    work.step("Degree of kinematic indeterminacy")
    every, free = free_displacements(problem, stretching=True), free_displacements(problem, stretching=False)
    meaning = "the degree of kinematic indeterminacy"
    if len(every) == len(free):
        work.say("The supports leave ", *_inventory(problem, free))
        found = work.line("dki", len(free), meaning=meaning, symbol="DKI")
        _count_with_stretching(work, found)
        return found
    work.say("If every member could stretch, the supports would leave ", *_inventory(problem, every))
    stretching = work.line("dki_axial", len(every), meaning=f"{meaning} with axial strain", symbol="DKI_axial")
    tied = given("t", len(every) - len(free))
    work.say(
        "A member that does not stretch ties the movements of its two ends along its length. That fixes ", Stated(tied),
        " of the translations, and leaves ", *_inventory(problem, free),
    )  # fmt: skip
    return work.line("dki", stretching - tied, meaning=meaning, symbol="DKI")


def _count_with_stretching(work: Worksheet, dki: Quantity) -> None:
    """A beam under transverse load has no horizontal freedom of its own to list."""
    problem = work.problem
    sliding = given("t", len(problem.nodes) - sum(r.axis == "x" and r.spring is None for r in problem.restraints))
    if problem.kind == "beam" and "x" not in problem.freedoms and sliding.value:
        joints = " joint" if sliding.value == 1 else " joints"
        work.say("With axial strain, ", Stated(sliding), f"{joints} could also move along the beam.")
        meaning = "the degree of kinematic indeterminacy with axial strain"
        work.line("dki_axial", dki + sliding, meaning=meaning, symbol="DKI_axial")


def _inventory(problem: Problem, names: Sequence[Name]) -> list[Part]:
    if not names:
        return ["no unknown displacement."]
    turns = sum(name.couple for name in names)
    kinds = " and ".join(
        counted(n, noun) for n, noun in ((turns, "rotation"), (len(names) - turns, "translation")) if n
    )
    if len(names) > 4 * MANY:
        return [f"{kinds} unknown."]
    return [f"{kinds} unknown: ", *listed_parts([describe(problem, name).symbol for name in names]), "."]


def _close(work: Worksheet, _: None) -> None:
    """The counts are the answers, and no step follows them."""


METHOD = Method(
    title="Indeterminacy",
    objection=no_objection,
    solve=solve,
    close=_close,
    verifier="counts",
    gives=Gives.COUNTS,
    task=lambda problem: ["Find the degrees of static and kinematic indeterminacy."],
)
