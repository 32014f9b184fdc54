"""The marks for a set of answers, and the verdict on them as a whole."""

import re
from collections.abc import Sequence
from math import isfinite

from solutionbook.marking.answers import Answer, Conversion
from solutionbook.marking.carrying import Finding, Status, follow
from solutionbook.marking.convention import in_their_convention
from solutionbook.marking.hints import SAME_SLIP, Hints
from solutionbook.marking.names import covering
from solutionbook.marking.rework import Graph
from solutionbook.marking.scales import on_their_scale
from solutionbook.marking.tolerance import TOLERANCE, Gauge
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, Solution
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer

WIDEST_TOLERANCE = 0.5


@record
class Mark:
    name: str
    given: str  # as the student typed it
    status: Status
    hint: str
    step: int
    expected: str | None  # the right value, for an answer that is not right; None if it is not to be revealed
    quantity: Quantity


@record
class Marks:
    solution: Solution  # with the working of any result that they gave and the question does not ask for
    marks: tuple[Mark, ...]  # in the order of the working
    first_wrong: str | None
    verdict: str
    notes: tuple[str, ...]
    reveal: bool


def mark(solution: Solution, answers: Sequence[Answer], tolerance: float = TOLERANCE, reveal: bool = True) -> Marks:
    """`tolerance` is a share of the right value."""
    require_tolerance(tolerance)
    longer = covering(solution, ((answer.key, answer.place) for answer in answers))
    graph = Graph(longer)
    gauge = Gauge(graph, tolerance)
    notes = on_their_scale(gauge, answers)
    findings = in_their_convention(gauge, follow(gauge, answers))
    hints = Hints(gauge, findings, reveal)
    said = list(hints.all())
    marks = tuple(_mark(gauge, finding, hint, reveal) for finding, hint in zip(findings, said, strict=True))
    first = next((each.name for each in marks if each.status == "wrong"), None)
    notes += hints.notes()
    if first and [step.title for step in longer.steps] != [step.title for step in solution.steps]:
        extra = [answer.name for answer in answers if answer.key not in solution.values]
        notes.append(f"The steps are numbered as if the question asked for {listed(extra[:6])} too.")
    verdict = _verdict(graph, findings, marks)
    if first and hints.chose_otherwise():
        verdict = "You seem to have solved for other unknowns than ours, so your working may be sound where it differs."
    return Marks(longer, marks, first, verdict, tuple(notes), reveal)


def require_tolerance(tolerance: float) -> None:
    if not (isfinite(tolerance) and 0 < tolerance <= WIDEST_TOLERANCE):
        raise InputError(f"The tolerance cannot be {tolerance * 100:g}%.", mend="Give one above 0 and up to 50%.")


def _as_they_would_write(quantity: Quantity, conversion: Conversion, problem: Problem) -> Quantity:
    """In their sense and with their offset. EI stays where it is, so that the unit is the quantity's own."""
    sign = 1 if problem.number(conversion.factor) > 0 else -1
    if sign > 0 and not conversion.offset:
        return quantity
    return Quantity(quantity.value * sign + conversion.offset, Expr(), dimension=quantity.dimension)


def _mark(gauge: Gauge, finding: Finding, hint: str, reveal: bool) -> Mark:
    quantity, expected = finding.quantity, None
    on_our_scale = gauge.nearly(quantity, gauge.graph.true(quantity), gauge.graph.read(quantity.value), 1e-6)
    if reveal and finding.status != "right" and on_our_scale:
        right = _as_they_would_write(quantity, finding.answer.conversion, gauge.graph.problem)
        expected = " = ".join(map(plain, Printer(gauge.graph.problem).results(right, flat=True)))
    return Mark(finding.answer.name, finding.answer.text, finding.status, hint, quantity.step, expected, quantity)


def _verdict(graph: Graph, findings: Sequence[Finding], marks: Sequence[Mark]) -> str:
    if not marks:
        return "There is nothing to mark yet."
    wrong = [each for each in marks if each.status == "wrong"]
    if not wrong:
        if any(each.status == "carried" for each in marks):
            return "You have made no mistake, but rounding has moved some of your values. Keep more figures."
        return f"All {len(marks)} of your answers are right." if len(marks) > 1 else "Your answer is right."
    opening = _first_mistake(graph, findings, wrong[0])
    names = [each.name for each in wrong[1:] if not each.hint.startswith(SAME_SLIP)]
    if not names:
        return opening if marks[-1].status == "wrong" else f"{opening} Your work after it is sound."
    if len(names) > 4:
        return f"{opening} From {names[0]} on, {len(names)} more values do not follow from your earlier ones."
    return f"{opening} There {'are separate mistakes' if names[1:] else 'is a separate mistake'} in {listed(names)}."


def _first_mistake(graph: Graph, findings: Sequence[Finding], first: Mark) -> str:
    """Its hint may place it in an earlier step than the answer. Without one, it may be in any line not given."""
    slip = next(finding.slip for finding in findings if finding.status == "wrong")
    number = slip.where.step if slip else first.step
    title = next((step.title for step in graph.solution.steps if step.number == number), None)
    if title is None:  # it was worked before the first step, and is not on the page
        return f"Your first mistake is in {first.name}."
    if title[1:2].islower() and not re.match(r"\w+['’]s\b", title):
        title = title[0].lower() + title[1:]
    given = {finding.quantity for finding in findings}
    skipped = (q for q in graph.behind([first.quantity], given.__contains__) if q.name and q not in given)
    if not first.hint and any(quantity.step < number for quantity in skipped):
        return f"Your first mistake is in step {number}, {title}, or before it: give earlier values to narrow it down."
    return f"Your first mistake is in step {number}, {title}."
