"""A marked page for each student, and one page on the whole class for the instructor."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import mean, median

from solutionbook.book.gradebook.grading import Gradebook, Graded, Script
from solutionbook.records import record
from solutionbook.render.formats import html
from solutionbook.render.look import Look

BANDS = 10  # of the chart of scores
MOST_LISTED = 5


@record
class ProblemSummary:
    number: int
    title: str
    mean: float
    out_of: float
    statuses: dict[str, Counter[str]]  # for each quantity asked
    steps: list[tuple[str, int]]  # where first mistakes fell, and how many
    slips: list[tuple[str, int]]


def student_page(gradebook: Gradebook, script: Script, look: Look) -> bytes:
    page = html.document("html/script.html", look, title=gradebook.book.title, script=script)
    return page.encode(errors="replace")


def class_page(gradebook: Gradebook, look: Look) -> bytes:
    scores = [script.score for script in gradebook.scripts]
    out_of = max(script.out_of for script in gradebook.scripts)
    bands = Counter(min(int(BANDS * score / (out_of or 1) + 1e-9), BANDS - 1) for score in scores)
    by_number: dict[int, list[Graded]] = {}
    for script in gradebook.scripts:
        for problem in script.problems:
            by_number.setdefault(problem.number, []).append(problem)
    page = html.document(
        "html/class.html",
        look,
        title=gradebook.book.title,
        gradebook=gradebook,
        out_of=out_of,
        figures={"mean": mean(scores), "median": median(scores), "lowest": min(scores), "highest": max(scores)},
        bands=[bands[band] for band in range(BANDS)],
        problems=[_summary(graded) for _, graded in sorted(by_number.items())],
    )
    return page.encode(errors="replace")


def _summary(graded: Sequence[Graded]) -> ProblemSummary:
    statuses: dict[str, Counter[str]] = {}
    for each in graded:
        for name, status in each.marked["statuses"].items():
            statuses.setdefault(name, Counter())[status] += 1
    steps = Counter(each.marked["step"] for each in graded if each.marked["step"])
    slips = Counter(slip for each in graded if (slip := _first_slip(each)))
    first, score = graded[0], mean(each.score for each in graded)
    listed = steps.most_common(MOST_LISTED), slips.most_common(MOST_LISTED)
    return ProblemSummary(first.number, first.title, score, first.out_of, statuses, *listed)


def _first_slip(graded: Graded) -> str:
    """The hint at the first mistake, without the figures in which one student's differs from another's."""
    hint = next((mark["hint"] for mark in graded.marked["marks"] if mark["name"] == graded.marked["first_wrong"]), "")
    return re.sub(r"−?\d+\.\d+", "…", hint)
