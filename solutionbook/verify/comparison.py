"""Holds a solution's named values against the independent ones."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import inf, isfinite

import numpy as np

from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.verify.independent.reference import Measure, Reference, reference

ROUNDING = 1e-10  # a whole kind below this share of its natural size is zero


@record
class Disagreement:
    name: str
    value: float
    expected: float
    gap: float  # as a share of the largest of its kind

    def __str__(self) -> str:
        return f"{self.name} = {self.value:.7g}, not {self.expected:.7g}"


@record
class Comparison:
    compared: int
    worst: float  # the largest gap, agreeing or not
    disagreements: tuple[Disagreement, ...]  # the worst first

    @property
    def passed(self) -> bool:
        return not self.disagreements


def compare(problem: Problem | Reference, values: Mapping[str, float], share: float = 1e-7) -> Comparison:
    """Every name that the independent solution knows must lie within `share` of the largest of its kind."""
    solved = problem if isinstance(problem, Reference) else reference(problem)
    accepted = {name: solved.values.accepted(name) for name in values if name in solved.values}
    sizes = scales(solved, ((name, options[0]) for name, options in accepted.items()))
    rows = []
    for name, options in accepted.items():
        value = values[name]
        gap = (
            min(abs(value - option) for option in options) / sizes[solved.values.measure(name)]
            if isfinite(value)
            else inf
        )
        rows.append(Disagreement(name, value, options[0], gap))
    rows.sort(key=lambda row: -row.gap)
    return Comparison(len(rows), rows[0].gap if rows else 0.0, tuple(row for row in rows if row.gap > share))


def scales(solved: Reference, also: Iterable[tuple[str, float]] = ()) -> dict[Measure, float]:
    """The largest of each kind. Where a whole kind is zero, the size that the other kinds suggest for it."""
    largest = _largest(solved)
    for name, value in also:
        if (measure := solved.values.measure(name)) in largest:
            largest[measure] = max(largest[measure], abs(value))
    natural = _natural(solved, largest)
    sizes = {kind: size if size > ROUNDING * natural[kind] else natural[kind] or 1.0 for kind, size in largest.items()}
    return {**sizes, "position": solved.assembly.extent, "count": 1.0}


def _largest(solved: Reference) -> dict[Measure, float]:
    assembly = solved.assembly
    ends = [(placed.element, placed.actions(solved.forces)) for placed in assembly.members.values()]
    actions = np.abs([actions for _, actions in ends]).reshape(-1, 2, 3)
    midspan = max(abs(element.midspan_moments(actions)[0]) for element, actions in ends)
    reactions = [(abs(solved.forces[row]), r.couple) for held in assembly.supports.values() for row, r in held.items()]
    moved, angular = np.abs(solved.displacements), np.array(assembly.angular)
    return {
        "force": float(max([actions[:, 0].max(), *(size for size, couple in reactions if not couple)])),
        "moment": float(max([actions[:, 1].max(), midspan, *(size for size, couple in reactions if couple)])),
        "translation": float(moved[~angular].max(initial=0)),
        "rotation": float(moved[angular].max(initial=0)),
    }


def _natural(solved: Reference, largest: Mapping[Measure, float]) -> dict[Measure, float]:
    """Forces and movements stand in for each other through the softest part of the structure."""
    assembly, length = solved.assembly, solved.assembly.extent
    softest = max(mode.flexibility * (length**2 if mode.angular else 1) for mode in assembly.modes)
    loads = max(placed.element.loading.size for placed in assembly.members.values())
    force = max(largest["force"], largest["moment"] / length, loads)
    movement = max(largest["translation"], largest["rotation"] * length)
    force, movement = max(force, movement / softest if softest else 0), max(movement, force * softest)
    return {"force": force, "moment": force * length, "translation": movement, "rotation": movement / length}
