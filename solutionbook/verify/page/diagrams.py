"""Checks the curves of the diagrams, and the peaks and points of contraflexure marked on them.

A final diagram must be what statics gives from the checked end forces. Any other must plot a function of the working.
"""

from collections.abc import Sequence
from itertools import zip_longest
from math import isclose, isnan
from typing import Self

from solutionbook.algebra.calculus import value_at
from solutionbook.trace import Letter, Quantity, Step
from solutionbook.trace.drawings.common import Diagram, Mark, Stretch
from solutionbook.trace.drawings.curves import AreaDiagram, Band, ConjugateBeam
from solutionbook.verify.independent.loading import Term, integral
from solutionbook.verify.page.forces import Forces
from solutionbook.verify.page.reading import drawings_by_step, is_final
from solutionbook.verify.page.tally import Item, Tally
from solutionbook.verify.page.working import Groundwork

SHARES = (0.0317, 0.3183, 0.6181, 0.9713)  # of a stretch: four points fix a cubic, and no load is likely at these
SAME = 1e-7


class Curve:
    """A polynomial in the distance from `origin`, between two positions, in floats."""

    def __init__(self, polynomial: tuple[float, ...], start: float, stop: float, origin: float = 0.0) -> None:
        self.polynomial, self.start, self.stop, self.origin = polynomial, start, stop, origin
        places = [start + share * (stop - start) for share in SHARES]
        self.points = [(x, self.at(x)) for x in places]

    @classmethod
    def of_stretch(cls, ground: Groundwork, stretch: Stretch) -> Self:
        return cls(ground.polynomial(stretch.function), *map(ground.problem.number, (stretch.start, stretch.stop)))

    @classmethod
    def of_band(cls, ground: Groundwork, band: Band) -> Self:
        edges = zip_longest(*map(ground.polynomial, band.edges), fillvalue=0.0)
        depth = tuple(top - bottom for bottom, top in edges)
        return cls(depth, *map(ground.problem.number, (band.start, band.stop, band.origin)))

    def at(self, x: float) -> float:
        return value_at(self.polynomial, x - self.origin)

    @property
    def area(self) -> float:
        summed = (0.0, *(size / power for power, size in enumerate(self.polynomial, 1)))
        return value_at(summed, self.stop - self.origin) - value_at(summed, self.start - self.origin)


def check_diagrams(ground: Groundwork, forces: Forces, share: float, tally: Tally) -> None:
    for step, drawing in drawings_by_step(ground.solution):
        if isinstance(drawing, Diagram):
            for name in drawing.stretches:
                sound, marked = _judge_member(ground, forces, step, drawing, name, share)
                where = f"the {drawing.kind} diagram of {name} in step {step.number}"
                tally.note(Item.DIAGRAM, sound, f"{where} is wrong")
                tally.note(Item.DIAGRAM, marked, f"a label is off {where}")
        elif isinstance(drawing, AreaDiagram):
            tally.note(Item.DIAGRAM, _is_its_areas(ground, drawing), f"the areas drawn in step {step.number} are wrong")
        elif isinstance(drawing, ConjugateBeam):
            sound = all(_has_its_area(ground, band) for band in drawing.load)
            tally.note(Item.DIAGRAM, sound, f"the conjugate beam's load in step {step.number} is wrong")


def _judge_member(
    ground: Groundwork, forces: Forces, step: Step, diagram: Diagram, name: str, share: float
) -> tuple[bool, bool]:
    """Whether one member's curve is right, and whether its marks lie on that curve."""
    stretches = diagram.stretches[name]
    curves = [Curve.of_stretch(ground, stretch) for stretch in stretches]
    marked = all(_lies_on(ground, mark, curves) for mark in diagram.marks if mark.member == name)
    if is_final(ground.solution, step, diagram.problem) and (statics := _by_statics(forces, diagram, name)):
        allowed = share * forces.scale(couple=diagram.kind in ("moment", "torque"))
        covered = _covers(curves, ground.problem.number(diagram.problem.members[name].length))
        return covered and any(_follows(curves, terms, allowed) for terms in statics), marked
    sign = -1 if name in diagram.turned else 1
    pairs = zip(stretches, curves, strict=True)
    return all(_is_worked(ground, stretch.worked, curve, curves, sign) for stretch, curve in pairs), marked


def _is_its_areas(ground: Groundwork, diagram: AreaDiagram) -> bool:
    """Whether the simple areas are those of the working, and add up to the outline."""
    areas = [Curve.of_band(ground, band) for band in diagram.areas]
    allowed = SAME * max((abs(height) for area in areas for _, height in area.points), default=0.0)
    for band in diagram.stretches if areas else ():
        for x, height in Curve.of_band(ground, band).points:
            if abs(sum(area.at(x) for area in areas if area.start < x <= area.stop) - height) > allowed:
                return False
    return all(_has_its_area(ground, band) for band in diagram.areas)


def _has_its_area(ground: Groundwork, band: Band) -> bool:
    """An area of an unknown is worked per unit, but drawn in decimals at the size that it proves to have."""
    named = ground.by_symbol.get(band.label) if isinstance(band.label, Letter) else None
    if not named or not any(band.edges) or not all(edge.exact for edge in band.edges):
        return True
    area = Curve.of_band(ground, band).area
    return any(isclose(ground.problem.number(quantity.value), area, rel_tol=SAME) for quantity in named)


def _by_statics(forces: Forces, diagram: Diagram, name: str) -> list[list[Term]]:
    """Nothing for a member that only a merged or halved structure has, or whose end forces have no names."""
    member = forces.problem.members.get(name)
    if member is None or member.length != diagram.problem.members[name].length:
        return []
    options = forces.along(member, diagram.kind)
    return [] if any(isnan(term.size) for terms in options for term in terms) else options


def _covers(curves: Sequence[Curve], length: float) -> bool:
    places = [0.0, *(x for curve in curves for x in (curve.start, curve.stop)), length]
    return all(abs(stop - start) <= SAME * length for start, stop in zip(places[::2], places[1::2], strict=True))


def _follows(curves: Sequence[Curve], terms: Sequence[Term], allowed: float) -> bool:
    return all(abs(integral(terms, x) - height) <= allowed for curve in curves for x, height in curve.points)


def _lies_on(ground: Groundwork, mark: Mark, curves: Sequence[Curve]) -> bool:
    number = ground.problem.number
    x, ordinate, slack = number(mark.at), number(mark.ordinate), SAME * curves[-1].stop
    if mark.worked and not isclose(number(mark.worked.value), x, abs_tol=slack):
        return False
    allowed = 10 * SAME * max(abs(height) for curve in curves for _, height in curve.points)
    holding = (curve for curve in curves if curve.start - slack <= x <= curve.stop + slack)
    return any(abs(curve.at(x) - ordinate) <= allowed for curve in holding)


def _is_worked(ground: Groundwork, worked: Quantity | None, curve: Curve, curves: Sequence[Curve], sign: int) -> bool:
    """Whether it plots this function, or else any that the working names. Its x may run from any end of a stretch."""
    points = [(x, sign * height) for x, height in curve.points]
    if worked is None and len(curve.polynomial) == 1:
        return ground.has_number(points[0][1])
    functions = [ground.polynomial(worked.value)] if worked else ground.functions_like(curve.polynomial)
    origins = dict.fromkeys([curve.start, curve.stop, 0.0, *(each.stop for each in curves)])
    allowed = SAME * max(abs(height) for _, height in points)
    for function in functions:
        for origin in origins:
            if all(abs(value_at(function, abs(x - origin)) - height) <= allowed for x, height in points):
                return True
    return False
