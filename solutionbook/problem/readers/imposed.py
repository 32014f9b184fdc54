"""Support movements, changes of temperature and lack of fit."""

from __future__ import annotations

import re
from collections.abc import Iterator

from solutionbook.algebra import Value
from solutionbook.problem import limits
from solutionbook.problem.dimension import ANGLE, LENGTH, NUMBER
from solutionbook.problem.expressions.expression import read_value, value_of
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.keywords import FACES
from solutionbook.problem.loads import (
    Load,
    Misfit,
    Movement,
    Temperature,
)
from solutionbook.problem.readers.load_entry import Entry, upright

_DEGREES = re.compile(r"(?:(?<=[\d)])|\s)\s*(?:1?/|per)?\s*(?:(?:[°º]|deg)\s*([CF]?)|([CFK℃℉]))$")


def movements(entry: Entry) -> Iterator[Load]:
    rotation = entry.kind == "rotation"
    size, direction = upright(entry.size(ANGLE if rotation else LENGTH), entry.direction())
    for node in entry.nodes():
        held = [restraint for restraint in entry.problem.restraints if restraint.node == node]
        if not any(r.couple == rotation and r.direction.dot(direction) for r in held):
            fault = f"the support at {node} leaves it free in that direction" if held else f"{node} has no support"
            mend = "Check `node` and `direction`. To force a movement on a node, hold it that way under `supports`."
            raise entry.node.error(f"this {entry.kind} cannot act: {fault}.", mend)
        if size:
            yield Movement(node, size, direction, rotation)


def _thermal_values(entry: Entry) -> list[Value]:
    """Alpha, top and bottom. Degrees are not converted, since alpha's and the temperature's cancel."""
    node = entry.fields["temperature"]
    faces = node.fields(FACES, "`temperature`") if node.mapping is not None else dict.fromkeys(FACES, node)
    if len(faces) < 2:
        raise node.error("this temperature needs both `top` and `bottom`.", "Write `{top: 10, bottom: 40}`.")
    values, fahrenheit = [], set()
    for given in (entry.needed("alpha"), faces["top"], faces["bottom"]):
        text = given.word("a temperature load")
        if (unit := _DEGREES.search(text[: limits.EXPRESSION_CHARACTERS])) and unit[2] not in entry.scope.names:
            text = text[: unit.start()]
            fahrenheit |= {scale in "F℉" for scale in unit.groups() if scale}
        values.append(read_value(text, NUMBER, entry.scope, given.place))
    if len(fahrenheit) > 1:
        raise entry.node.error("this load mixes Celsius and Fahrenheit.", "Give it and `alpha` on one scale.")
    return values


def temperatures(entry: Entry) -> Iterator[Load]:
    alpha, top, bottom = _thermal_values(entry)
    depth = None
    if top != bottom or "depth" in entry.fields:
        depth = value_of(entry.needed("depth"), LENGTH, entry.scope, "`depth`")
        if known_sign(depth) in (0, -1):
            raise entry.fields["depth"].error("`depth` must be positive.", "Give the depth of the section.")
    if top == bottom and top:
        _check_not_grid(entry, "a uniform change of temperature")
    runs = entry.runs()
    if any(run.portion for run in runs):
        raise entry.node.error("a change of temperature acts on the whole of an arch.", "Remove `member`.")
    for leg in (leg for run in runs for leg in run.legs):
        if leg.member.bar and top != bottom:
            message = f"{leg.member.name} is a bar, so a difference between top and bottom does nothing to it."
            raise entry.node.error(message, "Give it one temperature, the mean of the two.")
        faces = (top, bottom) if leg.forward or not entry.problem.plane else (bottom, top)
        if alpha and (top or bottom):
            yield Temperature(leg.member.name, alpha, *faces, depth if top != bottom else None)


def misfits(entry: Entry) -> Iterator[Load]:
    size = entry.size(LENGTH)
    _check_not_grid(entry, "a lack of fit")
    for run in entry.runs():
        yield from (Misfit(leg.member.name, size * leg.member.length / run.length) for leg in run.legs if size)


def _check_not_grid(entry: Entry, what: str) -> None:
    if entry.problem.kind == "grid":
        message = f"{what} cannot act on a grid, which carries no axial force."
        raise entry.node.error(message, "Remove it, or use a space frame.")
