"""Finished work, kept by a digest of all that went into it. An entry is a zip of JSON and pictures: never code."""

import json
import os
import re
import time
from contextlib import suppress
from dataclasses import field
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from solutionbook.problem.errors import InputError
from solutionbook.records import record
from solutionbook.render.look import Look
from solutionbook.render.output import write_whole
from solutionbook.resources import PACKAGE, TEMPLATES

KEPT_DAYS = 60  # since an entry was last used
_ENTRY = re.compile(r"[0-9a-f]{64}\.zip")
_CLUTTER = re.compile(r"(^|/)(\.|Thumbs\.db$|desktop\.ini$)")  # hidden files, and what a file manager leaves


@record
class Product:
    data: dict[str, Any] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    keep: bool = True  # a failure is tried again next time


def digest(*things: object) -> str:
    return sha256(repr(things).encode(errors="backslashreplace")).hexdigest()


def version() -> str:
    """Of the code and the templates themselves, since a checkout changes without a new version number.

    It is the same on every system, so that the computers of a cluster can compare theirs.
    """
    return digest(_contents(PACKAGE, "*.py"), _contents(TEMPLATES, "*"))


def _contents(folder: Path, pattern: str) -> list[tuple[str, bytes]]:
    # Git on Windows changes the line endings as it checks a file out.
    files = files_in(folder, pattern).items()
    return [(name, sha256(content.replace(b"\r\n", b"\n")).digest()) for name, content in files]


def files_in(folder: Path, pattern: str = "*") -> dict[str, bytes]:
    """By their names within the folder. The names are sorted as text, since each system sorts paths in its own way."""
    found = {}
    for file in folder.rglob(pattern):
        name = file.relative_to(folder).as_posix()
        if not _CLUTTER.search(name):
            with suppress(OSError):  # a folder
                found[name] = file.read_bytes()
    return dict(sorted(found.items()))


class Cache:
    """It only ever saves time: an entry that is damaged, or that cannot be written, is work to do again."""

    def __init__(self, folder: Path, look: Look) -> None:
        own = _contents(Path(look.templates), "*") if look.templates else None
        self._folder, self._salt = folder, digest(version(), own, look.stylesheet(), look.logo_image())
        with suppress(OSError):
            folder.mkdir(0o700, parents=True, exist_ok=True)  # it holds the answers

    def get(self, key: str) -> Product | None:
        path = self._path(key)
        try:
            with ZipFile(path) as entry:
                files = {name: entry.read(name) for name in entry.namelist()}
                whole = entry.comment == f"{path.stem} {len(files)}".encode()
            product = Product(dict(json.loads(files.pop("data.json"))), files)
        except Exception:  # damage shows as an error of zipfile, zlib, json or the system
            return None
        with suppress(OSError):
            os.utime(path)
        return product if whole and all(re.fullmatch(r"\w[\w.-]*", name) for name in files) else None

    def put(self, key: str, product: Product) -> None:
        packed, path = BytesIO(), self._path(key)
        with ZipFile(packed, "w") as entry:
            entry.writestr("data.json", json.dumps(product.data), ZIP_DEFLATED, 1)
            for name, content in product.files.items():
                entry.writestr(name, content, ZIP_STORED)
            entry.comment = f"{path.stem} {len(product.files) + 1}".encode()
        with suppress(InputError):
            write_whole(path, packed.getvalue())

    def prune(self) -> None:
        oldest = time.time() - KEPT_DAYS * 24 * 3600
        with suppress(OSError):
            for file in self._folder.iterdir():
                if _ENTRY.fullmatch(file.name) and file.stat().st_mtime < oldest:
                    file.unlink()

    def _path(self, key: str) -> Path:
        return self._folder / f"{digest(self._salt, key)}.zip"
