"""The API as a student uses it in a notebook."""

import pytest

import solutionbook

# The prop takes 3wL/8 = 22.5 kN.
TEXT = """
    structure: beam
    nodes: {A: 0, B: 6}
    supports: {A: fixed, B: roller}
    loads: [{udl: 10, member: AB}]
"""
ONE_LINE = "{structure: beam, nodes: {A: 0, B: 6}, supports: {A: fixed, B: roller}, loads: [{udl: 10, member: AB}]}"


@pytest.mark.parametrize("text", [TEXT, ONE_LINE])
def test_a_problem_may_be_text_and_a_value_formats_as_a_number(text):
    assert f"{solutionbook.solve(text).values['Ry_B']:7.2f}" == "  22.50"


def test_a_path_is_still_a_path(tmp_path):
    (file := tmp_path / "{a}.yaml").write_text(TEXT)
    assert float(solutionbook.solve(str(file)).values["Ry_B"]) == 22.5
    with pytest.raises(solutionbook.InputError, match=r"missing\.yaml"):
        solutionbook.solve(str(tmp_path / "missing.yaml"))


def test_a_fault_in_the_text_is_given_its_line():
    with pytest.raises(solutionbook.InputError, match="line 4"):
        solutionbook.solve(TEXT.replace("roller", "rolling pin"))


def test_a_value_in_letters_has_no_format():
    with pytest.raises(ValueError, match="holds letters"):
        format(solutionbook.Value("3*w", None, ""), ".2f")


def test_marks_and_steps_show_themselves():
    shown = solutionbook.check(TEXT, "Ry_B = -22.5\nMz_A: 45")._repr_html_()
    assert all(words in shown for words in ("<table>", "Ry_B", "wrong", "not the sign", "22.5 kN", "first mistake"))
    assert "<script>" not in solutionbook.Marks({}, None, "<script>")._repr_html_()
    step = solutionbook.solve(TEXT, "slope-deflection").steps[1]
    assert all(words in step._repr_html_() for words in (step.title, 'data-name="FEM_AB"'))
