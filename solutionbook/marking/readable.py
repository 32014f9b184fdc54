"""Marks for those of a student's answers that can be read, where one bad cell must not stop the rest."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from solutionbook.marking.answers import read_answers
from solutionbook.marking.choosing import mark_by_best_fit
from solutionbook.marking.marks import Marks, mark
from solutionbook.marking.tolerance import TOLERANCE
from solutionbook.problem.errors import InputError
from solutionbook.problem.quantities import Working
from solutionbook.records import record
from solutionbook.trace import Solution
from solutionbook.trace.routes import general_route


@record
class Unread:
    name: str
    why: str
    known: bool  # whether the name is sound, so that the fault is in the value


def mark_the_readable(
    solutions: Sequence[Solution], answers: Mapping[str, str], tolerance: float = TOLERANCE, reveal: bool = True
) -> tuple[Marks, list[Unread]]:
    with suppress(InputError):
        return mark_by_best_fit(solutions, answers, tolerance, reveal), []
    unread = min((_unread(answers, solution) for solution in solutions), key=len)
    # A name that none of our routes has may yet belong to the student's own, if it is spelt like one of a working.
    surely = [each for each in unread if each.known or not Working.spelt(each.name).indices]
    if len(surely) < len(unread):
        with suppress(InputError):
            return mark_by_best_fit(solutions, _without(answers, surely), tolerance, reveal), surely
    readable = _without(answers, unread)
    try:
        return mark_by_best_fit(solutions, readable, tolerance, reveal), unread
    except InputError as error:  # there are none left, or no one route has them all
        left = [Unread(name, _sentence(error), True) for name in readable if _fault(name, "0", solutions[0])]
        readable = _without(readable, left)
        return mark(solutions[0], read_answers(readable, solutions[0]), tolerance, reveal), [*unread, *left]


def _without(answers: Mapping[str, str], unread: Sequence[Unread]) -> dict[str, str]:
    names = {each.name for each in unread}
    return {name: text for name, text in answers.items() if name not in names}


def _unread(answers: Mapping[str, str], solution: Solution) -> list[Unread]:
    found = []
    for name, text in answers.items():
        if (fault := _fault(name, text, solution)) and _fault(name, text, general_route(solution)):
            known = not _fault(name, "0", solution) or not _fault(name, "0", general_route(solution))
            found.append(Unread(name, _sentence(fault), known))
    return found


def _fault(name: str, text: str, solution: Solution) -> InputError | None:
    try:
        read_answers({name: text}, solution)
    except InputError as error:
        return error
    return None


def _sentence(error: InputError) -> str:
    return f"{error.message[:1].upper()}{error.message[1:]} {error.mend}".strip()
