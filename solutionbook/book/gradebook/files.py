"""A gradebook as CSV, XLSX or JSON."""

import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import Any

from solutionbook.book.gradebook.grading import Gradebook, Graded
from solutionbook.book.spreadsheet import to_csv
from solutionbook.render.formats.data import to_json

ENDINGS = (".csv", ".xlsx", ".json")
# Canvas takes these five and no others before the grades. Its `ID` is its own number for a user, so that stays empty
# and it matches by one of the next two. Moodle is told on import which column to match by.
PEOPLE = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")

Cell = str | float | None


def gradebook_file(gradebook: Gradebook, ending: str) -> bytes:
    if ending == ".json":
        return to_json(_data(gradebook))
    if ending == ".csv":
        return to_csv(_grades(gradebook))
    reports = [("Row", "Report"), *((report.row, report.words) for report in gradebook.reports)]
    return _workbook({"Grades": _grades(gradebook), "Answers": list(_answers(gradebook)), "Reports": reports})


def _data(gradebook: Gradebook) -> dict[str, Any]:
    def problem(graded: Graded) -> dict[str, Any]:
        marked = {key: graded.marked[key] for key in ("first_wrong", "marks", "notes")}
        blank = [name for name, status in graded.marked["statuses"].items() if status == "blank"]
        scored = {"score": round(graded.score, 2), "out_of": graded.out_of, "parameters": graded.parameters}
        return {"number": graded.number, **marked, "blank": blank, **scored}

    students = [
        {
            "id": script.student.id,
            "name": script.student.name,
            "score": script.score,
            "out_of": script.out_of,
            "problems": list(map(problem, script.problems)),
        }
        for script in gradebook.scripts
    ]
    return {
        "format": 1,
        "title": gradebook.book.title,
        "seed": gradebook.drawing.seed,
        "students": students,
        "absent": [student.id for student in gradebook.absent],
        "reports": [{"row": report.row, "message": report.words} for report in gradebook.reports],
    }


def _grades(gradebook: Gradebook) -> list[list[Cell]]:
    """The total, and then each problem if there are several. A student who returned nothing has empty cells."""
    title = gradebook.book.title
    numbers = sorted({problem.number for script in gradebook.scripts for problem in script.problems})
    numbers = numbers if len(numbers) > 1 else []
    rows: list[list[Cell]] = [[*PEOPLE, title, *(f"{title}, problem {number}" for number in numbers)]]
    scripts = {script.student: script for script in gradebook.scripts}
    for student in (*scripts, *gradebook.absent):
        script = scripts.get(student)
        scores = {problem.number: round(problem.score, 2) for problem in script.problems} if script else {}
        person = [student.name or student.id, None, student.id, student.id, None]
        rows.append([*person, script.score if script else None, *map(scores.get, numbers)])
    return rows


def _answers(gradebook: Gradebook) -> Iterator[list[Cell]]:
    yield ["Student ID", "Problem", "Quantity", "Given", "Mark", "Right value", "Hint"]
    for script in gradebook.scripts:
        for problem in script.problems:
            for mark in problem.marked["marks"]:
                given = problem.marked["given"][mark["name"]]
                marked = mark["status"], mark.get("expected"), mark["hint"]
                yield [script.student.id, problem.number, mark["name"], given, *marked]


def _workbook(sheets: dict[str, Sequence[Sequence[Cell]]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    workbook = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.freeze_panes = "A2"
        for row in rows:
            cells = [WriteOnlyCell(sheet, _storable(value)) for value in row]
            for cell in cells:
                if isinstance(cell.value, str):
                    cell.data_type = "s"  # or `=…` would be stored as a formula
            sheet.append(cells)
    workbook.save(content := BytesIO())
    return content.getvalue()


def _storable(value: Cell) -> Cell:
    return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", value) if isinstance(value, str) else value
