"""A label is nearer to what it names than to anything else that it could name, or has a leader.

Every member or ordinate is given a different number, so that a label's words say whose it is. Distances are measured
here by sampling, which shares nothing with the placer's geometry.
"""

from itertools import pairwise

import pytest
import random_structures
from figures.inspection import faults, paths, scene_of, texts, words

from solutionbook.algebra import ZERO, Value
from solutionbook.figures.compose import _flowing, scenes
from solutionbook.figures.drawer import load_drawer
from solutionbook.figures.drawers.bar_forces import PENS
from solutionbook.figures.drawers.diagram import END
from solutionbook.figures.parts.structure import BAR, BEAM
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import FINE, RIGHT, UP, Scene
from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure, Panel
from solutionbook.trace.drawings.common import BarForces, Diagram, FreeBodies, Sketch, Stretch

PORTAL = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [5, 4], "D": [5, 1]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"udl": 24, "member": "BC"}, {"point": 30, "node": "B", "direction": "right"}],
}


def along(start, stop, steps):
    return [start + (stop - start) * i / steps for i in range(steps + 1)]


def gap(text, points):
    edge = [point for ends in pairwise([*text.corners, text.corners[0]]) for point in along(*ends, 6)]
    return min(abs(a - b) for a in edge for b in points)


def has_leader(scene, text, points):
    leaders = [path.points for path in paths(scene) if path.pen == FINE and len(path.points) == 2]
    return any(min(abs(start - point) for point in points) < 3 and gap(text, [end]) < 7 for start, end in leaders)


def misread(scene, owners):
    """The labels that have no leader, and stand nearer to another's points than to their own."""
    found = []
    for text in texts(scene):
        if (own := text.lettering.plain) in owners and not has_leader(scene, text, owners[own]):
            near = {name: points for name, points in owners.items() if abs(points[0] - text.start) < 250}
            if gap(text, owners[own]) > min(gap(text, points) for points in near.values()) + 0.3:
                found.append(own)
    return found


def member_lines(scene, pens, count):
    """Members are drawn before anything else, in the problem's order."""
    return [path.points for path in paths(scene) if path.pen in pens][:count]


def random_problem(kind, seed, **shape):
    return read_problem(getattr(random_structures, f"random_{kind}")(seed, **shape))


def test_the_measure_sees_a_label_that_has_drifted():
    canvas = Canvas(read_problem(PORTAL))
    canvas.text("first", 40 + 0j)
    assert misread(Scene(99, 99, tuple(canvas.shapes)), {"first": [0j], "second": [50 + 0j]}) == ["first"]


def test_a_label_that_names_no_subject_still_keeps_to_its_own_spots():
    canvas = Canvas(read_problem(PORTAL))
    canvas.label("a long label", around(0j, RIGHT))
    canvas.label("b", around(30 + 5j, UP))
    canvas.place_labels()
    scene = Scene(99, 99, tuple(canvas.shapes))
    assert sorted(words(scene)) == ["a long label", "b"]
    assert misread(scene, {"a long label": [0j], "b": [30 + 5j]}) == []


@pytest.mark.parametrize("seed", range(8))
def test_bar_forces_of_random_trusses(seed):
    problem = random_problem("truss", seed)
    forces = {name: Value(1001 + i) for i, name in enumerate(problem.members)}
    scene = scene_of(BarForces(problem, forces))
    lines = member_lines(scene, [PENS[1]], len(forces))
    owners = {f"{1001 + i}{sense}": along(*line, 50) for i, line in enumerate(lines) for sense in ("", " (T)")}
    assert len(owners.keys() & words(scene)) == len(forces)
    assert misread(scene, owners) == []
    assert faults(scene) == []


@pytest.mark.parametrize("kind", ["frame", "truss"])
@pytest.mark.parametrize("seed", range(6))
def test_names_and_notes_of_random_structures(kind, seed):
    problem = random_problem(kind, seed)
    notes = {name: f"{i} mm short" for i, name in enumerate(problem.members)}
    scene = scene_of(Sketch(problem, member_notes=notes))
    lines = member_lines(scene, [BEAM, BAR], len(notes))
    owners = {note: along(*line, 50) for note, line in zip(notes.values(), lines, strict=True)}
    assert len(owners.keys() & words(scene)) >= 0.8 * len(notes)  # the rest are listed under the figure
    assert misread(scene, owners) == []
    joints = {}
    for member, line in zip(problem.members.values(), lines, strict=True):
        joints |= {node: [point] for node, point in zip(member.nodes, line, strict=True)}
    assert set(joints) <= set(words(scene))
    assert misread(scene, joints) == []


@pytest.mark.parametrize("kind", ["shear", "moment"])
@pytest.mark.parametrize("seed", range(8))
def test_ordinates_of_random_frames(kind, seed):
    problem, stretches, labels = random_problem("frame", seed, bays=1 + seed % 2), {}, []
    for i, member in enumerate(problem.members.values()):
        first, last = 101 + 14 * i, (-1) ** (i + seed) * (58 + 10 * i)
        line = Value(first) + Value(last - first) * problem.x / member.length
        stretches[member.name] = [Stretch(ZERO, member.length, line)]
        labels += [str(size).replace("-", "−" if kind == "shear" else "") for size in (first, last)]
    scene = scene_of(Diagram(problem, kind, stretches))
    tips = [path.points[1] for path in paths(scene) if path.pen == END]
    assert set(labels) <= set(words(scene))
    assert misread(scene, {label: [tip] for label, tip in zip(labels, tips, strict=True)}) == []


def figures_of(problem, kind):
    blocks = (block for step in work_out(problem, "stiffness").steps for block in step.blocks)
    return [block for block in blocks if isinstance(block, Figure) and isinstance(block.panels[0].drawing, kind)]


@pytest.mark.parametrize("detail", ["brief", "normal"])
@pytest.mark.parametrize("span", [4, 5, 12])
def test_the_shear_and_moment_diagrams_of_a_frame_each_take_half_the_width(span, detail):
    nodes = PORTAL["nodes"] | {"C": [span, 4], "D": [span, 1]}
    problem = read_problem(PORTAL | {"nodes": nodes, "detail": detail})
    panels = figures_of(problem, Diagram)[-1].panels
    for panel in panels:
        load_drawer(panel.drawing)
    rows = _flowing(panels, problem, 466)
    for row, title in zip(rows[:2], ("Shear force", "Bending moment"), strict=True):
        assert row.tiles[0].caption[0][0].plain.startswith(title)
        assert row.tiles[0].box.width >= 470 / 2
        assert row.width <= 466
    assert sum(len(row.tiles) for row in rows) == len(panels)


def test_a_short_bracket_does_not_break_up_an_exploded_frame():
    nodes = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0], "E": [6.5, 4]}
    frame = PORTAL | {"nodes": nodes, "members": ["AB", "BC", "CD", "CE"], "loads": [{"point": 15, "node": "E"}]}
    problem = read_problem(frame | {"detail": "full"})
    drawing = figures_of(problem, FreeBodies)[-1].panels[0].drawing
    (scene,) = scenes(Figure([Panel(drawing)]), problem)
    left, beam, right, bracket = (sum(line) / 2 for line in member_lines(scene, [BEAM], 4))
    assert left.real < beam.real < right.real < bracket.real
    assert beam.imag == bracket.imag > left.imag == pytest.approx(right.imag)
    assert faults(scene) == []


def test_an_exploded_frame_with_many_pieces_keeps_its_shape():
    nodes = {"A": [0, 0], "B": [0, 4], "H": [3, 4], "C": [6, 4], "D": [6, 0], "E": [8, 4]}
    loads = [{"udl": 10, "member": "BC"}, {"point": 15, "node": "E"}]
    frame = PORTAL | {"nodes": nodes, "members": ["AB", "BH", "HC", "CD", "CE"], "hinges": ["H"], "loads": loads}
    problem = read_problem(frame | {"detail": "full"})
    drawing = figures_of(problem, FreeBodies)[-1].panels[0].drawing
    (scene,) = scenes(Figure([Panel(drawing)]), problem, tallest=190)
    left, first, second, right, overhang = (sum(line) / 2 for line in member_lines(scene, [BEAM], 5))
    assert left.real < first.real < second.real < right.real < overhang.real
    assert first.imag == second.imag == overhang.imag > left.imag == pytest.approx(right.imag)
    assert faults(scene) == []
