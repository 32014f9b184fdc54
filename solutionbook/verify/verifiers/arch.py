"""Checks an arch against the independent solution on a finely divided axis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solutionbook.problem.along import THRUST, Along, AtSection, Contraflexure, Location, Overall, Side
from solutionbook.problem.arch import rib_of
from solutionbook.problem.combination import case_alone, name_in_case
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.trace import Check, Figure, Line, Solution
from solutionbook.trace.drawings.arch import ArchMoments, ArchSketch
from solutionbook.trace.solution import Evidence
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.independent.arch import PIECES, Chain
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.wording import independent_check, with_letters

DIVIDED = 5e-6  # how near straight pieces come to the curve, as a share of the largest of each kind
Results = Mapping[Name | Along, float]
_ROWS = {"x": 0, "y": 1, "z": 2}


def verify(solution: Solution) -> Iterator[Check]:
    problem, share = solution.problem, max(solution.accuracy or EXACT, DIVIDED)
    identities = {name: quantity.identity for name, quantity in solution.values.items()}
    results = {each: solution.numbers[name] for name, each in identities.items() if isinstance(each, Name | Along)}
    judge = Judge(problem, results, share)
    judge.compare_figures(solution)
    yield judge.equilibrium(solution)
    compared, faults = judge.compared, judge.faults
    for case in problem.cases if len(problem.cases) > 1 else ():
        marked = {each: name_in_case(str(each), case) for each in results}
        own = {each: solution.numbers[name] for each, name in marked.items() if name in solution.values}
        alone = Judge(case_alone(problem, case), own, share)
        compared += alone.compared
        faults += [f"under {case} load alone, {fault}" for fault in alone.faults]
    yield independent_check(compared, faults, agreement(problem, compared, judge.worst, share > DIVIDED))


def agreement(problem: Problem, compared: int, worst: float, approximate: bool) -> str:
    within = f", to within {max(worst, 1e-4):.2%} of the largest of its kind" if approximate else ""
    return (
        f"An independent solution{with_letters(problem)} on a finely divided axis agrees with all "
        f"{compared} results compared{within}."
    )


class Judge:
    """Compares results with those of the chain, and keeps what disagrees."""

    def __init__(
        self, problem: Problem, results: Results, share: float, sections: Sequence[float] = (), pieces: int = PIECES
    ) -> None:
        self.problem, self.results, self.share = problem, results, share
        marks = [problem.number(name.section.at) for name in results if isinstance(name, AtSection)]
        marks += [x for name, x in results.items() if isinstance(name, Location | Contraflexure)]
        self.chain = chain = Chain(problem, [*marks, *sections], pieces)
        self.moments = np.array([chain.moments(after) for after in (False, True)])
        self.resolved = np.array([chain.resolved(after) for after in (False, True)])
        for both_sides in (self.moments, self.resolved):  # outside the springings there is no rib
            both_sides[0, ..., 0], both_sides[1, ..., -1] = both_sides[1, ..., 0], both_sides[0, ..., -1]
        self.moved = np.array([chain.displacements(after) for after in (False, True)])
        self._find_scales()
        self.compared, self.worst, self.faults = 0, 0.0, list[str]()
        for name, value in results.items():
            for claimed, expected, scale in self._expectations(name, value):
                self.compare(str(name), claimed, expected, scale)
            self.compared += 1

    def expected(self, name: Name | Along) -> float:
        """A result that is at one place."""
        return next(self._expectations(name, 0))[1]

    def compare(self, what: str, value: float, expected: float, scale: float) -> None:
        gap = abs(value - expected) / scale
        self.worst = max(self.worst, gap)
        if not gap <= self.share:
            self.faults.append(f"{what} = {value:.7g}, not {expected:.7g}")

    def _find_scales(self) -> None:
        """An arch's moments and movements are small differences, so each has a floor that the forces set."""
        chain, rib = self.chain, rib_of(self.problem)
        assert rib.EI
        span, rigidity = self.problem.number(rib.length), self.problem.number(rib.EI)
        moved = max(np.abs(self.moved[:, :2]).max(), np.abs(self.moved[:, 2]).max() * span)
        force = max(chain.total_load, np.abs(self.resolved).max(), np.abs(self.moments).max() / span)
        self.force = float(max(force, 1e-4 * moved * rigidity / span**3)) or 1.0
        height = np.ptp(chain.points.imag)
        self.moment = float(max(np.abs(self.moments).max(), 0.05 * self.force * max(span, height)))
        self.movement = float(max(moved, 0.05 * self.moment * (span + height) ** 2 / rigidity))
        self.rotation = self.movement / span

    def _expectations(self, name: Name | Along, value: float) -> Iterator[tuple[float, float, float]]:
        """Each is a number of the solution, what it should be, and the largest of its kind."""
        chain, problem = self.chain, self.problem
        if name == THRUST:
            yield value, chain.thrust, self.force
        elif isinstance(name, Name) and name.role is Role.REACTION:
            restraint = next(each for each in problem.restraints if each.quantity == name)
            yield value, chain.reaction(restraint), self.moment if name.couple else self.force
        elif isinstance(name, Name) and name.effect is Effect.AXIAL:
            yield value, chain.tie_force, self.force
        elif isinstance(name, Name):
            yield value, *self._at(name, problem.number(problem.nodes[name.node or ""].x), Side.ON)
        elif isinstance(name, AtSection):
            sides = [name.section.side] if name.section.side else [Side.BEFORE, Side.AFTER]
            for side in sides:
                yield value, *self._at(name, problem.number(name.section.at), side)
        elif isinstance(name, Overall):
            yield from self._extreme(name, value)
        elif isinstance(name, Contraflexure):
            before, after = self.moments[:, chain.joint(value)]
            yield 0.0, 0.0 if before * after < 0 else float(before), self.moment

    def _along(self, name: Name | Along) -> tuple[Array, float]:
        """Its values before and after each joint, and their scale."""
        if name.effect is Effect.BENDING:
            return self.moments, self.moment
        if name.effect:
            return self.resolved[:, int(name.effect is Effect.SHEAR)], self.force
        return self.moved[:, _ROWS[name.axis]], self.rotation if name.couple else self.movement

    def _at(self, name: Name | Along, x: float, side: Side) -> tuple[float, float]:
        values, scale = self._along(name)
        return float(values[int(side is not Side.BEFORE), self.chain.joint(x)]), scale

    def _extreme(self, name: Overall, value: float) -> Iterator[tuple[float, float, float]]:
        values, scale = self._along(name)
        if name.effect is Effect.SHEAR:
            yield abs(value), float(np.abs(values).max()), scale
        else:
            yield value, float(values.max() if name == Overall("Mmax") else values.min()), scale
        if Location(name) in self.results:
            x = self.results[Location(name)]
            there = values[:, self.chain.joint(x)]
            yield x, self.chain.points[self.chain.joint(x)].real, abs(self.chain.end - self.chain.start)
            yield value, float(there[np.abs(there - value).argmin()]), scale

    def compare_figures(self, solution: Solution) -> None:
        """The moment diagram and the line of thrust, between the joints at which they may jump."""
        figures = (block for step in solution.steps for block in step.blocks if isinstance(block, Figure))
        chain = self.chain
        across = -self.resolved[:, 0] * chain.tangents.real - self.resolved[:, 1] * chain.tangents.imag
        for drawing in (panel.drawing for figure in figures for panel in figure.panels):
            if isinstance(drawing, ArchMoments):
                x, heights = np.array(drawing.points).T
                self._compare_curve("the moment diagram", x, heights * drawing.upward, self.moments, 1)
            elif isinstance(drawing, ArchSketch) and drawing.thrust_line:
                x, heights = (np.array(drawing.thrust_line) + np.array([chain.start.real, chain.start.imag])).T
                pushes = np.interp(x, chain.points.real, across[1])
                self._compare_curve("the line of thrust", x, heights, chain.points.imag + self.moments / across, pushes)

    def _compare_curve(self, what: str, x: Array, drawn: Array, expected: Array, weights: Array | int) -> None:
        joints = np.repeat(self.chain.points.real, 2)
        inside = np.append(np.append(False, (np.diff(x)[1:] > 0) & (np.diff(x)[:-1] > 0)), False)
        gaps = (np.abs(np.interp(x, joints, expected.T.ravel()) - drawn) * np.abs(weights))[inside]
        if not gaps.max(initial=0) <= max(self.share, 1e-3) * self.moment:
            self.faults.append(f"{what} is not that of the arch")

    def equilibrium(self, solution: Solution) -> Check:
        """The sum that the page shows must vanish."""
        sums = [block.quantity for block in solution.force_sums if isinstance(block, Line)]
        balanced = all(abs(self.problem.number(each.value)) <= DIVIDED * self.moment for each in sums)
        fault = "" if balanced else "the moments of the loads and the reactions do not balance"
        return Check("equilibrium", balanced, solution.force_sums, fault, Evidence.STATICS)
