"""The forces at the remaining hinges, joint by joint. Each joint has three equations and at most three unknowns."""

from solutionbook.algebra import Vector
from solutionbook.methods.approximate.lateral.frame import AXIAL, SHEAR, Frame, direction_of
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.model import Detail, Member
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Numbers, Panel, Quantity, Span, Table, add, expr, given
from solutionbook.trace.drawings.hinged_frame import HingedBody
from solutionbook.trace.usual_slips import left_out

FEW_JOINTS = 4  # up to so many, each is drawn and worked
MOST_WITH_SUMS = 10  # past so many joints, the table has their results alone
JOINT_WIDTH = 230  # points

Found = list[tuple[str, dict[str, Quantity]]]  # each joint, with the force that each of its equations gave


@record
class _Term:
    """What a unit of one force at a hinge adds to a sum."""

    head: str
    member: Member
    sign: int
    lever: Quantity | None = None

    def of(self, force: Expr) -> Expr:
        return self.sign * (force * self.lever if self.lever else force)


def work_the_joints(frame: Frame, order: str) -> None:
    """From the top floor down, and along each from the left. `order` says which equation gives which force."""
    work = frame.work
    work.step("Joint by joint")
    work.say(
        "Cut each joint out at the hinges round it, where there is no moment. Start at the top left, and work along "
        f"each floor in turn. {order}"
    )
    joints = [joint for storey in frame.building.storeys for joint in storey.joints]
    repeats = Repeats(work, len(joints), most=FEW_JOINTS)
    if work.detail is Detail.BRIEF:
        repeats = Repeats(work, len(joints), shown=1, most=2)
    rows, tabulated = FreeBodyRows(work), []
    for index, joint in enumerate(joints):
        with repeats.working(index):
            if work.writing:
                arms = [frame.arm(member, joint) for member in frame.problem.members_at[joint]]
                rows.add(Panel(HingedBody(frame.problem, [joint], arms), f"Joint {joint}"), JOINT_WIDTH)
            found = _solve_joint(frame, joint)
        if not repeats.is_shown(index):
            tabulated.append((joint, found))
    if len(tabulated) > MOST_WITH_SUMS:
        work.add(_table_of_results(frame, tabulated))
    elif tabulated:
        work.add(_table_of_sums(frame, tabulated))
    work.say("The last joint of each floor has equations to spare, and the forces found satisfy them.")


def _sums(frame: Frame, joint: str) -> dict[str, list[_Term]]:
    """The terms of ΣM about the joint, and of ΣF along each axis."""
    problem = frame.problem
    sums: dict[str, list[_Term]] = {"M": [], "y": [], "x": []}
    for member in problem.members_at[joint]:
        lever = given(None, frame.building.to_hinge(member, joint), LENGTH)
        sums["M"].append(_Term(SHEAR, member, -problem.sense, lever))
        for head in (SHEAR, AXIAL):
            axis, sign = _along(direction_of(head, member, joint))
            sums[axis].append(_Term(head, member, sign))
    return sums


def _along(direction: Vector) -> tuple[str, int]:
    axis, size = ("x", direction.x) if direction.x else ("y", direction.y)
    return axis, 1 if size == 1 else -1


def _solve_joint(frame: Frame, joint: str) -> dict[str, Quantity]:
    """Take any equation that has one unknown, until none is left. It gives the force that each equation found."""
    sums, found = _sums(frame, joint), dict[str, Quantity]()

    def unknowns(key: str) -> list[_Term]:
        return [term for term in sums[key] if (term.head, term.member) not in frame.forces]

    while key := next((key for key in sums if len(unknowns(key)) == 1), ""):
        (unknown,) = unknowns(key)
        found[key] = _solve_sum(frame, joint, key, unknown, [term for term in sums[key] if term is not unknown])
    return found


def _solve_sum(frame: Frame, joint: str, key: str, unknown: _Term, others: list[_Term]) -> Quantity:
    forces = [(term, frame.forces[term.head, term.member]) for term in others]
    known = [term.of(frame.as_drawn(force)) for term, force in forces if force.value]
    if key == "x" and frame.building.push(joint):
        known.insert(0, frame.load(joint))
    formula = add(-unknown.sign * term for term in known)
    name = Letter("ΣM", joint) if key == "M" else Letter("ΣF", key)
    lead: Inline = (name, " = 0:") if key == "M" else (name, f" = 0 at {joint}:")
    equation = Equation(add([unknown.of(frame.symbol(unknown.head, unknown.member)), *known]), expr(0), lead)
    solved = formula / unknown.lever if unknown.lever else formula
    result = frame.found(unknown.head, unknown.member, solved, lead, equation if known else None)
    for term, force in forces:
        column = frame.building.columns.get(term.member)
        if key == "y" and column and column.foot == joint and len(known) > 1:
            drawn = [leaf for leaf in formula.leaves() if force in (leaf, *(leaf.formula or leaf).leaves())]
            frame.work.claim(left_out("You seem to have left out the force in the column above.", result, *drawn))
    return result


def _equation_name(key: str) -> Inline:
    return Letter("ΣM") if key == "M" else Letter("ΣF", key), " = 0"


def _table_of_sums(frame: Frame, joints: Found) -> Table:
    """A row for each force, with its working."""
    rows: list[list[Inline]] = []
    for joint, found in joints:
        for index, (key, force) in enumerate(found.items()):
            assert force.symbol and force.formula
            working = Numbers(force.formula) if len(list(force.formula.leaves())) > 1 else ""
            rows.append(["" if index else joint, _equation_name(key), force.symbol, working, force])
    head: list[Inline] = ["joint", "from", "force", "working", with_unit(frame.problem, "value", FORCE)]
    return Table([head], rows, "The other joints")


def _table_of_results(frame: Frame, joints: Found) -> Table:
    """A row for each joint, and a column for each equation in the order in which the method takes them."""
    keys = max((list(found) for _, found in joints), key=len)
    rows: list[list[Inline]] = []
    head: list[Inline | Span] = ["joint", *(Span(worded("from {}", _equation_name(key)), 2) for key in keys)]
    for joint, found in joints:
        rows.append([joint])
        for key in keys:
            rows[-1] += (found[key].symbol or "", found[key]) if key in found else ("", "")
    return Table([head], rows, with_unit(frame.problem, "The other joints", FORCE))
