"""The bending moment at each key point of a beam, from the forces to one side of it."""

from collections.abc import Iterator, Sequence

from solutionbook.algebra import ZERO
from solutionbook.methods.shared.area_method.beam_axis import (
    SIDES,
    Beam,
    Point,
    PointAction,
    Side,
    Spread,
    distance,
    signed_given,
)
from solutionbook.methods.shared.area_method.cuts import body_beside
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.writing.prose import listed, loading_points
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.trace import Expr, Inline, Letter, Quantity, Worksheet, add, given
from solutionbook.trace.naming import SAGGING


def known_reactions(work: Worksheet, beam: Beam) -> Iterator[PointAction]:
    """Those that bend the beam. They must be on the worksheet."""
    for restraint in work.problem.reactions:
        point = beam.nodes[restraint.node]
        if restraint.couple:
            yield PointAction(point, work.problem.sense * work.values[restraint.name], couple=True)
        elif restraint.direction.y:
            yield PointAction(point, work.values[str(Name("Ry", restraint.node))])


class BendingMoments:
    """Sagging is positive. A free body may lie only on those `sides` of a section whose reactions are all given.

    The moments of a `released` beam are named apart from those of the real one.
    """

    def __init__(
        self,
        work: Worksheet,
        beam: Beam,
        reactions: Sequence[PointAction],
        sides: Sequence[Side] = SIDES,
        released: bool = False,
    ) -> None:
        self.work, self.beam, self.sides, self.released = work, beam, sides, released
        self.actions = [action for action in (*reactions, *beam.point_actions) if action.size.value]
        self._reactions, self._rows = reactions, FreeBodyRows(work)
        self.found: dict[tuple[Point, Side], Quantity] = {}

    def work_out(self, points: Sequence[Point]) -> None:
        """A line for each of these neighbouring points, or two where a couple makes the moment jump."""
        self.work.say(
            "Find the bending moment at each point where the diagram changes its shape, from the forces on ",
            "the simpler side of it. " if len(self.sides) > 1 else f"its {self.sides[0]}. ",
            "Sagging is positive. ",
            self._inner_points(points),
            "Only forces at right angles to the beam bend it." if "x" in self.work.problem.freedoms else "",
        )
        with self.work.from_detail(Detail.FULL):
            self.work.say(
                "Cut the beam at the point and keep one side. On either side, an upward force times its distance from "
                "the cut is sagging, and a downward one is hogging. A spread load acts as its resultant, at its "
                "centroid. A clockwise couple on the left of the cut is sagging, and one on the right is hogging."
            )
        idle = []
        for point in points:
            sides = sides_within(points, point)
            jumps = len(sides) > 1 and any(action.couple and action.point is point for action in self.actions)
            for side in sides:
                shared = None if jumps else self.found.get((point, "left"))
                self.found[point, side] = shared or self._moment(point, side, jumps)
            if not any(self.found[point, side].formula for side in sides):
                idle.append(point.name)
        if idle:
            self.work.state(f"The bending moment is zero at {listed(idle)}.")

    def shear(self, point: Point) -> Quantity:
        """Just to the right of a point."""
        if (name := f"Vat_{point.name}") not in self.work.values:
            meaning, symbol = f"the shear force just right of {point.name}", Letter("V", point.name)
            fewest = min((list(self.terms(point, "right", body, moment=False)) for body in self.sides), key=len)
            lead = f"Shear force just right of {point.name}:"
            self.work.line(name, add(fewest), FORCE, meaning, symbol=symbol, lead=lead, in_letters=False)
        return self.work.values[name]

    def terms(self, point: Point, side: Side, body: Side, moment: bool = True) -> Iterator[Expr]:
        """Of the moment or shear just to one `side` of a point, from the `body` to the left or right of there."""
        section, way = point.index + (0.5 if side == "right" else -0.5), 1 if body == "left" else -1
        for action in (action for action in self.actions if (section - action.point.index) * way > 0):
            if action.couple:
                if moment:
                    yield -way * action.size
            elif not moment:
                yield way * action.size
            elif action.point is not point:
                yield action.size * distance(action.point, point)
        for spread in self.beam.spreads:
            for force, arm in self._resultants(spread, point, way):
                yield force * arm if moment else way * force

    def _resultants(self, spread: Spread, point: Point, way: int) -> Iterator[tuple[Expr, Expr]]:
        """Of the part of a load on one side of a point, each with its arm: a rectangle, or two triangles."""
        far, near = (spread.start, spread.stop)[::way]
        if (point.index - near.index) * way <= 0:
            near = point
        if (near.index - far.index) * way <= 0:
            return
        at_far, at_near = spread.at(far.x), spread.at(near.x)
        base, gap = distance(far, near), distance(near, point)
        shapes = [(at_far, base / 2, 2 * base / 3), (at_near, base / 2, base / 3)]
        if at_far == at_near:
            shapes = [(at_far, base, base / 2)]
        for size, length, arm in shapes:
            if size:
                yield signed_given(self.work.problem, -size) * length, gap + arm if gap.value else arm

    def _inner_points(self, points: Sequence[Point]) -> str:
        inner = [point for point in points if point.name not in self.beam.nodes]
        if not inner:
            return ""
        under_loads = all(any(action.point is point for action in self.beam.point_actions) for point in inner)
        return loading_points(listed(point.name for point in inner), inner, under_loads) + " "

    def _moment(self, point: Point, side: Side, jumps: bool) -> Quantity:
        beam, terms = self.beam, {body: list(self.terms(point, side, body)) for body in self.sides}
        body = min(terms, key=lambda body: len(terms[body]))
        if jumps and side in terms:  # the couple at the point is then outside the free body
            body = side
        formula = add(terms[body])
        if not formula.value and not jumps and (point in beam.hinges or not any(formula.leaves())):
            return given(None, ZERO)
        name, sub, where = point.name, point.name, f"at {point.name}"
        if jumps:
            name, where = f"{point.name}_{side}", f"just {side} of {point.name}"
        if jumps or (beam.clamp(point, side) and not self.released):  # or it would have the symbol of the reaction
            sub = f"{point.name},{side}"
        lead: Inline = ()
        if point.name not in beam.nodes and not (jumps and side == "right"):
            lead = (f"{point.name} is ", given(None, point.x, LENGTH), f" from {beam.first.name}:")
        stem, power, whose = ("M0at", "0", "released beam's ") if self.released else ("Mat", "", "")
        note = f"from the forces on the {body}" if self.work.detail is Detail.FULL else ()
        symbol = Letter("M", sub, power)
        if body == side or not jumps:
            self._draw_cut(point, body, symbol)
        return self.work.line(
            f"{stem}_{name}", formula, MOMENT, f"the {whose}bending moment {where}",
            symbol=symbol, sense=SAGGING, lead=lead, in_letters=False, note=note,
        )  # fmt: skip

    def _draw_cut(self, point: Point, body: Side, moment: Letter) -> None:
        if not self.work.writing or self.work.detail is Detail.BRIEF:
            return
        if drawing := body_beside(self.beam, point, body, self._reactions, moment):
            self._rows.draw(drawing, f"{body.capitalize()} of {point.name}")


def sides_within(points: Sequence[Point], point: Point) -> tuple[Side, ...]:
    """The sides of a point that lie between the first and the last of these."""
    if point is points[0]:
        return ("right",)
    return ("left",) if point is points[-1] else SIDES
