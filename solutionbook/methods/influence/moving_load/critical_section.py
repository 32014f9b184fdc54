"""The section of a beam at which an envelope has its extreme."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import float_peak
from solutionbook.mechanics.resultants import resultants
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.influence.moving_load.every_section import EverySection, Place
from solutionbook.methods.influence.moving_load.train import Train
from solutionbook.records import record

EQUAL = 1e-6  # as a share of the envelope: two peaks that differ by less are equal, and the left one is taken
RIVAL = 0.02  # a peak that a first look puts within this share of the highest is looked at closely
MOST_PEAKS = 8
POSITIONS = 40  # of the train in a member, at that first look
NARROWEST = 1e-8  # as a share of the beam


@record
class Peak:
    size: float  # times the sign that is sought
    x: float
    sign: int
    place: Place | None = None  # if it is one of the sections that are known exactly


def critical_section(sections: EverySection, bending: bool, signs: tuple[int, ...]) -> tuple[Place, int]:
    """The leftmost section at which the force is greatest with one of these signs, and that sign."""
    peaks = [peak for sign in signs for peak in _peaks(sections, bending, sign)]
    highest, scale = max(peak.size for peak in peaks), max(abs(peak.size) for peak in peaks)
    equal = [peak for peak in peaks if peak.size >= highest - EQUAL * scale]
    first = min(equal, key=lambda peak: peak.x)
    if first.place:  # a section that is known exactly may lie just beside a peak that is a little higher
        beside = [peak for peak in equal if peak.x - first.x < sections.breaks[-1] / 100]
        first = max(beside, key=lambda peak: peak.size + bool(peak.place) * _noise(peak) * scale)
    return first.place or Place(_exact(sections, first.x)), first.sign


def _noise(peak: Peak) -> float:
    """A section that is set aside from its point loses a little."""
    return EQUAL if peak.place and peak.place.side else 1e-12


def _peaks(sections: EverySection, bending: bool, sign: int) -> Iterator[Peak]:
    def envelope(x: float) -> float:
        return sign * sections.extremes(x, bending)[sign < 0]

    places = sections.places()
    xs = [sections.at(place) for place in places]
    sizes = [envelope(x) for x in xs]
    yield from (Peak(size, x, sign, place) for size, x, place in zip(sizes, xs, places, strict=True))
    if sections.path.floor_beams:  # the forces are then straight between the nodes, so an extreme is at a node
        return
    least, step = max(sizes) - RIVAL * max(map(abs, sizes)), 1e-5 * (xs[-1] - xs[0])
    tall = sorted((index for index, size in enumerate(sizes) if size >= least), key=lambda index: -sizes[index])
    under_axles = bending and sign > 0 and bool(sections.trains)
    for index in tall[: 1 if under_axles else MOST_PEAKS]:
        for other in (each for each in (index - 1, index + 1) if 0 <= each < len(xs)):
            gap = xs[other] - xs[index]
            rises = (
                abs(gap) > step and envelope(xs[index] + np.copysign(step, gap)) > sizes[index] * (1 + 1e-12) + 1e-12
            )
            if rises and sizes[other] <= sizes[index]:
                x = float_peak(envelope, xs[min(index, other)], xs[max(index, other)], NARROWEST * (xs[-1] - xs[0]))
                yield Peak(envelope(x), x, sign)
    if under_axles:
        yield from (Peak(envelope(x), x, sign) for x in _under_axles(sections, xs))


def _under_axles(sections: EverySection, xs: list[float]) -> Iterator[float]:
    """The envelope is a row of arches, one for each axle, so each axle's own moment is followed to its peaks."""
    standing = [sections.without_axles(x, True, sections.line(x, True))[0] for x in xs]
    length = sections.reactions[0].length
    step = min(np.diff(sections.breaks[1:-1]).min(), length / 2) / POSITIONS
    step = max(step, length / 2000)
    seeds = []
    for train in sections.trains:
        loads, offsets = train.in_floats
        positions = np.arange(-offsets[-1], length, max(step, offsets[-1] / 4000))[:, None] + offsets
        reactions = np.array([curve.heights(positions) @ loads for curve in sections.reactions]).T
        moments = np.einsum("paj,pj->pa", sections.levers(positions, True), reactions) + np.interp(
            positions, xs, standing
        )
        moments -= (positions >= 0) * loads @ np.maximum(offsets - offsets[:, None], 0)
        moments = np.pad(
            np.where((positions > 0) & (positions < length), moments, -np.inf),
            ((1, 1), (0, 0)),
            "constant",
            constant_values=-np.inf,
        )
        tops = np.argwhere((moments[1:-1] > moments[:-2]) & (moments[1:-1] >= moments[2:]))
        seeds += [(moments[row + 1, axle], positions[row, axle], train, axle) for row, axle in tops]
    seeds.sort(key=lambda seed: -seed[0])
    reach = max(np.diff(xs).max() if sections.moving.udl or sections.problem.loads else 0, 2 * step)
    for size, x, train, axle in seeds[:MOST_PEAKS]:
        if size >= seeds[0][0] - RIVAL * abs(seeds[0][0]):
            limits = max(x - reach, xs[0]), min(x + reach, xs[-1])
            yield float_peak(partial(_moment_under, sections, train, axle), *limits, NARROWEST * length)


def _moment_under(sections: EverySection, train: Train, axle: int, x: float) -> float:
    (loads, offsets), curve = train.in_floats, sections.line(x, True)
    return float(curve.heights(x + offsets - offsets[axle]) @ loads) + sections.without_axles(x, True, curve)[0]


def _exact(sections: EverySection, distance: float) -> Value:
    """A tidy fraction of its member, or a tidy length, or else a decimal."""
    problem, start = sections.problem, sections.path.start
    near = 10 * NARROWEST * sections.reactions[0].length
    for member in problem.members.values():
        left, length = problem.nodes[member.start].x, problem.number(member.length)
        share = (distance - sections.distance(left)) / length
        tidy = Fraction(share).limit_denominator(48)
        if 0 <= share <= 1 and abs(tidy - share) * length < near:
            return left + member.length * tidy
    if problem.symbols and not _is_one_shape(sections):
        raise DoesNotApply("the position of the extreme has no short form in these letters")
    if (whole := sections.path.stop - start).letters:
        return start + whole * Value(Fraction(f"{distance / problem.number(whole):.8g}"), exact=False)
    tidy = Fraction(distance).limit_denominator(100)
    return start + (Value(tidy) if abs(tidy - distance) < near else Value(Fraction(f"{distance:.8g}"), exact=False))


def _is_one_shape(sections: EverySection) -> bool:
    """Whether the letters only scale the lengths, the loads and the rigidities, so that they move no extreme."""
    problem, moving, span = sections.problem, sections.moving, sections.path.stop - sections.path.start
    members = problem.members.values()
    lengths = [span, *(member.length for member in members), *moving.gaps, moving.length]
    lengths += [at for member in members for load in problem.loads_on(member) for at in load.positions]
    forces = [*moving.axles, moving.udl * span if moving.udl else None]
    forces += [each.size / span if each.couple else each.size for each in resultants(problem.loads)]
    rigidities = [member.EI for member in members]
    rigidities += [each.spring * span ** (1 if each.couple else 3) for each in problem.restraints if each.spring]
    kinds = ([size.resolved() for size in sizes if size] for sizes in (lengths, forces, rigidities))
    return not any((size / sizes[0]).letters for sizes in kinds for size in sizes)
