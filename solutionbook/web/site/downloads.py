"""The runtime and the libraries of the site: pinned, fetched by the user's own npm and pip, and checked by hash."""

import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from solutionbook.problem.errors import InputError
from solutionbook.records import record

PYTHON = "3.14"
WASM = "pyemscripten_2026_0_wasm32"
SECONDS = 600


@record
class Pin:
    name: str
    version: str
    digest: str  # SHA-256 of the one file
    platform: str | None = WASM  # of a wheel; None for a package of npm's

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


PYODIDE = Pin("pyodide", "314.0.8", "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb", None)
NUMPY = Pin("numpy", "2.6.0rc1", "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8")
JINJA = Pin("jinja2", "3.1.6", "85ece4451f492d0c13c5dd7c13a64681a86afae63a5f347908daf103ce6d2f67")
YAML = Pin("ruamel.yaml", "0.19.1", "27592957fedf6e0b62f281e96effd28043345e0e66001f97683aa9a40c667c93")
# It has no wheel for the browser. Any of its wheels holds its pure Python, which works without the compiled part.
MARKUPSAFE = Pin(
    "markupsafe", "3.0.4", "a8e9f292fcda89b324f2f5c91d13f1424a153e40fc2756f38ee23b15835ff300", "manylinux2014_x86_64"
)
SYMPY = Pin("sympy", "1.14.0", "e091cc3e99d2141a0ba2847328f5479b05d94a6635cb96148ccb3f34671bd8f5")
MPMATH = Pin("mpmath", "1.3.0", "a0b2b9fe80bbcd81a6647ff13108738cfb482d481d826cc0e02f5b35e5c88d2c")
TYPST = Pin("typst", "0.15.2", "39f9320f7a07623e90b0a53cc5e913649cf381d2ff7e9293a5bc327831811a36")
PINS = (PYODIDE, NUMPY, JINJA, YAML, MARKUPSAFE, SYMPY, MPMATH, TYPST)


def program(name: str) -> str:
    """The path of `npm` or `node`."""
    if path := shutil.which(name):
        return path
    mend = "Install Node.js 20 or later, which brings both `node` and `npm`, and run the command again."
    raise InputError(f"Building the site needs `{name}`, which is not on the PATH.", mend=mend)


def downloaded(pin: Pin, cache: Path) -> Path:
    """From the cache, if it has the file whole."""
    kept = cache / f"{pin.name}-{pin.version}.download"
    if kept.is_file() and _digest(kept) == pin.digest:
        return kept
    with TemporaryDirectory(dir=cache) as folder:
        _fetch(pin, Path(folder))
        file = next((file for file in Path(folder).iterdir() if _digest(file) == pin.digest), None)
        if file is None:
            mend = "Run the command again. If this happens again, check the mirror that npm or pip is set to use."
            raise InputError(f"The download of {pin} is not the expected file: its SHA-256 differs.", mend=mend)
        file.replace(kept)
    return kept


def _digest(file: Path) -> str:
    return sha256(file.read_bytes()).hexdigest()


def _fetch(pin: Pin, folder: Path) -> None:
    if pin.platform is None:
        tool, command = "npm", [program("npm"), "pack", "--ignore-scripts", f"{pin.name}@{pin.version}"]
    else:
        wheel = ["--only-binary=:all:", f"--python-version={PYTHON}", f"--platform={pin.platform}"]
        download = [sys.executable, "-m", "pip", "download", "--no-deps", "--disable-pip-version-check"]
        tool, command = "pip", [*download, *wheel, f"{pin.name}=={pin.version}"]
    mend = f"Check that this Python has pip, and that {tool} can reach its registry. What was fetched so far is kept."
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(f"{tool} did not fetch {pin} in {SECONDS // 60} minutes.", mend=mend) from None
    if done.returncode:
        said = [line for line in done.stderr.splitlines() if line.strip()]
        cause = next((line for line in said if "error" in line.lower()), said[-1] if said else "no message")
        raise InputError(f"{tool} could not fetch {pin} ({cause[:200]}).", mend=mend)
