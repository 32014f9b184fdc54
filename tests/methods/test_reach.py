"""The manual's table of which method takes what is held against the methods themselves."""

from pathlib import Path

import pytest

from solutionbook.catalogue import METHOD_NAMES
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.registry import objections
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS

BY_STATICS_IF_DETERMINATE = {"three-moment", "column-analogy"}
MANUAL = Path(__file__).parents[2] / "docs" / "methods" / "README.md"
LOAD = {"udl": 10, "member": "AB"}
FLOOR_BEAM = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 4, "C": 9},
    "supports": {"A": "fixed", "B": "roller", "C": "fixed"},
    "loads": [LOAD, {"udl": 6, "member": "all", "case": "live"}],
}


def beams(*loads, far="roller"):
    """A determinate one, and one that is not."""
    span = {"structure": "beam", "nodes": {"A": 0, "B": 4}, "section": {"EI": 9000, "Mp": 50}, "find": ["rz_B"]}
    return [span | {"supports": {"A": near, "B": far}, "loads": [LOAD, *loads]} for near in ("pin", "fixed")]


def frames(**more):
    nodes = {"A": [0, 3], "B": [4, 3], "C": [0, 0], "D": [4, 0]}
    portal = {"structure": "frame", "nodes": nodes, "members": ["CA", "AB", "BD"], "loads": [LOAD], "find": ["ux_A"]}
    return [
        portal | {"supports": {"C": near, "D": far}} | more for near, far in (("pin", "roller"), ("fixed", "fixed"))
    ]


def fans(kind, feet, hold, **more):
    """Members from A to each foot, with and without the last."""
    found = []
    for count in (len(feet) - 2, len(feet) - 1):
        nodes = dict(zip("ABCDE", feet[: count + 1], strict=False))
        others = list(nodes)[1:]
        fan = {"nodes": nodes, "members": [f"A{node}" for node in others], "supports": dict.fromkeys(others, hold)}
        down = "uy_A" if kind == "truss" else "uz_A"
        found.append({"structure": kind, **fan, "loads": [{"point": 10, "node": "A"}], "find": [down], **more})
    return found


def bracket(*loads, far="pin"):
    """A determinate truss, of which a bar's force is asked."""
    truss = {"structure": "truss", "nodes": {"A": [0, 0], "B": [0, 3], "C": [4, 0]}, "members": ["AC", "BC"]}
    loaded = {"loads": [{"point": 10, "node": "C"}, *loads], "section": {"EA": 9000}, "find": ["N_AC"]}
    return truss | loaded | {"supports": {"A": "pin", "B": far}}


SWAYED = {"loads": [{"point": 10, "node": "A", "direction": "right"}]}
PROBES = {
    "beam": [*beams(), FLOOR_BEAM],
    "frame": [*frames(section={"Mp": 50}), frames(**SWAYED)[1], PROBLEMS / "substitute-frame.yaml"],
    "with `EA`": [
        *frames(section={"EI": 9000, "EA": 80000, "Mp": 50}),
        frames(section={"EI": 9000, "EA": 80000}, **SWAYED)[1],
    ],
    "truss": [*fans("truss", [[0, 0], [-3, 4], [0, 4], [3, 4]], "pin"), bracket()],
    "grid, space": [
        *fans("grid", [[0, 0], [3, 0], [0, 4]], "fixed", section={"GJ": "EI"}),
        *fans("space-frame", [[0, 0, 0], [3, 0, 0], [0, 0, 4]], "fixed", section={"GJ": "EI"}),
        *fans("space-truss", [[0, 0, 4], [3, 0, 0], [0, 3, 0], [-3, 0, 0], [0, -3, 0]], "pin"),
    ],
    "springs": [*beams(far={"spring": {"y": 500}}), bracket(far={"spring": {"x": 500, "y": 500}})],
    "settlement": [*beams({"settlement": "5 mm", "node": "B"}), bracket({"settlement": "5 mm", "node": "B"})],
    "temperature": [
        *beams({"temperature": {"top": 0, "bottom": 20}, "depth": 0.4, "alpha": 1e-5, "member": "AB"}),
        bracket({"temperature": 20, "alpha": 1e-5, "member": "AC"}),
    ],
}

CROSSED = {"influence": ["Ry_B"], "moving": {"axles": [10]}}
ON_A_FRAME = {"influence": ["Ry_D"], "moving": {"axles": [10]}, "deck": "AB"}
TRAVELLING = {
    "beam": [beams()[0] | CROSSED],
    "frame": frames(**ON_A_FRAME)[:1],
    "with `EA`": frames(section={"EI": 9000, "EA": 80000}, **ON_A_FRAME)[1:],
    "truss": [bracket() | CROSSED | {"deck": ["A", "C"]}],
    "springs": [PROBES["springs"][1] | CROSSED],
    "settlement": [PROBES["settlement"][0] | CROSSED],
    "temperature": [PROBES["temperature"][0] | CROSSED],
}


def table():
    rows = [line.strip("|").split("|") for line in MANUAL.read_text("utf-8").splitlines() if line.startswith("|")]
    head = [cell.strip() for cell in rows[0]]
    methods = [row for row in rows if row[0].strip().startswith("[")]
    return {row[0].split("`")[1]: dict(zip(head, map(str.strip, row), strict=True)) for row in methods}


def test_every_method_has_its_row():
    assert sorted(table()) == sorted(METHOD_NAMES)


@pytest.mark.parametrize("column", PROBES)
def test_a_ticked_method_solves_it_and_any_other_objects(column):
    solvers = set()
    for problem in map(read_problem, [*PROBES[column], *TRAVELLING.get(column, ())]):
        applying = [name for name, reason in objections(problem).items() if not reason]
        solved = {solution.method for solution in solve_problem(problem, applying).solutions}
        solvers |= solved if static_indeterminacy(problem) else solved - BY_STATICS_IF_DETERMINATE
    assert solvers == {name for name, row in table().items() if row[column] == "✓"}
