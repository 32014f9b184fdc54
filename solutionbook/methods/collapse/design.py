"""The section that a structure needs: the value of a lettered Mp at which the load factor is one."""

from dataclasses import replace
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.methods.collapse.fields import Fields
from solutionbook.methods.collapse.linkage import Linkage
from solutionbook.methods.collapse.search import greatest_factor
from solutionbook.methods.collapse.sites import Sites
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.expressions.ordering import letters_in
from solutionbook.problem.model import Problem
from solutionbook.trace import Equation, Expr, Letter, Quantity, Worksheet, expr, given


def strength_letter(problem: Problem) -> Value | None:
    """The one letter in the plastic moments, if the loads are numbers."""
    names = {name for member in problem.members.values() if member.Mp for name in letters_in(member.Mp)}
    if len(names) != 1 or any(size.letters for load in problem.forces for size in load.amounts):
        return None
    return Value.letter(names.pop())


def near_design_value(problem: Problem) -> Problem:
    """Where only some strengths hold the letter, its size decides the mechanism. So it is sampled where λ = 1."""
    letter = strength_letter(problem)
    if not letter or not any((member.Mp / letter).letters for member in problem.members.values() if member.Mp):
        return problem
    (name,) = letter.letters

    def sampled(size: float) -> Problem:
        return replace(problem, sample={**problem.sample, name: size})

    def is_enough(size: float) -> bool:
        trial = sampled(size)
        fields = Fields(Sites(trial), Linkage(trial))
        return bool(greatest_factor(fields)[0][0] * fields.factor_unit >= 1 - 1e-9)

    low, high = problem.sample[name] / 300, problem.sample[name] * 300
    if is_enough(low) or not is_enough(high):
        return problem
    while high > low * (1 + 1e-5):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return sampled(low * (1 - 1e-5))


def write_needed(work: Worksheet, factor: Quantity) -> None:
    problem, letter = work.problem, strength_letter(work.problem)
    if not letter:
        return
    (name,) = letter.letters
    meaning, symbol = (
        f"the value of {name} at which the given loads just bring collapse",
        Letter(name[0], name[1:].lstrip("_")),
    )
    if name not in letters_in(factor.value):
        work.state(*worded("This mechanism has no hinge of strength {}, so that does not decide the collapse.", letter))
        return
    work.state(*worded("The given loads just bring collapse if $λ$ = 1."))
    formula: Expr
    if name not in letters_in(factor.value / letter):
        formula = given(None, letter) / factor
    elif (needed := _where_factor_is_one(problem, factor.value, name)) is not None:
        formula = given(None, needed)
    else:
        work.state(*worded("No value of {} makes it so, for other members decide the collapse.", letter))
        return
    work.answer(work.line("Mp_needed", formula, MOMENT, meaning, symbol=symbol, solves=Equation(factor, expr(1))))


def _where_factor_is_one(problem: Problem, factor: Value, name: str) -> Value | None:
    """By the secant method from the sample, which is exact at once if the factor is linear in the letter."""
    if letters_in(factor) != {name} or abs(problem.number(factor) - 1) > 1e-3:
        return None
    first = Value(Fraction(problem.sample[name]).limit_denominator(10**6))
    second = first * Fraction(1001, 1000)
    for _ in range(8):
        before, now = (factor.substitute({name: size}) - 1 for size in (first, second))
        if not now or now == before:
            break
        first, second = second, second - now * (second - first) / (now - before)
    return second
