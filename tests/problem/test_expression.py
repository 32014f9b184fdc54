from fractions import Fraction as F
from math import cos, pi, radians

import pytest

from solutionbook.algebra import Value
from solutionbook.problem.dimension import ANGLE, FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY, Units
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import Scope, holds, read_value
from solutionbook.problem.expressions.units import STRESS

P, w, L, a, b, x, E, I = map(Value.letter, "PwLabxEI")
EI = E * I
SCOPE = Scope(names={"P": P, "w": w, "L": L, "a": a, "b": b, "x": x})
KIP = F("4.4482216152605")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1", F(1, 10)),
        ("4/3", F(4, 3)),
        ("2.1e8", 210_000_000),
        ("1E-3", F(1, 1000)),
        (".5", F(1, 2)),
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2**-1", F(1, 2)),
        ("1 - 2 - 3", -4),
        ("12/3/2", 2),
        ("−25", -25),
        ("1,5", F(3, 2)),
        ("0,500", F(1, 2)),
        ("1,500,000", 1_500_000),
        ("1,500.25", F("1500.25")),
        ("1.500,25", F("1500.25")),
        ("12 000", 12_000),
        ("2×10^5", 200_000),
        ("2 x 10⁵", 200_000),
        ("1.2·10⁻⁵", F(12, 10**6)),
        ("2½", F(5, 2)),
        ("-2 3/4", F(-11, 4)),
        ("sqrt(16)", 4),
        ("√2 √8", 4),
        ("9^0.5", 3),
        ("10 sin(30)", 5),
        ("tan(45°)", 1),
        ("2EI", 2 * EI),
        ("3wL/8", 3 * w * L / 8),
        ("3wL^2/8", 3 * w * L * L / 8),
        ("5wL⁴/384EI", 5 * w * L**4 / (384 * EI)),
        ("PL^3/3 EI", P * L**3 / (3 * EI)),
        ("P/a²b", P / (a * a * b)),
        ("Pab^2/L^2", P * a * b * b / (L * L)),
        ("2 Pa", 2 * P * a),
        ("2/3 L", 2 * L / 3),
        ("-5253/EI", -5253 / EI),
        ("5253/2EI", 5253 / (2 * EI)),
        ("48*EI/10^3", EI * F(48, 1000)),
        ("-150 - 100x - 30x^2", -150 - 100 * x - 30 * x * x),
        ("w(L - x)^2/2", w * (L - x) * (L - x) / 2),
    ],
)
def test_values_are_exact(text, expected):
    assert read_value(text, None, SCOPE) == expected


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("10mm", LENGTH, F(1, 100)),
        ("1/2 in", LENGTH, F("0.0127")),
        ("10'-6\"", LENGTH, F("3.2004")),
        ("10 ft 6 in", LENGTH, F("3.2004")),
        ("3 m + 200 mm", LENGTH, F("3.2")),
        ("200 + 300 mm", LENGTH, F(1, 2)),
        ("L + (500 mm)", LENGTH, L + F(1, 2)),
        ("100 KN", FORCE, 100),
        ("2 t", FORCE, F("19.6133")),
        ("3 kips", FORCE, 3 * KIP),
        *((f"25 {unit}", MOMENT, 25) for unit in ("kNm", "kN.m", "kN-m", "kN·m", "kN m", "kN*m", "KNM")),
        *((f"1 {unit}", MOMENT, KIP * F("0.3048")) for unit in ("kip*ft", "kip-ft", "ft-kip")),
        *((f"7 {unit}", RIGIDITY, 7) for unit in ("kNm2", "kNm²", "kNm^2", "kN*m^2")),
        *((f"8360 {unit}", LENGTH**4, F("8.36e-5")) for unit in ("cm^4", "cm⁴", "cm4")),
        *((text, STRESS, 2 * 10**8) for text in ("200 GPa", "200GPA", "2e5 N/mm^2", "2×10^5 MPa", "200 kN/mm²")),
        ("1 ksi", STRESS, KIP / F("0.0254") ** 2),
        ("5 N/mm", INTENSITY, 5),
        ("2 mrad", ANGLE, F(1, 500)),
        ("9 kN*m/rad", MOMENT / ANGLE, 9),
        ("9 kNm", MOMENT / ANGLE, 9),
        ("3/2 EI", RIGIDITY, 3 * EI / 2),
    ],
)
def test_units_become_the_files(text, dimension, expected):
    assert read_value(text, dimension, SCOPE) == expected


def test_other_units_of_the_file():
    scope = Scope(Units("kip", "in"))
    assert read_value("40 k-ft", MOMENT, scope) == 480
    assert read_value("1.2 k/ft", INTENSITY, scope) == F(1, 10)


def test_angles():
    assert read_value("cos(20)", None, SCOPE).number() == pytest.approx(cos(radians(20)))
    assert read_value("1 deg", ANGLE, SCOPE).number() == pytest.approx(pi / 180)


def test_a_declared_name_wins_over_a_unit():
    assert read_value("10 t", FORCE, Scope(names={"t": Value(3)})) == 30
    assert read_value("10 mm", LENGTH, Scope(names={"m": Value(3)})) == F(1, 100)


@pytest.mark.parametrize(
    ("text", "dimension", "says"),
    [
        ("1,500", None, "thousands or decimals"),
        ("1.2.3", None, "not a number"),
        ("2/3L", None, "below the line"),
        ("3/2EI", RIGIDITY, "below the line"),
        ("wx/2(L - x)", None, "below the line"),
        ("L + 500 mm", LENGTH, "one term or to all"),
        ("3 m + 2 kN", None, "different kinds"),
        ("10 kN/m", FORCE, "a force is needed"),
        ("2 rad", LENGTH, "a length is needed"),
        ("10k", FORCE, "not a known name"),
        ("200 GPas", STRESS, "Did you mean `GPa`"),
        ("__import__('os')", None, "not a known name"),
        ("1/(2 - 2)", None, "divides by zero"),
        ("sqrt(-1)", None, "negative"),
        ("2^L", None, "exponent"),
        ("9^9^9^9", None, "too large"),
        ("1e999999999", None, "too large"),
        ("(10^20)^20", None, "too large"),
        ("L^13", None, "too large"),
        ("(a + b + L + x)^9", None, "too many terms"),
        ("(" * 30 + "1" + ")" * 30, None, "too many brackets"),
        ("1+" * 300 + "1", None, "too many characters"),
        ("2 3", None, "out of place"),
        ("(1 + 2", None, "stops short"),
        ("", None, "empty"),
        (".nan", None, "cannot be read"),
    ],
)
def test_refusals_name_the_cause(text, dimension, says):
    with pytest.raises(InputError, match=says):
        read_value(text, dimension, SCOPE)


@pytest.mark.parametrize(
    ("condition", "expected"),
    [("a < L", True), ("a >= L", False), ("1 < a ≤ L/3", True), ("1 < a < L/3", False), ("a != 2000 mm", False)],
)
def test_conditions(condition, expected):
    assert holds(condition, Scope(names={"a": Value(2), "L": Value(6)})) is expected


@pytest.mark.parametrize("condition", ["a", "a < P"])
def test_a_condition_compares_numbers(condition):
    with pytest.raises(InputError, match=r"condition|cannot be tested"):
        holds(condition, SCOPE)
