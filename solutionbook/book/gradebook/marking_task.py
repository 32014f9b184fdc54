"""The marking of one student's answers to one problem. It runs where their variant is solved."""

from collections.abc import Mapping
from typing import Any

from solutionbook.book.blanks import asked_quantities
from solutionbook.book.model import Exercise
from solutionbook.marking.marks import Marks
from solutionbook.marking.readable import mark_the_readable
from solutionbook.marking.report import marks_data
from solutionbook.pipeline import within_limits
from solutionbook.records import record
from solutionbook.render.formats import html
from solutionbook.render.look import Look
from solutionbook.trace import Report, Step


@record
class Marking:
    answers: Mapping[str, str]
    tolerance: float
    look: Look | None  # of the student's page, if they get one

    def __call__(self, report: Report, exercise: Exercise) -> dict[str, Any]:
        with within_limits(report.problem):
            marks, unread = mark_the_readable(report.solutions, self.answers, self.tolerance)
        step = _step_of_first_mistake(marks)
        found = marks_data(marks) | {
            "given": {mark.name: mark.given for mark in marks.marks},
            "statuses": {name: _status(marks, name) for name in asked_quantities(report, exercise.ask)},
            "unread": [{"name": each.name, "why": each.why, "known": each.known} for each in unread],
            "step": step.title if step else None,
        }
        if self.look:
            found["question"] = html.blocks_html(report.question, report.problem, self.look)
            found["working"] = html.step_html(step, marks.solution.problem, self.look, 4) if step else ""
        return {"marked": found}


def _status(marks: Marks, name: str) -> str:
    """They may have given it under another of its names, as a bar's force has two."""
    quantity = marks.solution.values.get(name)
    named = (mark.status for mark in marks.marks if mark.name == name)
    alike = (mark.status for mark in marks.marks if mark.quantity is quantity)
    return next(named, None) or next(alike, "blank")


def _step_of_first_mistake(marks: Marks) -> Step | None:
    number = next((mark.step for mark in marks.marks if mark.name == marks.first_wrong), None)
    return next((step for step in marks.solution.steps if step.number == number), None)
