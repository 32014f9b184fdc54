"""A table with a row for each student, however a spreadsheet, a form or a learning management system saved it."""

import csv
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence
from io import StringIO
from pathlib import Path
from zipfile import ZipFile

from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.text.encoding import read_text
from solutionbook.records import record

MOST_TITLE_ROWS = 20  # above the header
MOST_UNPACKED = 100_000_000  # bytes in a workbook
MOST_ROWS, MOST_COLUMNS = 100_000, 2000
SEPARATORS = ",;\t|"
WORKBOOKS = (".xlsx", ".xlsm")


@record
class Row:
    cells: list[str]
    place: Place
    unclosed: bool = False  # a quote opens in it and does not close

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@record
class Table:
    header: Row
    rows: list[Row]  # none is blank


def read_table(path: Path, is_header: Callable[[Sequence[str]], bool]) -> tuple[Table | None, Row | None]:
    """The table under the first header that is found; and the file's first row, to point at if none is."""
    first = None
    for rows in _readings(path):
        first = first or next(iter(rows), None)
        for index, row in enumerate(rows[:MOST_TITLE_ROWS]):
            unsplit = len(row.cells) == 1 and any(separator in row[0] for separator in SEPARATORS)
            if is_header(row.cells) and not unsplit:
                return Table(row, rows[index + 1 :]), first
    return None, first


def inert(cell: str | float | None) -> str:
    """For CSV. A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell + 0:.10g}"
    return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@＝＋－＠")) or cell[:1] in ("\t", "\r") else cell


def to_csv(rows: Sequence[Sequence[str | float | None]]) -> bytes:
    """The byte-order mark is what makes Excel read it as UTF-8."""
    out = StringIO()
    csv.writer(out).writerows(map(inert, row) for row in rows)
    return out.getvalue().encode("utf-8-sig", "replace")


def _readings(path: Path) -> Iterator[list[Row]]:
    """Each sheet of a workbook, or a text under each separator."""
    if path.suffix.lower() in (".xls", ".ods", ".numbers"):
        raise InputError("this kind of workbook cannot be read.", Place(str(path)), "Save it as XLSX or CSV.")
    if path.suffix.lower() in WORKBOOKS and path.is_file():
        yield from _sheets(path)
        return
    text = re.sub(r"(?m)^```\w* *$", "", read_text(path))
    declared = re.match(r'(?i)\s*"?sep=(.)"?[,;\t ]*\n', text)
    for separator in declared[1] if declared else SEPARATORS:
        yield list(_text_rows(text.split("\n"), separator, str(path)))


def _text_rows(lines: list[str], separator: str, file: str) -> Iterator[Row]:
    start = 0
    while start < len(lines):
        cells, count = _one_row(lines, start, separator)
        place = Place(file, start + 1, text=lines[start])
        if cells is None:
            yield Row([tidy(cell.strip('"')) for cell in lines[start].split(separator)], place, unclosed=True)
        elif any(tidied := [tidy(cell) for cell in cells]):
            yield Row(tidied, place)
        start += count


def _one_row(lines: list[str], start: int, separator: str) -> tuple[list[str] | None, int]:
    """Its cells and how many lines it takes. A quote that never closes spoils its own line, and no other."""
    for strict, stop in ((True, len(lines)), (False, start + 1)):
        source = (lines[index] + "\n" for index in range(start, stop))
        reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict)
        try:
            cells = next(reader, [])
        except (csv.Error, ValueError, TypeError):
            continue
        if strict or not any("\n" in cell for cell in cells):
            return cells, reader.line_num
    return None, 1


def _sheets(path: Path) -> list[list[Row]]:
    from openpyxl import load_workbook

    place = Place(str(path))
    try:
        with ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
                raise InputError("this workbook is too large.", place, "Save the one sheet as CSV.")
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):  # of styles, which are not read
            sheets = load_workbook(stream, read_only=True, data_only=True).worksheets
            found = []
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = zip(range(1, MOST_ROWS), sheet.iter_rows(values_only=True), strict=False)
                found.append([row for number, values in rows if (row := _sheet_row(values, str(path), number))])
            return found
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in many ways, in the zip and in the XML
        raise InputError("this is not a workbook that can be read.", place, "Save it again as XLSX or CSV.") from None


def _sheet_row(values: Sequence[object], file: str, number: int) -> Row | None:
    cells = [tidy(_as_typed(value)) for value in values[:MOST_COLUMNS]]
    return Row(cells, Place(file, number)) if any(cells) else None


def _as_typed(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if hasattr(value, "isoformat"):  # what a spreadsheet makes of 3/4, which must not pass for a subtraction
        return f"the date {value}"
    return "" if value is None else str(value)


def tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", re.sub("[\u200b\ufeff\x00-\x08\x7f-\x9f]", "", cell)).split())
