import json
from pathlib import Path

import pdfplumber
import pytest
from click.testing import CliRunner

from solutionbook.cli import cli

BEAM = """\
title: Two spans <b>#panic()
structure: beam
convention: cw
nodes: {A: 0, B: 4, C: 7}
supports: {A: fixed, B: roller, C: roller}
loads:
  - {udl: 60, member: AB}
  - {point: 100, member: BC, at: 1.5}
method: [flexibility, slope-deflection, stiffness]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "160")
    Path("beam.yaml").write_text(BEAM)
    Path("mine.yaml").write_text("{M_BA: 88.1, FEM_AB: -120, FEM_BA: 120, FEM_BC: -37.5}")


def run(*arguments):
    return CliRunner().invoke(cli, ["check", "beam.yaml", *arguments], catch_exceptions=False)


def text_of(file):
    if file.endswith(".pdf"):
        with pdfplumber.open(file) as pdf:
            return " ".join(" ".join(page.extract_text(x_tolerance=1) for page in pdf.pages).split())
    return Path(file).read_text("utf-8").rpartition("</style>")[2]


def test_the_terminal():
    result = run("mine.yaml")
    assert result.exit_code == 1
    assert result.stdout.splitlines()[2:] == [
        "FEM_AB −120   wrong    You seem to have used wL²/8. With both ends fixed it is wL²/12 (step 2). "
        "The right value is −80 kN·m.",
        "FEM_BA  120   wrong    The same slip. The right value is 80 kN·m.",
        "FEM_BC −37.5  right",
        "M_BA    88.1  carried  Follows correctly from your FEM_BA. The right value is 68.13 kN·m.",
        "",
        "Your first mistake is in step 2, fixed-end moments. Your work after it is sound.",
    ]


def test_the_json():
    run("mine.yaml", "-o", "marks.json")
    data = json.loads(Path("marks.json").read_text("utf-8"))
    assert (data["first_wrong"], data["method"]) == ("FEM_AB", "slope-deflection")
    assert [(mark["name"], mark["status"], bool(mark["hint"])) for mark in data["marks"]] == [
        ("FEM_AB", "wrong", True), ("FEM_BA", "wrong", True), ("FEM_BC", "right", False), ("M_BA", "carried", True),
    ]  # fmt: skip


@pytest.mark.parametrize(("value", "method"), [("-5253/EI", "flexibility"), ("-11.88/EI", "stiffness")])
def test_a_name_that_two_methods_share_goes_to_the_one_that_it_fits(value, method):
    Path("mine.yaml").write_text(f"D_1: {value}")
    result = run("mine.yaml")
    assert (result.exit_code, method in result.stdout.lower()) == (0, True)


@pytest.mark.parametrize(
    ("tolerance", "status"),
    [("1", 1), ("3", 0), ("3%", 0), ("0.03", 0), ("0.5%", 1), ("0.5", 2), ("0", 2), ("nan", 2), ("x", 2)],
)
def test_the_tolerance(tolerance, status):
    Path("mine.yaml").write_text("FEM_BA: 82")
    assert run("mine.yaml", "--tolerance", tolerance).exit_code == status


@pytest.mark.parametrize(("text", "words"), [("FEM_AX: 1", "Did you mean `FEM_AB`?"), ("FEM_AB:", "no answers")])
def test_bad_answers_are_status_2_and_write_nothing(text, words):
    Path("mine.yaml").write_text(text)
    result = run("mine.yaml", "-o", "marks.json")
    assert (result.exit_code, words in result.stderr, Path("marks.json").exists()) == (2, True, False)


@pytest.mark.parametrize("output", ["mine.yaml", "beam.yaml", "marks.tex"])
def test_the_output_is_never_an_input_or_an_unknown_format(output):
    assert run("mine.yaml", "-o", output).exit_code == 2


@pytest.mark.parametrize("file", ["marks.json", "marks.html", "marks.pdf"])
def test_no_answers_reveals_none(file):
    shown = run("mine.yaml", "-o", file).stdout, text_of(file)
    hidden = run("mine.yaml", "-o", file, "--no-answers").stdout, text_of(file)
    for secret in ("68.13", "80 kN", "wL²/12"):
        assert [secret in text for text in (*shown, *hidden)] == [True, True, False, False]
    assert all("wL²/8" in text for text in hidden)


def test_the_pdf_has_each_mark_by_its_line():
    run("mine.yaml", "-o", "marks.pdf")
    text = text_of("marks.pdf")
    assert "Two spans <b>#panic()" in text
    working = text.partition("The working")[2]
    places = [working.index(words) for words in ("Fixed-end moments", "wrong FEM_AB", "Solving the", "carried M_BA")]
    assert places == sorted(places)


def test_the_pdf_by_weasyprint(pango):
    run("mine.yaml", "-o", "marks.pdf", "--engine", "weasyprint")
    assert "Your first mistake is in step 2" in text_of("marks.pdf")


def test_the_page_has_each_mark_beside_its_line(chromium):
    run("mine.yaml", "-o", "marks.html")
    chromium.set_viewport_size({"width": 1300, "height": 800})
    chromium.goto(Path("marks.html").resolve().as_uri())
    line = chromium.locator('.line[data-name="M_BA"]').bounding_box()
    mark = chromium.locator("aside .carried").bounding_box()
    assert mark["x"] >= line["x"] + line["width"]
    assert mark["y"] < line["y"] + line["height"] and line["y"] < mark["y"] + mark["height"]


def test_a_blank_sheet_is_written_and_a_filled_one_is_kept():
    sheet = Path("output", "beam.answers.yaml")
    assert (run().exit_code, "\nf_1_2:" in sheet.read_text("utf-8")) == (0, True)
    assert run("-m", "stiffness").exit_code == 0
    filled = sheet.read_text("utf-8").replace("\nADL_1:", "\nADL_1: 42.5")
    sheet.write_text(filled, "utf-8")
    assert (run().exit_code, sheet.read_text("utf-8")) == (2, filled)
    assert run(str(sheet)).exit_code == 0
    assert run("-o", "beam.yaml").exit_code == run("-o", "sheet.pdf").exit_code == 2
