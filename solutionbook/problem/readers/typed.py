"""What the wording of a value tells, beyond the value itself."""

from math import floor, log10

from solutionbook.algebra import ONE
from solutionbook.problem.dimension import Dimension
from solutionbook.problem.expressions.expression import names_used, read_quantity
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.text.tree import Node


def as_printed(node: Node, dimension: Dimension, scope: Scope) -> str:
    """The text as typed. If it names a parameter, which no reader of the page knows, its value in its own unit."""
    text, used = node.word("a value"), names_used(node, scope) & scope.parameters.keys()
    if not used:
        return text
    found = read_quantity(text, dimension, scope, node.place)
    if found.value.letters:
        return repr(found.value).replace("**", "^").replace("*", "")
    unit, scale = found.unit, found.scale or ONE
    if not unit:
        alike = (scope.parameters[name] for name in sorted(used) if scope.dimensions.get(name) == dimension)
        unit, scale = next(alike, ("", ONE))
    return f"{_engineering((found.value / scale).number())} {unit}".strip()


def _engineering(number: float) -> str:
    """With a power of ten that is a multiple of three, where it needs one: 80e6."""
    if not number or 1e-3 <= abs(number) < 1e6:
        return f"{number:.7g}"
    power = 3 * floor(log10(abs(number)) / 3 + 1e-12)
    return f"{number / 10.0**power:.7g}e{power}"


def warn_of_declared_x(node: Node, scope: Scope, consequence: str, mend: str) -> None:
    """An author who declares x may expect it to be the position along the member."""
    if "x" in scope.names and "x" in names_used(node, scope):
        scope.warn(f"`x` is declared, so it is a constant, and {consequence}.", node.place, mend)
