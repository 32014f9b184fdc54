from __future__ import annotations

import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solutionbook.cli.options import PATH, detail_option, jobs_option, look_options, roster_options, tolerance_option
from solutionbook.cli.progress import progress_bar
from solutionbook.cli.status import SOME_WRONG

if TYPE_CHECKING:
    from solutionbook.book.model import Edition
    from solutionbook.book.running.batch import Batch
    from solutionbook.book.solving import Outcome
    from solutionbook.render.look import Look

MOST_VARIANTS = 10_000

EXAMPLE = """\b
Examples:
  solutionbook book week-4
  solutionbook book BOOK.yaml --edition questions -o paper.pdf
  solutionbook book BOOK.yaml --variants 20 --seed 7 -o quiz.xml
  solutionbook book BOOK.yaml --roster class.csv
"""


@click.command("book", epilog=EXAMPLE)
@click.argument("source", metavar="FOLDER|BOOK.yaml", type=PATH)
@click.option(
    "-o",
    "--output",
    type=PATH,
    help="Where to write: .pdf, .html, .tex, .json, .csv, .xml (Moodle), .zip (QTI).  [default: output/NAME.pdf]",
)
@click.option(
    "--edition",
    type=click.Choice(["questions", "key", "solutions"], case_sensitive=False),
    help="The questions alone, the answers, or the whole working.  [default: solutions]",
)
@click.option("--variants", type=click.IntRange(1, MOST_VARIANTS), metavar="N", help="Draw N sets of parameters.")
@roster_options("Write a paper and a solution for each student, and one key.")
@tolerance_option("How near a quiz's answer must be.")
@click.option("--split", is_flag=True, help="Write a Moodle file of more than 2 MB in parts that are smaller.")
@jobs_option
@click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")
@click.option("--cache", type=PATH, envvar="SOLUTIONBOOK_CACHE", metavar="FOLDER", help="Where to keep finished work.")
@click.option("--no-cache", is_flag=True, help="Neither read nor write the cache.")
@detail_option
@look_options
def command(
    source: Path,
    output: Path | None,
    edition: Edition | None,
    variants: int | None,
    seed: str,
    roster: Path | None,
    distinct: bool,
    tolerance: float,
    split: bool,
    jobs: int | None,
    scheduler: str | None,
    cache: Path | None,
    no_cache: bool,
    detail: str | None,
    look: Look,
) -> None:
    """Write a question paper, a key, a set of solutions or a quiz from many problems."""
    from platformdirs import user_cache_path

    from solutionbook.book.build import ENDINGS, Order, build, look_of
    from solutionbook.book.read import read_book
    from solutionbook.book.roster import read_roster
    from solutionbook.book.running.batch import Batch
    from solutionbook.book.running.cache import Cache
    from solutionbook.book.running.executors import workers
    from solutionbook.book.solving import Drawing
    from solutionbook.destination import check_destination

    if roster and variants:
        raise click.UsageError("--roster draws a variant for each student, so it does not go with --variants.")
    book = read_book(source).at_detail(detail)
    look, suffix = look_of(book, look), "" if roster or edition in (None, "solutions") else f"-{edition}"
    output = output or Path("output", f"{book.name}{suffix}.pdf")
    check_destination(output, [*book.files, roster], ENDINGS)
    passed_over: list[str] = []
    drawing = Drawing(variants, read_roster(roster, passed_over) if roster else (), seed, distinct)
    order = Order(output, edition, drawing, look, tolerance, split)
    order.check()
    kept = None if no_cache else Cache(cache or user_cache_path("solutionbook", appauthor=False), look)
    with workers(jobs, scheduler) as (executor, in_hand):
        batch = Batch(executor, in_hand, kept, progress_bar)
        outcome, written = build(book, order, batch)
    if kept:
        kept.prune()
    for note in (*book.notes, *passed_over, *outcome.notes):
        print(f"Note: {note}", file=sys.stderr)
    _print_summary(batch, written, output)
    if outcome.failures:
        _print_failures(outcome, bool(written))
        sys.exit(SOME_WRONG)


def _print_summary(batch: Batch, written: list[Path], output: Path) -> None:
    from solutionbook.book.solving import SOLVING

    print(f"Solved {batch.done[SOLVING]}, and took {batch.recalled[SOLVING]} from the cache.")
    for folder, count in sorted(Counter(path.parent for path in written if path.parent != output.parent).items()):
        print(f"Wrote {count} file{'s' * (count > 1)} in {folder}")
    for path in written:
        if path.parent == output.parent:
            print(f"Wrote {path}")


def _print_failures(outcome: Outcome, written: bool) -> None:
    count = len(outcome.failures)
    fate = "The rest were written." if written and outcome.worked else "There was nothing else to write."
    print(f"\n{count} problem{'s' * (count > 1)} failed. {fate}", file=sys.stderr)
    for failure in outcome.failures:
        print(f"\n{failure}", file=sys.stderr)
