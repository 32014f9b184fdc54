"""Whether a file may be written, asked before any work is spent on it."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from solutionbook.problem.errors import InputError, Place, did_you_mean

REPORT_ENDINGS = (".pdf", ".html", ".json", ".tex")


def check_destination(path: Path, endings: Sequence[str], inputs: Iterable[Path | None] = ()) -> None:
    place, ending = Place(str(path)), path.suffix.lower()
    try:
        folder = path.is_dir()
        overwrites = path.exists() and any(file and file.exists() and path.samefile(file) for file in inputs)
    except OSError as error:
        raise InputError(f"cannot write here ({error.strerror}).", place, "Choose another name.") from error
    if folder:
        raise InputError(
            "this is a folder.", place, f"Name a file in it, such as `{path / ('solution' + endings[0])}`."
        )
    if overwrites:
        raise InputError("the output would overwrite its own input.", place, "Choose another name for the output.")
    if ending not in endings:
        fault = f"`{path.suffix}` is not a format that can be written." if ending else "the name has no ending."
        mend = f"The ending picks the format: {', '.join(endings)}. {did_you_mean(ending, endings)}"
        raise InputError(fault, place, mend.strip())
