"""Displacements by the unit-load method, for any method that has no way of its own to find them."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.redundants import default_redundants
from solutionbook.mechanics.stability import describe_mechanism, idle_rotations
from solutionbook.methods.shared.closing.diagrams import sagging_rule
from solutionbook.methods.shared.force_method.force_tables import tabulate_forces
from solutionbook.methods.shared.force_method.released import Released, State, carries_forces
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.statics.load_case import Tag
from solutionbook.methods.shared.writing.prose import listed, loading_points, plural, with_unit
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.errors import InputError
from solutionbook.problem.loads import NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Name, Problem
from solutionbook.problem.quantities import Role
from solutionbook.trace import Figure, Line, Panel, Worksheet, derived
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.naming import describe, direction_of


def unit_load(problem: Problem, name: Name) -> NodeLoad | PointLoad:
    assert name.node
    direction = direction_of(problem, name)
    if not name.far:
        return NodeLoad(name.node, ONE, direction, couple=name.couple)
    member = problem.between(name.node, name.far)
    return PointLoad(member.name, ZERO if name.node == member.start else member.length, ONE, direction, couple=True)


def _is_displacement(name: Name) -> bool:
    """Of a joint or a member's end. The largest deflection has no place yet."""
    return name.role is Role.DISPLACEMENT and name.node is not None


def require_findable(problem: Problem) -> None:
    """A rotation that no member resists has no value of its own."""
    for name in (name for name in problem.find if _is_displacement(name) and name.couple):
        structure = structure_of(replace(problem, loads=(*problem.loads, unit_load(problem, name))))
        if describe_mechanism(structure, idle_rotations(problem)):
            members = [member for member in problem.members_at[name.node or ""] if not member.bar]
            ends = " or ".join(f"`{name.head}_{member.name_from(name.node or '')}`" for member in members)
            mend = f"Ask for the end of a member: {ends}." if ends and not name.far else f"Take `{name}` out of `find`."
            message = f"`{name}` has no value of its own, because no member resists that rotation."
            raise InputError(message, name.place or problem.error("", "find").place, mend)


def still_to_find(work: Worksheet) -> list[Name]:
    return [name for name in work.problem.find if _is_displacement(name) and str(name) not in work.values]


def find_by_unit_load(
    work: Worksheet, names: Sequence[Name], released: Released | None = None, common: bool = False
) -> None:
    """The worksheet must hold the redundants of `released` or, without it, every force in the structure."""
    if not names:
        return
    problem = work.problem
    if not released or released.problem is not problem:  # the method may have released only half of the structure
        released = Released(work, default_redundants(structure_of(problem), simple_spans=True))
    virtual_work, real = VirtualWork(released), _real_system(released, common)
    work.step(plural("Unit load", len(names)), common)
    which = "each" if len(names) > 1 else "the"
    work.say(
        f"Take the real loads off, and apply a unit load along {which} displacement wanted, in its positive sense. ",
        _why_released(released) if released.redundants else "",
    )
    units = [
        _virtual_system(released, name, "u" + (str(i + 1) if len(names) > 1 else "")) for i, name in enumerate(names)
    ]
    work.step(plural("Displacement", len(names)) + " by virtual work", common)
    work.say("The work of the unit load equals that of its internal forces on the real deformations.")
    tabulate_forces(released, [real, *units] if real else units)
    work.add(virtual_work.rule(real, units))
    virtual_work.tabulate_bars([(real, unit) for unit in units if real])
    for name, unit in zip(names, units, strict=True):
        about = describe(problem, name)
        found = virtual_work.displacement(str(name), about.symbol, about.dimension, real, unit)
        formula = found.formula
        if formula.value.letters != formula.value.resolved().letters:  # EI stays a factor until the last line
            formula = derived(formula, about.symbol, about.dimension)
            work.add(Line(formula, general=found.general))
        work.line(name, formula, general=None if formula is not found.formula else found.general, in_letters=False)


def _why_released(released: Released) -> str:
    shown = released.work.redundants == tuple(action.name for action in released.redundants)
    where = "the released structure" if shown else "a determinate structure, released as the figure shows"
    return f"Any forces that balance the unit load will serve, so let it act on {where}."


def _real_system(released: Released, common: bool) -> State | None:
    work, problem = released.work, released.problem
    if not released.redundants and not carries_forces(problem.loads):
        return None
    real = released.as_solved()
    unsolved = any(bar not in real.case.forces for bar in released.structure.bars)
    if released.segments or unsolved:
        work.step("Forces under the real loads", common)
        work.say(cutting_rule(released))
    real.work_out()
    return real


def cutting_rule(released: Released) -> str:
    if not released.segments:
        return "Take each joint in turn as a free body. A bar in tension pulls on its joints."
    problem = released.problem
    return f"Cut each segment, and work from the side with fewer forces. {sagging_rule(problem)}{_stations(released)}"


def _stations(released: Released) -> str:
    """Names the points within members at which segments meet."""
    problem, on_member = released.problem, dict[str, list[str]]()
    if not 0 < len(released.stations) <= MANY:
        return ""
    for segment, name in released.stations.items():
        on_member.setdefault(segment.member.name, []).append(name)
    points = listed(f"{listed(names)} (on {member})" for member, names in on_member.items())
    partial = any(load.start or load.stop != problem.members[load.member].length for load in problem.each(SpreadLoad))
    return " " + loading_points(points, released.stations, under_loads=not partial)


def _virtual_system(released: Released, name: Name, mark: str) -> State:
    work, problem = released.work, released.problem
    load, symbol = unit_load(problem, name), describe(problem, name).symbol
    kind = "couple" if load.couple else "force"
    tag = Tag(mark, f"under the unit {kind} for {name}", MOMENT if load.couple else FORCE)
    unit = released.under_unit_load(load, tag)
    work.heading(f"Unit {kind} at {name.node}, for ", symbol)
    unit.work_out()
    member = load.member if isinstance(load, PointLoad) else None
    arrow = Arrow(name.node or "", load.direction, "1", load.couple, member, "load")
    show_state(unit, released.sketch({}, False, [arrow, *unit.case.reaction_arrows()]))
    return unit


def show_state(state: State, sketch: Sketch) -> None:
    """A case beside its moment diagram or its bar forces."""
    released, problem = state.released, state.released.problem
    panels = [Panel(sketch, "Unit load and reactions" if state.virtual else "Loads and reactions")]
    if found := state.diagram():
        effect, diagram = found
        dimension = (MOMENT if effect.couple else FORCE) / state.case.tag.per
        panels.append(Panel(diagram, with_unit(problem, state.symbol(effect), dimension)))
    released.work.add(Figure(panels))
