"""Values as people write them: `4/3`, `3wL^2/8`, `200 GPa`. The text is parsed here and never evaluated by Python."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import pairwise

from solutionbook.algebra import TooLarge, Value, total
from solutionbook.algebra.calculus import varies
from solutionbook.problem import limits
from solutionbook.problem.dimension import INTENSITY, NUMBER, Dimension
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.expressions import operations
from solutionbook.problem.expressions.operations import FUNCTIONS, bounded
from solutionbook.problem.expressions.scope import SECTION_NAMES, Scope
from solutionbook.problem.expressions.tokens import END, Token, tokens
from solutionbook.problem.expressions.units import METRES, NEWTONS, STRESS, Unit, fits, measure, raised, unit_named
from solutionbook.problem.text.tree import Node, listed, plain, quoted
from solutionbook.problem.unsupported import NOT_A_POLYNOMIAL
from solutionbook.records import record

__all__ = ["Quantity", "Scope", "holds", "names_used", "read_quantity", "read_value", "value_of"]

_COMPARISONS = {
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    **dict.fromkeys(("!=", "≠", "<>"), operator.ne),
    **dict.fromkeys(("==", "="), operator.eq),
    "<": operator.lt,
    ">": operator.gt,
}
_OTHER_FUNCTIONS = ("exp", "log", "ln", "abs", "sinh", "cosh", "tanh", "min", "max")


@record
class Quantity:
    value: Value  # in the file's units
    dimension: Dimension | None = None  # None where no unit says
    unit: str = ""  # as typed
    scale: Value | None = None  # the unit's size in the file's units
    named: bool = False  # whether a name went into it


def read_value(text: str, dimension: Dimension | None, scope: Scope, place: Place | None = None) -> Value:
    """In the file's units. A unit in the text must measure `dimension`, unless that is None."""
    return read_quantity(text, dimension, scope, place).value


def value_of(node: Node, dimension: Dimension | None, scope: Scope, what: str = "this entry") -> Value:
    return read_value(node.word(what), dimension, scope, node.place)


def read_quantity(text: str, dimension: Dimension | None, scope: Scope, place: Place | None = None) -> Quantity:
    with _located(text, place):
        found = _Parser(text, scope, dimension).whole()
        if dimension is not None and found.dimension is not None and not fits(found.dimension, dimension):
            is_a, wanted = measure(found.dimension, scope.units), measure(dimension, scope.units)
            label = scope.units.label(dimension, ascii_only=True)
            mend = f"Give it in a unit such as `{label}`, or with no unit." if label else "Leave the unit out."
            if found.dimension == STRESS and dimension == INTENSITY:
                mend += " Multiply a load on an area by the width that the member carries: `40 psf * 16 in`."
            raise InputError(f"{quoted(text)} is {is_a}, but {wanted} is needed here.", mend=mend)
        return found


def names_used(node: Node, scope: Scope) -> set[str]:
    """The names of the scope that an entry's text holds, whether apart or run together."""
    text = node.word("this entry")
    with _located(text, node.place):
        words = [token.text for token in tokens(text) if token.word]
    return {name for word in words for name in ([word] if word in scope.names else scope.split(word) or ())}


def holds(condition: str, scope: Scope, place: Place | None = None) -> bool:
    """Whether a comparison of numbers, such as `a < L` or `2 <= a <= L/2`, is true."""
    parts = re.split(f"({'|'.join(_COMPARISONS)})", plain(condition))
    if len(parts) < 3:
        mend = "Compare two values with `<`, `<=`, `>`, `>=`, `==` or `!=`, as in `a < L`."
        raise InputError(f"{quoted(condition)} is not a condition.", place, mend)
    sides = [read_value(side, None, scope, place) for side in parts[::2]]
    gaps = [left - right for left, right in pairwise(sides)]
    if any(gap.letters for gap in gaps):
        message = f"{quoted(condition)} cannot be tested, because it holds a letter with no value."
        raise InputError(message, place, "Compare parameters and numbers only.")
    return all(_COMPARISONS[sign](gap.number(), 0) for sign, gap in zip(parts[1::2], gaps, strict=True))


@contextmanager
def _located(text: str, place: Place | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.message, place, error.mend) from None
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero.", place, "Check the divisor.") from None
    except (TooLarge, OverflowError):
        raise InputError(f"{quoted(text)} is too large to work with.", place, "Simplify it.") from None


def _dimension_of(first: Quantity, second: Quantity, power: int) -> Dimension | None:
    """Of `first × second^power`. A bare number has none to add, and a name without a unit leaves it unknown."""
    if any(each.named and not each.dimension for each in (first, second)):
        return None
    return (first.dimension or NUMBER) * (second.dimension or NUMBER) ** power


class _Parser:
    """Reads one value by this grammar:

    sum = term {± term};  term = measure {[*/] measure};  measure = product [unit];
    product = power {[*/] power};  power = atom [^ power].
    """

    def __init__(self, text: str, scope: Scope, wanted: Dimension | None) -> None:
        self.text, self.scope, self.wanted = text, scope, wanted
        self.tokens = tokens(text)
        self.position = self.depth = 0

    def peek(self, ahead: int = 0) -> Token:
        index = self.position + ahead
        return self.tokens[index] if index < len(self.tokens) else END

    def take(self, *texts: str) -> str:
        text = self.peek().text
        self.position += text in texts
        return text if text in texts else ""

    def unexpected(self) -> InputError:
        found = self.peek().text
        fault = f"{quoted(found)} is out of place" if found else "it stops short" if self.tokens else "it is empty"
        mend = "Write a number or a formula, then any unit: `12`, `3*L/4`, `10 mm`."
        return InputError(f"{quoted(self.text)} cannot be read as a value: {fault}.", mend=mend)

    def whole(self) -> Quantity:
        found = self.sum()
        if self.peek() is not END:
            raise self.unexpected()
        return found

    def sum(self) -> Quantity:
        terms = [self.term()]
        while self.peek().text in ("+", "-"):
            terms.append(self.term())
        *others, last = terms
        if not others:
            return last
        dimensions = {term.dimension for term in terms} - {None}
        if len(dimensions) > 1:
            raise InputError(f"{quoted(self.text)} adds quantities of different kinds.", mend="Check each unit.")
        rest = total(term.value for term in others)
        if last.scale and last.scale != 1 and not any(term.dimension for term in others):
            if not last.named and any(term.named for term in others):
                mend = "Bracket what it applies to: `L + (500 mm)` or `(L + 500) mm`."
                raise InputError(f"the unit in {quoted(self.text)} could apply to one term or to all.", mend=mend)
            rest *= last.scale
        return Quantity(bounded(rest + last.value), next(iter(dimensions), None), named=any(t.named for t in terms))

    def term(self) -> Quantity:
        """Quantities with units, multiplied and divided, as in `40 psf * 16 in`."""
        found = self.measure(self.product)
        while sign := self.take("*", "/") or self.take_times():
            power = -1 if sign == "/" else 1
            other = self.measure(self.signed if sign == "/" else self.product)
            value, dimension = bounded(found.value * other.value**power), _dimension_of(found, other, power)
            unit = self.scope.units.label(dimension) if dimension else ""
            found = Quantity(value, dimension, unit, named=found.named or other.named)
        return found

    def take_times(self) -> str:
        """The letter x between a unit and a number."""
        return self.take("x") if self.peek().spaced and self.peek(1).number is not None else ""

    def measure(self, factors: Callable[[], Quantity]) -> Quantity:
        start = self.position
        found = factors()
        if not self.at_unit():
            return found
        if any(token.text in self.scope.dimensions for token in self.tokens[start : self.position]) or found.dimension:
            raise InputError(f"{quoted(self.text)} gives a unit to what already has one.", mend="Leave the unit out.")
        start = self.position
        unit = self.unit()
        typed = "".join(" " * token.spaced + token.text for token in self.tokens[start : self.position]).strip()
        scale = unit.scale(self.scope.units)
        return Quantity(bounded(found.value * scale), unit.dimension, typed, scale, found.named)

    def product(self) -> Quantity:
        start = self.position
        found = self.signed()
        while not self.at_unit() and not self.at_second_unit(start):
            if self.take("/"):
                other = self.divisor(found)
                value = found.value / other.value
            elif self.take("*") or self.at_factor():
                other = self.signed()
                value = found.value * other.value
            else:
                break
            found = Quantity(bounded(value), named=found.named or other.named)
        return found

    def at_second_unit(self, start: int) -> bool:
        """Whether a parameter with a unit is now multiplied or divided by a number with its own: `q * 16 in`."""
        if self.peek().text not in ("*", "/") or self.peek(1).number is None or not self.at_unit(2):
            return False
        return any(token.text in self.scope.dimensions for token in self.tokens[start : self.position])

    def divisor(self, dividend: Quantity) -> Quantity:
        """In wL³/24EI all of 24EI divides, as in print; in 2/3 L the L does not."""
        found = self.signed()
        while self.at_factor() and not self.at_unit():
            section = self.peek().text in SECTION_NAMES
            stiffness = self.wanted is not None and (self.wanted.force > 0 or self.wanted.length > 1)
            if stiffness or not section:
                if self.peek().spaced:
                    break
                if section or self.peek().text == "(" or not (dividend.named or found.named):
                    mend = "Add brackets, as in `(2/3)L` or `2/(3L)`."
                    raise InputError(f"it is not clear how much of {quoted(self.text)} is below the line.", mend=mend)
            other = self.power()
            found = Quantity(bounded(found.value * other.value), named=found.named or other.named)
        return found

    def signed(self) -> Quantity:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        found = self.power()
        return Quantity(-found.value, found.dimension, named=found.named) if negative else found

    def power(self) -> Quantity:
        self.depth += 1
        limits.at_most(self.depth, limits.NESTING, "brackets and powers within each other", None, "Simplify it.")
        before, found = self.atom()
        if self.take("^"):
            found = Quantity(operations.power(found.value, self.signed().value, self.scope), named=found.named)
        self.depth -= 1
        return Quantity(bounded(before * found.value), named=True) if before is not None else found

    def atom(self) -> tuple[Value | None, Quantity]:
        """The last factor, which a power would raise, and any that run into it: the w of wL²."""
        token = self.peek()
        if token.number is not None:
            self.position += 1
            return None, Quantity(bounded(Value(token.number)))
        if self.take("("):
            found = self.sum()
            if not self.take(")"):
                raise self.unexpected()
            return None, Quantity(found.value, found.dimension, named=found.named)
        if self.take("√"):
            return None, self.function("sqrt")
        if not token.word:
            raise self.unexpected()
        self.position += 1
        if token.text.lower() in FUNCTIONS and token.text not in self.scope.names:
            return None, self.function(token.text.lower())
        *first, last = [token.text] if token.text in self.scope.names else self.names_in(token.text)
        before = operations.product(self.scope[name] for name in first) if first else None
        return before, Quantity(self.scope[last], self.scope.dimensions.get(last), named=True)

    def function(self, name: str) -> Quantity:
        self.depth += 1
        limits.at_most(self.depth, limits.NESTING, "brackets and powers within each other", None, "Simplify it.")
        before, found = self.atom()
        if before is not None:
            raise InputError(f"`{name}` needs brackets in {quoted(self.text)}.", mend=f"Write `{name}(...)`.")
        self.depth -= 1
        if varies(found.value):
            raise NOT_A_POLYNOMIAL.error(None)
        return Quantity(operations.apply(name, found.value, found.dimension, self.scope), named=found.named)

    def names_in(self, word: str) -> list[str]:
        if names := self.scope.split(word):
            return names
        if word.lower() in _OTHER_FUNCTIONS and any(map(varies, self.scope.names.values())):
            raise NOT_A_POLYNOMIAL.error(None)
        if word == "x":
            mend = "Only a `udl` may vary with the position x. For a constant x, declare it under `symbols`."
            raise InputError("`x` is not a known name or unit here.", mend=mend)
        if unit_named(word) and len(word) > 1:
            raise InputError(f"the unit {quoted(word)} is out of place.", mend="A unit comes last, as in `10 mm`.")
        near = did_you_mean(word, [*self.scope.names, "EI", "EA", "GJ", *NEWTONS, *METRES, "GPa", "MPa", "sqrt", "pi"])
        known = f" The names here are {listed(self.scope.names)}." if self.scope.names else ""
        mend = f"A problem declares its letters under `symbols` and its named numbers under `parameters`.{known}"
        raise InputError(f"{quoted(word)} is not a known name or unit. {near}".strip(), mend=mend)

    def at_factor(self) -> bool:
        return self.peek().word or self.peek().text in ("(", "√")

    def at_unit(self, ahead: int = 0) -> bool:
        """A declared name wins over a unit, and so does `Pa` for P times a."""
        token = self.peek(ahead)
        word = token.text
        if not token.word or word in self.scope.names or unit_named(word) is None:
            return False
        if self.scope.split(word) is None:
            return word != "k" or self.scope.units.force == "kip"  # elsewhere 10k might be ten thousand
        if word.lower().endswith("pa"):
            return self.wanted == STRESS or (self.wanted is None and token.spaced and word in ("GPa", "MPa"))
        return unit_named(word, any_case=False) is not None and (token.spaced or word == "mm")

    def unit(self) -> Unit:
        """As in print, all that follows the stroke is below it: kN/m·rad."""
        unit, below = self.unit_power(), False
        while True:
            joined = self.peek().text in ("*", ".", "/", "-")
            following = self.peek(1 + (self.peek(1).text == "(")) if joined else self.peek()
            if not following.word or unit_named(following.text) is None:
                return unit
            if self.peek().text == "*" and self.peek().spaced and following.text in self.scope.names:
                return unit
            below |= self.take("*", ".", "/", "-") == "/"
            unit *= self.unit_power() ** (-1 if below else 1)

    def unit_power(self) -> Unit:
        word = self.peek().text
        self.position += 1
        unit = self.unit() if word == "(" else unit_named(word)
        if unit is None or (word == "(" and not self.take(")")):
            raise self.unexpected()
        if not self.take("^"):
            return unit
        sign = -1 if self.take("-") else 1
        power = self.peek().number or Fraction(0)
        if power not in (1, 2, 3, 4):
            raise self.unexpected()
        self.position += 1
        return raised(unit, word, sign * int(power))
