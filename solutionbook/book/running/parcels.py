"""A task packed for another computer, together with the logo, the stylesheet and the templates that it names."""

import pickle
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from io import BytesIO
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

from solutionbook.book.running.cache import digest, files_in, version
from solutionbook.problem.errors import InputError
from solutionbook.records import record
from solutionbook.render.look import Look

_FILES_OF_A_LOOK = ("logo", "css", "templates")
_UNPACKING = Lock()


@record
class Enclosure:
    """A file, or a folder of files."""

    origin: str  # where it is on the computer that sent it
    content: bytes | dict[str, bytes]


@record
class Parcel:
    """A call to make on a worker."""

    call: bytes  # pickled, with each look's files left to be put in
    enclosures: dict[str, Enclosure]  # by a digest of their content
    version: str

    def __call__(self) -> Any:
        if self.version != running_version():  # a worker that joined after the run began
            raise another_version()
        copies = {name: _unpacked(name, enclosure) for name, enclosure in self.enclosures.items()}
        try:
            return _Unpickler(self.call, copies).load()()
        except InputError as error:
            raise self._at_origin(error, copies) from None

    def _at_origin(self, error: InputError, copies: dict[str, str]) -> InputError:
        """The error, naming the user's own file and not the worker's copy."""
        place = error.place
        for name, copy in copies.items():
            if place and place.file.startswith(copy):
                place = replace(place, file=self.enclosures[name].origin + place.file.removeprefix(copy))
        return InputError(error.message, place, error.mend)


def packed(call: Callable[[], Any]) -> Parcel:
    stream = BytesIO()
    pickler = _Pickler(stream)
    pickler.dump(call)
    return Parcel(stream.getvalue(), pickler.enclosures, running_version())


@cache
def running_version() -> str:
    """It is read once, since a process keeps the code that it started with."""
    return version()


def another_version() -> InputError:
    return InputError("The Dask workers lack this version of solutionbook.", mend="Install the same one on each.")


class _Pickler(pickle.Pickler):
    def __init__(self, stream: BytesIO) -> None:
        super().__init__(stream)
        self.enclosures: dict[str, Enclosure] = {}

    def persistent_id(self, item: Any) -> dict[str, Any] | None:
        if isinstance(item, PurePath):
            raise TypeError(f"a task holds the path {item}, which it must hold as a string")
        if not isinstance(item, Look):
            return None
        return vars(item) | {field: self._enclosed(getattr(item, field)) for field in _FILES_OF_A_LOOK}

    def _enclosed(self, origin: Path | str | None) -> str | None:
        if not origin:
            return None
        path = Path(origin)
        try:
            content = files_in(path) if path.is_dir() else path.read_bytes()
        except OSError as error:
            raise InputError(f"{origin} cannot be read ({error.strerror}).") from None
        name = digest(content)
        self.enclosures[name] = Enclosure(str(origin), content)
        return name


class _Unpickler(pickle.Unpickler):
    def __init__(self, call: bytes, copies: dict[str, str]) -> None:
        super().__init__(BytesIO(call))
        self._copies = copies

    def persistent_load(self, fields: Any) -> Look:
        return Look(**fields | {field: self._copies.get(fields[field]) for field in _FILES_OF_A_LOOK})


@cache
def _scratch() -> TemporaryDirectory[str]:
    """It is removed when the worker ends."""
    return TemporaryDirectory(prefix="solutionbook-")


def _unpacked(name: str, enclosure: Enclosure) -> str:
    """The path of this worker's copy, which the first task to need it writes."""
    with _UNPACKING:
        copy = Path(_scratch().name, name).resolve()
        if copy.exists():
            return str(copy)
        if isinstance(enclosure.content, bytes):
            copy.write_bytes(enclosure.content)
            return str(copy)
        copy.mkdir()
        for within, content in enclosure.content.items():
            (copy / within).parent.mkdir(parents=True, exist_ok=True)
            (copy / within).write_bytes(content)
        return str(copy)
