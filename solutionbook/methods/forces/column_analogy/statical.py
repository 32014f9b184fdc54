"""The statical moments Ms: those of the structure made determinate, under its loads."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import at, derivative
from solutionbook.mechanics.actions import Action, Structure, structure_of
from solutionbook.mechanics.redundants import choose_redundants, released_problem, teachers_order
from solutionbook.mechanics.sections import Segment, effects_in
from solutionbook.mechanics.stability import eliminate
from solutionbook.methods.forces.column_analogy.outline import Leg, Outline
from solutionbook.methods.shared.area_method.areas import Strip
from solutionbook.methods.shared.force_method.case_bodies import CaseBodies
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.releases import changes_made
from solutionbook.methods.shared.force_method.states import CUTS_TOGETHER
from solutionbook.methods.shared.statics.end_forces import moment_sense
from solutionbook.methods.shared.statics.load_case import LoadCase, Tag
from solutionbook.methods.shared.writing.prose import in_turn, kind_of, listed, with_unit, worded
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import end_name
from solutionbook.records import record
from solutionbook.trace import At, Figure, Letter, Line, Panel, Quantity, Worksheet, given
from solutionbook.trace.drawings.common import Diagram, Stretch

MS = Letter("M", "s")


@record
class _Piece:
    segment: Segment
    function: Quantity


def statical_moments(work: Worksheet, outline: Outline) -> dict[Leg, list[Strip]]:
    """The step. It gives each member's diagram, measured from where the walk enters the member."""
    problem = work.problem
    released = Released(work, _releases(structure_of(problem)))
    zeros = {action: given(None, ZERO) for action in released.redundants}
    case = LoadCase(
        work, released.structure, released.plan, problem.loads, zeros, Tag("s", "in the released structure")
    )
    work.step("Statical moments")
    changes = in_turn(list(changes_made(problem, released.redundants)))
    points = [f"{name} (on {s.member.label})" for s, name in released.stations.items()]
    words = "Make the {} determinate: {}. Its bending moment is then the statical moment {}. {}"
    work.state(*worded(words, kind_of(problem), changes, MS, sign_rule(outline)))
    work.say(
        "Any release that leaves it stable would give the same final moments. ",
        "" if problem.redundants or not _frees_ends(released) else "Pinned ends keep the diagram small and simple. ",
        moment_sense(problem),
        f" The loading changes at {listed(points)}." if points else "",
    )
    bodies = case.rows = CaseBodies(work, released.drawn_stations)
    with work.from_detail(Detail.NORMAL):  # the figure has the results
        with work.silently(not released.needs_reactions):
            case.solve(released.structure.reactions)
        pieces = {
            leg: [_piece(released, case, leg, s) for s in released.segments_of[leg.member][:: leg.way]]
            for leg in outline.legs
        }
        _write_cuts(released, case, bodies, pieces)
    work.add(_figure(released, case, pieces))
    return {leg: [_strip(released, leg, piece) for piece in found] for leg, found in pieces.items()}


def _frees_ends(released: Released) -> bool:
    return any(action.restraint and action.couple for action in released.redundants)


def _write_cuts(released: Released, case: LoadCase, bodies: CaseBodies, pieces: Mapping[Leg, Sequence[_Piece]]) -> None:
    """The free body behind each cut that has a moment, and then those moments."""
    work, bending = released.work, effects_in(released.problem)[0]
    cuts = [(leg, piece) for leg, found in pieces.items() for piece in found if piece.function.value]
    for first in range(0, len(cuts), CUTS_TOGETHER):
        group, panels = cuts[first : first + CUTS_TOGETHER], []
        for leg, piece in group:
            positive = replace(bending, sign=bending.sign * leg.way)  # the walk may meet a member from its far end
            drawing = case.cut_drawing(piece.segment, {positive: MS})
            panels.append(bodies.panel(drawing, f"Cut in {released.label_of(piece.segment)}"))
        work.add(Figure(panels))
        work.add(*(Line(piece.function, released.cut_lead(piece.segment), in_letters=False) for _, piece in group))
    idle = [leg.name for leg, found in pieces.items() if not any(piece.function.value for piece in found)]
    if idle:
        work.say(MS, f" is zero in {listed(idle)}.")


def _figure(released: Released, case: LoadCase, pieces: Mapping[Leg, Sequence[_Piece]]) -> Figure:
    problem = released.problem
    stretches = {
        leg.member.name: [
            Stretch(
                each.segment.start, each.segment.stop, at(each.function.value, each.segment.x_at(problem.x)) * leg.way
            )
            for each in found[:: leg.way]
        ]
        for leg, found in pieces.items()
    }
    drawn = replace(released_problem(problem, released.redundants), loads=())
    sketch = Panel(released.sketch({}, True, case.reaction_arrows()), "Loads and reactions")
    turned = [leg.member.name for leg in pieces if leg.way < 0]
    diagram = Panel(Diagram(drawn, "moment", stretches, turned=turned), with_unit(problem, MS, MOMENT))
    if released.work.detail > Detail.BRIEF and released.needs_reactions:  # its free body has been drawn
        return Figure([diagram])
    return Figure([sketch, diagram], stacked=problem.kind == "beam")


def sign_rule(outline: Outline) -> str:
    if outline.straight and not outline.legs[0].direction.y:
        return "Sagging moments are positive."
    legs = outline.legs
    convex = all(outline.problem.number(a.direction.cross(b.direction).z) <= 0 for a, b in pairwise(legs))
    if convex and not outline.straight:
        return "A moment is positive with tension on the inside."
    return f"A moment is positive with tension on the right-hand side, going {'–'.join(outline.path)}."


def _releases(structure: Structure) -> list[Action]:
    """The user's, or else the fixed ends first: that leaves a simple span, or a frame on a pin and a roller."""
    if structure.problem.redundants:
        return choose_redundants(structure)
    order = dict.fromkeys(
        [*(action for action in structure.reactions if action.couple), *teachers_order(structure, True)]
    )
    found = set(eliminate(structure, reversed(order))[1])
    return [action for action in structure.actions if action in found]


def _piece(released: Released, case: LoadCase, leg: Leg, segment: Segment) -> _Piece:
    work, name, origin = released.work, released.name_of(segment), released.ends_of(segment)[0]
    formula = leg.way * case.formula(segment.terms(effects_in(work.problem)[0], case.loads))
    meaning = f"the statical moment in {name}, with x from {origin}"
    return _Piece(segment, work.define(f"Msx_{name}", formula, MOMENT, meaning, symbol=MS))


def _strip(released: Released, leg: Leg, piece: _Piece) -> Strip:
    segment, function = piece.segment, piece.function
    ends = (segment.start, segment.stop)[:: leg.way]
    names = released.ends_of(segment)[:: leg.way * (1 if segment.forward else -1)]

    def ordinate(position: Value, near: str, far: str) -> Quantity:
        formula, end = At(function, given(None, segment.x_at(position))), end_name(near, far)
        return released.work.define(f"Ms_{end}", formula, MOMENT, f"the statical moment in {end} at {near}", symbol=MS)

    load = -derivative(derivative(function.value))
    start, stop = (position if leg.way > 0 else leg.member.length - position for position in ends)
    loads = at(load, segment.x_at(ends[0])), at(load, segment.x_at(ends[1]))
    return Strip(start, stop, ordinate(ends[0], *names), ordinate(ends[1], *names[::-1]), loads, note=leg.name)
