"""Compatibility: the displacements Δ along the redundants, and X = F_XX⁻¹(D_X − Δ)."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE
from solutionbook.algebra.linear import Echelon
from solutionbook.algebra.value import Known
from solutionbook.methods.forces.flexibility_matrix.flexibilities import CAUSES
from solutionbook.methods.forces.flexibility_matrix.products import SAMPLE_LINES, Products
from solutionbook.methods.shared.force_method.inverse import INVERSE, invert
from solutionbook.methods.shared.force_method.releases import redundant_unknowns
from solutionbook.methods.shared.writing.equations import Unknown, solve_equations
from solutionbook.methods.shared.writing.matrix_algebra import (
    Sparse,
    cell,
    column_of,
    dot,
    packed,
    transpose_of,
)
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Matrix,
    MatrixEquation,
    Quantity,
    Stated,
    Table,
    add,
    derived,
    expr,
    letter,
    letters,
)

_CAUSES = CAUSES | {"L": "the loads", "S": "support movement"}


class Redundants:
    def __init__(self, products: Products) -> None:
        self.products, self.B, self.work, self.problem = products, products.B, products.work, products.problem
        self.actions, self.fixed = self.B.released.redundants, self.B.loads.fixed.actions
        self.unknowns = redundant_unknowns(self.problem, self.actions)
        self.inflexible: list[int] = []  # those that add no flexibility to the ones before them
        self.provisional: set[int] = set()  # those whose values the inflexible ones will change

    def write(self) -> Sparse:
        """By columns of B, each less its fixed-end value."""
        self.work.step("Compatibility")
        gaps = self._displacements()
        right = [self._right_side(i, gap) for i, gap in enumerate(gaps)]
        self._compatibility()
        self._set_aside_inflexible()
        sought = [i for i in range(len(gaps)) if i not in self.inflexible]
        matrix = [{k: self.products.XX[i][j] for k, j in enumerate(sought) if j in self.products.XX[i]} for i in sought]
        wanted = [self._unknown(i) for i in sought]
        found = self._solve(matrix, [right[i] for i in sought], wanted) if sought else []
        self._add_fixed_end(dict(zip(sought, found, strict=True)))
        return {self.B.X[i]: size for i, size in zip(sought, found, strict=True)}

    def write_final(self) -> None:
        """Once the closing statics has settled the inflexible ones."""
        if self.provisional:
            self.work.step("Final values of the redundants")
            self.work.say("With the forces in the members that do not deform settled, these are known too.")
        for i in sorted(self.provisional):
            self.work.add(Line(self.unknowns[i].define(self.work, self.work.values[str(self.actions[i].name)])))

    def _displacements(self) -> list[Quantity]:
        work, products, B = self.work, self.products, self.B
        loaded = any(size.value for size in B.loads.sizes)
        from_loads = transpose_of("B", "X") * letter("e_W") if B.wide else letter("F_XW") * Letter("W")
        general = Equation(Letter("Δ"), add([*([from_loads] if loaded else []), *products.imposed_in_letters("X")]))
        work.state(
            "With the redundants zero, the released structure moves along them by ",
            general,
            ".",
            *products.explain_movement("X"),
        )
        found, repeats = [], Repeats(work, len(B.X), SAMPLE_LINES)
        for i, formula in enumerate(self._from_loads() if loaded else [expr(0)] * len(B.X)):
            with repeats.working(i):
                found.append(self._displacement(i, [("L", formula), *products.imposed(B.X[i])]))
        if repeats.tabulated:
            rows: list[list[Inline]] = [[str(i + 1), gap] for i, gap in enumerate(found)]
            work.add(Table([[Letter("i"), letter("Δ_i")]], rows, "The displacements, each worked in the same way"))
        self._name_displacements_under_real_loads(found)
        return found

    def _from_loads(self) -> list[Expr]:
        products, B, W = self.products, self.B, dict(enumerate(self.B.loads.sizes))
        if not B.wide:
            return [products.times(row, W) for row in products.XW]
        Q = Letter(B.members.base, "W")
        first, second = Equation(Q, letter("B_W") * Letter("W")), Equation(letter("e_W"), Letter("F") * Q)
        words = "It saves work here to multiply from the right: the loads give member actions {}, and deformations {}."
        self.work.state(*worded(words, first, second))
        actions = {i: cell(formula) for i, row in enumerate(B.rows) if (formula := dot(row, W)).value}
        strains = products.strained("W", actions, "Actions and deformations from the loads")
        return [products.along(column, strains) for column in B.X]

    def _displacement(self, i: int, causes: Sequence[tuple[str, Expr]]) -> Quantity:
        """Where it has several causes, each is a named line before it."""
        work, partial = self.work, any(action.name in self.fixed for action in self.actions)
        name, dimension = f"{'Delta' if partial else 'D'}_{i + 1}", self.products.dimension(self.B.X[i])
        parts = {cause: formula for cause, formula in causes if any(formula.leaves())}
        for cause in parts if len(parts) > 1 else ():
            meaning, symbol = f"the part of {name} from {_CAUSES[cause]}", Letter("Δ", f"{i + 1},{cause}")
            parts[cause] = size = work.define(f"{name}_{cause}", parts[cause], dimension, meaning, symbol=symbol)
            work.add(Line(size, f"From {_CAUSES[cause]}:", in_letters=False))
        meaning = f"the displacement of the released structure along X_{i + 1}" + (
            " under the joint loads W" if partial else ""
        )
        whole, symbol = add(parts.values()), Letter("Δ", str(i + 1))
        return work.line(name, whole, dimension, meaning, symbol=symbol, in_letters=len(parts) > 1)

    def _name_displacements_under_real_loads(self, gaps: Sequence[Quantity]) -> None:
        """`D_i` means the same in every force method: the redundants are zero, and not only their primed parts."""
        held = {j: self.fixed[action.name] for j, action in enumerate(self.actions) if action.name in self.fixed}
        for i, gap in enumerate(gaps if held else ()):
            meaning = f"the displacement of the released structure along X_{i + 1} under the real loads"
            formula, symbol = gap - dot(self.products.XX[i], held), Letter("Δ", f"{i + 1},0")
            self.work.define(f"D_{i + 1}", formula, gap.dimension, meaning, symbol=symbol)

    def _right_side(self, i: int, gap: Quantity) -> Quantity:
        movement = self.actions[i].movement(self.problem)
        return cell(Quantity(movement) - gap if movement else -gap)

    def _compatibility(self) -> None:
        gap, X, D = letters("Δ X D_X")
        movements = [Quantity(a.movement(self.problem), dimension=ANGLE if a.couple else LENGTH) for a in self.actions]
        moved: list[Inline] = [
            (s, " along ", u.symbol) for s, u in zip(movements, self.unknowns, strict=True) if s.value
        ]
        if moved:
            opening = worded("In the real structure, {}. ", Equation(gap + letter("F_XX") * X, D))
            solved = Equation(X, INVERSE * Brackets(D - gap))
            self.work.state(*opening, *worded("The real movement $D_X$ is {}. So {}.", listed_parts(moved), solved))
        else:
            solved = Equation(X, -(INVERSE * gap))
            closed = Equation(gap + letter("F_XX") * X, expr(0))
            self.work.state(*worded("Nothing moves along a redundant, so {} and {}.", closed, solved))

    def _set_aside_inflexible(self) -> None:
        """Some combination of redundants may load only members that cannot deform. It does not alter the rest."""
        B, echelon = self.B, Echelon[int]()
        for i, row in enumerate(B.rows):
            if self.products.F.rows[i]:
                entries = echelon.reduced({j - B.X.start: size.value for j, size in row.items() if j in B.X})
                echelon.passive = set(entries) - {min(entries, default=0)}
                echelon.add(entries)
            if len(echelon.rows) == len(B.X):
                return
        self.inflexible = [i for i in range(len(B.X)) if i not in echelon.rows]
        self.provisional = {j for i in self.inflexible for j in echelon.completed({i: ONE})}
        self._explain_inflexible()

    def _explain_inflexible(self) -> None:
        verb = "stretch" if all(member.EI for member in self.B.structure.beams) else "deform"
        has, them = agreeing(self.inflexible, "has", "have"), agreeing(self.inflexible, "it", "them")
        their = agreeing(self.inflexible, "its row and column", "their rows and columns")
        self.work.state(
            *worded("But $F_XX$ has no inverse: {}", listed_parts([self.unknowns[i].symbol for i in self.inflexible])),
            ", together with other redundants," if self.provisional != set(self.inflexible) else "",
            f" can load only members that do not {verb}, and so {has} no flexibility. Set {them} to zero for now, and "
            f"strike out {their}. That alters no displacement, and no force in a member that deforms.",
            " A star marks a value that will change." if self.provisional != set(self.inflexible) else "",
        )

    def _unknown(self, i: int) -> Unknown:
        whole, name, symbol = self.unknowns[i], f"Xp_{i + 1}", self.B.symbols[self.B.X[i]]
        if i in self.provisional:
            meaning = f"redundant {i + 1}, while those without flexibility are zero"
            return replace(whole, name=name, symbol=replace(symbol, sup="*"), meaning=meaning)
        if self.actions[i].name in self.fixed:
            return replace(whole, name=name, symbol=symbol, meaning=f"the part of X_{i + 1} beyond its fixed-end value")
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
        inverse, sides = invert(work, matrix, factor), dict(enumerate(right))
        found = [unknown.define(work, inverse.times(i, sides)) for i, unknown in enumerate(wanted)]
        known = [name for name in factor.letters if isinstance(name, Known)]
        if known and any(size.value and not size.value.letters for size in right):
            work.state("Multiply, with ", Equation(Letter(known[0].label), Quantity(known[0].value)), ":")
        shown: Matrix | Expr = inverse.shown
        if count > (2 if self.problem.symbols else 3):  # a larger inverse leaves no room for the columns
            work.add(MatrixEquation([INVERSE, "=", inverse.shown]))
            shown = INVERSE
        work.add(
            MatrixEquation([column_of(u.symbol for u in wanted), "=", shown, column_of(right), "=", column_of(found)])
        )
        return found

    def _add_fixed_end(self, found: Sparse) -> None:
        work, final = self.work, [i for i in found if i not in self.provisional]
        if partial := [i for i in final if self.actions[i].name in self.fixed]:
            work.say("The matrices give a member's end action less its fixed-end value. Add that value back:")
        repeats = Repeats(work, len(partial), SAMPLE_LINES)
        for count, i in enumerate(partial):
            whole = self.unknowns[i].define(work, self.fixed[self.actions[i].name] + found[i])
            if repeats.is_shown(count):
                work.add(Line(whole))
        if repeats.tabulated:
            work.add(packed([Stated(work.values[f"X_{i + 1}"]) for i in partial[SAMPLE_LINES:]], 4))
        plain = [Stated(found[i]) for i in final if i not in partial]
        if plain and not partial and 1 < len(found) <= MANY:
            work.say("So ", *listed_parts(plain), ".")
