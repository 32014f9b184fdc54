"""What students do differently, and what they forget, in all the methods that solve for the movements of joints."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ZERO, total
from solutionbook.mechanics.skeleton import End, Skeleton
from solutionbook.methods.declaration import Switch
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role, Working
from solutionbook.trace import Expr, Quantity, Worksheet, expr
from solutionbook.trace.functions import Solved, System
from solutionbook.trace.other_values import OtherValues
from solutionbook.trace.usual_slips import UsualSlip

SWAY_IGNORED = "You seem to have ignored the sway: this is the value with the joints held from translating."
OVERHANG_LEFT_OUT = "You seem to have left out the moment of the overhang at {}."
PROPPED_SPAN = "You take the fixed-end moments of a propped span where an end is pinned, and are marked that way."


def _has_pinned_ends(problem: Problem) -> bool:
    return bool(Skeleton(problem).pinned)


def _follows_the_stiffnesses(name: Working) -> bool:
    """All the working does but the loads' fixed-end moments, which are named by their end alone."""
    return name.role is not Role.FIXED_END_MOMENT or len(name.indices) > 1


PINNED_ENDS = Switch(
    option="modified",
    notes={
        False: "You treat a pinned end as a joint like any other, and are marked that way.",
        True: "You release each pinned end once and for all, with a stiffness of 3EI/L, and are marked that way.",
    },
    matters=_has_pinned_ends,
    changes=_follows_the_stiffnesses,
)


def allow_propped_spans(work: Worksheet, skeleton: Skeleton, fixed: Mapping[End, Quantity]) -> None:
    """Many books release a pinned end before they start: to zero, or to the moment that statics gives it."""
    for pin in skeleton.pinned:
        held = pin[::-1]
        if held in skeleton.pinned or pin not in fixed or held not in fixed:
            continue
        by_statics = skeleton.couple(pin[0]) - total(fixed[end].value for end in skeleton.overhangs_at(pin[0]))
        for moment in dict.fromkeys((ZERO, by_statics)):
            if change := moment - fixed[pin].value:
                work.claim(OtherValues(PROPPED_SPAN, {fixed[held]: fixed[held].value + change / 2, fixed[pin]: moment}))


def expect_sway_ignored(
    work: Worksheet,
    matrix: Sequence[Sequence[Quantity]],
    right: Sequence[Quantity],
    unknowns: Sequence[Quantity],
    turning: Sequence[int],
) -> None:
    """A student who overlooks a frame's sway solves the joints' equations alone. `turning` are their places."""
    if work.problem.kind != "frame" or len(turning) == len(unknowns):
        return
    rows = tuple(
        {column: expr(matrix[i][j]) for column, j in enumerate(turning) if matrix[i][j].value} for i in turning
    )
    joints_alone = System(rows, tuple(right[i] for i in turning))
    formulas: dict[Quantity, Expr] = dict.fromkeys(unknowns, expr(0))
    formulas |= {unknowns[i]: Solved(joints_alone, row) for row, i in enumerate(turning)}
    work.claim(UsualSlip(SWAY_IGNORED, formulas))
