import dataclasses
import html
import inspect
import json
import subprocess
import sys

import pytest

import solutionbook
from solutionbook import pipeline
from solutionbook.algebra import TooLarge

# The prop takes 3wL/8 = 22.5 kN, and the wall wL²/8 = 45 kN·m.
PROPPED = {
    "title": "Propped cantilever",
    "structure": "beam",
    "nodes": {"A": 0, "B": 6},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"udl": 10, "member": "AB"}],
    "method": "flexibility",
}
IN_LETTERS = PROPPED | {"symbols": ["w", "L"], "nodes": {"A": 0, "B": "L"}, "loads": [{"udl": "w", "member": "AB"}]}


@pytest.fixture(scope="module")
def solution():
    return solutionbook.solve(PROPPED)


def members(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return {name for name in (*dir(kind), *fields) if not name.startswith("_")}


def signature(function):
    bare = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return str(inspect.Signature(bare))


def test_the_public_names_are_a_promise():
    assert dir(solutionbook) == [
        "CheckFailed", "Figure", "InputError", "Mark", "Marks", "Solution", "Step", "Value", "check", "solve",
    ]  # fmt: skip
    assert members(solutionbook.Solution) == {
        "title",
        "method",
        "values",
        "working",
        "assumes",
        "steps",
        "figures",
        "by_method",
        "save",
    }
    assert members(solutionbook.Value) == {"expr", "value", "unit"}
    assert members(solutionbook.Step) == {"number", "title", "text", "values"}
    assert members(solutionbook.Figure) == {"caption", "draw"}
    assert signature(solutionbook.solve) == "(problem, method=None, *, parameters=None)"
    assert signature(solutionbook.check) == (
        "(problem, answers, method=None, *, tolerance=0.01, reveal=True, parameters=None)"
    )
    assert members(solutionbook.Marks) == {"marks", "first_wrong", "verdict"}
    assert members(solutionbook.Mark) == {"status", "hint", "step", "expected"}
    assert signature(solutionbook.Figure.draw) == "(self, axes)"
    assert signature(solutionbook.Solution.save) == (
        "(self, path, *, engine='typst', paper='a4', heading='', logo=None, templates=None, css=None, detail=None)"
    )
    assert issubclass(solutionbook.CheckFailed, Exception)
    assert not hasattr(solutionbook, "read_problem")


def test_importing_the_package_loads_no_solver():
    script = "import sys, solutionbook; print(*(name for name in sys.modules if name.startswith('solutionbook')))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["solutionbook"]


def test_values_are_exact_and_frozen(solution):
    assert solution.values["Ry_B"] == solutionbook.Value("45/2", 22.5, "kN")
    assert float(solution.values["Mz_A"]) == 45
    with pytest.raises(dataclasses.FrozenInstanceError):
        solution.values["Ry_B"].value = 0
    with pytest.raises(TypeError):
        solution.values["Ry_B"] = 0


def test_a_value_in_letters_has_no_float():
    prop = solutionbook.solve(IN_LETTERS).values["Ry_B"]
    assert (prop.expr, prop.value) == ("3*w*L/8", None)
    with pytest.raises(ValueError, match="holds letters"):
        float(prop)


@pytest.mark.parametrize("problem", [PROPPED | {"section": {"EI": 5000}}, IN_LETTERS])
def test_values_are_those_of_the_json(problem, tmp_path):
    solution = solutionbook.solve(problem)
    (written,) = json.loads(solution.save(tmp_path / "beam.json").read_text("utf-8"))["solutions"]
    assert list(written["values"]) == list(solution.values)
    for name, value in solution.values.items():
        assert dataclasses.asdict(value).items() <= written["values"][name].items()


def test_steps_hold_the_working_and_what_each_finds(solution):
    assert [step.number for step in solution.steps] == list(range(1, len(solution.steps) + 1))
    (step,) = [step for step in solution.steps if "Ry_B" in step.values]
    assert "22.5" in step.text


def test_several_methods(tmp_path):
    both = solutionbook.solve(PROPPED, ["slope-deflection", "flexibility"])
    assert (both.method, list(both.by_method)) == ("slope-deflection", ["slope-deflection", "flexibility"])
    assert "X_1" in both.by_method["flexibility"].values
    assert "X_1" not in both.values
    for solution, count in ((both, 2), (both.by_method["flexibility"], 1)):
        assert len(json.loads(solution.save(tmp_path / "beam.json").read_bytes())["solutions"]) == count


def test_save_takes_a_look_and_makes_folders(solution, tmp_path):
    import pdfplumber

    path = solution.save(str(tmp_path / "week 1" / "beam.pdf"), paper="letter", heading="Structures II")
    with pdfplumber.open(path) as pdf:
        assert round(pdf.pages[0].width) == 612
        assert "Structures II" in pdf.pages[0].extract_text()


@pytest.mark.parametrize("look", [{"engine": "word"}, {"paper": "a9"}, {"logo": "none.png"}, {"templates": "none"}])
def test_save_refuses_a_look_that_cannot_be(solution, look, tmp_path):
    with pytest.raises(solutionbook.InputError, match=next(iter(look.values()))):
        solution.save(tmp_path / "beam.pdf", **look)
    assert not list(tmp_path.iterdir())


def test_save_never_overwrites_the_problem(tmp_path):
    file = tmp_path / "beam.json"
    file.write_text(json.dumps(PROPPED))
    with pytest.raises(solutionbook.InputError, match="overwrite"):
        solutionbook.solve(file).save(file)
    assert json.loads(file.read_text()) == PROPPED


def test_a_notebook_gets_the_report_in_a_frame_of_its_own():
    shown = solutionbook.solve(PROPPED | {"title": '"><b>Beam'})._repr_html_()
    assert shown.count("<") == 2
    assert "<math" in html.unescape(shown)


def test_figures_draw_on_matplotlib_axes(solution):
    from matplotlib.figure import Figure

    axes = Figure().add_subplot()
    empty = len(axes.get_children())
    solution.figures[0].draw(axes)
    assert len(axes.get_children()) > empty
    assert all("<svg" in figure._repr_svg_() for figure in solution.figures)


@pytest.mark.parametrize(("error", "words"), [(TooLarge, "letters"), (OverflowError, "units"), (MemoryError, "memory")])
def test_a_limit_met_on_the_way_is_the_inputs_fault(error, words, monkeypatch):
    def work_out(problem, name):
        raise error

    monkeypatch.setattr(pipeline, "work_out", work_out)
    with pytest.raises(solutionbook.InputError, match=words):
        solutionbook.solve(PROPPED)
