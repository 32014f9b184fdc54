from dataclasses import fields
from fractions import Fraction as F

import pytest

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.problem.loads import Misfit, Movement, NodeLoad, PointLoad, SpreadLoad, Temperature
from solutionbook.problem.read import read_problem_text

X, Y, Z = AXES.values()
BEAM = "structure: beam\nnodes: {A: 0, B: 4, C: 10}\nsupports: {A: fixed, C: roller}\n"
HINGED = BEAM + "hinges: [B]\n"
RAFTER = "structure: frame\nnodes: {A: [0, 0], B: [4, 3]}\nmembers: [AB]\n"
GRID = "structure: grid\nnodes: {A: [0, 0], B: [4, 0]}\nmembers: [AB]\nsection: {GJ: 1}\n"


def described(load):
    return type(load), *(getattr(load, field.name) for field in fields(load) if not field.kw_only)


def vector(x, y):
    return Vector(Value(F(x)), Value(F(y)))


@pytest.mark.parametrize(
    ("structure", "load", "expected"),
    [
        (BEAM, "point: 5, node: B", [NodeLoad("B", 5, -Y)]),
        (BEAM, "point: -5, node: [B, C]", [NodeLoad("B", 5, Y), NodeLoad("C", 5, Y)]),
        (BEAM, "point: 5, member: CB, at: 1", [PointLoad("BC", 5, 5, -Y)]),
        (BEAM, "point: 5, member: all, at: mid", [PointLoad("AB", 2, 5, -Y), PointLoad("BC", 3, 5, -Y)]),
        (BEAM, "point: 5, member: BC, at: 6", [NodeLoad("C", 5, -Y)]),
        (BEAM, "point: 5, member: AC, at: 4", [NodeLoad("B", 5, -Y)]),
        (BEAM, "point: 5, member: CA, at: 7", [PointLoad("AB", 3, 5, -Y)]),
        (BEAM, "point: 5, node: B, direction: 150", [NodeLoad("B", 5, Vector(-Value(3).sqrt() / 2, ONE / 2))]),
        (BEAM, "point: 0, node: B", []),
        (BEAM, "moment: -5, node: B, direction: clockwise", [NodeLoad("B", 5, Z, True)]),
        (BEAM, "moment: 5, member: BC, at: 0, direction: cw", [NodeLoad("B", 5, -Z, True)]),
        (HINGED, "moment: 5, member: BA, at: 0, direction: cw", [PointLoad("AB", 4, 5, -Z, True)]),
        (HINGED, "point: 5, member: BA, at: 0", [NodeLoad("B", 5, -Y)]),
        (BEAM, "UDL: -2, member: CB, from: 1, to: 3", [SpreadLoad("BC", 3, 5, (2, 2), Y)]),
        (BEAM, "linear: [-1, 3], member: AB", [SpreadLoad("AB", 0, 4, (-1, 3), -Y)]),
        (BEAM, "udl: 2, member: AC, from: 4", [SpreadLoad("BC", 0, 6, (2, 2), -Y)]),
        (
            BEAM,
            "linear: [0, 16], member: CA, from: 1, to: 9",
            [SpreadLoad("BC", 0, 5, (10, 0), -Y), SpreadLoad("AB", 1, 4, (16, 10), -Y)],
        ),
        (RAFTER, "udl: 2, member: AB, direction: normal", [SpreadLoad("AB", 0, 5, (2, 2), vector("0.6", "-0.8"))]),
        (RAFTER, "udl: 2, member: BA, direction: normal", [SpreadLoad("AB", 0, 5, (2, 2), vector("-0.6", "0.8"))]),
        (RAFTER, "udl: 2, member: AB, per: projection", [SpreadLoad("AB", 0, 5, (2, 2), -Y, F(4, 5))]),
        (RAFTER, "udl: 2, member: AB, per: projection, direction: x", [SpreadLoad("AB", 0, 5, (2, 2), X, F(3, 5))]),
        (GRID, "udl: 2, member: BA, direction: normal", [SpreadLoad("AB", 0, 4, (2, 2), -Z)]),
        (GRID, "moment: 5, node: B, direction: −x", [NodeLoad("B", 5, -X, True)]),
        (BEAM, "settlement: -10 mm, node: C", [Movement("C", F(1, 100), Y)]),
        (BEAM, "rotation: 2 mrad, node: A, direction: cw", [Movement("A", F(1, 500), -Z, True)]),
        (BEAM, "temperature: 30 °C, alpha: 1e-5/°C, member: AB", [Temperature("AB", F("1e-5"), 30, 30)]),
        (BEAM, "temperature: {top: 1, bottom: 4}, alpha: 2, depth: 3, member: BA", [Temperature("AB", 2, 4, 1, 3)]),
        (GRID, "temperature: {top: 1, bottom: 4}, alpha: 2, depth: 3, member: BA", [Temperature("AB", 2, 1, 4, 3)]),
        (BEAM, "misfit: -5, member: AC", [Misfit("AB", -2), Misfit("BC", -3)]),
    ],
)
def test_where_and_which_way_a_load_acts(structure, load, expected):
    found = read_problem_text(f"{structure}loads:\n  - {{{load}}}").loads
    assert list(map(described, found)) == list(map(described, expected))


def test_a_load_keeps_its_case_and_its_line():
    loads = read_problem_text(BEAM + "loads:\n  - {udl: 1, member: AB}\n  - {udl: 2, member: AC, case: Live}").loads
    assert [(load.case, load.place.line) for load in loads] == [("dead", 5), ("live", 6), ("live", 6)]
