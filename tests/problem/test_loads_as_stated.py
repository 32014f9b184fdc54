"""Loads and values as people state them. Expected values are by statics or a unit's definition, worked beside them."""

from fractions import Fraction as F

import pytest

import solutionbook
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH, Units
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import Scope, read_value
from solutionbook.problem.read import read_problem, read_problem_text

BEAM = {"structure": "beam", "nodes": {"A": 2, "B": 6, "C": 12}, "supports": {"A": "pin", "C": "roller"}}
TRUSS = {
    "structure": "truss", "nodes": {"A": [0, 0], "B": [8, 0], "C": [4, 3]}, "members": ["AB", "AC", "BC"],
    "supports": {"A": "pin", "B": "roller"},
}  # fmt: skip


def values(problem, method=None):
    return {name: value.value for name, value in solutionbook.solve(problem, method).values.items()}


@pytest.mark.parametrize(
    ("load", "total", "x"),
    [
        ({"point": 5, "at": 8}, 5, 8),
        ({"point": 5, "at": 6}, 5, 6),
        ({"udl": 2}, 20, 7),
        ({"udl": 2, "from": 4}, 16, 8),
        ({"udl": 2, "from": 9, "to": 3}, 12, 6),
        ({"linear": [0, 6]}, 30, 2 + 20 / 3),
        ({"linear": [0, 6], "from": 11, "to": 5}, 18, 7),
        ({"linear": [0, 6], "member": "CA", "from": 7, "to": 1}, 18, 9),
    ],
)
def test_a_load_is_placed_by_the_beams_own_x_and_from_either_end(load, total, x):
    found = values(BEAM | {"loads": [load]})
    assert (found["Ry_A"], found["Ry_C"]) == pytest.approx((total * (12 - x) / 10, total * (x - 2) / 10))


@pytest.mark.parametrize("at", [1, 13])
def test_an_x_off_the_beam_is_refused_with_the_beams_ends(at):
    with pytest.raises(InputError, match="off the beam, which runs from 2 m to 12 m"):
        read_problem(BEAM | {"loads": [{"point": 5, "at": at}]})


def rafter(rise):
    nodes = {"A": [0, 0], "B": [10, 0], "C": [20, rise]}
    load = {"udl": 1, "member": "AC", "direction": "normal"}
    return {"structure": "frame", "nodes": nodes, "members": ["AB", "BC"], "supports": {"A": "fixed"}, "loads": [load]}


def test_a_run_may_bend_by_a_degree_and_each_member_has_its_own_normal():
    found = values(rafter(0.17))  # 0.97°; a uniform pressure adds up as on the chord
    assert (found["Rx_A"], found["Ry_A"]) == pytest.approx((-0.17, 20))
    with pytest.raises(InputError, match=r"bends by 1\.03° at B.*\[AB, BC\]"):
        read_problem(rafter(0.18))


@pytest.mark.parametrize(
    ("load", "at_joints"),
    [
        ({"udl": 2, "member": "all"}, {"A": 13, "B": 13, "C": 10}),
        ({"udl": 2, "member": "AC", "per": "projection"}, {"A": 4, "C": 4}),
        ({"point": 8, "member": "BA", "at": 2}, {"A": 2, "B": 6}),
        ({"linear": [0, 3], "member": "AB"}, {"A": 4, "B": 8}),
        ({"udl": "3x^2/16", "member": "AB"}, {"A": 8, "B": 24}),
    ],
)
def test_a_lumped_load_goes_to_the_joints_as_to_a_simple_spans_supports(load, at_joints):
    problem = TRUSS | {"loads": [load | {"lumped": True}]}
    assert {each.node: each.size for each in read_problem(problem).loads} == at_joints
    assert values(problem)["Ry_A"] == pytest.approx(at_joints["A"] + at_joints.get("C", 0) / 2)


def test_lumped_is_offered_on_a_bar_and_refused_elsewhere():
    with pytest.raises(InputError, match="Add `lumped: true`"):
        read_problem(TRUSS | {"loads": [{"udl": 2, "member": "AB"}]})
    with pytest.raises(InputError, match="`lumped` is for a load along a bar"):
        read_problem(BEAM | {"loads": [{"udl": 2, "lumped": True}]})


CASES = [{"udl": 2}, {"udl": 3, "case": "Snow"}, {"point": 10, "at": 7, "case": "live"}]


@pytest.mark.parametrize("detail", ["brief", "normal", "full"])
def test_a_determinate_beam_gives_each_case_alone_and_unfactored(detail):
    found = values(BEAM | {"loads": CASES, "factors": {"dead": 1.2, "snow": -0.5}, "detail": detail})
    assert [found[f"Ry_A[{case}]"] for case in ("dead", "Snow", "live")] == [10, 15, 5]
    assert found["Ry_A"] == pytest.approx(1.2 * 10 - 0.5 * 15 + 5)


def test_every_method_gives_the_displacements_of_each_case():
    span = BEAM | {"nodes": {"A": 2, "B": 7, "C": 12}, "section": {"EI": 1000}, "find": ["uy_B"], "loads": CASES[::2]}
    for method, solution in solutionbook.solve(span, "all").by_method.items():
        if method not in ("indeterminacy", "two-cycle"):
            found = [solution.values[f"uy_B[{case}]"].value for case in ("dead", "live")]
            assert found == pytest.approx([-5 * 2 * 10 / 384, -10 / 48], rel=5e-3), method  # 5wL⁴/384EI, PL³/48EI


def test_a_wrong_result_for_one_case_fails_the_checks(monkeypatch):
    from solutionbook.methods.shared.load_cases import each_alone

    right = each_alone.case_alone
    monkeypatch.setattr(each_alone, "case_alone", lambda problem, case: right(problem, "dead"))
    with pytest.raises(solutionbook.CheckFailed, match="under live load alone"):
        solutionbook.solve(BEAM | {"loads": CASES})


def test_two_cycle_takes_every_case_but_live_as_dead():
    floor = BEAM | {"supports": {"A": "fixed", "B": "roller", "C": "fixed"}}
    named = [{"udl": 2}, {"udl": 4, "case": "snow"}, {"udl": 6, "case": "live"}]
    plain = values(floor | {"loads": [{"udl": 5}, {"udl": 9, "case": "live"}]}, "two-cycle")
    assert values(floor | {"loads": named, "factors": {"dead": 1.5, "snow": 0.5, "live": 1.5}}, "two-cycle") == plain
    named = [{"udl": 2}, {"udl": 3, "case": "snow"}, {"udl": 9, "case": "live"}]
    assert values(floor | {"loads": named}, "two-cycle") == plain


@pytest.mark.parametrize(("far", "push"), [([4, 0], "down"), ([0, 4], "right"), ([2.4, 3.2], "normal")])
def test_a_guided_end_slides_across_its_member(far, push):
    load = {"udl": 3, "member": "AB", "direction": push}
    frame = {"structure": "frame", "nodes": {"A": [0, 0], "B": far}, "members": ["AB"], "loads": [load]}
    found = values(frame | {"supports": {"A": "fixed", "B": "guided"}})
    assert (found["Mz_A"], found["Mz_B"]) == pytest.approx((16, 8))  # wL²/3 and wL²/6: half a fixed beam


def test_a_guided_support_at_a_corner_is_refused():
    with pytest.raises(InputError, match="not in line"):
        read_problem(rafter(5) | {"loads": [], "supports": {"B": "guided"}})


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("40 psf * 16 in", INTENSITY, F(160, 3)),
        ("1.2 × 40 psf x 16 in + 6 plf", INTENSITY, 70),
        ("150 pcf * 12 in * 1 1/2 ft", INTENSITY, 225),
        ("900 lb / 2 / 9 ft", INTENSITY, 50),
        ("4'-3 1/2\"", LENGTH, F(103, 24)),
        ("4' 3½\"", LENGTH, F(103, 24)),
        ("4'-1/2\"", LENGTH, F(97, 24)),
        ("-4 ft 3-1/2 in", LENGTH, F(-103, 24)),
        ("170#", FORCE, 170),
        ("50#/ft", INTENSITY, 50),
    ],
)
def test_values_in_feet_and_pounds(text, dimension, expected):
    assert read_value(text, dimension, Scope(Units("lb", "ft"))) == expected


def test_a_product_of_units_must_measure_the_right_thing():
    with pytest.raises(InputError, match="is a force, but a force per length"):
        read_value("40 psf * 16 in * 2 ft", INTENSITY, Scope())
    given = {"q": "5 kPa", "t": "200 mm"}  # and t is no tonne
    loads = [{"udl": "q * 300 mm", "member": "AB"}, {"udl": "25 kN/m^2 * t", "member": "BC"}]
    assert [load.sizes[0] for load in read_problem(BEAM | {"parameters": given, "loads": loads}).loads] == [F(3, 2), 5]


@pytest.mark.parametrize(
    ("section", "printed"),
    [
        ({"E": "200 GPa", "I": "k*1e6 mm^4"}, {"E": "200 GPa", "I": "80e6 mm^4"}),
        ({"E": "Es", "I": "k^2 cm^4"}, {"E": "210 GPa", "I": "6400 cm^4"}),
        ({"EI": "100k"}, {"EI": "8000"}),
        ({"I": "k*I"}, {"I": "80I"}),
    ],
)
def test_a_property_that_names_a_parameter_prints_as_its_value(section, printed):
    problem = read_problem(BEAM | {"parameters": {"k": 80, "Es": "210 GPa"}, "section": section})
    assert problem.members["AB"].typed == printed


HEAD = "title: HW 5\nstructure: frame\nmembers: [AE]\nsupports: {A: fixed}\n"
FRAME = HEAD + "nodes: {A: [0, 0], E: [8, 4]}\n"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (FRAME + "loads:\n  - {point: 1, node: E}\n- {point: 2, node: E}", 8, "dash does not line up"),
        (FRAME + "loads:\n  - {point: 1, node: E}\n   - {point: 2, node: E}", 8, "dash does not line up"),
        (FRAME + "loads:\n  - point: 1\n   node: E", 8, "does not line up"),
        (FRAME + " find: [uy_E]", 6, "does not line up"),
        (FRAME + "find: [uy_E[live]]", 6, "Put it in quotes"),
        (HEAD + "nodes: {A: [0, 0], E: (8, 4)}", 5, "Write `[8, 4]`"),
        (HEAD + "nodes:\n  A: [0, 0]\n  E: (8, 4)", 7, "Write `[8, 4]`"),
        (HEAD + "nodes: {A: [0, 0], E:[8,4]}", 5, "Write `E: [8,4]`"),
        (HEAD + "nodes:\n  A:[0,0]\n  E:[8,4]", 6, "Write `A: [0,0]`"),
        (FRAME + "combination: {dead: 1.2}", 6, "`factors: {dead"),
        (FRAME + "release: {E: shear}", 6, "shear release"),
        (FRAME + "hinges: {E: shear}", 6, "shear release"),
        (FRAME + "hinges: [{E: {spring: 500}}]", 6, "spring joint"),
        (FRAME + "section: {I: 200*(1 + x/4)}", 6, "taper"),
        (FRAME + "find: [sigma_max]", 6, "Stresses are not worked out"),
        (FRAME + "loads: [{moment: 3, member: AE, from: 1, to: 2, direction: cw}]", 6, "distributed couple"),
        (FRAME + "loads: [{udl: 3 kNm/m, member: AE}]", 6, "distributed couple"),
        (FRAME + "loads: [{udl: 3, member: AE, direction: cw}]", 6, "distributed couple"),
        (FRAME + "loads: [{udl: 3*sin(x), member: AE}]", 6, "sine load"),
        (FRAME + "loads: [{uld: 3, member: AE}]", 6, "Did you mean `udl`?"),
    ],
)
def test_a_message_names_the_true_cause_on_its_line(text, line, words):
    with pytest.raises(InputError) as refusal:
        read_problem_text(text)
    assert refusal.value.place.line == line and words in str(refusal.value)
    assert "`convention`" not in str(refusal.value)
