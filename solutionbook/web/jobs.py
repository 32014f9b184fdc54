"""What the page can ask about a problem. A key named `html` holds our own markup; all else is plain text."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from solutionbook.marking.readable import mark_the_readable
from solutionbook.marking.sheet import conventions, explained, named_in
from solutionbook.methods.registry import chosen, first_to_solve, method_for, method_of, objections
from solutionbook.methods.report.question import question_figure
from solutionbook.pipeline import SomeFailed, solve_problem, within_limits
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.names import method_names
from solutionbook.problem.read import read_problem_text
from solutionbook.records import record
from solutionbook.render.formats import html
from solutionbook.render.formats.html_markup import PHONE_FIGURE, Drawn, Writer
from solutionbook.render.layout.sheet import Picture, pieces
from solutionbook.render.look import PLAIN, TEXT_WIDTH
from solutionbook.render.output import render
from solutionbook.trace import Figure, Quantity, Report, Solution, Step
from solutionbook.trace.printing.printer import Printer
from solutionbook.web.drawing.choices import choices
from solutionbook.web.drawing.edits import edited
from solutionbook.web.drawing.outline import outline
from solutionbook.web.drawing.plan import Plan
from solutionbook.web.leading_back import next_to_ask
from solutionbook.web.messages import Job, Reply, data_reply
from solutionbook.web.readings import readable_svg


def do(job: Job) -> Reply:
    if job.name in EDITORS_JOBS:
        return EDITORS_JOBS[job.name](job)
    problem = _read(job.text)
    with within_limits(problem):
        return JOBS[job.name](problem, job)


# The page asks several things about each text, so the latest problem and its report are kept.
@lru_cache(maxsize=1)
def _read(text: str) -> Problem:
    return read_problem_text(text, "Problem.yaml")  # the name stands in for a missing title


@lru_cache(maxsize=1)
def _solved(problem: Problem, methods: tuple[str, ...]) -> Report:
    return solve_problem(problem, methods)


def _outline(job: Job) -> Reply:
    """A text that cannot be drawn is no error: it may be a sound problem in three dimensions."""
    try:
        plan = Plan(job.text)
    except InputError as error:
        return data_reply({"undrawn": f"{error.message[:1].upper()}{error.message[1:]} {error.mend}".strip()})
    return data_reply({"outline": outline(plan) | choices(plan)})


def _edit(job: Job) -> Reply:
    plan, text, selection = edited(job.text, job.edit)
    return data_reply({"text": text, "outline": outline(plan) | choices(plan), "selection": selection})


@record
class ScreenWriter(Writer):
    """The page says how wide it is, so each figure is laid out once."""

    narrow: bool = False

    def figures(self, picture: Picture) -> list[Drawn]:
        return self._drawn(picture.scenes(PHONE_FIGURE if self.narrow else TEXT_WIDTH), "any")


def _drawing(problem: Problem, job: Job) -> Reply:
    """Nothing is solved, so an unstable structure is drawn too."""
    figure = question_figure(problem)
    write = ScreenWriter(narrow=job.narrow)
    drawn = html.templates().call("html/pieces.html", "pieces", pieces([figure], problem), write)
    warnings = problem.warnings_by_line
    return data_reply({"title": problem.title, "html": str(drawn), "asked": problem.methods, "warnings": warnings})


def _methods(problem: Problem, job: Job) -> Reply:
    found = objections(problem)
    labels = {name: method_for(problem, name).label for name in found}
    methods = [{"name": name, "title": labels[name], "objection": objection} for name, objection in found.items()]
    usual = "All that apply" if "all" in problem.methods else ", ".join(labels[name] for name in chosen(problem))
    return data_reply({"methods": methods, "usual": usual})


def _report(problem: Problem, job: Job) -> Report:
    try:
        return _solved(problem, (job.method,) if job.method else ())
    except SomeFailed as failure:  # the report itself names the methods that failed
        return failure.report


def _solution(problem: Problem, job: Job) -> Reply:
    report = _report(problem, job)
    undrawn = tuple(block for block in report.question if not isinstance(block, Figure))  # the page has the drawing
    working = html.problem_html(
        replace(report, question=undrawn), PLAIN, 3, ScreenWriter(readable_svg, narrow=job.narrow)
    )
    return data_reply({"html": working, "methods": [method_of(solution).label for solution in report.solutions]})


def _pdf(problem: Problem, job: Job) -> Reply:
    return Reply(render(_report(problem, job), ".pdf"), "application/pdf")


def _marked_solution(problem: Problem, job: Job) -> Solution:
    """Of several methods, the first that solves the structure."""
    names = chosen(problem, method_names([job.method] if job.method else []))
    return _solved(problem, (first_to_solve(problem, names),)).solutions[0]


def _quantities(problem: Problem, job: Job) -> Reply:
    solution, printer = _marked_solution(problem, job), Printer(problem)

    def described(quantity: Quantity) -> dict[str, object]:
        symbol = html.BROWSER.runs(printer.inline(quantity.symbol or quantity.name or ""))
        return {"name": quantity.name, "html": str(symbol), "meaning": explained(problem, quantity)}

    answers = [quantity for quantity in solution.answers if quantity.name]
    steps = [
        {"number": step.number, "title": step.title, "quantities": list(map(described, named))}
        for step in solution.steps
        if (named := _working_in(solution, step))
    ]
    about = {"methods": [method_of(solution).label], "conventions": conventions(solution)}
    return data_reply(about | {"answers": list(map(described, answers)), "steps": steps})


def _working_in(solution: Solution, step: Step) -> list[Quantity]:
    return [quantity for quantity in named_in(solution, step) if quantity not in solution.answers]


def _marks(problem: Problem, job: Job) -> Reply:
    """A value that cannot be read is said to be so, and the others are marked without it."""
    solution = _marked_solution(problem, job)
    marks, unreadable = mark_the_readable([solution], job.answers, reveal=job.reveal)
    unread = [{"name": each.name, "status": "unread", "hint": each.why, "expected": None} for each in unreadable]
    rows = [{"name": m.name, "status": m.status, "hint": m.hint, "expected": m.expected} for m in marks.marks]
    working = {quantity.name or "" for step in solution.steps for quantity in _working_in(solution, step)}
    verdict = {"first_wrong": marks.first_wrong, "verdict": marks.verdict, "notes": marks.notes}
    return data_reply({"marks": [*rows, *unread], "next": next_to_ask(marks, working), **verdict})


EDITORS_JOBS: dict[str, Callable[[Job], Reply]] = {"outline": _outline, "edit": _edit}  # the text may be unfinished
JOBS: dict[str, Callable[[Problem, Job], Reply]] = {
    "drawing": _drawing,
    "methods": _methods,
    "solution": _solution,
    "pdf": _pdf,
    "quantities": _quantities,
    "marks": _marks,
}
