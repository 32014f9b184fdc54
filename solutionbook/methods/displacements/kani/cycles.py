"""The iteration itself: the first cycle written out, and the table of cycles."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace

import numpy as np

from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.displacements.kani.rehearsal import Array, Landing, Leap, Rehearsal
from solutionbook.methods.displacements.kani.stations import Key, Station
from solutionbook.methods.shared.iteration.joint_stiffness import NEVER_CLOSES
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.methods.shared.writing.prose import counted
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import MOMENT
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Line, Part, Quantity, Span, Table, Worksheet, add

WRITTEN_OUT = 8  # stations; past this, the first cycle is written out for the first few
SHOWN = (12, 6, 2)  # the most cycles to print whole, and otherwise how many of the first and of the last
SHOWN_IF_LARGE = (6, 3, 2)
GAP = "…"


@record
class Cycle:
    number: int
    sums: dict[Station, Quantity] = field(default_factory=dict)
    contributions: dict[Key, Quantity] = field(default_factory=dict)


def is_coupled(stations: Sequence[Station]) -> bool:
    return any(station.inputs for station in stations)


class Iteration:
    def __init__(self, work: Worksheet, stations: Sequence[Station], scale: TableScale) -> None:
        self.work, self.scale = work, scale
        self.stations = [replace(station, moment=scale.copy(station.moment)) for station in stations]
        self.coupled, self.large = is_coupled(stations), len(stations) > MANY
        if self.coupled and any(one.factor.value.letters for s in stations for one in s.outputs.values()):
            raise DoesNotApply(NEVER_CLOSES)
        self.latest: dict[Key, Quantity] = {}
        self.cycles: list[Cycle | None] = []  # None stands for those that are not printed
        self.count = self._count()

    def run(self) -> None:
        most, first, last = SHOWN_IF_LARGE if self.large else SHOWN
        for number in range(1, (self.count if self.count <= most else first) + 1):
            done = self._cycle(number)
        if self.count > most:
            landing = self.count - last + 1
            self.cycles.append(None)
            self._cycle(landing, Leap(self.stations, list(done.sums.values()), landing - first))
            for number in range(landing + 1, self.count + 1):
                self._cycle(number)

    def limits(self) -> dict[Quantity, float]:
        if not self.coupled:
            return {}
        ends = self._contributions(self._rehearsal.limit(self._moments()).tolist())
        return {self.latest[key]: size for key, size in ends.items()}

    def history(self, cycles: int) -> list[dict[Key, float]]:
        return [self._contributions(sums.tolist()) for sums in self._rehearsal.history(cycles, self._moments())]

    def write_first_cycle(self) -> None:
        work, first = self.work, self.cycles[0]
        assert first
        shown = self.stations
        if len(shown) > WRITTEN_OUT:
            shown = [*(s for s in shown if s.head == "ROT")][:3] + [*(s for s in shown if s.head != "ROT")][:1]
        for station in shown:
            work.add(Line(first.sums[station], f"{station.title[0].upper()}{station.title[1:]}:"))
            work.add(*(Line(first.contributions[key]) for key in station.outputs))
        if len(shown) < len(self.stations):
            work.say("The rest of the cycle goes the same way, and is in the table.")

    def write_table(self) -> None:
        work = self.work
        cycles = work.problem.options.cycles
        until: tuple[Part, ...] = (f"for {counted(cycles or 0, 'cycle')} in all, as asked",)
        if not cycles:
            rule = "change by less than" if work.problem.options.tolerance else "have settled to within"
            until = (f"until they {rule} ", self.scale.tolerance, f". That takes {counted(self.count, 'cycle')}")
        gap = "; the first and the last are shown" if None in self.cycles else ""
        work.say("Repeat in the same order, always with the latest contributions, ", *until, f"{gap}.")
        if self.large:
            work.say("The table has the sums. Each contribution is its factor times its sum, and is in the scheme.")
        work.add(self._table_of_sums() if self.large else self._whole_table())

    def _table_of_sums(self) -> Table:
        cell, numbers = self.scale.cell, [str(cycle.number) if cycle else GAP for cycle in self.cycles]
        rows: list[list[Inline]] = [[station.title, cell(station.moment)] for station in self.stations]
        for row, station in zip(rows, self.stations, strict=True):
            row += [cell(cycle.sums[station]) if cycle else "" for cycle in self.cycles]
        return Table([["cycle", "start", *numbers]], rows, ("The sums ", Letter("S"), *self.scale.unit()))

    def _whole_table(self) -> Table:
        stations, cell = self.stations, self.scale.cell
        groups = [Span(station.title, 1 + len(station.outputs)) for station in stations]
        names: list[Inline] = []
        factors: list[Inline] = ["factor"]
        starts: list[Inline] = ["start"]
        for station in stations:
            names += [Letter("S"), *(one.symbol for one in station.outputs.values())]
            factors += ["", *(one.factor for one in station.outputs.values())]
            starts += [cell(station.moment), *[""] * len(station.outputs)]
        rows = [factors, starts]
        for cycle in self.cycles:
            if cycle is None:
                rows.append([GAP, *[""] * len(names)])
                continue
            entries = [q for s in stations for q in (cycle.sums[s], *(cycle.contributions[key] for key in s.outputs))]
            rows.append([str(cycle.number), *map(cell, entries)])
        head: list[list[Inline | Span]] = [["", *groups], ["cycle", *names]]
        caption = ("Sums and contributions", *self.scale.unit())
        return Table(head, rows, caption, rules=(2,), strong=(len(rows) - 1,))

    def listed(self, key: Key) -> list[Inline]:
        return [self.scale.cell(cycle.contributions[key]) if cycle else GAP for cycle in self.cycles]

    def _count(self) -> int:
        if not self.coupled:
            return 1
        options = self.work.problem.options
        self._rehearsal = Rehearsal(self.stations, lambda each: self.work.problem.number(each.value))
        moments = [station.moment.value for station in self.stations]
        return options.cycles or self._rehearsal.cycles_needed(moments, self.scale, settled=not options.tolerance)

    def _moments(self) -> Array:
        return np.array([self.work.problem.number(station.moment.value) for station in self.stations])

    def _contributions(self, sums: Sequence[float]) -> dict[Key, float]:
        pairs = zip(self.stations, sums, strict=True)
        return {key: one.factor.value.number() * size for s, size in pairs for key, one in s.outputs.items()}

    def _cycle(self, number: int, leap: Leap | None = None) -> Cycle:
        cycle, rounding = Cycle(number), self.scale.rounding
        for index, station in enumerate(self.stations):
            formula = Landing(leap, index) if leap else _sum(station, self.latest)
            name, meaning = f"SUM{number}_{station.label}", f"the sum at {station.title} in cycle {number}"
            symbol = Letter("S", station.title.partition(" ")[2])
            total = cycle.sums[station] = self.work.define(
                name, formula, MOMENT, meaning, symbol=symbol, rounding=rounding
            )
            total.amount = inexact(total.amount) if self.coupled else total.amount
            for key, one in station.outputs.items():
                name, meaning = f"{station.head}{number}_{one.label}", f"{one.meaning} in cycle {number}"
                self.latest[key] = cycle.contributions[key] = self.work.define(
                    name, one.factor * total, MOMENT, meaning, symbol=one.symbol, rounding=rounding
                )
        self.cycles.append(cycle)
        return cycle


def _sum(station: Station, latest: Mapping[Key, Quantity]) -> Expr:
    """Contributions that share a weight stand in one bracket."""
    groups: dict[Expr, list[Expr]] = {}
    for weight, key in station.inputs:
        if key in latest:
            groups.setdefault(weight, []).append(latest[key])
    return add([station.moment, *(weight * add(terms) for weight, terms in groups.items())])
