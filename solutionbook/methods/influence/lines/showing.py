"""A line on the page: its table of ordinates, where it crosses zero, and its drawing under the structure."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import ceil

from solutionbook.algebra import ONE, Value, calculus
from solutionbook.mechanics.actions import Action
from solutionbook.methods.influence.lines.line import Found, Line, Piece, ordinate_name
from solutionbook.methods.influence.lines.path import DOWN, Path, asked, unloaded
from solutionbook.methods.influence.lines.target import Inside, Target
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.along import Side
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Effect, Name
from solutionbook.trace import Expr, Figure, Inline, Letter, Panel, Quantity, Table, Worksheet, given
from solutionbook.trace import Line as Worked
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.arch import ArchSketch
from solutionbook.trace.drawings.common import Station
from solutionbook.trace.drawings.influence import Labelled, LineDrawing, Point, StructureAbove
from solutionbook.trace.naming import describe
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.usual_slips import UsualSlip

STEPS = 16  # in the drawing of a curved piece
MOST_COLUMNS = 11  # of a table of ordinates; a longer one goes on in further tables
SIDE_MARKS = {Side.BEFORE: "−", Side.ON: "", Side.AFTER: "+"}


def found_line(
    work: Worksheet, path: Path, target: Target, pieces: Sequence[Piece], joint_effect: Callable[[NodeLoad], Expr]
) -> Line:
    """Where the shear at a member's end is sought, a load on that node is on the far side of the cut."""
    force, own_side, beyond = target.force, Side.ON, {}
    if isinstance(force, Action) and force.member and any(each.holder is force.member for each in path.stations):
        own_side = Side.BEFORE if force.node == path.left_end(force.member) else Side.AFTER
        end = path.nodes[0 if own_side is Side.BEFORE else -1]
        if force.node == end.holder and force.name.effect is Effect.SHEAR:
            beyond[own_side] = joint_effect(NodeLoad(force.node, ONE, DOWN))
    line = Line(work, Found(target.response, pieces, joint_effect, own_side, beyond))
    if isinstance(force, Inside):
        line.section, line.mark = path.x_on(force.member, force.at), Station(force.member.name, force.at, "section")
    return line


def title_for(problem: Problem, response: Response) -> str:
    meaning = describe(problem, response).meaning
    if problem.kind == "beam" and "x" not in problem.freedoms:
        meaning = meaning.removesuffix(" along y")
    return meaning


def positions_to_tabulate(line: Line, path: Path, further: Iterable[Value] = ()) -> list[Value]:
    """Every node, the section, the file's `ordinates` and, on a curved line, the quarter points of each span."""
    problem = line.problem
    xs = {*line.corners, *further, *(each.at for each in asked(problem).ordinates)}
    xs |= {node.start for node in path.nodes}
    if problem.kind == "beam":
        xs |= {point.x for point in problem.nodes.values()}
        xs |= {line.section} if line.section is not None else set()
    if line.curved:
        xs |= {left + (right - left) * quarter / 4 for left, right in _spans(path) for quarter in (1, 2, 3)}
    reached = (x for x in xs if min(problem.number(x - line.start), problem.number(line.stop - x)) >= 0)
    return sorted(reached, key=problem.number)


def _spans(path: Path) -> set[tuple[Value, Value]]:
    """From support to support, and each member too, since either may be taken for a span."""
    problem = path.problem
    held = {restraint.node for restraint in problem.restraints}
    ends = [node for node in path.nodes[1:-1] if node.holder in held or len(problem.members_at[str(node.holder)]) > 2]
    rows = (path.nodes, [path.nodes[0], *ends, path.nodes[-1]])
    return {(left.start, right.start) for row in rows for left, right in pairwise(row)}


def tabulate(line: Line, path: Path, further: Iterable[Value] = ()) -> None:
    work, problem = line.work, line.problem
    places = [(x, side) for x in positions_to_tabulate(line, path, further) for side in line.sides_at(x)]
    ordinates = [line.ordinate(x, side) for x, side in places]
    is_first = not any(isinstance(drawing, LineDrawing) for drawing in work.drawings)
    _name_the_ends(line)
    with work.from_detail(Detail.FULL):
        worked = (each for each in ordinates if each.value and not isinstance(each.formula, Quantity))
        work.add(*(Worked(each, in_letters=False) for each in worked if each.formula and any(each.formula.leaves())))
    if is_first and line.curved and any(piece.origin for piece in line.pieces):
        work.say(*worded("In the table $x$ is measured along the whole structure, and not from each member's end."))
    tables = ceil(len(places) / MOST_COLUMNS)
    width = ceil(len(places) / tables)
    for first in range(0, len(places), width):
        shown = places[first : first + width]
        head: list[Inline] = ["load at", *(path.node_at(x) or "" for x, _ in shown)]
        xs: list[Inline] = [with_unit(problem, Letter("x"), LENGTH)]
        xs += [(given(None, x), SIDE_MARKS[side]) for x, side in shown]
        row: list[Inline] = [with_unit(problem, line.symbol, line.dimension), *ordinates[first : first + width]]
        work.add(Table([head], [xs, row], formulas=True))
    if is_first and path.floor_beams:
        work.say("Between two floor beams the line is straight, since the stringer shares the load by the lever rule.")
    if not line.curved:
        work.add(*(Worked(zero, "It crosses zero at", in_letters=False) for zero in _zeros_between_nodes(line, path)))
    _expect_slips(line)


def _zeros_between_nodes(line: Line, path: Path) -> list[Quantity]:
    return [zero for x, zero in line.zeros.items() if not path.node_at(x)]


def _name_the_ends(line: Line) -> None:
    """At an end of the path only one side of a jump is on the structure, so the ordinate needs no side."""
    for side in line.beyond:
        x = line.start if side is Side.BEFORE else line.stop
        larger = max((line.ordinate(x, each) for each in line.sides_at(x)), key=lambda each: bool(each.value))
        line.work.alias(ordinate_name(line.problem, line.response, x), larger)


def _expect_slips(line: Line) -> None:
    for x in line.jumps:
        left, right = line.ordinate(x, Side.BEFORE), line.ordinate(x, Side.AFTER)
        if left.formula and right.formula and x not in (line.start, line.stop):
            hint = "You seem to have the two sides of the jump the wrong way round."
            swapped = {left: line.piece_at(x, Side.AFTER).first, right: line.piece_at(x, Side.BEFORE).last}
            line.work.claim(UsualSlip(hint, swapped))


def key_ordinates(line: Line, path: Path) -> list[Quantity]:
    """The answers: its corners, the ordinates that the file asks for, and the middle of each curved span."""
    xs = {*line.corners, *(each.at for each in asked(line.problem).ordinates)}
    if line.curved:
        xs |= {(station.start + station.stop) / 2 for station in path.stations}
    found = [line.ordinate(x, side) for x in sorted(xs, key=line.problem.number) for side in line.sides_at(x)]
    return [ordinate for ordinate in found if ordinate.value] or found[:1]


def outline(line: Line) -> list[Point]:
    number, points = line.problem.number, list[Point]()
    for piece in line.pieces:
        start, stop = number(piece.start), number(piece.stop)
        if piece.curve is None:
            points += [(start, number(piece.first.value)), (stop, number(piece.last.value))]
            continue
        sizes, origin = floats(piece.curve.value, line.problem.sample), number(piece.origin)
        xs = (start + (stop - start) * step / STEPS for step in range(STEPS + 1))
        points += [(x, calculus.value_at(sizes, x - origin)) for x in xs]
    return points


def labelled(line: Line, x: Value, side: Side = Side.ON, optional: bool = False) -> Labelled:
    value, number = line.ordinate(x, side).value, line.problem.number
    return Labelled(number(x), number(value), value, side, optional)


def corner_labels(line: Line) -> list[Labelled]:
    found = (labelled(line, x, side) for x in line.corners for side in line.sides_at(x))
    return [each for each in found if each.height]


def drawing_of(line: Line, path: Path, labels: Sequence[Labelled] | None = None) -> LineDrawing:
    """With these labels, or else with its corners, its zeros and whichever other ordinates have room."""
    problem, number = line.problem, line.problem.number
    nodes = [(number(node.start), str(node.holder)) for node in path.nodes]
    if labels is None:
        labels = [*corner_labels(line), *_other_labels(line, path)]
    return LineDrawing(problem, outline(line), labels, nodes, response=line.response)


def _other_labels(line: Line, path: Path) -> Iterator[Labelled]:
    if not line.curved:
        for zero in _zeros_between_nodes(line, path):
            yield Labelled(line.problem.number(zero.value), 0, (Letter("x"), " = ", zero.value))
    others = [x for x in positions_to_tabulate(line, path) if x not in line.corners]
    if not line.curved:
        others = [x for x in others if path.node_at(x) or any(x == each.at for each in asked(line.problem).ordinates)]
    labels = [labelled(line, x, optional=True) for x in others]
    yield from sorted((each for each in labels if each.height), key=lambda each: -abs(each.height))


def structure_above(line: Line) -> Drawing:
    """The structure without its loads, with the section or the bar marked."""
    problem, response = unloaded(line.problem), line.response
    if problem.curve:
        left = problem.nodes[problem.curve.left].x
        return ArchSketch(problem, section=None if line.section is None else problem.number(line.section - left))
    if line.mark:
        return StructureAbove(problem, stations=[line.mark])
    if isinstance(response, Name) and response.far:
        member = problem.between(*response.ends)
        return StructureAbove(problem, member_notes={member.name: line.symbol} if member.bar else {})
    return StructureAbove(problem)


def caption_of(line: Line) -> Inline:
    head = with_unit(line.problem, line.symbol, line.dimension)
    return "Influence line for ", *(head if isinstance(head, tuple) else (head,))


def draw_under_structure(line: Line, path: Path) -> None:
    if line.work.writing:
        panels = [Panel(structure_above(line)), Panel(drawing_of(line, path), caption_of(line))]
        line.work.add(Figure(panels, stacked=True))
