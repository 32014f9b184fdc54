"""The page's own files and its examples, which `serve` and `site` share."""

from collections.abc import Iterable
from pathlib import Path

from solutionbook.problem.keywords import PROBLEM_KEYS, STRUCTURES
from solutionbook.problem.text.document import parse
from solutionbook.problem.text.encoding import read_text
from solutionbook.web.messages import Reply

STATIC = Path(__file__).parent / "static"
# Not left to `mimetypes`, which on Windows believes whatever the registry says about `.js`.
TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
# The typeset working sizes its columns with `style` attributes, and its fonts are inside its stylesheet.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; img-src 'self'; "
    "font-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'"
)


def page_files() -> dict[str, Reply]:
    """By their addresses."""
    from solutionbook.render.formats.html import stylesheet

    paths = (path for path in sorted(STATIC.rglob("*")) if path.suffix in TYPES)
    files = {path.relative_to(STATIC).as_posix(): Reply(path.read_bytes(), TYPES[path.suffix]) for path in paths}
    return files | {"working.css": Reply(stylesheet().encode(), "text/css")}


def examples_in(files: Iterable[Path]) -> list[dict[str, str]]:
    """In the order of their titles."""
    found = []
    for file in files:
        text = read_text(file)
        fields = parse(text, str(file)).fields(PROBLEM_KEYS, "a problem")
        title = fields["title"].text("the title") if "title" in fields else ""
        structure = fields["structure"].keyword(STRUCTURES, "a kind of structure")
        found.append({"name": file.stem, "title": title or file.stem, "structure": structure, "text": text})
    return sorted(found, key=lambda example: example["title"])
