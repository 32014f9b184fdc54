"""Loads as the file gives them, placed on the model's own nodes and members."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from solutionbook.problem import limits
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.loads import (
    Load,
    MemberForce,
)
from solutionbook.problem.model import Problem
from solutionbook.problem.readers import forces, imposed
from solutionbook.problem.readers.cases import Cases
from solutionbook.problem.readers.load_entry import Entry
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.runs import Runs
from solutionbook.problem.text.tree import Node

_READERS: dict[str, Callable[[Entry], Iterator[Load]]] = {
    "point": forces.concentrated_loads,
    "moment": forces.concentrated_loads,
    "udl": forces.distributed_loads,
    "linear": forces.distributed_loads,
    "settlement": imposed.movements,
    "rotation": imposed.movements,
    "temperature": imposed.temperatures,
    "misfit": imposed.misfits,
}


def read_loads(loads: Node, problem: Problem, scope: Scope, positions: Positions, cases: Cases) -> tuple[Load, ...]:
    """`problem` is the structure, as yet without loads."""
    found: list[Load] = []
    runs = Runs(problem)
    for node in loads.items("`loads`"):
        entry = Entry(node, problem, scope, positions, runs)
        case = cases.of_load(entry.fields.get("case"))
        found += (replace(load, case=case, place=node.place) for load in _READERS[entry.kind](entry))
        limits.at_most(len(found), limits.LOADS, "loads on members and nodes", node.place, "Combine some of them.")
    on_members = [load for load in found if isinstance(load, MemberForce)]
    for member, count in Counter(load.member for load in on_members).most_common(1):
        mend = "Divide it with more nodes, or replace close point loads by a `udl`."
        limits.at_most(count, limits.LOADS_ON_A_MEMBER, f"loads on {member}", loads.place, mend)
    return tuple(found)
