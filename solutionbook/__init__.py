"""Worked solutions to structural analysis problems, by the hand method you ask for.

The names in `__all__` are the whole public API. They load on first use, so that the command line starts quickly.
"""

from typing import TYPE_CHECKING

__all__ = ["CheckFailed", "Figure", "InputError", "Mark", "Marks", "Solution", "Step", "Value", "check", "solve"]

if TYPE_CHECKING:
    from solutionbook.api import CheckFailed, Figure, InputError, Mark, Marks, Solution, Step, Value, check, solve
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from solutionbook import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return __all__
