"""The structure's stiffness matrix S, the restraint actions ADL and the joint loads AD, summed from the elements."""

from collections.abc import Mapping, Sequence, Sized
from dataclasses import replace

from solutionbook.methods.displacements.stiffness.matrix_form.elements import Element, Elements
from solutionbook.methods.displacements.stiffness.matrix_form.members import action_label
from solutionbook.methods.displacements.stiffness.matrix_form.numbering import unknown_letter
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.writing.matrix_algebra import (
    Sparse,
    cell,
    column_of,
    dot,
    indices,
    matrix_of,
    packed,
    weighted,
)
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Name
from solutionbook.trace import (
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
    letter,
)
from solutionbook.trace.naming import describe

SAMPLE_LINES = 6
_HOLDING = (
    "$ADL$ is the action in the restraint that holds an unknown at zero. It is the sum of the restrained end actions, "
    "each times its entry in that unknown's column of $T$."
)


def assemble(elements: Elements) -> list[Sparse]:
    work, count, large = elements.work, len(elements.unknowns.names), elements.unknowns.large
    shares: dict[tuple[int, int], list[Element]] = {}
    if count <= MANY:  # a large matrix leaves its zeros unnamed
        shares = {(i, j): [] for i in range(count) for j in range(i, count)}
    for element in elements.all:
        for pair in ((i, j) for i, row in element.K.items() for j in row if j >= i):
            shares.setdefault(pair, []).append(element)
    sums = [pair for pair, found in sorted(shares.items()) if len(found) > 1]
    work.step("Stiffness matrix of the structure")
    work.say(
        *worded("Each coefficient $S_ij$ is the sum of the entries in row $D_i$ and column $D_j$ of every $K$"),
        ", and of any spring's stiffness. " if elements.springs else ". ",
        "The matrix is symmetric. " if count > 1 else "",
        "An entry that only one member has is simply copied. " if len(sums) < sum(map(bool, shares.values())) else "",
        "The first few sums are:" if large and len(sums) > SAMPLE_LINES else "",
    )
    shown, matrix = set(sums[:SAMPLE_LINES] if large else sums), [Sparse() for _ in range(count)]
    for (i, j), found in sorted(shares.items()):
        with work.silently((i, j) not in shown or (work.detail is Detail.BRIEF and count <= MANY)):
            if (entry := _coefficient(elements, i, j, found)).value:
                matrix[i][j] = matrix[j][i] = entry
    if count <= MANY:
        symbols = [unknown_letter(i) for i in range(count)]
        whole = matrix_of(matrix, range(count), (symbols, symbols), elements.factor)
        work.add(MatrixEquation([Letter("S"), "=", whole]))
    return matrix


def _coefficient(elements: Elements, i: int, j: int, sharing: Sequence[Element]) -> Quantity:
    name, meaning = f"S_{i + 1}_{j + 1}", f"the action along D{i + 1} for a unit D{j + 1}"
    formula, symbol = add(element.K[i][j] for element in sharing), Letter("S", indices(i, j))
    general = add(Letter("K", indices(i, j), element.name if element.member else "spring") for element in sharing)
    dimension = elements.dimension(i, j)
    entry = elements.work.line(name, formula, dimension, meaning, symbol=symbol, general=general)
    elements.work.alias(f"S_{j + 1}_{i + 1}", entry)
    return entry


def restrained_actions(elements: Elements, fixed: Mapping[Name, Quantity]) -> dict[Name, Quantity]:
    """The end actions while every unknown is zero: the fixed-end actions, and those of any imposed movement."""
    work, found = elements.work, dict(fixed)
    moved = [e for e in elements.all if any(row.motion.imposed and k for row, k in zip(e.rows, e.k, strict=True))]
    if moved:
        work.step("Imposed movement")
        opening = "With every unknown held at zero, the imposed movement still displaces the ends of some members"
        added = ", which add to the fixed-end actions" if fixed else ""
        taken = Letter("k") * letter("d_0")
        work.say(opening, *worded(", by $d_0$ along their own axes. That takes the end actions {}{}.", taken, added))
    repeats = Repeats(work, len(moved), shown=SAMPLE_LINES)
    for index, element in enumerate(moved):
        with repeats.working(index):
            found |= _moved(elements, element, fixed)
    if repeats.tabulated:
        rest = [found[row.name] for element in moved[SAMPLE_LINES:] for row in element.rows if row.name in found]
        work.add(packed([Stated(action) for action in rest if action.value], 3, "The others, worked in the same way"))
    return found


def _moved(elements: Elements, element: Element, fixed: Mapping[Name, Quantity]) -> dict[Name, Quantity]:
    work, problem = elements.work, elements.problem
    stiff = [(row, k) for row, k in zip(element.rows, element.k, strict=True) if k]
    imposed = {
        i: Quantity(row.motion.imposed) for i, row in enumerate(element.rows) if row.motion.imposed and element.k[i]
    }
    lead = f"{element.name}:" if element.member else f"Spring at {element.rows[0].name.node}:"
    if element.member and element.member.bar and element.cosines:
        imposed, lead = {0: _imposed_stretch(elements, element.member)}, ""
    found = {}
    for row, k in stiff:
        about = describe(problem, row.name)
        formula = add([fixed.get(row.name, 0), dot({i: size.scaled(row.sign) for i, size in k.items()}, imposed)])
        meaning, symbol = f"{about.meaning} with every unknown zero", replace(about.symbol, sup="R")
        found[row.name] = work.define(f"{row.name}_R", formula, about.dimension, meaning, symbol=symbol)
    if len(stiff) == 1:
        work.add(Line(found[stiff[0][0].name], lead, in_letters=False))
        return found
    labels = column_of(row.sign * (found[row.name].symbol or action_label(problem, row)) for row, _ in stiff)
    before: list[Matrix | str] = [column_of(own(row.sign, fixed.get(row.name)) for row, _ in stiff), "+"]
    part_of_k = matrix_of((k for _, k in stiff), list(imposed), ((), [element.rows[i].displacement for i in imposed]))
    results = column_of(own(row.sign, found[row.name]) for row, _ in stiff)
    loaded = any(row.name in fixed for row, _ in stiff)
    work.add(
        MatrixEquation(
            [labels, "=", *(before if loaded else []), part_of_k, column_of(imposed.values()), "=", results], lead
        )
    )
    return found


def _imposed_stretch(elements: Elements, bar: Member) -> Quantity:
    """Each end's known movement, times its direction cosine."""
    unknowns = elements.unknowns
    moves = [(share, unknowns.motions[name].imposed) for name, share in unknowns.apart(bar, bar.axes[0]).items()]
    formula = add(signed(elements.problem, share, Quantity(move)) for share, move in moves if move)
    name, meaning = f"d0_{bar.name}", f"the lengthening of {bar.name} with every unknown zero"
    return elements.work.line(name, formula, LENGTH, meaning, symbol="d_0", lead=f"{bar.name}:")


def own(sign: int, action: Quantity | None) -> Quantity | None:
    """A public action along its element's own axes."""
    return None if action is None else cell(sign * action)


def unbalanced_loads(elements: Elements, restrained: Mapping[Name, Quantity]) -> list[Quantity]:
    """AD − ADL along each unknown."""
    work, count = elements.work, len(elements.unknowns.names)
    work.step("Restraint actions and joint loads")
    terms = {"ADL": _restraint_terms(elements, restrained), "AD": _load_terms(elements)}
    if terms["ADL"]:
        work.say(*worded(_HOLDING), _others(elements, terms["ADL"]))
    else:
        work.state(*worded("With the joints held, the restraints have nothing to carry: every $ADL$ is zero."))
    held = _sums(elements, "ADL", terms["ADL"], "the restraint action")
    if terms["AD"]:
        work.say(*worded("$AD$ is the load on the joints along each unknown."), _others(elements, terms["AD"]))
    else:
        work.state(*worded("No load on a joint acts along an unknown, so every $AD$ is zero."))
    applied = _sums(elements, "AD", terms["AD"], "the joint load")
    right = [cell(add(term for term in (applied[i], -held[i]) if term.value)) for i in range(count)]
    if elements.unknowns.large:
        rows: list[list[Inline]] = [
            [str(i + 1), held[i], applied[i]] for i in range(count) if held[i].value or applied[i].value
        ]
        if rows:
            work.add(Table([[Letter("i"), letter("ADL_i"), letter("AD_i")]], rows, "The actions that are not zero"))
    return right


def _others(elements: Elements, listed: Sized) -> str:
    if elements.unknowns.large or len(listed) == len(elements.unknowns.names):
        return ""
    return " Those not listed are zero."


def _restraint_terms(elements: Elements, restrained: Mapping[Name, Quantity]) -> dict[int, list[Expr]]:
    terms: dict[int, list[Expr]] = {}
    for element in elements.all:
        for index, row in enumerate(element.rows):
            if (action := restrained.get(row.name)) and action.value:
                for i in row.motion.shares:
                    weight = element.T[i][index].scaled(row.sign)
                    terms.setdefault(i, []).append(weighted({index: weight}, {index: action}))
    return terms


def _load_terms(elements: Elements) -> dict[int, list[Expr]]:
    problem, unknowns, terms = elements.problem, elements.unknowns, dict[int, list[Expr]]()
    for load in problem.each(NodeLoad):
        for i, share in unknowns.motion(unknowns.along(load.node, load.direction, load.couple)).shares.items():
            terms.setdefault(i, []).append(signed(problem, share, Quantity(load.size)))
    return terms


def _sums(elements: Elements, base: str, terms: Mapping[int, list[Expr]], meaning: str) -> list[Quantity]:
    work, found = elements.work, []
    shown = sorted(terms)
    if elements.unknowns.large:
        shown = shown[: SAMPLE_LINES // 2]
    for i in range(len(elements.unknowns.names)):
        formula, symbol = add(terms.get(i, [])), Letter(base, str(i + 1))
        found.append(
            work.define(f"{base}_{i + 1}", formula, elements.dimension(i), f"{meaning} along D{i + 1}", symbol=symbol)
        )
        if i in shown:
            work.add(Line(found[i], general=formula if base == "ADL" else None, in_letters=False))
    return found
