"""Exact numbers with letters and square roots, vectors of them, and linear systems."""

from solutionbook.algebra.effort import TooLarge
from solutionbook.algebra.value import ONE, ZERO, Number, Sample, Value, total
from solutionbook.algebra.vector import Vector

__all__ = ["ONE", "ZERO", "Number", "Sample", "TooLarge", "Value", "Vector", "total"]
