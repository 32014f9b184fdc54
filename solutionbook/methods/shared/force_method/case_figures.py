"""One load case on a released structure, drawn beside its diagrams, and the words that introduce its cuts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.algebra.calculus import at, coefficients
from solutionbook.mechanics.redundants import released_problem
from solutionbook.mechanics.sections import AXIAL, Effect, Segment, effects_in
from solutionbook.methods.shared.closing.section_forces import sagging_rule
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.states import State
from solutionbook.methods.shared.writing.prose import listed, loading_points, with_unit
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import PointLoad
from solutionbook.problem.model import Detail
from solutionbook.trace import Figure, Inline, Panel
from solutionbook.trace.drawings.common import BarForces, Diagram, Mark, Sketch, Stretch

_TOP_AXIS = {"y": 2, "z": 1}  # a moment about one of a member's axes is drawn along the other


def show_state(state: State, sketch: Sketch, caption: Inline = ()) -> None:
    """A case that is not worked on the page: its loads and reactions, beside its diagrams."""
    work = state.released.work
    if work.writing:
        caption = caption or ("Loads and reactions" if state.reaction_arrows() else "Loads")
        # A beam's diagram takes a row of its own, and the table of forces has the same function.
        is_spared = work.detail is Detail.BRIEF and state.virtual and work.problem.kind == "beam"
        work.add(Figure([Panel(sketch, caption), *([] if is_spared else _panels(state))]))


def show_diagrams(released: Released, states: Sequence[State]) -> None:
    """Those of the cases that were worked, side by side."""
    if released.work.writing and (panels := [panel for state in states for panel in _panels(state)]):
        released.work.add(Figure(panels))


def _panels(state: State) -> Iterator[Panel]:
    for effect, diagram in _diagrams(state):
        dimension = (MOMENT if effect.couple else FORCE) / state.case.tag.per
        yield Panel(diagram, with_unit(state.released.problem, state.symbol(effect), dimension))


def _diagrams(state: State) -> Iterator[tuple[Effect, Diagram | BarForces]]:
    """Those that are not zero throughout."""
    released, problem = state.released, state.released.problem
    bare = replace(released_problem(problem, released.redundants), loads=())
    if not released.segments:
        forces = {bar.member.name: state.case.force(bar).value for bar in released.structure.bars if bar.member}
        if any(forces.values()):
            yield AXIAL, BarForces(bare, forces)
        return
    for effect in (effect for effect in effects_in(problem) if effect.couple):
        stretches = _stretches(state, effect)
        if any(stretch.function for found in stretches.values() for stretch in found):
            peaks = [mark for name, found in stretches.items() for each in found for mark in _vertex(name, each)]
            if effect.bending:
                yield effect, Diagram(bare, "moment", stretches, peaks, axis=_TOP_AXIS.get(effect.local))
            else:
                yield effect, Diagram(bare, "torque", stretches)


def _stretches(state: State, effect: Effect) -> dict[str, list[Stretch]]:
    released = state.released

    def stretch(segment: Segment) -> Stretch:
        worked = state.function(segment, effect)
        return Stretch(segment.start, segment.stop, at(worked.value, segment.x_at(released.problem.x)), worked)

    return {
        member.name: [stretch(segment) for segment in segments]
        for member, segments in released.segments_of.items()
        if effect in released.counted(member)
    }


def _vertex(member: str, stretch: Stretch) -> list[Mark]:
    """A parabola between two zeros would otherwise be drawn without any ordinate."""
    sizes = coefficients(stretch.function)
    if len(sizes) != 3 or at(stretch.function, stretch.start) or at(stretch.function, stretch.stop):
        return []
    middle = (stretch.start + stretch.stop) / 2
    return [Mark(member, middle, at(stretch.function, middle))]


def cutting_rule(released: Released) -> str:
    """How the forces inside the structure are found."""
    if not released.segments:
        return "Take each joint in turn as a free body. A bar in tension pulls on its joints."
    if released.redundants and released.is_cantilever:
        cut = "Cut each segment and work from the free end, so that no reaction is needed."
    else:
        cut = "Cut each segment, and work from the side with fewer forces."
    return f"{cut} {sagging_rule(released.problem)}{_stations(released)}"


def _stations(released: Released) -> str:
    """Names the points within members at which segments meet."""
    problem, on_member = released.problem, dict[str, list[str]]()
    if not 0 < len(released.stations) <= MANY:
        return ""
    for segment, name in released.stations.items():
        on_member.setdefault(segment.member.name, []).append(name)
    points = listed(f"{listed(names)} (on {member})" for member, names in on_member.items())
    point_loads = {(load.member, load.at) for load in problem.each(PointLoad)}
    under_loads = all((segment.member.name, segment.stop) in point_loads for segment in released.stations)
    return " " + loading_points(points, released.stations, under_loads)
