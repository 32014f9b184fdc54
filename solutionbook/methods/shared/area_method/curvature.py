"""The steps that the area methods share: the bending moments at a beam's key points, and its M/EI diagram."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.methods.shared.area_method.areas import Area, Strip, band_of, show_areas, simple_areas
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, PointAction, Side, distance, signed_given
from solutionbook.methods.shared.writing.prose import agreeing, listed, loading_points, with_unit
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT, NUMBER
from solutionbook.problem.loads import Temperature
from solutionbook.problem.model import Member, Name
from solutionbook.records import record
from solutionbook.trace import Expr, Figure, Inline, Letter, Panel, Quantity, Table, Worksheet, add, given, letters
from solutionbook.trace.drawings.curves import AreaDiagram, Band
from solutionbook.trace.naming import SAGGING

CURVATURE = NUMBER / LENGTH
M_OVER_EI = Letter("M") / Letter("EI")


@record(eq=False)
class Piece:
    """The beam between two neighbouring points."""

    start: Point
    stop: Point
    member: Member
    bending: Strip | None  # None where it is rigid
    thermal: Strip | None

    def curvature(self, x: Value) -> Value:
        return sum((strip.function(x) for strip in (self.bending, self.thermal) if strip), ZERO)


class Curvature:
    """Making one writes its steps. The reactions must be on the worksheet."""

    def __init__(self, work: Worksheet, beam: Beam) -> None:
        self.work, self.beam, self.problem = work, beam, work.problem
        self._point_actions = [*self._reactions(), *beam.point_actions]
        self._ordinates: dict[tuple[Quantity, Value], Quantity] = {}
        self._rows: list[list[Inline]] = []
        self._moments = self._bending_moments()
        work.step("The M/EI diagram and its areas")
        self._introduce()
        self._thermal = {member: thermal_curvature(work, beam, member) for member in self.problem.members.values()}
        if any(self._thermal.values()):
            work.say("It bends the beam as ", M_OVER_EI, " does, so its areas count with those of that diagram.")
        self.pieces = [self._piece(start, stop) for start, stop in pairwise(beam.points)]
        self._tabulate_ordinates()
        self._owners = {strip: piece for piece in self.pieces for strip in (piece.bending, piece.thermal) if strip}
        self.areas = simple_areas(work, list(self._owners), CURVATURE)
        self._draw()
        show_areas(work, self.areas, beam.first.name)

    def between(self, start: Point, stop: Point) -> list[Area]:
        low, high = sorted((start.index, stop.index))
        return [area for area in self.areas if low <= self._owners[area.strip].start.index < high]

    def moments(self, start: Point, about: Point) -> list[Expr]:
        """Each area between two points, times the distance from its centroid to the second."""
        x, areas = given(None, about.x), self.between(start, about)
        if start.index < about.index:
            return [area.size * (x - area.centroid) for area in areas]
        return [area.size * (area.centroid - x if about.x else area.centroid) for area in areas]

    def shear(self, point: Point) -> Quantity:
        """Just to the right of a point."""
        if (name := f"Vat_{point.name}") not in self.work.values:
            meaning, symbol = f"the shear force just right of {point.name}", Letter("V", point.name)
            formula = self._simpler(point, "right", moment=False)
            lead = f"Shear force just right of {point.name}:"
            self.work.line(name, formula, FORCE, meaning, symbol=symbol, lead=lead, in_letters=False)
        return self.work.values[name]

    def _reactions(self) -> Iterator[PointAction]:
        for restraint in self.problem.reactions:
            point = self.beam.nodes[restraint.node]
            if restraint.couple:
                yield PointAction(point, self.problem.sense * self.work.values[restraint.name], couple=True)
            elif restraint.direction.y:
                yield PointAction(point, self.work.values[str(Name("Ry", restraint.node))])

    def _simpler(self, point: Point, side: Side, moment: bool = True) -> Expr:
        """The moment or the shear at a section, from whichever side of it has fewer forces."""
        left, right = (list(self._terms(point, side, way, moment)) for way in (1, -1))
        return add(left if len(left) <= len(right) else right)

    def _terms(self, point: Point, side: Side, way: int, moment: bool) -> Iterator[Expr]:
        """`way` is 1 for the free body on the left."""
        section = point.index + (0.5 if side == "right" else -0.5)
        for action in (
            action
            for action in self._point_actions
            if (action.point.index < section) == (way > 0) and action.size.value
        ):
            if action.couple and moment:
                yield -way * action.size
            elif not action.couple and not (moment and action.point is point):
                yield action.size * distance(action.point, point) if moment else way * action.size
        for spread in self.beam.spreads:
            far, near = (spread.start, spread.stop)[::way]
            near = near if (point.index - near.index) * way > 0 else point
            if (near.index - far.index) * way > 0:
                sizes = spread.at(far.x), spread.at(near.x)
                base, gap = distance(far, near), distance(near, point)
                arms = [(sizes[0], base, base / 2)] if sizes[0] == sizes[1] else []
                arms = arms or [(sizes[0], base / 2, 2 * base / 3), (sizes[1], base / 2, base / 3)]
                for size, length, arm in (each for each in arms if each[0]):
                    force = signed_given(self.problem, -size) * length
                    yield force * (gap + arm if gap.value else arm) if moment else way * force

    def _bending_moments(self) -> dict[tuple[Point, Side], Quantity]:
        work, beam = self.work, self.beam
        work.step("Bending moments")
        work.say(
            "Find the bending moment at each point where the diagram changes its shape, from the forces on the simpler "
            "side of it. Sagging is positive. ",
            self._inner_points(),
            "Only forces at right angles to the beam bend it." if "x" in self.problem.freedoms else "",
        )
        found: dict[tuple[Point, Side], Quantity] = {}
        for point in beam.points:
            sides = beam.sides(point)
            jumps = len(sides) > 1 and any(action.couple and action.point is point for action in self._point_actions)
            for side in sides:
                shared = None if jumps else found.get((point, "left"))
                found[point, side] = shared or self._moment(point, side, jumps)
        if idle := [p.name for p in beam.points if not any(found[p, side].formula for side in beam.sides(p))]:
            work.say(f"The bending moment is zero at {listed(idle)}.")
        return found

    def _inner_points(self) -> str:
        inner = [point for point in self.beam.points if point.name not in self.beam.nodes]
        if not inner:
            return ""
        under_loads = all(any(action.point is point for action in self.beam.point_actions) for point in inner)
        return loading_points(listed(point.name for point in inner), inner, under_loads) + " "

    def _moment(self, point: Point, side: Side, jumps: bool) -> Quantity:
        formula = self._simpler(point, side)
        if not formula.value and not jumps and (point in self.beam.hinges or not any(formula.leaves())):
            return given(None, ZERO)
        where = f"just {side} of {point.name}" if jumps else f"at {point.name}"
        placed = point.name not in self.beam.nodes and not (jumps and side == "right")
        lead = (f"{point.name} is ", given(None, point.x, LENGTH), f" from {self.beam.first.name}:")
        sided = jumps or bool(self.beam.clamp(point, side))  # or it would have the symbol of the reaction
        return self.work.line(
            f"Mat_{point.name}" + (f"_{side}" if jumps else ""), formula, MOMENT, f"the bending moment {where}",
            symbol=Letter("M", point.name + (f",{side}" if sided else "")), sense=SAGGING,
            lead=lead if placed else (), in_letters=False,
        )  # fmt: skip

    def _introduce(self) -> None:
        members = self.problem.members.values()
        rigid = [member.name for member in members if member.EI is None]
        steps = len({member.EI for member in members} - {None}) > 1
        sentences = []
        if steps:
            sentences.append("Each part has its own rigidity, so the diagram steps where the section changes.")
        if rigid:
            sentences.append(f"{listed(rigid)} {agreeing(rigid, 'is', 'are')} rigid, and so without curvature.")
        shape = " ".join(sentences) or "The rigidity is constant, so this diagram has the shape of the moment diagram."
        self.work.say(
            "The curvature of the beam is ", M_OVER_EI, f". {shape} Split the diagram into simple areas, each with "
            "the sign of its ordinates.",
        )  # fmt: skip

    def _piece(self, start: Point, stop: Point) -> Piece:
        member = self.beam.member(start, "right")
        assert member
        bending, heat = None, self._thermal[member]
        if member.EI:
            left, right = self._ordinate(start, "right", member.EI), self._ordinate(stop, "left", member.EI)
            bending = Strip(
                start.x, stop.x, left, right, self.beam.intensity(start, stop), member.EI, origin=start.name
            )
        thermal = Strip(start.x, stop.x, heat, heat, note="temperature") if heat else None
        return Piece(start, stop, member, bending, thermal)

    def _ordinate(self, point: Point, side: Side, rigidity: Value) -> Quantity:
        moment = self._moments[point, side]
        if not moment.value:
            return moment
        if (moment, rigidity) not in self._ordinates:
            members = [self.beam.member(point, each) for each in self.beam.sides(point)]
            moments = {self._moments[point, each] for each in self.beam.sides(point)}
            jumps = len(moments) > 1 or len({member.EI for member in members if member}) > 1
            where = f"just {side} of {point.name}" if jumps else f"at {point.name}"
            ordinate = self.work.define(
                f"MEI_{point.name}" + (f"_{side}" if jumps else ""), moment / given(None, rigidity), CURVATURE,
                f"M/EI {where}", symbol=Letter("h", point.name),
                rounding=moment.rounding if _is_bare(rigidity) else None,
            )  # fmt: skip
            self._ordinates[moment, rigidity] = ordinate
            self._rows.append([where.removeprefix("at "), moment, given(None, rigidity), ordinate])
        return self._ordinates[moment, rigidity]

    def _tabulate_ordinates(self) -> None:
        if not all(_is_bare(rigidity) for _, rigidity in self._ordinates):
            head = ["point", with_unit(self.problem, Letter("M"), MOMENT), "rigidity", M_OVER_EI]
            self.work.add(Table([head], self._rows, "Ordinates of the diagram"))

    def _draw(self) -> None:
        if not self.areas:
            self.work.say("Nothing bends the beam, so there are no areas: each part of it stays straight.")
            return
        panels, points = [], [(point.x, point.name) for point in self.beam.points]
        kinds: Sequence[tuple[Inline, list[Strip | None]]] = (
            (M_OVER_EI, [piece.bending for piece in self.pieces]),
            (("Curvature from temperature, ", Letter("κ")), [piece.thermal for piece in self.pieces]),
        )
        for caption, strips in kinds:
            heights = [strip.function(self.problem.x) if strip else ZERO for strip in strips]
            if areas := [band_of(area) for area in self.areas if area.strip in strips]:
                panels.append(Panel(AreaDiagram(self.problem, self.bands(heights), areas, points), caption))
        split = " in simple areas, positive above the axis"
        if len(panels) == 1 and not any(self._thermal.values()):
            self.work.figure(panels[0].drawing, ("The ", M_OVER_EI, f" diagram{split}"))
            return
        self.work.add(Figure(panels, f"The curvature{split}", stacked=True))

    def bands(self, heights: Sequence[Value]) -> list[Band]:
        """One for each piece."""
        pairs = zip(self.pieces, heights, strict=True)
        return [Band(piece.start.x, piece.start.x, piece.stop.x, (ZERO, height)) for piece, height in pairs]


def thermal_curvature(work: Worksheet, beam: Beam, member: Member) -> Quantity | None:
    if not beam.curvature(member):
        return None
    terms = []
    for load in work.problem.each(Temperature, member.name):
        bottom, top = (load.bottom, load.top)[:: round(work.problem.number(member.axes[0].x))]
        if load.depth:
            terms.append(given(None, load.alpha) * (given(None, bottom) - given(None, top)) / given(None, load.depth))
    alpha, below, above, depth = letters("α T_bottom T_top h")
    return work.line(
        f"kappa_{member.name}", add(terms), CURVATURE, f"the curvature of {member.name} from temperature",
        symbol=Letter("κ", member.name), lead="Temperature adds:", general=alpha * (below - above) / depth,
    )  # fmt: skip


def _is_bare(rigidity: Value) -> bool:
    """Whether dividing by it leaves a number's digits as they are."""
    return [Value(size) for size in rigidity.terms.values()] == [ONE] and bool(rigidity.letters)
