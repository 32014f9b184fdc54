import pytest
from random_structures import mirrored_names, other_convention, random_beam, random_frame, some_features

from solutionbook.algebra import Value
from solutionbook.methods.registry import work_out
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.trace import Equation, Text
from solutionbook.trace.printing.printer import Printer
from solutionbook.verify.checks import checked
from solutionbook.verify.independent.reference import reference

w, P, L, h, E, I = map(Value.letter, "wPLhEI")
SPAN = {"structure": "beam", "symbols": ["w", "P", "L"], "nodes": {"A": 0, "B": "L"}}
PORTAL = {
    "structure": "frame",
    "symbols": ["P", "h"],
    "nodes": {"A": [0, 0], "B": [0, "h"], "C": ["h", "h"], "D": ["h", 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": "P", "node": "B", "direction": "right"}],
}


def solved(problem):
    return checked(work_out(read_problem(problem), "slope-deflection"))


def blocks(solution, kind):
    return [block for step in solution.steps for block in step.blocks if isinstance(block, kind)]


def assert_agrees(problem):
    """Every end moment, and every displacement of every joint and end."""
    model = read_problem(problem)
    exact = reference(model).values
    heads = ("uy_", "rz_") if model.kind == "beam" else ("ux_", "uy_", "rz_")
    find = [name for name in exact if name.startswith(heads) and name != "uy_max"]
    values = solved(problem | {"find": find}).values
    for name in (*find, *(name for name in exact if name.startswith("M_"))):
        assert model.number(values[name].value) == pytest.approx(exact[name], rel=1e-6, abs=1e-9), name


@pytest.mark.parametrize("modified", [True, False])
def test_a_propped_cantilever(modified):
    problem = {"supports": {"A": "fixed", "B": "roller"}, "loads": [{"udl": "w", "member": "AB"}], "find": ["rz_B"]}
    solution = solved(SPAN | problem | {"modified": modified})
    assert solution.values["M_AB"].value == w * L**2 / 8
    assert solution.values["rz_B"].value == w * L**3 / (48 * E * I)
    assert sum(bool(equation.label) for equation in blocks(solution, Equation)) == (0 if modified else 1)


def test_a_cantilever_keeps_its_tip_as_an_unknown():
    values = solved(SPAN | {"supports": {"A": "fixed"}, "loads": [{"point": "P", "node": "B"}]}).values
    assert values["Delta_1"].value == -P * L**3 / (3 * E * I)


def test_a_square_portal_under_a_side_load():
    values = solved(PORTAL).values
    assert values["M_AB"].value == 2 * P * h / 7
    assert values["M_BA"].value == 3 * P * h / 14
    assert values["ux_B"].value == 5 * P * h**3 / (84 * E * I)


def test_a_known_rigidity_stays_a_factor_until_a_displacement_is_asked_for():
    nodes, supports = {"A": 0, "B": 6, "C": 12}, {"A": "fixed", "B": "roller", "C": "fixed"}
    beam = {"structure": "beam", "nodes": nodes, "supports": supports, "section": {"EI": 9000}}
    solution = solved(beam | {"loads": [{"moment": 12, "node": "B", "direction": "ccw"}], "find": ["rz_B"]})
    printer = Printer(solution.problem)
    assert printer.text(solution.values["theta_B"]) == "9 kN·m²/EI"
    assert printer.text(solution.values["rz_B"]) == "0.001 rad"


def test_a_couple_on_a_hinged_end():
    beam = {"structure": "beam", "nodes": {"A": 0, "B": 4, "C": 9}, "supports": {"A": "fixed", "C": "fixed"}}
    loads = [{"moment": 20, "member": "BC", "at": 0, "direction": "cw"}]
    for modified in (True, False):
        assert_agrees(beam | {"section": {"EI": 9000}, "hinges": ["B"], "loads": loads, "modified": modified})


def test_a_beam_that_is_free_to_stretch_may_have_an_area():
    problem = random_beam(3, spans=2, EA=True)
    assert_agrees(problem | {"loads": [*problem["loads"], {"point": 9, "node": "B", "direction": "right"}]})


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"section": {"EA": "EA"}}, "neglects axial strain"),
        ({"members": {"AB": {}, "BC": {"EI": "rigid"}, "CD": {}}}, "finite `EI`"),
        ({"members": {"AB": {}, "BC": {}, "CD": {}, "AC": {"type": "bar"}}}, "no bars"),
    ],
)
def test_what_it_does_not_take(change, reason):
    with pytest.raises(InputError, match=reason):
        solved(PORTAL | change)


@pytest.mark.parametrize("seed", range(15))
def test_random_beams(seed):
    problem = random_beam(seed, determinate=seed % 5 == 0, **some_features(seed, without=("EA",)))
    assert_agrees((mirrored_names if seed % 2 else other_convention)(problem) | {"modified": seed % 3 > 0})


@pytest.mark.parametrize("seed", range(15))
def test_random_frames(seed):
    shape = ("rectangular", "gable", "inclined-legs")[seed % 3]
    problem = random_frame(seed, shape=shape, storeys=1 + seed % 2, **some_features(seed, without=("EA",)))
    assert_agrees((mirrored_names if seed % 2 else other_convention)(problem) | {"modified": seed % 4 > 0})


def test_a_large_frame_shows_samples_and_every_equation():
    solution = solved(random_frame(1, storeys=4, bays=2, overhangs=False))
    assert sum(bool(equation.label) for equation in blocks(solution, Equation)) == 12 + 4
    words = " ".join(Printer(solution.problem).text(text.parts) for text in blocks(solution, Text))
    assert "the drift of one storey" in words
    assert "one member of each sort" in words


def test_an_awkward_rigidity_is_printed_with_the_figures_that_its_coefficients_need():
    problem = random_frame(4, storeys=2, overhangs=False)
    problem["members"] = {name: {"EI": 22200 + 2661 * i} for i, name in enumerate(problem["members"])}
    solution = solved(problem)
    printer = Printer(solution.problem)
    for equation in (each for each in blocks(solution, Equation) if each.also and each.left.base == "M"):
        printed = {printer.text(leaf, units=False) for leaf in equation.right.leaves()}
        worked_from = [
            leaf for result in equation.also[0].leaves() if not result.name for leaf in result.formula.leaves()
        ]
        assert all(printer.text(leaf, units=False) in printed for leaf in worked_from)
