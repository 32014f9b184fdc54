"""A file's bytes as text, however an editor or a spreadsheet saved them."""

import codecs
import re
from pathlib import Path

from solutionbook.problem import limits
from solutionbook.problem.errors import InputError, Place, did_you_mean

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Western text has its accents one or two at a time. These mark another script's code page, or damaged UTF-8.
_NOT_WESTERN = re.compile(
    rb"[\xa1-\xff]{4}|[\x80-\x9f\xa1-\xff]{5}|[\x81\x83\x88\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}"
)
_SAVE_AS_TEXT = "Save it from a text editor as plain text, in UTF-8."


def read_text(path: Path | str) -> str:
    path, place = Path(path), Place(str(path))
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file.", place, "Name one of the files in it.")
        with path.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file.", place, _near_file(path) or "Check its name and folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"the file cannot be read ({reason}).", place, "Check its name and permissions.") from None
    return decode(data, str(path))


def decode(data: bytes, file: str) -> str:
    check_size(len(data), file)
    text = _decoded(data, file).rstrip("\x1a")
    if re.search(r"[\x00-\x08\x0e-\x1a]", text) or text.startswith(("%PDF", "{\\rtf")):
        raise InputError("this is not a plain text file.", Place(file), _SAVE_AS_TEXT)
    return re.sub(r"\r+\n?", lambda ends: "\n" if ends[0].endswith("\n") else "\n" * len(ends[0]), text)


def check_size(size: int, file: str) -> None:
    if size > limits.FILE_BYTES:
        message = f"the file is too large: the limit is {limits.FILE_BYTES // 10**6} MB."
        raise InputError(message, Place(file), "Check that it is the right file, or split it into several.")


def _decoded(data: bytes, file: str) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) / 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data and not encoding:
        raise InputError("this is not a plain text file.", Place(file), _SAVE_AS_TEXT)
    if encoding or _NOT_WESTERN.search(data):
        message = "the text is not in UTF-8, UTF-16 or the Western Windows code page, so its encoding is unknown."
        raise InputError(message, Place(file, line), _SAVE_AS_TEXT)
    return data.decode("cp1252")


def _near_file(path: Path) -> str:
    try:
        return did_you_mean(path.name, [other.name for other in path.parent.iterdir()][:2000])
    except OSError:
        return ""
