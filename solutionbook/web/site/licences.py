"""The licences of all that a site hands on to its visitors."""

import re
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from solutionbook.resources import TEMPLATES
from solutionbook.web.site.downloads import PINS, PYODIDE, PYTHON
from solutionbook.web.site.packs import wheel_files

_LICENCE = re.compile(r"(?i)\.dist-info/(licenses/|licen[cs]e|copying|notice)")


def licences(cache: Path) -> bytes:
    """One text file, with a heading for each part."""
    rule = "=" * 80
    return "".join(f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n\n" for title, text in _parts(cache)).encode()


def _parts(cache: Path) -> Iterator[tuple[str, str]]:
    notice = "Pyodide is under the Mozilla Public License 2.0. Its source is at https://github.com/pyodide/pyodide."
    yield str(PYODIDE), f"{notice}\n\n{_mozilla_licence()}"
    notice = "Python is under the PSF License Agreement (https://docs.python.org/3/license.html). It is compiled here."
    home = [Path(sysconfig.get_path(name), "LICENSE.txt") for name in ("stdlib", "data")]
    yield f"Python {PYTHON}", f"{notice}\n\n{_first_text(home)}"
    for pin in PINS:
        for name, content in wheel_files(pin, cache).items() if pin.platform else ():
            if _LICENCE.search(name):
                yield f"{pin}: {name.partition('/')[2]}", content.decode(errors="replace")
    yield "The fonts", _first_text([TEMPLATES / "html" / "fonts" / "LICENSE.txt"])


def _mozilla_licence() -> str:
    """Pyodide's package has no copy of it, but pikepdf, which is installed with us, is under the same one."""
    files = (file for file in metadata.files("pikepdf") or () if file.name == "LICENSE.txt")
    return _first_text(Path(file.locate()) for file in files) or "The licence is at https://mozilla.org/MPL/2.0/."


def _first_text(files: Iterable[Path]) -> str:
    return next((file.read_text("utf-8", "replace") for file in files if file.is_file()), "")
