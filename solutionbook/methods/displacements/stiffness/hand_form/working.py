"""The hand form, for plane beams and frames whose members do not stretch: AD = ADL + S·D."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ONE
from solutionbook.mechanics.sway import Sway
from solutionbook.methods.displacements.stiffness.hand_form.coefficients import Coefficients
from solutionbook.methods.displacements.stiffness.hand_form.restrained import Restrained
from solutionbook.methods.displacements.stiffness.hand_form.unknowns import choose_unknowns, introduce, unknown_letter
from solutionbook.methods.shared.joints.results import (
    Displacements,
    common_rigidity,
    solve_for_displacements,
    spring_reactions,
    tabulate_end_moments,
)
from solutionbook.methods.shared.joints.sway import DrawnSway, chord_rotations
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns
from solutionbook.methods.shared.writing.equations import Unknown, linear_sum
from solutionbook.methods.shared.writing.matrix_algebra import column_of, factored, matrix_of
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.trace import (
    Equation,
    Expr,
    Letter,
    Matrix,
    MatrixEquation,
    Quantity,
    Worksheet,
    add,
    derived,
    letters,
)
from solutionbook.trace.naming import describe

Rows = Sequence[Sequence[Quantity]]


def solve(work: Worksheet) -> None:
    unknowns = choose_unknowns(work.problem)
    work.unknowns = tuple(freedom.lead for freedom in unknowns.freedoms)
    introduce(work, unknowns)
    drawn = _chord_rotations(work, unknowns)
    coefficients = Coefficients(work, unknowns, drawn)
    if unknowns.freedoms and not work.problem.loads:
        _matrix_alone(work, unknowns, coefficients.write())
        return
    restrained = Restrained(work, unknowns, drawn)
    restrained.write_moments()
    found: dict[Freedom, Quantity] = {}
    if unknowns.freedoms:
        held, applied = restrained.write_actions()
        found = _displacements(work, unknowns, coefficients.write(), held, applied)
    _end_moments(work, restrained, coefficients, found)
    Displacements(work, unknowns, found, restrained.fixed, _chords(drawn, found)).write()


def _chord_rotations(work: Worksheet, unknowns: JointUnknowns) -> dict[Sway, DrawnSway]:
    """A floor's columns need no step for this: their terms are the familiar 6EI/L² and 12EI/L³."""
    modes = unknowns.modes
    numbers = [unknowns.freedoms.index(mode) + 1 for mode in modes]
    plain = all(mode.shearing for mode in modes)
    if not plain:
        work.step("Chord rotations")
    with work.silently(plain):
        drawn = chord_rotations(work, modes, [unknown_letter(number) for number in numbers], numbers)
    return dict(zip(modes, drawn, strict=True))


def _chords(drawn: Mapping[Sway, DrawnSway], found: Mapping[Freedom, Quantity]) -> dict[str, Expr]:
    terms: dict[str, list[Expr]] = {}
    for mode, one in drawn.items():
        for member in mode.turned:
            terms.setdefault(member.name, []).append(one.turned_by(member, found[mode]))
    return {name: add(parts) for name, parts in terms.items()}


def _shown(matrix: Rows, labels: Sequence[Letter] = ()) -> Matrix:
    entries = ({j: entry for j, entry in enumerate(row) if entry.value} for row in matrix)
    return matrix_of(entries, range(len(matrix)), (labels, labels), common_rigidity(matrix))


def _matrix_alone(work: Worksheet, unknowns: JointUnknowns, matrix: Rows) -> None:
    work.step("The stiffness matrix")
    work.say("There are no loads, so the matrix is the answer.")
    symbols = [unknown_letter(number) for number in range(1, len(matrix) + 1)]
    if unknowns.large:
        for number, row in enumerate(matrix, 1):
            work.add(Equation(letters(f"AD_{number}")[0], linear_sum(row, symbols)))
    else:
        work.add(MatrixEquation([*letters("S"), "=", _shown(matrix, symbols)]))
    work.answer(*(entry for i, row in enumerate(matrix) for entry in row[: i + 1] if entry.value))


def _displacements(
    work: Worksheet, unknowns: JointUnknowns, matrix: Rows, held: Sequence[Quantity], applied: Sequence[Quantity]
) -> dict[Freedom, Quantity]:
    work.step("Equilibrium, and the displacements")
    ad, adl, s, d = letters("AD ADL S D")
    symbols = [unknown_letter(number) for number in range(1, len(matrix) + 1)]
    work.say("The real structure has no such restraints, so along each unknown ", Equation(ad, adl + s * d), ".")
    if 1 < len(matrix) <= 8 and work.detail > Detail.BRIEF:
        work.add(MatrixEquation([column_of(applied), "=", column_of(held), "+", _shown(matrix), column_of(symbols)]))
    rest = " The coefficients not worked above are found in the same way." if unknowns.large else ""
    work.state("Row by row, " if len(matrix) > 1 else "That is, ", Equation(s * d, ad - adl), f".{rest}")
    factor = common_rigidity(matrix) if unknowns.large else ONE  # long rows are shorter with EI in front
    right = [derived(load - action) for load, action in zip(applied, held, strict=True)]
    for number, (row, size) in enumerate(zip(matrix, right, strict=True), 1):
        left = factored(factor, linear_sum([e.scaled(1 / factor) if e.value else e for e in row], symbols))
        work.add(Equation(left, size, label=str(number)))
    wanted = []
    for number, freedom in enumerate(unknowns.freedoms, 1):
        known = describe(work.problem, freedom.lead)
        wanted.append(Unknown(f"D_{number}", unknown_letter(number), known.dimension, known.meaning, known.sense))
    return dict(zip(unknowns.freedoms, solve_for_displacements(work, matrix, right, wanted), strict=True))


def _end_moments(
    work: Worksheet, restrained: Restrained, coefficients: Coefficients, found: Mapping[Freedom, Quantity]
) -> None:
    unknowns = restrained.unknowns
    work.step("End moments")
    if found:
        work.say("To each moment of the restrained structure add that of each unit displacement, times its true size.")
    else:
        work.state("Nothing is held that is really free, so these moments are final.")
    shown: set[tuple[type, ...]] = set()
    for member, moving in coefficients.moved_by.items():
        sort = tuple(dict.fromkeys(map(type, moving)))
        with work.silently(unknowns.large and sort in shown):
            for end in unknowns.skeleton.ends_of(member):
                if end not in unknowns.released:
                    terms = [coefficients.end_moment(end, freedom) * found[freedom] for freedom in moving]
                    fixed = restrained.moments[end]
                    work.line(Name("M", *end), add([fixed, *terms] if fixed.value or not terms else terms))
        shown.add(sort)
    if unknowns.large:
        tabulate_end_moments(work, unknowns.skeleton.members)
    spring_reactions(work, unknowns, found)
