"""A book file, a folder of problems or a single problem, as a `Book`. No problem is read here beyond its kind."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count
from pathlib import Path

from solutionbook.book.formula import read_formula
from solutionbook.book.model import Book, Exercise, Item, Part, Theory
from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.keywords import DETAILS
from solutionbook.problem.names import method_names
from solutionbook.problem.text.document import Node, parse, read_text, require_known_format
from solutionbook.problem.text.tree import listed, quoted
from solutionbook.records import record
from solutionbook.trace.printing.notation import Math

Keys = Mapping[str, tuple[str, ...]]

_LIST: Keys = {"problems": ("questions", "items"), "instructions": (), "detail": ()}
_CREDIT: Keys = {"title": (), "marks": ("mark", "points"), "source": ()}
BOOK_KEYS: Keys = {
    "format": (),
    "title": (),
    "course": (),
    "institution": ("university", "college", "school"),
    "logo": (),
    "parts": ("sections", "chapters"),
    **_LIST,
    "$schema": (),
}
PART_KEYS: Keys = {"title": ("name",), "marks": _CREDIT["marks"], "method": ("methods",), **_LIST}
EXERCISE_KEYS: Keys = {"file": ("problem", "path"), **_CREDIT, "method": ("methods",), "ask": (), "detail": ()}
THEORY_KEYS: Keys = {"question": (), "answer": (), "given": (), "formula": ("formulas", "formulae"), **_CREDIT}

ENDINGS = (".yaml", ".yml", ".json")
_PROBLEM_KEY = re.compile(r"""(?im)(^|[{,])\s*["']?(structure|nodes)["']?\s*:""")
_OUR_JSON = re.compile(
    rb'(?s)\{\s*("format": 1,\s*"title": [^\n]*\s*"(convention": "c?cw",\s*"units": \{[^}]*\},\s*"question|edition)"'
    rb'|"first_wrong"|"\$schema": "http://json-schema)'
)


@record
class _Defaults:
    """What a part gives to those of its problems that do not say otherwise."""

    marks: float | None
    methods: tuple[str, ...]
    detail: str | None


def read_book(path: Path) -> Book:
    if path.is_dir():
        return _folder(path)
    document = parse(read_text(path), str(path))
    if _keys(document) & {"structure", "nodes"}:
        return Book(path.stem, _as_title(path.stem), (Part("", "", (Exercise(1, path),)),))
    return _book(document, path)


def _folder(folder: Path) -> Book:
    try:
        files = [file for file in folder.iterdir() if file.suffix.lower() in ENDINGS and file.name[0] not in ".~"]
    except OSError as error:
        raise InputError(f"the folder cannot be read ({error.strerror}).", Place(str(folder))) from None
    files = sorted((file for file in files if not file.is_dir()), key=_natural_order)
    problems = [file for file in files if _meant_as_problem(file)]
    if own := next((file for file in files if file.stem.lower() == "book" and file not in problems), None):
        book = read_book(own)
        named = {file.resolve() for file in book.files if file}
        unlisted = listed((file.name for file in problems if file.resolve() not in named), most=8)
        return replace(book, notes=(f"Following {own}" + f", which does not list {unlisted}" * bool(unlisted) + ".",))
    if not problems:
        mend = "Put problem files in it (`solutionbook new` has examples). Folders within it are not searched."
        raise InputError("this folder holds no problem file.", Place(str(folder)), mend)
    others = [file.name for file in files if file not in problems and not file.stem.lower().endswith(".expected")]
    notes = (f"Passed over, as not problems: {listed(others, most=8)}.",) if others else ()
    name = folder.resolve().name or "book"
    part = Part("", "", tuple(Exercise(number, file) for number, file in enumerate(problems, 1)))
    return Book(name, _as_title(name), (part,), notes=notes)


def _natural_order(file: Path) -> tuple[list[str | int], str]:
    pieces = re.split(r"([0-9]+)", file.stem.casefold())
    return [int(piece) if i % 2 else piece for i, piece in enumerate(pieces)], file.name


def _meant_as_problem(file: Path) -> bool:
    """A file is passed over only if it is plainly something else, so that a broken problem is reported."""
    if file.stem.lower().endswith(".expected"):
        return False
    try:
        with file.open("rb") as stream:
            if _OUR_JSON.match(stream.read(4000)):
                return False
        text = read_text(file)
        if file.stem.lower() != "book" and _PROBLEM_KEY.search(text):
            return True
        keys = _keys(parse(text, str(file)))
    except (InputError, OSError):
        return file.stem.lower() != "book"
    a_book = bool(keys & {"parts", "problems", *BOOK_KEYS["parts"], *BOOK_KEYS["problems"]})
    answers = bool(keys) and all(re.fullmatch(r"\w+_[\w-]+|dsi|dki", key) for key in keys)
    return bool(keys & {"structure", "nodes"}) or not (a_book or answers or file.stem.lower() == "book")


def _keys(node: Node) -> set[str]:
    return {(key.scalar or "").strip().lower() for key, _ in node.mapping or ()}


def _as_title(name: str) -> str:
    words = re.sub(r"[-_\s]+", " ", name).strip()
    return words[:1].upper() + words[1:]


def _book(document: Node, file: Path) -> Book:
    if document.mapping is None:
        mend = "A book starts with lines such as `title: Week 4` and `problems: [beam.yaml, portal.yaml]`."
        raise document.error("the file is empty." if document.empty else "this is not a book file.", mend)
    require_known_format(document, "book")
    fields, numbers = _fields(document, BOOK_KEYS, "a book"), count(1)
    if fields["parts"].empty == fields["problems"].empty:
        found = "neither `parts` nor `problems`" if fields["parts"].empty else "both `parts` and `problems`"
        raise document.error(f"the book has {found}.", "List the problems under `problems`, or under each of `parts`.")
    given = [_fields(part, PART_KEYS, "a part") for part in fields["parts"].items("`parts`")]
    given = given or [dict.fromkeys(PART_KEYS, Node(document.place)) | {"problems": fields["problems"]}]
    name = (file.resolve().parent.name or "book") if file.stem.lower() == "book" else file.stem
    return Book(
        name,
        _line(fields["title"], "the title") or _as_title(name),
        tuple(_part(part, file.parent, numbers, _detail(fields["detail"])) for part in given),
        _line(fields["course"], "the course"),
        _line(fields["institution"], "the institution"),
        fields["instructions"].text("the instructions"),
        None if fields["logo"].empty else _path(fields["logo"], file.parent),
        file,
    )


def _fields(node: Node, keys: Keys, what: str) -> dict[str, Node]:
    return dict.fromkeys(keys, Node(node.place)) | node.fields(keys, what)


def _line(node: Node, what: str) -> str:
    return " ".join(node.text(what).split())


def _path(node: Node, folder: Path) -> Path:
    """A book written on Windows is read the same elsewhere."""
    if not (name := node.text("a file's name")):
        raise node.error("no file is named here.", "Give a problem's `file`, or a theory `question` and its `answer`.")
    return folder / name.replace("\\", "/")


def _part(fields: Mapping[str, Node], folder: Path, numbers: Iterator[int], detail: str | None) -> Part:
    entries = fields["problems"].items("`problems`")
    if not entries:
        raise fields["problems"].error("no problems are listed here.", "List their files under `problems`.")
    defaults = _Defaults(_marks(fields["marks"]), _methods(fields["method"]), _detail(fields["detail"]) or detail)
    items = tuple(_item(entry, next(numbers), folder, defaults) for entry in entries)
    return Part(_line(fields["title"], "the title"), fields["instructions"].text("the instructions"), items)


def _item(node: Node, number: int, folder: Path, defaults: _Defaults) -> Item:
    if node.mapping is None:
        return Exercise(number, _path(node, folder), defaults.marks, methods=defaults.methods, detail=defaults.detail)
    theory = bool(_keys(node) & {"question", "answer"})
    fields = _fields(node, *((THEORY_KEYS, "a theory question") if theory else (EXERCISE_KEYS, "a book's problem")))
    marks = defaults.marks if fields["marks"].empty else _marks(fields["marks"])
    source, title = _line(fields["source"], "the source"), _line(fields["title"], "the title")
    if not theory:
        ask = tuple(dict.fromkeys(name.word("`ask`") for name in fields["ask"].words("`ask`")))
        methods = _methods(fields["method"]) or defaults.methods
        detail = _detail(fields["detail"]) or defaults.detail
        return Exercise(number, _path(fields["file"], folder), marks, source, title, methods, ask, detail)
    question, answer = fields["question"].text("the question"), fields["answer"].text("the answer")
    formulas = _formulas(fields["formula"])
    if not question or not (answer or formulas):
        missing = "answer" if question else "question"
        raise node.error(f"this theory question has no `{missing}`.", f"Add a line `{missing}:` with its text.")
    return Theory(number, question, answer, _formulas(fields["given"]), formulas, marks, source, title)


def _marks(node: Node) -> float | None:
    if node.empty:
        return None
    match = re.fullmatch(r"(?i)([0-9]{1,4}(?:[.,][0-9]{1,2})?) *(?:marks?|points?)?", node.word("`marks`"))
    if not match:
        raise node.error(f"{quoted(node.word('`marks`'))} is not a number of marks.", "Write a number, such as `8`.")
    return float(match[1].replace(",", "."))


def _methods(node: Node) -> tuple[str, ...]:
    return method_names([item.word("`method`") for item in node.words("`method`")], node.place)


def _detail(node: Node) -> str | None:
    return None if node.empty else node.keyword(DETAILS, "a depth of `detail`")


def _formulas(node: Node) -> tuple[Math, ...]:
    texts = [(item.text("a formula"), item.place) for item in node.items("a formula")]
    return tuple(read_formula(line, place) for text, place in texts for line in text.splitlines() if line.strip())
