"""What students do differently in a distribution table, and what they forget."""

from collections.abc import Iterable

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.declaration import Choices, Switch
from solutionbook.methods.shared.iteration.distribution import Distribution, RowKind
from solutionbook.methods.shared.joints.choices import PINNED_ENDS
from solutionbook.problem.quantities import Working, end_label
from solutionbook.trace import Quantity, expr
from solutionbook.trace.usual_slips import UsualSlip


def _is_in_a_cycle(name: Working) -> bool:
    return name.head.rstrip("0123456789") in ("U", "BAL", "CO")


BALANCING = Switch(
    option="balancing",
    notes={
        "in-turn": "You balance the joints one at a time, and are marked that way.",
        "together": "You balance all the joints at once, and are marked that way.",
    },
    changes=_is_in_a_cycle,
)
CHOICES = Choices(scale=True, limit="slope-deflection", switches=(PINNED_ENDS, BALANCING))


def expect_forgotten_carry_overs(table: Distribution) -> None:
    """Those to one end, those from the released ends, and all of them."""

    def expect(hint: str, forgotten: Iterable[Quantity]) -> None:
        if zeros := dict.fromkeys(forgotten, expr(0)):
            table.work.claim(UsualSlip(hint, zeros))

    carried: dict[End, list[Quantity]] = {}
    for row in table.rows_of(RowKind.CARRY_OVER):
        for end, entry in row.entries.items():
            carried.setdefault(end, []).append(entry)
    for end, entries in carried.items():
        if end in table.remainders and end not in table.joints.joint_of:  # a support takes nothing but carry-overs
            entries.append(table.remainders[end])
        where = f"from {end[1]} to {end[0]} along {end_label(*end)}"
        expect(f"You seem to have forgotten to carry over {where}.", entries)
        if len(entries) > 1:
            expect(f"You seem to have forgotten the first carry-over {where}.", entries[:1])
    for row in table.rows_of(RowKind.RELEASE):
        for end, entry in row.entries.items():
            if end not in table.joints.released:
                expect(f"You seem to have forgotten to carry over from the released end at {end[1]}.", [entry])
    if len(carried) > 1:
        every = [entry for entries in carried.values() for entry in entries]
        expect("You seem to have forgotten to carry over at all.", [*every, *table.remainders.values()])
