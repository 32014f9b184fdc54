"""`mark`, on the propped cantilever of `books`, whose answers have closed forms."""

import csv
import json
from pathlib import Path

import pytest
from books import as_json, propped, write
from click.testing import CliRunner
from openpyxl import Workbook, load_workbook

import solutionbook
from solutionbook.cli import cli

BOOK = """\
title: Test 1
problems:
  - {question: 'What is a redundant?', answer: A superfluous restraint., marks: 2}
  - {file: bank/propped.yaml, marks: 6, ask: [Ry_B, Ry_A]}
  - {file: bank/simple.yaml, ask: [Ry_B]}
"""
ROSTER = "id,name\ns1,First\ns2,=HYPERLINK(1)\ns3,<b>Third</b>\n"
SIMPLE = 61 * 2 / 8  # Pa/L


def run(*words, status=0):
    result = CliRunner().invoke(cli, list(map(str, words)))
    assert result.exit_code == status, result.output
    return result


def own(*words):
    """Each student's w and L."""
    problems = as_json("bank/propped.yaml", "--roster", write("class.csv", ROSTER), "--seed", "oak", *words)["problems"]
    return {each["student"]["id"]: each["parameters"] for each in problems}


@pytest.fixture
def right():
    return {student: propped(**values) for student, values in own().items()}


def mark(returned, *words, book=BOOK, status=0, out="marks.json"):
    returned = returned if isinstance(returned, Path) else write("returned.csv", returned)
    return run("mark", write("test.yaml", book), returned, "--seed=oak", "-j1", "-o", out, *words, status=status)


def marked(returned, *words, **options):
    mark(returned, *words, **options)
    return json.loads(Path("marks.json").read_text("utf-8"))


def scores(data):
    return {student["id"]: student["score"] for student in data["students"]}


def wide(right, students=("s1", "s2", "s3")):
    rows = "".join(f"{name},{right[name]['Ry_B']},{right[name]['Ry_A']},{SIMPLE}\n" for name in students)
    return "ID,2: Ry_B,2: Ry_A,3: Ry_B\n" + rows


def test_each_student_is_marked_on_their_own_numbers(right):
    data = marked(wide(right))
    assert [(each["score"], each["out_of"]) for each in data["students"]] == [(7, 7)] * 3
    assert [each["number"] for each in data["students"][0]["problems"]] == [2, 3]
    swapped = wide(right).replace("s1", "was").replace("s2", "s1").replace("was", "s2")
    assert scores(marked(swapped)) == {"s2": 1, "s1": 1, "s3": 7}


@pytest.mark.parametrize(("words", "score"), [((), 1.5), (("--carried", "100%"), 3), (("--carried", "0"), 0)])
def test_a_carried_error_earns_its_share(right, words, score):
    """The prop is 10 too large, and the other reaction follows from it."""
    returned = f"ID,2: Ry_B,2: Ry_A\ns1,{right['s1']['Ry_B'] + 10},{right['s1']['Ry_A'] - 10}\n"
    (student,) = marked(returned, *words)["students"]
    problem, unanswered = student["problems"]
    assert [each["status"] for each in problem["marks"]] == ["wrong", "carried"]
    assert (student["score"], problem["first_wrong"], unanswered["blank"]) == (score, "Ry_B", ["Ry_B"])


def test_a_row_for_each_student_and_problem(right):
    own = right["s1"]
    returned = f"Question;Student ID;Ry_A;Ry_B\nQ2;s1;{own['Ry_A']};{own['Ry_B']}\n3;s1;;15,25\n9;s1;;1\n"
    data = marked(returned)
    assert scores(data) == {"s1": 7}
    assert [report["row"] for report in data["reports"] if "`9`" in report["message"]] == [4]


def test_a_book_of_one_as_a_form_saves_it(right):
    returned = (
        "ID,Timestamp,Email Address,Your student ID,Ry_B (N),Ry_B [Score],Comments\n"
        f'1,2026/03/01 9:00,a@example.org,S1,{1000 * right["s1"]["Ry_B"]},-- / 0,"Hard,\nvery"\n'
    )
    data = marked(returned, book="problems: [{file: bank/propped.yaml, ask: [Ry_B]}]")
    assert (scores(data), data["reports"]) == ({"S1": 1}, [])


def test_headings_that_a_spreadsheet_has_restyled(right):
    assert scores(marked(wide(right, ["s1"]).replace("2: Ry_B", "2: RY_B").replace("Ry_A", "Ry A"))) == {"s1": 7}


def test_bad_rows_are_reported_and_stop_nobody(right):
    returned = wide(right, ["s1"]) + "s9,1,2,3\ns2,1,2,3\n" + f"s3,twelve,,{SIMPLE}\n" + 's1,"1,2\n,4,5,6\n'
    data = marked(returned + wide(right, ["s2"]).partition("\n")[2], "--roster", write("class.csv", ROSTER + "s4,\n"))
    assert (scores(data), data["absent"]) == ({"s1": 7, "s2": 7, "s3": 1}, ["s4"])
    reports = {report["row"]: report["message"] for report in data["reports"]}
    for row, words in {3: "no student `s9`", 5: "`twelve`", 6: "quotes", 7: "no ID", 8: "second submission"}.items():
        assert words in reports[row]


def test_distinct_draws_follow_the_whole_roster():
    Path("bank/propped.yaml").write_text(Path("bank/propped.yaml").read_text().replace("to: 39", "to: 11"))
    dealt = own("--distinct")
    right = {student: propped(**values) for student, values in dealt.items()}
    assert scores(marked(wide(right, ["s3"]), "--roster", "class.csv", "--distinct")) == {"s3": 7}
    for student in dealt:
        answers = write("mine.yaml", f"Ry_B: {right[student]['Ry_B']}")
        run(
            "check",
            "bank/propped.yaml",
            answers,
            "--student",
            student,
            "--seed=oak",
            "--roster=class.csv",
            "--distinct",
        )


def test_the_wrong_seed_is_suspected(right):
    assert "Almost nothing is right" in mark(wide(right), "--seed=elm").stderr


def test_workbooks_in_and_out_keep_text_as_text(right):
    workbook = Workbook()
    for row in (["Student ID", "2: Ry_B", "3: Ry_B"], ["s2", right["s2"]["Ry_B"], "'+2"], ["s3", None, SIMPLE]):
        workbook.active.append(row)
    workbook.save("returned.xlsx")
    mark(Path("returned.xlsx"), "--roster", "class.csv", out="marks.xlsx")
    sheets = load_workbook("marks.xlsx")
    assert [row[5] for row in sheets["Grades"].values] == ["Test 1", 3, 1, None]
    assert sheets["Grades"]["A2"].value == "=HYPERLINK(1)"
    assert [cell.value for sheet in sheets for row in sheet for cell in row if cell.data_type == "f"] == []


def test_the_csv_has_the_columns_that_canvas_needs_and_the_pages_escape_names(right):
    returned = wide(right, ["s1", "s2"]) + f"s3,{right['s3']['Ry_B'] * 4 / 3},<i>,\n"
    mark(returned, "--roster", "class.csv", "--feedback", "pages", out="marks.csv")
    header, *rows = csv.reader(Path("marks.csv").read_text("utf-8-sig").splitlines())
    assert header[:6] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Test 1"]
    assert rows[1][:6] == ["'=HYPERLINK(1)", "", "s2", "s2", "", "7"]
    page, summary = (Path(name).read_text("utf-8") for name in ("pages/s3-b-Third-b.html", "marks-summary.html"))
    assert "&lt;b&gt;Third" in page
    assert "first mistake, worked" in page
    assert "step of the first mistake" in summary
    assert "from the lowest: 1, 0, 0, 0, 0, 0, 0, 0, 0, 2" in summary
    assert "&lt;i&gt;" in summary


@pytest.mark.parametrize(
    ("returned", "words"),
    [
        ("", "empty"),
        ("a,b\n1,2", "no column of student IDs"),
        ("ID,Ry_B\ns1,2", "no column holds"),
        ("ID,2: Ry_B\n", "no row"),
    ],
)
def test_a_file_with_nothing_to_mark_is_refused(returned, words):
    assert words in mark(returned, status=2).stderr
    assert not Path("marks.json").exists()


def test_set_and_parameters_give_values_and_check_says_when_it_has_none():
    answers = write("mine.yaml", "Ry_B: 45")  # 3wL/8, with w = 20 and L = 6
    assert "w = 11, L = 5" in " ".join(run("check", "bank/propped.yaml", answers, status=1).stdout.split())
    assert "first values" not in run("check", "bank/propped.yaml", answers, "--set", "w=20", "--set=L = 6").stdout
    assert "45" in run("solve", "bank/propped.yaml", "--set", "w=20", "--set", "L=600 cm", "-o", "a.json").stdout
    assert "no parameter `W`" in run("solve", "bank/propped.yaml", "--set", "W=20", status=2).stderr
    assert "as in `--set w=12`" in run("solve", "bank/propped.yaml", "--set", "w", status=2).stderr
    assert solutionbook.solve("bank/propped.yaml", parameters={"w": 20, "L": 6.0}).values["Ry_B"].value == 45
    marks = solutionbook.check("bank/propped.yaml", {"Ry_B": 37.5}, parameters={"w": 20})
    assert marks.first_wrong is None
    assert "L = 5" in marks.verdict
