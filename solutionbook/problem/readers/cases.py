"""The names of load cases, and the factors that multiply them."""

import re

from solutionbook.algebra import Value
from solutionbook.problem import limits
from solutionbook.problem.dimension import NUMBER
from solutionbook.problem.errors import did_you_mean
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import CASES
from solutionbook.problem.text.tree import Node, folded, listed, quoted, spellings


class Cases:
    """The cases that the loads have named. Spellings that differ only as keywords may are one case."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._standard = spellings(CASES)
        self._named: dict[str, str] = {}  # each case's name, by its folded spelling

    def of_load(self, node: Node | None) -> str:
        name = self._name(node) if node else "dead"
        if node and folded(name) not in self._named:
            limits.at_most(len(self._named) + 1, limits.CASES, "load cases", node.place, "Combine some of them.")
            if name not in CASES and len(name) == len("live") and (near := did_you_mean(name, CASES)):
                self._scope.warn(f"{quoted(name)} is taken as a load case of its own.", node.place, near)
        self._named.setdefault(folded(name), name)
        return name

    def factors(self, node: Node) -> dict[str, Value]:
        """To be asked once every load is read."""
        found: dict[str, Value] = {}
        for key, entry in node.entries("`factors`, as in `{dead: 1.25, live: 1.5}`,"):
            name = self._name(key)
            if name in found:
                raise key.error(f"the case `{name}` is given twice in `factors`.", "Remove one.")
            found[name] = self._factor(name, entry)
            if self._named and folded(name) not in self._named:
                used = self._named.values()
                mend = did_you_mean(name, used) or f"The loads have {listed(used)}."
                self._scope.warn(f"no load has `case: {name}`, so its factor multiplies nothing.", key.place, mend)
        return {name: factor for name, factor in found.items() if folded(name) in self._named}

    def _factor(self, name: str, entry: Node) -> Value:
        if entry.mapping is not None or entry.sequence is not None:
            mend = "Give each case one factor, as in `{dead: 1.25, live: 1.5}`, and each combination a file of its own."
            raise entry.error("`factors` holds one combination of the load cases.", mend)
        return value_of(entry, NUMBER, self._scope, f"the factor of `{name}`")

    def _name(self, node: Node) -> str:
        word = node.word("a load case")
        if not re.fullmatch(r"[^\W_][\w+\- ]*", word) or len(word) > limits.NAME_CHARACTERS:
            mend = f"Use up to {limits.NAME_CHARACTERS} letters and digits: `dead`, `live`, `snow`, `W1`."
            raise node.error(f"{quoted(word)} cannot be the name of a load case.", mend)
        return self._standard.get(folded(word)) or self._named.get(folded(word), word)
