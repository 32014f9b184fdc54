"""What the editor can offer once the structure is whole: names for its menus, and how it moves if it is unstable."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from solutionbook.mechanics.stability import MOVES, idle_rotations, movement_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.names import parse_name
from solutionbook.problem.quantities import Name
from solutionbook.problem.read import build_problem
from solutionbook.trace.naming import describe
from solutionbook.web.drawing.plan import FRAMEWORKS, Plan

MOST_OFFERED = 120
STRUCTURE_KEYS = ("structure", "units", "symbols", "parameters", "nodes", "members", "section", "supports", "hinges")


def choices(plan: Plan) -> dict[str, Any]:
    problem = _structure(plan)
    if problem is None:
        return {"offers": {"find": [], "redundants": []}, "mechanism": None}
    ends = [(node, member.far(node), member) for member in problem.members.values() for node in member.nodes]
    bars = [Name("N", *member.nodes) for member in problem.members.values() if member.bar]
    moments = [Name("M", near, far) for near, far, member in ends if not member.bar and near not in member.hinges]
    movements = [Name.displacement(freedom, node) for node in problem.nodes for freedom in problem.freedoms]
    offers = {
        "find": _described(problem, [*movements, Name("uy"), *bars]),
        "redundants": _described(problem, [*(reaction.quantity for reaction in problem.reactions), *moments, *bars]),
    }
    return {"offers": offers, "mechanism": _mechanism(problem)}


def _structure(plan: Plan) -> Problem | None:
    """Without its loads or its question, so that a slip in those does not hide the structure."""
    if plan.kind not in FRAMEWORKS:
        return None
    spellings = {plan.section(key).name for key in STRUCTURE_KEYS}
    entries = tuple((key, value) for key, value in plan.document.mapping or () if key.scalar in spellings)
    try:
        return build_problem(replace(plan.document, mapping=entries))
    except InputError:
        return None


def _described(problem: Problem, names: Iterable[Name]) -> list[dict[str, str]]:
    """Those of the names that this structure has."""
    found = []
    for name in list(names)[:MOST_OFFERED]:
        with suppress(InputError):
            found.append({"name": str(name), "meaning": describe(problem, parse_name(str(name), problem)).meaning})
    return found


def _mechanism(problem: Problem) -> dict[str, list[float]] | None:
    """How each node moves in one way of moving that deforms no member. The largest movement is 1."""
    for mode in idle_rotations(problem):
        moves = {node: complex(*movement_of(mode, node)[:2]) for node in problem.nodes}
        largest = max(map(abs, moves.values()))
        if largest > MOVES:
            return {node: [move.real / largest, move.imag / largest] for node, move in moves.items()}
    return None
