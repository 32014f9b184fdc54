"""The three-hinged stiffening girder. It keeps the cable a parabola, so the hangers pull on it uniformly."""

from dataclasses import replace

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import at
from solutionbook.algebra.vector import AXES
from solutionbook.methods.cables.beam import SimpleBeam
from solutionbook.methods.cables.sections import lead_for, sections_asked
from solutionbook.methods.cables.span import Piece, Place
from solutionbook.methods.cables.tensions import zeros_of
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.along import Location, Overall
from solutionbook.problem.cable import level_beam
from solutionbook.problem.dimension import FORCE, INTENSITY, MOMENT
from solutionbook.problem.loads import SpreadLoad
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import At, Equation, Expr, Figure, Letter, Panel, Quantity, Worksheet, derived, expr, given
from solutionbook.trace.drawings.common import Arrow, Diagram, Mark, Sketch, Station, Stretch
from solutionbook.trace.functions import Root
from solutionbook.trace.naming import sense_along
from solutionbook.trace.usual_slips import UsualSlip

FEW_PIECES = 5  # past so many, the functions are written only in a full solution


def find_hanger_pull(work: Worksheet, beam: SimpleBeam) -> Quantity:
    span = beam.span
    work.step("The pull of the hangers")
    work.say("The girder keeps the cable in the shape of a parabola, and has no moment at its middle hinge.")
    work.state(*worded("The hangers pull uniformly, with $w_h$ per length: down on the cable, and up on the girder."))
    moment = beam.moment_at(span.middle, "mid", "at midspan", "At midspan:")
    if work.sign(moment.value) <= 0:
        cause = "the hangers and the cable would need compression: the loads lift the girder's middle hinge."
        if not moment.value:
            cause = "the cable would be slack: the loads have no moment about the girder's middle hinge."
        raise work.problem.error(cause, "loads", "Check the directions of the loads, or add the girder's dead load.")
    symbol = Letter("w", "h")
    hinge = Equation(moment - symbol * span.length**2 / 8, expr(0), "At the hinge:")
    meaning = "the pull of the hangers, per length"
    formula = 8 * moment / span.length**2
    pull = work.line("w_h", formula, INTENSITY, meaning, symbol=symbol, lead=hinge.lead, solves=hinge)
    hint = "You seem to have spread the whole load evenly. The hangers' pull comes from the moment at the hinge."
    work.claim(UsualSlip(hint, {pull: (beam.reactions[0] + beam.reactions[1]) / span.length}))
    return pull


@record
class _Girder:
    beam: SimpleBeam
    hangers: Quantity
    lift: Quantity  # of its left support, without any load that stands there

    def shear(self, place: Place, piece: Piece) -> Expr:
        span = self.beam.span
        return self.lift + self.hangers * span.distance(place, span.left.x) - span.loads_left(place, piece)

    def moment(self, place: Place, piece: Piece) -> Expr:
        span = self.beam.span
        reach = span.distance(place, span.left.x)
        hangers = self.hangers * reach**2 / 2 if reach.value else expr(0)
        return self.lift * reach + hangers - span.moment_left(place, piece)


def find_girder_forces(work: Worksheet, beam: SimpleBeam, hangers: Quantity) -> None:
    span = beam.span
    work.step("The girder")
    work.say("The girder is a simple beam under the loads and the upward pull of the hangers.")
    _draw_free_body(work, beam, hangers)
    lifts, upward = [], sense_along(work.problem, AXES["y"], False)
    for node, simple in zip(work.problem.nodes, beam.reactions, strict=True):
        meaning, symbol = f"the reaction on the girder at {node}", Letter("R", f"g,{node}")
        formula = simple - hangers * span.length / 2
        lifts.append(work.line(f"Rg_{node}", formula, FORCE, meaning, symbol=symbol, sense=upward))
    girder = _Girder(beam, hangers, lifts[0])
    functions = _functions(work, girder)
    marks = _extreme_moments(work, girder, functions)
    _largest_shear(work, girder)
    for name, x, piece in sections_asked(work, span, "M"):
        work.line(name, girder.moment(x, piece), lead=lead_for(work, name))
    for name, x, piece in sections_asked(work, span, "V", jumps=True):
        work.line(name, girder.shear(x, piece), lead=lead_for(work, name))
    _draw_diagrams(work, beam, functions, marks)


def _draw_free_body(work: Worksheet, beam: SimpleBeam, hangers: Quantity) -> None:
    span, girder = beam.span, level_beam(work.problem)
    (member,) = girder.members
    upward = SpreadLoad(member, ZERO, span.length.value, (hangers.value, hangers.value), AXES["y"])
    loads = (*(load for load in girder.loads if load.holder not in girder.nodes), upward)
    arrows = [Arrow(node, AXES["y"], Letter("R", f"g,{node}"), style="unknown") for node in girder.nodes]
    stations = [Station(member, piece.stop - span.left.x, piece.ends[1]) for piece in span.pieces[:-1]]
    work.figure(Sketch(replace(girder, loads=loads), True, supports=False, arrows=arrows, stations=stations))


def _functions(work: Worksheet, girder: _Girder) -> dict[Piece, tuple[Quantity, Quantity]]:
    """The shear and the moment along each piece."""
    span, found = girder.beam.span, {}
    with work.from_detail(Detail.BRIEF if len(span.pieces) <= FEW_PIECES else Detail.FULL):
        for piece in span.pieces:
            where, x = f"in the girder along {piece.label}", span.variable
            lead = f"Along {piece.label}:"
            shear = work.line(
                f"SF_{piece.name}", girder.shear(x, piece), FORCE, f"the shear {where}", symbol="V", lead=lead
            )
            moment = work.line(f"BM_{piece.name}", girder.moment(x, piece), MOMENT, f"the moment {where}", symbol="M")
            found[piece] = shear, moment
    return found


def _extreme_moments(work: Worksheet, girder: _Girder, functions: dict[Piece, tuple[Quantity, Quantity]]) -> list[Mark]:
    """It gives the peaks within the pieces, for the diagram."""
    span, problem = girder.beam.span, work.problem
    (member,) = problem.members
    places: list[tuple[Value, Piece, Root | None]] = []
    marks = []
    for piece, (shear, moment) in functions.items():
        places.append((piece.start, piece, None))
        for x, guess in zeros_of(problem, span, shear.value, piece, "the position of the girder's greatest moment"):
            places.append((x, piece, Root(shear, x, guess)))
            marks.append(Mark(member, x - span.left.x, at(moment.value, x)))
    sizes = [at(functions[piece][1].value, x) for x, piece, _ in places]
    noise = 1e-10 * max(abs(problem.number(size)) for size in sizes)
    if noise:
        work.say("The moment is largest under a point load, or where the shear is zero.")
    for head, sign in (("Mmax", 1), ("Mmin", -1)):
        most = max(sign * problem.number(size) for size in sizes)
        index = next(i for i, size in enumerate(sizes) if sign * problem.number(size) >= most - noise)
        for other in sizes:
            work.sign(sizes[index] - other)
        with work.silently(not sizes[index]):
            _write_extreme(work, girder, Overall(head), *places[index])
    return marks


def _write_extreme(work: Worksheet, girder: _Girder, name: Overall, x: Value, piece: Piece, root: Root | None) -> None:
    if root is None:
        work.define(Location(name), x)
        work.line(name, girder.moment(x, piece), lead=f"At {piece.ends[0]}:")
        return
    equation = Equation(root.body, expr(0), f"In {piece.label}:")
    position = work.line(Location(name), root, lead=equation.lead, solves=equation)
    work.line(name, girder.moment(position, piece), in_letters=False)


def _largest_shear(work: Worksheet, girder: _Girder) -> None:
    """Only if `find` asks. Under a varying load, the shear may peak where the load equals the hangers' pull."""
    span, problem, name = girder.beam.span, work.problem, Overall("Vmax")
    if name not in problem.find_along:
        return
    shears = []
    for piece in span.pieces:
        peaks = zeros_of(problem, span, piece.intensity - girder.hangers.value, piece, "the girder's greatest shear")
        shears += [(x, girder.shear(x, piece)) for x in (piece.start, *(x for x, _ in peaks), piece.stop)]
    most = max(abs(problem.number(shear.value)) for _, shear in shears)
    x, shear = next(pair for pair in shears if abs(problem.number(pair[1].value)) >= most * (1 - 1e-10))
    work.line(name, shear, lead=worded("At $x$ = {}:", work.define(Location(name), x)))


def _draw_diagrams(
    work: Worksheet, beam: SimpleBeam, functions: dict[Piece, tuple[Quantity, Quantity]], marks: list[Mark]
) -> None:
    problem, origin = work.problem, beam.span.left.x
    if not any(moment.value for _, moment in functions.values()):
        work.state("The hangers take all the load, so the girder has no shear and no moment.")
        return
    girder, (member,) = level_beam(problem), problem.members

    def stretches(index: int) -> dict[str, list[Stretch]]:
        found = []
        for piece, pair in functions.items():
            function = derived(At(pair[index], given(None, problem.x + origin))) if origin else pair[index]
            found.append(Stretch(piece.start - origin, piece.stop - origin, function.value, function))
        return {member: found}

    side = f"on the {problem.options.diagram} side"
    shear = Panel(Diagram(girder, "shear", stretches(0)), with_unit(problem, "Shear force in the girder", FORCE))
    title = worded(f"{{}}, {side}", with_unit(problem, "Bending moment in the girder", MOMENT))
    work.add(Figure([shear, Panel(Diagram(girder, "moment", stretches(1), marks), title)], stacked=True))
