"""Compatibility: the displacements Δ along the redundants, and X = F_XX⁻¹(D_X − Δ)."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, total
from solutionbook.algebra.linear import Echelon
from solutionbook.methods.flexibility_matrix.inverse import INVERSE, invert
from solutionbook.methods.flexibility_matrix.products import CAUSES, SAMPLE_LINES, Products
from solutionbook.methods.shared.equations import MANY, Unknown, solve_equations
from solutionbook.methods.shared.force_method import redundant_unknowns
from solutionbook.methods.shared.joints import agreeing
from solutionbook.methods.shared.matrix_algebra import (
    Sparse,
    cell,
    column_of,
    dot,
    matrix_of,
    packed,
    side_by_side,
    transpose_of,
)
from solutionbook.methods.shared.prose import listed_parts
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    MatrixEquation,
    Quantity,
    Stated,
    add,
    derived,
    letter,
    letters,
)


class Redundants:
    def __init__(self, products: Products) -> None:
        self.products, self.B, self.work, self.problem = products, products.B, products.work, products.problem
        self.actions, self.fixed = self.B.released.redundants, self.B.loads.fixed.actions
        self.unknowns = redundant_unknowns(self.problem, self.actions)
        self.stiff: list[int] = []  # those that add no flexibility to the ones before them
        self.provisional: set[int] = set()  # those whose values the stiff ones will change

    def write(self) -> Sparse:
        """By columns of B, each less its fixed-end value."""
        gaps = self._displacements()
        self.work.step("Compatibility")
        right = [self._right_side(i, gap) for i, gap in enumerate(gaps)]
        self._compatibility()
        self._set_aside_stiff(right)
        sought = [i for i in range(len(gaps)) if i not in self.stiff]
        matrix = [{k: self.products.XX[i][j] for k, j in enumerate(sought) if j in self.products.XX[i]} for i in sought]
        wanted = [self._unknown(i) for i in sought]
        found = self._solve(matrix, [right[i] for i in sought], wanted) if sought else []
        self._add_fixed_end(dict(zip(sought, found, strict=True)))
        return {self.B.X[i]: size for i, size in zip(sought, found, strict=True)}

    def write_final(self) -> None:
        """Once the closing statics has settled the stiff ones."""
        if self.provisional:
            self.work.step("Final values of the redundants")
            self.work.say("With the forces in the members that do not deform settled, these are known too.")
        for i in sorted(self.provisional):
            self.work.add(Line(self.unknowns[i].define(self.work, self.work.values[str(self.actions[i].name)])))

    def _displacements(self) -> list[Quantity]:
        work, products, B = self.work, self.products, self.B
        work.step("Displacements along the redundants")
        W, loaded = dict(enumerate(B.loads.sizes)), any(size.value for size in B.loads.sizes)
        from_loads = transpose_of("B", "X") * letter("e_W") if B.wide else letter("F_XW") * Letter("W")
        general = add([*([from_loads] * loaded), *products.imposed_in_letters("X")])
        work.say(
            "With the redundants zero, the released structure moves along them by ",
            Equation(Letter("Δ"), general),
            ".",
            *products.explain_movement("X"),
        )
        if B.wide and loaded:
            Q, e = Letter(B.members.base, "W"), letter("e_W")
            work.say(
                "It is less work here to multiply from the right: ",
                Equation(Q, letter("B_W") * Letter("W")),
                " are the member actions from the loads, and ",
                Equation(e, Letter("F") * Q),
                " the deformations.",
            )
            strains = products.strained(
                "W",
                {i: cell(f) for i, row in enumerate(B.rows) if (f := dot(row, W)).value},
                "Actions and deformations from the loads",
            )
        found = []
        for i, column in enumerate(B.X):
            loads = [("L", products.along(column, strains) if B.wide else dot(products.XW[i], W))] if loaded else []
            with work.silently(len(B.X) > MANY and i >= SAMPLE_LINES):
                found.append(self._gap(i, [*loads, *products.imposed(column)]))
        if len(found) > MANY:
            rows: list[list[Inline]] = [[str(i + 1), gap] for i, gap in enumerate(found)]
            work.add(side_by_side([Letter("i"), letter("Δ_i")], rows, "The displacements, each worked in the same way"))
        self._name_whole(found)
        return found

    def _gap(self, i: int, causes: Sequence[tuple[str, Expr]]) -> Quantity:
        partial = any(action.name in self.fixed for action in self.actions)
        name, dimension = f"{'Delta' if partial else 'D'}_{i + 1}", self.products.dimension(self.B.X[i])
        parts: list[Expr] = [formula for _, formula in causes if any(formula.leaves())]
        if len(parts) > 1:
            words = CAUSES | {"L": "the loads"}
            parts = [
                self.work.line(
                    f"{name}_{cause}",
                    formula,
                    dimension,
                    f"the part of {name} from {words[cause]}",
                    symbol=Letter("Δ", f"{i + 1},{cause}"),
                    lead=f"From {words[cause]}:",
                    in_letters=False,
                )
                for cause, formula in causes
                if any(formula.leaves())
            ]
        meaning = (
            f"the displacement of the released structure along X_{i + 1}"
            + " under the equivalent joint loads" * partial
        )
        return self.work.line(
            name, add(parts), dimension, meaning, symbol=Letter("Δ", str(i + 1)), in_letters=len(parts) > 1
        )

    def _name_whole(self, gaps: Sequence[Quantity]) -> None:
        """`D_i` keeps its meaning in every force method: the redundants themselves are zero, and not their primed parts."""
        held = {j: self.fixed[action.name] for j, action in enumerate(self.actions) if action.name in self.fixed}
        for i, gap in enumerate(gaps if held else ()):
            meaning = f"the displacement of the released structure along X_{i + 1} under the real loads"
            self.work.define(
                f"D_{i + 1}",
                gap - dot(self.products.XX[i], held),
                gap.dimension,
                meaning,
                symbol=Letter("Δ", f"{i + 1},0"),
            )

    def _right_side(self, i: int, gap: Quantity) -> Quantity:
        movement = self.actions[i].movement(self.problem)
        return cell(Quantity(movement) - gap if movement else -gap)

    def _compatibility(self) -> None:
        gap, X, D = letters("Δ X D_X")
        moved: list[Inline] = [
            (self.unknowns[i].symbol, ", which moves by ", Quantity(size))
            for i, a in enumerate(self.actions)
            if (size := a.movement(self.problem))
        ]
        opening = ("In the real structure, ", Equation(gap + letter("F_XX") * X, D), ". ")
        if moved:
            solved = Equation(X, INVERSE * Brackets(D - gap))
            self.work.say(
                *opening, "The real movements ", D, " are zero but along ", *listed_parts(moved), ". So ", solved, "."
            )
        else:
            self.work.say(
                *opening,
                "Nothing really moves along a redundant, so ",
                D,
                " is zero and ",
                Equation(X, -(INVERSE * gap)),
                ".",
            )

    def _set_aside_stiff(self, right: Sequence[Quantity]) -> None:
        """Some combination of redundants may load only members that cannot deform. It does not alter the rest."""
        B, echelon = self.B, Echelon[int]()
        for i, row in enumerate(B.rows):
            if B.members.F[i]:
                entries = echelon.reduced({j - B.X.start: size.value for j, size in row.items() if j in B.X})
                echelon.passive = set(entries) - {min(entries, default=0)}
                echelon.add(entries)
            if len(echelon.rows) == len(right):
                return
        self.stiff = [i for i in range(len(right)) if i not in echelon.rows]
        for blend in (echelon.completed({i: ONE}) for i in self.stiff):
            self.provisional |= blend.keys()
            if total(size * right[i].value for i, size in blend.items()):
                message = "the imposed movement would have to deform members that cannot deform."
                raise self.problem.error(message, "loads", "Give the members that it strains a finite `EI` or `EA`.")
        verb = "stretch" if all(member.EI for member in B.structure.beams) else "deform"
        alone = self.provisional == set(self.stiff)
        self.work.say(
            "But ", letter("F_XX"), " has no inverse: ", *listed_parts([self.unknowns[i].symbol for i in self.stiff]),
            "" if alone else ", together with other redundants,", f" can load only members that do not {verb}, and so ",
            agreeing(self.stiff, "has no flexibility. Set it to zero for now, and strike out its row and column. ",
                     "have no flexibility. Set them to zero for now, and strike out their rows and columns. "),
            "That alters no displacement, and no force in a member that deforms.",
        )  # fmt: skip

    def _unknown(self, i: int) -> Unknown:
        whole = self.unknowns[i]
        if i in self.provisional:
            meaning = f"redundant {i + 1}, while those without flexibility are zero"
            return replace(
                whole, name=f"Xp_{i + 1}", symbol=replace(self.B.symbols[self.B.X[i]], sup="*"), meaning=meaning
            )
        if self.actions[i].name in self.fixed:
            return replace(
                whole,
                name=f"Xp_{i + 1}",
                symbol=self.B.symbols[self.B.X[i]],
                meaning=f"the part of X_{i + 1} beyond its fixed-end value",
            )
        return whole

    def _solve(self, matrix: Sequence[Sparse], right: Sequence[Quantity], wanted: Sequence[Unknown]) -> list[Quantity]:
        work, factor, count = self.work, self.products.factor, len(matrix)
        if count > MANY:
            work.say("With so many redundants it is less work to solve the equations than to invert the matrix.")
            zero = derived(0)
            return solve_equations(work, [[row.get(j, zero) for j in range(count)] for row in matrix], right, wanted)
        if count == 1:
            found = [wanted[0].define(work, (right[0].formula or right[0]) / matrix[0][0])]
            work.add(Line(found[0], in_letters=False))
            return found
        inverse = invert(work, matrix, factor)
        sides = dict(enumerate(right))
        found = [unknown.define(work, dot(row, sides)) for unknown, row in zip(wanted, inverse, strict=True)]
        shown = matrix_of(inverse, range(count), factor=1 / factor) if count <= 6 else INVERSE
        work.add(
            MatrixEquation([column_of(u.symbol for u in wanted), "=", shown, column_of(right), "=", column_of(found)])
        )
        return found

    def _add_fixed_end(self, found: Sparse) -> None:
        work, partial = (
            self.work,
            [i for i in found if self.actions[i].name in self.fixed and i not in self.provisional],
        )
        if partial:
            work.say(
                "Where a redundant is an action on a member's end, the matrices give only its part beyond the fixed-end "
                "value. Add that value back:"
            )
        for count, i in enumerate(partial):
            whole = self.unknowns[i].define(work, self.fixed[self.actions[i].name] + found[i])
            work.add(*[Line(whole)] * (len(partial) <= MANY or count < SAMPLE_LINES))
        if len(partial) > MANY:
            work.add(packed([Stated(work.values[f"X_{i + 1}"]) for i in partial[SAMPLE_LINES:]], 4))
        plain = [Stated(found[i]) for i in found if i not in partial and i not in self.provisional]
        if plain and 1 < len(found) <= MANY:
            work.say("Also " if partial else "So ", *listed_parts(plain), ".")
