"""Which unit a number takes on the page, and a deflection again in millimetres or inches."""

from functools import lru_cache

from solutionbook.algebra import Value
from solutionbook.algebra.source import VARIABLE_MARK, in_reading_order, label
from solutionbook.problem.dimension import FORCE, LENGTH, NUMBER, RIGIDITY, Dimension
from solutionbook.problem.model import Problem
from solutionbook.trace.printing.numbers import decimal_terms
from solutionbook.trace.tree import Quantity

SMALL_UNITS = {"m": ("mm", 1000), "cm": ("mm", 10), "ft": ("in", 12)}
_RIGIDITIES = {"EI": RIGIDITY, "GJ": RIGIDITY, "EA": FORCE}


def unit_of(problem: Problem, value: Value, dimension: Dimension) -> str:
    """Nothing for zero, or where letters carry the units."""
    if not value or any(problem.symbols or not name.startswith(VARIABLE_MARK) for name in value.letters):
        return ""
    if problem.symbols and not _has_units(problem, dimension):
        return ""
    return problem.units.label(dimension)


def unit_over_rigidity(problem: Problem, value: Value, dimension: Dimension) -> str:
    """The unit of the number in a value such as 4282/EI, and nothing for a value of any other form."""
    if problem.symbols or dimension == NUMBER or value.denominator or len(terms := decimal_terms(value.terms)) != 1:
        return ""
    ((letters, _),) = terms
    match in_reading_order(letters):
        case [(name, -1)] if label(name) in _RIGIDITIES:
            return problem.units.label(Dimension(dimension.force, dimension.length) * _RIGIDITIES[label(name)])
    return ""


@lru_cache(maxsize=64)
def _has_units(problem: Problem, dimension: Dimension) -> bool:
    """Whether the question gives numbers of this kind. If every load is a letter, then no force is in kN."""
    lengths_are_letters = all(member.length.letters for member in problem.members.values())
    if dimension.length and lengths_are_letters:
        return False
    sizes = [size for load in problem.forces for size, _ in load.gauges(1, 1) if size]
    if problem.influence:
        moving = problem.influence.moving
        sizes += [size for size in (*moving.axles, moving.udl) if size] if moving else []
        if dimension.force and not sizes:  # the unit load is the only force
            return not lengths_are_letters
    return not (dimension.force and sizes and all(size.letters for size in sizes))


def small_unit(problem: Problem) -> str:
    return SMALL_UNITS[problem.units.length][0]


def in_small_unit(problem: Problem, quantity: Quantity) -> Quantity | None:
    """A deflection in mm or in, with the conversion as its formula. None for any other quantity."""
    if problem.units.length not in SMALL_UNITS or not _is_deflection(quantity):
        return None
    if quantity.inline or not unit_of(problem, quantity.value, LENGTH):
        return None
    formula = quantity * SMALL_UNITS[problem.units.length][1]
    return Quantity(formula.value, formula)


def _is_deflection(quantity: Quantity) -> bool:
    """A moment under a unit force is a length too, and has a sense."""
    moment = quantity.symbol is not None and quantity.symbol.base in ("M", "T")
    return bool(quantity.sense) and quantity.dimension == LENGTH and not moment
