"""The cases of tests/cases against their expected files, and the shipped examples by every method that applies."""

import json
import math
import re

import pytest
from known_cases import known_cases

import solutionbook
from solutionbook.methods.registry import objections
from solutionbook.problem.model import FREEDOMS
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS

CASES = known_cases()
EXAMPLES = sorted(PROBLEMS.glob("*.yaml"))
SECTION = {"E": 300, "I": 50, "A": 70, "G": 110, "J": 90, "EI": 15000, "EA": 21000, "GJ": 9900}
ITERATIVE = {"moment-distribution", "kani", "two-cycle"}
OWN_RESULTS = {"two-cycle", "plastic-collapse", "portal", "cantilever"}  # not the elastic forces under the loads


def cases(refused):
    return [
        pytest.param(problem, method, id=f"{problem.stem}-by-{method}")
        for problem in CASES
        if ("refused" in CASES[problem]) == refused
        for method in CASES[problem]["methods"]
    ]


def number(expr, at):
    return float(
        eval(str(expr), {"__builtins__": {}, "sqrt": math.sqrt, "asinh": math.asinh, "pi": math.pi, **SECTION, **at})
    )


def kind(name):
    return "force" if name[0] in "RVN" and not name.startswith("RF") else name[0]


def result_names(problem):
    """Reactions, end forces and displacements: what two methods must agree on, whatever their redundants."""
    ends = [member.name_from(node) for member in problem.members.values() for node in member.nodes]
    forces = [f"{head}_{end}" for head in "MVNT" for end in ends]
    return [*(reaction.name for reaction in problem.reactions), *forces, *map(str, problem.find)]


def assert_close(solution, wanted, at):
    """Quantities of one kind share a scale, so that a small one is not held to its own size."""
    share = 5e-3 if solution.method in ITERATIVE else 1e-5
    assert not wanted.keys() - solution.values.keys(), f"missing by {solution.method}"
    for name, value in wanted.items():
        scale = max(abs(other) for key, other in wanted.items() if kind(key) == kind(name))
        got = number(solution.values[name].expr, at)
        assert got == pytest.approx(value, abs=share * scale + 1e-10), f"{name} by {solution.method}"


@pytest.mark.parametrize(("problem", "method"), cases(refused=False))
def test_case_gives_its_expected_values(problem, method):
    expected = CASES[problem]
    at = expected.get("at", {})
    wanted = expected.get("values", {}) | expected.get("by_method", {}).get(method, {})
    solution = solutionbook.solve(problem, method)
    assert solution.method == method
    assert_close(solution, {name: number(expr, at) for name, expr in wanted.items()}, at)


def test_every_case_says_where_its_values_come_from():
    assert [problem.name for problem, expected in CASES.items() if not {"derived", "refused"} & expected.keys()] == []


@pytest.mark.parametrize(("problem", "method"), cases(refused=True))
def test_case_is_refused_with_its_reason(problem, method):
    with pytest.raises(solutionbook.InputError) as refusal:
        solutionbook.solve(problem, method)
    message = " ".join(str(refusal.value).replace(str(problem), "").split())
    assert re.search(CASES[problem]["refused"], message, re.IGNORECASE)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_every_method_that_applies_agrees_on_an_example(example, tmp_path):
    problem = read_problem(example)
    solution = solutionbook.solve(example, "all")
    assert set(problem.methods) <= solution.by_method.keys()

    at = {symbol: problem.sample[symbol] for symbol in problem.symbols}
    names, known = result_names(problem), {}
    for each in sorted(solution.by_method.values(), key=lambda each: each.method in ITERATIVE):
        if each.method not in OWN_RESULTS:
            results = {name: number(value.expr, at) for name, value in each.values.items() if name in names}
            known = results | known
            assert_close(each, {name: known[name] for name in results}, at)

    written = json.loads(solution.save(tmp_path / "all.json").read_text("utf-8"))["solutions"]
    assert [each["method"] for each in written] == list(solution.by_method)
    assert all(each["checks"] and all(check["passed"] for check in each["checks"]) for each in written)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_example_reaches_its_pdf(example, tmp_path):
    assert solutionbook.solve(example).save(tmp_path / "example.pdf").read_bytes().startswith(b"%PDF")


def test_every_method_and_kind_of_structure_has_an_example():
    problems = [read_problem(example) for example in EXAMPLES]
    assert {method for problem in problems for method in problem.methods} == objections(problems[0]).keys()
    assert {problem.kind for problem in problems} == FREEDOMS.keys()
