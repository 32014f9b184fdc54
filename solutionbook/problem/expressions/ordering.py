"""Numbers that stand for the letters, kept in step with every order that the reader has had to assume."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import compress
from math import exp, isfinite, log
from random import Random
from zlib import crc32

from solutionbook.algebra import Value
from solutionbook.algebra.inverses import Inverse
from solutionbook.algebra.value import Known, Radical
from solutionbook.problem import limits

_PROPORTIONS = {"L": 1.0, "l": 0.95, "H": 0.75, "h": 0.65, "a": 0.38, "b": 0.55, "c": 0.46, "d": 0.3}
_ROOM = 0.4  # shared among the letters, the part of the longest length that each gap needs to draw well


def known_sign(value: Value) -> int | None:
    """The sign that it has for all positive letters, if it has just one."""
    if not value.letters:
        return 0 if not value else 1 if value.number() > 0 else -1
    sign, value = 1, value.without_pi()
    for terms, times in ((tuple(value.terms.items()), 1), *value.denominator):
        by_letters: dict[object, float] = {}
        for (letters, root), size in terms:
            by_letters[letters] = by_letters.get(letters, 0) + size * root**0.5
        signs = {1 if size > 0 else -1 for size in by_letters.values()}
        if len(signs) > 1 and times % 2:
            return None
        sign *= signs.pop() ** times
    return sign


def letters_in(value: Value) -> set[str]:
    """The plain letters, with those under a root or behind a known letter."""
    found: set[str] = set()
    for name in value.letters:
        inner = name.radicand if isinstance(name, Radical) else name.value if isinstance(name, Known) else None
        if isinstance(name, Inverse):
            inner = name.argument
        found |= {name} if inner is None else letters_in(inner)
    return found


def _generic(name: str) -> float:
    """Near one, and in no simple ratio to any other letter's."""
    return 0.94 + 0.12 * Random(crc32(name.encode())).random()


class Ordering:
    def __init__(self, symbols: Iterable[str] = ()) -> None:
        self.sample = {name: 5 * _generic(name) for name in (*"EIAGJ", *symbols)}
        self._settled: set[str] = set()  # letters that have their scale
        self._orders: list[tuple[Value, Value]] = []
        self._gaps: list[tuple[Value, list[Value]]] = []  # each positive, and with its terms
        self._searches = 0
        self._fixed = False

    @staticmethod
    def keeping(sample: Mapping[str, float]) -> Ordering:
        """For reading more of a problem whose letters have their numbers already. Those numbers decide each order."""
        ordering = Ordering()
        ordering.sample, ordering._settled, ordering._fixed = dict(sample), set(sample), True
        return ordering

    def scale_lengths(self, lengths: Iterable[Value], typical: float) -> None:
        names = {name for length in lengths for name in letters_in(length)} - self._settled
        for name in names:
            self.sample[name] = typical * _PROPORTIONS.get(name, 0.5 + crc32(name.encode()) % 40 / 100) * _generic(name)
        self._settled |= names

    def scale(self, value: Value, typical: float) -> None:
        """Bring a value near a typical size, if it holds a letter that is still free."""
        free = sorted(letters_in(value) - self._settled)
        self._settled.update(free)
        if not free:
            return
        name = free[-1]
        now, doubled = (abs(value.number(self.sample | {name: self.sample[name] * k})) for k in (1, 2))
        if now and doubled and abs(power := log(doubled / now, 2)) > 0.4:
            self.sample[name] *= min(max((typical / now) ** (1 / power), 1e-20), 1e20) * _generic(name + "'")

    def compare(self, first: Value, second: Value) -> int:
        """−1, 0 or 1. Where the letters leave it open, the first is taken to be the smaller."""
        if first == second:
            return 0
        return -1 if self.assume(first, second) else 1

    def assume(self, smaller: Value, larger: Value, stated: bool = True) -> bool:
        """Whether this order can hold along with the earlier ones. If so, it holds from now on."""
        gap = larger - smaller
        sign = known_sign(gap)
        if sign is not None:
            return sign > 0
        if self._fixed or self._implied(gap) or self._implied(-gap):
            return gap.number(self.sample) > 0
        mend = "Give some of the letters numbers, under `parameters`."
        limits.at_most(self._searches, limits.ASSUMPTIONS, "orders that the letters leave open", None, mend)
        self._searches += 1
        self._settled |= letters_in(gap)
        possible = self._require(gap)
        if not possible:  # then the opposite must go on holding
            self._require(-gap)
        elif stated:
            self._orders.append((smaller, larger))
        return possible

    @property
    def assumptions(self) -> tuple[tuple[Value, Value], ...]:
        """Without those that follow from the others."""
        kept = list(self._orders)
        for order in self._orders:
            others = [other for other in kept if other is not order]
            if _follows(order[1] - order[0], [larger - smaller for smaller, larger in others]):
                kept = others
        return tuple(kept)

    def _implied(self, gap: Value) -> bool:
        return gap.number(self.sample) > 0 and _follows(gap, [other for other, _ in self._gaps])

    def _require(self, gap: Value) -> bool:
        terms = [Value.from_terms({key: size}, gap.denominator, gap.exact) for key, size in gap.terms.items()]
        self._gaps.append((gap, terms))
        found = self._search()
        if min(self._margins(found)) > 1e-6:
            self.sample.update(found)
            return True
        self._gaps.pop()
        return False

    def _margins(self, sample: dict[str, float]) -> list[float]:
        """Each gap over the size of its terms. Lengths, and the letters in them, share the largest as their scale."""
        try:
            rows = [[term.number(sample) for term in terms] for _, terms in self._gaps]
            sizes = [sum(map(abs, row)) for row in rows]
            linear = [_is_linear(gap) for gap, _ in self._gaps]
            longest = max(compress(sizes, linear), default=1)
            margins = [
                sum(row) / (longest if flag else size) for row, size, flag in zip(rows, sizes, linear, strict=True)
            ]
        except (ZeroDivisionError, OverflowError):
            return [-1]
        names = sorted({name for gap, _ in compress(self._gaps, linear) for name in letters_in(gap)})
        return [margin if isfinite(margin) else -1 for margin in margins] + [sample[name] / longest for name in names]

    def _search(self) -> dict[str, float]:
        """A seeded walk from the present numbers to ones that leave room in every gap."""
        names = sorted({name for gap, _ in self._gaps for name in letters_in(gap)})
        room = _ROOM / (len(names) + 1)

        def crowding(sample: dict[str, float]) -> float:
            return sum((room - margin) ** 2 - min(margin, 0) for margin in self._margins(sample) if margin < room)

        random, best = Random(0), dict(self.sample)
        least = crowding(best)
        for _ in range(600):
            if least < (room / 4) ** 2:
                break
            spread = random.choice((0.03, 0.1, 0.3, 1))
            moved = random.sample(names, random.choice((1, random.randint(1, len(names)))))
            trial = best | {name: best[name] * exp(random.gauss(0, spread)) for name in moved}
            if (score := crowding(trial)) < least:
                best, least = trial, score
        return best


def _is_linear(gap: Value) -> bool:
    return not gap.denominator and all(sum(power for _, power in letters) in (0, 1) for letters, _ in gap.terms)


def _follows(gap: Value, gaps: list[Value]) -> bool:
    """Whether a chain of gaps known to be positive cancels every negative term. It gives up on a long search."""
    pending = [gap]
    for _ in range(40):
        if not pending:
            break
        rest = pending.pop()
        if known_sign(rest) in (0, 1):
            return True
        key = next((key for key, size in rest.terms.items() if size < 0), None)
        if key is not None:
            cancelling = (g for g in gaps if g.terms.get(key, 0) < 0 and g.denominator == rest.denominator)
            pending += (rest - other * (rest.terms[key] / other.terms[key]) for other in cancelling)
    return False
