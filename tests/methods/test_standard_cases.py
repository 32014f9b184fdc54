import pytest
from determinate_beams import OVERHANGING, awkward_beam, beam, own_work, results, solved, wording

from solutionbook.algebra import Value
from solutionbook.methods.deflections.standard_cases import objection
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure
from solutionbook.verify.independent.reference import reference

METHOD = "standard-cases"
w, P, L, a = map(Value.letter, "wPLa")
EI = Value.letter("E") * Value.letter("I")
SIMPLE = {"A": "pin", "E": "roller"}
NODES = {"A": 0, "B": 2, "C": 4, "D": 7, "E": 8}
EVERYTHING = [*(f"{head}_{node}" for head in ("uy", "rz") for node in NODES), "uy_max"]
ENTRIES = [
    [{"udl": 6, "member": "AE"}],
    [{"udl": 6, "member": "AE", "to": 3}],
    [{"udl": 6, "member": "AC"}],
    [{"linear": [0, 6], "member": "AE"}],
    [{"linear": [0, 6], "member": "CE"}],
    [{"linear": [6, 0], "member": "AD"}],
    [{"linear": [0, 6], "member": "AC"}, {"linear": [6, 0], "member": "CE"}],
    [{"point": 9, "node": "C"}],
    [{"point": 9, "node": "D"}],
    [{"point": 9, "node": "B"}, {"point": 9, "member": "AE", "at": 6}],
    [{"point": 9, "member": "AE", "at": at} for at in (3, 5)],
    [{"moment": 9, "node": "A", "direction": "cw"}],
    [{"moment": 9, "node": "D", "direction": "cw"}],
    [{"temperature": {"top": 0, "bottom": 20}, "depth": 0.4, "alpha": 1e-5, "member": "AE"}],
]


def test_the_classic_formulas_are_recognised_across_a_node():
    pair = [{"point": "P", "member": member, "at": "a"} for member in ("AC", "EC")]
    nodes = {"A": 0, "C": "L/2", "E": "L"}
    problem = beam(nodes, SIMPLE, {"udl": "w", "member": "AE"}, *pair, symbols=["w", "P", "L", "a"], find=["uy_C"])
    found = results(problem, METHOD)
    assert found["case_1_uy_C"] == -5 * w * L**4 / (384 * EI)
    assert found["case_2_uy_C"] == -P * a * (3 * L**2 - 4 * a**2) / (24 * EI)
    assert found["uy_C"] == found["case_1_uy_C"] + found["case_2_uy_C"]


@pytest.mark.parametrize("supports", [SIMPLE, {"A": "fixed"}, {"E": "fixed"}], ids=["span", "left", "right"])
@pytest.mark.parametrize("loads", ENTRIES, ids=map(str, range(len(ENTRIES))))
def test_each_entry_agrees_with_the_independent_solution_at_every_node(supports, loads):
    problem = beam(NODES, supports, *loads, find=EVERYTHING, section={"EI": 5000})
    assert set(EVERYTHING) <= own_work(solved(problem, METHOD))


@pytest.mark.parametrize("supports", [SIMPLE, {"A": "fixed"}, {"E": "fixed"}], ids=["span", "left", "right"])
def test_each_sketch_shows_the_load_of_its_case(supports):
    loads = [{"linear": [2, 6], "member": "BD"}, *ENTRIES[11], *ENTRIES[12], *ENTRIES[8]]
    node = "A" if "A" not in supports else "E"
    solution = solved(beam(NODES, supports, *loads, find=[f"rz_{node}"], section={"EI": 5000}), METHOD)
    step = next(step for step in solution.steps if step.title == "The standard cases")
    panels = next(block.panels for block in step.blocks if isinstance(block, Figure))
    for number, panel in enumerate(panels, 1):
        worked = solution.problem.number(solution.values[f"case_{number}_rz_{node}"].value)
        assert reference(panel.drawing.problem).values[f"rz_{node}"] == pytest.approx(worked)


def test_a_load_that_is_not_tabulated_is_made_up_from_others():
    solution = solved(beam(NODES, SIMPLE, {"udl": 6, "member": "BD"}), METHOD)
    assert "cases 1 and 2 add up to it" in wording(solution)


@pytest.mark.parametrize("seed", range(10))
def test_random_loads_agree_with_the_independent_solution(seed):
    problem = awkward_beam(seed, tabulated=True)
    assert set(problem["find"]) <= own_work(solved(problem, METHOD))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"supports": {"A": "fixed", "E": "roller"}, "hinges": ["C"]}, "hinge at C"),
        ({"supports": {"A": "roller", "E": {"restrain": ["x", "rz"]}}}, "guided at E"),
        ({"members": {"AB": {"EI": "2EI"}, "BC": {}, "CD": {}, "DE": {}}}, "section changes"),
        ({"loads": [ENTRIES[-1][0] | {"member": "AB"}]}, "whole length"),
    ],
)
def test_objections(changes, reason):
    assert reason in objection(read_problem(beam(NODES, SIMPLE, *ENTRIES[0]) | changes))


def test_the_tip_of_an_overhang():
    """Pa²(L + a)/3EI down from its own load, and wL³a/24EI up from that on the span."""
    w, P, L, a = map(Value.letter, "wPLa")
    nodes, loads = {"A": 0, "B": "L", "C": "L + a"}, ({"udl": "w", "member": "AB"}, {"point": "P", "node": "C"})
    problem = beam(nodes, {"A": "pin", "B": "roller"}, *loads, symbols=list("wPLa"), find=["uy_C"])
    rigidity = Value.letter("E") * Value.letter("I")
    assert results(problem, "standard-cases")["uy_C"] == (w * L**3 * a / 24 - P * a**2 * (L + a) / 3) / rigidity


@pytest.mark.parametrize("seed", range(15))
def test_overhangs_agree_with_the_independent_solution(seed):
    problem = awkward_beam(seed, tabulated=True, layouts=OVERHANGING)
    assert set(problem["find"]) <= own_work(solved(problem, "standard-cases"))
