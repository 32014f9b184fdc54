"""The products BᵀFB, and the displacements along the columns of B that they and the imposed strains give."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.methods.forces.flexibility_matrix.flexibilities import Flexibilities
from solutionbook.methods.forces.flexibility_matrix.transformation import Transformation
from solutionbook.methods.shared.force_method.flexibility_table import flexibility_table
from solutionbook.methods.shared.writing.matrix_algebra import (
    Sparse,
    cell,
    dot,
    factored,
    in_front,
    indices,
    matrix_of,
    transpose_of,
    transposed,
    weighted,
)
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import MANY_IN_FULL, Repeats
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, Dimension
from solutionbook.problem.model import Detail
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    MatrixEquation,
    Part,
    Quantity,
    Table,
    add,
    expr,
)

SAMPLE_LINES = 3


class Products:
    def __init__(self, B: Transformation, F: Flexibilities) -> None:
        self.B, self.F, self.work, self.problem = B, F, B.work, B.problem
        self.factor = F.rigidity  # what stays in front once the 6 of 1/6EI is multiplied in
        self.FB = {j: self.deformations(B.columns[j]) for j in (B.X if B.wide else B.columns)}
        self.XX: list[Sparse] = []  # counted by redundants, where all else here is counted by columns of B
        self.XW: list[Sparse] = []
        self._couples = [load.couple for load in B.loads.coordinates] + [a.couple for a in B.released.redundants]
        self._moved = [a for a in B.structure.reactions if a.movement(B.problem) and a not in B.released.redundants]

    def deformations(self, actions: Sparse) -> Sparse:
        """F times a column of member actions, without F's factor."""
        rows = sorted({i for k in actions for i in self.F.rows[k]})
        return {i: cell(formula) for i in rows if (formula := dot(self.F.rows[i], actions)).value}

    def along(self, column: int, deformations: Sparse) -> Expr:
        """A column of B times deformations that lack F's factor."""
        return factored(self.F.factor, dot(self.B.columns[column], deformations))

    def times(self, row: Sparse, sizes: Sparse) -> Expr:
        """A row of BᵀFB times the loads, with 1/EI taken out of the sum."""
        if self.factor == 1 or sum(j in sizes and bool(sizes[j].value) for j in row) < 2:
            return dot(row, sizes)
        return factored(self.factor, dot({j: entry.scaled(1 / self.factor) for j, entry in row.items()}, sizes))

    def dimension(self, i: int, j: int | None = None) -> Dimension:
        """Of the displacement along one column, or of that for a unit load along another."""
        movement = ANGLE if self._couples[i] else LENGTH
        return movement if j is None else movement / (MOMENT if self._couples[j] else FORCE)

    def write(self) -> None:
        B, work, FB = self.B, self.work, Letter("F") * Letter("B")
        if B.rows and not B.wide and work.detail > Detail.BRIEF:
            work.say(*worded("Multiply $F$ by $B$. Each column is then the members' deformations in one unit case."))
            by_rows, labels = transposed(self.FB.items()), (B.members.symbols, B.symbols)
            shown = matrix_of((by_rows.get(i, {}) for i in range(len(B.rows))), list(self.FB), labels)
            shown = replace(shown, factor=in_front(self.F.factor), column_rules=(len(B.W),) if B.W and B.X else ())
            work.add(MatrixEquation([FB, "=", shown]))
        if not B.X:
            return
        with_loads = ", and $F_XW$ those from unit joint loads" if B.W and not B.wide else ""
        words = worded(
            "$F_XX$ holds the displacements along the redundants from unit redundants{}. Each entry is a column of $B$ "
            "times a column of {}.",
            worded(with_loads),
            FB,
        )
        self.XX = [{j - B.X.start: entry for j, entry in row.items()} for row in self.block("f", B.X, B.X, words)]
        if B.W and not B.wide:
            self.XW = self.block("fXW", B.X, B.W, ())

    def block(self, name: str, rows: range, columns: range, introduction: Sequence[Part]) -> list[Sparse]:
        """One block of BᵀFB, named, sampled and set out."""
        work, B = self.work, self.B
        left, right = ("W" if each is B.W else "X" for each in (rows, columns))
        large = Repeats(work, len(rows), at_every_depth=True).tabulated
        found, worked = self._entries(name, rows, columns, left + right, large)
        is_alone = len(rows) * len(columns) == 1
        shown = worked[: self._sample_size(left + right, large or is_alone)]
        if introduction:
            work.say(*introduction, " For example:" if 0 < len(shown) < len(worked) else "")
        work.add(*(Line(entry, in_letters=False) for entry in shown))
        if large:
            work.add(flexibility_table([{j - rows.start: f for j, f in row.items()} for row in found.values()]))
        elif not (is_alone and shown):
            labels = [B.symbols[i] for i in rows], [B.symbols[j] for j in columns]
            product, matrix = product_of(left, right), matrix_of(found.values(), columns, labels, self.factor)
            work.add(MatrixEquation([product.left, "=", product.right, "=", matrix]))
        return list(found.values())

    def _sample_size(self, kinds: str, without_matrix: bool) -> int:
        """How many entries are multiplied out on lines of their own."""
        if without_matrix:
            return SAMPLE_LINES
        if self.work.detail is Detail.FULL:
            return MANY_IN_FULL
        if self.work.detail is Detail.BRIEF or kinds == "XW":
            return 0
        return 1

    def _entries(
        self, name: str, rows: range, columns: range, kinds: str, skip_zeros: bool
    ) -> tuple[dict[int, Sparse], list[Quantity]]:
        """The block's rows, and its distinct entries that are not zero, in the order in which they were worked."""
        work, symmetric = self.work, rows == columns
        found, worked = {i: Sparse() for i in rows}, list[Quantity]()
        for i, j in ((i, j) for i in rows for j in columns if j >= i or not symmetric):
            if skip_zeros and self.B.columns[i].keys().isdisjoint(self.FB[j]):
                continue
            formula, first, second = self.along(i, self.FB[j]), i - rows.start, j - columns.start
            if skip_zeros and not formula.value:
                continue
            meaning = f"the displacement along {kinds[0]}_{first + 1} caused by {kinds[1]}_{second + 1} = 1"
            symbol = Letter("f", indices(first, second), "" if kinds == "XX" else kinds)
            label = f"{name}_{first + 1}_{second + 1}"
            entry = work.define(label, formula, self.dimension(i, j), meaning, symbol=symbol)
            if symmetric:
                work.alias(f"{name}_{second + 1}_{first + 1}", entry)
            if entry.value:
                worked.append(entry)
                found[i][j] = entry
            if entry.value and symmetric:
                found[j][i] = entry
        return found, worked

    def imposed(self, column: int) -> Iterator[tuple[str, Expr]]:
        """What temperature, lack of fit and the movement of supports add to the displacement along a column."""
        for cause, deformations in self.F.free.items():
            yield cause, weighted(self.B.columns[column], deformations)
        rows = [(self.B.of[action], Quantity(action.movement(self.problem))) for action in self._moved]
        yield "S", add(row[column].scaled(-1) * movement for row, movement in rows if column in row)

    def imposed_in_letters(self, kind: str) -> list[Expr]:
        strains = [transpose_of("B", kind) * Letter("e", cause) for cause in self.F.free]
        return [*strains, -(transpose_of("R", kind) * Letter("s"))] if self._moved else strains

    def explain_movement(self, kind: str) -> tuple[Part, ...]:
        words = " Here {} holds the reactions in the unit cases, and $s$ the movements of their supports."
        return worded(words, Letter("R", kind)) if self._moved else ()

    def strained(self, mark: str, actions: Sparse, caption: str) -> Sparse:
        """The deformations that these member actions cause, as a table."""
        found, zero = self.deformations(actions), expr(0)
        acting = sorted({*found, *(i for i, size in actions.items() if size.value)})
        rows: list[list[Inline]] = [[str(i + 1), actions.get(i, zero), found.get(i, zero)] for i in acting]
        rest = "; the rest are zero" if len(acting) < len(self.B.rows) else ""
        head = [Letter("i"), Letter(self.B.members.base, mark), Letter("e", mark)]
        scale = worded(" ($e${})", self.F.times_factor()) if self.F.times_factor() else ()
        if rows:
            self.work.add(Table([head], rows, (caption, *scale, rest)))
        return found


def product_of(left: str, right: str) -> Equation:
    return Equation(Letter("F", left + right), transpose_of("B", left) * Letter("F") * Letter("B", right))
