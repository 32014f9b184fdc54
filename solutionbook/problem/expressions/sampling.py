"""Sizes for the letters that are not lengths, so that a check in floating point is well conditioned."""

from statistics import median

from solutionbook.problem.expressions.ordering import Ordering, letters_in
from solutionbook.problem.model import Problem

_FORCE = 10.0
_SLENDERNESS = 100.0  # EA·L²/EI
_STRAIN = 1e-3  # the rotation that a typical load causes


def scale_letters(problem: Problem, ordering: Ordering) -> None:
    """Each letter is sized by the first value that it appears in, so that every effect counts in the answer."""
    members = problem.members.values()
    span = median(problem.number(member.length) for member in members)
    # Each rigidity, and what turns it into a force.
    rigidities = [(value, span**-2) for m in members for value in (m.EIz, m.EIy, m.GJ) if value]
    rigidities += [(m.EA, 1 / _SLENDERNESS) for m in members if m.EA]
    rigidities += [(r.spring, (1 / span if r.couple else span) / 10) for r in problem.restraints if r.spring]
    numeric = (value.number() * factor for value, factor in rigidities if not letters_in(value))
    stiffness = next(numeric, _FORCE / _STRAIN)
    for value, factor in rigidities:
        ordering.scale(value, stiffness / factor)
    sizes = [pair for load in (*problem.stated_loads, *problem.loads) for pair in load.gauges(span, stiffness)]
    force = next((abs(size.number()) / unit for size, unit in sizes if size and not letters_in(size)), _FORCE)
    for size, unit in sizes:
        ordering.scale(size, force * unit)
    for member in members:
        if member.Mp:
            ordering.scale(member.Mp, force * span / 4)
