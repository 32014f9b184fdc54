"""The special kinds of letter, and the numbers that stand for letters when a value has to be a float."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import sqrt
from typing import TYPE_CHECKING
from zlib import crc32

from solutionbook.algebra.polynomial import Key

if TYPE_CHECKING:
    from solutionbook.algebra.value import Value

Sample = Mapping[str, float]  # numbers that stand for letters


class Radical(str):
    """A letter that stands for the square root of a sum of letters."""

    radicand: Value


class Known(str):
    """A letter with a value, such as EI = 8000. It stays a factor until it is added to something without it."""

    label: str
    value: Value


def _letter_number(name: str, at: Sample) -> float:
    if isinstance(name, Radical):
        return sqrt(abs(name.radicand.number(at)))
    if isinstance(name, Known):
        return name.value.number(at)
    return at[name] if name in at else 1 + crc32(name.encode()) / 2**32


def evaluate(terms: Iterable[tuple[Key, Fraction]], at: Sample) -> float:
    result = 0.0
    for (letters, root), size in terms:
        top, bottom = size.as_integer_ratio()
        term = top / bottom if root == 1 else top / bottom * sqrt(root)
        for name, power in letters:
            term *= _letter_number(name, at) ** power
        result += term
    return result
