"""Figures from textbooks: those that are printed rightly are marked right, and the misprints are not."""

from pathlib import Path

import pytest
from ruamel.yaml import YAML

import solutionbook

TEXTBOOK = Path(__file__).parent.parent / "cases" / "textbook"
CASES = [
    pytest.param(file.with_name(file.name.replace(".expected", "")), method, expected, id=f"{file.stem}-by-{method}")
    for file in sorted(TEXTBOOK.glob("*.expected.yaml"))
    if {"published", "misprinted"} & (expected := YAML(typ="safe").load(file)).keys()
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
