"""The classic table of moment distribution: a column for each member's end, grouped by joint."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.iteration.distribution import Distribution, DistributionRow, RowKind
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, subscript_of
from solutionbook.trace import Inline, Quantity, Span, Table, add

FIRST_CYCLES, LAST_CYCLES = 8, 2  # what a long table prints
LONGEST_NAMES = 4  # characters of the nodes' names that fit in a row's title
_TITLES = {RowKind.FIXED_END: "FEM", RowKind.BALANCE: "balance", RowKind.CARRY_OVER: "carry over"}


def distribution_table(
    table: Distribution, sums: Mapping[End, Quantity], caption: str, sum_title: str, ends: Sequence[End] = ()
) -> Table:
    """With a column for each of `ends`, or else for every end."""
    ends = ends or table.joints.ends
    left_out = _middle_rows(table)
    rows: list[list[Inline]] = []
    rules = []
    after_balance = False
    for row in table.rows:
        if row in left_out[1:]:
            continue
        title, entries = _added_up(table, left_out) if row in left_out else (_title(table, row), row.entries)
        if rows and not any(entry.value for entry in entries.values()):
            continue
        if after_balance:
            rules.append(len(rows))
        after_balance = row.kind is RowKind.BALANCE and row not in left_out
        blank: Inline = ZERO if row.kind is RowKind.FIXED_END else ""
        cells = {end: table.scale.cell(entry) for end, entry in entries.items() if entry.value}
        rows.append([title, *(cells.get(end, blank) for end in ends)])
    last = len(rows)
    rows.append([sum_title, *(table.scale.cell(sums[end]) if end in sums else "" for end in ends)])
    return Table(_head(table, ends), rows, (caption, *table.scale.unit()), rules=(*rules, last), strong=(last,))


def _head(table: Distribution, ends: Sequence[End]) -> list[list[Inline | Span]]:
    joints = [Span(_joint_title(table, node), len(list(group))) for node, group in groupby(ends, lambda end: end[0])]
    names = ["spring" if end[1] == SPRING else subscript_of(end) for end in ends]
    return [["joint", *joints], ["end", *names], ["DF", *(_factor(table, end) for end in ends)]]


def _joint_title(table: Distribution, node: str) -> Inline:
    if node in table.couples:
        return node, " (couple ", table.couples[node], ")"
    return node


def _factor(table: Distribution, end: End) -> Inline:
    if end in table.joints.factors:
        return table.joints.factors[end]
    return ONE if end in table.joints.released else ZERO


def _title(table: Distribution, row: DistributionRow) -> str:
    if row.kind is not RowKind.RELEASE:
        return _TITLES[row.kind]
    nodes = ", ".join(dict.fromkeys(end[0] for end in row.entries if end in table.joints.released))
    return f"release {nodes}" if len(nodes) <= LONGEST_NAMES else "release ends"


def _middle_rows(table: Distribution) -> list[DistributionRow]:
    """Those that a long table does not print one by one."""
    if table.cycle <= FIRST_CYCLES + LAST_CYCLES + 2:
        return []
    return [row for row in table.rows if FIRST_CYCLES < row.cycle <= table.cycle - LAST_CYCLES]


def _added_up(table: Distribution, rows: Sequence[DistributionRow]) -> tuple[str, dict[End, Quantity]]:
    """The title and entries of one row that stands for these, so that the columns can still be summed."""
    entries = {}
    for end in table.joints.ends:
        column = add(row.entries[end] for row in rows if end in row.entries)
        entries[end] = Quantity(column.value, column, rounding=table.scale.rounding)
    return f"cycles {rows[0].cycle} to {rows[-1].cycle}", entries
