from __future__ import annotations

import shutil
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solutionbook.cli.options import PATH, look_options, tolerance_option
from solutionbook.cli.reading import Values, read_and_warn, values_options
from solutionbook.cli.status import SOME_WRONG
from solutionbook.problem.errors import InputError, Place

if TYPE_CHECKING:
    from solutionbook.render.look import Look

EXAMPLE = """\b
Examples:
  solutionbook check beam.yaml
  solutionbook check beam.yaml beam.answers.yaml
  solutionbook check beam.yaml mine.yaml -m kani --tolerance 2% -o marked.pdf
"""


@click.command("check", epilog=EXAMPLE)
@click.argument("file", type=PATH)
@click.argument("answers", type=PATH, required=False)
@click.option("-m", "--method", metavar="METHOD", help="The method that you used.  [default: the file's]")
@click.option("-o", "--output", type=PATH, help="Where to write the marks (.pdf, .html, .json) or the sheet (.yaml).")
@tolerance_option("How near a right answer must be.")
@click.option("--no-answers", is_flag=True, help="Give marks and hints, but no right values and no working.")
@values_options
@look_options
def command(
    file: Path,
    answers: Path | None,
    method: str | None,
    output: Path | None,
    tolerance: float,
    no_answers: bool,
    values: Values,
    look: Look,
) -> None:
    """Mark your own values, and find your first wrong step.

    Without ANSWERS, it writes a blank sheet for you to fill in.
    """
    methods = [method] if method else []
    if answers is None:
        _write_sheet(file, methods, values, output or Path("output", f"{file.stem}.answers.yaml"))
        return
    from solutionbook.destination import check_destination
    from solutionbook.marking.answers import answers_document
    from solutionbook.marking.choosing import mark_by_best_fit
    from solutionbook.marking.report import ENDINGS, marks_text, render_marks
    from solutionbook.pipeline import solve_problem, within_limits
    from solutionbook.render.output import known_ending, write_whole

    if output:
        check_destination(output, [file, answers], ENDINGS)
    problem, notes = read_and_warn(file, values, methods)
    document, warnings = answers_document(answers), list[str]()
    with within_limits(problem):
        marks = mark_by_best_fit(solve_problem(problem, methods).solutions, document, tolerance, not no_answers)
    marks = replace(marks, notes=(*marks.notes, *notes))
    if output:
        write_whole(output, render_marks(marks, known_ending(output, ENDINGS), look, warnings))
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(f"{problem.title}: {marks.solution.title}\n")
    print(marks_text(marks, shutil.get_terminal_size((160, 24)).columns - 1))
    print(f"\nWrote {output}\n" if output else "", end="", flush=True)
    if marks.first_wrong:
        sys.exit(SOME_WRONG)


def _write_sheet(file: Path, methods: list[str], values: Values, output: Path) -> None:
    from solutionbook.destination import check_destination
    from solutionbook.marking.sheet import blank_sheet, is_blank
    from solutionbook.methods.registry import first_to_solve
    from solutionbook.pipeline import solve_problem
    from solutionbook.render.output import write_whole

    if output.suffix.lower() not in (".yaml", ".yml"):
        mend = "To have answers marked, name their file after the problem's."
        raise InputError("a blank answer sheet is a .yaml file.", Place(str(output)), mend)
    check_destination(output, [file], (".yaml", ".yml"))
    problem, notes = read_and_warn(file, values, methods)
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    solutions = solve_problem(problem, methods).solutions
    by_method = {solution.method: solution for solution in solutions}
    solution = by_method[first_to_solve(solutions[0].problem, list(by_method))]
    words = [f'"{word}"' if " " in word else word for word in (str(file), str(output), *values.words)]
    marking = f"solutionbook check {' '.join(words)}" + f" -m {solution.method}" * bool(methods)
    if output.exists() and not is_blank(output):
        mend = f"Mark it with `{marking}`, or name another sheet with `-o`."
        raise InputError("this file has something in it already, so it is left as it is.", Place(str(output)), mend)
    write_whole(output, blank_sheet(solution).encode())
    others = " Choose another of the file's methods with `-m`." * (len(solutions) > 1)
    print(f"Wrote {output}, for `{solution.method}`.{others}\nFill in your values, then run: {marking}")
