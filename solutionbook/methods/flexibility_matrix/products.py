"""The products BᵀFB, and the displacements along the columns of B that they and the imposed strains give."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from solutionbook.methods.flexibility_matrix.transformation import Transformation
from solutionbook.methods.shared.equations import MANY, rigidity_factor
from solutionbook.methods.shared.matrix_algebra import (
    Sparse,
    cell,
    dot,
    in_front,
    indices,
    matrix_of,
    side_by_side,
    transpose_of,
    transposed,
)
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, Dimension
from solutionbook.trace import (
    Brackets,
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
    letter,
)

CAUSES = {"T": "temperature", "M": "lack of fit", "S": "support movement"}
SAMPLE_LINES = 3


class Products:
    def __init__(self, B: Transformation, free: Mapping[str, Sparse]) -> None:
        self.B, self.work, self.problem, self.members, self.free = B, B.work, B.problem, B.members, free
        self.factor = rigidity_factor([self.members.factor])  # what stays in front once the 6 of 1/6EI is multiplied in
        self.FB = {j: self.deformations(B.columns[j]) for j in (B.X if B.wide else B.columns)}
        self.XX: list[Sparse] = []  # counted by redundants, where all else here is counted by columns of B
        self.XW: list[Sparse] = []

    def deformations(self, actions: Sparse) -> Sparse:
        """F times a column of member actions, without F's factor."""
        F = self.members.F
        rows = sorted({i for k in actions for i in F[k]})
        return {i: cell(formula) for i in rows if (formula := dot(F[i], actions)).value}

    def along(self, column: int, deformations: Sparse) -> Expr:
        """A column of B times deformations that lack F's factor."""
        products, factor = dot(self.B.columns[column], deformations), in_front(self.members.factor)
        return factor * Brackets(products) if factor and any(products.leaves()) else products

    def dimension(self, i: int, j: int | None = None) -> Dimension:
        """Of the displacement along one column, or of that for a unit load along another."""
        B = self.B
        couples = [each.couple for each in (*B.loads.coordinates, *B.released.redundants)]
        movement = ANGLE if couples[i] else LENGTH
        return movement if j is None else movement / (MOMENT if couples[j] else FORCE)

    def write(self) -> None:
        B, work, F = self.B, self.work, Letter("F")
        work.step("Flexibility of the released structure" if B.X else "Flexibility of the structure")
        if not B.wide and B.rows:
            work.say(
                "First multiply ",
                F,
                " by ",
                Letter("B"),
                ". Each column is then the deformations of the members in one unit case.",
            )
            by_rows = transposed(self.FB.items())
            shown = matrix_of(
                (by_rows.get(i, {}) for i in range(len(B.rows))), list(self.FB), (self.members.symbols, B.symbols)
            )
            rules = (len(B.W),) * bool(B.W and B.X)
            work.add(
                MatrixEquation(
                    [F * Letter("B"), "=", replace(shown, factor=in_front(self.members.factor), column_rules=rules)]
                )
            )
        if not B.X:
            return
        work.say(
            "By virtual work, the displacement along one unit case that another causes is its column of ", Letter("B"),
            " times the other's column of ", F * Letter("B"), ". For the redundants, ", Equation(letter("F_XX"), product_of("X", "X")),
            ", which is symmetric." if len(B.X) > 1 else ".",
        )  # fmt: skip
        self.XX = [{j - B.X.start: entry for j, entry in row.items()} for row in self.block("f", B.X, B.X)]
        if B.W and not B.wide:
            work.say(
                "For the displacements along the redundants from unit joint loads, ",
                Equation(letter("F_XW"), product_of("X", "W")),
                ".",
            )
            self.XW = self.block("fXW", B.X, B.W)

    def block(self, name: str, rows: range, columns: range) -> list[Sparse]:
        """One block of BᵀFB, named, sampled and set out."""
        work, B, symmetric = self.work, self.B, rows == columns
        kinds = "".join("W" if each is B.W else "X" for each in (rows, columns))
        found, lines, large = {i: Sparse() for i in rows}, list[Line](), len(rows) > MANY
        for i, j in ((i, j) for i in rows for j in columns if j >= i or not symmetric):
            formula, first, second = self.along(i, self.FB[j]), i - rows.start, j - columns.start
            if large and not formula.value:
                continue
            meaning = f"the displacement along {kinds[0]}_{first + 1} caused by {kinds[1]}_{second + 1} = 1"
            symbol = Letter("f", indices(first, second), "" if kinds == "XX" else kinds)
            entry = work.define(
                f"{name}_{first + 1}_{second + 1}", formula, self.dimension(i, j), meaning, symbol=symbol
            )
            lines += [Line(entry, in_letters=False)] * any(formula.leaves())
            if entry.value:
                found[i][j] = entry
            if symmetric:
                work.alias(f"{name}_{second + 1}_{first + 1}", entry)
                found[j] |= {i: entry} if entry.value else {}
        shown = (
            lines if len(lines) <= 2 * SAMPLE_LINES and kinds == "XX" else lines[: SAMPLE_LINES if kinds == "XX" else 1]
        )
        work.add(
            *(replace(line, lead="For example," * (not k and len(shown) < len(lines))) for k, line in enumerate(shown))
        )
        if large:
            work.add(_band_table(list(found.values()), rows.start))
        elif len(rows) * len(columns) > 1:
            labels = [B.symbols[i] for i in rows], [B.symbols[j] for j in columns]
            work.add(MatrixEquation([Letter("F", kinds), "=", matrix_of(found.values(), columns, labels, self.factor)]))
        return list(found.values())

    def imposed(self, column: int) -> Iterator[tuple[str, Expr]]:
        """What temperature, lack of fit and the movement of supports add to the displacement along a column."""
        B = self.B
        for cause, deformations in self.free.items():
            yield cause, dot(B.columns[column], deformations)
        moved = [a for a in B.structure.reactions if a not in B.released.redundants and a.movement(self.problem)]
        if moved:
            yield "S", add(-(B.of[a][column] * Quantity(a.movement(self.problem))) for a in moved if column in B.of[a])

    def imposed_in_letters(self, kind: str) -> list[Expr]:
        B, causes = self.B, [cause for cause, _ in self.imposed(0)]
        return (
            [
                -(transpose_of("R", kind) * Letter("s"))
                if cause == "S"
                else transpose_of("B", kind) * Letter("e", cause)
                for cause in causes
            ]
            if B.symbols
            else []
        )

    def explain_movement(self, kind: str) -> list[Part]:
        if not any(cause == "S" for cause, _ in self.imposed(0)):
            return []
        return [
            " Here ",
            Letter("R", kind),
            " holds the reactions in the unit cases, and ",
            Letter("s"),
            " the movements of those supports.",
        ]

    def strained(self, name: str, actions: Sparse, caption: str) -> Sparse:
        """The deformations that these member actions cause, as a table."""
        found, base = self.deformations(actions), self.members.base
        rows: list[list[Inline]] = [
            [str(i + 1), actions.get(i, expr(0)), found.get(i, expr(0))] for i in range(len(self.B.rows))
        ]
        times: tuple[Part, ...] = (
            ()
            if self.members.factor == 1
            else ("; multiply ", Letter("e"), " by ", in_front(self.members.factor) or "")
        )
        if rows:
            self.work.add(side_by_side([Letter("i"), Letter(base, name), Letter("e", name)], rows, (caption, *times)))
        return found


def product_of(left: str, right: str) -> Expr:
    return transpose_of("B", left) * Letter("F") * Letter("B", right)


def _band_table(rows: Sequence[Sparse], start: int) -> Table:
    band = max((j - start - i for i, row in enumerate(rows) for j in row), default=0)
    steps = range(min(band, 5) + 1)
    cells: list[list[Inline]] = [
        [str(i + 1), *(row.get(start + i + k, expr(0)) if i + k < len(rows) else "" for k in steps)]
        for i, row in enumerate(rows)
    ]
    head = [Letter("i"), *(Letter("f", f"i,i+{k}" if k else "i,i") for k in steps)]
    rest = "all others are zero" if band <= 5 else "those farther from the diagonal are in the JSON output"
    return side_by_side(head, cells, f"Flexibility coefficients; {rest}", most=6)
