"""The inverse sine and the inverse hyperbolic sine, which the lengths of arcs need."""

import math
from fractions import Fraction
from typing import Literal

from solutionbook.algebra.letters import DefinedLetter, Sample
from solutionbook.algebra.source import python_source
from solutionbook.algebra.value import ZERO, Value

Function = Literal["asin", "asinh"]


class Inverse(DefinedLetter):
    """A letter that stands for one of these functions of other letters."""

    rank = 7
    function: Function
    argument: Value

    def number(self, at: Sample) -> float:
        return inverse_of_float(self.function, self.argument.number(at))

    def source(self) -> str:
        return f"{self.function}({python_source(self.argument)})"


def inverse_of_float(function: Function, number: float) -> float:
    if function == "asinh":
        return math.asinh(number)
    return math.asin(max(-1.0, min(1.0, number)))  # a rounded sine may be just past one


def inverse(function: Function, argument: Value, sample: Sample | None = None) -> Value:
    """A decimal for a number. Both functions are odd, so a negative argument brings its sign to the front."""
    if not argument:
        return ZERO
    if not argument.letters:
        return Value(Fraction(inverse_of_float(function, argument.number())), exact=False)
    if argument.number(sample) < 0:
        return -inverse(function, -argument, sample)
    name = Inverse(f"{function}{argument.spelling()}")
    name.function, name.argument, name.label = function, argument, str(name)
    return Value.letter(name)
