"""The step "Member matrices": geometry and stiffness terms in tables, then each member's k, T, kT and K."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from solutionbook.methods.displacements.stiffness.matrix_form.elements import (
    Element,
    Elements,
    EndAction,
    StiffnessTerm,
)
from solutionbook.methods.displacements.stiffness.matrix_form.numbering import unknown_letter
from solutionbook.methods.shared.joints.derivations import derive_member_stiffness
from solutionbook.methods.shared.writing.matrix_algebra import matrix_of, transpose_of, transposed
from solutionbook.methods.shared.writing.prose import abridged, agreeing, listed_parts, worded
from solutionbook.problem.model import Detail, Problem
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
    times,
)
from solutionbook.trace.naming import describe

SAMPLES = 3
_BLOCKS = (("N", "T"), ("Vy", "Mz"), ("Vz", "My"))  # the parts of a space member's k that do not touch one another
_BEAMS = (
    "Its stiffness matrix $k$ turns those displacements into end actions, and its transformation $T$ gives them from "
    "the unknowns: each column is what a unit value of one unknown does. Its share of the structure's stiffness is {}. "
    "A minus on a row's label marks an action whose usual sign runs against the member's axes."
)
_BARS = (
    "A bar's stiffness is {}. It lengthens by {}, where the row $T$ holds what a unit value of each unknown adds to "
    "its length: the direction cosines at its second end, and their negatives at its first. Its share of the "
    "structure's stiffness is {}."
)


def action_label(problem: Problem, row: EndAction) -> Expr:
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
    if any(element.member and not element.member.bar and any(element.k) for element in members):
        hinged = any(term.multiple == 3 for element in members for term in element.terms)
        derive_member_stiffness(work, hinged, swaying=True)
    if members:
        _explain(elements, members)
        _stiffness_terms(elements, members)
    chosen, earlier = sampled(elements), list[Element]()
    for element in (element for element in members if element in chosen and element.T):
        if element.member and element.member.bar:
            _bar(elements, element, f"Bar {element.label}:")
        else:
            work.heading(f"Member {element.label}")
            _transformed(elements, element, earlier, _own_matrix(elements, element, earlier))
            earlier.append(element)
    if idle := [element.label for element in members if not element.T and any(element.k)]:
        work.state(f"No unknown deforms {abridged(idle)}, so {agreeing(idle, 'it adds', 'they add')} nothing.")
    if any(element.T and element not in chosen for element in members):
        work.state("The other members are worked in the same way.")
    for spring in (element for element in elements.all if not element.member):
        _spring(elements, spring)


def _explain(elements: Elements, members: Sequence[Element]) -> None:
    k, T, K, D, EA, L = letters("k T K D EA L")
    product = Equation(K, transpose_of("T") * k * T)
    if any(element.member and not element.member.bar for element in members):
        elements.work.say(*worded(_own_axes(elements.problem)))
        elements.work.say(*worded(_BEAMS, product))
    if any(element.member and element.member.bar for element in members):
        elements.work.say(*worded(_BARS, Equation(k, EA / L), T * D, product))


def _own_axes(problem: Problem) -> str:
    opening = "Each member has its own axes, with x′ from its first node to its second"
    if problem.plane:
        along = "$u$ along x′ and " if "x" in problem.freedoms else ""
        return f"{opening} and y′ to the left of that. Its ends move by {along}$v$ along y′, and turn by $θ$."
    twisting = any(member.GJ for member in problem.members.values())
    if problem.kind == "grid":
        turns = ", turn by $θ$ about y′ and twist by $φ$ about x′" if twisting else " and turn by $θ$ about y′"
        return f"{opening} and z′ up. Its ends rise by $w${turns}."
    return (
        f"{opening}, y′ horizontal along z × x′ (along y in a vertical member) and z′ along x′ × y′. Its ends move by "
        "$u$, $v$ and $w$ along them, twist by $φ$, and turn by $θ_y$ and $θ_z$."
    )


def _stiffness_terms(elements: Elements, members: Sequence[Element]) -> None:
    """A table for each sort of member, in which members that are alike share a row."""
    sorts: dict[tuple[StiffnessTerm, ...], dict[tuple[Quantity, ...], list[Element]]] = {}
    for element in (element for element in members if element.terms):
        sorts.setdefault(tuple(element.terms), {}).setdefault(tuple(element.terms.values()), []).append(element)
    for terms, groups in sorts.items():
        rows: list[list[Inline]] = []
        symbols = [Letter("L"), *dict.fromkeys(letter(term.rigidity) for term in terms)]
        for sizes, alike in groups.items():
            names = abridged((element.label for element in alike), 8)
            rows.append([names, *(_datum(sizes, symbol) for symbol in symbols), *sizes])
        head = [term.formula(letter(term.rigidity), Letter("L")) for term in terms]
        units = elements.problem.units
        caption = "Stiffness terms" + (
            " of members with one hinged end" if any(term.multiple == 3 for term in terms) else ""
        )
        caption += "" if elements.problem.symbols else f", in {units.force} and {units.length}"
        elements.work.add(Table([["member", *symbols, *head]], rows, caption))


def _datum(results: Iterable[Quantity], symbol: Letter) -> Quantity:
    """The number that stands for this symbol in their formulas, with as many digits as any of them needs."""
    first, *others = (
        leaf for size in results if size.formula for leaf in size.formula.leaves() if leaf.symbol == symbol
    )
    for other in others:
        other.rounding = first.rounding
    return first


def _bar(elements: Elements, element: Element, lead: str = "") -> None:
    symbols, columns = [unknown_letter(i) for i in element.T], list(element.T)
    row = matrix_of([{i: column[0] for i, column in element.T.items()}], columns, ((), symbols))
    share = matrix_of(element.K.values(), columns, (symbols, symbols), elements.factor)
    elements.work.add(MatrixEquation([Letter("T"), "=", row, "⇒", Letter("K"), "=", share], lead))


def _own_matrix(elements: Elements, element: Element, earlier: Sequence[Element]) -> tuple[Part, ...]:
    """In letters for the first member of its sort, in numbers for the first with these terms, or else in words."""
    work, k, rows = elements.work, Letter("k", element.name), element.rows
    stiff = [i for i, row in enumerate(element.k) if row]
    if not stiff:
        return ("It has no stiffness to add. Its transformation serves to hand its loads on to the joints. ",)
    if like := next((other for other in earlier if other.k == element.k), None):
        return worded("Its $k$ is the same as that of {}. ", like.label)
    split = elements.problem.kind == "space-frame"
    if split:
        work.say(k, " has these parts:" if earlier else " falls into parts that do not affect one another:")
    blocks = [[i for i in stiff if rows[i].name.head in heads] for heads in _BLOCKS] if split else [stiff]
    for block in filter(None, blocks):
        labels = [action_label(elements.problem, rows[i]) for i in block], [rows[i].displacement for i in block]
        forms = [matrix_of((element.k[i] for i in block), block, labels, elements.factor)]
        if work.detail > Detail.BRIEF and not any(other.pattern == element.pattern for other in earlier):
            lettered = Matrix([[_in_letters(element, i, j) for j in block] for i in block], None, *labels)
            forms = [lettered, replace(forms[0], row_labels=(), column_labels=())]
        items: list[Matrix | Expr | str] = [k, *(item for form in forms for item in ("=", form))]
        work.add(MatrixEquation(items[2 * split :]))
    return ()


def _in_letters(element: Element, i: int, j: int) -> Expr:
    if (i, j) not in element.pattern:
        return expr(0)
    term, sign = element.pattern[i, j]
    return sign * term.formula(letter(term.rigidity), Letter("L"))


def _transformed(elements: Elements, element: Element, earlier: Sequence[Element], about_k: Sequence[Part]) -> None:
    work, problem, factor = elements.work, elements.problem, elements.factor
    k, T, K = (Letter(base, element.name) for base in "kTK")
    columns, symbols = list(element.T), [unknown_letter(i) for i in element.T]
    stiff = [i for i, row in enumerate(element.k) if row]
    if element.only_picks and (earlier or problem.kind == "space-frame"):
        work.state(*about_k, *_picked(element, bool(stiff)))
    else:
        if about_k:
            work.state(*about_k)
        _transformation(elements, element)
    if stiff and not element.only_picks:
        actions = [action_label(problem, element.rows[i]) for i in stiff]
        work.add(
            MatrixEquation([k * T, "=", matrix_of((element.kT[i] for i in stiff), columns, (actions, symbols), factor)])
        )
    if stiff:
        share = matrix_of(element.K.values(), columns, (symbols, symbols), factor)
        work.add(MatrixEquation([K, "=", transpose_of("T", element.name) * k * T, "=", share]))


def _picked(element: Element, stiff: bool) -> tuple[Part, ...]:
    same: list[Inline] = [
        Equation(row.displacement, times(share, unknown_letter(i)))
        for row in element.rows
        for i, share in row.motion.shares.items()
    ]
    rest = ", and no unknown moves the others" if len(same) < len(element.rows) else ""
    copied = " So $K$ takes its entries straight from $k$." if stiff else ""
    return worded("Its $T$ only picks out unknowns: {}{}." + copied, listed_parts(same), rest)


def _transformation(elements: Elements, element: Element) -> None:
    work, by_rows, rows = elements.work, transposed(element.T.items()), list(range(len(element.rows)))
    if elements.problem.kind == "space-frame":
        rows = sorted(by_rows)
    labels = [element.rows[i].displacement for i in rows], [unknown_letter(i) for i in element.T]
    shown = matrix_of((by_rows.get(i, {}) for i in rows), list(element.T), labels)
    if len(rows) < len(element.rows):
        work.say(*worded("The rows of $T$ that are zero are not shown."))
    work.add(MatrixEquation([Letter("T", element.name), "=", shown]))


def _spring(elements: Elements, spring: Element) -> None:
    work, row, rate = elements.work, spring.rows[0], spring.k[0][0]
    opening = worded("The spring at {} has {}", row.name.node or "", Stated(rate))
    if not spring.T:
        work.state(*opening, ", but no unknown moves it.")
    elif [column[0].value for column in spring.T.values()] == [1]:
        work.state(*opening, ", and acts along ", unknown_letter(next(iter(spring.T))), ".")
    else:
        work.state(*opening, ". It is worked like a bar, with ", row.displacement, " in place of the change of length.")
        _bar(elements, spring)
