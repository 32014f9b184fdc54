from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solutionbook.cli.options import PATH, look_options

if TYPE_CHECKING:
    from solutionbook.render.look import Look
    from solutionbook.trace import Report

EXAMPLE = """\b
Examples:
  solutionbook solve beam.yaml
  solutionbook solve beam.yaml -m kani -m moment-distribution -o beam.html
"""


@click.command("solve", epilog=EXAMPLE)
@click.argument("file", type=PATH)
@click.option("-m", "--method", "methods", multiple=True, metavar="METHOD", help="A method, or `all`. May be repeated.")
@click.option("-o", "--output", type=PATH, help="Where to write: .pdf, .html, .json, .tex.  [default: output/NAME.pdf]")
@look_options
def command(file: Path, methods: tuple[str, ...], output: Path | None, look: Look) -> None:
    """Write the worked solution of a problem, and print its answers."""
    from solutionbook.destination import check_destination
    from solutionbook.problem.read import read_problem

    output = output or Path("output", f"{file.stem}.pdf")
    check_destination(output, [file])
    problem = read_problem(file)

    # Only now, so that a slip in the file is reported without the wait for NumPy and the typesetter.
    from solutionbook.pipeline import solve_problem
    from solutionbook.render.output import save

    report = solve_problem(problem, methods)
    for warning in save(report, output, look):
        print(f"Warning: {warning}", file=sys.stderr)
    _print_answers(report)
    print(f"\nWrote {output}")


def _print_answers(report: Report) -> None:
    from solutionbook.trace import Stated
    from solutionbook.trace.printer import Printer

    printer = Printer(report.problem)
    print(report.problem.title)
    for solution in report.solutions:
        print(f"\n{solution.title}")
        for answer in solution.answers:
            print(f"  {printer.text(Stated(answer))}")
