"""Blocks as plain text and notation, ready for any format. This is the only place where numbers become digits."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import value_at
from solutionbook.algebra.value import Known
from solutionbook.problem.dimension import Dimension
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import (
    Equation,
    Inline,
    Line,
    Matrix,
    MatrixEquation,
    Numbers,
    Part,
    Stated,
    Strong,
    Table,
)
from solutionbook.trace.functions import Root, Solved
from solutionbook.trace.printing.columns import number_columns, padded_cells
from solutionbook.trace.printing.formulas import FormulaWriter
from solutionbook.trace.printing.notation import SLASH, Frac, Gap, Grid, Math, Operator, Row, Words, plain, row
from solutionbook.trace.printing.numbers import (
    as_answer,
    decimal_terms,
    floats,
)
from solutionbook.trace.printing.units import in_small_unit, small_unit, unit_of, unit_over_rigidity
from solutionbook.trace.printing.values import Binding, Piece
from solutionbook.trace.tree import Expr, Quantity, Spelling
from solutionbook.trace.walk import short_line_at, worked_in, worked_in_equation

Run = str | Strong | Math
NO_BREAK = "\u00a0"  # keeps an arrow on the line of its number


@record
class Display:
    """A displayed line: words, then mathematics that may break at its top-level operators, then words."""

    lead: tuple[Run, ...]
    math: Math
    tail: tuple[Run, ...] = ()
    label: str = ""


@record
class Printer:
    problem: Problem
    spellings: Mapping[float, Spelling] | None = None  # of a solution's numbers, for the labels of its figures

    def inline(self, content: Inline, units: bool = True, flat: bool = True) -> tuple[Run, ...]:
        """A sentence, a label or (without units) a cell."""
        if isinstance(content, str):
            return (content,) if content else ()
        runs: list[Run] = []
        parts = content if isinstance(content, tuple) else (content,)
        for index, part in enumerate(parts):
            if index and (result := short_line_at(parts, index - 1)) and result.approximate:
                runs.append(" ≈ ")
            elif not isinstance(part, str):
                runs += self._part(part, units, flat)
            elif part:
                runs.append(part)
        return tuple(runs)

    def text(self, content: Inline, units: bool = True) -> str:
        return plain_runs(self.inline(content, units))

    def display(self, block: Line | Equation | MatrixEquation) -> Display:
        if isinstance(block, Equation):
            return Display(self.inline(block.lead), self._equation(block), label=block.label)
        if isinstance(block, MatrixEquation):
            items = row(*map(self._matrix_item, block.items))
            return Display(self.inline(block.lead), items, self.inline(block.note))
        return self._line(block)

    def _line(self, block: Line) -> Display:
        quantity = block.quantity
        math = self._chain(block)
        if block.solves:
            solved = self._equation(block.solves, _needs_rigidity(self.problem, quantity))
            already = _gist(solved).lstrip("−") == _gist(math)
            math = math if already else row(solved, Operator("⇒"), math)
        converted = quantity.converted or in_small_unit(self.problem, quantity)
        if converted and converted.formula:
            worked = row(self._writer().write(converted.formula).signed, Gap(0.25), Words(small_unit(self.problem)))
            relation = Operator("≈" if converted.approximate else "=")
            math = row(math, Operator("="), worked, relation, self._converted(converted))
        tail, note = self.sense(quantity), self.inline(block.note)
        if self._is_double_negative(quantity):
            if len(decimal_terms(quantity.value.terms)) > 1 or quantity.value.denominator:
                tail = ""  # too long to write twice; the answers give its size and sense
            else:
                size = self._converted(_size_of(converted)) if converted else self._with_unit(_size_of(quantity))
                math = row(math, Operator(",", tight=True), Gap(0.33), Words("or"), Gap(0.33), size)
        return Display(self.inline(block.lead), math, (*([tail + (" " if note else "")] if tail else []), *note))

    def _chain(self, line: Line) -> Math:
        """From the symbol to the result. A step that a calculator misses in its last figure has ≈ for its sign."""
        quantity, stages = line.quantity, self._stages(line)
        signs = ["="] * len(stages)
        worked = len(stages) - bool(quantity.symbol)  # with no numbers put in, a line claims nothing
        if quantity.approximate and stages and (worked or line.solves):
            signs[-1] = "≈"
        if worked and any(part.approximate for part in worked_in(quantity) if part.inline):
            signs[-min(worked, 2)] = "≈"
        items = [item for stage, sign in zip(stages, signs, strict=True) for item in (stage, Operator(sign))]
        return row(*items, self._with_unit(_as_result(quantity)))

    def answer(self, quantity: Quantity, flat: bool = False) -> Display:
        """Its symbol, then its size and sense, without the further figures that later lines may have needed."""
        sense = self.sense(quantity)
        shown = _size_of(quantity) if sense and self.problem.number(quantity.value) < 0 else quantity
        head = [self._writer().symbol(quantity.symbol)] if quantity.symbol else []
        return Display((), _joined([*head, *self.results(shown, flat)]), (sense,) if sense else ())

    def results(self, quantity: Quantity, flat: bool = False) -> list[Math]:
        """The value with its unit at the problem's precision, and a deflection again in mm or in."""
        shown = as_answer(self.problem, quantity)
        found = [self._with_unit(shown, flat)]
        if converted := quantity.converted or in_small_unit(self.problem, shown):
            found.append(self._converted(as_answer(self.problem, converted)))
        return found

    def cells(self, table: Table) -> list[list[tuple[Run, ...]]]:
        """The body of a table. An exact number is filled out with zeros to the decimals of its column."""
        rows = [list(cells) for cells in table.rows]
        for j, cells in number_columns(table).items():
            for i, padded in padded_cells(self.problem, cells).items():
                rows[i][j] = padded
        return [[self.inline(cell, units=False) for cell in cells] for cells in rows]

    def number(self, value: Value, flat: bool = True) -> Math:
        """With no unit: an ordinate of a diagram."""
        return self._writer(flat).write(Quantity(value, formula=Expr())).signed

    def unit(self, value: Value, dimension: Dimension) -> str:
        return unit_of(self.problem, value, dimension)

    def sense(self, quantity: Quantity) -> str:
        """Empty where the sign depends on the values of the letters."""
        terms = quantity.value.without_pi().terms
        signs = {size > 0 for size in terms.values()}
        open_sign = len(signs) > 1 and len({letters for letters, _ in terms}) > 1
        if not quantity.sense or not signs or open_sign:
            return ""
        word = quantity.sense.positive if self.problem.number(quantity.value) > 0 else quantity.sense.negative
        return word if len(word) < 2 else f"({word})"

    def _is_double_negative(self, quantity: Quantity) -> bool:
        """Whether a minus sign would stand beside an arrow that already says the same, as in −6 mm ↓."""
        return len(self.sense(quantity)) == 1 and self.problem.number(quantity.value) < 0

    def _writer(self, flat: bool = False) -> FormulaWriter:
        return FormulaWriter(self.problem, flat=flat, spellings=self.spellings)

    def _with_unit(self, quantity: Quantity, flat: bool = False) -> Math:
        piece = self._writer(flat).write(quantity)
        if unit := unit_over_rigidity(self.problem, quantity.value, quantity.dimension):
            return _with_unit_above(piece, unit)
        unit = self.unit(quantity.value, quantity.dimension)
        if not unit or quantity.value.letters:
            return piece.signed
        return row(piece.signed if piece.binding else piece.held(Binding.PRODUCT), Gap(0.25), Words(unit))

    def _converted(self, converted: Quantity) -> Math:
        return row(self._writer().write(converted).signed, Gap(0.25), Words(small_unit(self.problem)))

    def _stated(self, quantity: Quantity, flat: bool) -> list[Run]:
        """In a sentence of the working, so with its sign and with the figures that the next line will use."""
        head = [self._writer().symbol(quantity.symbol)] if quantity.symbol else []
        runs: list[Run] = [_joined([*head, self._with_unit(_as_result(quantity), flat)])]
        return runs if self._is_double_negative(quantity) else [*runs, *_after_a_number(self.sense(quantity))]

    def _part(self, part: Part, units: bool, flat: bool) -> list[Run]:
        writer = self._writer(flat)
        match part:
            case str() | Strong():
                return [part]
            case Stated(quantity, answer=True):
                return [self.answer(quantity, flat).math, *_after_a_number(self.sense(quantity))]
            case Stated(quantity):
                return self._stated(quantity, flat)
            case Numbers(formula):
                return [writer.write(formula).signed]
            case Equation():
                return [self._equation(replace(part, in_letters=True), flat=flat)]
            case Value():
                return [self.number(part, flat)]
            case Quantity():
                return [self._with_unit(part, flat) if units else writer.write(part).signed]
        return [writer._replace(in_letters=True).write(part).signed]

    def _equation(self, equation: Equation, put_in: bool = False, flat: bool = False) -> Math:
        writer = FormulaWriter(self.problem, equation.in_letters, flat=flat, put_in=put_in)
        forms = _distinct(writer.write(side).signed for side in (equation.right, *equation.also)).values()
        missed = any(result.approximate for result in worked_in_equation(equation))
        right = _joined(forms, "≈" if missed else "=")
        math = row(writer.write(equation.left).signed, Operator(equation.relation), right)
        if not equation.general:
            return math
        return row(self._equation(replace(equation.general, in_letters=True)), Operator("⇒"), math)

    def _stages(self, line: Line) -> list[Math]:
        quantity, formula = line.quantity, line.quantity.formula
        stages = [self._writer().symbol(quantity.symbol)] if quantity.symbol else []
        in_letters = FormulaWriter(self.problem, in_letters=True)
        if line.general:
            stages.append(in_letters.write(line.general).signed)
        if formula is None or line.solves or isinstance(formula, Root | Solved):
            return stages
        if line.in_letters and not line.general and _lettered(formula):
            stages.append(in_letters.write(formula).signed)
        put_in = _needs_rigidity(self.problem, quantity)
        writers = [FormulaWriter(self.problem, depth=depth, put_in=put_in) for depth in range(_depth(formula), -1, -1)]
        stages += [writer.write(formula).signed for writer in writers]
        result = FormulaWriter(self.problem).write(_as_result(quantity)).signed
        if _outline(stages[-1]) == _outline(result) and not (put_in or _depth(formula) or quantity.value.denominator):
            stages.pop()
        first = bool(quantity.symbol)
        last = _gist(result)
        return [stage for i, (gist, stage) in enumerate(_distinct(stages).items()) if i < first or gist != last]

    def _matrix_item(self, item: Matrix | Expr | str) -> Math:
        in_letters = FormulaWriter(self.problem, in_letters=True)
        if isinstance(item, str):
            return Operator(item)
        if isinstance(item, Expr):
            return in_letters.write(item).signed

        def label(text: Expr | str) -> Math:
            return Words(text) if isinstance(text, str) else in_letters._replace(flat=True).write(text).signed

        writer = FormulaWriter(self.problem, flat=True)
        cells = tuple(tuple(writer.write(entry).signed for entry in entries) for entries in item.rows)
        labels = tuple(map(label, item.row_labels)), tuple(map(label, item.column_labels))
        grid = Grid(cells, *labels, item.row_rules, item.column_rules)
        return row(FormulaWriter(self.problem).write(item.factor).held(Binding.PRODUCT), grid) if item.factor else grid


def plain_runs(runs: Iterable[Run]) -> str:
    return "".join(run if isinstance(run, str) else run.text if isinstance(run, Strong) else plain(run) for run in runs)


def _as_result(quantity: Quantity) -> Quantity:
    """Its value, even if it is otherwise worked inside another line."""
    return replace(quantity, inline=False) if quantity.inline else quantity


def _size_of(negative: Quantity) -> Quantity:
    """With its sign left off, and the same digits."""
    converted = negative.converted and _size_of(negative.converted)
    return replace(negative, amount=-negative.value, inline=False, converted=converted)


def _after_a_number(sense: str) -> list[Run]:
    if not sense:
        return []
    return [NO_BREAK + sense] if len(sense) == 1 else [f" {sense}"]


def _with_unit_above(piece: Piece, unit: str) -> Math:
    """4282 kN·m³/EI"""
    body = piece.body
    if isinstance(body, Frac):
        body = Frac(row(body.top, Gap(0.25), Words(unit)), body.bottom)
    elif isinstance(body, Row) and SLASH in body.items:
        slash = body.items.index(SLASH)
        body = row(*body.items[:slash], Gap(0.25), Words(unit), *body.items[slash:])
    return Piece(body, negative=piece.negative).signed


def _outline(math: Math) -> list[str]:
    """Its terms without their digits or order. A stage with the outline of its result has no arithmetic in it."""
    return sorted(
        re.split(r"[+−]", re.sub(r"\d+(\.\d+)?(?![\d.]*(×|/[\d(]))", "#", plain(math).replace(" ", "").lstrip("−")))
    )


def _joined(stages: Iterable[Math], sign: str = "=") -> Math:
    return row(*[item for stage in stages for item in (Operator(sign), stage)][1:])


def _gist(math: Math) -> str:
    return plain(math).replace(" ", "").replace("×", "")


def _distinct(stages: Iterable[Math]) -> dict[str, Math]:
    found: dict[str, Math] = {}
    for stage in stages:
        found.setdefault(_gist(stage), stage)
    return found


def _depth(formula: Expr) -> int:
    return max((1 + _depth(leaf.formula) for leaf in formula.leaves() if leaf.inline and leaf.formula), default=0)


def _lettered(formula: Expr) -> bool:
    return all(_lettered(q.formula) if q.inline and q.formula else q.symbol for q in formula.leaves())


def _needs_rigidity(problem: Problem, quantity: Quantity) -> bool:
    """Whether a known EI stands in the formula, is gone from the result, and did not simply cancel."""
    if quantity.formula is None or any(isinstance(name, Known) for name in quantity.value.letters):
        return False
    known = {name for leaf in quantity.formula.leaves() for name in leaf.value.letters if isinstance(name, Known)}
    if not known:
        return False
    other: dict[str, Value] = {name: name.value * Fraction(7 + i, 5) for i, name in enumerate(sorted(known))}

    def changed(leaf: Quantity, x: float) -> float:
        return value_at(floats(leaf.value.substitute(other), problem.sample), x)

    true = value_at(floats(quantity.value, problem.sample), 0.7)
    try:
        return abs(quantity.formula.estimate(changed, 0.7) - true) > 1e-7 * abs(true) + 1e-12
    except ZeroDivisionError:
        return True
