"""The flexibility matrix method: equivalent joint loads, the force transformation matrix B, and BᵀFB."""

from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method, Reduction, no_objection
from solutionbook.methods.forces.flexibility_matrix.flexibilities import Flexibilities
from solutionbook.methods.forces.flexibility_matrix.joint_loads import JointLoads, is_held_throughout
from solutionbook.methods.forces.flexibility_matrix.member_actions import MemberActions
from solutionbook.methods.forces.flexibility_matrix.products import Products
from solutionbook.methods.forces.flexibility_matrix.redundants import Redundants
from solutionbook.methods.forces.flexibility_matrix.results import joint_displacements, member_actions, reactions
from solutionbook.methods.forces.flexibility_matrix.transformation import Transformation
from solutionbook.methods.limits import most_redundants
from solutionbook.methods.shared.closing.finish import conclude
from solutionbook.methods.shared.fixed_ends.actions import FixedEndActions
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.releases import choose_and_release, redundant_unknowns
from solutionbook.methods.shared.statics.end_forces import complete
from solutionbook.methods.shared.statics.undecided_bending import settle_rigid_members
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import kind_of, worded
from solutionbook.problem.loads import Misfit, Temperature
from solutionbook.trace import Worksheet, expr


def solve(work: Worksheet) -> Released:
    released = choose_and_release(work, by_end_moments=True) or _determinate(work)
    loads = _equivalent_joint_loads(released)
    if not loads.coordinates and not released.redundants:
        complete(work)
        return released
    B = Transformation(released, loads, MemberActions(released))
    B.write()
    F = Flexibilities(B.members)
    F.write()
    products = Products(B, F)
    products.write()
    if work.problem.loads:
        _solve_for_loads(products)
    else:
        _matrix_alone(products)
        complete(work)
    return released


def _determinate(work: Worksheet) -> Released:
    work.state(
        f"The {kind_of(work.problem)} is statically determinate: there is no redundant, and statics alone gives its "
        "forces. The matrices give its displacements too."
    )
    return Released(work, [])


def _equivalent_joint_loads(released: Released) -> JointLoads:
    work, problem = released.work, released.problem
    forces = [load for load in problem.loads if not isinstance(load, Temperature | Misfit)]
    shears = not is_held_throughout(released)
    fixed = FixedEndActions(work, forces, is_large(problem), shears=shears, title="Equivalent joint loads")
    loads = JointLoads(released, fixed)
    loads.write()
    return loads


def _solve_for_loads(products: Products) -> None:
    B, work, redundants = products.B, products.work, Redundants(products)
    sizes = dict(enumerate(B.loads.sizes)) | (redundants.write() if B.X else {})
    actions = member_actions(products, sizes, bool(redundants.inflexible))
    if not redundants.inflexible:
        reactions(B, sizes)
    joint_displacements(products, sizes, actions)
    if redundants.inflexible:
        settle_rigid_members(work)
    complete(work)
    redundants.write_final()


def _matrix_alone(products: Products) -> None:
    B, work, matrix = products.B, products.work, products.XX
    if not B.X and not B.wide:
        words = worded("The displacements from unit joint loads are $F_WW$.")
        matrix = products.block("fWW", B.W, B.W, words)
    work.state("There are no loads, so every force is zero and the matrix is the answer.")
    for unknown in redundant_unknowns(work.problem, B.released.redundants):
        unknown.define(work, expr(0))
    work.answer(*(entry for i, row in enumerate(matrix[:6]) for j, entry in sorted(row.items()) if i <= j < 6))


METHOD = Method(
    title="Flexibility matrix method",
    objection=no_objection,
    solve=solve,
    close=conclude,
    loads=WITH_POLYNOMIALS,
    verifier="elastic",
    limits=(most_redundants(200),),
    matrix="flexibility",
    cuts_for_few_bars=True,
    reductions=(Reduction.HALF_FOR_FORCES,),
)
