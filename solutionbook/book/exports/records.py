"""A book for other programs: JSON, and a CSV of its answers."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from solutionbook.book import spreadsheet
from solutionbook.book.model import Book, Edition, Exercise, Failure
from solutionbook.book.solving import Worked
from solutionbook.render.formats import data

Cell = str | int | float | None


def to_json(
    book: Book, worked: Sequence[Worked], failures: Sequence[Failure], edition: Edition, seed: str | None
) -> bytes:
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
            **({} if seed is None else {"seed": seed}),
            "problems": [record(each) for each in worked if isinstance(each.item, Exercise)],
            "theory": [record(each) for each in worked if not isinstance(each.item, Exercise)],
            "failed": [asdict(failure) for failure in failures],
        }
    )


def to_csv(worked: Sequence[Worked], edition: Edition, seed: str | None) -> bytes:
    """A row for each answer."""
    rows = [row | ({} if seed is None else {"seed": seed}) for each in worked for row in _rows(each, edition)]
    return spreadsheet.to_csv([list(rows[0]), *(list(row.values()) for row in rows)])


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
