"""The member-matrix form, for every structure that the hand form does not take: k, T, assembly and AD = ADL + S·D."""

from collections.abc import Sequence

from solutionbook.methods.displacements.stiffness.matrix_form.assembly import (
    assemble,
    restrained_actions,
    unbalanced_loads,
)
from solutionbook.methods.displacements.stiffness.matrix_form.elements import Elements
from solutionbook.methods.displacements.stiffness.matrix_form.members import write_members
from solutionbook.methods.displacements.stiffness.matrix_form.numbering import introduce, unknown_letter
from solutionbook.methods.displacements.stiffness.matrix_form.results import Displacements, end_actions
from solutionbook.methods.displacements.stiffness.matrix_form.unknowns import Unknowns
from solutionbook.methods.displacements.stiffness.matrix_form.whole_matrix import write_whole_matrix
from solutionbook.methods.shared.fixed_ends.actions import FixedEndActions
from solutionbook.methods.shared.joints.results import solve_for_displacements
from solutionbook.methods.shared.statics.undecided_bending import settle_rigid_members
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.matrix_algebra import Sparse, column_of, matrix_of
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Expr, Letter, MatrixEquation, Quantity, Worksheet, add, derived, letters
from solutionbook.trace.naming import describe

IN_ONE_LINE = 6  # unknowns for which AD = ADL + S·D is also set out in matrices
MOST_ROWS, SAMPLE_ROWS = 30, 6  # more equations than the first would fill pages, so only a sample is printed


def solve(work: Worksheet) -> None:
    unknowns = Unknowns(work.problem)
    introduce(work, unknowns)
    fixed = FixedEndActions(work, work.problem.loads, unknowns.large, unknowns.own_ends)
    work.step("Member matrices")
    elements = Elements(work, unknowns, fixed.actions)
    write_members(elements)
    matrix = assemble(elements) if unknowns.names else []
    if matrix:
        write_whole_matrix(elements)
    if not work.problem.loads:
        _matrix_alone(elements, matrix)
        return
    restrained = restrained_actions(elements, fixed.actions)
    found = _displacements(elements, matrix, unbalanced_loads(elements, restrained)) if matrix else {}
    end_actions(elements, restrained, found)
    Displacements(work, unknowns, found, fixed.clamped).write()
    settle_rigid_members(work)


def _row_sum(row: Sparse) -> Expr:
    return add(size * unknown_letter(j) for j, size in sorted(row.items()))


def _rows(work: Worksheet, equations: Sequence[Equation]) -> None:
    work.add(*equations[: None if len(equations) <= MOST_ROWS else SAMPLE_ROWS])
    if len(equations) > MOST_ROWS:
        work.state(
            f"The other {len(equations) - SAMPLE_ROWS} rows are made up in the same way. The JSON output has them."
        )


def _matrix_alone(elements: Elements, matrix: Sequence[Sparse]) -> None:
    work = elements.work
    work.state("There are no loads, so the matrix is the answer." if matrix else "With no unknown there is no matrix.")
    if len(matrix) > MANY:
        _rows(work, [Equation(Letter("AD", str(i + 1)), _row_sum(row)) for i, row in enumerate(matrix)])
    work.answer(*(entry for i, row in enumerate(matrix[:6]) for j, entry in sorted(row.items()) if i <= j < 6))


def _displacements(elements: Elements, matrix: Sequence[Sparse], right: Sequence[Quantity]) -> Sparse:
    work, count = elements.work, len(matrix)
    work.step("Equilibrium, and the displacements")
    AD, ADL, S, D = letters("AD ADL S D")
    work.say("The real structure has no such restraints, so along each unknown ", Equation(AD, ADL + S * D), ".")
    if 1 < count <= IN_ONE_LINE and work.detail > Detail.BRIEF:
        applied, held = (column_of(work.values[f"{base}_{i + 1}"] for i in range(count)) for base in ("AD", "ADL"))
        stiffness = matrix_of(matrix, range(count), factor=elements.factor)
        work.add(MatrixEquation([applied, "=", held, "+", stiffness, column_of(map(unknown_letter, range(count)))]))
    work.state("Row by row, " if count > 1 else "That is, ", Equation(S * D, AD - ADL), ".")
    _rows(work, [Equation(_row_sum(row), right[i], label=str(i + 1)) for i, row in enumerate(matrix)])
    wanted, zero = [], derived(0)
    for i, name in enumerate(elements.unknowns.names):
        about = describe(work.problem, name)
        wanted.append(Unknown(f"D_{i + 1}", unknown_letter(i), about.dimension, about.meaning, about.sense))
    rows = [[row.get(j, zero) for j in range(count)] for row in matrix]
    return dict(enumerate(solve_for_displacements(work, rows, right, wanted)))
