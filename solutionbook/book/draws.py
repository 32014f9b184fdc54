"""Distinct values for a problem's parameters, in an order that a seed fixes for ever."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import count

from solutionbook.algebra import Value
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import meets_requirements, parameter_choices
from solutionbook.problem.text.document import Node

Draw = dict[str, Value]
Chosen = tuple[Value, ...]

MOST_REJECTED = 5000  # in a row, by `require`, before the search is given up


class Space:
    """Every set of values that a file allows. One parameter's range may depend on those before it."""

    def __init__(self, document: Node) -> None:
        self._document = document
        first = parameter_choices(document)
        self.names = tuple(first)
        self._ranges: dict[Chosen, Sequence[Value]] = {(): next(iter(first.values()), ())}
        self._allowed: dict[Chosen, bool] = {}
        self.gave_up = False

    def draws(self, seed: str) -> Iterator[Draw]:
        """Each that meets `require`, once."""
        dice, root, rejected = _dice(seed), _Branch(self, ()), 0
        while root.left and rejected < MOST_REJECTED:
            chosen = root.pick(dice)
            rejected += 1
            if len(chosen) == len(self.names) and self._meets(chosen):
                rejected = 0
                yield self._named(chosen)
        self.gave_up = bool(root.left)

    def after(self, chosen: Chosen) -> Sequence[Value]:
        """The values of the next parameter."""
        if chosen not in self._ranges:
            self._ranges[chosen] = ()
            with suppress(InputError):  # these values leave its range empty
                self._ranges[chosen] = parameter_choices(self._document, self._named(chosen))[self.names[len(chosen)]]
        return self._ranges[chosen]

    def _meets(self, chosen: Chosen) -> bool:
        if chosen not in self._allowed:
            try:
                self._allowed[chosen] = meets_requirements(self._document, self._named(chosen))
            except InputError:  # solving it will say why, or draw again
                self._allowed[chosen] = True
        return self._allowed[chosen]

    def _named(self, chosen: Chosen) -> Draw:
        return dict(zip(self.names, chosen, strict=False))


class _Branch:
    """The draws that start with some values: a Fisher–Yates shuffle that never writes its range out."""

    def __init__(self, space: Space, chosen: Chosen) -> None:
        self._space, self._chosen = space, chosen
        self._values = space.after(chosen) if len(chosen) < len(space.names) else ()
        self.left = len(self._values)
        self._moved: dict[int, int] = {}
        self._branches: dict[int, _Branch] = {}

    def pick(self, dice: Iterator[int]) -> Chosen:
        if not self.left:
            return self._chosen
        slot = next(dice) % self.left
        index = self._moved.get(slot, slot)
        branch = self._branches.pop(index, None) or _Branch(self._space, (*self._chosen, self._values[index]))
        chosen = branch.pick(dice)
        if branch.left:
            self._branches[index] = branch
        else:
            self.left -= 1
            self._moved[slot] = self._moved.get(self.left, self.left)
        return chosen


def _dice(seed: str) -> Iterator[int]:
    """Python does not promise that `random` will pick alike in its next version, and a paper must match its key."""
    return (int.from_bytes(sha256(f"{seed}\0{throw}".encode(errors="replace")).digest()) for throw in count())
