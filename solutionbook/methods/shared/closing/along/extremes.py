"""The largest and smallest bending moment and the largest shear force along a run, and where they are."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from solutionbook.algebra import Value
from solutionbook.methods.shared.closing.along.profile import Length, Profile
from solutionbook.methods.shared.closing.section_forces import Functions, x_symbol
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.along import Location, Overall
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.loads import PointLoad
from solutionbook.problem.quantities import Effect, Role
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Quantity, Table, Worksheet, derived, given
from solutionbook.trace.functions import Extreme
from solutionbook.trace.worksheet import EXACT

EQUAL = 1e-10  # ordinates this close, as a share of the largest, tie
SMALLEST = {"Mmin"}  # the heads that ask for the least value
RULES = {
    Effect.BENDING: "The moment is largest or smallest where the shear is zero or changes sign, beside a couple, or "
    "at an end. Compare those points.",
    Effect.SHEAR: "The shear is largest beside a support or a point load, at an end, or where the load changes sign. "
    "Compare those points by size.",
}


@record(eq=False)
class Point:
    """Where a diagram may turn."""

    length: Length
    u: float  # from the member's start
    end: Value | None  # exactly, if it is an end of its stretch
    side: str = ""  # `before` or `after`, at such an end

    @property
    def height(self) -> float:
        return self.length.height(self.u)


@record(eq=False)
class Candidate:
    words: str
    position: Expr
    ordinate: Quantity


def find_extremes(work: Worksheet, functions: Functions) -> None:
    """A step of its own, after the diagrams."""
    asked = [name for name in work.problem.find_along if isinstance(name, Overall) and name.role is Role.EXTREME]
    asked = [name for name in asked if str(name) not in work.values]
    if not asked:
        return
    work.step("Extreme values", common=True)
    explained = set()
    for effect, ends in dict.fromkeys((name.effect, name.ends) for name in asked):
        assert effect
        if effect not in explained:
            explained.add(effect)
            work.say(RULES[effect])
        names = [name for name in asked if (name.effect, name.ends) == (effect, ends)]
        _compare(Profile(work, functions, effect, ends), names)


def _compare(profile: Profile, names: Sequence[Overall]) -> None:
    work, points = profile.work, _points(profile)
    noise = EQUAL * max(abs(point.height) for point in points)
    candidates = [_candidate(profile, points, point, names[0], noise) for point in _turning(points, noise)]
    if len(candidates) > 1:
        work.add(_table(profile, candidates, names[0]))
    for name in names:
        best = _best(work, name, candidates)
        formula: Expr = best.ordinate
        if name.effect is Effect.BENDING and len(candidates) > 1:
            ordinates = {each.ordinate.value: each.ordinate for each in candidates}
            formula = Extreme(tuple(ordinates.values()), name.head not in SMALLEST, work.problem.sample)
        work.line(name, formula, in_letters=False)
        work.line(Location(name), best.position, in_letters=False, note=f"({best.words})")


def _points(profile: Profile) -> list[Point]:
    number, points = profile.problem.number, []
    for length in profile.lengths:
        first, last = length.ends
        points.append(Point(length, number(first), first, "after"))
        points += [Point(length, u, None) for u in length.turns()]
        points.append(Point(length, number(last), last, "before"))
    return points


def _turning(points: Sequence[Point], noise: float) -> list[Point]:
    """The two ends, and the first point of each peak and each trough."""
    distinct = [points[0]]
    for point in points[1:]:
        if abs(point.height - distinct[-1].height) > noise:
            distinct.append(point)
    steps = [(after.height > before.height, after) for before, after in pairwise(distinct)]
    return [distinct[0], *(list(run)[-1][1] for _, run in groupby(steps, key=lambda step: step[0]))]


def _candidate(profile: Profile, points: Sequence[Point], point: Point, wanted: Overall, noise: float) -> Candidate:
    length = point.length
    if point.end is None:
        position = profile.turn(length, point.u, wanted)
        cause = "shear" if profile.effect is Effect.BENDING else "load"
        words = f"zero {cause} in {length.leg.member.label}"
    else:
        position = given(None, point.end, LENGTH)
        index = points.index(point) + (1 if point.side == "before" else -1)
        jumps = 0 <= index < len(points) and abs(points[index].height - point.height) > noise
        words = _end_in_words(profile, point, jumps)
    return Candidate(words, profile.along(length, position), length.ordinate(position))


def _end_in_words(profile: Profile, point: Point, jumps: bool) -> str:
    member, end = point.length.leg.member, point.end
    loads = [load for load in profile.problem.each(PointLoad, member.name) if load.at == end]
    place = f"the edge of a load on {member.label}"
    if not end or end == member.length:
        place = member.end if end else member.start
    elif loads:
        place = f"{'a couple' if all(load.couple for load in loads) else 'a point load'} on {member.label}"
    if not jumps:
        return f"at {place}"
    if profile.run.origin is None:
        return f"just {point.side} {place}"
    return f"just {'left' if point.side == 'before' else 'right'} of {place}"


def _table(profile: Profile, candidates: Sequence[Candidate], name: Overall) -> Table:
    problem, moment = profile.problem, profile.effect is Effect.BENDING
    head: list[Inline] = [
        "where",
        with_unit(problem, x_symbol(problem), LENGTH),
        with_unit(problem, Letter(profile.effect.value), MOMENT if moment else FORCE),
    ]
    rows: list[list[Inline]] = [[each.words, _as_number(each.position), each.ordinate] for each in candidates]
    origin = f"in {name.label}, with x from {name.ends[0]}" if name.ends else "along the beam"
    return Table([head], rows, f"Peaks of the {'bending moment' if moment else 'shear force'} {origin}")


def _as_number(position: Expr) -> Quantity:
    return position if isinstance(position, Quantity) else derived(position, dimension=LENGTH)


def _best(work: Worksheet, name: Overall, candidates: Sequence[Candidate]) -> Candidate:
    """The first of equals. An iteration leaves equal peaks a little apart."""

    def merit(candidate: Candidate) -> Value:
        size = candidate.ordinate.value
        if name.effect is Effect.SHEAR:
            return size * work.sign(size)
        return -size if name.head in SMALLEST else size

    merits = {candidate: work.problem.number(merit(candidate)) for candidate in candidates}
    share = EQUAL if work.accuracy == EXACT else (work.accuracy or 0) / 4
    enough = max(merits.values()) - share * max(map(abs, merits.values()))
    best = next(candidate for candidate in candidates if merits[candidate] >= enough)
    for other in candidates:
        work.sign(merit(best) - merit(other))
    return best
