"""Blocks as plain text and notation, ready for any format. This is the only place where numbers become digits."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import value_at
from solutionbook.algebra.source import VARIABLE_MARK
from solutionbook.algebra.value import Known
from solutionbook.problem.dimension import LENGTH, Dimension
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Equation, Inline, Line, Matrix, MatrixEquation, Numbers, Part, Stated, Strong
from solutionbook.trace.functions import Root, Solved
from solutionbook.trace.printing.formulas import FormulaWriter, symbol
from solutionbook.trace.printing.notation import Gap, Grid, Math, Operator, Words, plain, row
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.printing.values import Binding
from solutionbook.trace.tree import Expr, Quantity, Rounding

Run = str | Strong | Math
NO_BREAK = "\u00a0"  # keeps an arrow on the line of its number
SMALL_UNITS = {"m": ("mm", 1000), "cm": ("mm", 10), "ft": ("in", 12)}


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

    def inline(self, content: Inline, units: bool = True, flat: bool = True) -> tuple[Run, ...]:
        """A sentence, a label or (without units) a cell."""
        runs: list[Run] = []
        for part in content if isinstance(content, tuple) else (content,):
            if not isinstance(part, str):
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
        quantity = block.quantity
        math = _joined([*self._stages(block), *self.results(quantity)])
        if block.solves:
            solved = self._equation(block.solves, _needs_rigidity(self.problem, quantity))
            already = _gist(solved).lstrip("−") == _gist(math)
            math = math if already else row(solved, Operator("⇒"), math)
        sense, note = self.sense(quantity), self.inline(block.note)
        return Display(self.inline(block.lead), math, (*([sense + (" " if note else "")] if sense else []), *note))

    def stated(self, quantity: Quantity, flat: bool = False) -> Display:
        """An answer: its symbol and its value, without the further digits that later lines may have needed."""
        rounding = replace(quantity.rounding, extra=0)
        if rounding.decimals is not None:  # from a table: as it stands there, up to the problem's precision
            digits = abs(self.problem.number(quantity.value)) * 10 ** (rounding.decimals + quantity.rounding.extra)
            rounding = Rounding() if digits >= 10**self.problem.options.precision else quantity.rounding
        head = [symbol(quantity.symbol)] if quantity.symbol else []
        sense = self.sense(quantity)
        return Display((), _joined([*head, *self.results(quantity, rounding, flat)]), (sense,) if sense else ())

    def results(self, quantity: Quantity, rounding: Rounding | None = None, flat: bool = False) -> list[Math]:
        """The value with its unit, and a deflection again in mm or in."""
        shown = _as_result(quantity, rounding)
        found = [self._with_unit(shown, flat)]
        small = SMALL_UNITS.get(self.problem.units.length)
        if small and _is_deflection(quantity) and self.unit(quantity.value, LENGTH):
            again = replace(shown, amount=quantity.value * small[1], rounding=Rounding())
            found.append(row(FormulaWriter(self.problem).write(again).signed, Gap(0.25), Words(small[0])))
        return found

    def number(self, value: Value, flat: bool = True) -> Math:
        """At the problem's precision, with no unit: an ordinate of a diagram."""
        return FormulaWriter(self.problem, flat=flat).write(Quantity(value, formula=Expr())).signed

    def unit(self, value: Value, dimension: Dimension) -> str:
        """Nothing for zero, or where letters carry the units."""
        lettered = any(self.problem.symbols or not name.startswith(VARIABLE_MARK) for name in value.letters)
        return "" if lettered or not value else self.problem.units.label(dimension)

    def sense(self, quantity: Quantity) -> str:
        """Empty where the sign depends on the values of the letters."""
        signs = {size > 0 for size in quantity.value.terms.values()}
        open_sign = len(signs) > 1 and len({letters for letters, _ in quantity.value.terms}) > 1
        if not quantity.sense or not signs or open_sign:
            return ""
        word = quantity.sense.positive if self.problem.number(quantity.value) > 0 else quantity.sense.negative
        return word if len(word) < 2 else f"({word})"

    def _with_unit(self, quantity: Quantity, flat: bool) -> Math:
        piece = FormulaWriter(self.problem, flat=flat).write(quantity)
        unit = self.unit(quantity.value, quantity.dimension)
        if not unit or quantity.value.letters:
            return piece.signed
        return row(piece.signed if piece.binding else piece.held(Binding.PRODUCT), Gap(0.25), Words(unit))

    def _part(self, part: Part, units: bool, flat: bool) -> list[Run]:
        writer = FormulaWriter(self.problem, flat=flat)
        match part:
            case str() | Strong():
                return [part]
            case Stated(quantity):
                shown = self.stated(quantity, flat)
                return [shown.math, *(f"{NO_BREAK if len(str(run)) == 1 else ' '}{run}" for run in shown.tail)]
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
        right = _joined(_distinct(writer.write(side).signed for side in (equation.right, *equation.also)).values())
        math = row(writer.write(equation.left).signed, Operator(equation.relation), right)
        if not equation.general:
            return math
        return row(self._equation(replace(equation.general, in_letters=True)), Operator("⇒"), math)

    def _stages(self, line: Line) -> list[Math]:
        quantity, formula = line.quantity, line.quantity.formula
        stages = [symbol(quantity.symbol)] if quantity.symbol else []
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


def _as_result(quantity: Quantity, rounding: Rounding | None = None) -> Quantity:
    """Its value, even if it is otherwise worked inside another line."""
    if not quantity.inline and rounding in (None, quantity.rounding):
        return quantity
    return replace(quantity, inline=False, rounding=rounding or quantity.rounding)


def _is_deflection(quantity: Quantity) -> bool:
    """A moment under a unit force is a length too, and has a sense."""
    moment = quantity.symbol is not None and quantity.symbol.base in ("M", "T")
    return bool(quantity.sense) and quantity.dimension == LENGTH and not moment


def _outline(math: Math) -> list[str]:
    """Its terms without their digits or order. A stage with the outline of its result has no arithmetic in it."""
    return sorted(
        re.split(r"[+−]", re.sub(r"\d+(\.\d+)?(?![\d.]*(×|/[\d(]))", "#", plain(math).replace(" ", "").lstrip("−")))
    )


def _joined(stages: Iterable[Math]) -> Math:
    return row(*[item for stage in stages for item in (Operator("="), stage)][1:])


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
