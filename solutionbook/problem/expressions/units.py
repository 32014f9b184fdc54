"""The closed table of units. A general library would read L as litres, P as poise and t as a mass."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache

from solutionbook.algebra import Value
from solutionbook.algebra.angles import PI
from solutionbook.problem.dimension import (
    ANGLE,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    NUMBER,
    RIGIDITY,
    Dimension,
    Units,
)
from solutionbook.records import record

STRESS = FORCE / LENGTH**2

_POUND, _KILOGRAM, _INCH = Fraction("4.4482216152605"), Fraction("9.80665"), Fraction("0.0254")
NEWTONS = {
    "N": Fraction(1),
    "kN": Fraction(1000),
    "MN": Fraction(10**6),
    "lb": _POUND,
    "kip": 1000 * _POUND,
    "kgf": _KILOGRAM,
    "t": 1000 * _KILOGRAM,
}
METRES = {"mm": Fraction(1, 1000), "cm": Fraction(1, 100), "m": Fraction(1), "in": _INCH, "ft": 12 * _INCH}
FORCE_UNITS = {
    "N": ("newton", "newtons"),
    "kN": ("kilonewton", "kilonewtons"),
    "MN": (),
    "lb": ("lbf", "lbs", "pound", "pounds"),
    "kip": ("kips", "k"),
    "kgf": ("kg",),
    "t": ("tf", "tonne", "tonnes"),
}
LENGTH_UNITS = {
    "mm": ("millimetre", "millimetres", "millimeter", "millimeters"),
    "cm": ("centimetre", "centimetres", "centimeter", "centimeters"),
    "m": ("metre", "metres", "meter", "meters"),
    "in": ("inch", "inches"),
    "ft": ("foot", "feet"),
}
_MEASURES = {
    NUMBER: "a plain number",
    FORCE: "a force",
    LENGTH: "a length",
    ANGLE: "an angle",
    MOMENT: "a moment",
    INTENSITY: "a force per length",
    RIGIDITY: "a flexural or torsional rigidity",
    STRESS: "a stress",
    LENGTH**2: "an area",
    LENGTH**4: "a second moment of area",
    MOMENT / ANGLE: "a moment per radian",
}


@record
class Unit:
    size: Value  # in newtons, metres and radians
    dimension: Dimension

    def __mul__(self, other: Unit) -> Unit:
        return Unit(self.size * other.size, self.dimension * other.dimension)

    def __pow__(self, power: int) -> Unit:
        return Unit(self.size**power, self.dimension**power)

    def scale(self, units: Units) -> Value:
        """How many of the file's units make one of these."""
        own = NEWTONS[units.force] ** self.dimension.force * METRES[units.length] ** self.dimension.length
        return self.size / own


@lru_cache(maxsize=1)
def _table() -> dict[str, Unit]:
    forces = {s: NEWTONS[name] for name, others in FORCE_UNITS.items() for s in (name, *others)}
    lengths = {s: METRES[name] for name, others in LENGTH_UNITS.items() for s in (name, *others)}
    psi, psf = _POUND / _INCH**2, _POUND / (12 * _INCH) ** 2
    pascals = {prefix + "Pa": Fraction(1000**power) for power, prefix in enumerate(("", "k", "M", "G"))}
    sizes = {
        FORCE: forces | {"#": _POUND},
        LENGTH: lengths | {"'": METRES["ft"], '"': _INCH},
        MOMENT: {force + length: forces[force] * METRES[length] for force in NEWTONS for length in METRES}
        | {"k" + length: NEWTONS["kip"] * METRES[length] for length in ("ft", "in")}
        | {length + force: METRES[length] * NEWTONS[force] for length in ("ft", "in") for force in ("lb", "kip")},
        STRESS: pascals | {"psi": psi, "ksi": 1000 * psi, "psf": psf, "ksf": 1000 * psf},
        FORCE / LENGTH**3: {"pcf": _POUND / METRES["ft"] ** 3},
        INTENSITY: {"plf": _POUND / METRES["ft"], "klf": 1000 * _POUND / METRES["ft"]},
        ANGLE: dict.fromkeys(("rad", "radian", "radians"), Fraction(1)) | {"mrad": Fraction(1, 1000)},
    }
    table = {name: Unit(Value(size), dimension) for dimension, row in sizes.items() for name, size in row.items()}
    return table | dict.fromkeys(("°", "deg", "degree", "degrees"), Unit(Value(PI / 180, exact=False), ANGLE))


def unit_names() -> list[str]:
    return list(_table())


@lru_cache(maxsize=256)
def unit_named(word: str, any_case: bool = True) -> Unit | None:
    """One word such as `kN`, `kNm` or `mm4`. A digit raises the length alone, so `kNm2` is kN·m²."""
    match = re.fullmatch(r"(\D+)([2-4]?)", word)
    if not match:
        return None
    name, table = match[1], _table()
    # A lone letter in the wrong case is likelier a symbol left undeclared, and `mN` is not `MN`.
    if name not in table and any_case and len(name) > 1 and not name.startswith("mN"):
        name = next((other for other in table if other.lower() == name.lower()), name)
    unit = table.get(name)
    return raised(unit, name, int(match[2])) if unit and match[2] else unit


def raised(unit: Unit, word: str, power: int) -> Unit:
    if unit.dimension != MOMENT:
        return unit**power
    length = next((name for name in METRES if word.lower().endswith(name)), None)
    return unit * _table()[length] ** (power - 1) if length else unit**power


def fits(found: Dimension, wanted: Dimension) -> bool:
    """Radians may go unsaid, as in a rotational spring of so many kN·m."""
    return (found.force, found.length) == (wanted.force, wanted.length) and (not found.angle or bool(wanted.angle))


def measure(dimension: Dimension, units: Units) -> str:
    return _MEASURES.get(dimension) or f"a quantity in {units.label(dimension)}"
