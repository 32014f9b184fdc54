"""A cable between two supports, and the one datum that fixes its shape."""

from dataclasses import replace
from typing import Literal

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.problem.curve import Curve
from solutionbook.problem.model import Problem, Restraint
from solutionbook.records import record

Datum = Literal["through", "sag", "lowest", "pull", "length"]


@record(eq=False)
class Cable(Curve):
    fixed_by: Datum = "sag"  # the key of the file
    size: Value = ZERO  # the value of that key; for `through`, the point's y
    at: Value = ZERO  # for `through`, the point's x
    girder: bool = False  # whether a three-hinged girder carries the loads, and hangs from the cable

    def meanings(self) -> dict[str, list[Value]]:
        keys = {"d": "sag", "H": "pull", "s": "length"}
        return {letter: [self.size if key == self.fixed_by else ZERO] for letter, key in keys.items()}


def cable_of(problem: Problem) -> Cable:
    assert isinstance(problem.curve, Cable)
    return problem.curve


def supports_of(problem: Problem) -> tuple[Vector, Vector]:
    cable = cable_of(problem)
    return problem.nodes[cable.left], problem.nodes[cable.right]


def level_beam(problem: Problem, y: Value = ZERO) -> Problem:
    """A simple beam with the cable's span and loads, at this level."""
    cable = cable_of(problem)
    nodes = {name: Vector(point.x, y) for name, point in problem.nodes.items()}
    held = ((cable.left, "x"), (cable.left, "y"), (cable.right, "y"))
    restraints = tuple(Restraint(node, axis, AXES[axis]) for node, axis in held)
    members = {name: replace(member, EIz=Value(1)) for name, member in problem.members.items()}
    return replace(
        problem, kind="beam", curve=None, nodes=nodes, members=members, restraints=restraints, find=(), find_along=()
    )
