"""The sentences and sample lines that say how a table of moment distribution is worked."""

from collections.abc import Mapping

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.iteration.distribution import Distribution, RowKind
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, worded
from solutionbook.trace import Line, Part, Quantity

WRITTEN_OUT = 4  # joints whose first unbalanced moment gets a line


def explain_release(table: Distribution, known: Mapping[End, Quantity]) -> None:
    joints = table.joints
    ends = [end for row in table.rows_of(RowKind.RELEASE) for end in joints.released if end in row.entries]
    if not ends:
        return
    nodes = abridged(dict.fromkeys(node for node, _ in ends))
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
    work.add(*(Line(moment, in_letters=False) for moment in list(unbalanced.values())[:WRITTEN_OUT]))
    end = max(joints.groups[next(iter(unbalanced))], key=joints.carries)
    half = ", and half of that is carried over to the far end" if joints.carries(end) else ""
    work.say(f"To balance a joint, each of its ends takes its share of the opposite moment{half}. For example:")
    work.add(Line(table.rows_of(RowKind.BALANCE)[0].entries[end]))
    for row in table.rows_of(RowKind.CARRY_OVER)[:1]:
        if end[::-1] in row.entries:
            work.add(Line(row.entries[end[::-1]]))


def explain_closure(table: Distribution) -> None:
    """For a table that leaves nothing over."""
    if table.cycle == 1:
        table.work.say("Nothing is carried over to a joint that turns, so one balance closes the table exactly.")
    elif table.cycle:
        table.work.say("The carry-overs leave every joint in balance, so the table closes exactly.")
    elif table.joints.groups:
        table.work.say("Every joint is in balance as it stands.")


def explain_stopping(table: Distribution, first: bool) -> None:
    """For a table that is cut off. Only the `first` one says how it is closed."""
    work = table.work
    until: list[Part] = ["until the carry-overs would fall below ", table.scale.tolerance]
    if cycles := work.problem.options.cycles:
        until = [f"for {counted(cycles, 'cycle')}, as asked"]
    if not first:
        work.say("Distribute as before, ", *until, ".")
        return
    last = table.rows[-1]
    closing = "Close on a balance and add up."
    if last.kind is RowKind.CARRY_OVER and any(moment.value for moment in last.entries.values()):
        closing = "Close on a balance, carry over to the fixed ends only, and add up."
    work.say("Balance and carry over ", *until, f". {closing}")
