"""The arithmetic of Kani's iteration, cycle by cycle."""

from collections.abc import Sequence
from dataclasses import field, replace
from functools import cached_property

import numpy as np

from solutionbook.algebra import Value
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.displacements.kani.recurrence import (
    Array,
    Recurrence,
    SkippedCycles,
    SumAfterSkip,
    limit_of_sums,
)
from solutionbook.methods.displacements.kani.sums import ContributionSum, Key, is_coupled
from solutionbook.methods.shared.iteration.convergence import is_cut_short, iteration_scale
from solutionbook.methods.shared.iteration.joint_stiffness import NEVER_CLOSES
from solutionbook.methods.shared.iteration.limit import Converged, are_fractions
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, Worksheet


@record
class CyclesShown:
    most: int  # up to this many cycles are all printed
    first: int  # past that, so many of the first
    last: int  # and of the last


IN_A_SMALL_FRAME = CyclesShown(most=12, first=6, last=2)
IN_A_LARGE_FRAME = CyclesShown(most=6, first=3, last=2)
MOST_WORKED = 60  # up to this many cycles, a small frame works every one, and goes on to the last decimal of its table


@record
class Cycle:
    number: int | None  # None for the limit, which a further cycle leaves as it is
    sums: dict[ContributionSum, Quantity] = field(default_factory=dict)
    contributions: dict[Key, Quantity] = field(default_factory=dict)


class Iteration:
    def __init__(self, work: Worksheet, sums: Sequence[ContributionSum], moments: Sequence[Value]) -> None:
        """`moments` are all that the iteration starts from, and set the decimals of its table."""
        self.work = work
        self.sums = list(sums)
        self.coupled = is_coupled(sums)
        self.large = len(sums) > MANY
        self.factors = {key: output.factor for each in sums for key, output in each.outputs.items()}
        if self.coupled and any(factor.value.letters for factor in self.factors.values()):
            raise DoesNotApply(NEVER_CLOSES)
        self.scale, self.count = self._scale_and_count(moments)
        self.sums = [replace(each, moment=self.scale.copy(each.moment)) for each in sums]
        self.latest: dict[Key, Quantity] = {}
        self.cycles: list[Cycle | None] = []  # as they are printed; None stands for those that are not
        self.limits: dict[Quantity, float] = {}
        self.in_fractions = False  # whether the limit is written so

    def run(self) -> None:
        shown = IN_A_LARGE_FRAME if self.large else IN_A_SMALL_FRAME
        if self.count <= (shown.most if self.large else MOST_WORKED):
            self.cycles = [self._cycle(number) for number in range(1, self.count + 1)]
            if self.count > shown.most and self.work.detail is not Detail.FULL:
                self.cycles[shown.first : -shown.last] = [None]
        else:
            self._run_with_a_skip(shown)
        if not self.coupled:
            return
        if is_cut_short(self.work.problem):
            limits = self._contributions(self._recurrence.limit(self._moments()))
            self.limits = {self.latest[key]: size for key, size in limits.items()}
        else:
            last = {key: self.work.problem.number(size.value) for key, size in self.latest.items()}
            self.cycles.append(self._limit())
            self.limits = {self.latest[key]: size for key, size in last.items()}

    def history(self, cycles: int) -> list[dict[Key, float]]:
        """The contributions before the first cycle, and after each."""
        return [self._contributions(sums) for sums in self._recurrence.history(cycles, self._moments())]

    @cached_property
    def _recurrence(self) -> Recurrence:
        return Recurrence(self.sums, lambda each: self.work.problem.number(each.value))

    def _scale_and_count(self, moments: Sequence[Value]) -> tuple[TableScale, int]:
        if self.coupled and not self.large:
            scale = iteration_scale(self.work, moments, exact=False, to_last_figure=True)
            if (count := self._cycles_needed(scale)) <= MOST_WORKED:
                return scale, count
        scale = iteration_scale(self.work, moments, exact=not self.coupled, to_last_figure=False)
        return scale, self._cycles_needed(scale)

    def _cycles_needed(self, scale: TableScale) -> int:
        options = self.work.problem.options
        if not self.coupled:
            return 1
        if options.cycles:
            return options.cycles
        moments = [each.moment.value for each in self.sums]
        return self._recurrence.cycles_needed(moments, scale, settled=not options.tolerance)

    def _moments(self) -> Array:
        return np.array([self.work.problem.number(each.moment.value) for each in self.sums])

    def _contributions(self, sizes: Array) -> dict[Key, float]:
        pairs = zip(self.sums, sizes.tolist(), strict=True)
        return {key: self.factors[key].value.number() * size for each, size in pairs for key in each.outputs}

    def _run_with_a_skip(self, shown: CyclesShown) -> None:
        first = [self._cycle(number) for number in range(1, shown.first + 1)]
        resumed = self.count - shown.last + 1
        skipped = SkippedCycles(self.sums, list(first[-1].sums.values()), resumed - shown.first)
        formulas = [SumAfterSkip(skipped, index) for index in range(len(self.sums))]
        self.cycles = [*first, None, self._cycle(resumed, formulas)]
        self.cycles += [self._cycle(number) for number in range(resumed + 1, self.count + 1)]

    def _limit(self) -> Cycle:
        limits = limit_of_sums(self.sums)
        self.in_fractions = are_fractions(self.work.problem, (limit.value for limit in limits))
        return self._cycle(None, [Converged(limit, self.in_fractions) for limit in limits])

    def _cycle(self, number: int | None, formulas: Sequence[Expr] = ()) -> Cycle:
        """`formulas` give its sums, where they do not follow from the latest contributions."""
        cycle = Cycle(number)
        tag, when = (str(number), f"in cycle {number}") if number else ("", "once it has settled")
        rounding = None if self.in_fractions else self.scale.rounding
        for index, each in enumerate(self.sums):
            formula = formulas[index] if formulas else each.formula(self.latest)
            name, meaning = f"SUM{tag}_{each.label}", f"the sum at {each.title} {when}"
            size = self.work.define(name, formula, MOMENT, meaning, symbol=each.symbol, rounding=rounding)
            if self.coupled and not self.in_fractions:
                size.amount = inexact(size.amount)
            cycle.sums[each] = size
            for key, output in each.outputs.items():
                share = output.factor * size
                if number is None and not self.in_fractions:  # so that it is its own value, correctly rounded
                    share = Converged(share)
                self.latest[key] = cycle.contributions[key] = self.work.define(
                    f"{each.kind.value}{tag}_{output.label}",
                    share,
                    MOMENT,
                    f"{output.meaning} {when}",
                    symbol=output.symbol,
                    rounding=rounding,
                )
        return cycle
