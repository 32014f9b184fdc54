"""The end moments and reactions that collapse determines."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solutionbook.algebra import total
from solutionbook.methods.collapse.linkage import Motion
from solutionbook.methods.collapse.moments import Moments
from solutionbook.methods.collapse.virtual_work import external, load_work
from solutionbook.methods.shared.writing.prose import abridged, with_unit
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Member, Restraint
from solutionbook.problem.quantities import Name
from solutionbook.trace import Expr, Inline, Quantity, Table, add, derived, given, times

EndMoments = dict[tuple[Member, str], Quantity]


def write_reactions(moments: Moments) -> None:
    work = moments.work
    work.step("End moments and reactions at collapse")
    ends = _end_moments(moments)
    movements = dict(_determinate(moments))
    if movements:
        work.say(
            "Each member passes its loads to its ends as a simple span does. Its end moments add a pair of shears, "
            "equal to their sum over its length. The joints carry these forces to the supports."
        )
    repeats = Repeats(work, len(movements))
    found = []
    for index, (restraint, motion) in enumerate(movements.items()):
        with repeats.working(index):
            found.append(work.line(restraint.quantity, _reaction(moments, ends, motion), in_letters=False))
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
            ends[member, node] = work.define(Name("M", node, member.far(node)), formula)
        else:
            ends[member, node] = derived(formula, dimension=MOMENT)
    rows: list[list[Inline]] = []
    for member in moments.sites.beams:
        cells = (ends[member, node] for node in member.nodes)
        rows.append([member.label, *(cell if cell.name else "open" for cell in cells)])
    rows = [row for row in rows if row[1:] != ["open", "open"]]
    turning = "clockwise" if problem.convention == "cw" else "counterclockwise"
    caption = with_unit(problem, f"End moments, positive {turning}", MOMENT)
    work.add(Table([["member", "at its first node", "at its second"]], rows, caption))
    return ends


def _determinate(moments: Moments) -> Iterator[tuple[Restraint, Motion]]:
    """Each reaction that has one value, with a unit movement along it."""
    fields, linkage = moments.fields, moments.fields.linkage
    for restraint in moments.problem.reactions:
        sizes = linkage.moving_support(restraint)
        if sizes is None:
            continue
        rows = [np.zeros(1 + fields.redundants)]
        for (member, node), kink in linkage.kinks.items():
            if turn := total(size * sizes[key] for key, size in kink.items() if key in sizes):
                rows.append(moments.problem.number(turn) * fields.at_end(member, node))
        row = np.sum(rows, axis=0)
        row[0] = np.abs(rows).max()  # the scale against which what is left of the redundants is judged
        if moments.collapse.fixes(row):
            yield restraint, Motion(linkage, sizes, {})


def _reaction(moments: Moments, ends: EndMoments, motion: Motion) -> Expr:
    """By virtual work, in a unit movement of the support."""
    problem, terms = moments.problem, list[Expr]()
    if loads := [replace(term, sign=-term.sign) for term in load_work(motion)]:
        terms.append(moments.factor * external(loads))
    for member in moments.sites.beams:
        pair = [ends[member, node] for node in member.nodes]
        if (chord := motion.chord(member) * -problem.sense) and any(end.value for end in pair):
            sign = 1 if problem.number(chord) > 0 else -1
            terms.append(sign * (add(end for end in pair if end.value) / given(None, sign / chord)))
        for node, end in zip(member.nodes, pair, strict=True):
            terms.append(times(motion.of_node(node).z * problem.sense, end))
    return add(terms)
