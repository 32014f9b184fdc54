"""A report as the templates see it: sections of printed pieces, in no particular markup. Each piece has a `kind`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field, replace
from itertools import groupby
from math import ceil, inf
from typing import TYPE_CHECKING

from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.render.layout import tables
from solutionbook.render.layout.boxes import items_of
from solutionbook.render.layout.widths import runs_width, width
from solutionbook.render.look import ROOM, TEXT_WIDTH
from solutionbook.trace import blocks as trace
from solutionbook.trace.drawings.common import Diagram
from solutionbook.trace.printing.notation import Grid
from solutionbook.trace.printing.printer import Display, Printer, Run, plain_runs
from solutionbook.trace.solution import Evidence, Report, Solution, Step, is_methods_own
from solutionbook.trace.tree import Quantity

if TYPE_CHECKING:
    from solutionbook.figures.primitives.scene import Scene

MOST_KEPT_LINES = 14
TALLEST_SCENE = 190  # points; past this a page may break between a figure's rows, rather than stand half empty


@record
class Paragraph:
    runs: tuple[Run, ...]
    introduces: bool = False  # so it stays on the page of what follows
    kind = "paragraph"

    @property
    def short(self) -> bool:
        """Too few lines to be worth parting."""
        return len(plain_runs(self.runs)) < 500


@record
class Subheading:
    runs: tuple[Run, ...]
    kind = "subheading"


@record
class Shown(Display):
    name: str | None = None  # of the quantity that the line works out
    stays: bool = False  # on the page of the next line, which belongs to a figure above both

    @property
    def has_matrix(self) -> bool:
        return any(isinstance(item, Grid) for item in items_of(self.math))


@record
class Lines:
    displays: tuple[Shown, ...]
    kind = "lines"


@record
class Picture:
    figure: trace.Figure
    problem: Problem = field(repr=False)
    caption: tuple[Run, ...]
    introduces: bool = False  # the table or equation after it, and so stays on its page
    kind = "picture"

    def scenes(self, points: float = TEXT_WIDTH) -> list[Scene]:
        from solutionbook.figures.compose import scenes

        return scenes(self.figure, self.problem, points, TALLEST_SCENE)

    @property
    def may_shrink(self) -> bool:
        """A frame's diagrams keep their half of the width, even where a page is nearly full."""
        drawings = (panel.drawing for panel in self.figure.panels)
        return self.problem.kind != "frame" or not any(isinstance(d, Diagram) and d.is_answer for d in drawings)

    @property
    def description(self) -> str:
        """For those who cannot see it."""
        panels = (Printer(self.problem).text(panel.caption) for panel in self.figure.panels)
        return plain_runs(self.caption) or "; ".join(filter(None, panels)) or "Figure"


@record
class Answers:
    """Rows of as many answers as fit across. Only the last may be short."""

    rows: tuple[tuple[Shown, ...], ...]
    columns: int
    column_width: float
    introduces: bool = False  # the checks, which then never have a page to themselves
    kind = "answers"


Piece = Paragraph | Subheading | Lines | tables.SetTable | Picture | Answers


@record
class Section:
    number: int | None  # None for the answers and the checks
    title: str
    pieces: tuple[Piece, ...]

    @property
    def whole(self) -> bool:
        """The checks stay on one page, unless they are many."""
        return self.number is None and sum(map(_rough_lines, self.pieces)) <= MOST_KEPT_LINES


@record
class Chapter:
    title: str  # empty where the report has only one
    sections: tuple[Section, ...]


@record
class Sheet:
    title: str
    methods: tuple[str, ...]  # their titles
    source: str
    question: tuple[Piece, ...]
    chapters: tuple[Chapter, ...]

    @property
    def method(self) -> str:
        """For a running head; empty where there are several."""
        return self.methods[0] if len(self.methods) == 1 else ""

    @property
    def byline(self) -> str:
        return " · ".join(filter(None, (*self.methods, self.source)))


def sheet(report: Report) -> Sheet:
    problem, solutions = report.problem, report.solutions
    if len(solutions) < 2:
        steps = [*(step for solution in solutions for step in solution.steps), *report.closing]
        chapters = [Chapter("", (*(section(step, problem) for step in steps), *_ending(report)))]
    else:
        chapters = [_method_chapter(solution) for solution in solutions]
        chapters.append(Chapter("Results", (*_renumbered(report.closing, problem), *_ending(report))))
    titles = tuple(solution.title for solution in solutions)
    return Sheet(problem.title, titles, problem.source, pieces(report.question, problem), tuple(chapters))


def section(step: Step, problem: Problem) -> Section:
    return Section(step.number or None, step.title, pieces(step.blocks, problem))


def pieces(blocks: Sequence[trace.Block], problem: Problem) -> tuple[Piece, ...]:
    printer = Printer(problem)
    found: list[Piece] = []
    last_kept = 0  # the blocks up to this one stay on the page of the figure above them
    for index, (block, following) in enumerate(zip(blocks, [*blocks[1:], None], strict=False)):
        stays = index < last_kept and isinstance(following, trace.Line | trace.Equation | trace.Text)
        match block:
            case trace.Text(parts):
                runs = printer.inline(parts)
                opens = not found or isinstance(found[-1], Subheading)
                found.append(Paragraph(runs, stays or _introduces(runs, following, opens)))
            case trace.Heading(parts):
                found.append(Subheading(printer.inline(parts)))
            case trace.Table():
                found += [tables.printed(block, printer)] if block.rows or block.head else []
            case trace.Figure():
                headed = bool(found) and isinstance(found[-1], Subheading) and isinstance(following, trace.Table)
                worked = isinstance(following, trace.Line | trace.Equation)  # as a free body is by its equations
                found.append(Picture(block, problem, printer.inline(block.caption), headed or worked))
                last_kept = index + _blocks_kept_with(block) if worked else 0
            case _:
                shown = _named(printer.display(block), block.quantity.name if isinstance(block, trace.Line) else None)
                earlier = found.pop().displays if found and isinstance(found[-1], Lines) else ()  # type: ignore[union-attr]
                found.append(Lines((*earlier, replace(shown, stays=stays))))
    return tuple(found)


def _blocks_kept_with(figure: trace.Figure) -> int:
    """Enough for each free body of a row to have its first equation on the same page."""
    furthest = max(panel.blocks_before + 1 for panel in figure.panels)
    return min(max(furthest, len(figure.panels)), MOST_KEPT_LINES)


def answers(quantities: Sequence[Quantity], problem: Problem, room: float = ROOM - 2) -> Answers:
    printer = Printer(problem)
    stated = [_named(printer.answer(quantity), quantity.name) for quantity in quantities]
    widest = max((width(shown.math) + runs_width(shown.tail) + 0.5 for shown in stated), default=1)
    columns = _answer_columns(quantities, max(1, min(4, int((room + 1) / (widest + 1)))))
    rows = tuple(tuple(stated[i : i + columns]) for i in range(0, len(stated), columns))
    return Answers(rows, columns, round(min(widest + 1, room), 1))


def _answer_columns(stated: Sequence[Quantity], most: int) -> int:
    """For choice each kind of quantity fills its own rows; otherwise the last row is as full as it can be."""
    rows = ceil(len(stated) / most)
    if rows < 2:
        return most
    kinds = [len(list(kind)) for _, kind in groupby(stated, _kind_of)]
    choices = [columns for columns in range(most, 1, -1) if ceil(len(stated) / columns) <= rows + 1]
    return min(choices, key=lambda n: (any(size % n for size in kinds), -len(stated) % n > 1), default=1)


def _kind_of(quantity: Quantity) -> str:
    """Answers that are written with the same letter look alike, and so share rows."""
    return quantity.symbol.base if quantity.symbol else ""


def _rough_lines(piece: Piece) -> float:
    match piece:
        case Paragraph(runs) | Subheading(runs):
            return ceil(runs_width(runs) / ROOM)
        case Lines(displays):
            return sum(ceil(width(shown.math) / ROOM) for shown in displays)
    return inf


def _named(display: Display, name: str | None) -> Shown:
    return Shown(display.lead, display.math, display.tail, display.label, name)


def _introduces(runs: tuple[Run, ...], following: trace.Block | None, opens: bool) -> bool:
    """A figure is large, so a sentence follows it to the next page only when it would be stranded with its heading."""
    if opens and isinstance(following, trace.Figure | trace.Text) and len(plain_runs(runs)) < 200:
        return True
    if isinstance(following, trace.Figure) and len(plain_runs(runs)) < 80:  # one line is the figure's own heading
        return True
    if isinstance(following, trace.Figure | trace.Text | trace.Heading):
        return plain_runs(runs[-1:]).endswith(":")
    return following is not None


def _renumbered(steps: Sequence[Step], problem: Problem) -> list[Section]:
    return [section(replace(step, number=number), problem) for number, step in enumerate(steps, 1)]


def _method_chapter(solution: Solution) -> Chapter:
    """An approximate method's answers are its own, so they stay with it."""
    own = _renumbered([step for step in solution.steps if not step.common], solution.problem)
    if solution.accuracy is None and solution.answers:
        own.append(Section(None, "Answers by this method", (answers(solution.answers, solution.problem),)))
    return Chapter(solution.title, tuple(own))


def final_answers(report: Report) -> list[Quantity]:
    """Each answer once, from the most exact method that gives it."""
    exact = [solution for solution in report.solutions if solution.accuracy is not None or len(report.solutions) == 1]
    found: dict[object, Quantity] = {}
    for solution in sorted(exact, key=lambda solution: solution.accuracy or 0):
        own = {quantity.name or quantity: quantity for quantity in solution.answers}
        found |= {name: quantity for name, quantity in own.items() if name not in found}
    shared = [quantity for quantity in found.values() if not is_methods_own(quantity)]
    return shared if shared and len(exact) > 1 else list(found.values())


def _ending(report: Report) -> list[Section]:
    quantities, checks = final_answers(report), _checks(report)
    box = replace(answers(quantities, report.problem), introduces=bool(checks))
    boxed = [Section(None, "Answers", (box,))] if quantities else []
    return [*boxed, Section(None, "Checks", checks)] if checks else boxed


def _run_on(checks: Sequence[Piece]) -> tuple[Piece, ...]:
    """Sentences that follow one another make one paragraph, unless one leads to a formula."""
    found: list[Piece] = []
    for piece in checks:
        if found and isinstance(found[-1], Paragraph) and isinstance(piece, Paragraph) and not piece.introduces:
            found[-1] = Paragraph((*found[-1].runs, " ", *piece.runs))
        else:
            found.append(piece)
    return tuple(found)


def _checks(report: Report) -> tuple[Piece, ...]:
    """What holds for every method comes first, and the rest after the names of the methods of which it is said."""
    solutions, problem = report.solutions, report.problem
    if len(solutions) < 2:
        return _run_on(
            [piece for each in solutions for check in each.checks for piece in pieces(check.blocks, problem)]
        )
    by_exactness = sorted(solutions, key=lambda solution: solution.accuracy or 1)
    sums = [check for solution in by_exactness for check in solution.checks if check.evidence is Evidence.STATICS]
    said = [
        [pieces(c.blocks, problem) for c in each.checks if c.evidence is not Evidence.STATICS] for each in solutions
    ]
    shared = [check for check in said[0] if all(check in others for others in said[1:])]
    found = [*(pieces(sums[0].blocks, problem) if sums else ()), *(piece for check in shared for piece in check)]
    own = [[piece for check in checks if check not in shared for piece in check] for checks in said]
    for i, checks in enumerate(own):
        if checks and checks not in own[:i]:
            titles = " · ".join(each.title for each, its in zip(solutions, own, strict=True) if its == checks)
            sentences = (run for piece in checks if isinstance(piece, Paragraph) for run in (" ", *piece.runs))
            found.append(Paragraph((trace.Strong(f"{titles}."), *sentences)))
            found += [piece for piece in checks if not isinstance(piece, Paragraph)]
    return tuple(found)
