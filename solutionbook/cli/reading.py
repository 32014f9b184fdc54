"""A problem file as every command reads it, with the values that its parameters are to take."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from solutionbook.cli.options import roster_options
from solutionbook.records import record

if TYPE_CHECKING:
    from solutionbook.problem.model import Problem


@record
class Values:
    """How the command was told which values to use."""

    settings: dict[str, str]
    student: str | None
    seed: str
    roster: Path | None
    distinct: bool

    @property
    def words(self) -> list[str]:
        """The options that say the same again."""
        words = [word for name, value in self.settings.items() for word in ("--set", f"{name}={value}")]
        if self.student is not None:
            words += ["--student", self.student, "--seed", self.seed]
        if self.roster and self.distinct:
            words += ["--roster", str(self.roster), "--distinct"]
        return words


THE_FILES_OWN = Values({}, None, "0", None, False)


def values_options(function: Callable[..., None]) -> Callable[..., None]:
    """Adds `--set`, `--student` and what goes with it, and hands them to the command as one argument, `values`."""

    @click.option(
        "--set", "settings", multiple=True, metavar="NAME=VALUE", help="A parameter's value. May be repeated."
    )
    @click.option("--student", metavar="ID", help="Take the values that `book --roster` drew for this student.")
    @roster_options("The class list, which --distinct needs.")
    @wraps(function)
    def with_values(settings: Sequence[str], student: str | None, **options: Any) -> None:
        seed, roster, distinct = (options.pop(name) for name in ("seed", "roster", "distinct"))
        if student is None and (roster or seed != "0"):
            raise click.UsageError("--seed and --roster go with --student.")
        function(values=Values(dict(map(_setting, settings)), student, seed, roster, distinct), **options)

    return with_values


def _setting(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not name or not value:
        raise click.UsageError(f"--set takes a name and a value, as in `--set w=12`, and not `{text}`.")
    return name, value


def read_and_warn(
    file: Path, values: Values = THE_FILES_OWN, methods: Sequence[str] = ()
) -> tuple[Problem, tuple[str, ...]]:
    """The problem, and a note if it fell back on first values. Warnings come first, as they may explain a failure."""
    from solutionbook.problem.given_values import first_values_note, given_parameters
    from solutionbook.problem.read import build_problem, read_document

    document, parameters = read_document(file), {}
    if values.student is not None:
        from solutionbook.book.own_values import values_for

        parameters = values_for(file, values.student, values.seed, values.roster, values.distinct, methods)
    parameters |= given_parameters(document, values.settings)
    problem = build_problem(document, parameters)
    for warning in problem.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return problem, first_values_note(document, parameters)
