"""Checks an arch's influence lines and moving loads, by putting a unit load on the independent solution."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.problem.along import Along, AtSection, Location, Side
from solutionbook.problem.arch import rib_of
from solutionbook.problem.influence import Moving, Ordinate, Response, Worst
from solutionbook.problem.loads import PointLoad
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name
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
STEPS = 4000  # of a moving load


def verify(solution: Solution) -> Iterator[Check]:
    problem, share = solution.problem, max(solution.accuracy or EXACT, DIVIDED)
    names = {each.identity: solution.numbers[name] for name, each in solution.values.items() if name == each.name}
    named = {name: value for name, value in names.items() if isinstance(name, Name | Along)}
    fixed: Results = {name: value for name, value in named.items() if not isinstance(name, Ordinate | Worst | Location)}
    dead = Judge(problem, fixed, share)
    lines = Lines(problem)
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
    for step, drawing in drawings_by_step(solution):
        if isinstance(drawing, LineDrawing) and drawing.response and not lines.agree_with(drawing, drawing.response):
            dead.faults.append(f"the line drawn in step {step.number} is wrong")
    sentence = agreement(problem, dead.compared, dead.worst, solution.accuracy != EXACT)
    yield independent_check(dead.compared, dead.faults, sentence)


class Lines:
    def __init__(self, problem: Problem) -> None:
        assert problem.influence
        self.problem, self.moving = problem, problem.influence.moving
        self.sections = [
            problem.number(each.section.at) for each in problem.influence.responses if isinstance(each, AtSection)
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

    def worst(self, name: Worst) -> tuple[float, float]:
        """The moving load's part of an extreme, by stepping it across; and a typical size for that."""
        assert self.moving
        number, moving, sign = self.problem.number, self.moving, 1 if name.largest else -1
        found = self._of_axles(name.response, moving, sign) if moving.axles else 0.0
        weight = sum(map(number, moving.axles))
        if moving.udl:
            edges = np.unique([*np.linspace(self.breaks[0], self.breaks[-1], STEPS), *self.breaks])
            areas = sign * self.heights(name.response, (edges[1:] + edges[:-1]) / 2) * np.diff(edges)
            covered, length = areas.clip(0).sum(), number(moving.length) if moving.length else self.span
            if moving.length:
                running, heads = np.append(0, np.cumsum(areas)), np.concatenate([edges, edges + length])
                covered = (np.interp(heads, edges, running) - np.interp(heads - length, edges, running)).max()
            found += number(moving.udl) * covered
            weight += number(moving.udl) * min(length, self.span)
        return sign * found, weight * self.scale(name.response)

    def _of_axles(self, response: Response, moving: Moving, sign: int) -> float:
        loads, forwards = (np.array([*map(self.problem.number, each)]) for each in (moving.axles, moving.offsets))
        best = 0.0
        for offsets in (forwards, forwards[-1] - forwards) if moving.reversible else (forwards,):
            on_breaks = (np.array(self.breaks)[:, None] - offsets).ravel()
            steps = np.linspace(self.breaks[0] - forwards[-1], self.breaks[-1], STEPS)
            heads = np.concatenate([steps, on_breaks - 1e-8 * self.span, on_breaks + 1e-8 * self.span])
            best = max(best, float((sign * self.heights(response, heads[:, None] + offsets) @ loads).max()))
        return best
