"""The marks for a set of answers, and the verdict on them as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from solutionbook.marking.answers import Answer
from solutionbook.marking.names import covering
from solutionbook.marking.rework import Changes, Graph
from solutionbook.marking.tolerance import TOLERANCE, Gauge
from solutionbook.trace import Solution

Status = Literal["right", "wrong", "carried"]


@dataclass(frozen=True)
class Mark:
    name: str
    given: str
    status: Status
    hint: str
    step: int
    expected: str | None


@dataclass(frozen=True)
class Marks:
    solution: Solution
    marks: tuple[Mark, ...]
    first_wrong: str | None
    verdict: str
    notes: tuple[str, ...]
    reveal: bool


def mark(solution: Solution, answers: Sequence[Answer], tolerance: float = TOLERANCE, reveal: bool = True) -> Marks:
    solution = covering(solution, ((answer.key, answer.place) for answer in answers))
    graph = Graph(solution)
    gauge, marks = Gauge(graph, tolerance), []
    changes: Changes = {}
    for quantity in graph.order:
        graph.rework([quantity], changes)
        for answer in (answer for answer in answers if solution.values[answer.key] is quantity):
            given = graph.read(answer.value)
            carried = gauge.agrees(quantity, given, graph.current(quantity, changes), True)
            right = gauge.agrees(quantity, given, graph.true(quantity))
            status: Status = "right" if right else "carried" if carried else "wrong"
            marks.append(Mark(answer.name, answer.text, status, "", quantity.step, None))
            changes[quantity] = given
    first = next((each for each in marks if each.status == "wrong"), None)
    verdict = f"Your first mistake is in step {first.step}." if first else "Nothing is wrong."
    return Marks(solution, tuple(marks), first and first.name, verdict, (), reveal)
