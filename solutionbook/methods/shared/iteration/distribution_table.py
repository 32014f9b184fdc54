"""The classic table of moment distribution: a column for each member's end, grouped by joint."""

from collections.abc import Mapping, Sequence
from itertools import groupby, zip_longest

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.iteration.distribution import Distribution, DistributionRow, RowKind, joint_subscript
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, subscript_of
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import Inline, Quantity, Span, Table, add

FIRST_CYCLES, LAST_CYCLES = 8, 2  # what a long table prints
MOST_CYCLES, MOST_CYCLES_IN_FULL = 12, 40  # up to so many, a table prints them all
MOST_JOINTS_IN_TWO_ROWS = 2  # with more joints in turn, each one's balance and carry-over share a row
LONGEST_NAMES = 4  # characters of the nodes' names that fit in a row's title
_TITLES = {RowKind.FIXED_END: "FEM", RowKind.BALANCE: "balance", RowKind.CARRY_OVER: "carry over"}


@record
class _PrintedRow:
    title: str
    entries: Mapping[End, Quantity]
    ruled: bool = False  # it has a rule above it


def distribution_table(
    table: Distribution, sums: Mapping[str, Mapping[End, Quantity]], caption: str, ends: Sequence[End] = ()
) -> Table:
    """`sums` are the closing rows, by their titles. There is a column for each of `ends`, or else for every end."""
    ends = ends or table.joints.ends
    rows: list[list[Inline]] = []
    rules = []
    for row in _printed_rows(table):
        cells = {end: table.scale.cell(entry) for end, entry in row.entries.items() if entry.value}
        if row.ruled:
            rules.append(len(rows))
        blank: Inline = "" if rows else ZERO
        rows.append([row.title, *(cells.get(end, blank) for end in ends)])
    rules.append(len(rows))
    for title, moments in sums.items():
        rows.append([title, *(table.scale.cell(moments[end]) if end in moments else "" for end in ends)])
    caption_with_unit = (caption, *table.scale.unit())
    return Table(_head(table, ends), rows, caption_with_unit, rules=tuple(rules), strong=(len(rows) - 1,))


def shares_rows(table: Distribution) -> bool:
    """Whether a joint's balancing moments and their carry-overs stand in one row."""
    return any(row.joint for row in table.rows) and len(table.joints.groups) > MOST_JOINTS_IN_TWO_ROWS


def shows_remainders(table: Distribution) -> bool:
    """Whether the cycles after the last would change a sum by more than its rounding."""
    return any(table.scale.in_last_places(moment.value) >= 1.5 for moment in table.remainders.values())


def _printed_rows(table: Distribution) -> list[_PrintedRow]:
    """Together, a rule follows each balance. In turn, it follows each cycle."""
    left_out, shared = _middle_rows(table), shares_rows(table)
    found = [_PrintedRow(_title(table, table.rows[0]), table.rows[0].entries)]
    before = table.rows[0]
    for row, following in zip_longest(table.rows[1:], table.rows[2:]):
        if row in left_out[1:] or (shared and row.kind is RowKind.CARRY_OVER):
            continue
        title, entries = _title(table, row), row.entries
        if row in left_out:
            title, entries = _added_up(table, left_out)
        elif shared and row.kind is RowKind.BALANCE:
            entries = entries | following.entries
        if any(_shows(table, entry) for entry in entries.values()):
            after_balance = before.kind is RowKind.BALANCE and before not in left_out
            found.append(_PrintedRow(title, entries, row.cycle > before.cycle if row.joint else after_balance))
            before = row
    if shows_remainders(table):
        found.append(_PrintedRow("further cycles", table.remainders, ruled=True))
    return found


def _shows(table: Distribution, entry: Quantity) -> bool:
    """The last entries of a table that runs to its limit may be too small for its decimals."""
    return table.scale.in_last_places(entry.value) >= 0.5 if table.remainders else bool(entry.value)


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
    if row.kind is RowKind.BALANCE and row.joint:
        return f"balance {joint_subscript(table.joints, row.joint)}"
    if row.kind is not RowKind.RELEASE:
        return _TITLES[row.kind]
    nodes = ", ".join(dict.fromkeys(end[0] for end in row.entries if end in table.joints.released))
    return f"release {nodes}" if len(nodes) <= LONGEST_NAMES else "release ends"


def _middle_rows(table: Distribution) -> list[DistributionRow]:
    """Those that a long table does not print one by one."""
    if table.cycle <= (MOST_CYCLES_IN_FULL if table.work.detail is Detail.FULL else MOST_CYCLES):
        return []
    return [row for row in table.rows if FIRST_CYCLES < row.cycle <= table.cycle - LAST_CYCLES]


def _added_up(table: Distribution, rows: Sequence[DistributionRow]) -> tuple[str, dict[End, Quantity]]:
    """The title and entries of one row that stands for these, so that the columns can still be summed."""
    entries = {}
    for end in table.joints.ends:
        column = add(row.entries[end] for row in rows if end in row.entries)
        entries[end] = Quantity(column.value, column, rounding=table.scale.rounding)
    return f"cycles {rows[0].cycle} to {rows[-1].cycle}", entries
