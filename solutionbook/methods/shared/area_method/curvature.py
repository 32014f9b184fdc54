"""The M/EI diagram of a beam, in simple areas: the step that the area methods share."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.methods.shared.area_method.areas import Area, Strip, band_of, overlap, show_areas, simple_areas
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, Side
from solutionbook.methods.shared.area_method.bending_moments import BendingMoments, known_reactions, sides_within
from solutionbook.methods.shared.writing.prose import agreeing, listed, with_unit
from solutionbook.problem.dimension import LENGTH, MOMENT, NUMBER
from solutionbook.problem.loads import Temperature
from solutionbook.problem.model import Member
from solutionbook.records import record
from solutionbook.trace import (
    Expr,
    Figure,
    Inline,
    Letter,
    Panel,
    Part,
    Quantity,
    Table,
    Worksheet,
    add,
    given,
    letters,
)
from solutionbook.trace.drawings.curves import AreaDiagram, Band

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
    """The diagram between the first and last of these points. Its areas are numbered from `first`."""

    def __init__(self, bending: BendingMoments, points: Sequence[Point], first: int = 1) -> None:
        self.work, self.beam, self.problem = bending.work, bending.beam, bending.work.problem
        self.bending, self.points = bending, points
        self._ordinates: dict[tuple[Quantity, Value], Quantity] = {}
        self._rows: list[list[Inline]] = []
        self.members = list(dict.fromkeys(self.beam.member_after(point) for point in points[:-1]))
        self._introduce()
        ordered = [member for member in self.problem.members.values() if member in self.members]
        self._thermal = {member: thermal_curvature(self.work, self.beam, member) for member in ordered}
        if any(self._thermal.values()):
            self.work.say("It bends the beam as ", M_OVER_EI, " does, so its areas count with those of that diagram.")
        self.pieces = [self._piece(start, stop) for start, stop in pairwise(points)]
        self._owners = {strip: piece for piece in self.pieces for strip in (piece.bending, piece.thermal) if strip}
        with self.work.silently():  # the figure comes first, beside the words that introduce it
            self.areas = simple_areas(self.work, list(self._owners), CURVATURE, first=first)

    def between(self, start: Point, stop: Point) -> list[Area]:
        low, high = sorted((start.index, stop.index))
        return [area for area in self.areas if low <= self._owners[area.strip].start.index < high]

    def moments(self, start: Point, about: Point) -> list[Expr]:
        """Each area between two points, times the distance from its centroid to the second."""
        return moments_of(self.between(start, about), about, start.index < about.index)

    def show(self, panels: Sequence[Panel] = (), areas: Sequence[Area] = ()) -> None:
        """The figure and the tables, with any further panels and their areas."""
        if not self.areas and not areas:
            self.work.state("Nothing bends the beam, so there are no areas: each part of it stays straight.")
            return
        self._draw(panels)
        if not all(_is_bare(rigidity) for _, rigidity in self._ordinates):
            head = ["point", with_unit(self.problem, Letter("M"), MOMENT), "rigidity", M_OVER_EI]
            self.work.add(Table([head], self._rows, "Ordinates of the diagram"))
        self.work.add(*(area.zero for area in self.areas if area.zero))
        show_areas(self.work, [*self.areas, *areas], self.beam.first.name)

    def diagram(self, strips: Sequence[Strip], areas: Sequence[Area]) -> AreaDiagram:
        outline = [
            Band(strip.start, strip.start, strip.stop, (ZERO, strip.function(self.problem.x))) for strip in strips
        ]
        named = sorted({*self.points, *self.beam.nodes.values()}, key=lambda point: point.index)
        bands = [band_of(area) for area in areas if area.strip in strips]
        return AreaDiagram(self.problem, outline, bands, [(point.x, point.name) for point in named])

    def _introduce(self) -> None:
        rigid = [member.label for member in self.members if member.EI is None]
        sentences = []
        if len({member.EI for member in self.members} - {None}) > 1:
            sentences.append("Each part has its own rigidity, so the diagram steps where the section changes.")
        if rigid:
            sentences.append(f"{listed(rigid)} {agreeing(rigid, 'is', 'are')} rigid, and so without curvature.")
        shape = " ".join(sentences) or "The rigidity is constant, so this diagram has the shape of the moment diagram."
        self.work.say(
            "The curvature of the beam is ", M_OVER_EI, f". {shape} Split the diagram into simple areas, each with "
            "the sign of its ordinates.",
        )  # fmt: skip

    def _piece(self, start: Point, stop: Point) -> Piece:
        member = self.beam.member_after(start)
        bending, heat = None, self._thermal[member]
        if member.EI:
            left, right = self._ordinate(start, "right", member.EI), self._ordinate(stop, "left", member.EI)
            loads = self.beam.intensity(start, stop)
            bending = Strip(start.x, stop.x, left, right, loads, member.EI, origin=start.name)
            if len(self.bending.sides) == 1:
                bending = replace(bending, free_end="start" if self.bending.sides[0] == "left" else "stop")
        thermal = Strip(start.x, stop.x, heat, heat, note="temperature") if heat else None
        return Piece(start, stop, member, bending, thermal)

    def _ordinate(self, point: Point, side: Side, rigidity: Value) -> Quantity:
        moment = self.bending.found[point, side]
        if not moment.value:
            return moment
        if (moment, rigidity) not in self._ordinates:
            sides = sides_within(self.points, point)
            members = [self.beam.member(point, each) for each in sides]
            moments = {self.bending.found[point, each] for each in sides}
            name, where = point.name, point.name
            if len(moments) > 1 or len({member.EI for member in members if member}) > 1:
                name, where = f"{point.name}_{side}", f"just {side} of {point.name}"
            stem, whose = ("M0EI", "the released beam's ") if self.bending.released else ("MEI", "")
            ordinate = self.work.define(
                f"{stem}_{name}", moment / given(None, rigidity), CURVATURE,
                f"{whose}M/EI at {where}" if where == point.name else f"{whose}M/EI {where}",
                symbol=Letter("h", point.name), rounding=moment.rounding if _is_bare(rigidity) else None,
            )  # fmt: skip
            self._ordinates[moment, rigidity] = ordinate
            self._rows.append([where, moment, given(None, rigidity), ordinate])
        return self._ordinates[moment, rigidity]

    def _draw(self, further: Sequence[Panel]) -> None:
        kinds: Sequence[tuple[Inline, list[Strip]]] = (
            ("The loads" if further else M_OVER_EI, [piece.bending for piece in self.pieces if piece.bending]),
            (("Curvature from temperature, ", Letter("κ")), [piece.thermal for piece in self.pieces if piece.thermal]),
        )
        drawn = [(self.diagram(strips, self.areas), caption) for caption, strips in kinds]
        panels = [*(Panel(diagram, caption) for diagram, caption in drawn if diagram.areas), *further]
        split = " by parts" if further or overlap(self.problem, self.areas) else " in simple areas"
        what: tuple[Part, ...] = ("The curvature",) if any(self._thermal.values()) else ("The ", M_OVER_EI, " diagram")
        caption = (*what, f"{split}, positive above the axis")
        if len(panels) == 1 and not further and not any(self._thermal.values()):
            self.work.figure(panels[0].drawing, caption)
        else:
            self.work.add(Figure(panels, caption, stacked=not further))


def real_curvature(work: Worksheet, beam: Beam, first: int = 1) -> Curvature:
    """The two steps from the reactions, which must be on the worksheet, to the areas."""
    work.step("Bending moments")
    bending = BendingMoments(work, beam, list(known_reactions(work, beam)))
    bending.work_out(beam.points)
    work.step("The M/EI diagram and its areas")
    diagram = Curvature(bending, beam.points, first)
    diagram.show()
    return diagram


def moments_of(areas: Sequence[Area], about: Point, on_its_left: bool) -> list[Expr]:
    """Each area times the distance from its centroid to a point."""
    x = given(None, about.x)
    if on_its_left:
        return [area.size * (x - area.centroid) for area in areas]
    return [area.size * (area.centroid - x if about.x else area.centroid) for area in areas]


def thermal_curvature(work: Worksheet, beam: Beam, member: Member) -> Quantity | None:
    if not beam.curvature(member):
        return None
    if known := work.values.get(f"kappa_{member.name}"):
        return known
    terms = []
    for load in work.problem.each(Temperature, member.name):
        bottom, top = (load.bottom, load.top)[:: round(work.problem.number(member.axes[0].x))]
        if load.depth:
            terms.append(given(None, load.alpha) * (given(None, bottom) - given(None, top)) / given(None, load.depth))
    alpha, below, above, depth = letters("α T_bottom T_top h")
    return work.line(
        f"kappa_{member.name}", add(terms), CURVATURE, f"the curvature of {member.label} from temperature",
        symbol=Letter("κ", member.name), lead="Temperature adds:", general=alpha * (below - above) / depth,
    )  # fmt: skip


def _is_bare(rigidity: Value) -> bool:
    """Whether dividing by it leaves a number's digits as they are."""
    return [Value(size) for size in rigidity.terms.values()] == [ONE] and bool(rigidity.letters)
