"""The mechanisms that a person would try: the independent ones, and combinations that close a hinge. In floats.

These choose only what the page shows. The true mechanism comes from `search`.
"""

from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import pairwise, product
from math import inf

import numpy as np

from solutionbook.methods.collapse.fields import NEGLIGIBLE, Fields, null_space
from solutionbook.methods.collapse.search import Hinges
from solutionbook.methods.collapse.simplex import Array
from solutionbook.methods.collapse.sites import AFTER_COUPLE, BEFORE_COUPLE, Run, Site
from solutionbook.records import record

FIRST_COMBINATIONS, LATER_COMBINATIONS = 2, 2  # how many are tried of pairs, and then by adding to the best
TURNS = 1e-7


class Kind(Enum):
    BEAM = "beam"
    CANTILEVER = "cantilever"
    SWAY = "sway"
    GABLE = "gable"
    FRAME = "frame"
    JOINT = "joint"
    COMBINED = "combined"


@record(eq=False)
class Trial:
    kind: Kind
    hinges: tuple[Site, ...]
    work: Array  # at each site, its plastic moment times its rotation
    factor: float  # infinite if the loads do no work
    where: str = ""  # the span or the joint
    parts: tuple["Trial", ...] = ()  # the independent mechanisms in a combination


class Trials:
    def __init__(self, fields: Fields, collapse: Hinges) -> None:
        self.fields, self.sites, self.problem = fields, fields.sites, fields.problem
        self._index = {site: index for index, site in enumerate(self.sites.all)}
        self._strengths = np.array(list(fields.strengths.values()))
        self._rows = np.array([fields.row(site, self._inside(site, collapse)) for site in self.sites.all])
        self.independent = sorted(self._independent(), key=lambda trial: list(Kind).index(trial.kind))
        self._joints = [trial for trial in self.independent if trial.kind is Kind.JOINT]
        self._basis = np.linalg.pinv(np.array([trial.work for trial in self.independent]).T)

    def through(self, hinges: Hinges) -> Trial:
        """The mechanism that has these hinges."""
        work, chosen = np.zeros(len(self._index)), [self._index[site] for site in hinges]
        rows = self._rows[chosen]
        work[chosen] = np.linalg.svd(rows[:, 1:])[0][:, -1] if self.fields.redundants else 1.0
        return self._combination(work, tuple(hinges))

    def combinations(self) -> list[Trial]:
        """The best pairs. Then the best of those takes in one more mechanism at a time, while its factor falls."""
        moving = [trial for trial in self.independent if trial.kind is not Kind.JOINT]
        frames = [trial for trial in moving if trial.kind not in (Kind.BEAM, Kind.CANTILEVER)]
        found = {trial.hinges: trial for trial in self.independent}
        pairs = sorted((each for frame in frames for each in self._added_to(frame, moving)), key=_by_factor)
        tried = [*{trial.hinges: trial for trial in pairs if trial.hinges not in found}.values()][:FIRST_COMBINATIONS]
        for _ in range(LATER_COMBINATIONS if tried else 0):
            best = min(tried, key=_by_factor)
            others = [trial for trial in moving if trial not in best.parts]
            better = [trial for trial in self._added_to(best, others) if trial.factor < best.factor * (1 - TURNS)]
            tried += sorted((trial for trial in better if trial.hinges not in found), key=_by_factor)[:1]
        return tried

    def _inside(self, site: Site, collapse: Hinges) -> float:
        return collapse.get(site, self.fields.positions[site])

    def _factor(self, work: Array) -> float:
        internal, external = np.abs(work).sum(), abs(self._rows[:, 0] @ work)
        return float(internal / external * self.fields.factor_unit) if external > NEGLIGIBLE * internal else inf

    def _hinges(self, work: Array) -> tuple[Site, ...]:
        return tuple(self.sites.all[index] for index in np.flatnonzero(np.abs(work) > TURNS * np.abs(work).max()))

    def _combination(self, work: Array, hinges: tuple[Site, ...]) -> Trial:
        shares = np.abs(self._basis @ work)
        parts = (trial for trial, share in zip(self.independent, shares, strict=True) if share > 1e-5 * shares.max())
        return Trial(Kind.COMBINED, hinges, work, self._factor(work), parts=tuple(parts))

    def _independent(self) -> Iterator[Trial]:
        wanted, spanned = len(self._index) - self.fields.redundants, np.zeros((0, len(self._index)))
        for kind, where, allowed in self._patterns():
            for work in self._mechanisms_among(allowed):
                new = work - spanned.T @ (spanned @ work)
                if np.linalg.norm(new) > 1e-6:
                    spanned = np.vstack([spanned, new / np.linalg.norm(new)])
                    yield Trial(kind, self._hinges(work), work, self._factor(work), where)
            if len(spanned) == wanted:
                return

    def _mechanisms_among(self, allowed: Sequence[Site]) -> Iterator[Array]:
        """One for each site that completes a mechanism with those before it. None has a hinge to spare."""
        stiff: list[int] = []
        for index in dict.fromkeys(self._index[site] for site in allowed):
            ways = null_space(self._rows[[*stiff, index], 1:].T)
            if ways.size:
                work = np.zeros(len(self._index))
                work[[*stiff, index]] = ways[:, 0]
                yield work
            else:
                stiff.append(index)

    def _patterns(self) -> Iterator[tuple[Kind, str, Sequence[Site]]]:
        """Sets of sites in which to look for a mechanism. The last holds every site, so that none is missed."""
        sites, problem = self.sites, self.problem
        for node in problem.nodes:
            here = [site for site in sites.all if site.node == node]
            if len(here) > 1:
                yield Kind.JOINT, node, here
        for before, after in pairwise(sites.all):
            if (before.side, after.side) == (BEFORE_COUPLE, AFTER_COUPLE) and before.at == after.at:
                yield Kind.JOINT, f"{before.label}, {after.label}", [before, after]
        for run in sorted(sites.runs, key=self._overhangs, reverse=True):  # a hinge at its root is an overhang's own
            kind = Kind.CANTILEVER if self._overhangs(run) else Kind.BEAM
            if kind is Kind.CANTILEVER or problem.kind == "beam":
                yield kind, run.label, sites.ends_of(run)
            for site in sites.inside(run):
                yield kind, run.label, [*sites.ends_of(run), site]
        yield from self._sways()
        yield from self._gables()
        last = Kind.BEAM if problem.kind == "beam" else Kind.FRAME
        yield last, "", sorted(sites.all, key=lambda site: (not site.node, bool(site.segment)))

    def _overhangs(self, run: Run) -> bool:
        held = {restraint.node for restraint in self.problem.restraints}
        return any(len(self.problem.members_at[end]) == 1 and end not in held for end in (run.nodes[0], run.nodes[-1]))

    def _extent(self, run: Run, axis: int) -> list[float]:
        ends = run.nodes[0], run.nodes[-1]
        return sorted(self.problem.nodes[end].numbers(self.problem.sample)[axis] for end in ends)

    def _sways(self) -> Iterator[tuple[Kind, str, Sequence[Site]]]:
        """The columns that a level cut passes through, storey by storey."""
        heights = {run: self._extent(run, 1) for run in self.sites.runs}
        for low, high in pairwise(sorted({level for extent in heights.values() for level in extent})):
            columns = [run for run, (foot, head) in heights.items() if foot <= low and high <= head]
            yield Kind.SWAY, "", [site for run in columns for site in self.sites.ends_of(run)]

    def _gables(self) -> Iterator[tuple[Kind, str, Sequence[Site]]]:
        """Two rafters flatten, and push over the columns on their right."""
        runs = self.sites.runs
        for node, place in self.problem.nodes.items():
            rafters = [run for run in runs if node in (run.nodes[0], run.nodes[-1])]
            if len(rafters) == 2 and all(run.members[0].axes[0].x for run in rafters):
                x = self.problem.number(place.x)
                columns = [run for run in runs if not run.members[0].axes[0].x and self._extent(run, 0)[0] > x]
                yield Kind.GABLE, node, [site for run in (*rafters, *columns) for site in self.sites.ends_of(run)]

    def _added_to(self, first: Trial, others: Sequence[Trial]) -> Iterator[Trial]:
        """For each other mechanism, the best sum with the first in which a hinge closes."""
        for other in (other for other in others if other is not first):
            sums = [self._with_joints_turned(first.work + other.work * size) for size in self._sizes(first, other)]
            for work in sorted(sums, key=self._factor)[:1]:
                hinges, factor = self._hinges(work), self._factor(work)
                single = null_space(self._rows[[self._index[site] for site in hinges], 1:].T).shape[1] == 1
                if single and _is_worth_trying(factor, first, other):
                    yield self._combination(work, hinges)

    def _sizes(self, first: Trial, other: Trial) -> set[float]:
        """The multiples of the other at which two hinges at one place turn equally."""
        sizes = set()
        for mine, theirs in product(first.hinges, other.hinges):
            if mine is theirs or (mine.node and mine.node == theirs.node):
                i, j = self._index[mine], self._index[theirs]
                ratio = float(first.work[i] / self._strengths[i] / (other.work[j] / self._strengths[j]))
                sizes |= {-ratio} if mine is theirs else {-ratio, ratio}
        return sizes

    def _with_joints_turned(self, work: Array) -> Array:
        for joint in self._joints:
            ends = [self._index[site] for site in joint.hinges]
            if np.count_nonzero(np.abs(work[ends]) > TURNS) > 1:
                turned = min((work - joint.work * work[end] / joint.work[end] for end in ends), key=self._factor)
                if self._factor(turned) < self._factor(work) * (1 - TURNS):
                    work = turned
        return work


def _by_factor(trial: Trial) -> float:
    return trial.factor


def _is_worth_trying(factor: float, first: Trial, other: Trial) -> bool:
    """A person would add two mechanisms that both do work. One that does none must lower the factor."""
    lower, higher = sorted((first.factor, other.factor))
    if higher == inf:
        return factor < lower * (1 - TURNS)
    return factor < min(higher, 2 * lower)
