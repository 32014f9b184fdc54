"""What follows from the redundants: the member actions, the reactions and the joint displacements."""

from solutionbook.methods.forces.flexibility_matrix.joint_loads import is_held_throughout
from solutionbook.methods.forces.flexibility_matrix.products import SAMPLE_LINES, Products
from solutionbook.methods.forces.flexibility_matrix.transformation import Transformation
from solutionbook.methods.shared.writing.matrix_algebra import (
    Sparse,
    column_of,
    matrix_of,
    packed,
    transpose_of,
    transposed,
    units_of,
    weighted,
)
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Role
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
    Table,
    add,
    expr,
    letter,
)
from solutionbook.trace.naming import describe

BESIDE_ITS_COLUMN = 8  # the most columns of B that are set out again with the numbers put in
MOST_IN_F_WW = 6


def member_actions(products: Products, sizes: Sparse, provisional: bool) -> Sparse:
    """Less their fixed-end values. Where some redundants are still `provisional`, only what deforms is final."""
    B, work, members, found = products.B, products.work, products.B.members, Sparse()
    if not B.rows:
        return found
    work.step("Member actions")
    for i, (action, row) in enumerate(zip(members.actions, B.rows, strict=True)):
        about, symbol = describe(B.problem, action.name), members.symbols[i]
        meaning = about.meaning + (", beyond its fixed-end value" if action.name in B.loads.fixed.actions else "")
        formula = weighted(row, _acting(sizes))
        found[i] = work.define(f"Q_{i + 1}", formula, about.dimension, meaning, symbol=symbol, resolve=True)
    work.say(*worded("Multiply each row of $B$ by {}.", B.causes))
    if B.wide or len(B.symbols) > BESIDE_ITS_COLUMN:
        lines = [Line(size, in_letters=False) for size in found.values()]
        work.add(*([line for line in lines if line.quantity.value][:SAMPLE_LINES] if B.wide else lines))
    else:
        columns = range(len(B.symbols))
        product = [matrix_of(B.rows, columns), column_of(sizes.get(j) for j in columns)]
        work.add(MatrixEquation([Letter(members.base), "=", *product, "=", column_of(found.values())]))
    _add_fixed_end(B, {i: size for i, size in found.items() if products.F.rows[i] or not provisional})
    return found


def _acting(sizes: Sparse) -> Sparse:
    return {j: size for j, size in sizes.items() if size.value}


def _add_fixed_end(B: Transformation, found: Sparse) -> None:
    work, names = B.work, [B.members.actions[i].name for i in found]
    held = [B.loads.fixed.actions.get(name) for name in names]
    sums = [add([first or 0, second]) for first, second in zip(held, found.values(), strict=True)]
    final = [work.define(name, each) for name, each in zip(names, sums, strict=True)]
    symbols = [describe(B.problem, name).symbol for name in names]
    if B.wide and any(held):
        columns = zip(symbols, held, found.values(), final, strict=True)
        rows: list[list[Inline]] = [
            [symbol, first or expr(0), second, whole] for symbol, first, second, whole in columns
        ]
        head: list[Inline] = ["action", "fixed-end", Letter(B.members.base), "final"]
        work.add(Table([head], rows, "The member actions, with their fixed-end values added"))
    elif any(held):
        work.state("Add the fixed-end actions:")
        parts: list[Matrix | str] = [column_of(held), "+", column_of(found.values())]
        work.add(
            MatrixEquation([column_of(symbols), "=", *parts, "=", column_of(final)], note=units_of(B.problem, final))
        )
    elif final:
        work.say("There is no fixed-end value to add, so these are final:" if B.structure.beams else "That is:")
        work.add(packed([Stated(size) for size in final], 3))


def reactions(B: Transformation, sizes: Sparse) -> None:
    """From their rows of B, where those were written. Otherwise the closing statics finds them, from the end forces."""
    work = B.work
    for number, action in enumerate(B.released.redundants, 1):
        if str(action.name) not in work.values:
            size = work.values[f"X_{number}"]
            work.define(action.name, size, rounding=size.rounding)
    others = [action for action in B.structure.reactions if str(action.name) not in work.values]
    if B.wide or not others:
        return
    if not B.written.issuperset(others) or is_held_throughout(B.released):
        with work.silently():
            for support in B.loads.on_supports:
                B.loads.straight_into(support)
        return
    work.step("Reactions")
    if B.loads.on_supports:
        work.say("Start with what went straight into the supports.")
    direct = {support: B.loads.straight_into(support) for support in B.loads.on_supports}
    work.say(
        f"Step {B.step} gave {'the rest of ' if direct else ''}each reaction in terms of {B.causes}. "
        "Put in their values."
    )
    for action in others:
        work.line(action.name, add([direct.get(action, 0), weighted(B.of[action], _acting(sizes))]), in_letters=False)


def joint_displacements(products: Products, sizes: Sparse, actions: Sparse) -> None:
    """Along the joint loads. The rotation of a member's end, if it is asked for, is left to the closing steps."""
    B, work, problem = products.B, products.work, products.problem
    asked = [name for name in problem.find if name.role is Role.DISPLACEMENT]
    held = [(name, support) for name in asked if (support := B.loads.support_of(name))]
    along_loads = any(at.name in asked for at in B.loads.coordinates)
    all_wanted = work.detail is Detail.FULL or not (B.X or asked)  # of a determinate structure, nothing else is left
    with work.silently(not (held or along_loads or (B.W and all_wanted))):
        work.step("Joint displacements")
        for name, support in held:
            work.line(name, Quantity(support.movement(problem)), lead="Held by its support:")
    with work.silently(not (along_loads or all_wanted)):
        if B.W:
            _along_the_loads(products, sizes, actions, all_wanted)


def _along_the_loads(products: Products, sizes: Sparse, actions: Sparse, all_wanted: bool) -> None:
    B, work, problem = products.B, products.work, products.problem
    directly = len(B.W) <= MOST_IN_F_WW and not B.wide
    elastic = _by_flexibilities(products, sizes) if directly else _by_deformations(products, actions)
    repeats = Repeats(work, len(B.W), SAMPLE_LINES, at_every_depth=True)
    wanted = [j for j, at in enumerate(B.loads.coordinates) if repeats.is_shown(j) or at.name in problem.find]
    for j in wanted:
        with work.silently(not all_wanted and B.loads.coordinates[j].name not in problem.find):
            work.add(Line(_displacement(products, j, elastic[j]), ("Along ", B.symbols[j], ":"), in_letters=False))
    if all_wanted and len(wanted) < len(B.W):
        work.say("Any other is found in the same way.")


def _displacement(products: Products, j: int, elastic: Expr) -> Quantity:
    work, formula = products.work, add([elastic, *(formula for _, formula in products.imposed(j))])
    if name := products.B.loads.coordinates[j].name:
        return work.define(name, formula)
    meaning, dimension = f"the displacement along W_{j + 1}", products.dimension(j)
    return work.define(f"DW_{j + 1}", formula, dimension, meaning, symbol=f"D_W{j + 1}", resolve=True)


def _elastic_in_letters(B: Transformation) -> Expr:
    return letter("F_WW") * Letter("W") + (letter("F_WX") * Letter("X") if B.X else 0)


def _by_flexibilities(products: Products, sizes: Sparse) -> list[Expr]:
    B = products.B
    general = Equation(letter("D_W"), add([_elastic_in_letters(B), *products.imposed_in_letters("W")]))
    mirrored = worded(", where $F_WX$ is the transpose of $F_XW$" if B.X else "")
    words = "The displacements along the joint loads are {}{}.{}"
    B.work.state(*worded(words, general, mirrored, products.explain_movement("W")))
    rows = products.block("fWW", B.W, B.W, worded("$F_WW$ holds those from unit joint loads."))
    from_redundants = transposed(zip(B.X, products.XW, strict=True))
    return [products.times(rows[j] | from_redundants.get(j, {}), sizes) for j in B.W]


def _by_deformations(products: Products, actions: Sparse) -> list[Expr]:
    B, e = products.B, Letter("e")
    general = Equation(letter("D_W"), add([transpose_of("B", "W") * e, *products.imposed_in_letters("W")]))
    products.work.state(
        *worded("The members deform by {}, ", Equation(e, Letter("F") * Letter(B.members.base))),
        *worded("and the displacements along the joint loads are {}. ", general),
        *worded("{} is the same as {}, and is less work.", transpose_of("B", "W") * e, _elastic_in_letters(B)),
        *products.explain_movement("W"),
    )
    strains = products.strained("", actions, "The member actions and their deformations")
    return [products.along(j, strains) for j in B.W]
