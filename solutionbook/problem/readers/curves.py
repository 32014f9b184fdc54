"""Arches and cables: which reader takes each, and what the readers share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib import import_module
from itertools import pairwise

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.problem.curve import Curve
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.readers.geometry import read_points
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.text.tree import Node
from solutionbook.records import record

Given = Mapping[str, Node]  # every key of a problem file; those that the file lacks are empty


@record
class CurveReader:
    """The module of `solutionbook.problem.readers` that is named after a kind declares one of these as `READER`."""

    # From a problem that has only its kind, units and symbols, to the unloaded structure and the scope of its loads.
    structure: Callable[[Given, Problem, Scope, Ordering], tuple[Problem, Scope]]
    # Once the loads and `find` are read: refuse what this kind cannot take, and read whatever depends on them.
    finish: Callable[[Given, Problem, Positions], Problem]


def reader_for(problem: Problem) -> CurveReader:
    reader: CurveReader = import_module(f"solutionbook.problem.readers.{problem.kind}").READER
    return reader


def nodes_from_the_left(nodes: Node, problem: Problem, scope: Scope, ordering: Ordering) -> dict[str, Vector]:
    points, keys = read_points(problem.kind, nodes, scope, ordering)
    for first, second in pairwise(points.values()):  # where letters leave the order open, it is the file's
        ordering.compare(first.x, second.x)
    names = sorted(points, key=lambda name: points[name].x.number(ordering.sample))
    for left, right in pairwise(names):
        if not ordering.compare(points[left].x, points[right].x):
            message = f"{left} and {right} have the same x, so one is straight above the other."
            raise keys[right].error(message, f"Each point of the {problem.kind} needs its own x. Write `[x, y]`.")
    return {name: points[name] for name in names}


def spanning(problem: Problem, nodes: Mapping[str, Vector], curve: Curve) -> Problem:
    """With its nodes, its curve, and the level member that stands for its span."""
    length = nodes[curve.right].x - nodes[curve.left].x
    span = Member(curve.left, curve.right, length, (AXES["x"], AXES["y"], AXES["z"]))
    return replace(problem, nodes=nodes, members={span.name: span}, curve=curve)
