"""The equivalent simple beam: a level beam with the cable's span and loads."""

from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.algebra.vector import AXES
from solutionbook.methods.cables.span import Piece, Place, Span
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.cable import level_beam
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Expr, Inline, Letter, Quantity, Worksheet, add, expr
from solutionbook.trace.drawings.common import Arrow, Sketch, Station


class SimpleBeam:
    """`mark` tells its moment from another beam's: 0 for the loads, and h for the pull of a girder's hangers."""

    def __init__(self, work: Worksheet, span: Span, reactions: tuple[Expr, Expr], mark: str = "0") -> None:
        self.work, self.span, self.reactions = work, span, reactions
        self.stem, self.symbol = f"M{mark}", Letter("M", mark)
        self._moments: dict[Value, Quantity] = {}

    def shear(self, place: Place, piece: Piece) -> Expr:
        return self.reactions[0] - self.span.loads_left(place, piece)

    def moment(self, place: Place, piece: Piece) -> Expr:
        span = self.span
        if span.uniform and isinstance(place, Value) and place == span.middle:
            return span.uniform * span.length**2 / 8
        return self.reactions[0] * span.distance(place, span.left.x) - span.moment_left(place, piece)

    def moment_at(self, place: Place, key: str, where: str, lead: Inline = ()) -> Quantity:
        """Write its line, unless the working has it already. `key` ends its name, and `where` its meaning."""
        x = place if isinstance(place, Value) else place.value
        if x not in self._moments:
            formula = self.moment(place, self.span.piece_at(x))
            meaning = f"the moment in the equivalent simple beam {where}"
            name = f"{self.stem}_{key}"
            self._moments[x] = self.work.line(name, formula, MOMENT, meaning, symbol=self.symbol, lead=lead)
        return self._moments[x]

    def moment_at_junction(self, piece: Piece) -> Quantity:
        """At the piece's right end."""
        name = piece.ends[1]
        return self.moment_at(piece.stop, name, f"at {name}", f"At {name}:")


def solve_simple_beam(work: Worksheet, span: Span) -> SimpleBeam:
    """The first step: the beam is drawn, and its reactions are found."""
    problem, cable = work.problem, span.cable
    work.step("The equivalent simple beam")
    use = "The girder's moment is $M_0$, less the moment of the hangers' pull."
    if not cable.girder:
        use = "The cable cannot bend, so it hangs in the shape of that beam's bending moment diagram."
    setting = "Put the same loads on a simple beam of the same span, and call its moment $M_0$."
    work.state(*worded(setting if work.detail is Detail.BRIEF else f"{setting} {use}"))
    if any(problem.each(NodeLoad)):
        work.state("A load that stands on a support goes straight into it, and is left out here.")
    symbols = [Letter("R", f"0,{node}") for node in (cable.left, cable.right)]
    with work.from_detail(Detail.NORMAL if span.uniform else Detail.BRIEF):
        _draw(work, span, symbols)
    formulas = [
        add(force * span.distance(span.right.x, at) for force, at in span.resultants),
        add(force for force, _ in span.resultants),
    ]

    def reaction(side: int, formula: Expr, equation: Equation | None = None) -> Quantity:
        node = (cable.left, cable.right)[side]
        meaning = f"the reaction of the equivalent simple beam at {node}"
        lead = equation.lead if equation else ()
        return work.line(f"R0_{node}", formula, FORCE, meaning, symbol=symbols[side], lead=lead, solves=equation)

    if span.uniform:
        first = reaction(0, span.uniform * span.length / 2)
        return SimpleBeam(work, span, (first, reaction(1, span.uniform * span.length / 2)))
    about = Equation(symbols[0] * span.length - formulas[0], expr(0), (Letter("ΣM", cable.right), ":"))
    first = reaction(0, formulas[0] / span.length, about)
    upward = Equation(first + symbols[1] - formulas[1], expr(0), (Letter("ΣF", "y"), ":"))
    return SimpleBeam(work, span, (first, reaction(1, formulas[1] - first, upward)))


def _draw(work: Worksheet, span: Span, symbols: list[Letter]) -> None:
    beam = level_beam(work.problem)
    beam = replace(beam, loads=tuple(load for load in beam.loads if not isinstance(load, NodeLoad)))
    (member,) = beam.members
    arrows = [Arrow(node, AXES["y"], each, style="unknown") for node, each in zip(beam.nodes, symbols, strict=True)]
    inner = span.pieces[:-1]
    stations = [Station(member, piece.stop - span.left.x, piece.ends[1]) for piece in inner]
    work.figure(Sketch(beam, dimensions=True, supports=False, arrows=arrows, stations=stations))
