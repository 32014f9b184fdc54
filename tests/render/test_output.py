import json
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from render import specimens
from render.specimens import report_of

from solutionbook.algebra import Value
from solutionbook.figures.painters.mpl import to_png
from solutionbook.figures.primitives.scene import Scene
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.errors import InputError
from solutionbook.render.layout.sheet import sheet
from solutionbook.render.look import Look
from solutionbook.render.output import render, save, write_whole
from solutionbook.trace import Step, expr, given

REPORT = report_of(specimens.short_lines)


def test_json_gives_exact_values_in_the_files_units():
    def write(work):
        work.line("M", given("w", 10) * given("L", 4) ** 2 / 12, MOMENT)
        work.line("D", expr(Value(50)) / Value.known("EI", Value(20000)), LENGTH)
        work.line("R", Value.letter("P") * Fraction(69, 56))
        work.check("equilibrium", True)

    data = json.loads(render(report_of(write), ".json"))
    assert (data["format"], data["convention"], data["units"]) == (1, "ccw", {"force": "kN", "length": "m"})
    (solution,) = data["solutions"]
    assert {name: (v["expr"], v["value"], v["unit"]) for name, v in solution["values"].items()} == {
        "M": ("40/3", pytest.approx(40 / 3), "kN*m"),
        "D": ("1/400", 0.0025, "m"),
        "R": ("69*P/56", None, ""),
    }
    assert solution["checks"] == [{"name": "equilibrium", "passed": True}]
    line = solution["steps"][0]["blocks"][0]
    assert line["name"] == "M" and line["text"].endswith("= 13.33 kN·m")


def test_several_methods_share_their_common_steps_and_answers():
    def write(work):
        work.step("Reactions", common=True)
        work.step("Own")
        work.answer(work.line("R", expr(2) * 3))

    report = replace(report_of(write, write), closing=(Step(7, "Reactions", ()),))
    chapters = sheet(report).chapters
    assert [(c.title, [(s.number, s.title) for s in c.sections]) for c in chapters] == [
        ("Method A", [(1, "Write"), (2, "Own")]),
        ("Method B", [(1, "Write"), (2, "Own")]),
        ("Results", [(1, "Reactions"), (None, "Answers")]),
    ]
    assert [shown.name for row in chapters[-1].sections[-1].pieces[0].rows for shown in row] == ["R"]


def test_folders_are_made_and_nothing_else_is_left(tmp_path):
    save(REPORT, tmp_path / "a" / "b" / "Résumé.JSON")
    assert [path.name for path in (tmp_path / "a" / "b").iterdir()] == ["Résumé.JSON"]


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("a.pfd", "Did you mean `.pdf`"),
        ("a", "no ending"),
        ("folder.json", "is a folder"),
        ("file/a.json", "is a file"),
    ],
)
def test_a_bad_destination_is_explained(tmp_path, name, said):
    (tmp_path / "folder.json").mkdir()
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=said):
        save(REPORT, tmp_path / name)


@pytest.mark.parametrize(("refused", "said"), [("replace", "open in a viewer"), ("open", "cannot be written to")])
def test_a_refused_write_leaves_the_old_file_alone(tmp_path, monkeypatch, refused, said):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    (tmp_path / "a.pdf").write_text("old")
    with monkeypatch.context() as patch, pytest.raises(InputError, match=said):
        patch.setattr(Path, refused, refuse)
        write_whole(tmp_path / "a.pdf", b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def own_template(tmp_path, name, text):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text(text)
    return Look(templates=tmp_path)


def test_one_template_can_be_replaced_and_still_use_ours(tmp_path):
    text = '{% import "html/pieces.html" as ours %}<h1>{{ sheet.title }}!</h1>{{ ours.pieces(sheet.question) }}'
    page = render(REPORT, ".html", own_template(tmp_path, "html/report.html", text)).decode()
    assert page.startswith("<h1>Specimen!</h1>") and "A beam carries a load." in page


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("ok\n{% if %}", r"report.typ, line 2: .*Expected an expression"),
        ("\n\n{{ sheet.titel }}", r"report.typ, line 3: .*titel"),
        ("{{ sheet.__class__.__name__ }}", "unsafe"),
        ('{% include "nowhere.typ" %}', "no template called nowhere.typ"),
        ("#no-such-function()", "unknown variable"),
    ],
)
def test_a_broken_template_is_the_users_fault(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        render(REPORT, ".pdf", own_template(tmp_path, "typst/report.typ", text))


def test_a_logo_is_printed(typeset, tmp_path):
    (tmp_path / "crest").write_bytes(to_png(Scene(40, 20, ())))
    assert len(typeset(REPORT, logo=tmp_path / "crest")[0].images) == 1


@pytest.mark.parametrize(
    ("content", "said"), [(None, "cannot be read"), (b"text", "PNG, JPEG or SVG"), (b"\x89PNG..", "logo")]
)
def test_a_bad_logo_is_explained(tmp_path, content, said):
    if content:
        (tmp_path / "crest").write_bytes(content)
    with pytest.raises(InputError, match=said):
        render(REPORT, ".pdf", Look(logo=tmp_path / "crest"))


def test_a_missing_engine_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    with pytest.raises(InputError, match=r"solutionbook\[weasyprint\]"):
        render(REPORT, ".pdf", Look(engine="weasyprint"))


def test_weasyprint_reads_nothing_that_a_stylesheet_points_at(pango, tmp_path):
    (tmp_path / "other.css").write_text("@page { size: 100pt 100pt }")
    (tmp_path / "own.css").write_text(f"h1 {{ background: url({(tmp_path / 'other.css').as_uri()}) }}")
    opened = []
    sys.addaudithook(lambda event, details: event == "open" and "other.css" in str(details[0]) and opened.append(event))
    (warning,) = save(REPORT, tmp_path / "a.pdf", Look(engine="weasyprint", css=tmp_path / "own.css"))
    assert "left out" in warning and not opened
