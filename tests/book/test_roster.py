import csv
import re
from pathlib import Path

import pytest
from books import PROPPED, as_json, book, drawn, page_texts, propped, stated_values, write
from openpyxl import Workbook

from solutionbook.book import build
from solutionbook.book.model import Student
from solutionbook.book.roster import file_names, read_roster

CLASS = [Student("007", "Zoë Müller"), Student("12", "Ana Díaz")]
PLAIN = "id,name\n007,Zoë Müller\n12,Ana Díaz\n"


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN.encode(),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", ";").replace("\n", "\r").encode("cp1252"),
        ("sep=;\n" + PLAIN.replace(",", ";")).encode(),
        "Structures II,,\n,,\nNo,Roll No.,Student's Name\n1,007,Zoë  Müller\n,,\n2, 12 ,Ana Díaz,\n\n".encode(),
        'First name,Surname,ID number,Email address\nZoë,Müller,="007",\nAna,Díaz,12.0,\n'.encode(),
        "Student,ID,SIS User ID\n    Points Possible,,\nZoë Müller,1,'007\nAna Díaz,2,12\n".encode(),
        (PLAIN.replace(",", ";") + "Total;2\n").encode(),
        "Name,ID\nZoë Müller,007\nAna Díaz,12\nTotal,2\n".encode(),
        "ID number,Full name,Username\n,Zoë Müller,007\n,Ana Díaz,12\n".encode(),
        "Student,ID,SIS User ID,Quiz (4)\n,,,Manual Posting\n  Points Possible,,,10\nZoë Müller,1,007,\n"
        'Ana Díaz,2,12,\n"Student, Test",3,,\n'.encode(),
        "Name;Vorname;Matrikelnummer\nMüller;Zoë;007\nDíaz;Ana;12".encode(),
    ],
)
def test_a_roster_is_read_as_spreadsheets_save_it(saved):
    Path("class.csv").write_bytes(saved)
    assert read_roster(Path("class.csv")) == CLASS


def test_a_roster_may_be_a_workbook():
    workbook = Workbook()
    workbook.active.append(["Notes on the course"])
    sheet = workbook.create_sheet("Class")
    for row in (["Structures II"], [], ["Student ID", "Name"], ["007", "Zoë Müller"], [12, "Ana Díaz"], ["Total", 2]):
        sheet.append(row)
    workbook.save("class.xlsx")
    assert read_roster(Path("class.xlsx"), notes := []) == CLASS
    assert notes == ["Line 6 of class.xlsx is passed over, as the summary `Total`."]
    assert "not a workbook" in book("week.yaml", "--roster", write("bad.xlsx", "id\n1"), status=2).stderr


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id,name\n7,A\n8,B\n007,C", "line 4: the ID `007` is given twice (first on line 2)"),
        ("id,name\n7,A\n,B", "line 3: this student has no ID"),
        ("id,name\n2.02104E+11,A", "line 2: the spreadsheet has rounded this ID"),
        ("id,name\n7,Díaz, Ana", "line 2: this row has more cells"),
        ('id,name\n7,"Ana\n8,Ben\n', "line 2: a cell that starts here runs on"),
        ("7,Ana\n8,Ben", "line 1: the roster has no column of student IDs"),
        ("id,name\n", "lists no students"),
        ("\n", "is empty"),
    ],
)
def test_a_fault_in_a_roster_is_named(text, said):
    assert said in book("week.yaml", "--roster", write("class.csv", text), status=2).stderr


def test_file_names_are_safe_and_distinct():
    students = [Student("../1", "a/b"), Student("1", "A:B"), Student("CON"), Student("?"), Student("2", "李" * 200)]
    names = list(file_names(students).values())
    assert len({name.casefold() for name in names}) == len(students)
    assert all(name.replace("-", "").isalnum() and len(name.encode()) < 200 and name != "CON" for name in names)


def test_a_student_keeps_their_numbers_whoever_else_is_listed():
    def numbers(text):
        problems = as_json("bank/propped.yaml", "--roster", write("class.csv", text))["problems"]
        return {int(problem["student"]["id"]): problem["parameters"] for problem in problems}

    before, after = numbers(PLAIN), numbers("name,id\nNew,3\nAna D.,12\nZoë,7\n")
    assert before == {7: after[7], 12: after[12]}
    assert before[7] != before[12]


def test_each_student_has_a_paper_and_its_solution_and_the_marker_has_one_key():
    book("week.yaml", "--roster", write("class.csv", PLAIN), "-o", "out/week.pdf")
    book("week.yaml", "--roster", "class.csv", "-o", "key.csv")
    rows = list(csv.DictReader(Path("key.csv").read_text("utf-8-sig").splitlines()))
    key = "\n".join(page_texts("out/week.pdf")[1:])
    assert len(list(Path("out").rglob("*.pdf"))) == 5
    assert key.count("Simple beam") == 1
    for student, name in zip(CLASS, ("007-Zoë-Müller.pdf", "12-Ana-Díaz.pdf"), strict=True):
        paper, solution = ("\n".join(page_texts(f"out/week-{kind}/{name}")) for kind in ("papers", "solutions"))
        w, L = stated_values(paper)
        answer = propped(w, L)["Ry_A"]
        assert str(student) in paper
        assert stated_values(solution) == (w, L)
        assert re.search(rf"{re.escape(str(student))} {w} {L} {f'{answer:.3f}'[:2]}", key)  # a row of their own
        assert "Ry_A" in paper  # a box for it
        row = next(
            row for row in rows if (row["student"], row["problem"], row["quantity"]) == (student.id, "2", "Ry_A")
        )
        assert float(row["value"]) == pytest.approx(answer)


def html_set(*words, status=0):
    return book(
        "bank/propped.yaml", "--roster", write("class.csv", PLAIN), "-o", "out/week.html", *words, status=status
    )


def contents(folder="out"):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*.*") if path.is_file()
    }


def test_the_seed_is_on_the_key_and_in_the_csv_but_on_nothing_for_students():
    html_set("--seed", "larch")
    assert {name for name, content in contents().items() if b"larch" in content} == {"week.html", ".week.set.json"}
    book("week.yaml", "--roster", "class.csv", "--seed", "larch", "-o", "key.csv")
    assert {row["seed"] for row in csv.DictReader(Path("key.csv").read_text("utf-8-sig").splitlines())} == {"larch"}
    header, *rows = Path("out/week-returns.csv").read_text("utf-8-sig").splitlines()
    assert header.startswith("Student ID,Name,1: Ry_A,")
    assert [row.rstrip(",") for row in rows] == ["007,Zoë Müller", "12,Ana Díaz"]


def test_another_seed_keeps_the_earlier_set_beside_the_new():
    html_set("--seed", "a")
    assert "earlier set" not in html_set("--seed", "a").stderr
    first = contents()
    assert "kept as week-seed-a.html" in html_set("--seed", "b", "--edition", "questions").stderr
    now = contents()
    assert all(now[name.replace("week", "week-seed-a", 1)] == first[name] for name in first if name[0] != ".")
    assert "week.html" not in now  # the old key does not stand beside the new papers


def test_an_interrupted_run_leaves_the_earlier_set_whole(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    html_set("--seed", "a")
    first = contents()
    monkeypatch.setattr(build, "markers_key", interrupt)  # by then every new paper has been made
    html_set("--seed", "b", status=130)
    assert contents() == first


def roster_of(count):
    return write("class.csv", "id\n" + "\n".join(map(str, range(1, count + 1))))


@pytest.mark.parametrize(("count", "why"), [(46, "It has only 45 sets of values."), (30, "Add `--distinct`")])
def test_students_who_share_their_numbers_are_counted_and_the_cause_is_named(count, why):
    said = book("bank/propped.yaml", "--roster", roster_of(count), "-o", "a.csv").stderr
    assert f"of {count} students the same numbers" in said
    assert why in said


def test_distinct_gives_each_student_their_own_numbers_and_a_late_one_changes_nothing():
    write("off.yaml", PROPPED.replace("loads: [", "loads: [{point: 1, member: AB, at: 6}, "))  # L = 5 is too short
    dealt = {count: drawn("off.yaml", "--roster", roster_of(count), "--distinct") for count in (12, 30, 60)}
    pairs = [(each["w"], each["L"]) for each in dealt[60]]
    assert sorted(pairs[:30]) == sorted(pairs[30:]) == [(w, L) for w in range(11, 40, 2) for L in (7, 9)]
    assert (dealt[12], dealt[30]) == (dealt[60][:12], dealt[60][:30])


def test_distinct_takes_a_problem_that_does_not_vary_and_fails_one_that_has_no_sound_draw():
    write("bank/loose.yaml", PROPPED.replace("A: fixed, ", ""))
    data = as_json("bank", "--roster", roster_of(2), "--distinct", status=1)
    assert [each["file"] for each in data["problems"]] == ["propped.yaml", "simple.yaml"] * 2
    assert ["unstable" in each["cause"] for each in data["failed"]] == [True]
    assert "goes with --roster" in book("bank", "--distinct", status=2).stderr


@pytest.mark.parametrize("words", [("--variants", "2"), ("-o", "quiz.xml"), ("-o", "class.csv")])
def test_what_does_not_go_with_a_roster_is_refused(words):
    book("week.yaml", "--roster", write("class.csv", PLAIN), *words, status=2)
    assert Path("class.csv").read_text("utf-8") == PLAIN
