"""The intensity of a distributed load, as a function of the position along its run."""

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import coefficients, is_polynomial
from solutionbook.problem import limits
from solutionbook.problem.dimension import INTENSITY
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.readers.typed import warn_of_declared_x
from solutionbook.problem.text.tree import Node
from solutionbook.problem.unsupported import NOT_A_POLYNOMIAL


def read_udl(node: Node, scope: Scope, x: Value) -> Value:
    """A constant, or a polynomial in `x`, which is the position unless the file declares that name."""
    if node.sequence is not None:
        raise node.error("a `udl` has one size.", "For a load that varies, write `linear: [0, 12]` or `udl: 3*x^2`.")
    warn_of_declared_x(node, scope, "this `udl` is uniform", "For a load that varies with the position, rename it.")
    if "x" not in scope.names:
        scope = scope.including({"x": x})
    intensity = value_of(node, INTENSITY, scope, "`udl`")
    if not is_polynomial(intensity):
        raise NOT_A_POLYNOMIAL.error(node.place)
    if len(coefficients(intensity)) > limits.LOAD_DEGREE + 1:
        raise node.error(f"the power of x is too large: the limit is {limits.LOAD_DEGREE}.", "Lower it.")
    return intensity


def read_linear(node: Node, scope: Scope) -> tuple[Value, Value]:
    """The intensities at `from` and at `to`."""
    if len(items := node.items("`linear`")) != 2:
        mend = "Write `linear: [0, 12]`, with a point and not a comma in decimals."
        raise node.error("a `linear` load needs two sizes, at its start and at its end.", mend)
    return value_of(items[0], INTENSITY, scope), value_of(items[1], INTENSITY, scope)
