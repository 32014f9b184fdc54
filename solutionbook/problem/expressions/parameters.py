"""Symbols, which stay letters, and parameters, which stand for numbers that a variant may change."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import floor
from typing import overload

from solutionbook.algebra import ONE, Value
from solutionbook.problem import limits
from solutionbook.problem.dimension import Units
from solutionbook.problem.expressions.expression import Quantity, holds, read_quantity
from solutionbook.problem.expressions.operations import FUNCTIONS
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.problem.expressions.scope import SECTION_NAMES, Scope
from solutionbook.problem.keywords import PARAMETER_KEYS
from solutionbook.problem.text.tree import Node, quoted
from solutionbook.records import record

_MOST_STEPS = 10**15


@record
class Steps(Sequence[Value]):
    """A range of values that is never written out."""

    first: Value
    step: Value
    size: int

    def __len__(self) -> int:
        return self.size

    @overload
    def __getitem__(self, index: int) -> Value: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Value]: ...
    def __getitem__(self, index: int | slice) -> Value | Sequence[Value]:
        if isinstance(index, slice):
            part = range(self.size)[index]
            return Steps(self.first + self.step * part.start, self.step * part.step, len(part))
        return self.first + self.step * range(self.size)[index]


@record
class Parameter:
    value: Value
    choices: Sequence[Value] | None  # None: it does not vary, but may follow others that do
    typed: Quantity  # for the unit in which the author thinks of it


@record
class Declarations:
    symbols: tuple[str, ...]
    parameters: Mapping[str, Parameter]
    scope: Scope

    def filled(self, text: str) -> str:
        """With each `{w}` replaced by its value, in the unit that it was given in."""

        def shown(match: re.Match[str]) -> str:
            if match[1] not in self.parameters:
                return match[0]
            parameter = self.parameters[match[1]]
            value, unit = parameter.value / (parameter.typed.scale or ONE), parameter.typed.unit
            number = repr(value).replace("**", "^") if value.letters else f"{value.number():.10g}"
            said = re.match(rf"\s*{re.escape(unit)}(?!\w)", text[match.end() :])
            return number if said or not unit else f"{number} {unit}"

        return re.sub(r"\{(\w+)\}", shown, text)

    def broken(self, require: Node | None) -> Node | None:
        """The first condition that these values do not meet."""
        conditions = require.items("`require`") if require else ()
        results = [holds(node.word("a condition"), self.scope, node.place) for node in conditions]
        return next((node for node, met in zip(conditions, results, strict=True) if not met), None)


def declare(fields: Mapping[str, Node], units: Units, drawn: Mapping[str, Value]) -> Declarations:
    symbols = _symbols(fields["symbols"]) if "symbols" in fields else ()
    letters = {name: Scope()[name] if name in SECTION_NAMES else Value.letter(name) for name in symbols}
    scope = Scope(units, letters, {}, Ordering(name for name in symbols if name not in SECTION_NAMES))
    parameters: dict[str, Parameter] = {}
    for key, entry in fields["parameters"].entries("`parameters`") if "parameters" in fields else ():
        limits.at_most(len(parameters) + 1, limits.PARAMETERS, "parameters", key.place, "Write some as numbers.")
        name = _name(key, "a parameter")
        if name in symbols:
            raise key.error(f"`{name}` is both a symbol and a parameter.", "Keep it in just one of the two.")
        parameter = _parameter(name, entry, scope)
        parameters[name] = replace(parameter, value=Value.of(drawn[name])) if name in drawn else parameter
        scope = scope.including({name: parameters[name].value})
        unit = parameter.typed.unit, parameter.typed.scale or ONE
        scope = replace(scope, parameters={**scope.parameters, name: unit})
        if parameter.typed.dimension:
            scope = replace(scope, dimensions={**scope.dimensions, name: parameter.typed.dimension})
    return Declarations(symbols, parameters, scope)


def _name(node: Node, what: str) -> str:
    name = node.word(what)
    shaped = name.isidentifier() and re.fullmatch(r"[^\W\d_]\w*", name) and len(name) <= limits.NAME_CHARACTERS
    if not shaped or name.lower() in FUNCTIONS:
        mend = "Use a letter, then any letters or digits: `P`, `L1`, `alpha`."
        raise node.error(f"{quoted(name)} cannot be the name of {what}.", mend)
    return name


def _symbols(node: Node) -> tuple[str, ...]:
    names: list[str] = []
    for item in node.words("`symbols`"):
        if (name := _name(item, "a symbol")) in names:
            raise item.error(f"the symbol `{name}` is given twice.", "Remove one.")
        names.append(name)
        limits.at_most(len(names), limits.SYMBOLS, "symbols", item.place, "Give some numbers, under `parameters`.")
    return tuple(names)


def _parameter(name: str, node: Node, scope: Scope) -> Parameter:
    what = f"the parameter `{name}`"
    if node.sequence is not None:
        raise node.error(f"{what} is a list.", f"For variants, write `{name}: {{choose: [12, 15]}}`.")
    if node.mapping is None:
        typed = read_quantity(node.word(what), None, scope, node.place)
        return Parameter(typed.value, None, typed)
    fields = node.fields(PARAMETER_KEYS, what)
    entries = fields["choose"].items(what) if fields.keys() == {"choose"} else ()
    if fields.keys() - {"step"} == {"from", "to"}:
        entries = tuple(fields[key] for key in ("from", "to", "step") if key in fields)
    if not entries:
        mend = "Write `{from: 10, to: 30, step: 2}` or `{choose: [12, 15]}`."
        raise node.error(f"{what} needs either a range or a list of values to choose from.", mend)
    given = [read_quantity(entry.word(what), None, scope, entry.place) for entry in entries]
    if len({quantity.dimension for quantity in given if quantity.value}) > 1:
        raise node.error(f"the values of {what} are not in units of one kind.", "Give each a unit, or none of them.")
    typed = next((quantity for quantity in given if quantity.dimension), given[0])
    values = [quantity.value for quantity in given]
    choices = tuple(dict.fromkeys(values)) if "choose" in fields else _steps(node, values, typed.scale or ONE)
    return Parameter(choices[0], choices, typed)


def _steps(node: Node, values: list[Value], unit: Value) -> Steps:
    first, last, step = (*values, unit)[:3]
    count = (last - first) / step if step else None
    if count is None or count.letters or count.number() < 0:
        raise node.error("these steps never lead from `from` to `to`.", "Make `to` the larger and `step` positive.")
    size = floor(count.fraction if count.exact and count.fraction is not None else count.number() + 1e-9) + 1
    limits.at_most(size, _MOST_STEPS, "values in this range", node.place, "Take a longer step.")
    return Steps(first, step, size)
