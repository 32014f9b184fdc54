"""The step "Member matrices": geometry and stiffness terms in tables, then each member's k, T, kT and K."""

from collections.abc import Sequence

from solutionbook.methods.shared.joints import agreeing, listed
from solutionbook.methods.shared.matrix_algebra import matrix_of, transpose_of, transposed
from solutionbook.methods.shared.prose import with_unit
from solutionbook.methods.stiffness.direct_elements import Element, Elements, Row, StiffnessTerm
from solutionbook.methods.stiffness.direct_numbering import unknown_letter
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Problem
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Matrix,
    MatrixEquation,
    Part,
    Quantity,
    Stated,
    Table,
    expr,
    letter,
    letters,
)
from solutionbook.trace.naming import describe

SAMPLES = 3
_BLOCKS = (("N", "T"), ("Vy", "Mz"), ("Vz", "My"))  # the parts of a space member's k that do not touch one another


def action_label(problem: Problem, row: Row) -> Expr:
    return row.sign * describe(problem, row.name).symbol


def sampled(elements: Elements) -> list[Element]:
    """All of them; or in a large problem one of each sort, the one that most unknowns move."""
    if not elements.unknowns.large:
        return elements.all
    best: dict[tuple[object, ...], Element] = {}
    for element in sorted(elements.all, key=lambda element: -len(element.T)):
        axis = element.member and not element.cosines and [bool(part) for part in element.member.axes[0]].index(True)
        best.setdefault((*element.terms, bool(element.cosines), axis), element)
    return [element for element in elements.all if element in list(best.values())[:SAMPLES]]


def write_members(elements: Elements) -> None:
    work, members = elements.work, [element for element in elements.all if element.member]
    if members:
        _explain(elements, members)
        _geometry(elements, members)
        _stiffness_terms(elements, members)
    chosen, shown = sampled(elements), dict[tuple[object, ...], str]()
    for element in (element for element in members if element in chosen and element.T):
        if element.member and element.member.bar:
            _bar(elements, element)
        else:
            work.heading(f"Member {element.name}")
            likeness = tuple(tuple(row.items()) for row in element.k)
            _beam(elements, element, shown.get(likeness))
            shown.setdefault(likeness, element.name)
    if idle := [element.name for element in members if not element.T]:
        work.say(f"No unknown moves {listed(idle)}, so {agreeing(idle, 'it adds', 'they add')} nothing.")
    if any(element.T and element not in chosen for element in members):
        work.say("The other members are worked in the same way.")
    for spring in (element for element in elements.all if not element.member):
        _spring(elements, spring)


def _explain(elements: Elements, members: Sequence[Element]) -> None:
    work, problem = elements.work, elements.problem
    k, T, K, D, EA, L = letters("k T K D EA L")
    product = Equation(K, transpose_of("T") * k * T)
    if any(element.member and not element.member.bar for element in members):
        work.say(
            *_own_axes(problem), " Its stiffness matrix ", k, " gives the actions on its ends from those displacements; "
            "a minus sign marks an action whose usual sign runs against these axes. Its transformation ", T,
            " gives the same displacements from the unknowns: each column is what a unit value of one unknown does. So ",
            k * T, " holds its end actions for each unit unknown, and ", product, " is its share of the structure's stiffness.",
        )  # fmt: skip
    if any(element.member and element.member.bar for element in members):
        work.say(
            "A bar's stiffness is ", Equation(k, EA / L), ". It lengthens by ", T * D, ", where the row ", T, " holds what a "
            "unit value of each unknown adds to its length: the direction cosines at its second end, and their "
            "negatives at its first. Its share of the structure's stiffness is ", product, ".",
        )  # fmt: skip


def _own_axes(problem: Problem) -> list[Part]:
    u, v, w, theta, phi = letters("u v w θ φ")
    opening = "Each member has its own axes, with x′ from its first node to its second"
    if problem.plane:
        along: list[Part] = [u, " along x′ and "] if "x" in problem.freedoms else []
        return [
            opening,
            " and y′ to the left of that. Its ends move by ",
            *along,
            v,
            " along y′, and turn by ",
            theta,
            ".",
        ]
    if problem.kind == "grid":
        return [
            opening,
            " and z′ up. Its ends rise by ",
            w,
            ", turn by ",
            theta,
            " about y′ and twist by ",
            phi,
            " about x′.",
        ]
    moves: list[Part] = [" Its ends move by ", u, ", ", v, " and ", w, " along them, twist by ", phi, " and turn by "]
    axes = ", y′ horizontal along z × x′ (along y in a vertical member) and z′ along x′ × y′."
    return [opening, axes, *moves, letter("θ_y"), " and ", letter("θ_z"), "."]


def _geometry(elements: Elements, members: Sequence[Element]) -> None:
    """Only where a member lies along no axis."""
    problem, rows = elements.problem, list[list[Inline]]()
    axes = "xyz" if problem.kind.startswith("space") else "xy"
    for element in (element for element in members if element.cosines):
        member = element.member
        assert member
        runs = list(problem.nodes[member.end] - problem.nodes[member.start])[: len(axes)]
        cosines = [element.cosines.get(axis, expr(0)) for axis in axes]
        length = next(
            leaf
            for leaf in (next(iter(element.cosines.values())).formula or expr(0)).leaves()
            if leaf.symbol == Letter("L")
        )
        rows.append([member.name, *(Quantity(run) for run in runs), length, *cosines])
    head: list[Inline] = [with_unit(problem, Letter(text), LENGTH) for text in (*(f"Δ{axis}" for axis in axes), "L")]
    head += [Equation(Letter("c", axis), Letter(f"Δ{axis}") / Letter("L")) for axis in axes]
    if rows:
        which = "" if len(rows) == len(members) else " of the members that lie along no axis"
        elements.work.add(Table([["member", *head]], rows, f"Direction cosines{which}"))


def _stiffness_terms(elements: Elements, members: Sequence[Element]) -> None:
    """A table for each sort of member, in which members that are alike share a row."""
    sorts: dict[tuple[StiffnessTerm, ...], dict[tuple[Quantity, ...], list[Element]]] = {}
    for element in (element for element in members if element.terms):
        sorts.setdefault(tuple(element.terms), {}).setdefault(tuple(element.terms.values()), []).append(element)
    for terms, groups in sorts.items():
        rows: list[list[Inline]] = []
        for sizes, alike in groups.items():
            data = {leaf.symbol: leaf for size in sizes for leaf in (size.formula or size).leaves()}
            symbols = [Letter("L"), *dict.fromkeys(letter(term.rigidity) for term in terms)]
            rows.append([listed((element.name for element in alike), 4), *(data[s] for s in symbols), *sizes])
        head = [term.formula(letter(term.rigidity), Letter("L")) for term in terms]
        units = elements.problem.units
        caption = "Stiffness terms" + " of members with one hinged end" * any(term.multiple == 3 for term in terms)
        caption += f", in {units.force} and {units.length}" * (not elements.problem.symbols)
        elements.work.add(Table([["member", *symbols, *head]], rows, caption))


def _bar(elements: Elements, element: Element) -> None:
    """With EA/L in front, so that the entries are products of cosines."""
    symbols, columns = [unknown_letter(i) for i in element.T], list(element.T)
    row = matrix_of([{i: column[0] for i, column in element.T.items()}], columns, ((), symbols))
    share = matrix_of(element.K.values(), columns, (symbols, symbols), elements.factor)
    T, K = Letter("T", element.name), Letter("K", element.name)
    together = len(columns) <= 3
    equations: list[list[Matrix | Expr | str]] = [[T, "=", row], [K, "=", share]]
    elements.work.add(*map(MatrixEquation, [[*equations[0], "⇒", *equations[1]]] if together else equations))


def _beam(elements: Elements, element: Element, like: str | None) -> None:
    work, problem, factor = elements.work, elements.problem, elements.factor
    actions = [action_label(problem, row) for row in element.rows]
    moves, symbols = [row.displacement for row in element.rows], [unknown_letter(i) for i in element.T]
    k, T, K = (Letter(base, element.name) for base in "kTK")
    stiff = [i for i, row in enumerate(element.k) if row]
    if not stiff:
        work.say("It has no stiffness to add. Its transformation serves to hand its loads on to the joints.")
    elif like:
        work.say("Its ", Letter("k"), f" is the same as that of {like}.")
    else:
        blocks = [[i for i in stiff if element.rows[i].name.head in heads] for heads in _BLOCKS]
        split = problem.kind == "space-frame"
        if split:
            work.say(k, " falls into parts that do not affect one another.")
        for block in filter(None, blocks if split else [stiff]):
            labels = [actions[i] for i in block], [moves[i] for i in block]
            shown = matrix_of((element.k[i] for i in block), block, labels, factor)
            work.add(MatrixEquation([shown] if split else [k, "=", shown]))
    if problem.kind == "space-frame" and element.cosines and element.member:
        axes = [[Quantity(part) for part in axis] for axis in element.member.axes]
        work.add(MatrixEquation([Matrix(axes, None, letters("x′ y′ z′"), letters("x y z"))], "Its axes:"))
    by_rows, columns = transposed(element.T.items()), list(element.T)
    work.add(
        MatrixEquation([T, "=", matrix_of((by_rows.get(i, {}) for i in range(len(moves))), columns, (moves, symbols))])
    )
    if stiff:
        unit_actions = matrix_of(
            (element.kT[i] for i in stiff), columns, ([actions[i] for i in stiff], symbols), factor
        )
        share = matrix_of(element.K.values(), columns, (symbols, symbols), factor)
        work.add(MatrixEquation([k * T, "=", unit_actions]))
        work.add(MatrixEquation([K, "=", transpose_of("T", element.name) * k * T, "=", share]))


def _spring(elements: Elements, spring: Element) -> None:
    work, row, rate = elements.work, spring.rows[0], spring.k[0][0]
    opening: list[Part] = [f"The spring at {row.name.node} has ", Stated(rate)]
    if not spring.T:
        work.say(*opening, ", but no unknown moves it.")
    elif [column[0].value for column in spring.T.values()] == [1]:
        work.say(*opening, ", and acts along ", unknown_letter(next(iter(spring.T))), ".")
    else:
        work.say(*opening, ". It is worked like a bar, with ", row.displacement, " in place of the change of length.")
        _bar(elements, spring)
