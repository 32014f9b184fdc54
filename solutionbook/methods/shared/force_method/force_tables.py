"""The tables that virtual work starts from: M and m for each segment, and R and r for each spring."""

from collections.abc import Sequence

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import coefficients
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.sections import AXIAL, Effect, Segment
from solutionbook.methods.shared.closing.section_forces import effect_symbol, effect_words
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.states import State
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Detail, Member, Problem
from solutionbook.trace import At, Inline, Letter, Span, Table, derived, given
from solutionbook.trace.naming import describe


def rigidity_symbol(effect: Effect) -> Letter:
    if effect.bending:
        return Letter("EI", effect.local)
    return Letter("EA" if effect == AXIAL else "GJ")


def springs_of(structure: Structure) -> list[Action]:
    return [action for action in structure.reactions if action.restraint and action.restraint.spring is not None]


def spring_symbol(state: State) -> Letter:
    return Letter("r" if state.virtual else "R", state.symbol(AXIAL).sub)


def tabulate_forces(released: Released, states: Sequence[State], listed: Sequence[Segment]) -> None:
    """The `listed` segments, and the springs. `BarTable` has the bars."""
    work, problem = released.work, released.problem
    effects = dict.fromkeys(effect for segment in listed for effect in released.counted(segment.member))
    segments = {effect: [s for s in listed if effect in released.counted(s.member)] for effect in effects}
    if problem.options.integration == "diagrams":
        work.add(*(_ordinate_table(released, states, *each) for each in segments.items()))
    elif len(effects) > 1 and not problem.plane:
        work.add(_table_in_space(released, states, listed))
    elif not _lines_will_do(released, states):
        for effect, found in segments.items():
            needed = [state for state in states if state.virtual or effect != AXIAL or released.stretches]
            work.add(function_table(released, needed, effect, found))
    if springs_of(released.structure):
        work.add(_spring_table(released, states))
    units = [state for state in states if state.virtual]
    moved = [a for a in released.structure.reactions if a not in released.redundants and a.movement(problem)]
    if moved and len(units) > 2:  # not all of so many cases are worked on the page
        work.add(_moved_support_table(released, units, moved))


def _lines_will_do(released: Released, states: Sequence[State]) -> bool:
    """A table of one row would only repeat the two lines above it."""
    return (
        len(released.segments) == 1
        and len(states) <= 2
        and released.work.detail > Detail.BRIEF
        and all(s.written for s in states)
    )


def _table_in_space(released: Released, states: Sequence[State], segments: Sequence[Segment]) -> Table:
    """A row for each force of each segment, unless it is zero in every case."""
    problem = released.problem
    rows: list[list[Inline]] = []
    rules = []
    rigidities = {(effect, effect.rigidity(s.member)) for s in segments for effect in released.counted(s.member)}
    varies = len(rigidities) > len({effect for effect, _ in rigidities})  # or else the question's own table serves
    for segment in segments:
        rules.append(len(rows))
        place: list[Inline] = [released.label_of(segment), given(None, segment.limits[1])]
        for effect in released.counted(segment.member):
            forces = [state.function(segment, effect) for state in states]
            if any(force.value for force in forces):
                rigidity = [rigidity_cell(effect.rigidity(segment.member))] if varies else []
                rows.append([*place, effect_symbol(effect), *rigidity, *forces])
                place = ["", ""]
    cases: list[Inline] = [state.title for state in states]
    head = ["segment", Letter("L"), "force", *(["rigidity"] if varies else []), *cases]
    caption = worded("The forces in each segment, with {} from the end that is named first", problem.x)
    if not problem.symbols:
        caption += (f" (in {problem.units.force} and {problem.units.length})",)
    ruled = tuple(sorted({row for row in rules if 0 < row < len(rows)}))
    return Table([head], rows, caption, stub=3, rules=ruled, formulas=True)


def case_heads(states: Sequence[State], effect: Effect) -> list[Inline]:
    dimension = MOMENT if effect.couple else FORCE
    return [with_unit(s.released.problem, s.symbol(effect), dimension / s.case.tag.per) for s in states]


def rigidity_cell(value: Value | None) -> Inline:
    return given(None, value) if value else "∞"


def tension_side(problem: Problem, member: Member) -> str:
    """Where a positive moment in a plane member puts the tension."""
    x, y, _ = member.axes[1].numbers(problem.sample)
    if abs(y) > 1e-9:
        return "bottom" if y > 0 else "top"
    return "right" if x < 0 else "left"


def function_table(released: Released, states: Sequence[State], effect: Effect, segments: Sequence[Segment]) -> Table:
    problem = released.problem
    sided = problem.kind == "frame" and effect.bending
    rows: list[list[Inline]] = [
        [
            released.label_of(segment),
            released.ends_of(segment)[0],
            ("0 to ", given(None, segment.limits[1])),
            *([tension_side(problem, segment.member)] if sided else []),
            rigidity_cell(effect.rigidity(segment.member)),
            *(state.function(segment, effect) for state in states),
        ]
        for segment in segments
    ]
    head = [
        "segment",
        "origin",
        with_unit(problem, "limits", LENGTH),
        *(["+ side"] if sided else []),
        rigidity_symbol(effect),
    ]
    caption = f"{effect_words(effect).capitalize()} in each segment"
    caption += "; a positive one puts the + side in tension" if sided else ""
    return Table([[*head, *case_heads(states, effect)]], rows, caption, formulas=True)


def _ordinate_table(released: Released, states: Sequence[State], effect: Effect, segments: Sequence[Segment]) -> Table:
    columns = [_ordinates(state, effect, segments) for state in states]
    rows: list[list[Inline]] = [
        [
            released.label_of(segment),
            given(None, segment.limits[1]),
            rigidity_cell(effect.rigidity(segment.member)),
            *(cells[index] for own in columns for _, cells in own),
        ]
        for index, segment in enumerate(segments)
    ]
    spans = [Span(head, len(own)) for head, own in zip(case_heads(states, effect), columns, strict=True)]
    points = [head for own in columns for head, _ in own]
    second = ["segment", with_unit(released.problem, Letter("L"), LENGTH), rigidity_symbol(effect), *points]
    return Table([["", "", "", *spans], second], rows, f"Ordinates of the {effect_words(effect)} diagrams")


def _ordinates(state: State, effect: Effect, segments: Sequence[Segment]) -> list[tuple[Inline, list[Inline]]]:
    """One case's columns. Only where a diagram is a parabola do its middle and its rise matter."""
    functions = [state.function(segment, effect) for segment in segments]
    pairs = list(zip(functions, segments, strict=True))
    start, middle, end = (
        [derived(At(function, given(None, segment.limits[1] * halves / 2))) for function, segment in pairs]
        for halves in range(3)
    )
    curved = [index for index, function in enumerate(functions) if len(coefficients(function.value)) == 3]
    if not curved:
        return [("start", [*start]), ("end", [*end])]
    rises: list[Inline] = [
        derived(middle[i] - (start[i] + end[i]) / 2) if i in curved else "" for i in range(len(segments))
    ]
    return [("start", [*start]), ("middle", [*middle]), ("end", [*end]), (Letter("h"), rises)]


def _spring_table(released: Released, states: Sequence[State]) -> Table:
    rows: list[list[Inline]] = [
        [
            describe(released.problem, a.name).symbol,
            rigidity_cell(a.restraint.spring),
            *(s.case.force(a) for s in states),
        ]
        for a in springs_of(released.structure)
        if a.restraint
    ]
    caption = ("Springs: the stiffness ", Letter("k"), ", and the reaction in each case")
    return Table([["spring", Letter("k"), *map(spring_symbol, states)]], rows, caption)


def _moved_support_table(released: Released, units: Sequence[State], moved: Sequence[Action]) -> Table:
    rows: list[list[Inline]] = [
        [describe(released.problem, action.name).symbol, *(unit.case.force(action) for unit in units)]
        for action in moved
    ]
    return Table([["", *map(spring_symbol, units)]], rows, "The reaction in each unit case, where a support moves")
