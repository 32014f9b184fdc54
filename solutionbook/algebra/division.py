"""Cancelling a factor of a denominator against the sum above it."""

from fractions import Fraction
from functools import lru_cache
from heapq import heapify, heappop, heappush
from math import gcd, lcm, prod
from zlib import crc32

from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.effort import spend
from solutionbook.algebra.polynomial import Factor, Key, Letters, Terms


def divide(terms: Terms, factor: Factor, exact: bool) -> Terms | None:
    """The quotient, if there is no remainder. The factor's leading term holds no root."""
    divisor, names = dict(factor), tuple(poly.names_in(terms))
    if len(terms) < 2 or not set(poly.names_in(divisor)) <= set(names):
        return None

    def ranked(key: Key) -> tuple[tuple[int, ...], Key]:
        return poly.powers_of(poly.reciprocal(key[0]), names), key

    head = poly.leading(divisor, names)
    floor = poly.powers_of(poly.common_letters(terms), names)
    rest, quotient, waiting = dict(terms), {}, [*map(ranked, terms)]
    heapify(waiting)
    while rest:
        if (top := heappop(waiting)[1]) not in rest:
            continue
        letters = poly.join(top[0], poly.reciprocal(head[0]))
        if any(power < least for power, least in zip(poly.powers_of(letters, names), floor, strict=True)):
            return None
        spend(len(divisor))
        size = rest[top] / divisor[head]
        quotient[letters, top[1]] = size
        for key, coefficient in poly.multiply({(letters, top[1]): -size}, divisor, exact).items():
            if key not in rest:
                heappush(waiting, ranked(key))
            poly.accumulate(rest, key, coefficient, exact)
    return quotient


class Zero:
    """Whole numbers for the letters, and a modulus, at which a factor is zero. So is every multiple of it.

    Nearly all trial divisions fail, and this shows it in one pass. Where the factor is `p + q·radical`, `norm` is its
    product with `p − q·radical`, and the radical takes the value `−p/q`.
    """

    def __init__(self, factor: Factor, radical: str | None = None, norm: Factor | None = None) -> None:
        self._known: dict[Letters, int] = {}
        self._special: dict[str, int] = {}
        whole = dict(norm or factor)
        p, q = (_at(tuple(t for t in factor if (radical in dict(t[0][0])) == odd), radical) for odd in (False, True))
        units = [*map(_number, poly.names_in(whole)), *([2, *p.as_integer_ratio(), *q.as_integer_ratio()] * bool(norm))]
        self.modulus = _without(abs((_at(norm or factor) / poly.content(whole)).numerator), prod(units))
        if radical and self.modulus > 1:
            self._special[radical] = -(p / q).numerator * pow((p / q).denominator, -1, self.modulus)

    def rules_out(self, terms: Terms) -> bool:
        if self.modulus < 2:
            return False
        scale, sums = lcm(*(size.denominator for size in terms.values())), dict[int, int]()
        try:
            for (letters, root), size in terms.items():
                sums[root] = sums.get(root, 0) + size.numerator * (scale // size.denominator) * self._of(letters)
        except ValueError:  # a letter below the line whose number has no inverse
            return False
        return any(size % self.modulus for size in sums.values())

    def _of(self, letters: Letters) -> int:
        if letters not in self._known:
            parts = (pow(self._special.get(name) or _number(name), power, self.modulus) for name, power in letters)
            self._known[letters] = prod(parts) % self.modulus
        return self._known[letters]


@lru_cache(maxsize=256)
def _number(name: str) -> int:
    return crc32(name.encode()) + 2


def _at(factor: Factor, left_out: str | None = None) -> Fraction:
    parts = (
        size * prod(Fraction(_number(name)) ** power for name, power in letters if name != left_out)
        for (letters, _), size in factor
    )
    return sum(parts, Fraction(0))


def _without(number: int, other: int) -> int:
    """The largest divisor of the number that shares no prime with the other."""
    while number > 1 and (shared := gcd(number, other)) > 1:
        number //= shared
    return number
