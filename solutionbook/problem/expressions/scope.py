"""The names that an expression may use, and what each stands for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace

from solutionbook.algebra import PI, Value
from solutionbook.problem.dimension import Dimension, Units
from solutionbook.problem.errors import Place, located
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.records import record

_LETTERS = {name: Value.letter(name) for name in "EIAGJ"}
CONSTANTS = {"pi": PI, "π": PI}
SECTION_NAMES = (*_LETTERS, "EI", "EA", "GJ")


@record
class Scope:
    """E, I, A, G and J are letters, and pi is the constant, unless `names` says otherwise."""

    units: Units = field(default_factory=Units)
    names: Mapping[str, Value] = field(default_factory=dict)
    dimensions: Mapping[str, Dimension] = field(default_factory=dict)  # of the names that were given with a unit
    ordering: Ordering | None = None  # settles the sign of what is under a square root
    parameters: Mapping[str, tuple[str, Value]] = field(default_factory=dict)  # each one's unit as typed, and its size
    warnings: list[str] = field(default_factory=list)  # one list for all the scopes of a file

    def warn(self, message: str, place: Place | None, mend: str) -> None:
        """Note something that can be solved as it stands, but that the author may not have meant."""
        warning = f"{located(message, place)} {mend}"
        if warning not in self.warnings:
            self.warnings.append(warning)

    def including(self, names: Mapping[str, Value]) -> Scope:
        return replace(self, names={**self.names, **names})

    def __getitem__(self, name: str) -> Value:
        if name in self.names:
            return self.names[name]
        if name in CONSTANTS:
            return CONSTANTS[name]
        return _LETTERS[name] if name in _LETTERS else self[name[0]] * self[name[1]]

    def split(self, word: str) -> list[str] | None:
        """The names that are run together in `wL` or `PLEI`, the longest first. Declared names come before `pi`."""
        own = {*self.names, *SECTION_NAMES}
        return _split(word, own) or _split(word, {*own, *CONSTANTS})


def _split(word: str, names: set[str]) -> list[str] | None:
    tails: dict[int, list[str]] = {len(word): []}
    known = sorted(names, key=len)
    for start in reversed(range(len(word))):
        for name in known:
            if word.startswith(name, start) and start + len(name) in tails:
                tails[start] = [name, *tails[start + len(name)]]
    return tails.get(0)
