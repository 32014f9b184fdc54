"""From a report to a file, in the format that the file's ending names. Each format is imported only when it is used."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.render.look import PLAIN, Look
from solutionbook.trace.solution import Report

ENDINGS = (".pdf", ".html", ".json", ".tex")


def render(report: Report, ending: str, look: Look = PLAIN, warnings: list[str] | None = None) -> bytes:
    """LaTeX comes without its figures, which `save` writes beside it."""
    match known_ending(f"report{ending}"):
        case ".json":
            from solutionbook.render.formats import data

            return data.to_json(data.report_data(report))
        case ".html":
            from solutionbook.render.formats import html

            return html.page(report, look).encode()
        case ".tex":
            from solutionbook.render.formats import latex

            return latex.files(report, "report", look, warnings)["report.tex"]
    if look.engine == "weasyprint":
        from solutionbook.render.formats import weasy

        return weasy.pdf(report, look, warnings)
    from solutionbook.render.formats import typst_pdf

    if look.css and warnings is not None:
        warnings.append("A stylesheet has no effect on this PDF: it applies to HTML and to the WeasyPrint engine.")
    return typst_pdf.pdf(report, look, warnings)


def save(report: Report, path: Path | str, look: Look = PLAIN) -> list[str]:
    """Returns warnings, such as of a character that no font has."""
    path, warnings = Path(path), list[str]()
    if known_ending(path) != ".tex":
        write_whole(path, render(report, path.suffix, look, warnings))
        return warnings
    from solutionbook.render.formats import latex

    files = latex.files(report, path.stem, look, warnings)
    source = files.pop(f"{path.stem}.tex")
    for name, content in files.items():
        write_whole(path.parent / name, content)
    write_whole(path, source)
    return warnings


def known_ending(path: Path | str, endings: tuple[str, ...] = ENDINGS) -> str:
    ending = Path(path).suffix.lower()
    ending = ".html" if ending == ".htm" else ending
    if ending in endings:
        return ending
    mend = f"End the name with {', '.join(endings[:-1])} or {endings[-1]}."
    if not ending:
        fault = (
            "this is a folder, not a file." if Path(path).is_dir() else "the name has no ending to tell the format by."
        )
        raise InputError(fault, Place(str(path)), mend)
    mend = f"{did_you_mean(ending, endings)} {mend}".strip()
    raise InputError(f"there is no format with the ending `{ending}`.", Place(str(path)), mend)


def write_whole(path: Path | str, data: bytes) -> None:
    with whole_file(path) as stream:
        stream.write(data)


@contextmanager
def whole_file(path: Path | str) -> Iterator[BinaryIO]:
    """The file is replaced in one move, so that a reader finds either the old one or all of the new one."""
    path = Path(path)
    partial, replacing = path.parent / f".{os.urandom(6).hex()}.part", False
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file.", Place(str(path)), "Give the name of a file inside it.")
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as stream:
            yield stream
        replacing = True
        partial.replace(path)
    except OSError as error:
        raise _unwritable(path, error, replacing) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _unwritable(path: Path, error: OSError, replacing: bool) -> InputError:
    refused = isinstance(error, PermissionError) or error.errno in (errno.EROFS, errno.EBUSY)
    if refused and replacing:
        fault, mend = "the file cannot be replaced.", "If it is open in a viewer, close it; or choose another name."
    elif refused:
        fault, mend = f"the folder {path.parent} cannot be written to.", "Choose another folder."
    elif isinstance(error, FileExistsError | NotADirectoryError):
        fault, mend = "part of this path is a file, not a folder.", "Choose another folder."
    else:
        fault, mend = f"the file cannot be written ({error.strerror}).", ""
    return InputError(fault, Place(str(path)), mend)
