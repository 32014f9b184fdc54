"""Figures from textbooks: those that are printed rightly are marked right, and the misprints are not."""

import pytest
from known_cases import known_cases

import solutionbook

CASES = [
    pytest.param(problem, method, expected, id=f"{problem.stem}-by-{method}")
    for problem, expected in known_cases("examples").items()
    if {"published", "misprinted"} & expected.keys()
    for method in expected["methods"]
    if method != "indeterminacy"
]


@pytest.mark.parametrize(("problem", "method", "expected"), CASES)
def test_published_figures_are_right_and_misprints_are_not(problem, method, expected):
    published, misprinted = expected.get("published", {}), expected.get("misprinted", {})
    if published:
        marks = solutionbook.check(problem, published, method).marks
        assert {name: mark.status for name, mark in marks.items()} == dict.fromkeys(published, "right")
    if misprinted:
        marks = solutionbook.check(problem, misprinted, method)
        assert marks.first_wrong in misprinted
        assert [name for name in misprinted if marks.marks[name].status == "right"] == []
