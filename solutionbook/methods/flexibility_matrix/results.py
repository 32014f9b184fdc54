"""What follows from the redundants: the member actions, the reactions and the joint displacements."""

from solutionbook.methods.flexibility_matrix.products import SAMPLE_LINES, Products, product_of
from solutionbook.methods.flexibility_matrix.transformation import Transformation
from solutionbook.methods.shared.equations import MANY
from solutionbook.methods.shared.matrix_algebra import (
    Sparse,
    column_of,
    dot,
    matrix_of,
    packed,
    same_digits,
    side_by_side,
    transpose_of,
)
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Matrix,
    MatrixEquation,
    Quantity,
    Stated,
    add,
    expr,
    letter,
)
from solutionbook.trace.naming import describe

BESIDE_ITS_COLUMN = 8  # the most columns of B that are set out again with the numbers put in
MOST_IN_F_WW = 6


def member_actions(B: Transformation, sizes: Sparse, provisional: bool) -> Sparse:
    """Less their fixed-end values. Where some redundants are still `provisional`, only what deforms is final."""
    work, members, fixed = B.work, B.members, B.loads.fixed.actions
    if not B.rows:
        return {}
    work.step("Member actions from the loads" + " and the redundants" * bool(B.X))
    found, final = Sparse(), Sparse()
    for i, (action, row) in enumerate(zip(members.actions, B.rows, strict=True)):
        about = describe(B.problem, action.name)
        meaning = about.meaning + ", beyond its fixed-end value" * (action.name in fixed)
        found[i] = work.define(
            f"Q_{i + 1}", dot(row, sizes), about.dimension, meaning, symbol=members.symbols[i], resolve=True
        )
        if members.F[i] or not provisional:
            formula = add([fixed.get(action.name, 0), found[i]])
            final[i] = work.define(action.name, formula, rounding=same_digits(formula))
    names = [describe(B.problem, members.actions[i].name).symbol for i in final]
    held = [fixed.get(members.actions[i].name) for i in final]
    work.say(
        "Multiply each row of ", Letter("B"), " by the loads", " and the redundants" * bool(B.X), "." if B.wide else ":"
    )
    if B.wide or len(B.symbols) > BESIDE_ITS_COLUMN:
        work.add(
            *[Line(size, in_letters=False) for size in found.values() if size.value][: SAMPLE_LINES if B.wide else None]
        )
    else:
        columns = range(len(B.symbols))
        product = [matrix_of(B.rows, columns), column_of(sizes.get(j) for j in columns)]
        work.add(MatrixEquation([Letter(members.base), "=", *product, "=", column_of(found.values())]))
    if B.wide:
        rows: list[list[Inline]] = [
            [name, *([size or expr(0), found[i]] * any(held)), final[i]]
            for i, name, size in zip(final, names, held, strict=True)
        ]
        head: list[Inline] = ["action", *(["fixed-end", Letter(members.base)] * any(held)), "final"]
        work.add(side_by_side(head, rows, "The member actions" + ", with their fixed-end values added" * any(held)))
    elif any(held):
        work.say("Add the fixed-end actions:")
        parts: list[Matrix | str] = [column_of(held), "+", column_of(found[i] for i in final)]
        work.add(MatrixEquation([column_of(names), "=", *parts, "=", column_of(final.values())]))
    elif final:
        work.say("They have no fixed-end values to add, so:" if fixed else "These are final:")
        work.add(packed([Stated(size) for size in final.values()], 3))
    return found


def reactions(B: Transformation, sizes: Sparse) -> None:
    work, redundants, direct = B.work, B.released.redundants, B.loads.direct
    for number, action in enumerate(redundants, 1):
        if str(action.name) not in work.values:
            size = work.values[f"X_{number}"]
            work.define(action.name, size, rounding=size.rounding)
    others = [action for action in B.structure.reactions if str(action.name) not in work.values]
    if others:
        work.step("Reactions")
        work.say(
            "The statics gave each reaction in terms of the loads", " and the redundants" * bool(B.X), ". Put in their values",
            ", and add what went straight into the support." if direct else ".",
        )  # fmt: skip
    for count, action in enumerate(others):
        with work.silently(len(others) > 2 * MANY and count >= SAMPLE_LINES):
            work.line(action.name, add([direct.get(action, 0), dot(B.of[action], sizes)]), in_letters=False)
    if len(others) > 2 * MANY:
        work.add(packed([Stated(work.values[str(action.name)]) for action in others[SAMPLE_LINES:]], 4))


def joint_displacements(products: Products, sizes: Sparse, actions: Sparse) -> None:
    """Along the joint loads. The rotation of a member's end, if it is asked for, is left to the closing steps."""
    B, work, problem = products.B, products.work, products.problem
    held = [(name, support) for name in problem.find if name.head[0] in "ur" and (support := B.loads.support_of(name))]
    if not B.W and not held:
        return
    work.step("Joint displacements")
    for name, support in held:
        work.line(name, Quantity(support.movement(problem)), lead="Held by its support:")
    if not B.W:
        return
    elastic = (
        _by_flexibilities(products, sizes)
        if len(B.W) <= MOST_IN_F_WW and not B.wide
        else _by_deformations(products, actions)
    )
    found = []
    for j, coordinate in enumerate(B.loads.coordinates):
        formula = add([elastic[j], *(formula for _, formula in products.imposed(j))])
        label, meaning = f"DW_{j + 1}", f"the displacement along W_{j + 1}"
        with work.silently(len(B.W) > MANY and j >= SAMPLE_LINES and coordinate.name not in problem.find):
            lead: Inline = ("Along ", B.symbols[j], ":")
            if coordinate.name:
                found.append(work.line(coordinate.name, formula, lead=lead, in_letters=False))
            else:
                found.append(
                    work.line(
                        label,
                        formula,
                        products.dimension(j),
                        meaning,
                        symbol=f"D_{j + 1}",
                        lead=lead,
                        in_letters=False,
                        resolve=True,
                    )
                )
    if len(B.W) > MANY:
        work.add(packed([Stated(size) for size in found[SAMPLE_LINES:]], 3))


def _by_flexibilities(products: Products, sizes: Sparse) -> list[Expr]:
    B, work = products.B, products.work
    terms = [letter("F_WW") * Letter("W"), *([letter("F_WX") * Letter("X")] * bool(B.X))]
    work.say(
        "The displacements along the joint loads are ", Equation(letter("D_W"), add([*terms, *products.imposed_in_letters("W")])),
        ", where ", Equation(letter("F_WW"), product_of("W", "W")),
        *([" and ", letter("F_WX"), " is the transpose of ", letter("F_XW")] if B.X else []), ".", *products.explain_movement("W"),
    )  # fmt: skip
    rows = products.block("fWW", B.W, B.W)
    return [dot(rows[j] | {x: row[j] for x, row in zip(B.X, products.XW, strict=True) if j in row}, sizes) for j in B.W]


def _by_deformations(products: Products, actions: Sparse) -> list[Expr]:
    B, e = products.B, Letter("e")
    terms = [transpose_of("B", "W") * e, *products.imposed_in_letters("W")]
    long_way = letter("F_WW") * Letter("W") + (letter("F_WX") * Letter("X") if B.X else 0)
    products.work.say(
        "The members deform by ", Equation(e, Letter("F") * Letter(B.members.base)), ", and the displacements along the joint loads are ",
        Equation(letter("D_W"), add(terms)), ". The first term is ", long_way, ", multiplied from the right to save work.",
        *products.explain_movement("W"),
    )  # fmt: skip
    strains = products.strained("", actions, "The member actions and their deformations")
    return [products.along(j, strains) for j in B.W]
