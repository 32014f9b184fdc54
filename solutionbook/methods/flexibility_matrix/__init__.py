"""The flexibility matrix method: equivalent joint loads, the force transformation matrix B, and BᵀFB."""

from solutionbook.methods.flexibility_matrix.flexibilities import Flexibilities
from solutionbook.methods.flexibility_matrix.joint_loads import JointLoads
from solutionbook.methods.flexibility_matrix.member_actions import MemberActions
from solutionbook.methods.flexibility_matrix.products import Products, product_of
from solutionbook.methods.flexibility_matrix.redundants import Redundants
from solutionbook.methods.flexibility_matrix.results import joint_displacements, member_actions, reactions
from solutionbook.methods.flexibility_matrix.transformation import Transformation
from solutionbook.methods.shared.closing import conclude, finish
from solutionbook.methods.shared.end_forces import complete
from solutionbook.methods.shared.equations import is_large
from solutionbook.methods.shared.fixed_end_actions import FixedEndActions
from solutionbook.methods.shared.force_method import choose_and_release, redundant_unknowns
from solutionbook.methods.shared.prose import kind_of, worded
from solutionbook.methods.shared.released import Released
from solutionbook.methods.shared.undecided_bending import settle_rigid_members
from solutionbook.problem.model import Misfit, Problem, Temperature
from solutionbook.trace import Worksheet, expr

TITLE = "Flexibility matrix method"


def objection(problem: Problem) -> str | None:
    return None


def solve(work: Worksheet) -> None:
    problem, released = work.problem, choose_and_release(work, load_points=bool(work.problem.find))
    if not released:
        work.say(
            f"The {kind_of(problem)} is statically determinate: there is no redundant, and statics alone gives its "
            "forces. The matrices give its displacements too."
        )
        released = Released(work, [])
    forces = [load for load in problem.loads if not isinstance(load, Temperature | Misfit)]
    loads = JointLoads(released, FixedEndActions(work, forces, brief=is_large(problem)))
    loads.write()
    if not loads.coordinates and not released.redundants:
        finish(work, released)
        return
    members = MemberActions(released)
    members.introduce()
    B = Transformation(released, loads, members)
    B.write()
    F = Flexibilities(members)
    F.write()
    products = Products(B, F)
    products.write()
    if not problem.loads:
        _matrix_alone(products)
        finish(work, released)
        return
    _solve_for_loads(products)


def _solve_for_loads(products: Products) -> None:
    B, work, redundants = products.B, products.work, Redundants(products)
    sizes = dict(enumerate(B.loads.sizes)) | (redundants.write() if B.X else {})
    actions = member_actions(products, sizes, bool(redundants.stiff))
    if not redundants.stiff:
        reactions(B, sizes)
    joint_displacements(products, sizes, actions)
    if redundants.stiff:
        settle_rigid_members(work)
    complete(work)
    redundants.write_final()
    conclude(work, released=B.released)


def _matrix_alone(products: Products) -> None:
    B, work, matrix = products.B, products.work, products.XX
    if not B.X and not B.wide:
        words = worded("The displacements from unit joint loads are {}.", product_of("W", "W"))
        matrix = products.block("fWW", B.W, B.W, words)
    work.say("There are no loads, so every force is zero and the matrix is the answer.")
    for unknown in redundant_unknowns(work.problem, B.released.redundants):
        unknown.define(work, expr(0))
    work.answer(*(entry for i, row in enumerate(matrix[:6]) for j, entry in sorted(row.items()) if i <= j < 6))
