from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solutionbook.cli.options import PATH, detail_option, look_options
from solutionbook.cli.reading import Values, read_and_warn, values_options

if TYPE_CHECKING:
    from solutionbook.render.look import Look
    from solutionbook.trace import Report

EXAMPLE = """\b
Examples:
  solutionbook solve beam.yaml
  solutionbook solve beam.yaml -m kani -m moment-distribution -o beam.html
  solutionbook solve beam.yaml --practice -o practice.html
"""


@click.command("solve", epilog=EXAMPLE)
@click.argument("file", type=PATH)
@click.option("-m", "--method", "methods", multiple=True, metavar="METHOD", help="A method, or `all`. May be repeated.")
@click.option("-o", "--output", type=PATH, help="Where to write: .pdf, .html, .json, .tex.  [default: output/NAME.pdf]")
@click.option("--practice", is_flag=True, help="Write a page (.html) on which to work the problem step by step.")
@detail_option
@values_options
@look_options
def command(
    file: Path,
    methods: tuple[str, ...],
    output: Path | None,
    practice: bool,
    detail: str | None,
    values: Values,
    look: Look,
) -> None:
    """Write the worked solution of a problem, and print its answers."""
    if practice:
        _write_practice(file, methods, detail, values, output or Path("output", f"{file.stem}-practice.html"), look)
        return
    from solutionbook.destination import check_destination
    from solutionbook.problem.readers.options import at_detail

    output = output or Path("output", f"{file.stem}.pdf")
    check_destination(output, [file])
    problem = at_detail(read_and_warn(file, values, methods)[0], detail)

    # Only now, so that a slip in the file is reported without the wait for NumPy and the typesetter.
    from solutionbook.pipeline import SomeFailed, solve_problem

    try:
        report = solve_problem(problem, methods)
    except SomeFailed as failure:
        _write_report(failure.report, output, look)
        raise
    _write_report(report, output, look)


def _write_report(report: Report, output: Path, look: Look) -> None:
    from solutionbook.render.output import save

    for warning in save(report, output, look):
        print(f"Warning: {warning}", file=sys.stderr)
    _print_answers(report)
    print(f"\nWrote {output}")


def _write_practice(
    file: Path, methods: tuple[str, ...], detail: str | None, values: Values, output: Path, look: Look
) -> None:
    from solutionbook.destination import check_destination
    from solutionbook.marking.practice import practice_page
    from solutionbook.pipeline import solve_problem
    from solutionbook.problem.errors import InputError, Place
    from solutionbook.problem.readers.options import at_detail
    from solutionbook.render.output import write_whole

    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError("a practice page is for a browser.", Place(str(output)), "End the name with .html.")
    check_destination(output, [file])
    report = solve_problem(at_detail(read_and_warn(file, values, methods)[0], detail), methods)
    write_whole(output, practice_page(report, look).encode())
    if len(report.solutions) > 1:
        first = report.solutions[0].method
        print(f"Warning: a practice page follows one method, here `{first}`. Choose it with `-m`.", file=sys.stderr)
    print(f"Wrote {output}")


def _print_answers(report: Report) -> None:
    from solutionbook.trace import Stated
    from solutionbook.trace.orders import Order
    from solutionbook.trace.printing.printer import Printer

    printer = Printer(report.problem)
    print(report.problem.title)
    for solution in report.solutions:
        print(f"\n{solution.title}")
        for answer in solution.answers:
            print(f"  {printer.text(Stated(answer, answer=True))}")
        for order in solution.claimed(Order):
            if any(order.step == answer.step for answer in solution.answers):
                print(f"  assuming {printer.text((order.larger, ' > ', order.smaller))}")
