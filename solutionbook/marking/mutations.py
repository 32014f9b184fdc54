"""The ways in which a formula is commonly misremembered or miscopied. They know trees, and no method."""

from collections.abc import Collection, Hashable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from solutionbook.algebra.source import SECTION_LETTERS
from solutionbook.algebra.value import Known
from solutionbook.problem.dimension import LENGTH
from solutionbook.records import record
from solutionbook.trace.tree import Add, Const, Div, Expr, Mul, Neg, Pow, Quantity, Unary, add, expr

Kind = Literal["constant", "fraction", "power", "swap", "rigidity", "small unit", "term", "term sign", "sign"]

# What is taken for what: wL²/8 for wL²/12, PL/4 for PL/8, 4EI/L for 3EI/L.
DIVISORS = {12: (8, 2, 24), 8: (4, 12, 2), 20: (30, 12), 30: (20, 12), 6: (2, 3), 3: (2,), 24: (12,), 48: (24,)}
FACTORS = {2: (4, 1), 3: (4, 6, 2), 4: (3, 2), 6: (3, 12), 12: (6, 3), 5: (11,), 11: (5,)}
FRACTIONS = {Fraction(1, 2): "½", Fraction(3, 4): "¾", Fraction(3, 2): "3/2", Fraction(2, 3): "⅔", Fraction(1, 3): "⅓"}
MOST_TERMS = 24
MOVEMENTS = ("Δ", "δ", "s", "u", "v", "e", "λ")  # the symbols of a settlement or a lack of fit


@record
class Mutation:
    kind: Kind
    detail: Hashable  # with the kind, what makes it the same slip in another formula
    tree: Expr
    old: Expr  # the term that it changes, and what that becomes
    new: Expr
    growing: bool = True  # `old` is still only a factor of its term


def mutations(tree: Expr, small: int, multiples: Collection[Fraction]) -> list[Mutation]:
    """`small` is how many of the small unit make the problem's unit of length. `multiples` are the members' of EI."""
    return [*_of_data(tree, small, multiples), *_within(tree), Mutation("sign", None, Neg(tree), tree, Neg(tree))]


def _within(tree: Expr) -> Iterator[Mutation]:
    yield from _at(tree)
    for index, child in enumerate(_parts(tree)):
        for inner in _within(child):
            whole = _with_part(tree, index, inner.tree)
            grows = inner.growing and isinstance(tree, Mul | Div | Pow)
            yield (
                replace(inner, tree=whole, old=tree, new=whole) if grows else replace(inner, tree=whole, growing=False)
            )


def _at(tree: Expr) -> Iterator[Mutation]:
    def change(kind: Kind, detail: Hashable, new: Expr) -> Mutation:
        return Mutation(kind, detail, new, tree, new)

    match tree:
        case Div(top, Const(number)):
            if 1 / number in FRACTIONS:
                yield change("fraction", 1 / number, top)
            for other in DIVISORS.get(int(number), ()):
                yield change("constant", (1 / number, other), Div(top, expr(other)))
        case Mul((Const(number), *rest)):
            if number in FRACTIONS:
                yield change("fraction", number, Mul(tuple(rest)))
            for other in FACTORS.get(int(number), ()) if number.denominator == 1 else ():
                yield change("constant", (number, other), Mul((expr(other), *rest)))
        case Pow(body, power) if power > 1:
            yield change("power", power, body ** (power - 1))
        case Add(terms) if len(terms) <= MOST_TERMS:
            for i, term in enumerate(terms):
                yield Mutation("term", i, add([*terms[:i], *terms[i + 1 :]]), term, expr(0), False)
                yield Mutation("term sign", i, _with_part(tree, i, -term), term, -term, False)


def _of_data(tree: Expr, small: int, multiples: Collection[Fraction]) -> Iterator[Mutation]:
    data = [leaf for leaf in dict.fromkeys(tree.leaves()) if leaf.formula is None]
    lettered = {(leaf.symbol.base, leaf.symbol.sub): leaf for leaf in data if leaf.symbol}
    for (base, sub), a in lettered.items():
        if base == "a" and (b := lettered.get(("b", sub))):
            yield Mutation("swap", None, _substituted(tree, {a: b, b: a}), a, b)
    sections = [leaf for leaf in data if not leaf.value.letters or _ratio(leaf) in multiples]  # 1/6EI is a mere factor
    plain = {leaf: Quantity(leaf.value / ratio) for leaf in sections if (ratio := _ratio(leaf)) != 1}
    for only in [None, *dict.fromkeys(map(_ratio, plain))] if plain else ():
        chosen = {leaf: other for leaf, other in plain.items() if only in (None, _ratio(leaf))}
        yield Mutation("rigidity", only, _substituted(tree, chosen), *next(iter(chosen.items())))
    for leaf in lettered.values():
        if small > 1 and leaf.dimension == LENGTH and leaf.symbol and leaf.symbol.base in MOVEMENTS:
            larger = Quantity(leaf.value * small)
            yield Mutation("small unit", None, _substituted(tree, {leaf: larger}), leaf, larger)


def _ratio(leaf: Quantity) -> Fraction:
    """The 2 of a member's 2EI, or its I = 2 or n = 2 where a method works with relative values."""
    value = leaf.value
    if len(value.terms) != 1 or value.denominator:
        return Fraction(1)
    sectional = all(isinstance(name, Known) or name in SECTION_LETTERS for name in value.letters)
    named = value.letters or (
        leaf.symbol and (leaf.symbol.base == "I" or (leaf.symbol.base, leaf.symbol.sub) == ("n", ""))
    )
    return abs(next(iter(value.terms.values()))) if sectional and named else Fraction(1)


def _parts(tree: Expr) -> tuple[Expr, ...]:
    """The children that a slip may be in. Limits, positions and the equations of a large system are left alone."""
    return tree.children if isinstance(tree, Add | Mul | Div) else (tree.body,) if isinstance(tree, Unary) else ()


def _with_part(tree: Expr, index: int, new: Expr) -> Expr:
    if isinstance(tree, Unary):
        return replace(tree, body=new)
    parts = (*tree.children[:index], new, *tree.children[index + 1 :])
    return Div(*parts) if isinstance(tree, Div) else Add(parts) if isinstance(tree, Add) else Mul(parts)


def _substituted(tree: Expr, others: Mapping[Quantity, Quantity]) -> Expr:
    if isinstance(tree, Quantity):
        return others.get(tree, tree)
    for index, child in enumerate(_parts(tree)):
        if (new := _substituted(child, others)) is not child:
            tree = _with_part(tree, index, new)
    return tree
