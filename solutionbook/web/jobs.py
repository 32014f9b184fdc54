"""What the page can ask about a problem. A key named `html` holds our own markup; all else is plain text."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from solutionbook.marking.answers import Answer, read_answers
from solutionbook.marking.choosing import mark_by_best_fit
from solutionbook.marking.marks import mark
from solutionbook.marking.sheet import conventions, explained, named_in
from solutionbook.methods.registry import chosen, first_to_solve, method_for, method_of, objections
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
from solutionbook.trace import Figure, Panel, Quantity, Report, Solution
from solutionbook.trace.drawings.common import SignSketch, Sketch
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.routes import general_route
from solutionbook.web.messages import Job, Reply, data_reply


def do(job: Job) -> Reply:
    problem = read_problem_text(job.text, "Problem.yaml")  # the name stands in for a missing title
    with within_limits(problem):
        return JOBS[job.name](problem, job)


@record
class ScreenWriter(Writer):
    """The page says how wide it is, so each figure is laid out once."""

    narrow: bool = False

    def figures(self, picture: Picture) -> list[Drawn]:
        return self._drawn(picture.scenes(PHONE_FIGURE if self.narrow else TEXT_WIDTH), "any")


def _drawing(problem: Problem, job: Job) -> Reply:
    """Nothing is solved, so an unstable structure is drawn too."""
    figure = Figure([Panel(Sketch(problem, dimensions=True, rigidities=True)), Panel(SignSketch(problem))])
    write = ScreenWriter(narrow=job.narrow)
    drawn = html.templates().call("html/pieces.html", "pieces", pieces([figure], problem), write)
    return data_reply({"title": problem.title, "html": str(drawn), "asked": problem.methods})


def _methods(problem: Problem, job: Job) -> Reply:
    found = objections(problem)
    labels = {name: method_for(problem, name).label for name in found}
    methods = [{"name": name, "title": labels[name], "objection": objection} for name, objection in found.items()]
    usual = "All that apply" if "all" in problem.methods else ", ".join(labels[name] for name in chosen(problem))
    return data_reply({"methods": methods, "usual": usual})


def _report(problem: Problem, job: Job) -> Report:
    try:
        return solve_problem(problem, [job.method] if job.method else [])
    except SomeFailed as failure:  # the report itself names the methods that failed
        return failure.report


def _solution(problem: Problem, job: Job) -> Reply:
    report = _report(problem, job)
    undrawn = tuple(block for block in report.question if not isinstance(block, Figure))  # the page has the drawing
    working = html.problem_html(replace(report, question=undrawn), PLAIN, 3, ScreenWriter(narrow=job.narrow))
    return data_reply({"html": working, "methods": [method_of(solution).label for solution in report.solutions]})


def _pdf(problem: Problem, job: Job) -> Reply:
    return Reply(render(_report(problem, job), ".pdf"), "application/pdf")


def _marked_solution(problem: Problem, job: Job) -> Solution:
    """Of several methods, the first that solves the structure."""
    names = chosen(problem, method_names([job.method] if job.method else []))
    return solve_problem(problem, [first_to_solve(problem, names)]).solutions[0]


def _quantities(problem: Problem, job: Job) -> Reply:
    solution, printer = _marked_solution(problem, job), Printer(problem)

    def described(quantity: Quantity) -> dict[str, object]:
        symbol = html.BROWSER.runs(printer.inline(quantity.symbol or quantity.name or ""))
        return {"name": quantity.name, "html": str(symbol), "meaning": explained(problem, quantity)}

    steps = [
        {"number": step.number, "title": step.title, "quantities": list(map(described, named))}
        for step in solution.steps
        if (named := named_in(solution, step))
    ]
    return data_reply({"methods": [method_of(solution).label], "conventions": conventions(solution), "steps": steps})


def _read_by_either_route(answers: dict[str, str], solution: Solution) -> tuple[Answer, ...]:
    with suppress(InputError):
        return read_answers(answers, solution)
    return read_answers(answers, general_route(solution))


def _marks(problem: Problem, job: Job) -> Reply:
    """A value that cannot be read is said to be so, and the others are marked without it."""
    solution = _marked_solution(problem, job)
    readable, unread = {}, []
    for name, text in job.answers.items():
        try:
            if _read_by_either_route({name: text}, solution):
                readable[name] = text
        except InputError as error:
            hint = f"{error.message[:1].upper()}{error.message[1:]} {error.mend}".strip()
            unread.append({"name": name, "status": "unread", "hint": hint, "expected": None})
    marks = mark_by_best_fit([solution], readable, reveal=job.reveal) if readable else mark(solution, ())
    rows = [{"name": m.name, "status": m.status, "hint": m.hint, "expected": m.expected} for m in marks.marks]
    return data_reply(
        {"marks": [*rows, *unread], "first_wrong": marks.first_wrong, "verdict": marks.verdict, "notes": marks.notes}
    )


JOBS: dict[str, Callable[[Problem, Job], Reply]] = {
    "drawing": _drawing,
    "methods": _methods,
    "solution": _solution,
    "pdf": _pdf,
    "quantities": _quantities,
    "marks": _marks,
}
