"""The top-level keys that shape the working but not the structure."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from solutionbook.algebra import Value
from solutionbook.problem import limits
from solutionbook.problem.dimension import LENGTH, MOMENT, Dimension
from solutionbook.problem.errors import Place
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import BALANCINGS, DETAILS, DIAGRAM_SIDES, INTEGRATIONS
from solutionbook.problem.model import Detail, Options, Problem
from solutionbook.problem.names import node_named
from solutionbook.problem.text.tree import Node, keyword

PRECISION = (2, 12)


def read_options(fields: Mapping[str, Node], problem: Problem, scope: Scope) -> Options:
    readers: dict[str, Callable[[Node], object]] = {
        "shortcuts": lambda node: node.boolean("`shortcuts`"),
        "detail": lambda node: detail_named(node.word("`detail`"), node.place),
        "precision": lambda node: node.integer("`precision`", *PRECISION),
        "diagram": lambda node: node.keyword(DIAGRAM_SIDES, "a side to draw moments on"),
        "integration": lambda node: node.keyword(INTEGRATIONS, "a way to integrate"),
        "modified": lambda node: node.boolean("`modified`"),
        "balancing": lambda node: node.keyword(BALANCINGS, "a way of `balancing` the joints"),
        "cycles": lambda node: node.integer("`cycles`", 1, limits.CYCLES),
        "tolerance": lambda node: _positive(node, MOMENT, scope, "`tolerance`"),
        "floor": lambda node: _floor(node, problem),
        "deflection_limit": lambda node: _deflection_limit(node, problem, scope),
    }
    given: dict[str, Any] = {key: read(fields[key]) for key, read in readers.items() if key in fields}
    return Options(**given)


def detail_named(word: str, place: Place | None = None) -> Detail:
    return Detail[keyword(word, DETAILS, "a depth of `detail`", place).upper()]


def at_detail(problem: Problem, word: str | None) -> Problem:
    """The problem at this depth, in place of its file's. With None it is left as it is."""
    if word is None:
        return problem
    return replace(problem, options=replace(problem.options, detail=detail_named(word)))


def _positive(node: Node, dimension: Dimension, scope: Scope, what: str) -> Value:
    value = value_of(node, dimension, scope, what)
    if known_sign(value) != 1:
        raise node.error(f"{what} must be positive.", "Give a value above zero, or leave it out.")
    return value


def _deflection_limit(node: Node, problem: Problem, scope: Scope) -> Value:
    if problem.kind != "beam":
        raise node.error("only a beam has a `deflection_limit`.", "Ask for a joint's displacement under `find`.")
    if re.fullmatch(r"1 ?[/:] ?[0-9]+", node.word("`deflection_limit`")):
        raise node.error("this limit does not say what it is a fraction of.", "Write it as in `span/360`.")
    spans = {name: Value.letter("span") for name in ("span", "Span", "L") if name not in scope.names}
    return _positive(node, LENGTH, scope.including(spans), "`deflection_limit`")


def _floor(node: Node, problem: Problem) -> tuple[str, ...]:
    names = tuple(node_named(item, problem.nodes) for item in node.words("`floor`"))
    if len(set(names)) < max(len(names), 2):
        raise node.error("`floor` must name two or more joints, once each.", "List them along the floor: `[A, B, C]`.")
    return names
