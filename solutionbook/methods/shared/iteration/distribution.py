"""The arithmetic of moment distribution: balance the joints, carry over, and again.

table = Distribution(joints, scale, fixed_end_moments, Case("s1", "in sway 1"))
table.balance(); table.carry_over(); table.balance()
table.column(end)                       # the sum of one column, as a formula
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import field
from enum import Enum, auto

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, Joints, label_of, place_of, subscript_of
from solutionbook.methods.shared.iteration.limit import at_the_limit
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.problem.dimension import MOMENT
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, add, expr
from solutionbook.trace.functions import Solved, System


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
    joint: str | None = None  # the one that is balanced, where they are taken in turn


def joint_subscript(joints: Joints, joint: str) -> str:
    """Its node; or for a hinged end that is balanced by itself, that end."""
    first = joints.groups[joint][0]
    return subscript_of(first) if first in joints.skeleton.hinged else first[0]


class Distribution:
    """One table, which grows as it is released, balanced and carried over."""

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
        self.remainders: dict[End, Quantity] = {}  # what all the cycles after the last would add
        self._since_balance = {end: [moment] for end, moment in starts.items()}  # taken since its joint was balanced
        self._to_carry: dict[End, tuple[Quantity, DistributionRow]] = {}  # by the end that takes half, with its row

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
        for end, entry in row.entries.items():
            self._since_balance.setdefault(end, []).append(entry)

    def out_of_balance(self) -> dict[str, Expr]:
        """For each joint, the sum of what it has taken since it was last balanced."""
        terms = {joint: self._unbalanced_terms(joint) for joint in self.joints.groups}
        return {joint: add(each) for joint, each in terms.items() if each}

    def balance(self, only: Collection[End] | None = None) -> None:
        """Balance every joint at once. With `only`, the other ends' shares are not worked."""
        self._to_carry = {}
        self._balance(self.joints.groups, only)
        self.cycle += 1

    def balance_in_turn(self) -> None:
        """Balance one joint after another, each with what the joints before it have just carried over.

        What goes back to a joint that has had its turn waits for `carry_over`, so that a table can close on a balance.
        """
        self._to_carry = {}
        joints = list(self.joints.groups)
        for index, joint in enumerate(joints):
            self._balance([joint], None, joint)
            self._carry(end for later in joints[index + 1 :] for end in self.joints.groups[later])
        self.cycle += 1

    def to_carry(self) -> dict[End, Quantity]:
        """The balancing moments that are still to be carried over, by the ends that take half of them."""
        return {end: moment for end, (moment, _) in self._to_carry.items()}

    def carry_over(self, only: Collection[End] | None = None) -> None:
        self._carry([end for end in self._to_carry if only is None or end in only])

    def column(self, end: End) -> Expr:
        entries = [row.entries[end] for row in self.rows if end in row.entries]
        if end in self.remainders:
            entries.append(self.remainders[end])
        return add(entries)

    def history(self) -> dict[End, list[float]]:
        """Each end moment before the first cycle, and after each balance of its joint."""
        running = dict.fromkeys(self.joints.ends, 0.0)
        found: dict[End, list[float]] = {end: [] for end in self.joints.joint_of if end[1] != SPRING}
        for row in self.rows:
            for end, entry in row.entries.items():
                running[end] += self._number(entry)
            if row.kind is RowKind.CARRY_OVER:
                continue
            for end, moments in found.items():
                if row.joint in (None, self.joints.joint_of[end]) or len(moments) <= row.cycle:
                    moments[row.cycle :] = [running[end]]
        return found

    def still_to_come(self) -> dict[End, Expr]:
        """What each column would gain if the cycles went on for ever.

        All that a joint has still to balance is what waits to be carried to it, and half of its neighbours' shares of
        all that they have still to balance.
        """
        joints, waiting = self.joints, self.to_carry()
        index = {joint: i for i, joint in enumerate(joints.groups)}
        senders = {end[::-1]: end for end in joints.factors if joints.carries(end)}
        rows = []
        for joint, ends in joints.groups.items():
            row = {index[joint]: expr(1)}
            for sender in (senders[end] for end in ends if end in senders):
                row[index[joints.joint_of[sender]]] = joints.factors[sender] / 2
            rows.append(row)
        right = [add(waiting[end] / 2 for end in ends if end in waiting) for ends in joints.groups.values()]
        system = System(tuple(rows), tuple(right))
        totals = {joint: at_the_limit(Solved(system, i)) for joint, i in index.items()}
        shares = {end: -(factor * totals[joints.joint_of[end]]) for end, factor in joints.factors.items()}
        found = {}
        for end in joints.ends:
            carried = [waiting.get(end, 0), shares[senders[end]] if end in senders else 0]
            found[end] = shares.get(end, 0) + add(carried) / 2
        return found

    def run_to_the_limit(self) -> None:
        """Let the columns' sums include the cycles that are too small to be worth a row."""
        for end, formula in self.still_to_come().items():
            if formula.value:
                self.remainders[end] = at_the_limit(formula, self.scale.rounding)

    def _unbalanced_terms(self, joint: str) -> list[Expr]:
        terms: list[Expr] = [
            moment for end in self.joints.ends_at(joint) for moment in self._since_balance.get(end, ())
        ]
        if not self.cycle and joint in self.couples:
            terms.append(-self.couples[joint])
        return terms

    def _balance(self, joints: Iterable[str], only: Collection[End] | None, alone: str | None = None) -> None:
        """Adds a row of balancing moments, and under it a row for their carry-overs."""
        row = DistributionRow(RowKind.BALANCE, self.cycle + 1, joint=alone)
        carried = DistributionRow(RowKind.CARRY_OVER, row.cycle, joint=alone)
        for joint in joints:
            terms = self._unbalanced_terms(joint)
            for end in self.joints.ends_at(joint):
                self._since_balance.pop(end, None)
            ends = [end for end in self.joints.groups[joint] if only is None or end in only]
            if not terms or not ends:
                continue
            moment = add(terms)
            if not self.cycle:
                moment = self.unbalanced[joint] = self._first_unbalanced(joint, moment)
            for end in ends:
                row.entries[end] = self._balancing_moment(end, moment, row.cycle)
                if self.joints.carries(end):
                    self._to_carry[end[::-1]] = row.entries[end], carried
        if row.entries:
            self.rows += [row, carried]

    def _carry(self, ends: Iterable[End]) -> None:
        for end in ends:
            if end in self._to_carry:
                moment, row = self._to_carry.pop(end)
                entry = self._entry(f"CO{row.cycle}", end, moment / 2, f"carry-over {row.cycle}", "carried")
                row.entries[end] = entry
                self._since_balance.setdefault(end, []).append(entry)

    def _number(self, quantity: Quantity) -> float:
        return self.work.problem.number(quantity.value)

    def _first_unbalanced(self, joint: str, moment: Expr) -> Quantity:
        node = self.joints.groups[joint][0][0]
        meaning = f"the unbalanced moment at {node} in the first cycle {self.case.words}".strip()
        symbol = Letter("U", joint_subscript(self.joints, joint))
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
