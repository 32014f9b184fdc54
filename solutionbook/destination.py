"""Whether a file may be written, asked before any work is spent on it."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from solutionbook.problem.errors import InputError, Place
from solutionbook.render.output import ENDINGS, known_ending


def check_destination(path: Path, inputs: Iterable[Path | None], endings: tuple[str, ...] = ENDINGS) -> None:
    for file in filter(None, inputs):
        with suppress(OSError):  # one of the two is not there
            if path.samefile(file):
                raise InputError("the output would overwrite its own input.", Place(str(path)), "Choose another name.")
    try:
        path.exists()
    except OSError as error:
        raise InputError(f"the file cannot be written ({error.strerror}).", Place(str(path))) from None
    known_ending(path, endings)
