"""The inverse of F_XX on the page: by the adjoint up to 3×3, and by Gauss-Jordan elimination beyond."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.methods.shared.writing.matrix_algebra import (
    Sparse,
    cell,
    dot,
    in_front,
    indices,
    matrix_of,
)
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import (
    Brackets,
    Expr,
    Letter,
    Matrix,
    MatrixEquation,
    Part,
    Quantity,
    Worksheet,
    derived,
    expr,
    given,
)

INVERSE = Letter("F", "XX", "−1")
SIDE_BY_SIDE = 4  # with more rows, only the columns that are still changing are shown
EVERY_STAGE = 8
_ADJOINT = "The inverse is the adjoint over the determinant. "


@record
class Inverse:
    """`scale` times `rows`. An adjoint is kept over its determinant, which spares a division that does not come out."""

    rows: Sequence[Sparse]
    scale: Expr | None
    shown: Matrix

    def times(self, row: int, column: Sparse) -> Expr:
        product = dot(self.rows[row], column)
        return self.scale * Brackets(product) if self.scale else product


def invert(work: Worksheet, matrix: Sequence[Sparse], factor: Value) -> Inverse:
    """The matrix has `factor` in every entry. Its inverse is printed with 1/factor in front."""
    bare = {entry: entry if factor == 1 else entry.scaled(1 / factor) for row in matrix for entry in row.values()}
    rows, count = [{j: bare[entry] for j, entry in row.items()} for row in matrix], len(matrix)
    aside: list[Part] = [] if factor == 1 else ["Leave the factor ", in_front(factor) or "", " aside. "]
    if count > 3:
        whole = _name_entries(work, _gauss_jordan(work, rows, aside), count, factor)
        inverse = Inverse(whole, None, matrix_of(whole, range(count), factor=1 / factor))
    else:
        cofactors, determinant = _adjoint(work, rows, aside)
        quotients = {(i, j): cofactors[i][j] / determinant for i in range(count) for j in range(i, count)}
        _name_entries(work, quotients, count, factor)
        scale = (in_front(1 / factor) or expr(1)) / determinant
        inverse = Inverse(cofactors, scale, replace(matrix_of(cofactors, range(count)), factor=scale))
    return inverse


def _name_entries(work: Worksheet, formulas: dict[tuple[int, int], Expr], count: int, factor: Value) -> list[Sparse]:
    """From the formulas on and above the diagonal, which lack the factor."""
    inverse = [Sparse() for _ in range(count)]
    for (i, j), formula in formulas.items():
        if formula.value:
            whole = formula * (in_front(1 / factor) or 1)
            meaning, symbol = f"row {i + 1}, column {j + 1} of the inverse of F_XX", Letter("g", indices(i, j))
            inverse[i][j] = inverse[j][i] = work.define(f"Finv_{i + 1}_{j + 1}", whole, meaning=meaning, symbol=symbol)
            work.alias(f"Finv_{j + 1}_{i + 1}", inverse[i][j])
    return inverse


def _adjoint(work: Worksheet, rows: Sequence[Sparse], aside: list[Part]) -> tuple[list[Sparse], Quantity]:
    """And the determinant."""
    count, zero = len(rows), given(None, 0)
    a = [[row.get(j, zero) for j in range(count)] for row in rows]
    pairs = [(i, j) for i in range(count) for j in range(i, count)]
    cofactors = [Sparse() for _ in rows]
    if count == 2:
        work.say(
            *aside,
            _ADJOINT,
            "For the adjoint, swap the two entries on the diagonal and change the sign of the others.",
        )
        cofactors = [{0: a[1][1], 1: cell(-a[0][1])}, {0: cell(-a[1][0]), 1: a[0][0]}]
        expansion = a[0][0] * a[1][1] - a[0][1] * a[1][0]
    else:
        work.say(
            *aside,
            _ADJOINT,
            "The matrix is symmetric, so the adjoint is simply the matrix of its cofactors.",
        )
        for i, j in pairs:
            (p, q), (r, s) = (((k + 1) % 3, (k + 2) % 3) for k in (i, j))
            meaning = f"the cofactor of row {i + 1}, column {j + 1} of F_XX, without its common factor"
            minor = a[p][r] * a[q][s] - a[p][s] * a[q][r]
            cofactors[i][j] = cofactors[j][i] = work.line(
                f"C_{i + 1}_{j + 1}", minor, meaning=meaning, in_letters=False
            )
        expansion = dot(rows[0], cofactors[0])
    determinant = work.line(
        "det", expansion, meaning="the determinant of F_XX, without its common factor", symbol="det", in_letters=False
    )
    return cofactors, determinant


def _gauss_jordan(work: Worksheet, matrix: Sequence[Sparse], aside: list[Part]) -> dict[tuple[int, int], Expr]:
    """No row need be swapped: the matrix is positive definite."""
    count, one = len(matrix), given(None, 1)
    stages = Repeats(work, count, most=EVERY_STAGE)
    rows = [row | {count + i: one} for i, row in enumerate(matrix)]
    work.say(
        *aside,
        *worded("To invert $F_XX$, write the unit matrix to its right and use Gauss-Jordan elimination. "),
        "At each stage, divide one row by its entry on the diagonal. Then take from every other row the multiple of it "
        "that clears that column.",
        " Only the columns that are changing are shown, with their numbers." if count > SIDE_BY_SIDE else "",
    )
    if count <= SIDE_BY_SIDE and work.detail > Detail.BRIEF:
        work.add(MatrixEquation([replace(matrix_of(rows, range(2 * count)), column_rules=(count,))], "At the start:"))
    for k in range(count):
        pivot = rows[k][k]
        divided = {j: derived(entry / pivot) for j, entry in rows[k].items() if j != k}
        rows = [divided | {k: one} if i == k else _cleared(row, divided, k) for i, row in enumerate(rows)]
        if k < count - 1 and stages.is_shown(k):
            columns = range(2 * count) if count <= SIDE_BY_SIDE else range(k + 1, count + k + 1)
            heads = [str(j % count + 1) for j in columns if count > SIDE_BY_SIDE]
            stage = replace(matrix_of(rows, columns, ((), heads)), column_rules=(count - columns.start,))
            with work.from_detail(Detail.NORMAL):
                work.add(MatrixEquation([stage], f"Stage {k + 1}:"))
    work.say(
        "The last stage leaves" if not stages.tabulated else "The other stages go in the same way, and leave",
        " the inverse on the right.",
    )
    return {(i, j): rows[i][count + j] for i in range(count) for j in range(i, count) if count + j in rows[i]}


def _cleared(row: Sparse, divided: Sparse, column: int) -> Sparse:
    if column not in row:
        return row
    found = {j: entry for j, entry in row.items() if j != column}
    found |= {j: derived(row.get(j, expr(0)) - row[column] * entry) for j, entry in divided.items()}
    return {j: entry for j, entry in found.items() if entry.value}
