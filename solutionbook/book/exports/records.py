"""A book for other programs: JSON, and a CSV of its answers."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from io import StringIO

from solutionbook.book.model import Book, Edition, Exercise, Failure
from solutionbook.book.solving import Worked
from solutionbook.render.formats import data

Cell = str | int | float | None


def to_json(book: Book, worked: Sequence[Worked], failures: Sequence[Failure], edition: Edition) -> bytes:
    parts = {item.number: part.title for part in book.parts for item in part.items}

    def record(each: Worked) -> data.Data:
        item = each.item
        place = {"number": item.number, "part": parts[item.number], "marks": item.marks, "source": each.source}
        found = {**each.product.data[edition], "title": each.title, **place}
        if isinstance(item, Exercise):
            found |= {"file": item.file.name, "variant": each.variant, "parameters": each.parameters}
        return found | ({"student": asdict(each.student)} if each.student else {})

    return data.to_json(
        {
            "format": 1,
            "title": book.title,
            "edition": edition,
            "problems": [record(each) for each in worked if isinstance(each.item, Exercise)],
            "theory": [record(each) for each in worked if not isinstance(each.item, Exercise)],
            "failed": [asdict(failure) for failure in failures],
        }
    )


def to_csv(worked: Sequence[Worked], edition: Edition) -> bytes:
    """A row for each answer. The byte-order mark is what makes Excel read it as UTF-8."""
    rows = [row for each in worked for row in _rows(each, edition)]
    out = StringIO()
    writer = csv.writer(out)
    writer.writerow(rows[0])
    writer.writerows(map(_inert, row.values()) for row in rows)
    return out.getvalue().encode("utf-8-sig", "replace")


def _rows(worked: Worked, edition: Edition) -> Iterator[dict[str, Cell]]:
    item, shown = worked.item, worked.product.data[edition]
    row: dict[str, Cell] = {"student": worked.student.id, "name": worked.student.name} if worked.student else {}
    title = worked.title if isinstance(item, Exercise) else item.question
    row |= {"problem": item.number, "variant": worked.variant, "title": title, "marks": item.marks}
    row["parameters"] = worked.values
    if edition == "questions":
        yield row
        return
    blank = dict.fromkeys(("quantity", "value", "unit", "exact", "meaning"))
    if not isinstance(item, Exercise):
        yield row | blank | {"exact": "; ".join(shown["formula"]), "meaning": shown["answer"]}
    elif not shown:
        yield row | blank
    else:
        for name, answer in shown.items():
            exact = f"({answer['expr']})" if answer["expr"].startswith("-") else answer["expr"]
            exact = exact if answer["value"] is None else None  # a sheet would take 3/4 for a date
            cells = (name, answer["value"], answer["unit"], exact, answer["meaning"])
            yield row | dict(zip(blank, cells, strict=True))


def _inert(cell: Cell) -> str:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell + 0:.10g}"
    return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@＝＋－＠")) or cell[:1] in ("\t", "\r") else cell
