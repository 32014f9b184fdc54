"""One entry of `loads`: what kind it is, and the keys that several kinds share."""

from __future__ import annotations

import re
from collections.abc import Mapping

from solutionbook.algebra import Value, Vector
from solutionbook.problem.dimension import Dimension
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import LOAD_DETAILS, LOAD_KEYS, LOAD_KINDS, SENSES
from solutionbook.problem.model import Problem
from solutionbook.problem.names import node_named
from solutionbook.problem.readers.directions import force_direction, turning_axis
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.runs import Leg, Run, Runs
from solutionbook.problem.text.tree import Node, folded, listed, spellings
from solutionbook.problem.unsupported import DISTRIBUTED_COUPLE

_MOMENT_PER_LENGTH = re.compile(r"(?:N|kip|lb)[-*.· ]?(mm|cm|m|in|ft) ?/ ?\1$")
_EXAMPLES = {"member": "AB", "node": "B", "at": "2", "alpha": "1.2e-5", "depth": "0.5"}


def upright(size: Value, direction: Vector) -> tuple[Value, Vector]:
    return (-size, -direction) if known_sign(size) == -1 else (size, direction)


class Entry:
    """One entry of `loads`. A load of size zero is checked like any other, and then left out."""

    def __init__(self, node: Node, problem: Problem, scope: Scope, positions: Positions, runs: Runs) -> None:
        self.node, self.problem, self.scope = node, problem, scope
        self.positions, self._runs = positions, runs
        self.fields: Mapping[str, Node] = node.fields(LOAD_KEYS, "a load")
        kinds = [key for key in self.fields if key in LOAD_KINDS]
        if not kinds:
            raise node.error("this load does not say what it is.", f"Give its size as {listed(LOAD_KINDS, 'or')}.")
        if len(kinds) > 1:
            raise node.error(f"this load is both {listed(kinds)}.", "Give each load a line that starts with `- `.")
        self.kind = kinds[0]
        if self.is_distributed_couple():
            raise DISTRIBUTED_COUPLE.error(node.place)
        for key, field in self.fields.items():
            if key not in (self.kind, "case", *LOAD_DETAILS[self.kind]):
                mend = f"It takes {listed(LOAD_DETAILS[self.kind])}."
                raise field.error(f"`{key}` means nothing in a `{self.kind}` load.", mend)

    def is_distributed_couple(self) -> bool:
        """A couple with a length, a distributed load that turns, or either with a unit such as kN·m/m."""
        if self.kind not in ("moment", "udl", "linear"):
            return False
        if _MOMENT_PER_LENGTH.search(self.fields[self.kind].scalar or ""):
            return True
        if self.kind == "moment":
            return bool(self.fields.keys() & {"from", "to", "per"})
        return "direction" in self.fields and folded(self.fields["direction"].scalar or "") in spellings(SENSES)

    def needed(self, key: str) -> Node:
        if key not in self.fields:
            mend = f"Add it, as in `{key}: {_EXAMPLES[key]}`."
            raise self.node.error(f"this `{self.kind}` load needs `{key}`.", mend)
        return self.fields[key]

    def size(self, dimension: Dimension) -> Value:
        return value_of(self.fields[self.kind], dimension, self.scope, f"`{self.kind}`")

    def nodes(self) -> list[str]:
        names = [node_named(item, self.problem.nodes) for item in self.needed("node").words("`node`")]
        if not names or len(set(names)) < len(names):
            fault = "a node twice" if names else "no node"
            raise self.fields["node"].error(f"`node` names {fault}.", "Name each loaded node once.")
        return names

    def runs(self) -> list[Run]:
        """Those that `member` names, or else the whole of a structure that lies along x."""
        whole = None if "member" in self.fields or self.kind == "misfit" else self._runs.whole(self.node)
        runs = [whole] if whole else self._runs.read(self.needed("member"))
        if self.lumped and not any(leg.member.bar for run in runs for leg in run.legs):
            message = "`lumped` is for a load along a bar, and this load is on none."
            raise self.fields["lumped"].error(message, "Remove it: a bending member carries the load where it acts.")
        return runs

    @property
    def lumped(self) -> bool:
        return "lumped" in self.fields and self.fields["lumped"].boolean("`lumped`")

    def direction(self, leg: Leg | None = None) -> Vector:
        kind, node = self.problem.kind, self.fields.get("direction")
        if self.kind in ("moment", "rotation"):
            return turning_axis(kind, node, self.node, "couple" if self.kind == "moment" else "rotation")
        return force_direction(kind, node, self.scope, leg.bottom(self.problem.plane) if leg else None)
