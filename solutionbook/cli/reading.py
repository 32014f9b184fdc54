"""A problem file as every command reads it."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solutionbook.problem.model import Problem


def read_and_warn(file: Path) -> Problem:
    """The warnings come before any solving, since they may explain why it fails."""
    from solutionbook.problem.read import read_problem

    problem = read_problem(file)
    for warning in problem.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return problem
