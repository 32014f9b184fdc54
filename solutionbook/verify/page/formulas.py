"""Checks the formula in letters that a line shows before its numbers.

Where each letter stands for a number on the page, the formula must give the line's result. A sum or an integral over
the structure has no such numbers, so there the rigidity must at least be on the right side of the fraction.
"""

from collections.abc import Iterator, Mapping
from itertools import islice, product
from math import prod

from solutionbook.algebra.calculus import value_at
from solutionbook.trace import Expr, Letter, Line, Quantity
from solutionbook.trace.functions import Brackets, Integral, Sigma
from solutionbook.trace.tree import Add, Const, Div, Mul, Neg, Pow
from solutionbook.verify.page.reading import blocks_in
from solutionbook.verify.page.tally import Item, Tally
from solutionbook.verify.page.working import Groundwork

RIGIDITIES = {"EI", "EA", "GJ"}
MOST_READINGS = 64  # of letters that stand for several numbers on the page
ANY_X = 0.37  # where a function of x is compared
SAME = 1e-6


class NoValue(Exception):
    """The formula is only for show."""


def check_formulas(ground: Groundwork, tally: Tally) -> None:
    letters = Letters(ground)
    for step, line in blocks_in(ground.solution, Line):
        quantity, general = line.quantity, line.general
        if not isinstance(general, Expr) or general is quantity.formula:
            continue
        fault = f"the formula in letters for {quantity.name or 'a result'} in step {step.number} is wrong"
        try:
            tally.note(Item.FORMULA, letters.can_give(general, quantity), fault)
        except NoValue:
            if powers := set(_rigidity_powers(general)) - {0}:
                tally.note(Item.FORMULA, not _is_movement(quantity) or max(powers) < 0, fault)


class Letters:
    """Finds what the letters of a formula stand for."""

    def __init__(self, ground: Groundwork) -> None:
        self.ground, self.problem = ground, ground.problem

    def can_give(self, general: Expr, result: Quantity) -> bool:
        """Whether some reading of its letters gives the result. Raises `NoValue` if a letter has no reading."""
        unknown = list(dict.fromkeys(_letters_in(general)))
        own = list(result.formula.leaves()) if result.formula else []
        readings = [self._readings(letter, own) for letter in unknown]
        expected = self._number(result)
        if self._varies(general) and not self._varies(result):  # it is for any x, and the line is for one
            raise NoValue
        for numbers in islice(product(*readings), MOST_READINGS):
            try:
                found, largest = self._worked(general, dict(zip(unknown, numbers, strict=True)))
            except ZeroDivisionError:
                continue
            if abs(found - expected) <= SAME * largest:
                return True
        if prod(map(len, readings)) > MOST_READINGS:
            raise NoValue
        return False

    def _readings(self, letter: Letter, own: list[Quantity]) -> list[float]:
        """The line's own numbers with that symbol, or else those of other lines: a term that is zero is left out."""
        bearers = [leaf for leaf in own if leaf.symbol == letter]
        if not bearers and letter.sub:
            bearers = self.ground.by_symbol.get(letter, [])
        if not bearers and letter.base == "L":  # a length that the line puts in without a symbol
            bearers = [leaf for leaf in own if not leaf.symbol and not leaf.formula]
        if not bearers:
            raise NoValue
        return list(dict.fromkeys(map(self._number, bearers)))

    def _varies(self, tree: Expr) -> bool:
        return any(leaf.value.letters & self.problem.x.letters for leaf in tree.leaves())

    def _number(self, quantity: Quantity) -> float:
        return value_at(self.ground.polynomial(quantity.value), ANY_X)

    def _worked(self, tree: Expr, numbers: Mapping[Letter, float]) -> tuple[float, float]:
        """Its value, and the size that it would have if no terms cancelled."""
        if isinstance(tree, Letter | Quantity | Const):
            found = numbers[tree] if isinstance(tree, Letter) else tree.estimate(lambda q, _: self._number(q), ANY_X)
            return found, abs(found)
        values, sizes = zip(*(self._worked(child, numbers) for child in tree.children), strict=True)
        match tree:
            case Add() | Brackets():
                return sum(values), sum(sizes)
            case Mul():
                return prod(values), prod(sizes)
            case Div():
                return values[0] / values[1], sizes[0] / abs(values[1])
            case Neg():
                return -values[0], sizes[0]
            case Pow():
                return values[0] ** tree.power, sizes[0] ** tree.power
        raise NoValue


def _letters_in(tree: Expr) -> Iterator[Letter]:
    if isinstance(tree, Sigma | Integral):
        raise NoValue
    if isinstance(tree, Letter):
        yield tree
    for child in tree.children:
        yield from _letters_in(child)


def _is_movement(quantity: Quantity) -> bool:
    """Whether it shrinks as the structure stiffens: it has no force in its unit, and is not EI times a movement."""
    return quantity.dimension.force <= 0 and not any(
        power > 0 and name in ("E", "G") for letters, _ in quantity.value.terms for name, power in letters
    )


def _rigidity_powers(tree: Expr) -> list[int]:
    """The power of EI, EA or GJ in each of its terms."""
    if isinstance(tree, Letter | Quantity):
        symbol = tree if isinstance(tree, Letter) else tree.symbol
        return [int(symbol is not None and symbol.base in RIGIDITIES)]
    parts = [_rigidity_powers(child) for child in tree.children]
    match tree:
        case Add():
            return sorted({power for part in parts for power in part})
        case Div():
            return [top - bottom for top, bottom in product(*parts)]
        case Pow():
            return [power * tree.power for power in parts[0]]
    return [sum(powers) for powers in product(*parts)]
