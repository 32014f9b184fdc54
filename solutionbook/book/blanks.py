"""The numbers that a quiz asks for, each with its unit, its positive sense and its tolerance."""

from collections.abc import Iterator, Sequence
from math import floor, log10, prod

from solutionbook.algebra import ONE, Value
from solutionbook.problem.along import Along
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.records import record
from solutionbook.render.layout.sheet import final_answers
from solutionbook.trace import Quantity, Report
from solutionbook.trace.printing.printer import Printer, Run
from solutionbook.trace.printing.units import SMALL_UNITS
from solutionbook.trace.solution import is_methods_own

NEGLIGIBLE = 1e-3  # of the largest answer of its kind
SMALLEST = 0.01  # Canvas keeps four decimals, and a tolerance needs the last two

_ARROWS = {
    "↑": "upward", "↓": "downward", "→": "to the right", "←": "to the left", "↺": "counterclockwise", "↻": "clockwise"
}  # fmt: skip
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@record
class Blank:
    name: str
    prompt: str  # HTML
    value: str
    tolerance: str


def key_answers(report: Report) -> list[Quantity]:
    """`X_1` and `D_1` mean nothing without the working that chose them, and have their own names among the rest."""
    answers = final_answers(report)
    return [answer for answer in answers if not is_methods_own(answer)] or answers


def asked_quantities(report: Report, ask: Sequence[str]) -> dict[str, Quantity]:
    """Those that a book asks for, each by the most exact method that gives it; or else the answers."""
    by_exactness = sorted(report.solutions, key=lambda solution: -(solution.accuracy or 1))
    known = {name: quantity for solution in by_exactness for name, quantity in solution.values.items()}
    return {name: known[name] for name in ask} or {each.name: each for each in key_answers(report) if each.name}


def blanks(report: Report, ask: Sequence[str], share: float) -> Iterator[Blank]:
    """An answer that is not one number times a product of letters cannot be asked for."""
    from solutionbook.render.formats.html_markup import TexWriter  # only a quiz needs it

    answers = asked_quantities(report, ())
    accuracy = min(report.solutions, key=lambda solution: solution.accuracy or 1).accuracy or 0
    for name, quantity in asked_quantities(report, ask).items():
        alike = [other for other in answers.values() if other.dimension == quantity.dimension and other.value]
        letters = _letters(quantity if quantity.value else next(iter(alike), quantity))
        if letters is None:
            continue
        value = (quantity.value.resolved() / letters).number()
        sizes = [abs((other.value.resolved() / letters).number()) for other in alike if _letters(other) == letters]
        largest = max([abs(value), *sizes]) or 1
        size = abs(value) if abs(value) > NEGLIGIBLE * largest else largest / 10
        scale, unit = _unit(report.problem, quantity, letters, size)
        tolerance = 0 if quantity.role is Role.DEGREE else max(share * size, accuracy * largest)
        prompt = TexWriter().runs(_prompt(report.problem, quantity, letters, unit))
        yield Blank(name, str(prompt), _decimal(value * scale, 7), _decimal(tolerance * scale, 3))


def _letters(quantity: Quantity) -> Value | None:
    """The one product of letters that its value holds, which is 1 for a number."""
    value = quantity.value.resolved()
    products = {letters for letters, _ in value.terms}
    if value.denominator or len(products) > 1:
        return None
    return prod((Value.letter(name) ** power for letters in products for name, power in letters), start=ONE)


def _unit(problem: Problem, quantity: Quantity, letters: Value, size: float) -> tuple[float, str]:
    """What to multiply the value by, and the unit that it is then in."""
    scale, unit = 1, "" if letters.letters or problem.symbols else problem.units.label(quantity.dimension)
    if unit and quantity.dimension == ANGLE:
        scale, unit = 1000, "mrad"
    elif unit and quantity.dimension == LENGTH and _is_movement(quantity):
        unit, scale = SMALL_UNITS.get(unit, (unit, 1))
    if size * scale >= SMALLEST:
        return scale, unit
    power = 3 * floor(log10(size * scale) / 3)
    return scale * 10**-power, f"units of 10{str(power).translate(_RAISED)} {unit}".strip()


def _is_movement(quantity: Quantity) -> bool:
    return quantity.role in (Role.DISPLACEMENT, Role.SECTION_MOVEMENT, Role.DEFLECTION_CHECK)


def _prompt(problem: Problem, quantity: Quantity, letters: Value, unit: str) -> list[Run]:
    printer, meaning = Printer(problem), quantity.meaning or quantity.name or ""
    runs: list[Run] = [meaning[:1].upper() + meaning[1:]]
    if quantity.symbol:
        runs += [", ", *printer.inline(quantity.symbol)]
    if letters.letters:
        runs += [", as the coefficient of ", printer.number(letters)]
        runs += [] if problem.symbols else [f" with {problem.units.force} and {problem.units.length} as the units"]
    if unit:
        runs.append(", in inches" if unit == "in" else f", in {unit}")
    if sense := _sense(problem, quantity):
        runs.append(f" ({sense})")
    return runs


def _sense(problem: Problem, quantity: Quantity) -> str:
    if quantity.sense and quantity.sense.positive:
        return f"{_ARROWS.get(quantity.sense.positive, quantity.sense.positive)} positive"
    name = quantity.identity
    if not isinstance(name, Name | Along):
        return ""
    if name.effect is Effect.BENDING and name.role is not Role.END_FORCE:
        return "positive with tension on the right, walking from its first node"
    if name.role is Role.END_FORCE and not problem.plane:
        return "in the member's own axes"
    return "positive when it turns the member clockwise" if name.effect is Effect.SHEAR else ""


def _decimal(number: float, figures: int) -> str:
    """With no exponent and no plus sign, which not every importer reads."""
    places = min(10, max(1, figures - 1 - floor(log10(abs(number))))) if number else 1
    return f"{round(number, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")
