import os
from pathlib import Path

import click

from solutionbook.cli.options import PATH
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.resources import PROBLEMS

EXAMPLE = """\b
Examples:
  solutionbook new
  solutionbook new tee-frame
  solutionbook new three-spans week-4/question-1.yaml
"""


@click.command("new", epilog=EXAMPLE)
@click.argument("example", required=False)
@click.argument("file", required=False, type=PATH)
def command(example: str | None, file: Path | None) -> None:
    """List the example problems, or copy one to start from.

    The copy is FILE, or else EXAMPLE.yaml in the current folder. Nothing is ever overwritten.
    """
    examples = {path.stem: path for path in sorted(PROBLEMS.glob("*.yaml"))}
    if example is None:
        _list(examples)
        return
    source = examples.get(example.lower().removesuffix(".yaml"))
    if source is None:
        mend = f"{did_you_mean(example, examples)} `solutionbook new` lists them."
        raise InputError(f"There is no example called `{example}`.", mend=mend.strip())
    copy = _copy(source, file or Path())
    print(f"Wrote {copy}\nSolve it with: solutionbook solve {_quoted(copy)}")


def _list(examples: dict[str, Path]) -> None:
    from ruamel.yaml import YAML

    rows = [("EXAMPLE", "STRUCTURE", "METHOD")]
    for name, path in examples.items():
        problem = YAML(typ="safe").load(path)
        method = problem["method"]
        rows.append((name, problem["structure"], method if isinstance(method, str) else ", ".join(method)))
    width = max(len(name) for name, _, _ in rows)
    for name, structure, method in rows:
        print(f"{name:{width}}  {structure:11}  {method}")
    print("\nCopy one with: solutionbook new EXAMPLE")


def _copy(source: Path, file: Path) -> Path:
    try:
        file = file / source.name if file.is_dir() else file if file.suffix else file.with_suffix(".yaml")
        if file.exists():
            mend = f"Name another: `solutionbook new {source.stem} FILE`."
            raise InputError("this file already exists.", Place(str(file)), mend)
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open("xb") as copy:
            copy.write(source.read_bytes())
    except OSError as error:
        reason = "part of this path is a file" if any(map(os.path.isfile, file.parents)) else error.strerror
        raise InputError(f"cannot write here ({reason}).", Place(str(file)), "Choose another place.") from error
    return file


def _quoted(file: Path) -> str:
    return f'"{file}"' if " " in str(file) else str(file)
