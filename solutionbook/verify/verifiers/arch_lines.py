"""Checks an arch's influence lines and moving loads, by putting a unit load on the independent solution."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise

import numpy as np

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.problem.along import THRUST, Along, AtSection, Location, Overall, Section, Side
from solutionbook.problem.arch import rib_of
from solutionbook.problem.influence import Moving, Ordinate, Response, Worst
from solutionbook.problem.loads import PointLoad
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Check, Solution
from solutionbook.trace.drawings.influence import LineDrawing
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.page.reading import drawings_by_step
from solutionbook.verify.verifiers.arch import Judge, Results, agreement
from solutionbook.verify.wording import independent_check

PIECES = 600  # fewer than for one loading, since there are many positions
DIVIDED = 1e-4  # how near that many come to the curve
DRAWN = 2e-2  # a drawn line may be a smooth curve through its ordinates
SAMPLES = 5  # of each stretch of a line: enough for a quartic
OTHER_SECTIONS = 41  # at which an absolute extreme must not be exceeded
_OF_THE_MOVING_LOAD = (Role.ORDINATE, Role.EXTREME, Role.POSITION)
STEPS = 4000  # of a moving load


def verify(solution: Solution) -> Iterator[Check]:
    problem, share = solution.problem, max(solution.accuracy or EXACT, DIVIDED)
    names = {each.identity: solution.numbers[name] for name, each in solution.values.items() if name == each.name}
    named = {name: value for name, value in names.items() if isinstance(name, Name | Along)}
    fixed: Results = {name: value for name, value in named.items() if name.role not in _OF_THE_MOVING_LOAD}
    dead = Judge(problem, fixed, share)
    lines = Lines(problem, [name.response for name in named if isinstance(name, Ordinate)])
    for name, value in names.items():
        if isinstance(name, Ordinate):
            expected = lines.ordinate(name.response, problem.number(name.position.at), name.position.side)
            dead.compare(str(name), value, expected, lines.scale(name.response))
            dead.compared += 1
        elif isinstance(name, Worst):
            live, size = lines.worst(name)
            standing = fixed.get(name.response, 0.0)
            dead.compare(str(name), value, standing + live, 10 * size + abs(standing))
            dead.compared += 1
        elif isinstance(name, Overall) and name.role is Role.EXTREME:
            _check_absolute(dead, lines, name, value, named[Location(name)])
    for step, drawing in drawings_by_step(solution):
        if isinstance(drawing, LineDrawing) and drawing.response and not lines.agree_with(drawing, drawing.response):
            dead.faults.append(f"the line drawn in step {step.number} is wrong")
    sentence = agreement(problem, dead.compared, dead.worst, solution.accuracy != EXACT)
    yield independent_check(dead.compared, dead.faults, sentence)


def _check_absolute(dead: Judge, lines: Lines, name: Overall, value: float, x: float) -> None:
    """It must be what the loads do at its own section, and no other section may do more."""
    sign, chain = 1 if name == Overall("Mmax") else -1, dead.chain
    found = []
    for section in (x, *np.linspace(chain.start.real, chain.end.real, OTHER_SECTIONS).tolist()):
        point = complex(section, np.interp(section, chain.points.real, chain.points.imag))
        live = lines.moved_across(partial(lines.moments_at, point), sign, [section])
        found.append(sign * float(np.interp(section, chain.points.real, dead.moments[1])) + live)
    scale = 10 * max(map(abs, found)) or 1.0
    dead.compare(str(name), value, sign * found[0], scale)
    dead.compare(f"{name} over all sections", value, sign * max(found), scale)
    dead.compared += 1


class Lines:
    def __init__(self, problem: Problem, responses: Sequence[Response]) -> None:
        assert problem.influence
        self.problem, self.moving = problem, problem.influence.moving
        self.sections = [
            problem.number(each.section.at) for each in dict.fromkeys(responses) if isinstance(each, AtSection)
        ]
        self.breaks = sorted({*(problem.number(point.x) for point in problem.nodes.values()), *self.sections})
        self.span = self.breaks[-1] - self.breaks[0]
        self._under = cache(self._loaded_at)
        self._stretches = cache(self._fitted)

    def scale(self, response: Response) -> float:
        """What a unit load gives, which is more on a flat arch."""
        force = self._under(self.breaks[0] + self.span / 2).force
        return force * self.span / 4 if response.couple else force

    def ordinate(self, response: Response, x: float, side: Side = Side.ON) -> float:
        """A load on a section is left of the cut just after it. One on a springing is just within the span."""
        near = 1e-7 * self.span
        judge = self._under(min(max(x, self.breaks[0] + near), self.breaks[-1] - near))
        if isinstance(response, AtSection):
            response = response.on(Side.AFTER if side is Side.BEFORE else Side.BEFORE)
        return judge.expected(response)

    def _loaded_at(self, x: float) -> Judge:
        at = Value(Fraction(x - self.breaks[0]))
        load = PointLoad(rib_of(self.problem).name, at, ONE, Vector(y=-ONE))
        return Judge(replace(self.problem, loads=(load,)), {}, DIVIDED, self.sections, PIECES)

    def _fitted(self, response: Response) -> list[Array]:
        """A polynomial for each stretch between breaks, in the share of the way along it."""
        shares = (1 - np.cos((np.arange(SAMPLES) + 0.5) * np.pi / SAMPLES)) / 2
        return [
            np.polyfit(
                shares, [self.ordinate(response, start + share * (stop - start)) for share in shares], SAMPLES - 1
            )
            for start, stop in pairwise(self.breaks)
        ]

    def heights(self, response: Response, x: Array) -> Array:
        """Zero off the span."""
        found = np.zeros_like(x)
        for (start, stop), sizes in zip(pairwise(self.breaks), self._stretches(response), strict=True):
            found = np.where((x >= start) & (x <= stop), np.polyval(sizes, (x - start) / (stop - start)), found)
        return found

    def agree_with(self, drawing: LineDrawing, response: Response) -> bool:
        x, drawn = np.array(drawing.points).T
        gaps = [np.abs(self.heights(response, x + side * 1e-8 * self.span) - drawn) for side in (-1, 1)]
        return bool(np.minimum(*gaps).max() <= DRAWN * self.scale(response))

    def moments_at(self, point: complex, x: Array) -> Array:
        """The line of the moment at any point of the axis, by statics from the thrust and the end moments."""
        left, _, right = self.problem.nodes.values()
        start, end = (complex(*each.numbers(self.problem.sample)[:2]) for each in (left, right))
        share, loaded = (point - start).real / self.span, (x - start.real) / self.span
        ends = [self.heights(AtSection("M", Section(each.x, "")), x) for each in (left, right)]
        beam = self.span * np.minimum(loaded * (1 - share), share * (1 - loaded)).clip(0)
        rise = (point - start - share * (end - start)).imag
        moments: Array = beam + ends[0] * (1 - share) + ends[1] * share - rise * self.heights(THRUST, x)
        return moments

    def worst(self, name: Worst) -> tuple[float, float]:
        """The moving load's part of an extreme, and a typical size for that."""
        assert self.moving
        number, moving, sign = self.problem.number, self.moving, 1 if name.largest else -1
        weight = sum(map(number, moving.axles))
        if moving.udl:
            weight += number(moving.udl) * min(number(moving.length) if moving.length else self.span, self.span)
        return sign * self.moved_across(partial(self.heights, name.response), sign), weight * self.scale(name.response)

    def moved_across(self, line: Callable[[Array], Array], sign: int, corners: Sequence[float] = ()) -> float:
        """The most that the moving load does to a line with this sign, by stepping it across."""
        assert self.moving
        number, moving, breaks = self.problem.number, self.moving, [*self.breaks, *corners]
        found = self._of_axles(line, moving, sign, breaks) if moving.axles else 0.0
        if not moving.udl:
            return found
        edges = np.unique([*np.linspace(self.breaks[0], self.breaks[-1], STEPS), *breaks])
        areas = sign * line((edges[1:] + edges[:-1]) / 2) * np.diff(edges)
        covered = areas.clip(0).sum()
        if moving.length:
            length, running = number(moving.length), np.append(0, np.cumsum(areas))
            heads = np.concatenate([edges, edges + length])
            covered = (np.interp(heads, edges, running) - np.interp(heads - length, edges, running)).max()
        return found + number(moving.udl) * float(covered)

    def _of_axles(self, line: Callable[[Array], Array], moving: Moving, sign: int, breaks: Sequence[float]) -> float:
        loads, forwards = (np.array([*map(self.problem.number, each)]) for each in (moving.axles, moving.offsets))
        best = 0.0
        for offsets in (forwards, forwards[-1] - forwards) if moving.reversible else (forwards,):
            on_breaks = (np.array(breaks)[:, None] - offsets).ravel()
            steps = np.linspace(self.breaks[0] - forwards[-1], self.breaks[-1], STEPS)
            heads = np.concatenate([steps, on_breaks - 1e-8 * self.span, on_breaks + 1e-8 * self.span])
            best = max(best, float((sign * line(heads[:, None] + offsets) @ loads).max()))
        return best
