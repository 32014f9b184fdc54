"""The `solutionbook` command. Each subcommand is a module of this package that exposes `command`.

Start-up time is most of a small problem's cost, so a command imports the solver inside its function.
"""

import gc
import os
from importlib import import_module
from typing import Any

import click

from solutionbook.cli.console import tolerate_narrow_encodings
from solutionbook.cli.status import exit_statuses

# In the order of `--help`.
COMMANDS = (
    "solve",
    "check",
    "serve",
    "site",
    "book",
    "mark",
    "methods",
    "new",
    "schema",
)

EXAMPLE = """\b
Example:
  solutionbook new tee-frame
  solutionbook solve tee-frame.yaml -m kani
"""


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            command: click.Command = import_module(f"{__name__}.{cmd_name}").command
            return command
        if ctx.resilient_parsing:
            return None
        from solutionbook.problem.errors import did_you_mean

        a_file = cmd_name.lower().endswith((".yaml", ".yml", ".json"))
        hint = f"Did you mean `solutionbook solve {cmd_name}`?" if a_file else did_you_mean(cmd_name, COMMANDS)
        raise click.UsageError(f"No such command '{cmd_name}'. {hint}".strip(), ctx)

    def invoke(self, ctx: click.Context) -> Any:
        with exit_statuses():
            return super().invoke(ctx)


@click.group("solutionbook", Commands, epilog=EXAMPLE, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="solutionbook", message="%(package)s %(version)s")
def cli() -> None:
    """Worked solutions to structural analysis problems, by the hand method you ask for."""


def main() -> None:
    """Settings for the whole process belong here and not in `cli`, which tests run inside their own."""
    # Starting a pool of threads costs more than it saves, on any matrix of ours and in Typst (Rayon).
    for library in ("OPENBLAS", "OMP", "MKL", "RAYON"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    # A trace is many small objects that live to the end. Collect seldom, but a server or a long book still must.
    gc.set_threshold(200_000, 20, 20)
    tolerate_narrow_encodings()
    try:
        cli(prog_name="solutionbook")
    finally:
        gc.freeze()  # spares the full collection at exit
