"""Exact numbers with letters, square roots and π, vectors of them, and linear systems."""

from solutionbook.algebra.effort import TooLarge
from solutionbook.algebra.value import ONE, PI, ZERO, Number, Sample, Value, total
from solutionbook.algebra.vector import Vector

__all__ = ["ONE", "PI", "ZERO", "Number", "Sample", "TooLarge", "Value", "Vector", "total"]
