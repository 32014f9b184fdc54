"""The record of a solution: formulas, named quantities, tables, matrices and what each figure shows."""

from solutionbook.trace.blocks import (
    Block,
    Equation,
    Figure,
    Heading,
    Inline,
    Line,
    Matrix,
    MatrixEquation,
    Numbers,
    Panel,
    Part,
    Span,
    Stated,
    Strong,
    Table,
    Text,
)
from solutionbook.trace.functions import At, Between, Brackets, Integral, Sigma, Sqrt
from solutionbook.trace.solution import Check, Report, Solution, Step
from solutionbook.trace.tree import (
    Expr,
    Letter,
    Quantity,
    Rounding,
    Sense,
    Term,
    add,
    derived,
    expr,
    given,
    letter,
    letters,
    part,
    times,
)
from solutionbook.trace.worksheet import Worksheet

__all__ = [
    "At", "Between", "Block", "Brackets", "Check", "Equation", "Expr", "Figure", "Heading", "Inline", "Integral",
    "Letter", "Line", "Matrix", "MatrixEquation", "Numbers", "Panel", "Part", "Quantity", "Report", "Rounding", "Sense",
    "Sigma", "Solution", "Span", "Sqrt", "Stated", "Step", "Strong", "Table", "Term", "Text", "Worksheet", "add",
    "derived", "expr", "given", "letter", "letters", "part", "times",
]  # fmt: skip
