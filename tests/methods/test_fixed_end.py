from fractions import Fraction

import pytest

from solutionbook.algebra import Value
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.shared.fixed_ends.member_loads import MemberLoads
from solutionbook.methods.shared.fixed_ends.moments import fixed_end_moments, write_fixed_end
from solutionbook.problem.read import read_problem
from solutionbook.trace import Line, Table, Worksheet
from solutionbook.trace.printing.printer import Printer
from solutionbook.verify.independent.reference import reference

w, P, M, L, a = map(Value.letter, "wPMLa")
BUILT_IN = {"structure": "beam", "nodes": {"A": 0, "B": 6}, "supports": {"A": "fixed", "B": "fixed"}}
LOADS = [
    {"udl": 7, "member": "AB", "from": 1, "to": 3.5},
    {"udl": 7, "member": "AB", "to": 2},
    {"udl": 7, "member": "BA", "to": 2, "direction": "normal"},
    {"udl": 7, "member": "AB", "per": "projection"},
    {"linear": [3, -9], "member": "AB", "direction": "right"},
    {"linear": [3, 9], "member": "AB", "from": 1, "to": 4},
    {"linear": [9, 0], "member": "AB", "to": 4},
    {"point": 12, "member": "AB", "at": 2, "direction": 30},
    {"moment": 12, "member": "AB", "at": 1, "direction": "cw"},
    {"temperature": {"top": -10, "bottom": 10}, "depth": 0.5, "alpha": "1e-5", "member": "AB"},
]


def worked(problem, **options):
    work = Worksheet(read_problem(problem))
    fixed_end_moments(work, Sways(Skeleton(work.problem)), **options)
    return work


def blocks(work, kind):
    return [
        block for step in work.solution("", "", "elastic").steps for block in step.blocks if isinstance(block, kind)
    ]


@pytest.mark.parametrize(
    ("load", "near", "far"),
    [
        ({"udl": "w"}, w * L**2 / 12, w * L**2 / 12),
        ({"udl": "w", "to": "L/2"}, 11 * w * L**2 / 192, 5 * w * L**2 / 192),
        ({"udl": "w", "from": "L/4", "to": "3*L/4"}, 11 * w * L**2 / 192, 11 * w * L**2 / 192),
        ({"linear": [0, "w"]}, w * L**2 / 30, w * L**2 / 20),
        ({"point": "P", "at": "L/2"}, P * L / 8, P * L / 8),
        ({"point": "P", "at": "a"}, P * a * (L - a) ** 2 / L**2, P * a**2 * (L - a) / L**2),
        ({"moment": "M", "at": "L/2", "direction": "ccw"}, M / 4, -M / 4),
    ],
)
def test_the_table_of_closed_forms(load, near, far):
    lettered = {"symbols": list("wPMLa"), "nodes": {"A": 0, "B": "L"}, "loads": [load | {"member": "AB"}]}
    values = worked(BUILT_IN | lettered).values
    assert (values["FEM_AB"].value, values["FEM_BA"].value) == (near, -far)


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize(("convention", "member"), [("cw", "AB"), ("ccw", "BA")])
def test_an_inclined_built_in_member_has_just_its_fixed_end_actions(load, convention, member):
    frame = {"structure": "frame", "nodes": {"A": [0, 0], "B": [4, 3]}, "members": [member], "loads": [load]}
    work = worked(BUILT_IN | frame | {"convention": convention, "section": {"EI": 9000, "EA": 50000}})
    exact, member = reference(work.problem).values, work.problem.members[member]
    moments = [work.values[f"FEM_{member.name_from(node)}"] for node in member.nodes]
    loaded = MemberLoads(work, member)
    for node, moment, side in zip(member.nodes, moments, (1, -1), strict=True):
        end = member.name_from(node)
        assert moment.value.number() == pytest.approx(exact[f"M_{end}"], abs=1e-9)
        assert side * loaded.shear(node, member.axes[1], moments).value.number() == pytest.approx(
            exact[f"V_{end}"], abs=1e-9
        )
        assert -side * loaded.axial(node).value.number() == pytest.approx(exact[f"N_{end}"], abs=1e-9)


def test_a_space_member_bends_in_both_planes_and_twists():
    loads = [
        {"point": 12, "member": "AB", "at": 2},
        {"udl": 5, "member": "AB", "direction": "x"},
        {"moment": 9, "member": "AB", "at": 1, "direction": "y"},
    ]
    space = {"structure": "space-frame", "nodes": {"A": [0, 0, 0], "B": [3, 4, 0]}, "members": ["AB"], "loads": loads}
    work = Worksheet(read_problem(BUILT_IN | space | {"section": {"EI": 9000, "GJ": 4000}}))
    exact, member = reference(work.problem).values, work.problem.members["AB"]
    for name, axis in (("My_AB", member.axes[1]), ("Mz_AB", member.axes[2])):
        assert MemberLoads(work, member, axis).moment("A").value.number() == pytest.approx(exact[name])
    assert MemberLoads(work, member, member.axes[1]).torque("B").value.number() == pytest.approx(exact["T_BA"])


def test_support_movement_is_included_only_when_asked():
    loads = [{"settlement": "9 mm", "node": "B"}, {"rotation": 0.003, "node": "A", "direction": "ccw"}]
    problem = BUILT_IN | {"section": {"EI": 12000}, "loads": loads}
    values = worked(problem).values
    assert (values["FEM_AB"].value, values["FEM_BA"].value) == (18 + 24, 18 + 12)
    assert not worked(problem, movement=False).values["FEM_AB"].value


def test_a_formula_is_printed_in_letters_and_with_its_numbers():
    work = worked(BUILT_IN | {"loads": [{"point": 9, "member": "AB", "at": 2}]})
    formula = blocks(work, Line)[0].quantity.formula
    assert {leaf.symbol.base for leaf in formula.leaves()} == set("PabL")
    assert Printer(work.problem).text(formula) == "Pab²/L²"


def test_a_subset_of_the_loads_has_names_of_its_own():
    loads = [{"udl": 2, "member": "AB"}, {"udl": 5, "member": "AB", "case": "live"}]
    work = Worksheet(read_problem(BUILT_IN | {"loads": loads}))
    work.step("Dead load")
    write_fixed_end(work, list(work.problem.members.values()), loads=work.problem.loads[:1], tag="D")
    assert work.values["FEM_D_AB"].value == 6


def test_an_overhang_of_two_members_is_solved_by_statics():
    loads = [
        {"linear": [0, 6], "member": "BC"},
        {"point": 4, "node": "D"},
        {"moment": 5, "node": "C", "direction": "ccw"},
    ]
    problem = {"nodes": {"A": 0, "B": 6, "C": 7, "D": 9.5}, "supports": {"A": "fixed", "B": "roller"}, "loads": loads}
    values = worked(BUILT_IN | problem).values
    assert values["M_BC"].value == 3 * Fraction(2, 3) + 14 - 5
    assert (values["M_CD"].value, values["M_CB"].value, values["M_DC"].value) == (10, -5, 0)


def test_a_long_beam_works_one_span_and_tabulates_the_rest():
    nodes = {f"N{i}": 6 * i for i in range(20)}
    beam = {"nodes": nodes, "supports": dict.fromkeys(nodes, "pin"), "loads": [{"udl": 2, "member": "all"}]}
    assert not blocks(worked(BUILT_IN | beam), Table)  # equal spans need none
    work = worked(BUILT_IN | beam | {"nodes": nodes | {"N0": 1}})
    assert len(blocks(work, Line)) == 2
    assert "N18-N19" in blocks(work, Table)[0].rows[-1][0]
    assert work.values["FEM_N18-N19"].value == 6
