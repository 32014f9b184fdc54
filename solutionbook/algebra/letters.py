"""Letters, and the numbers that stand for them when a value has to be a float."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import sqrt
from typing import ClassVar
from zlib import crc32

from solutionbook.algebra.polynomial import Key

Sample = Mapping[str, float]  # numbers that stand for letters


class DefinedLetter(str):
    """A letter that stands for another value. Any other letter is a plain string."""

    rank: ClassVar[int]  # its place among the letters of a printed term
    label: str

    def number(self, at: Sample) -> float:
        raise NotImplementedError

    def source(self) -> str:
        """As Python would spell it."""
        return self.label


def _letter_number(name: str, at: Sample) -> float:
    if isinstance(name, DefinedLetter):
        return name.number(at)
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
