"""Nothing outside the scene, no label on another or on a line, and no tiny text."""

import pytest
import random_structures
from figures.inspection import faults, words
from known_cases import known_cases

from solutionbook.figures.compose import scenes
from solutionbook.figures.primitives import scene as primitives
from solutionbook.figures.primitives.lettering import set_line
from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure, Panel, letter
from solutionbook.trace.drawings.common import Plot, SignSketch, Sketch

CASES = list(known_cases("examples", "edges"))


def drawn(problem, method=None, width=470):
    figures = [Figure([Panel(Sketch(problem, dimensions=True, rigidities=True)), Panel(SignSketch(problem))])]
    if method:
        blocks = (block for step in work_out(problem, method).steps for block in step.blocks)
        figures += [block for block in blocks if isinstance(block, Figure)]
    return [scene for figure in figures for scene in scenes(figure, problem, width)]


def all_faults(found, width=470):
    return [(scene.title, fault) for scene in found for fault in faults(scene, width)]


def test_the_inspection_sees_each_kind_of_fault():
    text = primitives.Text(10 + 10j, set_line(("AB",)), 6)
    line = primitives.Path((5 + 5j, 60 + 60j), primitives.THIN)
    found = faults(primitives.Scene(50, 50, (text, text, line)))
    assert {"outside: 60.0+60.0j", "tiny: AB", "AB on AB", "AB on a line"} == set(found)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_examples(path):
    found = drawn(read_problem(path), "flexibility")
    assert all_faults(found) == []
    assert not any("left out" in word for scene in found for word in words(scene))


@pytest.mark.parametrize("name", ["two-spans-by-stiffness", "portal-unequal-legs", "substitute-frame"])
def test_clamps_and_unit_displacements(name):
    (path,) = [path for path in CASES if path.stem == name]
    assert all_faults(drawn(read_problem(path), "stiffness")) == []


def test_long_formulas_are_written_under_the_figure():
    nodes, supports = {"A": 0, "B": "a+b", "C": "a+b+c"}, {"A": "fixed", "B": "roller", "C": "roller"}
    loads = [{"point": "P", "member": "AB", "at": "a"}, {"udl": "w", "member": "BC"}]
    beam = {"structure": "beam", "symbols": list("Pwabc"), "nodes": nodes, "supports": supports, "loads": loads}
    found = drawn(read_problem(beam), "flexibility")
    assert all_faults(found) == []
    written = [word for scene in found for word in words(scene)]
    assert "[1]" in written and any(word.startswith("[1] ") for word in written)


def test_a_figure_says_when_it_leaves_labels_out():
    loads = [{"point": 5 + i, "member": "AB", "at": (i + 1) / 4} for i in range(39)]
    beam = {"structure": "beam", "nodes": {"A": 0, "B": 10}, "supports": {"A": "fixed"}, "loads": loads}
    (scene,) = drawn(read_problem(beam))
    assert faults(scene) == []
    assert any("left out" in word for word in words(scene))


@pytest.mark.parametrize("kind", ["beam", "frame", "truss", "grid", "space_frame", "space_truss"])
@pytest.mark.parametrize("seed", range(4))
def test_random_structures(kind, seed):
    generate = getattr(random_structures, f"random_{kind}")
    problem = read_problem(generate(seed, **random_structures.some_features(seed)))
    assert all_faults(drawn(problem, "flexibility")) == []


def test_a_long_beam_goes_in_rows_and_keeps_every_name_and_load():
    nodes = {f"N{i}": 5 * i + i % 3 for i in range(31)}
    supports = dict.fromkeys(nodes, "roller") | {"N0": "pin"}
    loads = [{"udl": 12.5, "member": "all"}, *({"point": 40, "member": f"N{i}-N{i + 1}", "at": 1} for i in range(30))]
    problem = read_problem({"structure": "beam", "nodes": nodes, "supports": supports, "loads": loads})
    assert all_faults(drawn(problem, "slope-deflection")) == []
    written = [word for scene in drawn(problem) for word in words(scene)]
    assert set(nodes) <= set(written)
    assert written.count("40 kN") == 30


def test_a_long_truss_has_each_load_once():
    nodes = {f"{chord}{i}": [3 * i, y] for chord, y in (("L", 0), ("U", 3)) for i in range(26)}
    bars = [f"{a}{i}-{b}{i + 1}" for i in range(25) for a, b in ("LL", "UU", "UL")] + [f"L{i}-U{i}" for i in range(26)]
    loads = [{"point": 12.5, "node": f"L{i}"} for i in range(1, 25)]
    supports = {"L0": "pin", "L25": "roller"}
    problem = read_problem(
        {"structure": "truss", "nodes": nodes, "members": bars, "supports": supports, "loads": loads}
    )
    assert all_faults(drawn(problem, "equilibrium")) == []
    assert [word for scene in drawn(problem) for word in words(scene)].count("12.5 kN") == 24


def test_a_tall_frame():
    nodes = {f"{line}{i}": [6 * j, 3.5 * i] for i in range(11) for j, line in enumerate("ABCD")}
    columns = [f"{line}{i}-{line}{i + 1}" for i in range(10) for line in "ABCD"]
    beams = [f"{a}{i}-{b}{i}" for i in range(1, 11) for a, b in ("AB", "BC", "CD")]
    loads = [
        {"udl": 20, "member": beams},
        *({"point": 10, "node": f"A{i}", "direction": "right"} for i in range(1, 11)),
    ]
    supports = {f"{line}0": "fixed" for line in "ABCD"}
    frame = {"structure": "frame", "nodes": nodes, "members": columns + beams, "supports": supports, "loads": loads}
    assert all_faults(drawn(read_problem(frame), "slope-deflection")) == []


@pytest.mark.parametrize("width", [290, 470])
def test_a_beam_with_everything_on_it(width):
    supports = {
        "A": {"restrain": ["x", "rz"]},
        "B": {"restrain": ["y"], "spring": {"rz": 900}},
        "C": "fixed",
        "D": {"type": "roller", "angle": 30},
    }
    loads = [
        {"udl": 5, "member": "AD", "case": "live"},
        {"linear": [-4, 12], "member": "AB", "from": 1},
        {"udl": 4, "member": "CD", "direction": "right"},
        *({"point": 10, "member": "BC", "at": at} for at in (3, 3, 3.1)),
        *({"point": 5, "node": "E", "direction": way} for way in ("down", "down", -60)),
        {"moment": 5, "member": "CD", "at": 2, "direction": "cw"},
        {"settlement": "10 mm", "node": "B"},
    ]
    nodes = {"A": 0, "B": 4, "C": 8, "D": 12, "E": 12.4}
    problem = read_problem({"structure": "beam", "nodes": nodes, "supports": supports, "loads": loads})
    assert all_faults(drawn(problem, width=width), width) == []


@pytest.mark.parametrize("series", [[0, 0, 0], [5], [-80, -91, -85, -86], [1e-7, 3e-7], list(range(60))])
def test_plots(series):
    plot = Plot([(letter(f"M_{i}"), [value * i for value in series]) for i in range(1, 7)], "cycle", "moment")
    assert all_faults(scenes(Figure([Panel(plot)]), read_problem(CASES[0]))) == []
