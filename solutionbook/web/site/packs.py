"""The files that the browser's worker loads. Each is compressed here, since a plain file server compresses nothing.

Python sources are compiled beforehand, by Pyodide itself under Node, which halves the wait for the first solution.
"""

import gzip
import subprocess
import tarfile
import zlib
from collections.abc import Callable, Mapping
from functools import partial
from hashlib import sha256
from io import BytesIO
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from zipfile import ZipFile, ZipInfo

from solutionbook.problem.errors import InputError
from solutionbook.render.output import write_whole
from solutionbook.resources import PACKAGE, TEMPLATES
from solutionbook.web.site import downloads
from solutionbook.web.site.downloads import Pin, downloaded, program

Files = Mapping[str, bytes]

COMPILER = Path(__file__).with_name("compile.mjs")
RECIPE = 2  # raise it when a change here or in the compiler gives other packs, so that no cache serves the old
RUNTIME = {
    "loader": "pyodide.mjs",
    "module": "pyodide.asm.mjs",
    "wasm": "pyodide.asm.wasm",
    "lock": "pyodide-lock.json",
}
LIBRARIES = {
    "libraries": (downloads.NUMPY, downloads.JINJA, downloads.MARKUPSAFE, downloads.YAML),
    "sympy": (downloads.SYMPY, downloads.MPMATH),
    "typst": (downloads.TYPST,),
}
UNUSED_FOLDERS = {"tests", "benchmarks", "__pycache__"}
UNUSED_IN_NUMPY = {"f2py", "random", "fft", "ma", "testing", "_pyinstaller"}
UNUSED_IN_PYTHON = {
    "_pyrepl", "doctest", "ftplib", "imaplib", "mailbox", "multiprocessing", "optparse", "pdb", "pickletools",
    "pydoc_data", "smtplib", "sqlite3", "tarfile", "unittest", "wsgiref", "xml", "xmlrpc",
}  # fmt: skip
UNUSED_IN_OURS = {"cli", "book", "site", "_data"}


def packs(cache: Path) -> dict[str, bytes]:
    """By the names that `static/engine/worker.js` knows them by."""
    runtime = runtime_files(cache)
    compiled = partial(_compiled, runtime)
    found = {
        name: _kept(cache, name, downloads.PYODIDE, partial(runtime.__getitem__, file))
        for name, file in RUNTIME.items()
    }
    found["stdlib"] = _kept(cache, "stdlib", downloads.PYODIDE, lambda: compiled(_standard_library(runtime)))
    for name, pins in LIBRARIES.items():
        found[name] = _kept(cache, name, pins, partial(_libraries, pins, cache, compiled))
    ours = _zipped(_our_files())
    found["solutionbook"] = _kept(cache, "solutionbook", sha256(ours).hexdigest(), partial(compiled, ours))
    return found


def runtime_files(cache: Path) -> Files:
    with tarfile.open(downloaded(downloads.PYODIDE, cache)) as archive:
        streams = {PurePosixPath(member.name).name: archive.extractfile(member) for member in archive}
        return {name: stream.read() for name, stream in streams.items() if stream}


def wheel_files(pin: Pin, cache: Path) -> Files:
    with ZipFile(downloaded(pin, cache)) as wheel:
        return {entry.filename: wheel.read(entry) for entry in wheel.infolist() if not entry.is_dir()}


def _kept(cache: Path, name: str, source: object, make: Callable[[], bytes]) -> bytes:
    """A pack from the cache, or else made and kept there in place of any older one."""
    recipe = (source, downloads.PYODIDE, RECIPE)
    file = cache / f"{name}-{sha256(repr(recipe).encode()).hexdigest()[:16]}.pack"
    try:
        gzip.decompress(pack := file.read_bytes())
    except (OSError, EOFError, zlib.error):
        pack = gzip.compress(make(), compresslevel=6, mtime=0)
        for older in cache.glob(f"{name}-*.pack"):
            older.unlink(missing_ok=True)
        write_whole(file, pack)
    return pack


def _standard_library(runtime: Files) -> bytes:
    with ZipFile(BytesIO(runtime["python_stdlib.zip"])) as archive:
        names = (name for name in archive.namelist() if Path(name.partition("/")[0]).stem not in UNUSED_IN_PYTHON)
        return _zipped({name: archive.read(name) for name in names})


def _libraries(pins: tuple[Pin, ...], cache: Path, compiled: Callable[[bytes], bytes]) -> bytes:
    files = {name: content for pin in pins for name, content in wheel_files(pin, cache).items() if _is_used(name)}
    return compiled(_zipped(files))


def _is_used(name: str) -> bool:
    path = PurePosixPath(name)
    if UNUSED_FOLDERS.intersection(path.parts) or len(path.parts) < 2:
        return False
    if path.parts[0] == "numpy" and path.parts[1] in UNUSED_IN_NUMPY:
        return False
    return path.suffix == ".py" or (path.suffix == ".so" and path.parts[0] != "markupsafe")


def _our_files() -> Files:
    """Laid out as in the wheel."""
    code = {path.relative_to(PACKAGE): path for path in PACKAGE.rglob("*.py")}
    files = {name: path for name, path in code.items() if not UNUSED_IN_OURS.intersection(name.parts)}
    for path in TEMPLATES.rglob("*"):
        if path.is_file():
            files[Path("_data", "templates") / path.relative_to(TEMPLATES)] = path
    return {f"solutionbook/{name.as_posix()}": path.read_bytes() for name, path in files.items()}


def _zipped(files: Files) -> bytes:
    """Without compression or dates, so that the same files give the same bytes."""
    with ZipFile(content := BytesIO(), "w") as archive:
        for name in sorted(files):
            archive.writestr(ZipInfo(name), files[name])
    return content.getvalue()


def _compiled(runtime: Files, sources: bytes) -> bytes:
    """The same zip, with bytecode in place of each Python source."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in {**runtime, "sources.zip": sources}.items():
            (folder / file).write_bytes(content)
        done = subprocess.run([program("node"), COMPILER, folder], capture_output=True, text=True, errors="replace")
        if done.returncode:
            cause = next((line for line in done.stderr.splitlines() if "Error" in line), "no message")
            mend = "Check that `node --version` gives 20 or later."
            raise InputError(f"Node.js could not run Pyodide ({cause[:200]}).", mend=mend)
        return (folder / "compiled.zip").read_bytes()
