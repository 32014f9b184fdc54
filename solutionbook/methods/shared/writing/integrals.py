"""An integral worked line by line, for `detail: full`."""

from solutionbook.algebra import Value
from solutionbook.trace import Between, Equation, Inline, Integral, Quantity, derived, expr, given


def expanded_integral(integral: Integral, x: Value, lead: Inline = ()) -> tuple[Equation, Quantity]:
    """`∫(…)(…) dx = ∫ the product multiplied out = [its antiderivative] = the value`, and that value."""
    assert integral.lower and integral.upper
    product = derived(integral.body)
    antiderivative = derived(Integral(product, expr(0), given(None, x)))
    bracket = Between(antiderivative, integral.lower, integral.upper)
    value = derived(bracket)
    multiplied_out = Integral(product, integral.lower, integral.upper)
    if all(factor.value == x for factor in integral.body.leaves()):  # there is nothing to multiply out
        return Equation(multiplied_out, bracket, lead, also=(value,)), value
    return Equation(integral, multiplied_out, lead, also=(bracket, value)), value
