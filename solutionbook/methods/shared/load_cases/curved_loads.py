"""The step that takes a load that is a polynomial in x apart, into terms whose resultants are known."""

from collections.abc import Iterator, Sequence

from solutionbook.methods.shared.writing.prose import plural, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH
from solutionbook.problem.loads import PolynomialLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import Integral, Letter, Line, Part, Stated, Worksheet, derived, expr, given, letters, times


def resolve_curved_loads(work: Worksheet, loads: Sequence[PolynomialLoad]) -> None:
    problem = work.problem
    work.step(plural("Curved load", len(loads)))
    c, n = letters("c n")
    work.say(*worded(
        "Take the load term by term. A term's resultant is its integral over the loaded length $c$. For the power $n$ "
        "of $x$, it acts at {} from where $x$ is zero. ",
        (n + 1) * c / (n + 2),
    ))  # fmt: skip
    work.say("Up to a cut, the load gives a shear and a moment that are its first and second integrals.")
    repeats = Repeats(work, len(loads), shown=3)
    for index, load in enumerate(loads):
        with repeats.working(index):
            work.state(*_from_each_end(problem, load))
            work.add(*_resultant_lines(problem, load))
    if repeats.tabulated:
        work.state("The others are taken apart in the same way.")


def _from_each_end(problem: Problem, load: PolynomialLoad) -> list[Part]:
    """A cut may be reached from either side, so both forms are needed."""
    parts: list[Part] = [f"On {problem.members[load.member].label}: "]
    for from_start in (load.simpler_from_start, not load.simpler_from_start):
        position = load.start + problem.x if from_start else load.stop - problem.x
        function = given("w", load.intensity(position), INTENSITY)
        parts += [Stated(function), " with ", Letter("x"), " from ", *_edge(problem, load, from_start), ", or "]
    return [*parts[:-1], "."]


def _edge(problem: Problem, load: PolynomialLoad, start: bool) -> tuple[Part, ...]:
    """Where the load begins or ends: at a node, or else within the member."""
    member, position = problem.members[load.member], load.start if start else load.stop
    if not position:
        return (member.start,)
    if position == member.length:
        return (member.end,)
    return (f"the load's end nearer {member.start if start else member.end}",)


def _resultant_lines(problem: Problem, load: PolynomialLoad) -> Iterator[Line]:
    length, vertex = given(None, load.stop - load.start, LENGTH), _edge(problem, load, load.simpler_from_start)
    terms = [(power, size) for power, size in enumerate(load.from_edge(load.simpler_from_start)) if size]
    for index, (power, size) in enumerate(terms, 1):
        area = times(load.projection, Integral(given(None, size * problem.x**power), expr(0), length))
        arm = given(None, length.value * (power + 1) / (power + 2), LENGTH)
        resultant = derived(area, Letter("W", str(index) if len(terms) > 1 else ""), FORCE)
        yield Line(resultant, in_letters=False, note=("at ", arm, " from ", *vertex))
