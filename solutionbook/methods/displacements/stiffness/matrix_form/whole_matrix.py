"""For a solution in full: each member's matrix in the structure's axes, and their sum, partitioned at the supports."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.methods.displacements.stiffness.matrix_form.elements import Element, Elements
from solutionbook.methods.shared.writing.matrix_algebra import cell, matrix_of
from solutionbook.methods.shared.writing.prose import listed_parts, worded
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.trace import Equation, Expr, Letter, Matrix, MatrixEquation, Quantity, add, letters, times
from solutionbook.trace.naming import describe

LARGEST = 18  # joint displacements, past which the matrix no longer fits a page
LARGEST_OF_A_MEMBER = 6

Entries = Mapping[tuple[Name, Name], Quantity]  # without the zeros


def write_whole_matrix(elements: Elements) -> None:
    """Inside the step that has assembled S."""
    work, unknowns = elements.work, elements.unknowns
    if work.detail < Detail.FULL:
        return
    stiff = [element for element in elements.all if any(element.k)]
    names = {element: _displacements(elements, element) for element in stiff}
    every = list(dict.fromkeys(name for each in names.values() for name in each))
    if len(every) > LARGEST or any(len(each) > LARGEST_OF_A_MEMBER for each in names.values()):
        return
    work.heading("The same, from every displacement of the joints")
    words = (
        "Many books first leave the supports out. A member's matrix $K*$ then has a row and a column for each "
        "displacement of its two joints, along the structure's axes."
    )
    work.say(*worded(words))
    if any(element.member and element.member.bar for element in stiff):
        _bar_in_letters(elements)
    entries = {element: _entries(element, names[element]) for element in stiff}
    for element in (element for element in stiff if element.member):
        matrix = _matrix(elements, entries[element], names[element])
        work.add(MatrixEquation([Letter("K*", element.name), "=", matrix]))
    held = [name for name in every if name not in unknowns.names]
    if held and not any(unknowns.motions[name].shares for name in held):
        _partitioned(elements, list(entries.values()), held)
    elif held:
        words = "Some of these displacements follow from others, so $S$ is no plain block of the sum of these matrices."
        work.say(*worded(words))


def _displacements(elements: Elements, element: Element) -> list[Name]:
    """Those of its joints that deform it; for a bar, all their translations."""
    if element.member and element.member.bar:
        every = (Name.displacement(way, node) for node in element.member.nodes for way in elements.problem.freedoms)
        return [name for name in every if not name.couple]
    rows = (row for row, k in zip(element.rows, element.k, strict=True) if k)
    return sorted({name: None for row in rows for name in row.at_joints}, key=elements.unknowns.place_of)


def _entries(element: Element, names: Sequence[Name]) -> Entries:
    def product(first: Value, stiffness: Quantity, second: Value) -> Expr:
        return times(first, times(second, stiffness))

    found = {}
    for row in names:
        for column in names:
            formula = add(
                product(element.rows[i].at_joints[row], stiffness, element.rows[j].at_joints[column])
                for i, stiffnesses in enumerate(element.k)
                for j, stiffness in stiffnesses.items()
                if row in element.rows[i].at_joints and column in element.rows[j].at_joints
            )
            if formula.value:
                found[row, column] = cell(formula)
    return found


def _bar_in_letters(elements: Elements) -> None:
    axes = "xy" if elements.problem.plane else "xyz"
    cosines = [Letter("c", axis) for axis in axes]
    signed = [(sign, cosine) for sign in (-1, 1) for cosine in cosines]
    rows = [[s * t * (c**2 if c == d else c * d) for t, d in signed] for s, c in signed]
    rigidity, span = letters("EA L")
    elements.work.say("For a bar, with its direction cosines ", *listed_parts(cosines), ":")
    elements.work.add(MatrixEquation([Letter("K*"), "=", Matrix(rows, rigidity / span)]))


def _matrix(elements: Elements, entries: Entries, names: Sequence[Name]) -> Matrix:
    labels = [describe(elements.problem, name).symbol for name in names]
    rows = [{j: entries[row, column] for j, column in enumerate(names) if (row, column) in entries} for row in names]
    return matrix_of(rows, range(len(names)), (labels, labels), elements.factor)


def _partitioned(elements: Elements, shares: Sequence[Entries], held: Sequence[Name]) -> None:
    work, free = elements.work, elements.unknowns.names
    pairs = dict.fromkeys(pair for entries in shares for pair in entries)
    sums = {pair: add(entries[pair] for entries in shares if pair in entries) for pair in pairs}
    whole = _matrix(elements, {pair: cell(size) for pair, size in sums.items() if size.value}, [*free, *held])
    what = "them and the springs' stiffnesses" if elements.springs else "them up"
    blocks = Matrix([letters("K_ff K_fr"), letters("K_rf K_rr")])
    work.say(*worded(f"Add {what}, with the free displacements $f$ first and the restrained ones $r$ last."))
    work.add(
        MatrixEquation(
            [Letter("K*"), "=", blocks, "=", replace(whole, row_rules=(len(free),), column_rules=(len(free),))]
        )
    )
    words = "The block at the top left is the matrix found above: {}. The rows below it give the supports' reactions."
    work.say(*worded(words, Equation(Letter("K", "ff"), Letter("S"))))
