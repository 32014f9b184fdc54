"""The search for a section through a truss. The cuts and centres expected are those of the hand method."""

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.truss_cuts import cuts_through, sections_for
from solutionbook.problem.quantities import Name
from solutionbook.problem.read import read_problem


def truss(nodes, members, supports):
    loads = [{"point": 10, "node": "B"}]
    data = {"structure": "truss", "nodes": nodes, "members": members.split(), "supports": supports, "loads": loads}
    return structure_of(read_problem(data))


def pratt(apex=3):
    nodes = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [12, 0], "E": [16, 0]}
    nodes |= {"F": [4, 3], "G": [8, apex], "H": [12, 3]}
    return truss(nodes, "AB BC CD DE AF FG GH HE BF CG DH FC HC", {"A": "pin", "E": "roller"})


def easiest(structure, bar):
    return sections_for(structure, structure.named(Name("N", *bar)), structure.reactions)[0]


def names(bars):
    return {bar.member.name for bar in bars}


def test_a_chord_comes_from_moments_about_the_opposite_joint():
    section = easiest(pratt(), "FG")
    assert section.balance.node == "C"
    assert len(section.cut.bars) == 3


def test_a_diagonal_between_parallel_chords_comes_from_the_vertical_forces():
    section = easiest(pratt(), "FC")
    assert names(section.left_out) == {"FG", "BC"}
    assert (section.balance.about, section.balance.axis_name) == (None, "y")


def test_a_diagonal_between_sloping_chords_takes_moments_where_they_meet():
    section = easiest(pratt(apex=4), "FC")
    assert section.balance.about.numbers({}) == (-8, 0, 0)  # FG falls 1 in 4, from a height of 3 at x = 4
    assert section.balance.node == "O"


def test_a_chord_of_a_k_truss_needs_a_cut_through_four_bars():
    nodes = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [0, 6], "E": [4, 6], "F": [8, 6], "K": [0, 3], "L": [4, 3]}
    structure = truss(nodes, "AB BC DE EF AK KD BL LE CF KB KE LC LF", {"A": "pin", "C": "roller"})
    sections = sections_for(structure, structure.named(Name("N", "E", "F")), structure.reactions)
    assert ({"EF", "LE", "BL", "BC"}, "B") in [(names(each.cut.bars), each.balance.node) for each in sections]


def test_every_cut_parts_the_truss_in_two_and_none_takes_a_single_joint():
    structure = pratt()
    for bar in structure.bars:
        for cut in cuts_through(structure, bar):
            near, far = ({*side.nodes} for side in cut.sides)
            crossing = {name for name, m in structure.problem.members.items() if len({*m.nodes} & near) == 1}
            assert crossing == names(cut.bars)
            assert min(len(near), len(far)) > 1
            assert near | far == {*structure.problem.nodes}
