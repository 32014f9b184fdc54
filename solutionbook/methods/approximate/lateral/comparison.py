"""The exact end moments of the frame, set beside the estimated ones."""

from collections.abc import Mapping
from fractions import Fraction
from math import floor, log10

from solutionbook.algebra import Value
from solutionbook.mechanics.sway_moments import Proportions, end_moments
from solutionbook.methods.approximate.lateral.frame import Frame
from solutionbook.methods.shared.iteration.convergence import percent
from solutionbook.methods.shared.iteration.table_scale import inexact
from solutionbook.methods.shared.writing.prose import AT_SAMPLE, listed_parts, with_unit
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import Inline, Quantity, Rounding, Table, derived
from solutionbook.trace.claims import ExactEndMoments

NEGLIGIBLE = 1e-12  # of the largest moment
MOST_IN_ONE_COLUMN = 6  # rows of the table; more are set in two halves, side by side


def compare_with_exact(frame: Frame) -> None:
    work, problem = frame.work, frame.problem
    work.step("The exact moments")
    numbers = _numbers_for_letters(problem)
    stretching = _can_count_stretching(problem, numbers)
    exact = _exact_moments(problem, numbers, stretching)
    estimates = {name: _with_numbers(work.values[str(name)], numbers) for name in exact}
    _say_how(frame, numbers, stretching)
    names = [name for name in exact if exact[name].value or estimates[name].value]
    gaps = {name: derived(estimates[name] - exact[name]) for name in names}
    rows: list[list[Inline]] = [[work.values[str(n)].symbol or "", estimates[n], exact[n], gaps[n]] for n in names]
    largest = max((abs(problem.number(moment.value)) for moment in exact.values()), default=0.0)
    error = max(abs(problem.number(gap.value)) for gap in gaps.values()) / largest if largest else 0.0
    shown = {str(name): (estimates[name], exact[name]) for name in exact}
    work.claim(ExactEndMoments(shown, stretching, {name: size.number() for name, size in numbers.items()}, error))
    if not largest:
        return
    if not any(moment.value.letters for moment in exact.values()):
        rounding = Rounding(decimals=max(0, problem.options.precision - 1 - floor(log10(largest))))
        for moment in (*exact.values(), *gaps.values()):
            moment.rounding = rounding
    work.add(_table(problem, rows))
    if error < NEGLIGIBLE:
        work.state("Here the estimate is exact.")
        return
    several = len({letters for moment in exact.values() for letters, _ in moment.value.terms}) > 1
    sampled = AT_SAMPLE if several else ""
    work.state("No difference exceeds ", *percent(error), f" of the largest exact moment{sampled}.")


def _say_how(frame: Frame, numbers: Mapping[str, Value], stretching: bool) -> None:
    work, members = frame.work, frame.problem.members.values()
    work.say(
        "The exact moments come from solving the joints' equations for the same frame with no assumed hinges. They "
        "depend on the members' stiffnesses, and are shown only to judge the estimate."
    )
    if not stretching and any(member.EA for member in members):
        work.state("The areas cannot be compared with EI in numbers, so the exact moments ignore stretching.")
    if any(member.EI is None for member in members):
        work.state("Members that do not bend are left out of the comparison.")
    if numbers:
        taken: list[Inline] = [(Value.letter(name), " = ", size) for name, size in numbers.items()]
        work.state("Their ratios depend on the letters, so the comparison takes ", *listed_parts(taken), ".")


def _table(problem: Problem, rows: list[list[Inline]]) -> Table:
    head: list[Inline] = ["moment", "estimate", "exact", "difference"]
    if len(rows) > MOST_IN_ONE_COLUMN and not problem.symbols:
        half = (len(rows) + 1) // 2
        blank: list[Inline] = [""] * len(head)
        head, rows = head * 2, [left + right for left, right in zip(rows[:half], [*rows[half:], blank], strict=False)]
    return Table([head], rows, with_unit(problem, "The estimated end moments beside the exact ones", MOMENT))


def _ratio_letters(values: list[Value]) -> set[str]:
    return {name for value in values for name in (value / values[0]).resolved().letters}


def _numbers_for_letters(problem: Problem) -> dict[str, Value]:
    """Round numbers for those letters that do not cancel from the ratios of the lengths, or of the rigidities."""
    members = problem.members.values()
    letters = _ratio_letters([member.length for member in members])
    letters |= _ratio_letters([member.EI for member in members if member.EI])
    for figures in range(1, 17):
        numbers = {name: Value(Fraction(f"{problem.sample[name]:.{figures}g}")) for name in sorted(letters)}
        if all(problem.number(m.length.substitute(numbers)) > 0.8 * problem.number(m.length) for m in members):
            break
    return numbers


def _proportions(problem: Problem, numbers: Mapping[str, Value]) -> tuple[Value, dict[Member, Proportions]]:
    """The unit of length, and every member in terms of it."""
    members = list(problem.members.values())
    unit = members[0].length.substitute(numbers)
    rigidities = [member.EI for member in members if member.EI] or [m.EA * unit**2 for m in members if m.EA] or [unit]

    def relative(value: Value) -> Value:
        return (value / rigidities[0]).resolved().substitute(numbers)

    found = {}
    for member in members:
        length = member.length.substitute(numbers) / unit
        bending = relative(member.EI) / length if member.EI else None
        axial = relative(member.EA * unit**2) / length if member.EA else None
        found[member] = Proportions(length, bending, axial)
    return unit, found


def _can_count_stretching(problem: Problem, numbers: Mapping[str, Value]) -> bool:
    axial = [own.axial for own in _proportions(problem, numbers)[1].values() if own.axial]
    return bool(axial) and not any(stiffness.letters for stiffness in axial)


def _exact_moments(problem: Problem, numbers: Mapping[str, Value], stretching: bool) -> dict[Name, Quantity]:
    unit, members = _proportions(problem, numbers)
    if not stretching:
        members = {member: Proportions(own.length, own.bending, None) for member, own in members.items()}
    moments = {
        end: (size * unit * problem.sense).substitute(numbers) for end, size in end_moments(problem, members).items()
    }
    least = NEGLIGIBLE * max((abs(problem.number(size)) for size in moments.values()), default=0.0)
    return {
        Name("M", node, member.far(node)): Quantity(inexact(size if abs(problem.number(size)) > least else Value(0)))
        for (member, node), size in moments.items()
    }


def _with_numbers(moment: Quantity, numbers: Mapping[str, Value]) -> Quantity:
    """In letters it is a decimal, as the exact moment beside it is."""
    if not moment.value.letters:
        return moment
    return Quantity(inexact(moment.value.substitute(numbers)))
