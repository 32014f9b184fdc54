from fractions import Fraction

import pytest
from random_structures import random_frame, some_features

from solutionbook.algebra import Value
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.sway import Sways, span_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.quantities import Name
from solutionbook.problem.read import read_problem
from solutionbook.verify.independent.reference import reference

PORTAL = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "pin"},
}
GABLE = PORTAL | {"nodes": PORTAL["nodes"] | {"E": [3, 6]}, "members": ["AB", "BE", "EC", "CD"]}
TWO_STOREYS = PORTAL | {
    "nodes": PORTAL["nodes"] | {"E": [0, 7], "F": [6, 7]},
    "members": ["AB", "BC", "CD", "BE", "EF", "CF"],
}


def sways_of(problem, *leads):
    return Sways(Skeleton(read_problem(problem)), leads)


def leads(sways):
    return [str(mode.lead) for mode in sways.modes]


def test_a_bent_overhang_is_taken_off_and_leaves_a_simple_end():
    nodes = PORTAL["nodes"] | {"E": [8, 0], "F": [8, 1]}
    skeleton = Skeleton(read_problem(PORTAL | {"nodes": nodes, "members": [*PORTAL["members"], "DE", "EF"]}))
    assert skeleton.overhangs == [("E", "F"), ("D", "E")]
    assert skeleton.roots == {"E": "D", "F": "D"}
    assert skeleton.turning == ["B", "C", "D"]
    assert skeleton.pinned == [("D", "C")]


def test_a_column_under_a_hinged_beam_is_pinned_at_its_head():
    skeleton = Skeleton(read_problem(PORTAL | {"members": {"AB": {}, "BC": {"hinge": "B"}, "CD": {}}}))
    assert set(skeleton.pinned) == {("B", "A"), ("B", "C"), ("D", "C")}


@pytest.mark.parametrize(("convention", "sign"), [("cw", 1), ("ccw", -1)])
def test_a_portal_sways_on_its_columns(convention, sign):
    (mode,) = sways_of(PORTAL | {"convention": convention}).modes
    assert str(mode.lead) == "ux_B"
    assert mode.shearing
    assert mode.chords == {"AB": Fraction(sign, 4), "CD": Fraction(sign, 4)}


def test_a_propped_portal_does_not_sway():
    assert not sways_of(PORTAL | {"supports": PORTAL["supports"] | {"C": "pin"}}).modes


def test_an_inclined_leg_turns_the_beam():
    (mode,) = sways_of(PORTAL | {"nodes": PORTAL["nodes"] | {"A": [-3, 0]}}).modes
    assert not mode.shearing
    assert mode.move("B").y == Fraction(-3, 4)
    assert mode.chords["BC"] == Fraction(1, 8)


def test_a_gable_is_led_by_its_eaves_unless_the_user_chooses():
    assert leads(sways_of(GABLE)) == ["ux_B", "ux_C"]
    sways = sways_of(GABLE, Name("uy", "E"))
    assert leads(sways) == ["uy_E", "ux_B"]
    assert sways.modes[0].move("C").x == Fraction(-4, 3)  # the span changes by twice the rise over the half span


def test_a_lead_that_depends_on_another_is_refused():
    with pytest.raises(InputError, match="`ux_C` is not an independent displacement"):
        sways_of(PORTAL, Name("ux", "B"), Name("ux", "C"))


def test_a_drift_carries_the_floors_above():
    sways = sways_of(TWO_STOREYS)
    assert [set(mode.moves) for mode in sways.modes] == [{"B", "C"}, {"E", "F"}]
    assert [set(drift.chords) for drift in sways.drifts] == [{"AB", "CD"}, {"BE", "CF"}]


def test_a_hinge_and_a_spring_let_a_beam_drop():
    supports = {"A": "fixed", "C": "roller", "D": {"spring": {"y": 100}}}
    beam = {"structure": "beam", "nodes": {"A": 0, "B": 2, "C": 5, "D": 9}, "supports": supports, "hinges": ["B"]}
    assert leads(sways_of(beam)) == ["uy_B", "uy_D"]


def test_settlement_and_heat_move_the_joints_while_the_sway_is_held():
    loads = [{"settlement": "12 mm", "node": "D"}, {"temperature": 20, "alpha": "1e-5", "member": "BC"}]
    imposed = sways_of(PORTAL | {"loads": loads}).imposed
    assert not imposed.move("B")
    assert imposed.chords == {"BC": Fraction(-2, 1000), "CD": Fraction(-3, 10000)}


def test_a_change_of_length_that_nothing_can_follow_is_refused():
    held = PORTAL | {"supports": {"A": "fixed", "B": "pin", "C": "pin", "D": "pin"}}
    with pytest.raises(InputError, match="EA"):
        _ = sways_of(held | {"loads": [{"misfit": "2 mm", "member": "BC"}]}).imposed


def test_the_work_of_the_loads_in_a_sway():
    loads = [
        {"point": 10, "node": "C", "direction": "right"},
        {"linear": [6, 0], "member": "AB", "direction": "right"},
        {"moment": 8, "member": "CD", "at": 1, "direction": "cw"},
        {"udl": 50, "member": "BC"},
    ]
    sways = sways_of(PORTAL | {"loads": loads})
    assert sways.modes[0].work(sways.problem.loads) == 10 + 12 // 3 + 8 // 4


@pytest.mark.parametrize("seed", range(20))
def test_modes_keep_every_length_and_are_as_many_as_the_independent_solution_counts(seed):
    shape = ("rectangular", "gable", "inclined-legs", "ring")[seed % 4]
    problem = read_problem(random_frame(seed, shape=shape, **some_features(seed, without=("EA", "misfit"))))
    sways = Sways(Skeleton(problem, problem.nodes))
    assert len(sways.modes) + len(sways.skeleton.turning) in reference(problem).values.accepted("dki")
    for mode in sways.modes:
        assert [mode.move(other.node).dot(other.direction) for other in sways.modes] == [
            Value(int(other is mode)) for other in sways.modes
        ]
        for member in problem.members.values():
            assert not (mode.move(member.end) - mode.move(member.start)).dot(span_of(problem, member))
