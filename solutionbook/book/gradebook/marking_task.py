"""The marking of one student's answers to one problem. It runs where their variant is solved."""

from collections.abc import Iterable, Mapping
from typing import Any

from solutionbook.book.blanks import asked_quantities
from solutionbook.book.variant import Listing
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

    def __call__(self, report: Report, exercise: Listing) -> dict[str, Any]:
        asked = asked_quantities(report, exercise.ask)
        headings = {_meant(heading, asked, report): heading for heading in self.answers}
        answers = {name: self.answers[heading] for name, heading in headings.items()}
        with within_limits(report.problem):
            marks, unread = mark_the_readable(report.solutions, answers, self.tolerance)
        step = _step_of_first_mistake(marks)
        found = marks_data(marks) | {
            "given": {mark.name: mark.given for mark in marks.marks},
            "statuses": {name: _status(marks, name) for name in asked},
            "unread": [{"name": headings[each.name], "why": each.why, "known": each.known} for each in unread],
            "step": step.title if step else None,
        }
        if self.look:
            found["question"] = html.blocks_html(report.question, report.problem, self.look)
            found["working"] = html.step_html(step, marks.solution.problem, self.look, 4) if step else ""
        return {"marked": found}


def _meant(heading: str, asked: Iterable[str], report: Report) -> str:
    """A form or a spreadsheet may have changed a heading's letter case, or put a space for its underscore."""
    if any(heading in solution.values for solution in report.solutions):
        return heading
    alike = [name for name in asked if name.casefold() == heading.replace(" ", "_").casefold()]
    return alike[0] if len(alike) == 1 else heading


def _status(marks: Marks, name: str) -> str:
    """They may have given it under another of its names, as a bar's force has two."""
    quantity = marks.solution.values.get(name)
    named = (mark.status for mark in marks.marks if mark.name == name)
    alike = (mark.status for mark in marks.marks if mark.quantity is quantity)
    return next(named, None) or next(alike, "blank")


def _step_of_first_mistake(marks: Marks) -> Step | None:
    number = next((mark.step for mark in marks.marks if mark.name == marks.first_wrong), None)
    return next((step for step in marks.solution.steps if step.number == number), None)
