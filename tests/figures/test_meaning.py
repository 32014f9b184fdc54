"""A figure says what its problem says: values, sides and senses."""

from dataclasses import replace
from fractions import Fraction

import pytest
from figures.inspection import paths, place, scene_of, words

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.vector import AXES
from solutionbook.figures.compose import scenes
from solutionbook.figures.drawers.curves import LOAD
from solutionbook.figures.parts.structure import BEAM
from solutionbook.figures.primitives.scene import BLUE, Circle
from solutionbook.pipeline import solve_problem
from solutionbook.problem.model import Detail
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Figure, Panel
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import Arrow, BarForces, Diagram, FreeBodies, Mark, Sketch, Stretch
from solutionbook.trace.drawings.curves import Band, ConjugateBeam

SPAN = {"structure": "beam", "nodes": {"A": 0, "B": 8}, "supports": {"A": "pin", "B": "roller"}}
TRIANGLE = {
    "structure": "truss",
    "nodes": {"A": [0, 0], "B": [8, 0], "C": [4, 3]},
    "members": ["AB", "BC", "AC"],
    "supports": {"A": "pin", "B": "roller"},
}


def beam_line(scene):
    return next(path.points for path in paths(scene) if path.pen == BEAM)


def parabola(problem):
    """wL²/8 = 80 for w = 10."""
    x = problem.x
    stretches = {"AB": [Stretch(ZERO, Value(8), 40 * x - 5 * x**2)]}
    return Diagram(problem, "moment", stretches, [Mark("AB", Value(4), Value(80))])


def test_loads_and_their_positions_are_written():
    loads = [{"point": 30, "member": "AB", "at": 3}, {"linear": [4, 12], "member": "AB", "from": 6}]
    scene = scene_of(Sketch(read_problem(SPAN | {"loads": loads}), dimensions=True, rigidities=True))
    assert sorted(words(scene)) == sorted(["A", "B", "EI", "30 kN", "4 kN/m", "12 kN/m", "3 m", "3 m", "2 m", "8 m"])
    start, stop = beam_line(scene)
    assert (place(scene, "30 kN").real - start.real) / (stop - start).real == pytest.approx(3 / 8, abs=0.01)


def test_positions_in_letters():
    lettered = {"symbols": ["P", "L", "a"], "nodes": {"A": 0, "B": "L"}}
    problem = read_problem(SPAN | lettered | {"loads": [{"point": "P", "member": "AB", "at": "a"}]})
    assert {"P", "a", "L − a", "L"} <= set(words(scene_of(Sketch(problem, dimensions=True))))


def test_one_load_over_several_spans_has_one_label():
    problem = read_problem(SPAN | {"nodes": {"A": 0, "C": 3, "B": 8}, "loads": [{"udl": 7, "member": "all"}]})
    assert words(scene_of(Sketch(problem))).count("7 kN/m") == 1


def test_dead_and_live_are_told_apart_only_when_both_occur():
    dead, live = {"udl": 7, "member": "AB"}, {"udl": 3, "member": "AB", "case": "live"}
    assert {"7 kN/m (dead)", "3 kN/m (live)"} <= set(
        words(scene_of(Sketch(read_problem(SPAN | {"loads": [dead, live]}))))
    )
    assert "3 kN/m" in words(scene_of(Sketch(read_problem(SPAN | {"loads": [live]}))))


def test_imposed_movements_show_their_values():
    loads = [
        {"settlement": "10 mm", "node": "B"},
        {"misfit": "-2 mm", "member": "AC"},
        {"temperature": 25, "alpha": 1e-5, "member": "BC"},
    ]
    scene = scene_of(Sketch(read_problem(TRIANGLE | {"loads": loads})))
    assert {"10 mm", "2 mm too short", "ΔT = +25°"} <= set(words(scene))


def heads(scene):
    """The tip and direction of each reaction's arrowhead."""
    found = [path.points for path in paths(scene) if path.fill == BLUE]
    return [(tip, (way := tip - (left + right) / 2) / abs(way)) for tip, left, right in found]


@pytest.mark.parametrize(("axis", "sign", "way"), [("x", 1, 1), ("x", -1, -1), ("y", 1, 1j), ("y", -1, -1j)])
@pytest.mark.parametrize("node", "AB")
def test_an_arrow_points_its_own_way_whichever_side_it_stands(axis, sign, way, node):
    ((_, drawn),) = heads(scene_of(Sketch(read_problem(SPAN), arrows=[Arrow(node, AXES[axis] * sign, "R")])))
    assert drawn == pytest.approx(way)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("support", ["fixed", "pin"])
def test_a_couple_turns_by_the_right_hand_rule(sign, support):
    problem = read_problem(SPAN | {"supports": {"A": support, "B": "roller"}})
    scene = scene_of(Sketch(problem, arrows=[Arrow("A", AXES["z"] * sign, "M", couple=True)]))
    ((tip, way),) = heads(scene)
    assert sign * (way / (tip - beam_line(scene)[0])).imag > 0


@pytest.mark.parametrize(("side", "below"), [("tension", True), ("compression", False)])
def test_a_sagging_moment_is_drawn_on_the_side_asked_for(side, below):
    problem = read_problem(SPAN)
    scene = scene_of(parabola(replace(problem, options=replace(problem.options, diagram=side))))
    assert (place(scene, "80").imag < place(scene, "4 m from A").imag) == below


def test_sagging_stays_positive_on_a_member_named_backwards():
    problem = read_problem(SPAN | {"members": ["BA"]})
    (member,) = problem.members.values()
    sign = 1 if member.start == "A" else -1
    scene = scene_of(Diagram(problem, "moment", {member.name: [Stretch(ZERO, Value(8), Value(5 * sign))]}))
    assert place(scene, "5").imag < place(scene, "A").imag


def test_a_value_is_written_once_where_stretches_meet_and_zero_not_at_all():
    problem = read_problem(SPAN)
    x, middle = problem.x, Value(4)
    stretches = {"AB": [Stretch(ZERO, middle, 5 * x), Stretch(middle, Value(8), 40 - 5 * x)]}
    assert sorted(words(scene_of(Diagram(problem, "moment", stretches)))) == ["+", "20", "A", "B"]


def test_points_of_contraflexure_are_marked_and_given():
    problem = read_problem(SPAN)
    zero = Value(Fraction(5, 2))
    scene = scene_of(
        Diagram(problem, "moment", {"AB": [Stretch(ZERO, Value(8), problem.x - zero)]}, [Mark("AB", zero, ZERO)])
    )
    assert {"−2.5", "5.5", "contraflexure at 2.5 m from A"} <= set(words(scene))
    assert sum(isinstance(shape, Circle) for shape in scene.shapes) == 1


def test_stacked_panels_line_up():
    problem = read_problem(SPAN | {"loads": [{"point": 123456, "node": "B", "direction": "left"}]})
    panels = [Panel(Sketch(problem)), Panel(parabola(problem))]
    (scene,) = scenes(Figure(panels, stacked=True), problem)
    curve = max((path.points for path in paths(scene) if path.pen), key=len)
    assert [curve[0].real, curve[-1].real] == pytest.approx([end.real for end in beam_line(scene)], abs=1)


def test_tension_and_compression_differ_without_colour():
    scene = scene_of(BarForces(read_problem(TRIANGLE), {"AB": Value(8), "BC": Value(-10), "AC": ZERO}))
    assert {"8 (T)", "10 (C)", "0"} <= set(words(scene))
    bars = [path.pen for path in paths(scene) if path.pen and abs(path.points[0] - path.points[-1]) > 50]
    assert len({(pen.width, pen.dash) for pen in bars}) == 3


def test_a_tall_figure_is_shared_among_scenes():
    problem = read_problem(SPAN)
    found = scenes(Figure([Panel(parabola(problem), f"case {i}") for i in range(20)], stacked=True), problem)
    assert len(found) > 1
    assert [w for scene in found for w in words(scene) if w.startswith("case")] == [f"case {i}" for i in range(20)]


def test_rows_part_at_the_height_asked_for_but_stacked_panels_do_not():
    problem = read_problem(SPAN)
    panels = [Panel(parabola(problem))] * 3
    assert len(scenes(Figure(panels), problem, width=200, tallest=60)) == 3
    assert len(scenes(Figure(panels, stacked=True), problem, width=200, tallest=60)) == 1


def test_a_drawing_without_a_drawer_says_so():
    class Unregistered(Drawing, drawer="plot"):
        pass

    with pytest.raises(TypeError, match="has no drawer"):
        scene_of(Unregistered(), read_problem(SPAN))


def drawn(example, wanted):
    problem = read_problem(PROBLEMS / f"{example}.yaml")
    report = solve_problem(replace(problem, options=replace(problem.options, detail=Detail.FULL)), ["flexibility"])
    blocks = [block for step in report.solutions[0].steps for block in step.blocks if isinstance(block, Figure)]
    return scene_of([panel.drawing for figure in blocks for panel in figure.panels if wanted(panel.drawing)][-1])


def test_the_axial_diagram_gives_the_force_in_a_strut():
    """The published force is 86.6 kN, in compression."""
    scene = drawn("inclined-beam-on-a-strut", lambda drawing: getattr(drawing, "kind", "") == "axial")
    assert any(word.startswith("−86.6") for word in words(scene))


def test_unequal_legs_pulled_apart_keep_their_tops_level():
    scene = drawn("portal-unequal-legs", lambda drawing: isinstance(drawing, FreeBodies))
    members = [path.points for path in paths(scene) if path.pen == BEAM]
    left, right = (max(a.imag, b.imag) for a, b in members if a.real == pytest.approx(b.real))
    assert left == pytest.approx(right)


def test_no_arrow_of_a_conjugate_load_hangs_through_a_support():
    problem = read_problem(SPAN)
    hogging = Band(ZERO, ZERO, Value(8), (ZERO, Value(-10)))
    scene = scene_of(ConjugateBeam(Sketch(problem), [hogging]))
    start, _ = beam_line(scene)
    shafts = [path.points for path in paths(scene) if path.pen == LOAD]
    assert len(shafts) > 5
    assert all(start.imag < tip.imag < tail.imag for tail, tip in shafts)
