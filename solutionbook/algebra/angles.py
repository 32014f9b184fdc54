"""π, and the sine and cosine of an angle in degrees."""

from fractions import Fraction

from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.value import Value

PI = poly.PI_DIGITS  # as a decimal. The exact constant is `solutionbook.algebra.PI`


def cosine(degrees: Fraction) -> Value:
    angle = abs((degrees + 180) % 360 - 180)
    if angle > 90:
        return -cosine(180 - angle)
    squares = {0: 4, 30: 3, 45: 2, 60: 1, 90: 0}
    if angle in squares:
        return Value(squares[int(angle)]).sqrt() / 2
    square, term, result = poly.shortened((angle * PI / 180) ** 2), Fraction(1), Fraction(1)
    for order in range(2, 54, 2):
        term = poly.shortened(-term * square / (order * (order - 1)))
        result += term
    return Value(poly.shortened(result), exact=False)


def sine(degrees: Fraction) -> Value:
    return cosine(90 - degrees)
