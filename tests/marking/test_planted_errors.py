"""One error is planted in a random line, and carried in exact arithmetic that shares nothing with the marking."""

from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import islice
from random import Random

import pytest

from solutionbook.algebra import Value
from solutionbook.catalogue import METHOD_NAMES
from solutionbook.marking.answers import Answer
from solutionbook.marking.marks import mark
from solutionbook.methods.registry import objections, work_out
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Quantity
from solutionbook.trace.functions import Root
from solutionbook.trace.walk import all_quantities

EXAMPLES = [
    "two-spans", "three-spans-with-an-overhang", "sinking-support", "portal-unequal-legs", "tee-frame",
    "cross-braced-panel", "propped-two-span-in-letters", "simple-beam-off-centre-load", "overhang-tip-rises",
    "cantilever-slope-and-deflection", "substitute-frame", "fixed-beam-with-a-step", "floor-grid-point-load",
    "sloping-chord-by-sections",
]  # fmt: skip


@cache
def problems_for(method):
    """A method that takes none of the common examples has the first two others that it takes."""
    common = [problem for problem, reasons in map(example, EXAMPLES) if not reasons[method]]
    others = (
        read_problem(file)
        for file in sorted(PROBLEMS.glob("*.yaml"), key=lambda file: method not in file.read_text("utf-8"))
    )
    return common or list(islice((each for each in others if takes(method, each)), 2))


def takes(method, problem):
    try:
        return bool(work_out(problem, method))
    except InputError:
        return False


@cache
def example(name):
    problem = read_problem(PROBLEMS / f"{name}.yaml")
    return problem, objections(problem)


def with_values(item, values):
    if isinstance(item, Quantity):
        return Quantity(values[item])
    if isinstance(item, tuple):
        return tuple(with_values(each, values) for each in item)
    if isinstance(item, dict):
        return {key: with_values(each, values) for key, each in item.items()}
    if is_dataclass(item):
        return replace(item, **{field.name: with_values(getattr(item, field.name), values) for field in fields(item)})
    return item


def worked_with(solution, factors):
    """Every value, from the factors on. A root has no exact form to carry, so what rests on one is left out."""
    values, changed = {}, set()
    for quantity in all_quantities(solution):
        leaves = set(quantity.formula.leaves()) if quantity.formula else set()
        moved = bool(leaves & changed)
        if leaves <= values.keys() and not (moved and isinstance(quantity.formula, Root)):
            value = with_values(quantity.formula, values).value if moved else quantity.value
            values[quantity] = value * factors.get(quantity, 1)
            changed |= {quantity} if moved or quantity in factors else set()
    return values


def worth_planting(solution):
    """Not the last crumbs of an iteration, which are right whatever they are; nor a trial sway, which is free."""
    problem, named = solution.problem, [q for name, q in solution.values.items() if q.name == name and q.value]
    largest = {}
    for quantity in named:
        size = abs(problem.number(quantity.value))
        largest[quantity.dimension] = max(size, largest.get(quantity.dimension, 0))
    crumbs = {q for q in named if abs(problem.number(q.value)) < 0.05 * largest[q.dimension]}
    free = {q for q in named if "_s" in q.name and q.name.startswith(("Delta", "FEM"))}
    return [q for q in named if q not in free and (q not in crumbs or solution.method not in ITERATIVE)]


ITERATIVE = ("moment-distribution", "kani", "two-cycle")


def statuses(solution, values, random):
    answers = [Answer(q.name, q.name, "", Value.of(value)) for q, value in values.items() if q.name]
    random.shuffle(answers)
    marks = mark(solution, answers)
    return marks, [each.name for each in marks.marks if each.status == "wrong"]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", METHOD_NAMES)
def test_a_planted_error_is_found_and_nothing_else_is_called_wrong(method, seed):
    random = Random(f"{method} {seed}")
    solution = work_out(random.choice(problems_for(method)), method)
    planted = random.choice(worth_planting(solution))
    factor = Fraction(random.choice([-100, 57, 83, 121, 150]), 100)
    marks, wrong = statuses(solution, worked_with(solution, {planted: factor}), random)
    assert wrong == [planted.name]
    assert marks.first_wrong == planted.name
    assert f"step {planted.step}," in marks.verdict


@pytest.mark.parametrize("method", [method for method in METHOD_NAMES if method != "indeterminacy"])
def test_a_second_error_is_found_too(method):
    random = Random(method)
    solution = work_out(random.choice(problems_for(method)), method)
    first, second = sorted(random.sample(worth_planting(solution), 2), key=lambda quantity: quantity.serial)
    values = worked_with(solution, {first: Fraction(107, 100), second: Fraction(-173, 100)})
    assert statuses(solution, values, random)[1] == [
        quantity.name for quantity in (first, second) if quantity in values
    ]
