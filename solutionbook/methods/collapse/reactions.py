"""The end moments and reactions that collapse determines."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solutionbook.algebra import Value
from solutionbook.methods.collapse.decimals import in_decimals
from solutionbook.methods.collapse.linkage import Motion
from solutionbook.methods.collapse.moments import Moments
from solutionbook.methods.collapse.virtual_work import external, load_work
from solutionbook.methods.shared.writing.prose import abridged, with_unit
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Member, Restraint
from solutionbook.problem.quantities import Name
from solutionbook.trace import Expr, Inline, Letter, Quantity, Table, add, derived, given, times

UNDETERMINED = "undetermined"

EndMoments = dict[tuple[Member, str], Quantity]


def write_reactions(moments: Moments) -> None:
    work = moments.work
    work.step("End moments and reactions at collapse")
    ends = _end_moments(moments)
    movements = dict(_determinate(moments))
    if movements and moments.sites.has_slopes:
        work.say(
            "For each reaction, move its support by one unit, with hinges where they are needed. The reaction, the "
            "factored loads and the moments at those hinges together do no work."
        )
    elif movements:
        work.say(
            "Each member passes its loads to its ends as a simple span does. Its end moments add a pair of shears, "
            "equal to their sum over its length. The joints carry these forces to the supports."
        )
    repeats = Repeats(work, len(movements))
    found = []
    for index, (restraint, motion) in enumerate(movements.items()):
        with repeats.working(index):
            symbol = Letter("M", f"{restraint.node},z") if restraint.couple else None  # M_A is a bending moment here
            formula = _reaction(moments, ends, motion)
            reaction = work.line(restraint.quantity, formula, symbol=symbol, in_letters=False)
            found.append(in_decimals(work.problem, reaction))
            for axis, share in zip("xy", restraint.direction, strict=False):
                if restraint.axis == "n":
                    work.line(Name.reaction(axis, restraint.node), times(share, found[-1]))
    if repeats.tabulated:
        rows: list[list[Inline]] = [[with_unit(work.problem, q.symbol or "", q.dimension), q] for q in found]
        work.add(Table([["reaction", "value"]], rows))
    if loose := [restraint.node for restraint in work.problem.reactions if restraint not in movements]:
        work.state(f"Collapse does not determine all of the reactions at {abridged(dict.fromkeys(loose))}.")


def _end_moments(moments: Moments) -> EndMoments:
    """In the problem's convention. One that collapse leaves open has no name."""
    work, problem, ends = moments.work, moments.problem, EndMoments()
    for (member, node), sagging in moments.ends.items():
        formula = sagging * (-problem.sense if node == member.start else problem.sense)
        if moments.collapse.fixes(moments.fields.at_end(member, node)):
            ends[member, node] = in_decimals(problem, work.define(Name("M", node, member.far(node)), formula))
        else:
            ends[member, node] = derived(formula, dimension=MOMENT)
    rows: list[list[Inline]] = []
    for member in moments.sites.beams:
        cells = (ends[member, node] for node in member.nodes)
        rows.append([member.label, *(cell if cell.name else UNDETERMINED for cell in cells)])
    rows = [row for row in rows if row[1:] != [UNDETERMINED, UNDETERMINED]]
    turning = "clockwise" if problem.convention == "cw" else "counterclockwise"
    caption = with_unit(problem, f"End moments, positive {turning}", MOMENT)
    work.add(Table([["member", "at its first node", "at its second"]], rows, caption, formulas=True))
    return ends


def _determinate(moments: Moments) -> Iterator[tuple[Restraint, Motion]]:
    """Each reaction that has one value, with a unit movement along it."""
    fields, linkage = moments.fields, moments.fields.linkage
    for restraint in moments.problem.reactions:
        sizes = linkage.moving_support(restraint)
        if sizes is None:
            continue
        motion = Motion(linkage, sizes, {})
        rows = [np.zeros(1 + fields.redundants)]
        rows += [moments.problem.number(turn) * fields.at_end(*end) for end, turn in motion.kinks().items()]
        row = np.sum(rows, axis=0)
        row[0] = np.abs(rows).max()  # the scale against which what is left of the redundants is judged
        if moments.collapse.fixes(row):
            whole = moments.sites.has_slopes and not restraint.couple and linkage.moving_support(restraint, rigid=True)
            simpler = Motion(linkage, whole, {}) if whole else motion
            yield restraint, min(motion, simpler, key=lambda each: len(each.kinks()))


def _reaction(moments: Moments, ends: EndMoments, motion: Motion) -> Expr:
    """By virtual work, in a unit movement of the support. End moments that turn equally share a lever arm."""
    problem, terms = moments.problem, list[Expr]()
    if loads := [replace(term, sign=-term.sign) for term in load_work(motion)]:
        terms.append(moments.factor * external(loads))
    by_turn: dict[Value, list[Quantity]] = {}
    for (member, node), kink in motion.kinks().items():
        if ends[member, node].value:
            turn = kink * (-problem.sense if node == member.start else problem.sense)
            by_turn.setdefault(turn, []).append(ends[member, node])
    for turn, moments_there in by_turn.items():
        sign = 1 if problem.number(turn) > 0 else -1
        terms.append(sign * (add(moments_there) / (1 if turn == sign else given(None, sign / turn))))
    return add(terms)
