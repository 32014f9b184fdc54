"""A kind of load that some part of the program has not learnt is refused there, and never passed over."""

from dataclasses import replace
from typing import get_args

import pytest

from solutionbook.algebra import Value
from solutionbook.algebra.vector import AXES
from solutionbook.catalogue import METHOD_NAMES
from solutionbook.figures.compose import scenes
from solutionbook.methods.registry import objections, work_out
from solutionbook.methods.report.statement import statement
from solutionbook.methods.shared.fixed_ends.member_loads import MemberLoads
from solutionbook.problem import loads
from solutionbook.problem.errors import InputError
from solutionbook.problem.loads import Load, OnMember, OnNode, PointLoad
from solutionbook.problem.read import read_problem
from solutionbook.records import record
from solutionbook.trace import Figure, Panel, Worksheet
from solutionbook.trace.drawings.common import Sketch
from solutionbook.verify.independent.loading import Loading, node_loads

BEAM = {"structure": "beam", "nodes": {"A": 0, "B": 4}, "supports": {"A": "fixed", "B": "roller"}}


class Unknown:
    called = "a sine load"
    couple, direction, positions = False, -AXES["y"], ()

    amounts, measure = (), None

    def resized(self, amounts):
        return self

    def gauges(self, span, stiffness):
        return []


@record(eq=False)
class NewOnMember(Unknown, OnMember):
    pass


@record(eq=False)
class NewOnNode(Unknown, OnNode):
    pass


@record(eq=False)
class Disguised(PointLoad):
    pass


@pytest.fixture
def half_added(monkeypatch):
    """The beam under new kinds that are in the union, and nowhere else yet."""
    monkeypatch.setattr(loads, "_KINDS", loads._KINDS | {NewOnMember, NewOnNode})
    return replace(read_problem(BEAM), loads=(NewOnMember("AB"), NewOnNode("B")))


@pytest.mark.parametrize("load", [NewOnMember("AB"), NewOnNode("B"), Disguised("AB", Value(1), Value(5), AXES["y"])])
def test_a_problem_cannot_hold_a_kind_outside_the_union(load):
    with pytest.raises(TypeError, match=type(load).__name__):
        replace(read_problem(BEAM), loads=(load,))


def test_every_method_refuses_a_kind_that_it_has_not_declared(half_added):
    assert objections(half_added) == dict.fromkeys(METHOD_NAMES, "it has no working for a sine load")
    with pytest.raises(InputError, match="no working for a sine load"):
        work_out(half_added, "flexibility")


@pytest.mark.parametrize(
    "use",
    [
        lambda problem: Loading.of(problem, problem.members["AB"]),
        lambda problem: node_loads(problem, "B"),
        lambda problem: statement(problem, []),
        lambda problem: scenes(Figure([Panel(Sketch(problem))]), problem),
        lambda problem: MemberLoads(Worksheet(problem), problem.members["AB"]).cases,
    ],
    ids=["verifier's members", "verifier's joints", "statement", "drawing", "fixed-end moments"],
)
def test_each_shared_part_objects_to_a_kind_that_it_has_not_learnt(half_added, use):
    with pytest.raises(AssertionError, match="unreachable"):
        use(half_added)


def test_every_kind_is_on_a_node_or_on_a_member():
    assert set(get_args(Load)) == {*get_args(loads.MemberLoad), *get_args(loads.JointLoad)}
