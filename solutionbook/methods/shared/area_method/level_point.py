"""Where the elastic curve is level, from the areas of the M/EI diagram up to a moving section."""

from collections.abc import Iterator, Sequence

from solutionbook.algebra.calculus import value_at
from solutionbook.mechanics.deflection import integrated
from solutionbook.mechanics.rank import Elimination
from solutionbook.methods.shared.area_method.beam_axis import Point, signed_given
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import CURVATURE, Curvature, Piece
from solutionbook.methods.shared.closing.elastic_curve import Arc, Place
from solutionbook.problem.dimension import LENGTH
from solutionbook.records import record
from solutionbook.trace import At, Expr, Inline, Letter, Numbers, Quantity, Table, add, given
from solutionbook.trace.printing.numbers import floats

_SHAPES = ("rectangle", "triangle", "parabolic spandrel", "cubic spandrel")


@record
class Slice:
    """The area under one power of x, from the start of a piece to the section."""

    size: Quantity
    power: int

    def moment(self, x: Expr, about_section: bool) -> Expr:
        """About the section at x, or else about the start."""
        return At(self.size, x) * self._arm(x, about_section)

    def moment_in_letters(self, x: Expr, about_section: bool) -> Expr:
        return self.size * self._arm(x, about_section)

    def _arm(self, x: Expr, about_section: bool) -> Expr:
        return (1 if about_section else self.power + 1) * x / (self.power + 2)


def arcs_of(diagram: Curvature, results: Results) -> list[Arc]:
    """The elastic curve in floats: one arc for each piece."""
    problem, beam = diagram.problem, diagram.beam
    curvatures = [floats(piece.curvature(problem.x), problem.sample) for piece in diagram.pieces]
    size, equations = problem.number(beam.last.x), Elimination[Point | None]()
    unplaced = _integrated(diagram, curvatures, {})
    for point, deflection in results.held.items():
        arc, u = (unplaced[-1], unplaced[-1].stop) if point is beam.last else (unplaced[point.index], 0.0)
        kinks = [kink for kink in (beam.first, *beam.hinges) if kink.index < point.index]
        row: dict[Point | None, float] = {kink: problem.number(point.x - kink.x) / size for kink in kinks}
        equations.add({None: 1.0, **row}, (problem.number(deflection.value) - value_at(arc.deflection, u)) / size)
    for (point, side), slope in results.clamped.items():
        arc = unplaced[point.index - (side == "left")]
        kinks = [kink for kink in (beam.first, *beam.hinges) if kink.index < point.index + (side == "right")]
        gap = problem.number(slope.value) - value_at(arc.slope, arc.stop if side == "left" else 0)
        equations.add(dict.fromkeys(kinks, 1.0), gap)
    return _integrated(diagram, curvatures, equations.solution())


def _integrated(
    diagram: Curvature, curvatures: Sequence[Sequence[float]], kinks: dict[Point | None, float]
) -> list[Arc]:
    """Under `None`, `kinks` has the deflection of the left end as a share of the length."""
    problem, beam, arcs = diagram.problem, diagram.beam, []
    slope, deflection = 0.0, kinks.get(None, 0.0) * problem.number(beam.last.x)
    for piece, curvature in zip(diagram.pieces, curvatures, strict=True):
        length = problem.number(piece.stop.x - piece.start.x)
        turned = integrated([(0.0, length, curvature)], slope + kinks.get(piece.start, 0.0))
        curve = integrated(turned, deflection)[0][2]
        first, last = (point.name if point.name in beam.nodes else None for point in (piece.start, piece.stop))
        arcs.append(Arc(problem.number(beam.origin + piece.start.x), 0.0, length, curve, (first, last)))
        slope, deflection = value_at(turned[0][2], length), value_at(curve, length)
    return arcs


def point_at(diagram: Curvature, arcs: Sequence[Arc], place: Place) -> Point | None:
    piece = diagram.pieces[place.arc]
    if place.u == 0:
        return piece.start
    return piece.stop if place.u == arcs[place.arc].stop else None


def why_there(results: Results, point: Point) -> str:
    """For a largest deflection at one of the beam's points."""
    beam = results.beam
    if beam.prop(point):
        return f"at the support {point.name}"
    if point in (beam.first, beam.last):
        return f"at the end {point.name}"
    return f"at the hinge {point.name}" if point in beam.hinges else ""


def slices(diagram: Curvature, piece: Piece) -> list[Slice]:
    """Tabulates the areas between the start of a piece and a section at x."""
    work, x, found, rows = diagram.work, given(None, diagram.problem.x), list[Slice](), list[list[Inline]]()
    for power, height in _heights(diagram, piece):
        number = len(found) + 1
        meaning = f"the area of the {_SHAPES[power]} between {piece.start.name} and a section at x"
        size = work.define(
            f"a_{piece.start.name}_{number}", height * x / (power + 1), CURVATURE * LENGTH, meaning,
            symbol=Letter("a", str(number)),
        )  # fmt: skip
        found.append(Slice(size, power))
        share = (Letter("h") * x / (power + 1), " = ", size)
        rows.append([Letter("a", str(number)), _SHAPES[power], Numbers(height), share, x / (power + 2)])
    head: list[Inline] = ["", "shape", ("height ", Letter("h"), " at the section"), "area", "centroid to section"]
    work.add(Table([head], rows, f"The diagram from {piece.start.name} to the section, by parts"))
    return found


def _heights(diagram: Curvature, piece: Piece) -> list[tuple[int, Expr]]:
    found: list[tuple[int, Expr]] = [(0, piece.thermal.left)] if piece.thermal else []
    return [(power, height) for power, height in (*found, *_from_bending(diagram, piece)) if height.value]


def _from_bending(diagram: Curvature, piece: Piece) -> Iterator[tuple[int, Expr]]:
    if not (strip := piece.bending):
        return
    problem, (first, last) = diagram.problem, strip.loads
    x, base, rigidity = given(None, problem.x), given(None, strip.base), given(None, strip.rigidity)
    yield 0, strip.left
    if not first and not last:
        yield 1, add(end for end in (strip.right, -strip.left) if end.value) * x / base
        return
    yield 1, diagram.bending.shear(piece.start) * x / rigidity
    yield 2, signed_given(problem, -first) * x**2 / (2 * rigidity)
    yield 3, signed_given(problem, first - last) * x**3 / (6 * base * rigidity)
