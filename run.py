#!/usr/bin/env python3
"""Run solutionbook from a checkout, with nothing installed but Python.

    python run.py solve problems/two-spans.yaml    any solutionbook command
    python run.py test [PYTEST OPTIONS]            the tests
    python run.py install [EXTRA]...               only install, with extras such as weasyprint or dev

The first run makes .venv and installs the dependencies there; so does the first after pyproject.toml changes.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"  # a fingerprint of what was installed, then its extras


def install(wanted):
    # The path counts too: an editable install breaks when the checkout moves.
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    usable = STAMP.exists() and PYTHON.exists()
    installed, *extras = STAMP.read_text().split() if usable else [""]
    if installed == fingerprint and wanted <= set(extras):
        return
    extras = sorted(wanted.union(extras))
    print(f"Installing into {VENV}. This takes a minute, once.", file=sys.stderr)
    if not usable and subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit("Python could not make a virtual environment. On Debian or Ubuntu: apt install python3-venv")
    target = f".[{','.join(extras)}]" if extras else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed, for the reason above. Run the command again once that is mended.")
    # pip compiles what it copies, but not an editable checkout, and Python may be set to write no bytecode itself.
    subprocess.call([str(PYTHON), "-m", "compileall", "-qq", str(ROOT / "solutionbook")])
    STAMP.write_text(" ".join([fingerprint, *extras]))


def run_module(*arguments):
    command = [str(PYTHON), "-m", *arguments]
    if os.name == "nt":  # where exec does not wait
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def main(arguments):
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("solutionbook needs Python 3.11 or later.")
    if not arguments:
        print(__doc__)
    elif arguments[0] == "install":
        install(set(arguments[1:]))
    elif arguments[0] == "test":
        install({"dev"})
        os.chdir(ROOT)
        run_module("pytest", "--numprocesses=auto", "--maxprocesses=8", *arguments[1:])
    else:
        install(set())
        run_module("solutionbook", *arguments)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
