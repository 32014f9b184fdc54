"""Displacements by the unit-load method, for any method that has no way of its own to find them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.redundants import default_redundants
from solutionbook.mechanics.sections import Segment
from solutionbook.mechanics.stability import describe_mechanism, idle_rotations
from solutionbook.methods.shared.force_method.case_figures import cutting_rule, show_diagrams, show_state
from solutionbook.methods.shared.force_method.released import Released, carries_forces
from solutionbook.methods.shared.force_method.states import State, as_solved, trial_of, under_unit_load, write_cuts
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.statics.load_case import Tag
from solutionbook.methods.shared.writing.prose import agreeing, plural
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.errors import InputError
from solutionbook.problem.loads import NodeLoad, PointLoad
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Line, Worksheet, add, derived
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.naming import describe, direction_of

MOST_WORKED = 2  # with more unit loads, the statics of the first stands for the rest


@record(eq=False)
class UnitLoad:
    """The unit force or couple for one displacement."""

    name: Name
    load: NodeLoad | PointLoad
    reversed: bool  # it points against the displacement's positive sense

    def arrow(self, label: Inline, style: Literal["load", "unknown"]) -> Arrow:
        member = self.load.member if isinstance(self.load, PointLoad) else None
        return Arrow(self.name.node or "", self.load.direction, label, self.load.couple, member, style)


def pointed_unit_load(virtual_work: VirtualWork, real: State | None, name: Name) -> UnitLoad:
    """It points the way that the joint will move, as a person who expects the result would draw it."""
    problem, load = virtual_work.problem, unit_load(virtual_work.problem, name)
    if not problem.options.shortcuts:
        return UnitLoad(name, load, reversed=False)
    trial = trial_of(virtual_work.released, load)
    causes = [each.formula for _, _, each in virtual_work.imposed(trial)]
    with virtual_work.work.silently():
        if real:
            causes.append(virtual_work.product(real, trial).formula)
    if problem.number(add(causes).value.resolved()) < 0 and virtual_work.work.take_shortcut():
        return UnitLoad(name, replace(load, direction=-load.direction), reversed=True)
    return UnitLoad(name, load, reversed=False)


def symbol_along(problem: Problem, unit: UnitLoad) -> Letter:
    """Of the displacement along a unit load. A prime marks one that is measured against the positive sense."""
    symbol = describe(problem, unit.name).symbol
    return replace(symbol, base=symbol.base + "′") if unit.reversed else symbol


def write_displacement(work: Worksheet, unit: UnitLoad, formula: Expr, general: Expr | None) -> None:
    """The displacement along a unit load, and from it the one that was asked for. EI stays a factor until then."""
    problem, about = work.problem, describe(work.problem, unit.name)
    if unit.reversed:
        along = work.line(
            f"{unit.name}_along", formula, about.dimension, f"{about.meaning}, along the load applied there",
            symbol=symbol_along(problem, unit), general=general, in_letters=False, lead="Along the load:",
        )  # fmt: skip
        work.say("This is positive, so the movement is the way that the load points, against the positive sense:")
        work.line(unit.name, -along)
    elif formula.value.letters != formula.value.resolved().letters:
        in_letters = derived(formula, about.symbol, about.dimension)
        work.add(Line(in_letters, general=general, in_letters=False))
        work.line(unit.name, in_letters, in_letters=False)
    else:
        work.line(unit.name, formula, general=general, in_letters=False)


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
    segments = _segments_reached(released, names)
    virtual_work, real = VirtualWork(released), _real_system(released, segments, common)
    work.step(plural("Unit load", len(names)), common)
    loads = [pointed_unit_load(virtual_work, real, name) for name in names]
    worked = Repeats(work, len(names), shown=1, most=MOST_WORKED)
    which = agreeing(names, "the", "each")
    sense = "in its positive sense"
    if any(load.reversed for load in loads):
        sense = "pointing the way that the joint is expected to move"
    work.say(
        f"Take the real loads off, and apply a unit load along {which} displacement wanted, {sense}.",
        _why_released(released) if released.redundants else "",
        " The first is worked in full, and the rest are alike." if worked.tabulated else "",
    )
    units = [_virtual_system(released, load, index, worked) for index, load in enumerate(loads)]
    _draw_systems(released, real, units, worked)
    work.step(plural("Displacement", len(names)) + " by virtual work", common)
    virtual_work.tabulate([real, *units] if real else units, [(real, unit) for unit in units if real], segments)
    work.say(
        "The work of the unit load equals that of its internal forces on the real deformations. ",
        *virtual_work.rule(real, units),
    )
    for index, (load, unit) in enumerate(zip(loads, units, strict=True)):
        stem = f"{load.name}_along" if load.reversed else str(load.name)
        dimension = describe(problem, load.name).dimension
        found = virtual_work.displacement(stem, symbol_along(problem, load), dimension, real, unit)
        write_displacement(work, load, found.formula, found.general if index == 0 or not found.is_long else None)


def _why_released(released: Released) -> str:
    shown = released.work.redundants == tuple(action.name for action in released.redundants)
    where = "the released structure" if shown else "a determinate structure, released as the figure shows"
    return f" Any forces that balance the unit load will serve, so let it act on {where}."


def _segments_reached(released: Released, names: Sequence[Name]) -> list[Segment]:
    """Those whose real forces are needed. In a released structure, a unit load often leaves most of them idle."""
    if not released.redundants or released.is_large:
        return released.segments
    trials = [trial_of(released, unit_load(released.problem, name)) for name in names]
    return [
        segment
        for segment in released.segments
        if any(trial.function(segment, effect).value for trial in trials for effect in released.counted(segment.member))
    ]


def _real_rule(released: Released, segments: Sequence[Segment]) -> str:
    rule = cutting_rule(released)
    if released.cuts_step:
        rule = f"Use the cuts of step {released.cuts_step} again, with the redundants acting as well as the loads."
    if len(segments) < len(released.segments):
        rule += " Only the segments that a unit load will strain are needed."
    return rule


def _real_system(released: Released, segments: Sequence[Segment], common: bool) -> State | None:
    work, problem = released.work, released.problem
    if not released.redundants and not carries_forces(problem.loads):
        return None
    real = as_solved(released)
    unsolved = any(bar not in real.case.forces for bar in released.structure.bars)
    with work.from_detail(Detail.NORMAL):  # the table of forces has the results
        if segments or unsolved:
            work.step("Forces under the real loads", common)
            work.say(_real_rule(released, segments))
        real.solve()
        real.written = {segment: forces for segment, forces in real.written.items() if segment in segments}
        write_cuts([real], drawn=not released.cuts_step or work.detail is Detail.FULL)
        if released.segments and not released.redundants and not released.needs_reactions:
            show_diagrams(released, [real])
    return real


def _virtual_system(released: Released, applied: UnitLoad, index: int, worked: Repeats) -> State:
    work, name, load = released.work, applied.name, applied.load
    kind = "couple" if load.couple else "force"
    mark = f"u{index + 1}" if worked.count > 1 else "u"
    tag = Tag(mark, f"under the unit {kind} for {name}", MOMENT if load.couple else FORCE)
    unit = under_unit_load(released, load, tag, applied.arrow("1", "load"))
    unit.title = "for ", describe(released.problem, name).symbol
    with work.from_detail(Detail.NORMAL), worked.working(index):
        if worked.count > 1:
            work.heading(f"Unit {kind} at {name.node}, ", *unit.title)
        unit.solve()
        if not released.needs_reactions:  # or else the free body for its reactions has shown it
            show_state(unit, _sketch(unit), "Unit load")
        write_cuts([unit])
    return unit


def _sketch(unit: State) -> Sketch:
    return unit.released.sketch({}, False, [*unit.bodies.applied, *unit.reaction_arrows()])


def _draw_systems(released: Released, real: State | None, units: Sequence[State], worked: Repeats) -> None:
    """The diagrams of the cases that were worked, and each of the others with its results."""
    is_brief = released.work.detail is Detail.BRIEF
    written = [unit for index, unit in enumerate(units) if worked.is_shown(index) and not is_brief]
    if (
        written and released.needs_reactions
    ):  # the closing steps draw an indeterminate structure's real forces, and a truss's
        is_only_here = real and released.segments and not released.redundants
        show_diagrams(released, [real, *written] if real and is_only_here else written)
    for unit in units[len(written) :]:
        if released.problem.plane or unit is units[0]:
            show_state(unit, _sketch(unit), ("Unit load ", *unit.title))
