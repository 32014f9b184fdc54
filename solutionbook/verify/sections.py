"""Holds the results along a structure against the independent solution: at sections, extremes and contraflexure."""

from collections.abc import Iterator, Mapping

from solutionbook.problem.along import Along, AtSection, Contraflexure, Location, Overall, Side
from solutionbook.problem.quantities import Effect, Role
from solutionbook.trace import Solution
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.comparison import scales
from solutionbook.verify.independent.reference import Measure, Reference
from solutionbook.verify.independent.sections import Walk

TIE = 1e-11  # extremes this close, as a share of the largest, are equal
NO_SIGN = 1e-9  # a moment below this share of the largest


def section_faults(solution: Solution, solved: Reference, share: float) -> tuple[int, list[str]]:
    """How many such results were compared, and what is wrong with them."""
    numbers = solution.numbers
    named = {key: result.identity for key, result in solution.values.items() if isinstance(result.identity, Along)}
    values = {name: numbers[key] for key, name in named.items()}
    judge = _Judge(solved, share, values)
    faults = [f"{name} is missing" for name in solution.problem.find_along if not _is_given(name, values)]
    for key, name in named.items():
        if isinstance(name, AtSection):
            faults += judge.at_section(name, numbers[key])
        elif isinstance(name, Overall) and name.role is Role.EXTREME:
            faults += judge.extreme(name, numbers[key], values.get(Location(name)))
        elif isinstance(name, Overall):
            faults += judge.at_middle(name, numbers[key])
    if any(isinstance(name, Contraflexure) for name in solution.problem.find_along):
        faults += judge.contraflexure([x for name, x in values.items() if isinstance(name, Contraflexure)])
    return len(named), faults


def faults_at_sections(solved: Reference, values: Mapping[AtSection, float], share: float) -> list[str]:
    judge = _Judge(solved, share, dict(values.items()))
    return [fault for name, value in values.items() for fault in judge.at_section(name, value)]


def _is_given(name: Along, values: Mapping[Along, float]) -> bool:
    if isinstance(name, AtSection) and all(name.on(side) in values for side in (Side.BEFORE, Side.AFTER)):
        return True
    return name in values or isinstance(name, Contraflexure)


def _measure(name: Along) -> Measure:
    if name.role is Role.SECTION_MOVEMENT:
        return "rotation" if name.couple else "translation"
    return "moment" if name.couple else "force"


class _Judge:
    def __init__(self, solved: Reference, share: float, values: Mapping[Along, float]) -> None:
        self.solved, self.share, self.sizes = solved, share, scales(solved)
        for name, value in values.items():  # a section may move further than any node
            if name.role is Role.SECTION_MOVEMENT:
                self.sizes[_measure(name)] = max(self.sizes[_measure(name)], abs(value))

    def _agrees(self, name: Along, value: float, expected: float) -> bool:
        return abs(value - expected) <= self.share * max(self.sizes[_measure(name)], abs(expected))

    def at_section(self, name: AtSection, value: float) -> Iterator[str]:
        """A name without a side must be right on both."""
        for expected in Walk(self.solved, name.section.ends).value(name):
            if not self._agrees(name, value, expected):
                yield f"{name} = {value:.7g}, not {expected:.7g}"

    def at_middle(self, name: Overall, value: float) -> Iterator[str]:
        walk = Walk(self.solved, name.ends)
        sides = walk.forces(Effect.BENDING, walk.start + walk.length / 2)
        if not any(self._agrees(name, value, expected) for expected in sides):
            yield f"{name} = {value:.7g}, not {sides[0]:.7g}"

    def extreme(self, name: Overall, value: float, x: float | None) -> Iterator[str]:
        """Of two peaks that are nearly equal, an iteration may rightly find either the larger."""
        assert name.effect
        walk = Walk(self.solved, name.ends)
        merit = {"Mmax": float, "Mmin": float.__neg__, "Vmax": float.__abs__}[name.head]
        outline = walk.outline(name.effect)
        best, tie = max(merit(height) for _, height in outline), TIE * self.sizes[_measure(name)]
        first, expected = next(point for point in outline if merit(point[1]) >= best - tie)
        if not self._agrees(name, merit(value), best):
            yield f"{name} = {value:.7g}, not {expected:.7g}"
        elif x is None or not any(self._agrees(name, value, there) for there in walk.forces(name.effect, x)):
            yield f"{name} is not at {Location(name)}"
        elif self.share <= EXACT and x > first + 1e-4 * walk.length:
            yield f"{Location(name)} = {x:.7g}, not {first:.7g}"

    def contraflexure(self, found: list[float]) -> Iterator[str]:
        walk, largest = Walk(self.solved, None), self.sizes["moment"]
        for number, x in enumerate(found, 1):
            sides = walk.forces(Effect.BENDING, x)
            if not sides or (min(map(abs, sides)) > 2 * self.share * largest and sides[0] * sides[-1] > 0):
                yield f"the moment does not change sign at {Contraflexure(number)}"
        exact, slack = self.share <= EXACT, self.share * walk.length
        changes = walk.sign_changes(largest * (NO_SIGN if exact else 4 * self.share))
        missed = [left for left, right in changes if not any(left - slack <= x <= right + slack for x in found)]
        if missed or (exact and len(found) != len(changes)):
            yield f"the moment changes sign at {len(changes)} points, and not at the {len(found)} that are given"
