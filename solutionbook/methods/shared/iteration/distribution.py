"""The arithmetic of moment distribution: balance the joints, carry over, and again.

table = Distribution(joints, scale, fixed_end_moments, Case("s1", "in sway 1"))
table.balance(); table.carry_over(); table.balance()
table.column(end)                       # the sum of one column, as a formula
"""

from collections.abc import Collection, Mapping
from dataclasses import field
from enum import Enum, auto

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, Joints, label_of, place_of, subscript_of
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.problem.dimension import MOMENT
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, add

CYCLES_TO_THE_LIMIT = 60  # each cycle at least halves what is out of balance


@record
class Case:
    """Tells one table's entries from another's."""

    tag: str = ""  # in their names
    words: str = ""  # in their meanings

    def name(self, head: str, label: str) -> str:
        return "_".join(filter(None, (head, self.tag, label)))


class RowKind(Enum):
    FIXED_END = auto()
    RELEASE = auto()
    BALANCE = auto()
    CARRY_OVER = auto()


@record(eq=False)
class DistributionRow:
    kind: RowKind
    cycle: int  # zero before the first balance
    entries: dict[End, Quantity] = field(default_factory=dict)


class Distribution:
    """One table, which grows by a row at each call of `release`, `balance` or `carry_over`."""

    def __init__(
        self,
        joints: Joints,
        scale: TableScale,
        fixed: Mapping[End, Quantity],
        case: Case,
        couples: Mapping[str, Quantity] | None = None,
    ) -> None:
        self.joints = joints
        self.work = joints.work
        self.scale = scale
        self.case = case
        self.couples = couples or {}  # applied to the joints
        starts = {end: scale.copy(moment) for end, moment in fixed.items() if moment.value}
        self.rows = [DistributionRow(RowKind.FIXED_END, 0, starts)]
        self.cycle = 0
        self.unbalanced: dict[str, Quantity] = {}  # by joint, in the first cycle
        self._since_balance = list(self.rows)

    def rows_of(self, kind: RowKind) -> list[DistributionRow]:
        return [row for row in self.rows if row.kind is kind]

    def release(self, known: Mapping[End, Quantity]) -> None:
        """Bring each released end to its known moment, and carry half of the change to the far end."""
        fixed = self.rows[0].entries
        changes = {}
        for end in self.joints.released:
            terms: list[Expr] = [known[end]] if known[end].value else []
            if end in fixed:
                terms.append(-fixed[end])
            if terms:
                changes[end] = self._entry("REL", end, add(terms), "the moment that releases the end,", "carried")
        if not changes:
            return
        row = DistributionRow(RowKind.RELEASE, 0, dict(changes))
        for end, change in changes.items():
            if self.joints.carries(end):
                what = "the moment carried over from the released end,"
                row.entries[end[::-1]] = self._entry("REL", end[::-1], change / 2, what, "carried")
        self.rows.append(row)
        self._since_balance.append(row)

    def out_of_balance(self) -> dict[str, Expr]:
        """For each joint, the sum of what it has taken since it was last balanced."""
        found = {}
        for joint in self.joints.groups:
            ends = self.joints.ends_at(joint)
            terms: list[Expr] = [row.entries[end] for end in ends for row in self._since_balance if end in row.entries]
            if not self.cycle and joint in self.couples:
                terms.append(-self.couples[joint])
            if terms:
                found[joint] = add(terms)
        return found

    def balance(self, only: Collection[End] | None = None) -> None:
        """Balance every joint at once. With `only`, the other ends' shares are not worked."""
        row = DistributionRow(RowKind.BALANCE, self.cycle + 1)
        for joint, moment in self.out_of_balance().items():
            ends = [end for end in self.joints.groups[joint] if only is None or end in only]
            if ends and not self.cycle:
                moment = self.unbalanced[joint] = self._first_unbalanced(joint, moment)
            for end in ends:
                row.entries[end] = self._balancing_moment(end, moment, row.cycle)
        self.cycle = row.cycle
        self._since_balance = []
        if row.entries:
            self.rows.append(row)

    def to_carry(self) -> dict[End, Quantity]:
        """The last balancing moments, by the ends that take half of them."""
        last = self.rows[-1]
        if last.cycle != self.cycle:
            return {}
        return {end[::-1]: moment for end, moment in last.entries.items() if self.joints.carries(end)}

    def carry_over(self, only: Collection[End] | None = None) -> None:
        row = DistributionRow(RowKind.CARRY_OVER, self.cycle)
        for end, moment in self.to_carry().items():
            if only is None or end in only:
                what = f"carry-over {self.cycle}"
                row.entries[end] = self._entry(f"CO{self.cycle}", end, moment / 2, what, "carried")
        self._since_balance = [row]
        if row.entries:
            self.rows.append(row)

    def column(self, end: End) -> Expr:
        return add(row.entries[end] for row in self.rows if end in row.entries)

    def history(self) -> dict[End, list[float]]:
        """Each end moment before the first cycle, and after each balance."""
        running = dict.fromkeys(self.joints.ends, 0.0)
        found: dict[End, list[float]] = {end: [] for end in self.joints.joint_of if end[1] != SPRING}
        for row in self.rows:
            for end, entry in row.entries.items():
                running[end] += self._number(entry)
            if row.kind is not RowKind.CARRY_OVER:
                for end, moments in found.items():
                    moments[row.cycle :] = [running[end]]
        return found

    def limit(self) -> dict[End, float]:
        """Where the columns' sums would end up, found by carrying on in floats."""
        joints = self.joints
        factors = {end: self._number(factor) for end, factor in joints.factors.items()}
        moments = {end: sum(map(self._number, self.column(end).leaves())) for end in joints.ends}
        couples = {joint: self._number(couple) for joint, couple in self.couples.items()}
        for end, entry in self.rows_of(RowKind.BALANCE)[-1].entries.items():
            if joints.carries(end) and end[::-1] in factors:  # the carry-overs that the table left out
                moments[end[::-1]] += self._number(entry) / 2
        ends_at = {joint: joints.ends_at(joint) for joint in joints.groups}
        for _ in range(CYCLES_TO_THE_LIMIT):
            for joint, ends in joints.groups.items():
                unbalanced = sum(moments[end] for end in ends_at[joint]) - couples.get(joint, 0.0)
                for end in ends:
                    moments[end] -= factors[end] * unbalanced
                    if joints.carries(end):
                        moments[end[::-1]] -= factors[end] * unbalanced / 2
        return moments

    def _number(self, quantity: Quantity) -> float:
        return self.work.problem.number(quantity.value)

    def _first_unbalanced(self, joint: str, moment: Expr) -> Quantity:
        first_end = self.joints.groups[joint][0]
        node = first_end[0]
        meaning = f"the unbalanced moment at {node} in the first cycle {self.case.words}".strip()
        symbol = Letter("U", node if joint == node else subscript_of(first_end))
        name = self.case.name("U", joint)
        return self.work.define(name, moment, MOMENT, meaning, symbol=symbol, rounding=self.scale.rounding)

    def _balancing_moment(self, end: End, unbalanced: Expr, cycle: int) -> Quantity:
        share = -(self.joints.factors[end] * unbalanced)
        entry = self._entry(f"BAL{cycle}", end, share, f"balancing moment {cycle}", "bal")
        if cycle > 1:  # the first cycle stays exact, in case the table closes there
            entry.amount = inexact(entry.amount)
        return entry

    def _entry(self, head: str, end: End, formula: Expr, what: str, superscript: str) -> Quantity:
        name = self.case.name(head, label_of(end))
        meaning = f"{what} {place_of(end)} {self.case.words}".strip()
        symbol = Letter("M", subscript_of(end), superscript)
        return self.work.define(name, formula, MOMENT, meaning, symbol=symbol, rounding=self.scale.rounding)
