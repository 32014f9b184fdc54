"""A problem's loads, with their values."""

from collections.abc import Sequence
from typing import assert_never

from solutionbook.algebra import Value
from solutionbook.figures.parts import actions
from solutionbook.figures.parts.spread import bands_of, draw_band
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL
from solutionbook.figures.primitives.labels import beside
from solutionbook.figures.primitives.scene import Pen, dot, unit
from solutionbook.figures.primitives.subjects import Kind, at_spots
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT
from solutionbook.problem.loads import (
    Imposed,
    Misfit,
    Movement,
    NodeLoad,
    PointLoad,
    PolynomialLoad,
    SpreadLoad,
    Temperature,
)
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.blocks import Part
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.printing.units import SMALL_UNITS
from solutionbook.trace.tree import Letter, given

MOVEMENT = Pen(0.7, dash=(2, 1.3))


def draw_loads(structure: Structure, at_nodes: bool = True, arrows: Sequence[Arrow] = ()) -> None:
    """With any further arrows, which keep clear of the loads."""
    problem, view = structure.problem, structure.view
    both_cases = len({load.case for load in problem.loads}) > 1
    on_members, on_nodes, distributed = [], [], []
    for force in problem.forces:
        match force:
            case PointLoad():
                on_members.append(force)
            case NodeLoad():
                on_nodes.append(force)
            case SpreadLoad() | PolynomialLoad():
                distributed.append(force)
            case _:
                assert_never(force)
    structure.bands = bands_of(view, distributed, both_cases)
    concentrated: list[PointLoad | NodeLoad] = [*on_members, *(on_nodes if at_nodes else ())]
    for load in sorted(concentrated, key=lambda load: not load.couple):
        label = given(None, load.size, MOMENT if load.couple else FORCE), f" ({load.case})" if both_cases else ""
        if isinstance(load, PointLoad):
            _on_member(structure, load, label)
        elif load.couple:
            actions.node_couple(structure, load.node, load.direction, label, symbols.FORCE_PEN)
        else:
            actions.node_load(structure, load.node, view.direction(load.direction), label)
    actions.draw_arrows(structure, arrows)
    for band in structure.bands:
        draw_band(structure.canvas, band, [point for point, *_ in structure.tails])


def _on_member(structure: Structure, load: PointLoad, label: tuple[Part, ...]) -> None:
    canvas, view, member = structure.canvas, structure.view, structure.problem.members[load.member]
    at, way, side = view.along(member, load.at), view.direction(load.direction), view.outside(member)
    loaded = any(band.depth_over(at, side) for band in structure.bands)
    if load.couple and structure.problem.plane:
        for node in member.nodes:  # on a hinged end, it must be seen to act on this member
            if abs(at - view.end(member, node)) < 1:
                at += view.away(member, node) * 8
        turn = actions.is_anticlockwise(view, load.direction)
        canvas.circle(at, 1.6, None, symbols.FORCE_PEN.colour)
        # The whole head stands clear of the member: beyond it, or short of it where a support may be in the way.
        degrees = 270 if min(abs(at - view.end(member, node)) for node in member.nodes) > 20 else 160
        spots = symbols.couple(canvas, at, -side if loaded else side, turn, 11, degrees)
        canvas.label(label, spots, rank=0, names=at_spots(Kind.COUPLE, spots))
    elif abs(dot(way, side)) < 0.2:
        side = -side if loaded else side
        canvas.line((at, at + side * 9))
        actions.straight(canvas, at + side * 7, at + side * 7 - way * 22, way, label, symbols.FORCE_PEN, load.couple)
    else:
        depth = max((band.depth_over(at, -way) for band in structure.bands), default=0)
        length = max(actions.LOAD_LENGTH, depth + 15)
        # Each further load at the same point stands behind the one before it.
        start = next(
            (tail + 2 for point, out, tail in reversed(structure.tails) if abs(point - at) + abs(out - way) < 1), 1
        )
        length = max(length, start + 18)
        structure.tails.append((at, way, length))
        actions.straight(canvas, at - way * start, at - way * length, way, label, symbols.FORCE_PEN, load.couple)


def draw_imposed(structure: Structure) -> None:
    """Support movement, temperature and lack of fit."""
    heats, misfits = [], []
    for load in structure.problem.loads:
        if not isinstance(load, Imposed):
            continue
        match load:
            case Movement():
                _movement(structure, load)
            case Temperature():
                heats.append(load)
            case Misfit():
                misfits.append(load)
            case _:
                assert_never(load)
    _temperatures(structure, heats)
    for misfit in misfits:
        _misfit(structure, misfit)


def _movement(structure: Structure, move: Movement) -> None:
    if move.rotation:
        actions.node_couple(structure, move.node, move.direction, (given(None, move.size, ANGLE),), MOVEMENT)
    else:
        way = structure.view.direction(move.direction)
        actions.held_force(structure, move.node, way, small_length(structure.problem, move.size), MOVEMENT)


def _temperatures(structure: Structure, heats: Sequence[Temperature]) -> None:
    """The same change in each of many members is said once, in a footnote."""
    members = structure.problem.members
    everywhere = sorted(heat.member for heat in heats) == sorted(members)
    alike = len({(heat.top, heat.bottom) for heat in heats}) == 1
    if everywhere and alike and len(heats) > 3 and not heats[0].curvature:
        structure.canvas.footnote((*temperature_change(heats[0].top), " in every member"))
        return
    for heat in heats:
        _temperature(structure, members[heat.member], heat)


def _misfit(structure: Structure, misfit: Misfit) -> None:
    problem = structure.problem
    long = problem.number(misfit.size) > 0
    words = *small_length(problem, misfit.size if long else -misfit.size), " too long" if long else " too short"
    structure.member_note(problem.members[misfit.member], words)


def temperature_change(change: Value) -> tuple[Part, ...]:
    if change.letters:
        return "Δ", Letter("T"), " = ", change
    return "Δ", Letter("T"), " = ", "+" if change.number() > 0 else "", change, "°"


def _temperature(structure: Structure, member: Member, heat: Temperature) -> None:
    if heat.top == heat.bottom:
        structure.member_note(member, temperature_change(heat.top))
        return
    start, stop = structure.view.ends[member.name]
    top = structure.view.direction(member.axes[1 if structure.problem.plane else 2])
    normal = unit(stop - start) * 1j
    side = normal if dot(normal, top) > 0 else -normal
    faces = sorted(((heat.top, side), (heat.bottom, -side)), key=lambda face: face[1].real - 2 * face[1].imag)
    if structure.problem.distributed_on(member):
        first, second = (" on top", " below") if abs(side.imag) > 0.5 else (" on the left", " on the right")
        structure.member_note(
            member, (*temperature_change(faces[0][0]), first, ", ", *temperature_change(faces[1][0])[3:], second)
        )
        return
    for change, way in faces:
        structure.canvas.label(
            temperature_change(change),
            beside(start, stop, way, both=False),
            SMALL,
            rank=0.1,
            names=structure.subject(member),
        )


def small_length(problem: Problem, length: Value) -> tuple[Part, ...]:
    small = SMALL_UNITS.get(problem.units.length)
    if small and not length.letters and not problem.symbols:
        return length * small[1], f" {small[0]}"
    return (given(None, length, LENGTH),)
