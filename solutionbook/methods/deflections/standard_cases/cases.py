"""A beam's loads, recognised as entries of the table or made up from them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from solutionbook.algebra import ZERO, Value
from solutionbook.methods.deflections.standard_cases import formulas
from solutionbook.methods.deflections.standard_cases.formulas import Formula
from solutionbook.methods.shared.area_method.beam_axis import Beam, PointAction, Spread
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, given

Kind = Literal["force", "couple", "spread", "settlement", "rotation", "curvature"]


@record(eq=False)
class Case:
    title: str
    kind: Kind
    formula: Formula
    size: Expr  # downward; a couple, a rotation or a curvature as its formula takes it
    a: Value = ZERO
    from_right: bool = False  # where its origin is
    mirror: Literal["", "middle", "load"] = ""  # past this point, its formula is used from the other end
    stands: Sequence[tuple[Value, Value]] = ()  # for its sketch: distances from the origin, each with a share of size
    whole: Spread | None = None  # the load that it helps to make up


def cases_of(beam: Beam, cantilever: bool) -> list[Case]:
    """Those of the loads. One on a support bends nothing, and makes no case."""
    point_actions = [
        action for action in beam.point_actions if action.size.value and not _goes_into_a_support(beam, action)
    ]
    spreads = [spread for spread in beam.spreads if any(spread.sizes)]
    if cantilever:
        from_right = beam.prop(beam.last) is not None
        cases = [case for spread in spreads for case in _made_up(spread, _from_the_root(beam, spread, from_right))]
        return [*cases, *(_action_on_a_cantilever(beam, action, from_right) for action in point_actions)]
    return [*_spreads_on_a_span(beam, spreads), *_actions_on_a_span(beam, point_actions)]


def _goes_into_a_support(beam: Beam, action: PointAction) -> bool:
    return bool(beam.clamp(action.point, beam.sides(action.point)[0]) if action.couple else beam.prop(action.point))


def _data(size: Value) -> Quantity:
    return given(None, size)


def _at(*places: Value) -> list[tuple[Value, Value]]:
    return [(place, Value(1)) for place in places]


def _made_up(spread: Spread, cases: Sequence[Case]) -> list[Case]:
    used = [case for case in cases if case.size.value]
    return used if len(used) == 1 else [replace(case, whole=spread) for case in used]


def _action_on_a_cantilever(beam: Beam, action: PointAction, from_right: bool) -> Case:
    a = beam.last.x - action.point.x if from_right else action.point.x
    where = "at the tip" if a == beam.last.x else "short of the tip"
    if action.couple:
        size = action.size if from_right else -action.size
        return Case(f"a couple {where}", "couple", formulas.couple_on_a_cantilever, size, a, from_right, "", _at(a))
    return Case(
        f"a point load {where}", "force", formulas.force_on_a_cantilever, -action.size, a, from_right, "", _at(a)
    )


def _from_the_root(beam: Beam, spread: Spread, from_right: bool) -> list[Case]:
    """The load carried on to the fixed end, less what that adds."""
    length, root = beam.last.x, beam.last if from_right else beam.first
    near, far = (spread.stop, spread.start) if from_right else (spread.start, spread.stop)
    cases = []
    for point, sign in ((far, 1), (near, -1)):
        if not (a := length - point.x if from_right else point.x):
            continue
        first, last = sign * spread.at(root.x), sign * spread.at(point.x)
        over = "the whole length" if a == length else "part of the length"
        rising = abs(beam.problem.number(last)) > abs(beam.problem.number(first))
        least, most = (first, last) if rising else (last, first)
        formula = formulas.rising_on_a_cantilever if rising else formulas.falling_on_a_cantilever
        slant = [(ZERO, Value(not rising)), (a, Value(rising))]
        uniform = formulas.uniform_on_a_cantilever
        cases += [
            Case(f"a uniform load over {over}", "spread", uniform, _data(least), a, from_right, "", _at(ZERO, a)),
            Case(f"a triangular load over {over}", "spread", formula, _data(most - least), a, from_right, "", slant),
        ]
    return cases


def _actions_on_a_span(beam: Beam, point_actions: Sequence[PointAction]) -> Iterator[Case]:
    length, waiting = beam.last.x, sorted(point_actions, key=lambda action: (action.couple, action.point.index))
    while waiting:
        action = waiting.pop(0)
        a, down = action.point.x, -action.size
        twins = [p for p in waiting if not p.couple and p.point.x == length - a and p.size.value == action.size.value]
        if action.couple and action.point in (beam.first, beam.last):
            size = action.size if a else down
            yield Case("a couple at one end", "couple", formulas.end_couple, size, length, not a, "", _at(length))
        elif action.couple:
            yield Case(
                "a couple in the span", "couple", formulas.couple_on_a_span, action.size, a, False, "load", _at(a)
            )
        elif 2 * a == length:
            yield Case("a point load at midspan", "force", formulas.central_force, down, a, False, "middle", _at(a))
        elif twins:
            waiting.remove(twins[0])
            title = "two equal loads, placed symmetrically"
            yield Case(title, "force", formulas.pair_of_forces, down, a, False, "middle", _at(a, length - a))
        else:
            yield Case("a point load off centre", "force", formulas.force_on_a_span, down, a, False, "load", _at(a))


def _spreads_on_a_span(beam: Beam, spreads: Sequence[Spread]) -> Iterator[Case]:
    length, waiting = beam.last.x, sorted(spreads, key=lambda spread: spread.start.index)
    while waiting:
        spread = waiting.pop(0)
        rises_to_the_middle = not spread.start.x and 2 * spread.stop.x == length and not spread.sizes[0]
        mirrored = (spread.stop, beam.last, spread.sizes[::-1])
        twins = [other for other in waiting if (other.start, other.stop, other.sizes) == mirrored]
        if rises_to_the_middle and twins:
            waiting.remove(twins[0])
            stands = [(ZERO, ZERO), (length / 2, Value(1)), (length, ZERO)]
            title, size = "a triangular load with its peak at midspan", _data(spread.sizes[1])
            yield Case(title, "spread", formulas.central_peak, size, length / 2, False, "middle", stands)
        else:
            ways = [_made_up(spread, _to_the_far_end(beam, spread, from_right)) for from_right in (False, True)]
            yield from min(
                ways, key=lambda cases: (len(cases), sum(beam.problem.number(c.size.value) < 0 for c in cases))
            )


def _to_the_far_end(beam: Beam, spread: Spread, from_right: bool) -> list[Case]:
    """The load carried on to the support opposite the origin, less what that adds."""
    length, end = beam.last.x, beam.first if from_right else beam.last
    near, far = (spread.stop, spread.start) if from_right else (spread.start, spread.stop)
    cases = []
    for point, sign in ((near, 1), (far, -1)):
        if point is end:
            continue
        a = length - point.x if from_right else point.x
        level, rise = _data(sign * spread.at(point.x)), _data(sign * (spread.at(end.x) - spread.at(point.x)))
        over = "part of the span" if a else "the whole span"
        uniform = formulas.part_uniform if a else formulas.full_uniform
        triangle, slant = formulas.part_triangle if a else formulas.full_triangle, [(a, ZERO), (length, Value(1))]
        flat = Case(f"a uniform load over {over}", "spread", uniform, level, a, from_right, "", _at(a, length))
        cases += [
            flat if a else replace(flat, mirror="middle", from_right=False),
            Case(f"a triangular load over {over}", "spread", triangle, rise, a, from_right, "", slant),
        ]
    return cases
