"""A formula tree as notation: in letters, or with its numbers put in."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from solutionbook.algebra import Value
from solutionbook.algebra.source import label
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import PointLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.trace.functions import (
    Abs,
    Applied,
    At,
    Between,
    Brackets,
    Extreme,
    Integral,
    InverseOf,
    Macaulay,
    Sigma,
    Sqrt,
)
from solutionbook.trace.printing.notation import (
    SLASH,
    Big,
    Digits,
    Fenced,
    Frac,
    Gap,
    Ident,
    Math,
    Operator,
    Row,
    Scripts,
    Surd,
    Words,
    plain,
    row,
)
from solutionbook.trace.printing.numbers import Figures, figures_for, spellings_in
from solutionbook.trace.printing.stand_ins import stand_ins
from solutionbook.trace.printing.values import (
    TIMES,
    UNITY,
    Binding,
    Piece,
    ValueWriter,
    fenced,
    first_of,
    inverse_of,
    power_of,
    starts_with_a_factor,
    summed,
)
from solutionbook.trace.tree import Add, Const, Div, Expr, Letter, Mul, Neg, Pow, Quantity, Spelling

WORDS = frozenset({"sin", "cos", "tan", "sec", "FEM", "DF", "RF", "DSI", "DKI", "ADL", "AD", "COF", "span", "det"})
LONGEST_NUMERATOR = 60  # characters; a fraction cannot break across lines, so a longer one becomes a bracket


@lru_cache(maxsize=4096)
def symbol(letter: Letter) -> Math:
    factor, _, rest = letter.base.partition(" ")
    if rest:  # a product that is solved for as one unknown: EI D₁
        return row(symbol(Letter(factor)), Gap(), symbol(replace(letter, base=rest)))
    base = Words(letter.base) if letter.base.lstrip("Σ") in WORDS else Ident(letter.base)
    if not letter.sub and not letter.sup:
        return base
    return Scripts(base, _script(letter.sub), _script(letter.sup))


def _script(text: str) -> Math | None:
    """Node names and axes are italic; digits, punctuation and words such as `max` are upright."""

    def box(token: str) -> Math:
        if token.isdigit():
            return Digits(token)
        if not token.isalpha():
            return Operator(token.replace("-", "–"), tight=True) if token in ",-−" else Words(token)
        return Words(token) if token == "T" == text or (len(token) > 2 and token.islower()) else Ident(token)

    return row(*map(box, re.findall(r"\d+|[^\W\d_]+|.", text))) if text else None


@lru_cache(maxsize=16)
def _summed_lengths(problem: Problem) -> tuple[Value, ...]:
    """The members' lengths, and the distances from each load to its member's far end, such as L − a."""
    every = [member.length for member in problem.members.values()]
    for load in problem.each(PointLoad):
        every.append(problem.members[load.member].length - load.at)
    for spread in problem.each(SpreadLoad):
        every += [problem.members[spread.member].length - at for at in spread.positions]
    lengths = (length for length in every if length.exact and not length.denominator)
    plain_sums = (each for each in lengths if len(each.terms) > 1 and all(root == 1 for _, root in each.terms))
    return tuple(dict.fromkeys(plain_sums))


def vanishes(tree: Expr) -> bool:
    """Whether a term is plainly zero, which holds for `0 × X` although X has no value yet."""
    match tree:
        case Quantity() | Const():
            return not tree.value
        case Mul(factors):
            return any(map(vanishes, factors))
        case Add(terms):
            return all(map(vanishes, terms))
        case Div(top=body) | Neg(body) | Pow(body) | Integral(body) | Brackets(body):
            return vanishes(body)
    return False


def _is_lever(factor: Expr) -> bool:
    """A given length is written even when it is 1, or a moment would read as a force."""
    return isinstance(factor, Quantity) and factor.dimension == LENGTH and factor.formula is None


class FormulaWriter(NamedTuple):
    problem: Problem
    in_letters: bool = False
    depth: int = 0  # how many levels of inline parts are still written out
    flat: bool = False
    put_in: bool = False
    position: Piece | None = None
    spellings: Mapping[float, Spelling] | None = None  # for a figure's labels, which are made as it is drawn

    def write(self, tree: Expr) -> Piece:
        match tree:
            case Quantity():
                return self._quantity(tree)
            case Letter():
                return Piece(self.symbol(tree))
            case Const():
                return ValueWriter(Figures(12, exact=True), self.flat).write(tree.value)
            case Add():
                return self._sum(tree.terms)
            case Neg():
                return self._negated(tree.body) if self.in_letters or not vanishes(tree) else Piece(Digits("0"))
            case Mul():
                return self._product(tree.factors)
            case Div(top, bottom):
                return self._quotient(top, bottom)
            case Pow(body, power):
                return Piece(power_of(self.write(body).held(Binding.ATOM), power), Binding.PRODUCT)
        return self._function(tree)

    def symbol(self, letter: Letter) -> Math:
        if self.problem.symbols and not letter.sub and (other := stand_ins(self.problem).get(letter.base)):
            letter = replace(letter, base=other)
        return symbol(letter)

    def _negated(self, body: Expr) -> Piece:
        """A product keeps the sign with its first factor, as in −(−20) × 18."""
        inner = self._product(body.factors, sign_in_front=False) if isinstance(body, Mul) else self.write(body)
        if inner.body == Digits("0"):
            return inner
        loose = inner.negative or not inner.binding
        return Piece(fenced(inner.signed), negative=True) if loose else inner.with_sign(True)

    def _function(self, tree: Expr) -> Piece:
        small = self._replace(flat=True)
        match tree:
            case Sqrt(body):
                return Piece(Surd(self.write(body).signed))
            case InverseOf(body, function):
                return Piece(inverse_of(function, self.write(body).signed), Binding.PRODUCT)
            case Abs(body):
                return Piece(Fenced(self.write(body).signed, "|", "|"))
            case Brackets(body):
                return Piece(self.write(body).held(Binding.ATOM))
            case Applied(body):
                argument = self.write(body)
                bare = not argument.negative and re.fullmatch(r"\d*[^\W\d]", plain(argument.body))
                after = (Gap(), argument.body) if bare else (fenced(argument.signed),)
                return Piece(row(Words(tree.word), *after), Binding.PRODUCT)
            case Macaulay(body, power):
                bracket = Fenced(small.write(body).signed, "⟨", "⟩")
                return Piece(bracket if power == 1 else Scripts(bracket, sup=Digits(str(power))), Binding.PRODUCT)
            case Sigma(body):
                return Piece(row(Big("Σ"), self.write(body).held(Binding.QUOTIENT)), Binding.QUOTIENT)
            case Integral(body, lower, upper):
                limits = [small.write(limit).signed if limit else None for limit in (lower, upper)]
                x = Ident(tree.differential or label(next(iter(self.problem.x.letters))))
                inside = self.write(body).held(Binding.QUOTIENT)
                return Piece(row(Big("∫", *limits), inside, Gap(), Words("d"), x), Binding.PRODUCT)
            case Between(body, lower, upper):
                bracket = Fenced(self.write(body).signed, "[", "]")
                return Piece(Scripts(bracket, small.write(lower).signed, small.write(upper).signed))
            case At(body, position):
                return self._replace(position=small.write(position)).write(body)
            case Extreme(choices, largest):
                listed = [item for choice in choices for item in (Operator(","), self.write(choice).signed)]
                return Piece(row(Words("max" if largest else "min"), Fenced(row(*listed[1:]))), Binding.PRODUCT)
        raise TypeError(f"{type(tree).__name__} is shown by its equation, not as a formula")

    def _quantity(self, quantity: Quantity) -> Piece:
        if quantity.inline and quantity.formula and (self.depth or self.in_letters):
            return self._replace(depth=max(self.depth - 1, 0)).write(quantity.formula)
        if self.in_letters and quantity.symbol:
            return Piece(self.symbol(quantity.symbol))
        figures = figures_for(self.problem, quantity)
        if self.spellings and not figures.spelt and figures.decimals is None:
            figures = figures._replace(spelt=spellings_in(quantity.value, self.spellings))
        writer = ValueWriter(figures, self.flat, self.put_in, self.position, _summed_lengths(self.problem))
        return writer.write(quantity.value)

    def _sum(self, terms: tuple[Expr, ...]) -> Piece:
        pieces = [self.write(term) for term in terms if self.in_letters or not vanishes(term)]
        return summed([p if p.binding or not i else Piece(fenced(p.body)) for i, p in enumerate(pieces)])

    def _product(self, factors: tuple[Expr, ...], sign_in_front: bool = True) -> Piece:
        written = [(factor, self.write(factor)) for factor in factors]
        negative = False
        others = [piece for _, piece in written if piece.body != UNITY]
        if any(not isinstance(first_of(piece.body), Digits) or not piece.binding for piece in others):
            plain_signs = all(piece.binding and not piece.negative for piece in others)  # or else (−1) stays
            ones = [
                index
                for index, (factor, piece) in enumerate(written)
                if piece.body == UNITY and (plain_signs or not piece.negative) and not (index and _is_lever(factor))
            ]
            negative = sum(written[index][1].negative for index in ones) % 2 == 1
            written = [pair for index, pair in enumerate(written) if index not in ones]
        first = written[0][1]
        if len(written) == 1 and not negative:
            return first
        if sign_in_front and first.negative and not negative and (len(written) == 1 or written[1][1].binding):
            written[0], negative = (written[0][0], first.with_sign(False)), True
        items = [written[0][1].held(Binding.PRODUCT)]
        for factor, piece in written[1:]:
            body = piece.held(Binding.PRODUCT)
            items += [*self._between(items[-1], factor, body), body]
        return Piece(row(*items), Binding.PRODUCT, negative)

    def _between(self, left: Math, factor: Expr, right: Math) -> list[Math]:
        start, last = first_of(right), left.items[-1] if isinstance(left, Row) else left
        if isinstance(start, Fenced | Big):
            return []
        if isinstance(factor, InverseOf | Applied):
            return [Gap()]
        if isinstance(start, Digits) or (isinstance(start, Frac) and not self.in_letters):
            return [TIMES]
        while isinstance(factor, Pow):
            factor = factor.body
        stays_a_letter = isinstance(factor, Letter) or (
            isinstance(factor, Quantity) and factor.value == self.problem.x and not self.position
        )
        if self.in_letters or stays_a_letter or isinstance(last, Fenced):
            spaced = isinstance(start, Words) or (isinstance(last, Scripts) and last.sub) or isinstance(last, Words)
            spaced = spaced or (isinstance(factor, Letter) and factor.base == "D" and plain(left)[-2:] in ("EI", "EA"))
            return [TIMES] if isinstance(start, Frac) and isinstance(last, Digits) else [Gap()] if spaced else []
        return [] if isinstance(last, Digits) and isinstance(start, Ident) else [TIMES]

    def _quotient(self, top: Expr, bottom: Expr) -> Piece:
        small = self._replace(flat=True)
        above, below = small.write(top), small.write(bottom)
        if below.signed == UNITY:
            return self.write(top)
        if above.negative and below.negative:
            above, below = above.with_sign(False), below.with_sign(False)
        if self.flat:
            under = below.held(Binding.PRODUCT)
            under = fenced(under) if isinstance(under, Row) and TIMES in under.items else under
            over = above.with_sign(False).held(Binding.PRODUCT)
            if isinstance(over, Digits) and starts_with_a_factor(under):
                under = fenced(under)
            return Piece(row(over, SLASH, under), Binding.QUOTIENT, above.negative)
        if len(plain(above.body)) > LONGEST_NUMERATOR or "∫" in plain(above.body):
            inside = self.write(top)
            held = inside.body if isinstance(first_of(inside.signed), Big) and inside.binding else fenced(inside.signed)
            return Piece(row(Frac(UNITY, below.signed), held), Binding.PRODUCT)
        return Piece(Frac(above.body, below.signed), Binding.PRODUCT, above.negative)
