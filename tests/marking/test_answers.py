"""The answers file, as people write it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solutionbook
from solutionbook import InputError
from solutionbook.marking.answers import parse_answers, read_answers
from solutionbook.marking.marks import mark
from solutionbook.marking.sheet import blank_sheet
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem

# The prop takes 3wL/8 = 22.5 kN. Without it the tip sinks wL⁴/8EI = 1620/EI = 0.18 m.
PROPPED = {
    "structure": "beam",
    "parameters": {"w": 10, "L": 6},
    "nodes": {"A": 0, "B": "L"},
    "section": {"E": "200 GPa", "I": "4500 cm^4"},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"udl": "w", "member": "AB"}],
}
SOLUTION = solve_problem(read_problem(PROPPED), ["flexibility"]).solutions[0]


def read(text):
    return read_answers(parse_answers(text, "answers.yaml"), SOLUTION)


def statuses(text):
    return [each.status for each in mark(SOLUTION, read(text)).marks]


@pytest.mark.parametrize(
    "line",
    [
        "Ry_B: 22,5", "Ry_B: 22500 N", "Ry_B: 3wL/8", "Ry_B: 3*10*6/8 = 22.5 kN ↑", "Ry_B = 22.5", "Ry_B:22.5",
        "Ry_B: 22.5# the prop", '{"Ry_B": 22.5}', "- Ry_B: 22.5 up", "Mz_A: 45 kNm anticlockwise", "M_A-B: 45 (ccw)",
        "D_1: −1620/EI", "D_1: -180 mm", "D_1: -0.18", "D_1: -1620 kN·m³/EI", "D_1: -1620/EI kNm^3", "D_1: -wL⁴/8EI",
        "D_1: -1620/(E*I)", "M0_BA: -5x²", "M0_BA: -wx^2/2", "rz_B: 45/EI", "rz_B: 0.2865 deg", "uy_A: 0",
        "Mmax_AB: 25.3 sagging", "Mmin_AB: 45 hogging", "Mmin_AB: -45 (hogging)", "x_uy_max: 3.471", "uy_max: 7.8 mm ↓",
    ],
)  # fmt: skip
def test_a_right_answer_in_any_form(line):
    assert statuses(line) == ["right"]


def test_a_size_without_a_direction():
    assert solutionbook.check(PROPPED | {"deflection_limit": "span/300"}, {"uy_limit": 0.02}).first_wrong is None


def test_a_direction_in_words_counts():
    assert statuses("Ry_B: 22.5 down") == ["wrong"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it(encoding, tmp_path):
    file = tmp_path / "réponses.yml"
    file.write_bytes("Ry_B:\xa022.5\r\nMz_A: 45 kN·m\r\nRy_A:\r\n".encode(encoding))
    assert {name: each.status for name, each in solutionbook.check(PROPPED, file).marks.items()} == {
        "Ry_B": "right",
        "Mz_A": "right",
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Ry_A: 1\nf11: 1", ["line 2", "Did you mean `f_1_1`?"]),
        ("Δ₁: 1", ["Did you mean `D_1`?"]),
        ("R_B: 1", ["Did you mean `Ry_B`?"]),
        ("Ry_Z: 1", ["no node `Z`", "Did you mean"]),
        ("FEM_AB: 1", ["`flexibility` has no quantity called `FEM_AB`"]),
        ("Ry_B: 22.5 mm", ["a length, but a force"]),
        ("D_1: 1620 kN/EI", ["line 1"]),
        ("Ry_B: 22.5 cw", ["not a direction"]),
        ("Ry_B: 1,500", ["thousands or decimals"]),
        ("Ry_B: 1\nRy_B: 2", ["twice"]),
        ("Ry_B: [1, 2]", ["single value"]),
        ("Ry_B: 3qL/8", ["An answer may use `x`", "`w`"]),
        ("Ry_B: 1/0", ["line 1"]),
        ("Ry_B: __import__('os')", ["line 1"]),
        ("just words", ["not a file of answers"]),
        ("structure: beam\nnodes: {A: 0}", ["Name the problem first"]),
    ],
)
def test_a_fault_is_named(text, words):
    with pytest.raises(InputError) as refusal:
        statuses(text)
    assert [word for word in words if word not in str(refusal.value)] == []


def test_a_result_that_the_method_cannot_give():
    with pytest.raises(InputError, match="`indeterminacy` has no quantity called `Ry_B`"):
        solutionbook.check(PROPPED, {"Ry_B": 22.5}, "indeterminacy")


@given(st.sampled_from([*SOLUTION.values, "rz_B", "M_", "_"]), st.text("0123456789.,+-*/^()xwLEI kNm↑=#", max_size=12))
def test_any_entry_is_marked_or_refused(name, value):
    try:
        found = statuses(f'{name}: "{value}"')
    except InputError as refusal:
        assert "answers.yaml" in str(refusal)
    else:
        assert len(found) <= 1


def test_the_blank_sheet_explains_every_name_and_reads_as_no_answers():
    sheet = blank_sheet(SOLUTION)
    entries = dict(line.split(":", 1) for line in sheet.splitlines() if line and not line.startswith("#"))
    assert entries.keys() == {quantity.name for quantity in SOLUTION.values.values()}
    assert all(len(comment.partition("# ")[2]) > 10 for comment in entries.values())
    assert read(sheet) == ()
    assert statuses(sheet.replace("\nRy_B:", "\nRy_B: 22.5")) == ["right"]
