"""A large system in numbers: solved in floats, then corrected from exact residuals until it has the usual 50 digits."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.value import Value

Row = Mapping[int, Value]
MOST_CORRECTIONS = 24
ZERO_BITS = 130  # an unknown this far below the largest is rounding noise


def refined_solution(rows: Sequence[Row], right: Sequence[Value]) -> list[Value] | None:
    """None where the coefficients differ in their letters, or floats cannot get near the answer."""
    rows = [{j: size.without_pi() for j, size in row.items()} for row in rows]
    right = [size.without_pi() for size in right]
    shared = {letters for row in rows for size in row.values() for letters, _ in size.terms}
    if len(shared) != 1 or any(size.denominator for size in (*right, *(s for row in rows for s in row.values()))):
        return None
    (factor,) = shared
    system = _Numbers([{j: _part(size, factor) for j, size in row.items()} for row in rows])
    found: list[poly.Terms] = [{} for _ in rows]
    for letters in dict.fromkeys(letters for size in right for letters, _ in size.terms):
        if (sizes := system.solve([_part(size, letters) for size in right])) is None:
            return None
        for terms, size in zip(found, sizes, strict=True):
            terms[poly.join(letters, poly.reciprocal(factor)), 1] = size
    return [Value.from_terms(terms, exact=False) for terms in found]


def _part(value: Value, letters: poly.Letters) -> Fraction:
    return poly.without_roots(value.terms).get((letters, 1), Fraction(0))


class _Numbers:
    def __init__(self, rows: Sequence[Mapping[int, Fraction]]) -> None:
        import numpy

        self.rows = rows
        matrix = numpy.zeros((len(rows), len(rows)))
        for i, row in enumerate(rows):
            matrix[i, list(row)] = [float(size) for size in row.values()]
        diagonal = abs(matrix.diagonal())
        self.scale = 1 / numpy.sqrt(numpy.where(diagonal, diagonal, 1))  # so that sways and rotations compare
        try:
            self.inverse = numpy.linalg.inv(matrix * numpy.outer(self.scale, self.scale))
        except numpy.linalg.LinAlgError:
            self.inverse = numpy.full_like(matrix, numpy.nan)

    def solve(self, right: Sequence[Fraction]) -> list[Fraction] | None:
        found, left, largest = [Fraction(0)] * len(right), list(right), 0.0
        for _ in range(MOST_CORRECTIONS):
            step = self.inverse @ (self.scale * [float(size) for size in left])
            change = float(abs(step).max())
            largest = largest or change
            if not change <= largest:
                return None
            if change <= largest / 2**poly.BITS:
                noise = (self.scale * largest / 2**ZERO_BITS).tolist()
                return [size if abs(size) > least else Fraction(0) for size, least in zip(found, noise, strict=True)]
            steps = [Fraction(size) for size in (step * self.scale).tolist()]
            found = [size + more for size, more in zip(found, steps, strict=True)]
            left = [
                rest - sum(size * steps[j] for j, size in row.items())
                for rest, row in zip(left, self.rows, strict=True)
            ]
        return None
