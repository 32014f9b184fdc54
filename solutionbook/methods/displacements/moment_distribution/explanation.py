"""The sentences and sample lines that say how a table of moment distribution is worked."""

from collections.abc import Collection, Mapping

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.iteration.distribution import Distribution, RowKind, joint_subscript
from solutionbook.methods.shared.iteration.distribution_table import shares_rows, shows_remainders
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, nodes_named, worded
from solutionbook.methods.shared.writing.repeats import is_many
from solutionbook.problem.model import Detail
from solutionbook.trace import Line, Part, Quantity

WRITTEN_OUT = 4  # joints whose first unbalanced moment gets a line


def explain_release(table: Distribution, known: Mapping[End, Quantity]) -> None:
    joints = table.joints
    ends = [end for row in table.rows_of(RowKind.RELEASE) for end in joints.released if end in row.entries]
    if not ends:
        return
    nodes = nodes_named(dict.fromkeys(node for node, _ in ends))
    target = "the value that statics gives it" if any(known[end].value for end in ends) else "zero"
    carried = ", and carry half of that over to the far end" if any(map(joints.carries, ends)) else ""
    table.work.say(
        f"First release {nodes}: add what brings {agreeing(ends, 'its', 'each')} moment to {target}{carried}."
    )


def explain_balance(table: Distribution) -> None:
    """The first unbalanced moments, and one balancing moment with its carry-over."""
    work, joints = table.work, table.joints
    less = ", less the couple applied to it" if table.couples else ""
    work.say(*worded(f"A joint's unbalanced moment $U$ is the sum of the moments at it{less}."))
    unbalanced = {joint: moment for joint, moment in table.unbalanced.items() if moment.value}
    end = max(joints.groups[next(iter(unbalanced))], key=joints.carries)
    half = ", and half of that is carried over to the far end" if joints.carries(end) else ""
    shown = list(unbalanced.values())
    if _in_turn(table):
        shown = shown[:1]  # the next joint's holds a carry-over that is not yet worked
    elif is_many(work.problem, len(shown), WRITTEN_OUT):
        shown = shown[:WRITTEN_OUT]
    work.add(*(Line(moment, in_letters=False) for moment in shown))
    rule = f"To balance a joint, each of its ends takes its share of the opposite moment{half}."
    if work.detail is Detail.FULL:
        work.say(f"{rule} The first cycle is:")
        work.add(*map(Line, _first_cycle(table, shown)))
    else:
        work.say(f"{rule} For example:")
        work.add(*map(Line, _example(table, end)))
    if _in_turn(table):
        order = abridged(joint_subscript(joints, joint) for joint in joints.groups)
        rows = " A row has one joint's balancing moments and their carry-overs." if shares_rows(table) else ""
        work.say(
            f"Release the joints in turn, in the order {order}. Each is balanced while the others are locked, and its "
            f"carry-overs count at once in the next joint's unbalanced moment.{rows}"
        )


def _in_turn(table: Distribution) -> bool:
    return table.work.problem.options.balancing == "in-turn" and len(table.joints.groups) > 1


def _example(table: Distribution, end: End) -> list[Quantity]:
    """This end's first balancing moment, and its carry-over."""
    balanced = [row.entries[end] for row in table.rows_of(RowKind.BALANCE) if end in row.entries]
    carried = [row.entries[end[::-1]] for row in table.rows_of(RowKind.CARRY_OVER) if end[::-1] in row.entries]
    return balanced[:1] + carried[:1]


def _first_cycle(table: Distribution, shown: Collection[Quantity]) -> list[Quantity]:
    """Its entries, with any unbalanced moment that is not `shown` before the row that needs it."""
    found = []
    for row in (row for row in table.rows if row.cycle == 1):
        if row.kind is RowKind.BALANCE and row.joint and table.unbalanced[row.joint] not in shown:
            found.append(table.unbalanced[row.joint])
        found += row.entries.values()
    return [entry for entry in found if entry.value]


def explain_closure(table: Distribution) -> None:
    """For a table that leaves nothing over."""
    if table.cycle == 1:
        table.work.say(f"Nothing is carried {_where_to(table)}, so one balance closes the table exactly.")
    elif table.cycle:
        table.work.say("The carry-overs leave every joint in balance, so the table closes exactly.")
    elif table.joints.groups:
        table.work.say("Every joint is in balance as it stands.")


def _where_to(table: Distribution) -> str:
    return "back to a joint that is balanced" if _in_turn(table) else "over to a joint that turns"


def explain_stopping(table: Distribution, first: bool) -> None:
    """For a table that is cut off. Only the `first` one says how it is closed."""
    work = table.work
    until: list[Part] = ["until the carry-overs would fall below ", table.scale.tolerance]
    if cycles := work.problem.options.cycles:
        until = [f"for {counted(cycles, 'cycle')}, as asked"]
    rest = " The last row but one is what all the further cycles add." if shows_remainders(table) else ""
    if not first:
        work.say("Distribute as before, ", *until, ".")
        return
    closing = "Close on a balance and add up."
    if any(moment.value for moment in table.rows[-1].entries.values()):
        closing = "Close on a balance, carry over to the fixed ends only, and add up."
    work.say("Balance and carry over ", *until, f". {closing}{rest}")
