"""How far an iteration's printed cycles are from its limit, and whether that is near enough.

The results are those of the limit, unless the file says where to stop. A method says what its last entries would be the
other way. Every result after them is a formula of those entries, so working the formulas again gives the distance
for each shear, reaction and displacement.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from fractions import Fraction
from math import floor, log10, prod

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import value_at
from solutionbook.algebra.source import VARIABLE_MARK
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.declaration import StoppedTooSoon
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.iteration.table_scale import TableScale
from solutionbook.methods.shared.joints.known_moments import moment_letter
from solutionbook.methods.shared.writing.prose import counted
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.along import Along
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Part, Quantity, Text, Worksheet
from solutionbook.trace.claims import Limit
from solutionbook.trace.drawings.common import Plot
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.tree import Lookup

ACCURACY = 1e-3  # of the largest result of each kind
AIM = 0.9 * ACCURACY
ATTEMPTS = 8
PLOTTED = 4  # end moments
APART = 0.12  # of the largest, so that their curves can be told apart
NOTHING = 1e-9  # a whole kind below this share of its natural size is zero

# The last entries as they would be at the limit, in a run that is cut short, or else after the printed cycles alone.
# Empty where the working closed exactly.
Limits = Mapping[Quantity, float]
Solver = Callable[[Worksheet], Limits]  # a method's own steps


class Measure(Enum):
    """The kinds of result. Each one's error is judged beside the largest of its own kind."""

    MOMENT = auto()
    FORCE = auto()
    TRANSLATION = auto()
    ROTATION = auto()
    POSITION = auto()


def has_letters(problem: Problem) -> bool:
    """With letters, only the table itself can tell whether it closes."""
    return bool(problem.symbols)


def is_cut_short(problem: Problem) -> bool:
    """Whether the file says where to stop. Otherwise the results are the iteration's limit."""
    return bool(problem.options.cycles or problem.options.tolerance)


def is_small(problem: Problem) -> bool:
    """Whether it is of a size that is worked by hand, down to the last decimal of its tables."""
    return len(problem.members) <= MANY


def iteration_scale(work: Worksheet, moments: Iterable[Value], exact: bool, to_last_figure: bool) -> TableScale:
    """For this attempt. With `to_last_figure`, the tolerance is at most a unit in the table's last place."""
    tightening = prod(work.tightenings)
    share = 2 * ACCURACY if is_small(work.problem) else ACCURACY  # a second attempt at a small problem is cheap
    last_places = tightening if to_last_figure else None
    return TableScale(work.problem, moments, share * tightening, exact, last_places=last_places)


def close_iteration(solve: Solver, work: Worksheet, limits: Limits) -> None:
    """The closing steps after an iteration. Raises `StoppedTooSoon` if a result is too far from its limit."""
    if not limits:
        finish(work)
        return
    work.accuracy = ACCURACY  # the closing steps judge equal deflections by it
    finish(work)
    asked, limit_of = is_cut_short(work.problem), _reworking(work, limits)
    if asked and _has_passing_zero(work, limits, limit_of):
        limit_of = _carried_on(solve, work, limit_of)
    options, error = work.problem.options, _error(work, limit_of)
    if error > AIM and not asked and len(work.tightenings) + 1 < ATTEMPTS:
        raise StoppedTooSoon(min(0.5, 0.7 * AIM / error))
    work.accuracy = None if asked and error > AIM else ACCURACY
    stopped = ""
    if work.accuracy is None:
        work.claim(Limit(_limits_of_results(work, limit_of), error))
        why = f"after {counted(options.cycles, 'cycle')}" if options.cycles else "at the tolerance"
        stopped = f"The iteration was stopped {why}, as asked, so the results are approximate. "
    sentence = (stopped, "Going on to the limit would change no result by more than ", *percent(error))
    shown = [Text((*sentence, " of the largest of its kind."))] if asked else []
    work.check("convergence", asked or error <= ACCURACY, *shown, fault=f"the results are {error:.2%} from their limit")


def _has_passing_zero(work: Worksheet, limits: Limits, limit_of: Lookup) -> bool:
    """Whether something is zero now but not in the limit. Later formulas leave it out, so they cannot be reworked."""
    waiting = [*limits, *work.values.values()]
    terms = (term for quantity in waiting if quantity.formula for term in quantity.formula.leaves())
    return any(not quantity.value and limit_of(quantity, 0) for quantity in (*waiting, *terms))


def _carried_on(solve: Solver, work: Worksheet, reworked: Lookup) -> Lookup:
    """The limits of the results, from the same iteration done again to its end and not written down."""
    options = replace(work.problem.options, cycles=None, tolerance=None, shortcuts=False)
    again = Worksheet(replace(work.problem, options=options))
    solve(again)
    finish(again)

    def limit(quantity: Quantity, x: float) -> float:
        twin = again.values.get(quantity.name or "")
        return work.problem.number(twin.value) if twin else reworked(quantity, x)

    return limit


def _limits_of_results(work: Worksheet, limit_of: Lookup) -> dict[str, float]:
    """Of the forces and the joints' movements. A peak is left out, for its limit may lie in another span."""
    found = {}
    for result in work.values.values():
        name = result.identity
        if isinstance(name, Name) and name.node and name.role is not Role.SPAN_MOMENT:
            found[str(name)] = limit_of(result, 0)
    return found


def percent(share: float) -> tuple[Part, ...]:
    """To two figures, rounded up."""
    size = max(100 * share, 1e-3)
    unit = Fraction(10) ** (floor(log10(size)) - 1)
    return Quantity(Value(-(-Fraction(size * (1 - 1e-9)) // unit) * unit, exact=False)), "%"


def _error(work: Worksheet, limit_of: Lookup) -> float:
    """The largest distance of a result from its limit, as a share of the largest of its kind."""
    results = list(work.values.values())
    error = _error_among(work, results, limit_of)
    if work.problem.find_along:  # a section may move far more than the joints, whose own error must still be small
        at_joints = [result for result in results if not isinstance(result.identity, Along)]
        error = max(error, _error_among(work, at_joints, limit_of))
    return error


def _error_among(work: Worksheet, results: Sequence[Quantity], limit_of: Lookup) -> float:
    largest, worst = dict.fromkeys(Measure, 0.0), dict.fromkeys(Measure, 0.0)
    for result in results:
        if measure := _measure(work, result):
            own, other = work.problem.number(result.value), limit_of(result, 0)
            largest[measure] = max(largest[measure], abs(other if is_cut_short(work.problem) else own))
            worst[measure] = max(worst[measure], abs(other - own))
    natural = _natural_sizes(work, largest[Measure.MOMENT])
    largest[Measure.POSITION] = natural[Measure.POSITION]
    for measure, size in natural.items():
        if largest[measure] <= NOTHING * size:
            largest[measure] = size / 100
    return max(worst[measure] / largest[measure] for measure in Measure)


def _measure(work: Worksheet, result: Quantity) -> Measure | None:
    """None for the working, which need not have settled."""
    name = result.identity
    if not isinstance(name, Name | Along) or name.role is Role.POSITION:
        return Measure.POSITION if result is work.values.get("x_uy_max") else None
    if name.role in (Role.DISPLACEMENT, Role.SECTION_MOVEMENT):
        return Measure.ROTATION if name.couple else Measure.TRANSLATION
    return Measure.MOMENT if name.couple else Measure.FORCE


def _natural_sizes(work: Worksheet, largest_moment: float) -> dict[Measure, float]:
    """The size that a result of each kind would ordinarily have in this structure."""
    number, members = work.problem.number, work.problem.members.values()
    span = max(number(member.length) for member in members)
    rigidity = max(number(member.EI) for member in members if member.EI)
    starts = [abs(number(each.value)) for each in work.values.values() if each.role is Role.FIXED_END_MOMENT]
    moment = max([largest_moment, *starts]) or 1.0
    return {
        Measure.MOMENT: moment,
        Measure.FORCE: moment / span,
        Measure.ROTATION: moment * span / rigidity,
        Measure.TRANSLATION: moment * span**2 / rigidity,
        Measure.POSITION: span,
    }


def _reworking(work: Worksheet, limits: Limits) -> Lookup:
    """A lookup that gives each quantity's limit, by working its formula again from the iteration's limits."""
    known, first = dict(limits), min(quantity.serial for quantity in limits)

    def limit(quantity: Quantity, x: float) -> float:
        if quantity in known:
            return known[quantity]
        if quantity.formula is None or quantity.serial < first:
            found = value_at(floats(quantity.value, work.problem.sample), x)
        else:
            found = quantity.formula.estimate(limit, x)
        if not any(name.startswith(VARIABLE_MARK) for name in quantity.value.letters):
            known[quantity] = found
        return found

    return limit


def plot_settling(work: Worksheet, scale: TableScale, history: Mapping[End, Sequence[float]], where: str = "") -> None:
    """The end moments that move most. Each history starts from the fixed-end moment."""
    if len(scale.largest) > 1:
        return  # with two kinds of load in letters, the curves would be of numbers that the page never gives
    moving = [end for end, moments in history.items() if len(moments) > 3 and min(moments) < max(moments)]
    gap = APART * max((abs(history[end][-1]) for end in moving), default=0)
    chosen: list[End] = []
    for end in sorted(moving, key=lambda end: min(history[end]) - max(history[end])):
        if all(abs(history[end][-1] - history[other][-1]) > gap for other in chosen):
            chosen.append(end)
    factor = work.problem.number(scale.factor)
    series = [(moment_letter(end), [size / factor for size in history[end]]) for end in chosen[:PLOTTED]]
    if series:
        with work.from_detail(Detail.NORMAL):
            work.figure(Plot(series, "cycle", ("end moment", *scale.unit())), f"How the end moments settle{where}")
