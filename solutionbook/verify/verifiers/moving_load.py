"""Checks the extremes of a moving load by a fine sweep, which must never pass them and must come close to them."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from solutionbook.algebra import Value
from solutionbook.problem.along import Location, Overall, Side
from solutionbook.problem.influence import Ordinate, Worst
from solutionbook.problem.quantities import Effect, Name
from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.drawings.influence import EnvelopeDrawing
from solutionbook.trace.moving_claims import AtGreatestMoment, EnvelopePoint
from solutionbook.trace.solution import Evidence
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.independent.travelling import Cut, Travelling
from solutionbook.verify.page.reading import drawings_by_step
from solutionbook.verify.verifiers.influence import check_lines, dead_scale, unit_scale
from solutionbook.verify.wording import summary, with_letters

FINE, COARSE = 1500, 150  # positions of the load: for an answer, and for a point of an envelope
CLOSER = 41  # further positions round the best of those
CLOSE = {FINE: 1e-5, COARSE: 3e-3}  # as a share of the response's range: how near the sweep must come
NEVER_PAST = 2e-6
ROUNDED = 1e-5  # an envelope is kept to six figures
SECTIONS = 25  # that are tried round an absolute extreme


class Sweep:
    def __init__(self, travelling: Travelling) -> None:
        problem = travelling.problem
        assert problem.influence and problem.influence.moving
        self.travelling, self.moving, number = travelling, problem.influence.moving, problem.number
        loads = np.array([number(axle) for axle in self.moving.axles])
        offsets = np.cumsum([0.0, *map(number, self.moving.gaps)])
        self.trains = [(loads, offsets)] if len(loads) else []
        if self.trains and self.moving.reversible:
            self.trains.append((loads, offsets[-1] - offsets))
        self.intensity = number(self.moving.udl) if self.moving.udl else 0.0
        self.length = number(self.moving.length) if self.moving.length else None
        self._known: dict[tuple[Name | Cut, int], Array] = {}

    def extremes(self, response: Name | Cut, count: int) -> Array:
        """The largest and the smallest that it meets."""
        if (response, count) not in self._known:
            found = [np.zeros(2), *(self._of_axles(response, *train, count) for train in self.trains)]
            total = np.array([max(each[0] for each in found), min(each[1] for each in found)])
            if self.intensity:
                total += self.intensity * self._of_unit_intensity(response, count)
            self._known[response, count] = total + self.dead(response)
        return self._known[response, count]

    def dead(self, response: Name | Cut) -> float:
        return self.travelling.dead.of(response) if self.travelling.problem.loads else 0.0

    def scale(self, response: Name | Cut) -> float:
        """A size for the response, from the loads alone."""
        return unit_scale(self.travelling, response) * self._force

    @cached_property
    def _force(self) -> float:
        travelling = self.travelling
        axles = max([0.0, *(loads.max() for loads, _ in self.trains)])
        uniform = self.intensity * min(self.length or np.inf, np.diff(travelling.xs).max())
        return float(axles + uniform + (dead_scale(travelling) if travelling.problem.loads else 0))

    def _of_axles(self, response: Name | Cut, loads: Array, offsets: Array, count: int) -> Array:
        return self._swept(
            lambda at: self.travelling.ordinates(response, at[:, None] + offsets) @ loads, response, offsets, count
        )

    def _of_unit_intensity(self, response: Name | Cut, count: int) -> Array:
        travelling, length = self.travelling, self.length
        if length is None:
            stops = np.sort(
                np.append(np.linspace(travelling.xs[0], travelling.xs[-1], 8 * count), travelling.corners(response))
            )
            parts = np.diff(travelling.areas_to(response, stops))
            return np.array([parts[parts > 0].sum(), parts[parts < 0].sum()])

        def covered(at: Array) -> Array:
            return travelling.areas_to(response, at + length) - travelling.areas_to(response, at)

        return self._swept(covered, response, np.array([0, length]), count)

    def _swept(self, effect: Callable[[Array], Array], response: Name | Cut, offsets: Array, count: int) -> Array:
        """In equal steps, with each load on both sides of each corner, and then in finer steps round the best."""
        xs, near = self.travelling.xs, self.travelling.near
        even = np.linspace(xs[0] - offsets.max(), xs[-1], count)
        at_corners = (self.travelling.corners(response)[:, None] - offsets).ravel()
        asides = (-5, -1, 1, 5) if count == FINE or len(offsets) < 8 else (-1, 1)
        positions = np.concatenate([even, *(at_corners + near * aside for aside in asides)])
        effects = effect(positions)
        closer = (
            positions[[effects.argmax(), effects.argmin()], None]
            + np.linspace(-1, 1, CLOSER) * (even[1] - even[0]) * 0.99731
        )
        effects = np.concatenate([effects, effect(closer.ravel()), [0.0]])
        return np.array([effects.max(), effects.min()])

    def fault(self, what: str, response: Name | Cut, largest: bool, value: float, count: int) -> Iterator[str]:
        extremes = self.extremes(response, count)
        found, scale = float(extremes[0 if largest else 1]), max(self.scale(response), *np.abs(extremes))
        past = (found - value if largest else value - found) / scale
        if not past <= (NEVER_PAST if count == FINE else ROUNDED):
            yield f"the sweep passes {what} = {value:.7g}, and finds {found:.7g}"
        elif -past > CLOSE[count]:
            yield f"the sweep does not reach {what} = {value:.7g}, but only {found:.7g}"


def verify(solution: Solution) -> Iterator[Check]:
    travelling = Travelling(solution.problem)
    if any(isinstance(quantity.identity, Ordinate) for quantity in solution.values.values()):
        yield check_lines(solution, travelling)
    sweep, faults, count = Sweep(travelling), list[str](), 0
    envelopes = [drawing for _, drawing in drawings_by_step(solution) if isinstance(drawing, EnvelopeDrawing)]
    for quantity in dict.fromkeys(solution.values.values()):
        name, value = quantity.identity, solution.numbers[quantity.name or ""]
        if isinstance(name, Worst):
            count += 1
            faults += sweep.fault(str(name), travelling.located(name.response), name.largest, value, FINE)
        elif isinstance(name, Overall):
            count += 1
            faults += _absolute(sweep, name, value, solution.numbers[str(Location(name))], envelopes)
    for drawing in envelopes:
        faults += _envelope(sweep, drawing)
    for point in solution.claimed(EnvelopePoint):
        cut = travelling.cut(point.x, point.side, Effect.BENDING if point.bending else Effect.SHEAR)
        for largest, size in ((True, point.largest), (False, point.smallest)):
            faults += sweep.fault("an ordinate of an envelope", cut, largest, size.value.number(), COARSE)
    for claim in solution.claimed(AtGreatestMoment):
        faults += _with_the_greatest_moment(sweep, solution, claim)
    extremes = "every extreme and both envelopes" if envelopes else "every extreme"
    sentence = (
        f"The load was swept across an independent solution{with_letters(solution.problem)} in fine steps. "
        f"The sweep comes close to {extremes}, and never passes one."
    )
    faults = faults if count else ["no extreme could be compared"]
    yield Check("sweep", not faults, (Text((sentence,)),), summary(faults), Evidence.INDEPENDENT)


def _cuts_at(travelling: Travelling, x: float, effect: Effect) -> list[Cut]:
    return [travelling.cut(x, side, effect) for side in (Side.BEFORE, Side.AFTER) if travelling.is_on_beam(x, side)]


def _absolute(sweep: Sweep, name: Overall, value: float, x: float, envelopes: list[EnvelopeDrawing]) -> Iterator[str]:
    """It must be the extreme at its own section, and no other section may pass it."""
    travelling, effect = sweep.travelling, name.effect
    assert effect
    largest = value >= 0 if effect is Effect.SHEAR else name == Overall("Mmax")
    column, sign = (0, 1) if largest else (1, -1)
    own = max(_cuts_at(travelling, x, effect), key=lambda cut: sign * sweep.extremes(cut, FINE)[column])
    yield from sweep.fault(str(name), own, largest, value, FINE)
    stations = [station for drawing in envelopes[:1] for station in drawing.stations]
    reach = np.diff(travelling.xs).max() / 10
    nearby = [
        (at, Side.BEFORE) for at in x + np.linspace(-reach, reach, SECTIONS) * 0.9973 if travelling.is_on_beam(at, -1)
    ]
    for at, side in (*stations, *nearby):
        sizes = sweep.extremes(travelling.cut(at, side, effect), COARSE)
        size = np.abs(sizes).max() if effect is Effect.SHEAR else sign * sizes[column]
        if size > sign * value + NEVER_PAST * max(sweep.scale(own), abs(value)):
            yield f"the sweep passes {name} = {value:.7g} at x = {at:.7g}"
            return


def _envelope(sweep: Sweep, drawing: EnvelopeDrawing) -> Iterator[str]:
    effect, number = Effect.BENDING if drawing.bending else Effect.SHEAR, drawing.problem.number
    for (x, side), largest, smallest in zip(drawing.stations, drawing.largest, drawing.smallest, strict=True):
        cut = sweep.travelling.cut(x, side, effect)
        yield from sweep.fault(f"the envelope at {x:.5g}", cut, True, largest, COARSE)
        yield from sweep.fault(f"the envelope at {x:.5g}", cut, False, smallest, COARSE)
    for label in drawing.ordinates:
        here = [index for index, (x, _) in enumerate(drawing.stations) if x == label.x]
        sizes = [each[index] for index in here for each in (drawing.largest, drawing.smallest)]
        if isinstance(label.label, Value) and not np.isclose(sizes, number(label.label), rtol=10 * ROUNDED).any():
            yield f"a label is off the envelope at {label.x:.5g}"


def _with_the_greatest_moment(sweep: Sweep, solution: Solution, claim: AtGreatestMoment) -> Iterator[str]:
    travelling, name = sweep.travelling, Overall("Mmax")
    x, (xs, loads) = solution.numbers[str(Location(name))], np.array([*claim.axles, (0, 0)]).T

    def effect(cut: Cut, side: int) -> float:
        covered = sum(np.diff(travelling.areas_to(cut, np.array(limits)))[0] for limits in claim.covered)
        axles = travelling.ordinates(cut, xs - side * travelling.near) @ loads
        return float(sweep.dead(cut) + axles + sweep.intensity * covered)

    moments = {cut: effect(cut, 0) for cut in _cuts_at(travelling, x, Effect.BENDING)}
    greatest = solution.numbers[str(name)]
    if all(abs(size - greatest) > ROUNDED * max(sweep.scale(cut), abs(greatest)) for cut, size in moments.items()):
        yield "the load does not give the greatest moment where it is said to stand"
    for side, shear in claim.shears.items():
        cut = travelling.cut(x, side, Effect.SHEAR)
        if abs(effect(cut, side) - solution.problem.number(shear.value)) > ROUNDED * sweep.scale(cut):
            yield f"{shear.name} is not {effect(cut, side):.7g}"
