"""Moodle XML: a category for each problem and a question for each variant, in one file or in parts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from solutionbook.book.exports.quiz import LONGEST_NAME, Pool, Question, templates_for
from solutionbook.book.model import Book
from solutionbook.render.look import Look

UPLOAD_LIMIT = 2_000_000  # bytes. PHP's default is 2 MiB, and Moodle obeys it
BOX_WIDTH = 13  # characters, which is as many as `-0.0001234567` has

# What Moodle's emoticon filter replaces by a picture, unless a site has changed the list.
_EMOTICON = re.compile(
    r":-[()DIPpX/]|:[()]|:o\)|[;B^8]-\)|8-[.o\[]|[V|]-\.|P-\||xx-P|\}-\]|\((?:grr|h|heart|martin|n|y| )\)"
)


def moodle_files(
    book: Book, pools: Sequence[Pool], look: Look, output: Path, split: bool, notes: list[str]
) -> dict[Path, bytes]:
    """The one file, or with `split` as many as keep each under the upload limit. Notes for the author are added."""
    bank = _Bank(book, look)
    pools = [_for_moodle(pool) for pool in pools]
    whole = bank.xml(pools)
    if len(whole) <= UPLOAD_LIMIT:
        return {output: whole}
    limit = f"Moodle takes {_megabytes(UPLOAD_LIMIT)} unless its administrator allows more"
    if not split:
        mend = "Add `--split` to write it in parts, or `--edition key` to leave out the worked solutions."
        notes.append(f"{output.name} is {_megabytes(len(whole))}, and {limit}. {mend}")
        return {output: whole}
    parts = [bank.xml(part) for part in bank.parts(pools)]
    files = {output.with_stem(f"{output.stem}-{n}-of-{len(parts)}"): part for n, part in enumerate(parts, 1)}
    notes.append("Import each part into Moodle, in any order. Their questions join the same categories.")
    for path, part in files.items():
        if len(part) > UPLOAD_LIMIT:
            mend = "Try `--detail brief` or `--edition key`."
            notes.append(f"{path.name} is one question of {_megabytes(len(part))}, and {limit}. {mend}")
    return files


def _megabytes(size: int) -> str:
    """Rounded up, so that a file over the limit never seems to be at it."""
    return f"{-(-size // 100_000) / 10:g} MB"


class _Bank:
    def __init__(self, book: Book, look: Look) -> None:
        self._book, self._templates = replace(book, title=_kept_name(book.title)), templates_for(look)

    def xml(self, pools: Sequence[Pool]) -> bytes:
        return self._templates.render("quiz/moodle.xml", book=self._book, pools=pools, widener=_widener).encode()

    def parts(self, pools: Sequence[Pool]) -> Iterator[list[Pool]]:
        """Each question is measured as a file by itself, which is a little more than it adds to a part."""
        part: list[Pool] = []
        size = 0
        for single in (replace(pool, questions=(question,)) for pool in pools for question in pool.questions):
            own = len(self.xml([single]))
            if part and size + own > UPLOAD_LIMIT:
                yield _joined(part)
                part, size = [], 0
            part.append(single)
            size += own
        yield _joined(part)


def _joined(singles: Sequence[Pool]) -> list[Pool]:
    """From a pool for each question, one for each problem."""
    found = []
    for _, group in groupby(singles, lambda pool: pool.number):
        alike = list(group)
        found.append(replace(alike[0], questions=tuple(pool.questions[0] for pool in alike)))
    return found


def _widener(question: Question) -> str:
    """A wrong answer that is at least as long as any right one.

    Moodle makes a box as wide as its longest answer. Zeros would not do as padding, since it stores a number.
    """
    return "9" * max([BOX_WIDTH, *(len(gap.value) + 1 for gap in question.gaps if len(gap.value) > BOX_WIDTH)])


def _for_moodle(pool: Pool) -> Pool:
    return replace(pool, name=_kept_name(pool.name), questions=tuple(map(_kept_question, pool.questions)))


def _kept_question(question: Question) -> Question:
    return replace(
        question,
        name=_kept_name(question.name),
        text=_kept_text(question.text),
        feedback=_kept_text(question.feedback),
        gaps=tuple(replace(gap, prompt=_kept_text(gap.prompt)) for gap in question.gaps),
    )


def _kept_name(name: str) -> str:
    """Moodle strips whatever looks like a tag from a name, and shows what is left as HTML."""
    escaped = re.sub(r"&(?=#?\w+;)", "&amp;", name).replace("<", "&lt;")
    if len(escaped) <= LONGEST_NAME:
        return escaped
    return re.sub(r"&#?\w*$", "", escaped[:LONGEST_NAME])


def _kept_text(html: str) -> str:
    """The last character of each emoticon becomes a reference, which reads the same in words, TeX and attributes."""
    count = 1
    while count:  # a reference ends in a semicolon, which may begin another emoticon
        html, count = _EMOTICON.subn(lambda found: f"{found[0][:-1]}&#{ord(found[0][-1])};", html)
    return html
