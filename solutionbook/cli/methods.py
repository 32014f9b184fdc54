from pathlib import Path

import click

from solutionbook.cli.options import PATH
from solutionbook.cli.reading import read_and_warn

EXAMPLE = """\b
Example:
  solutionbook methods beam.yaml
"""


@click.command("methods", epilog=EXAMPLE)
@click.argument("file", type=PATH)
def command(file: Path) -> None:
    """Say which methods apply to a problem, and why others do not."""
    from solutionbook.methods.registry import objections
    from solutionbook.pipeline import within_limits

    problem, _ = read_and_warn(file)
    with within_limits(problem):
        found = objections(problem)
    width = max(map(len, found))
    print(f"{problem.title}\n\nThese methods apply:")
    print(*(f"  {name}" for name, objection in found.items() if not objection), sep="\n")
    if refusals := [f"  {name:{width}}  {objection}" for name, objection in found.items() if objection]:
        print("\nThese do not:", *refusals, sep="\n")
