"""The table of moment distribution: balance every joint, carry over, and again.

table = Distribution(joints, scale, fixed_end_moments, Case("s1", "in sway 1"))
table.balance(); table.carry_over(); table.balance()
table.show({end: work.define(..., table.column(end)) for end in ends}, caption)
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import field
from itertools import groupby

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, Joints, label_of, place_of, subscript_of
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.problem.dimension import MOMENT
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Quantity, Span, Table, add

FIRST, LAST = 8, 2  # the cycles that a long table prints
CARRY_ON = 60  # each cycle at least halves what is out of balance, so this many reach the limit


@record
class Case:
    """Tells one table's entries from another's."""

    tag: str = ""
    words: str = ""

    def name(self, head: str, label: str) -> str:
        return "_".join(filter(None, (head, self.tag, label)))


@record
class Row:
    title: str
    cycle: int
    entries: dict[End, Quantity] = field(default_factory=dict)


class Distribution:
    def __init__(
        self,
        joints: Joints,
        scale: TableScale,
        fixed: Mapping[End, Quantity],
        case: Case,
        couples: Mapping[str, Quantity] | None = None,
    ) -> None:
        self.joints, self.work, self.scale, self.case, self.couples = joints, joints.work, scale, case, couples or {}
        self.rows = [Row("FEM", 0, {end: scale.copy(moment) for end, moment in fixed.items() if moment.value})]
        self.cycle = 0
        self.unbalanced: dict[str, Quantity] = {}  # in the first cycle
        self._fresh = list(self.rows)  # what the joints have taken since they were last balanced

    def release(self, known: Mapping[End, Quantity]) -> None:
        """Bring each released end to its known moment, and carry half of the change to the far end."""
        fixed, changes = self.rows[0].entries, {}
        for end in self.joints.released:
            terms = [*([known[end]] if known[end].value else []), *([-fixed[end]] if end in fixed else [])]
            if terms:
                changes[end] = self._entry("REL", end, add(terms), "the moment that releases the end,")
        carried = {
            end[::-1]: self._entry("REL", end[::-1], change / 2, "the moment carried over from the released end,")
            for end, change in changes.items()
            if self.joints.carries(end)
        }
        if changes:
            nodes = ", ".join(dict.fromkeys(node for node, _ in changes))
            self.rows.append(Row(f"release {nodes if len(nodes) <= len('ends') else 'ends'}", 0, changes | carried))
            self._fresh.append(self.rows[-1])

    def out_of_balance(self) -> dict[str, Expr]:
        found = {}
        for joint, ends in self.joints.groups.items():
            held = [*ends, *self.joints.skeleton.overhangs_at(joint)]
            terms: list[Expr] = [row.entries[end] for end in held for row in self._fresh if end in row.entries]
            if not self.cycle and joint in self.couples:
                terms.append(-self.couples[joint])
            if terms:
                found[joint] = add(terms)
        return found

    def balance(self, only: Collection[End] | None = None) -> None:
        row = Row("balance", self.cycle + 1)
        for joint, moment in self.out_of_balance().items():
            ends = [end for end in self.joints.groups[joint] if only is None or end in only]
            if ends and not self.cycle:
                moment = self.unbalanced[joint] = self._first_unbalanced(joint, moment)
            for end in ends:
                share = -(self.joints.factors[end] * moment)
                row.entries[end] = self._entry(f"BAL{row.cycle}", end, share, f"balancing moment {row.cycle}")
        self.cycle, self._fresh = row.cycle, []
        if row.entries:
            self.rows.append(row)

    def to_carry(self) -> dict[End, Quantity]:
        """The last balancing moments, by the ends that take half of them."""
        last = self.rows[-1].entries if self.rows[-1].cycle == self.cycle else {}
        return {end[::-1]: moment for end, moment in last.items() if self.joints.carries(end)}

    def carry_over(self, only: Collection[End] | None = None) -> None:
        row = Row("carry over", self.cycle)
        for end, moment in self.to_carry().items():
            if only is None or end in only:
                row.entries[end] = self._entry(f"CO{self.cycle}", end, moment / 2, f"carry-over {self.cycle}")
        self._fresh = [row]
        if row.entries:
            self.rows.append(row)

    def column(self, end: End) -> Expr:
        return add(row.entries[end] for row in self.rows if end in row.entries)

    def history(self) -> dict[End, list[float]]:
        """Each end moment before the first cycle, and after each balance."""
        number = self.work.problem.number
        running = dict.fromkeys(self.joints.ends, 0.0)
        found: dict[End, list[float]] = {end: [] for end in self.joints.joint_of if end[1] != SPRING}
        for row in self.rows:
            for end, entry in row.entries.items():
                running[end] += number(entry.value)
            for end, moments in found.items() if row.title != "carry over" else ():
                moments[row.cycle :] = [running[end]]
        return found

    def limit(self) -> dict[End, float]:
        """Where the columns' sums would end up, by carrying on in floats."""
        joints, number = self.joints, self.work.problem.number
        factors = {end: number(factor.value) for end, factor in joints.factors.items()}
        moments = {end: sum(number(entry.value) for entry in self.column(end).leaves()) for end in joints.ends}
        left = {joint: -number(self.couples[joint].value) if joint in self.couples else 0.0 for joint in joints.groups}
        last = next(row for row in reversed(self.rows) if row.title == "balance")
        for end, entry in last.entries.items():
            if joints.carries(end) and end[::-1] in factors:
                moments[end[::-1]] += number(entry.value) / 2
        for joint, ends in list(joints.groups.items()) * CARRY_ON:
            excess = left[joint] + sum(moments[end] for end in (*ends, *joints.skeleton.overhangs_at(joint)))
            for end in ends:
                moments[end] -= factors[end] * excess
                if joints.carries(end):
                    moments[end[::-1]] -= factors[end] * excess / 2
        return moments

    def show(self, sums: Mapping[End, Quantity], caption: str, ends: Sequence[End] = (), last: str = "final") -> None:
        ends = ends or self.joints.ends
        joints = [Span(self._head(node), len(list(group))) for node, group in groupby(ends, lambda end: end[0])]
        names = [subscript_of(end) if end[1] != SPRING else "spring" for end in ends]
        rows: list[list[Inline]] = []
        for row in self._shortened():
            blank: Inline = ZERO if row.title == "FEM" else ""
            entries = {end: self.scale.cell(entry) for end, entry in row.entries.items() if entry.value}
            if entries or not rows:
                rows.append([row.title, *(entries.get(end, blank) for end in ends)])
        rules = [i for i, row in enumerate(rows) if i and rows[i - 1][0] == "balance"]
        rows.append([last, *(self.scale.cell(sums[end]) if end in sums else "" for end in ends)])
        head: list[list[Inline | Span]] = [["joint", *joints], ["end", *names], ["DF", *map(self._factor, ends)]]
        final = len(rows) - 1
        self.work.add(Table(head, rows, (caption, *self.scale.unit()), rules=(*rules, final), strong=(final,)))

    def _head(self, node: str) -> Inline:
        return (node, " (couple ", self.couples[node], ")") if node in self.couples else node

    def _factor(self, end: End) -> Inline:
        return self.joints.factors.get(end) or (ONE if end in self.joints.released else ZERO)

    def _shortened(self) -> list[Row]:
        """A long table adds up its middle cycles in one row, so that its columns can still be summed."""
        if self.cycle <= FIRST + LAST + 2:
            return self.rows
        middle = [row for row in self.rows if FIRST < row.cycle <= self.cycle - LAST]
        summed = Row(f"cycles {FIRST + 1} to {self.cycle - LAST}", FIRST + 1)
        for end in self.joints.ends:
            if (tree := add(row.entries[end] for row in middle if end in row.entries)).value:
                summed.entries[end] = Quantity(tree.value, tree, rounding=self.scale.rounding)
        first = self.rows.index(middle[0])
        return [*self.rows[:first], summed, *self.rows[first + len(middle) :]]

    def _first_unbalanced(self, joint: str, moment: Expr) -> Quantity:
        node = self.joints.groups[joint][0][0]
        meaning = f"the unbalanced moment at {node} in the first cycle {self.case.words}".strip()
        symbol = Letter("U", node if joint == node else subscript_of(self.joints.groups[joint][0]))
        name, rounding = self.case.name("U", joint), self.scale.rounding
        return self.work.define(name, moment, MOMENT, meaning, symbol=symbol, rounding=rounding)

    def _entry(self, head: str, end: End, formula: Expr, what: str) -> Quantity:
        name, meaning = self.case.name(head, label_of(end)), f"{what} {place_of(end)} {self.case.words}".strip()
        symbol = Letter("M", subscript_of(end), "bal" if head.startswith("BAL") else "carried")
        entry = self.work.define(name, formula, MOMENT, meaning, symbol=symbol, rounding=self.scale.rounding)
        if self.cycle and head.startswith("BAL"):  # the first cycle stays exact, in case the table closes there
            entry.amount = inexact(entry.amount)
        return entry
