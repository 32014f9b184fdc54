"""A value as Python source, and the order and pairing of letters that every printed form shares."""

import re
from collections.abc import Iterable
from fractions import Fraction
from keyword import iskeyword
from typing import Protocol

from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.letters import DefinedLetter

VARIABLE_MARK = "~"  # "~x" is the distance along a member, which no symbol of the user's can clash with
SECTION_LETTERS = frozenset("EIAGJ")
_OF_A_SECTION = re.compile(r"(E?[IA]|G?J)(\d+|_\w+|[a-z])")  # a user's I1 or I_b follows the modulus: EI₁
_RIGIDITIES = (("E", "I"), ("E", "A"), ("G", "J"))


class Quotient(Protocol):
    """What this module reads of a `Value`."""

    terms: poly.Terms
    denominator: tuple[tuple[poly.Factor, int], ...]
    exact: bool


def label(name: str) -> str:
    return name.label if isinstance(name, DefinedLetter) else name.removeprefix(VARIABLE_MARK)


def _rank(name: str) -> tuple[int, str]:
    """Loads, lengths, rigidities, the variable, roots: the order of wL²x/EI."""
    if isinstance(name, DefinedLetter):
        return name.rank, name
    if name.startswith(VARIABLE_MARK):
        return 5, name
    if name in ("EI", "EA", "GJ") or name in SECTION_LETTERS:
        return 3, name
    if _OF_A_SECTION.fullmatch(name):
        return 4, name
    return (0 if name[0] in "PQWFHMTwqp" else 1), name.lower()


def in_reading_order(letters: poly.Letters) -> list[tuple[str, int]]:
    """With E and I joined as EI, and likewise EA and GJ."""
    powers = dict(letters)
    for modulus, shape in _RIGIDITIES:
        first, second = powers.get(modulus, 0), powers.get(shape, 0)
        if first * second > 0:
            shared = min(first, second, key=abs)
            powers |= {modulus: first - shared, shape: second - shared, modulus + shape: shared}
    return sorted((item for item in powers.items() if item[1]), key=lambda item: _rank(item[0]))


def is_tidy(value: Quotient, most: int = 10**6) -> bool:
    """Whether its exact form is short enough to be worth reading."""
    sizes = [*value.terms.values(), *(size for factor, _ in value.denominator for _, size in factor)]
    return value.exact and all(size.denominator < most and abs(size.numerator) < most * 1000 for size in sizes)


def python_source(value: Quotient) -> str:
    """Exact where that is tidy, and with decimal coefficients otherwise."""
    tidy = is_tidy(value, 10**9)
    top = _sum(value.terms.items() if tidy else poly.without_roots(value.terms).items(), tidy)
    if not value.denominator:
        return top
    below = [f"({_sum(factor, tidy)})" + (f"**{times}" if times > 1 else "") for factor, times in value.denominator]
    return f"({top})/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")


def _sum(terms: Iterable[tuple[poly.Key, Fraction]], tidy: bool) -> str:
    text = " + ".join(_term(key, size, tidy) for key, size in sorted(terms))
    return text.replace("+ -", "- ") or "0"


def _term(key: poly.Key, size: Fraction, tidy: bool) -> str:
    letters, root = key
    above = [str(abs(size.numerator)) if tidy else f"{abs(float(size)):.15g}"]
    below = [str(size.denominator)] if tidy and size.denominator > 1 else []
    if root > 1:
        above.append(f"sqrt({root})")
    for name, power in in_reading_order(letters):
        text = name.source() if isinstance(name, DefinedLetter) else label(name)
        text += "_" * iskeyword(text)  # `lambda` is a fair symbol, but not a Python name
        (above if power > 0 else below).append(text + (f"**{abs(power)}" if abs(power) > 1 else ""))
    text = ("-" if size < 0 else "") + "*".join(above[1:] if above[0] == "1" and above[1:] else above)
    if not below:
        return text
    return f"{text}/{below[0]}" if len(below) == 1 else f"{text}/({'*'.join(below)})"
