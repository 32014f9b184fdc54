"""The arithmetic of Kani's iteration, cycle by cycle."""

from collections.abc import Sequence
from dataclasses import field, replace
from functools import cached_property

import numpy as np

from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.displacements.kani.recurrence import Array, Recurrence, SkippedCycles, SumAfterSkip
from solutionbook.methods.displacements.kani.sums import ContributionSum, Key, is_coupled
from solutionbook.methods.shared.iteration.joint_stiffness import NEVER_CLOSES
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import MOMENT
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, Worksheet


@record
class CyclesShown:
    most: int  # up to this many cycles are all printed
    first: int  # past that, so many of the first
    last: int  # and of the last


IN_A_SMALL_FRAME = CyclesShown(most=12, first=6, last=2)
IN_A_LARGE_FRAME = CyclesShown(most=6, first=3, last=2)


@record
class Cycle:
    number: int
    sums: dict[ContributionSum, Quantity] = field(default_factory=dict)
    contributions: dict[Key, Quantity] = field(default_factory=dict)


class Iteration:
    def __init__(self, work: Worksheet, sums: Sequence[ContributionSum], scale: TableScale) -> None:
        self.work = work
        self.scale = scale
        self.sums = [replace(each, moment=scale.copy(each.moment)) for each in sums]
        self.coupled = is_coupled(sums)
        self.large = len(sums) > MANY
        self.factors = {key: output.factor for each in sums for key, output in each.outputs.items()}
        if self.coupled and any(factor.value.letters for factor in self.factors.values()):
            raise DoesNotApply(NEVER_CLOSES)
        self.latest: dict[Key, Quantity] = {}
        self.cycles: list[Cycle | None] = []  # None stands for those that are not printed
        self.count = self._cycles_needed()

    def run(self) -> None:
        shown = IN_A_LARGE_FRAME if self.large else IN_A_SMALL_FRAME
        if self.count <= shown.most:
            self.cycles = [self._cycle(number) for number in range(1, self.count + 1)]
            return
        first = [self._cycle(number) for number in range(1, shown.first + 1)]
        resumed = self.count - shown.last + 1
        skipped = SkippedCycles(self.sums, list(first[-1].sums.values()), resumed - shown.first)
        self.cycles = [*first, None, self._cycle(resumed, skipped)]
        self.cycles += [self._cycle(number) for number in range(resumed + 1, self.count + 1)]

    def limits(self) -> dict[Quantity, float]:
        """Where the last contributions would end up. Empty if one cycle is exact."""
        if not self.coupled:
            return {}
        limits = self._contributions(self._recurrence.limit(self._moments()))
        return {self.latest[key]: size for key, size in limits.items()}

    def history(self, cycles: int) -> list[dict[Key, float]]:
        """The contributions before the first cycle, and after each."""
        return [self._contributions(sums) for sums in self._recurrence.history(cycles, self._moments())]

    @cached_property
    def _recurrence(self) -> Recurrence:
        return Recurrence(self.sums, lambda each: self.work.problem.number(each.value))

    def _cycles_needed(self) -> int:
        options = self.work.problem.options
        if not self.coupled:
            return 1
        if options.cycles:
            return options.cycles
        moments = [each.moment.value for each in self.sums]
        return self._recurrence.cycles_needed(moments, self.scale, settled=not options.tolerance)

    def _moments(self) -> Array:
        return np.array([self.work.problem.number(each.moment.value) for each in self.sums])

    def _contributions(self, sizes: Array) -> dict[Key, float]:
        pairs = zip(self.sums, sizes.tolist(), strict=True)
        return {key: self.factors[key].value.number() * size for each, size in pairs for key in each.outputs}

    def _cycle(self, number: int, skipped: SkippedCycles | None = None) -> Cycle:
        cycle = Cycle(number)
        for index, each in enumerate(self.sums):
            formula = SumAfterSkip(skipped, index) if skipped else each.formula(self.latest)
            size = cycle.sums[each] = self._sum(each, formula, number)
            for key, output in each.outputs.items():
                self.latest[key] = cycle.contributions[key] = self.work.define(
                    f"{each.kind.value}{number}_{output.label}",
                    output.factor * size,
                    MOMENT,
                    f"{output.meaning} in cycle {number}",
                    symbol=output.symbol,
                    rounding=self.scale.rounding,
                )
        return cycle

    def _sum(self, place: ContributionSum, formula: Expr, number: int) -> Quantity:
        name, meaning = f"SUM{number}_{place.label}", f"the sum at {place.title} in cycle {number}"
        size = self.work.define(name, formula, MOMENT, meaning, symbol=place.symbol, rounding=self.scale.rounding)
        if self.coupled:
            size.amount = inexact(size.amount)
        return size
