"""Plastic collapse: the least load factor of any mechanism, proved by moments that nowhere exceed Mp."""

from collections.abc import Sequence

from solutionbook.methods.declaration import WITH_POLYNOMIALS, Gives, Method
from solutionbook.methods.shared.writing.prose import abridged, agreeing, worded
from solutionbook.problem.model import Problem
from solutionbook.trace import Part, Worksheet

MOST_MEMBERS = 120


def objection(problem: Problem) -> str | None:
    if problem.kind not in ("beam", "frame"):
        return "it takes beams and plane frames"
    beams = [member for member in problem.members.values() if not member.bar]
    if not any(member.Mp for member in beams):
        return "no member has a plastic moment `Mp`"
    if lacking := [member.name for member in beams if not member.Mp]:
        return f"{abridged(lacking)} {agreeing(lacking, 'has', 'have')} no plastic moment `Mp`"
    if not problem.forces:
        return "there is no force or couple to multiply"
    if problem.influence:
        return "it takes loads that stand still, and draws no influence line"
    if len(problem.members) > MOST_MEMBERS:
        return f"it takes up to {MOST_MEMBERS} members, and there are {len(problem.members)}"
    return None


def _solve(work: Worksheet) -> None:
    from solutionbook.methods.collapse.working import solve  # which a refusal never needs

    solve(work)


def _task(problem: Problem) -> Sequence[Part]:
    from solutionbook.methods.collapse.design import strength_letter

    if letter := strength_letter(problem):
        return worded("Find the collapse mechanism, and the least value of {} that will carry these loads.", letter)
    return worded(
        "Find the factor $λ$ on the loads at plastic collapse, and draw the bending moment diagram at collapse."
    )


METHOD = Method(
    title="Plastic collapse",
    objection=objection,
    solve=_solve,
    close=lambda work, found: None,
    verifier="collapse",
    loads=WITH_POLYNOMIALS,
    objects_late=lambda problem: True,
    gives=Gives.OWN_RESULTS,
    task=_task,
)
