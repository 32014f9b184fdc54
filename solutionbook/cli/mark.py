from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solutionbook.cli.options import PATH, jobs_option, look_options, roster_options, tolerance_option
from solutionbook.cli.progress import progress_bar
from solutionbook.problem.errors import InputError, Place

if TYPE_CHECKING:
    from solutionbook.book.gradebook.grading import Gradebook
    from solutionbook.render.look import Look

EXAMPLE = """\b
Examples:
  solutionbook mark week-4 returned.csv --seed autumn
  solutionbook mark BOOK.yaml returned.xlsx --seed autumn --roster class.csv --feedback marked -o grades.xlsx
"""


def _share(context: click.Context, parameter: click.Parameter, text: str) -> float:
    """`50%`, `50` and `0.5` are the same."""
    try:
        number = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        raise click.BadParameter("give a percentage, such as 50%.") from None
    share = number / 100 if "%" in text or number > 1 else number
    if not 0 <= share <= 1:
        raise click.BadParameter("give one from 0% to 100%.")
    return share


@click.command("mark", epilog=EXAMPLE)
@click.argument("source", metavar="BOOK", type=PATH)
@click.argument("returned", type=PATH)
@click.option("-o", "--output", type=PATH, help="The gradebook: .csv, .xlsx, .json.  [default: output/NAME-marks.csv]")
@roster_options("The class list that the papers were made from.")
@click.option("--carried", default="50%", callback=_share, help="What a carried answer earns.  [default: 50%]")
@click.option("--feedback", type=PATH, metavar="FOLDER", help="Write a marked page for each student here.")
@tolerance_option("How near a right answer must be.")
@jobs_option
@look_options
def command(
    source: Path,
    returned: Path,
    output: Path | None,
    seed: str,
    roster: Path | None,
    distinct: bool,
    carried: float,
    feedback: Path | None,
    tolerance: float,
    jobs: int | None,
    look: Look,
) -> None:
    """Mark a whole class's answers, and write a gradebook and a summary.

    RETURNED is CSV or XLSX, with a column of student IDs and one for each answer, headed as in `2: Ry_B`.
    """
    from solutionbook.book.build import look_of
    from solutionbook.book.gradebook.files import ENDINGS, gradebook_file
    from solutionbook.book.gradebook.grading import Scheme, grade
    from solutionbook.book.gradebook.pages import class_page
    from solutionbook.book.gradebook.returns import HOW, read_returns
    from solutionbook.book.model import Exercise
    from solutionbook.book.read import read_book
    from solutionbook.book.roster import read_roster
    from solutionbook.book.running.batch import Batch
    from solutionbook.book.running.executors import workers
    from solutionbook.book.solving import Drawing
    from solutionbook.destination import check_destination
    from solutionbook.render.output import known_ending, write_whole

    book, notes = read_book(source), list[str]()
    look, output = look_of(book, look), output or Path("output", f"{book.name}-marks.csv")
    check_destination(output, [*book.files, returned, roster], ENDINGS)
    drawing = Drawing(None, read_roster(roster, notes) if roster else (), seed, distinct)
    numbers = [item.number for item in book.items if isinstance(item, Exercise)]
    if not numbers:
        raise InputError("this book has only theory questions, which are not marked here.", Place(str(source)))
    returns = read_returns(returned, numbers, drawing.students)
    if not returns.students:
        mend = "\n".join(map(str, returns.reports[:5])) or HOW
        raise InputError("no row holds answers that can be marked.", Place(str(returned)), mend)
    with workers(jobs) as (executor, in_hand):
        scheme = Scheme(tolerance, carried, look if feedback else None)
        gradebook = grade(book, returns, drawing, scheme, Batch(executor, in_hand, None, progress_bar))
    summary = output.with_name(f"{output.stem}-summary.html")
    files = {summary: class_page(gradebook, look), output: gradebook_file(gradebook, known_ending(output, ENDINGS))}
    if feedback:
        _write_pages(gradebook, feedback, look)
    for path, content in files.items():
        write_whole(path, content)
    for note in (*book.notes, *notes, *gradebook.reports):
        print(f"Note: {note}", file=sys.stderr)
    absent = f" {len(gradebook.absent)} returned nothing." if gradebook.absent else ""
    print(f"Marked {len(gradebook.scripts)}.{absent}\nWrote {output} and {summary}")


def _write_pages(gradebook: Gradebook, folder: Path, look: Look) -> None:
    from solutionbook.book.gradebook.pages import student_page
    from solutionbook.book.roster import file_names
    from solutionbook.render.output import write_whole

    names = file_names([script.student for script in gradebook.scripts])
    for script in gradebook.scripts:
        write_whole(folder / f"{names[script.student]}.html", student_page(gradebook, script, look))
    print(f"Wrote a page for each student in {folder}")
