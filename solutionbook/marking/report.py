"""Marks for the terminal, as JSON, and as a page with each beside the line that it is about."""

from collections.abc import Iterator, Sequence
from textwrap import fill, wrap
from typing import Any

from solutionbook.marking.marks import Mark, Marks
from solutionbook.methods.report.question import question
from solutionbook.records import record
from solutionbook.render.layout.sheet import Piece, pieces
from solutionbook.render.look import PLAIN, Look
from solutionbook.trace import Block, Line, MatrixEquation, Step, Table
from solutionbook.trace.walk import quantities_in

ENDINGS = (".pdf", ".html", ".json")
WIDEST_GIVEN = 24  # characters, past which an answer pushes its own row along and no other


def remark(mark: Mark) -> str:
    return " ".join(filter(None, (mark.hint, mark.expected and f"The right value is {mark.expected}.")))


def marks_text(marks: Marks, width: int = 120) -> str:
    given = [_aligned(each.given) for each in marks.marks]
    names = max((len(each.name) for each in marks.marks), default=0)
    values = max((len(text) for text in given if len(text) <= WIDEST_GIVEN), default=0)
    lines = []
    for each, text in zip(marks.marks, given, strict=True):
        start = f"{each.name:{names}} {text:{values}}  {each.status:7}  "
        indent = min(len(start), width // 2)
        first, *rest = wrap(remark(each), max(width - indent, 30), break_long_words=False) or [""]
        lines += [(start + first).rstrip(), *(" " * indent + line for line in rest)]
    return "\n\n".join(["\n".join(lines), *(fill(words, width) for words in (marks.verdict, *marks.notes))])


def _aligned(given: str) -> str:
    return ("" if given.startswith("-") else " ") + given.replace("-", "−")


def marks_data(marks: Marks) -> dict[str, Any]:
    return {
        "first_wrong": marks.first_wrong,
        "marks": [
            {"name": each.name, "status": each.status, "hint": each.hint, "step": each.step}
            | ({"expected": each.expected} if each.expected else {})
            for each in marks.marks
        ],
        "method": marks.solution.method,
        "verdict": marks.verdict,
        "notes": list(marks.notes),
    }


@record
class Stretch:
    """Some of a step's working, and the marks for what it has just worked out."""

    pieces: tuple[Piece, ...]
    marks: Sequence[Mark]


def render_marks(marks: Marks, ending: str, look: Look = PLAIN, warnings: list[str] | None = None) -> bytes:
    """Where right values are not to be revealed there is no working: only the question and the marks."""
    if ending == ".json":
        from solutionbook.render.formats.data import to_json

        return to_json(marks_data(marks))
    problem = marks.solution.problem
    steps = [(step, list(_stretches(step, marks))) for step in marks.solution.steps if marks.reveal]
    context = {"marks": marks, "question": pieces(question(problem), problem), "steps": steps}
    context |= {"title": problem.title, "method": marks.solution.title}
    if ending == ".pdf" and look.engine == "typst":
        from solutionbook.render.formats import typst_pdf

        return typst_pdf.compiled(typst_pdf.document("typst/marked.typ", look, **context), look, warnings)
    from solutionbook.render.formats import html

    if ending == ".html":
        return html.document("html/marked.html", look, html.BROWSER, **context).encode()
    from solutionbook.render.formats import weasy

    return weasy.printed(html.document("html/marked.html", look, weasy.page_writer(), **context), warnings)


def _stretches(step: Step, marks: Marks) -> Iterator[Stretch]:
    problem, waiting = marks.solution.problem, [each for each in marks.marks if each.step == step.number]
    on_lines = {block.quantity for block in step.blocks if isinstance(block, Line)}
    blocks: list[Block] = []
    for block in step.blocks:
        blocks.append(block)
        held = {block.quantity} if isinstance(block, Line) else set()
        if isinstance(block, Table | MatrixEquation):
            held = set(quantities_in(block)) - on_lines
        if here := [each for each in waiting if each.quantity in held]:
            yield Stretch(pieces(blocks, problem), here)
            blocks, waiting = [], [each for each in waiting if each.quantity not in held]
    if blocks or waiting:
        yield Stretch(pieces(blocks, problem), waiting)
