"""Nothing is ignored or misread in silence."""

import pytest

from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem, read_problem_text

BEAM = "structure: beam\nnodes: {A: 0, B: 4, C: 7}\n"
HELD = BEAM + "supports: {A: fixed, C: roller}\n"
FRAME = "structure: frame\nnodes: {A: [0, 0], B: [0, 3], C: [4, 3]}\n"
LINE = "structure: frame\nnodes: {A: [0, 0], B: [2, 1], C: [4, 2], D: [2, 5]}\n"
TRUSS = FRAME.replace("frame", "truss") + "members: [AB, BC, AC]\nsupports: {A: pin}\n"
GRID = FRAME.replace("frame", "grid") + "members: [AB, BC]\n"
LOOSE_GRID = GRID + "section: {GJ: 0}\n"


def test_the_whole_message():
    with pytest.raises(InputError) as caught:
        read_problem_text(BEAM + "loads:\n  - {point: 100, member: AB, at: 5}", "beam.yaml")
    assert str(caught.value).split("\n") == [
        "beam.yaml, line 4: the load is 5 m along AB, which is only 4 m long.",
        "    - {point: 100, member: AB, at: 5}",
        "                                   ^",
        "Positions are measured from A. If 5 m is from the left end of the beam, write `member: BC, at: 1`. "
        "Or leave `member` out, and positions are the beam's own x.",
    ]


@pytest.mark.parametrize(
    ("structure", "line", "says"),
    [
        ("", "[1, 2]", "not a problem file"),
        ("", "format: 2", "only format 1"),
        (BEAM, "suports: {A: pin}", "Did you mean `supports`"),
        (BEAM, "Nodes: {D: 9}", "given twice"),
        (BEAM, "units: {force: ton}", "not a unit of force"),
        (BEAM, "method: flexiblity", "Did you mean `flexibility`"),
        (BEAM, "precision: 2.5", "whole number"),
        (BEAM, "deflection_limit: 1/360", "span/360"),
        (BEAM, "floor: [A, Q]", "no node `Q`"),
        (BEAM, "symbols: [2P]", "cannot be the name"),
        (BEAM + "symbols: [w]\n", "parameters: {w: 1}", "both a symbol and a parameter"),
        (BEAM, "parameters: {w: {from: 5, to: 1}}", "never lead"),
        (BEAM, "parameters: {w: {from: 5, to: 10 mm}}", "one kind"),
        ("structure: beam\n", "nodes: {A: 0, B: 4, C: 400 cm}", "B and C are at the same place"),
        ("structure: beam\n", "nodes: {A: 0, B: [4, 3]}", "one coordinate"),
        ("structure: beam\n", "nodes: {A: 0, B-1: 4}", "cannot be the name"),
        ("structure: beam\nmembers: [AB]\n", "nodes: {A: 0, B: 4, C: 7}", "no member joins node C"),
        (BEAM.replace("7", "7, D: 9"), "members: [AB, CD]", "gap between B and C"),
        (BEAM, "members: [AC]", "node B lies on AC"),
        (FRAME, "members: [AB, BC, BA]", "given twice, once as AB"),
        (FRAME, "members: [AB, BB]", "to itself"),
        (FRAME, "members: [AB, Bc]", "Did you mean `C`"),
        (LINE, "members: [AB, AC, BD]", "AC lies over AB"),
        (LINE, "members: [AC, BD]", "node B lies on AC"),
        (BEAM, "section: {EI: 0}", "must be positive"),
        (BEAM, "section: {E: -1}", "must be positive"),
        (BEAM, "section: {I: 5 cm^2}", "second moment of area is needed"),
        (BEAM, "section: {EI: 5, I: 2}", "both given"),
        (BEAM, "section: {EIy: 5}", "only a space frame"),
        (BEAM + "section: {EI: 5}\n", "members: {AB: {I: 2}, BC: }", "no `E` for this `I`"),
        (BEAM + "section: {EI: 5}\n", "members: {AB: {E: 2}, BC: }", "no `I` or `A` to multiply"),
        (BEAM, "members: {AB: {type: bar}, BC: }", "cannot hold a bar"),
        (FRAME, "members: {AB: {type: bar, EI: 3}, BC: }", "does not bend"),
        (FRAME, "members: {AB: {hinge: C}, BC: }", "one of its ends"),
        (FRAME.replace("frame", "grid"), "members: [AB, BC]", "torsional rigidity"),
        (BEAM, "supports: {A: fixd}", "Did you mean `fixed`"),
        (BEAM, "supports: {A: }", "does not say"),
        (BEAM, "supports: {A: {restrain: [z]}}", "has no `z`"),
        (BEAM, "supports: {A: {type: pin, angle: 30}}", "only a roller"),
        (BEAM, "supports: {A: {type: roller, spring: {y: 5}}}", "cannot act"),
        (BEAM, "supports: {A: {spring: {y: 0}}}", "must be positive"),
        (BEAM + "members: {AB: {EI: 1}, BC: {EI: 2}}\n", "supports: {A: {spring: {y: 3EI}}}", "which member"),
        (HELD, "loads: [{member: AB}]", "does not say what it is"),
        (HELD, "loads: [{point: 1, udl: 2, member: AB}]", "is both"),
        (HELD, "loads: [{udl: 2, member: AB, at: 1}]", "`at` means nothing"),
        (HELD, "loads: [{point: 1, member: AB}]", "needs `at`"),
        (HELD, "loads: [{point: 1, node: B, at: 1}]", "one place"),
        (HELD, "loads: [{point: 1, member: AB, at: -1}]", "negative"),
        (HELD, "loads: [{point: 1, node: B, direction: dwon}]", "Did you mean `down`"),
        (HELD, "loads: [{point: 1, node: B, direction: z}]", "own plane"),
        (HELD, "loads: [{point: 1, node: B, direction: normal}]", "needs a member"),
        (HELD, "loads: [{udl: 2, member: AB, from: 3, to: 3}]", "no length"),
        (HELD, "loads: [{udl: 2, member: [AC, AB]}]", "twice"),
        (HELD, "loads: [{udl: 2, member: AB, direction: right, per: projection}]", "no projection"),
        (HELD, "loads: [{linear: 2, member: AB}]", "two sizes"),
        (HELD, "loads: [{moment: 1, node: B, direction: down}]", "direction: cw"),
        (HELD + "hinges: [B]\n", "loads: [{moment: 1, node: B, direction: cw}]", "member: BA, at: 0"),
        (HELD, "loads: [{settlement: 1, node: B}]", "no support"),
        (HELD, "loads: [{settlement: 1, node: C, direction: left}]", "leaves it free"),
        (HELD, "loads: [{rotation: 1, node: C, direction: cw}]", "leaves it free"),
        (HELD, "loads: [{temperature: 30, member: AB}]", "needs `alpha`"),
        (HELD, "loads: [{temperature: {top: 1, bottom: 2}, alpha: 1, member: AB}]", "needs `depth`"),
        (HELD, "loads: [{temperature: 30 °F, alpha: 1e-5 /K, member: AB}]", "Fahrenheit"),
        (FRAME + "members: [AB, BC]\n", "loads: [{udl: 2, member: AC}]", "nor a straight run"),
        (TRUSS, "loads: [{udl: 2, member: BC}]", "is a bar"),
        (TRUSS, "loads: [{point: 2, member: BC, at: 1}]", "is a bar"),
        (TRUSS, "loads: [{moment: 2, node: B, direction: cw}]", "cannot act on a truss"),
        (TRUSS, "loads: [{temperature: {top: 1, bottom: 2}, alpha: 1, depth: 1, member: AB}]", "is a bar"),
        (LOOSE_GRID, "loads: [{point: 2, node: B, direction: x}]", "right angles to its plane"),
        (LOOSE_GRID, "loads: [{moment: 2, node: B, direction: cw}]", "its axis"),
        (LOOSE_GRID, "loads: [{moment: 2, node: C, direction: x}]", "can resist"),
        (LOOSE_GRID, "loads: [{moment: 2, member: BC, at: 1, direction: x}]", "twists"),
        (LOOSE_GRID, "loads: [{misfit: 2, member: AB}]", "cannot act on a grid"),
        (HELD, "find: [Uy_B]", "Did you mean `uy_B`"),
        (HELD, "find: [uz_B]", "has no `uz_B`"),
        (HELD, "find: [Rz_A]", "rotation there is `rz_A`"),
        (HELD + "hinges: [B]\n", "find: [rz_B]", "`rz_BA` or `rz_BC`"),
        (TRUSS, "find: [uy_max]", "only a beam"),
        (HELD, "redundants: [Ry_B]", "B has no support"),
        (HELD, "redundants: [M_A]", "`M_AB` or `Mz_A`"),
        (HELD, "redundants: [M_AC]", "no member AC"),
        (HELD, "redundants: [uy_B]", "cannot be one of the redundants"),
        (HELD, "redundants: [Ry_C, Ry_C]", "twice"),
        (HELD + "hinges: [B]\n", "redundants: [M_BC]", "at a hinge"),
        (TRUSS, "redundants: [V_AB]", "is a bar"),
        (HELD, "unknowns: [rz_A]", "held by the support"),
    ],
)
def test_the_fault_is_named_on_its_line(structure, line, says):
    with pytest.raises(InputError) as caught:
        read_problem_text(structure + line)
    assert says in str(caught.value)
    assert caught.value.place.text == line


def beam_of(count):
    return {"structure": "beam", "nodes": {f"N{index}": index for index in range(count)}}


def test_the_largest_beam_is_read():
    assert len(read_problem(beam_of(200)).members) == 199


@pytest.mark.parametrize(
    ("problem", "says"),
    [
        (beam_of(201), "too many nodes: the limit is 200"),
        (beam_of(2) | {"members": ["N0-N1"] * 401}, "too many members: the limit is 400"),
        (beam_of(2) | {"symbols": [f"s{index}" for index in range(13)]}, "too many symbols"),
        (beam_of(62) | {"symbols": ["P"]}, "too many members for a problem in letters"),
        (beam_of(102) | {"loads": [{"udl": 1, "member": "all"}] * 20}, "too many loads"),
        (beam_of(102) | {"loads": [{"point": 1, "member": "N0-N101", "at": 0}] * 100}, "too many members named"),
    ],
)
def test_limits(problem, says):
    with pytest.raises(InputError, match=says):
        read_problem(problem)
