"""A QTI 1.2 package, as Canvas takes it."""

from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from solutionbook.book.exports.quiz import Pool, Question, templates_for
from solutionbook.book.model import Book
from solutionbook.book.running.cache import digest
from solutionbook.book.solving import Drawing, numbered
from solutionbook.render.look import Look

# Canvas saves no edit of a question with more than 5,120 characters of feedback, or 16,384 of text.
# These leave room for the addresses and attributes that it adds as it imports one.
LONGEST_FEEDBACK = 4_500
LONGEST_TEXT = 15_000
CUT_SHORT = "<p>The rest is too long to show here.</p>"


def qti_zip(book: Book, pools: Sequence[Pool], look: Look, seed: str, notes: list[str]) -> bytes:
    """Notes for the author are added."""
    notes += _notes(pools)
    pools = [replace(pool, questions=tuple(map(_within_limit, pool.questions))) for pool in pools]
    identifier = _identifier(book, pools, seed)
    enclosed = {name: data for pool in pools for question in pool.questions for name, data in question.files.items()}
    templates, context = templates_for(look), {"book": book, "pools": pools, "identifier": identifier}
    files = {
        "imsmanifest.xml": templates.render("quiz/qti-manifest.xml", pictures=list(enclosed), **context).encode(),
        f"{identifier}/{identifier}.xml": templates.render("quiz/qti.xml", **context).encode(),
        **{f"images/{name}": data for name, data in enclosed.items()},
    }
    packed = BytesIO()
    with ZipFile(packed, "w") as package:
        for name, content in files.items():
            entry = ZipInfo(name)  # with no date, so that one book always gives the same bytes
            entry.external_attr = 0o644 << 16
            package.writestr(entry, content, ZIP_DEFLATED)
    return packed.getvalue()


def _identifier(book: Book, pools: Sequence[Pool], seed: str) -> str:
    """Canvas updates a quiz that has the same identifier: right for a correction, wrong for another book or a resit."""
    facts: list[object] = [book.title, book.course, [pool.name for pool in pools]]
    if seed != Drawing().seed:  # with the default, it stays that of the quizzes that people have already imported
        facts.append(seed)
    return f"quiz{digest(*facts)[:24]}"


def _within_limit(question: Question) -> Question:
    """With as many whole paragraphs of its feedback as fit."""
    if len(question.feedback) <= LONGEST_FEEDBACK:
        return question
    kept, closing, _ = question.feedback[: LONGEST_FEEDBACK - len(CUT_SHORT)].rpartition("</p>")
    return replace(question, feedback=kept + closing + CUT_SHORT)


def _notes(pools: Sequence[Pool]) -> list[str]:
    drawn_apart, cut, too_long = list[int](), list[int](), list[int]()
    for pool in pools:
        if pool.split:
            drawn_apart.append(pool.number)
        if any(len(question.feedback) > LONGEST_FEEDBACK for question in pool.questions):
            cut.append(pool.number)
        if any(len(question.text) > LONGEST_TEXT for question in pool.questions):
            too_long.append(pool.number)
    notes = []
    if drawn_apart:
        notes.append(
            "QTI draws a variant for each quantity apart, so a student may meet one problem with several sets of "
            f"numbers: {numbered(drawn_apart)}. Each question stands alone, and says so. For one set, `ask` for one "
            "quantity in the book file."
        )
    if cut:
        notes.append(f"Canvas keeps only 5,120 characters of feedback, so these are cut short: {numbered(cut)}.")
    if too_long:
        notes.append(f"Canvas may not save an edit of a question that is as long as these: {numbered(too_long)}.")
    return notes
