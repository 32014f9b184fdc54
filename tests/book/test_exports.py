import csv
import re
from base64 import b64decode
from html import unescape
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from books import FIXED, as_json, book, propped, stated_values, write

GAP = re.compile(r"<p>([^\n]*): \{(\d+):NUMERICAL:=(-?[\d.]+):([\d.]+)~%0%9+:0\}</p>")
ASKED = ["Ry_A", "Mz_A", "Ry_B"]  # the end moment at A only repeats its reaction
CANTILEVER = """\
structure: beam
nodes: {A: 0, B: 2}
supports: {A: fixed}
loads: [{point: 3, node: B}]
find: [uy_B, rz_B]
"""


def moodle(*words):
    book(*words, "-o", "quiz.xml")
    return list(ElementTree.parse("quiz.xml").getroot())


def gaps(question):
    found = GAP.findall(question.findtext("questiontext/text"))
    return [(prompt, int(weight), float(value), float(tolerance)) for prompt, weight, value, tolerance in found]


def asked(text, ask):
    write("one.yaml", text)
    return gaps(moodle(write("week.yaml", f"problems: [{{file: one.yaml, ask: [{ask}]}}]"), "--edition", "key")[1])


def test_moodle_has_each_variants_answers_figures_and_working():
    questions = moodle("week.yaml", "--variants", 2)
    kinds = [question.get("type") for question in questions]
    assert kinds == ["category", "essay", "category", "cloze", "cloze", "category", "cloze"]
    assert questions[2].findtext("category/text") == "$course$/top/Week 4/Problem 2. Propped cantilever"
    assert "superfluous" in questions[1].findtext("generalfeedback/text")
    for question in questions[3:5]:
        right = propped(*stated_values(question.findtext("questiontext/text")))
        expected = [right[name] for name in ASKED]
        prompts, weights, values, tolerances = zip(*gaps(question), strict=True)
        assert values == pytest.approx(expected)
        assert tolerances == pytest.approx([value / 100 for value in expected], rel=0.01)
        assert sum(weights) == 10
        assert prompts[0].endswith("in kN (upward positive)")
        assert "compatibility" in question.findtext("generalfeedback/text").lower()
        for part in (question.find("questiontext"), question.find("generalfeedback")):
            stored = {file.get("name"): b64decode(file.text) for file in part.iter("file")}
            assert set(stored) == set(re.findall(r'@@PLUGINFILE@@/([^"]+)', part.findtext("text"))) != set()
            assert all(content.startswith(b"\x89PNG") for content in stored.values())


def test_qti_has_a_pool_of_variants_for_each_quantity():
    said = book("week.yaml", "--variants", 2, "--tolerance", "2%", "-o", "quiz.zip").stderr
    assert "several sets of numbers: 2." in said
    with ZipFile("quiz.zip") as package:
        manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
        listed = {file.get("href") for file in manifest.findall(".//{*}file")}
        assert listed == set(package.namelist()) - {"imsmanifest.xml"}
        quiz = ElementTree.fromstring(package.read(manifest.find(".//*[@type='imsqti_xmlv1p2']/{*}file").get("href")))
    pools = quiz.findall(".//{*}section/{*}section")
    assert [pool.get("title").rpartition(" ")[2] for pool in pools] == ASKED
    assert sum(float(pool.findtext(".//{*}points_per_item")) for pool in pools) == pytest.approx(10, abs=1e-3)
    for pool in pools:
        assert (pool.findtext(".//{*}selection_number"), len(pool.findall("{*}item"))) == ("1", 2)
        for item in pool.findall("{*}item"):
            text, feedback = (each.text for each in item.findall(".//{*}mattext"))
            expected = propped(*stated_values(text))[item.get("title").rpartition(" ")[2]]
            limits = [float(item.findtext(f".//{{*}}{tag}")) for tag in ("vargte", "varequal", "varlte")]
            assert limits == pytest.approx([0.98 * expected, expected, 1.02 * expected], rel=1e-4)
            assert set() != set(re.findall(r'<img src="%24IMS-CC-FILEBASE%24/([^"]+)', text + feedback)) <= listed
            assert "decimal point" in text
    alone = [item for item in quiz.findall(".//{*}item") if "stands alone" in item.findtext(".//{*}mattext")]
    assert alone == [item for pool in pools for item in pool.findall("{*}item")]
    idents = [each.get("ident") for tag in ("item", "section") for each in quiz.findall(f".//{{*}}{tag}")]
    assert len(set(idents)) == len(idents)


@pytest.mark.parametrize(
    ("more", "deflection", "rotation", "said"),
    [
        ("section: {EI: 4000}", -2, -1.5, ("in mm", "in mrad")),  # PL³/3EI and PL²/2EI
        ("section: {EI: 4e7}", -200, -150, ("in units of 10⁻⁶ mm", "in units of 10⁻⁶ mrad")),
        ("", -8, -6, ("coefficient of", "with kN and m as the units")),
    ],
)
def test_small_answers_are_asked_in_small_units_and_lettered_ones_as_coefficients(more, deflection, rotation, said):
    found = asked(CANTILEVER + more, "uy_B, rz_B")
    assert [value for _, _, value, _ in found] == [deflection, rotation]
    assert all(words in prompt for words, (prompt, *_) in zip(said, found, strict=True))


def test_an_answer_of_zero_has_a_tolerance_and_a_count_has_none():
    portal = "structure: frame\nnodes: {A: [0, 0], B: [0, 2]}\nmembers: [AB]\nsupports: {A: fixed}\n"
    ((_, _, value, tolerance),) = asked(portal + "loads: [{point: 50, node: B}]", "Rx_A")
    assert value == 0 < tolerance < 0.5
    assert asked(portal + "method: indeterminacy", "dki")[0][2:] == (2, 0)


def test_what_is_no_single_number_is_an_essay_and_an_unknown_name_fails():
    write("one.yaml", FIXED.replace("point: 61", "point: P + Q") + "symbols: [P, Q]")
    assert "it is an essay question" in book("one.yaml", "--edition", "key", "-o", "quiz.xml").stderr
    write("week.yaml", "problems: [{file: bank/simple.yaml, ask: Ry_b}]")
    assert "Did you mean `Ry_B`?" in book("week.yaml", "-o", "quiz.xml", status=1).stderr


def test_an_authors_text_opens_no_gap_and_breaks_no_markup():
    odd = "{1:NUMERICAL:=5:0} {#1} ]]> <script> & a/b"
    write("one.yaml", FIXED.replace("Simple beam", f"'{odd}'") + f"statement: '{odd}'")
    category, question = moodle("one.yaml", "--edition", "key")
    text = question.findtext("questiontext/text")
    assert len(re.findall(r"\{\d*:|\{#", text)) == len(gaps(question)) == 2
    assert odd in unescape(text)
    assert "<script>" not in text
    assert category.findtext("category/text").endswith("a//b")
    book("one.yaml", "--edition", "key", "-o", "quiz.zip")
    with ZipFile("quiz.zip") as package:
        assert odd in ElementTree.fromstring(package.read(package.namelist()[1])).find(".//{*}item").get("title")


def test_a_quiz_has_no_question_edition():
    assert "must hold its answers" in book("week.yaml", "--edition", "questions", "-o", "quiz.zip", status=2).stderr


def csv_rows(*words):
    book(*words, "-o", "out.csv")
    return list(csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines()))


def test_the_csv_has_each_variants_answers():
    rows = csv_rows("bank/propped.yaml", "--variants", 3)
    assert len(rows) == 3 * len(propped(1, 1))
    for row in rows:
        w, L = map(int, re.findall(r"\d+", row["parameters"]))
        assert float(row["value"]) == pytest.approx(propped(w, L)[row["quantity"]])


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+A1", "@SUM(A1)"])
def test_no_text_in_the_csv_becomes_a_formula(text):
    write("one.yaml", CANTILEVER + f"title: '{text}'")
    rows = csv_rows("one.yaml", "--roster", write("class.csv", f"id,name\n{text},{text}"))
    assert {row[column] for row in rows for column in ("student", "name", "title")} == {f"'{text}"}
    assert [row["exact"] for row in rows if row["quantity"] == "uy_B"] == ["(-8/EI)"]


def test_the_json_of_a_problem_is_that_of_solve_and_more():
    data = as_json("week.yaml")
    first = data["problems"][0]
    assert data["failed"] == []
    assert (first["format"], first["convention"], first["units"]) == (1, "ccw", {"force": "kN", "length": "m"})
    assert first["solutions"][0]["values"]["Ry_B"]["expr"] == "165/8"
    assert first["solutions"][0]["steps"]
    assert all(check["passed"] for check in first["solutions"][0]["checks"])
