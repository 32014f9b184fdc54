"""The structure's stiffness matrix S, the restraint actions ADL and the joint loads AD, summed from the elements."""

from collections.abc import Mapping
from dataclasses import replace

from solutionbook.methods.shared.matrix_algebra import (
    Sparse,
    cell,
    column_of,
    dot,
    indices,
    matrix_of,
    same_digits,
    side_by_side,
    transpose_of,
    weighted,
)
from solutionbook.methods.shared.member_loads import signed
from solutionbook.methods.stiffness.direct_elements import Element, Elements
from solutionbook.methods.stiffness.direct_members import action_label
from solutionbook.methods.stiffness.direct_numbering import unknown_letter
from solutionbook.problem.model import Name, NodeLoad
from solutionbook.trace import Expr, Inline, Letter, Line, Matrix, MatrixEquation, Quantity, add, letter, letters
from solutionbook.trace.naming import describe

SAMPLE_LINES = 6


def assemble(elements: Elements) -> list[Sparse]:
    work, count, large = elements.work, len(elements.unknowns.names), elements.unknowns.large
    shares: dict[tuple[int, int], list[Element]] = (
        {} if large else {(i, j): [] for i in range(count) for j in range(i, count)}
    )
    for element in elements.all:
        for i, j in ((i, j) for i, row in element.K.items() for j in row if j >= i):
            shares.setdefault((i, j), []).append(element)
    work.step("Stiffness matrix of the structure")
    sums = [pair for pair, found in sorted(shares.items()) if len(found) > 1]
    work.say(
        "Each coefficient ", letter("S_ij"), " is the sum of the entries that stand in row ", letter("D_i"), " and column ",
        letter("D_j"), " of the matrices above. The matrix is symmetric",
        ", and an entry that only one member has is simply copied." if len(sums) < sum(map(bool, shares.values())) else ".",
        " The first few sums are:" * (large and len(sums) > SAMPLE_LINES),
    )  # fmt: skip
    shown, matrix = set(sums[:SAMPLE_LINES] if large else sums), [Sparse() for _ in range(count)]
    for (i, j), found in sorted(shares.items()):
        formula, symbol = add(element.K[i][j] for element in found), Letter("S", indices(i, j))
        meaning = f"the action along D{i + 1} for a unit D{j + 1}"
        entry = work.define(
            f"S_{i + 1}_{j + 1}",
            formula,
            elements.dimension(i, j),
            meaning,
            symbol=symbol,
            rounding=same_digits(formula),
        )
        work.alias(f"S_{j + 1}_{i + 1}", entry)
        if (i, j) in shown:
            work.add(
                Line(entry, general=add(Letter("K", indices(i, j), e.name if e.member else "spring") for e in found))
            )
        if entry.value:
            matrix[i][j] = matrix[j][i] = entry
    if not large:
        symbols = [unknown_letter(i) for i in range(count)]
        work.add(
            MatrixEquation([Letter("S"), "=", matrix_of(matrix, range(count), (symbols, symbols), elements.factor)])
        )
    return matrix


def restrained_actions(elements: Elements, fixed: Mapping[Name, Quantity]) -> dict[Name, Quantity]:
    """The end actions while every unknown is zero: the fixed-end actions, and those of any imposed movement."""
    work, found = elements.work, dict(fixed)
    moved = [e for e in elements.all if any(row.motion.imposed and k for row, k in zip(e.rows, e.k, strict=True))]
    if moved:
        work.step("Imposed movement")
        work.say(
            "With every unknown held at zero, the imposed movement still displaces the ends of some members, by ",
            letter("d_0"), " along their own axes. That takes the end actions ", Letter("k") * letter("d_0"),
            ", which add to the fixed-end actions." if fixed else ".",
        )  # fmt: skip
    for element in moved:
        found |= _moved(elements, element, fixed)
    return found


def _moved(elements: Elements, element: Element, fixed: Mapping[Name, Quantity]) -> dict[Name, Quantity]:
    work, problem = elements.work, elements.problem
    stiff = [(row, k) for row, k in zip(element.rows, element.k, strict=True) if k]
    imposed = {
        i: Quantity(row.motion.imposed) for i, row in enumerate(element.rows) if row.motion.imposed and element.k[i]
    }
    found = {}
    for row, k in stiff:
        about = describe(problem, row.name)
        formula = add([fixed.get(row.name, 0), *(row.sign * dot({i: size}, imposed) for i, size in k.items())])
        meaning, symbol = f"{about.meaning} with every unknown zero", replace(about.symbol, sup="R")
        found[row.name] = work.define(f"{row.name}_R", formula, about.dimension, meaning, symbol=symbol)
    lead = f"{element.name}:" if element.member else f"Spring at {element.rows[0].name.node}:"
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


def own(sign: int, action: Quantity | None) -> Quantity | None:
    """A public action along its element's own axes."""
    return None if action is None else cell(sign * action)


def unbalanced_loads(elements: Elements, restrained: Mapping[Name, Quantity]) -> list[Quantity]:
    """AD − ADL along each unknown."""
    work, count = elements.work, len(elements.unknowns.names)
    work.step("Restraint actions and joint loads")
    ADL, AD = letters("ADL AD")
    terms = {"ADL": _restraint_terms(elements, restrained), "AD": _load_terms(elements)}
    if terms["ADL"]:
        work.say(
            ADL,
            " is what holds each unknown at zero: the sum of the members' end actions along it, which is ",
            transpose_of("T"),
            " times those actions.",
        )
    else:
        work.say("Nothing acts on the members while the unknowns are held at zero, so every ", ADL, " is zero.")
    held = _sums(elements, "ADL", terms["ADL"], "the restraint action")
    if terms["AD"]:
        work.say(AD, " is the load on the joints along each unknown.")
    else:
        work.say("No load on a joint acts along an unknown, so every ", AD, " is zero.")
    applied = _sums(elements, "AD", terms["AD"], "the joint load")
    right = [cell(add(term for term in (applied[i], -held[i]) if term.value)) for i in range(count)]
    if elements.unknowns.large:
        rows: list[list[Inline]] = [
            [str(i + 1), held[i], applied[i]] for i in range(count) if held[i].value or applied[i].value
        ]
        if rows:
            work.add(
                side_by_side([Letter("i"), letter("ADL_i"), letter("AD_i")], rows, "The actions that are not zero")
            )
    return right


def _restraint_terms(elements: Elements, restrained: Mapping[Name, Quantity]) -> dict[int, list[Expr]]:
    terms: dict[int, list[Expr]] = {}
    for element in elements.all:
        for index, row in enumerate(element.rows):
            if (action := restrained.get(row.name)) and action.value:
                for i in row.motion.shares:
                    terms.setdefault(i, []).append(row.sign * weighted(element.T[i], {index: action}))
    return terms


def _load_terms(elements: Elements) -> dict[int, list[Expr]]:
    problem, unknowns, terms = elements.problem, elements.unknowns, dict[int, list[Expr]]()
    for load in problem.each(NodeLoad):
        for i, share in unknowns.motion(unknowns.along(load.node, load.direction, load.couple)).shares.items():
            terms.setdefault(i, []).append(signed(problem, share, Quantity(load.size)))
    return terms


def _sums(elements: Elements, base: str, terms: Mapping[int, list[Expr]], meaning: str) -> list[Quantity]:
    work, found, shown = elements.work, [], 0
    for i in range(len(elements.unknowns.names)):
        formula, symbol = add(terms.get(i, [])), Letter(base, str(i + 1))
        found.append(
            work.define(f"{base}_{i + 1}", formula, elements.dimension(i), f"{meaning} along D{i + 1}", symbol=symbol)
        )
        if i in terms and (not elements.unknowns.large or (shown := shown + 1) <= SAMPLE_LINES // 2):
            work.add(Line(found[i], general=formula if base == "ADL" else None, in_letters=False))
    return found
