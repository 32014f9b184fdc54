"""A building frame with a hinge assumed in every member, and the forces found at those hinges so far."""

from collections.abc import Sequence

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.building import Building, NotABuilding, Storey
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.statics.free_body_figures import is_long
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail, Member, Problem
from solutionbook.problem.quantities import Name, end_label
from solutionbook.trace import Equation, Expr, Inline, Letter, Part, Quantity, Term, Worksheet, given
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.hinged_frame import Arm, HingedBody, HingedFrame
from solutionbook.trace.naming import describe

SHEAR, AXIAL = "V", "N"
FEW_STOREYS = 3  # up to so many, each is drawn and worked
TASK = ["Estimate the reactions and the forces in the members, and draw the bending moment diagram."]


def objection(problem: Problem) -> str | None:
    if problem.kind != "frame":
        return "it takes a plane building frame"
    if not problem.loads or not all(isinstance(load, NodeLoad) and _is_sideways(load) for load in problem.loads):
        return "it takes only horizontal loads at the joints"
    try:
        building = Building(problem)
    except NotABuilding as reason:
        return f"it takes a rectangular building frame, and {reason}"
    for storey in building.storeys:
        if len({building.hinge_level(column) for column in storey.columns}) > 1:
            return (
                f"the columns under floor {floor_name(storey)} differ in height or in their supports, so their points "
                "of contraflexure are not at one level"
            )
    if not any(building.push(joint) for storey in building.storeys for joint in storey.joints):
        return "no load acts above the supports"
    return None


def _is_sideways(load: NodeLoad) -> bool:
    return not load.couple and not load.direction.y


def floor_name(storey: Storey) -> str:
    """`GHI`, or its two ends where that would be long."""
    joints = storey.joints
    if len(joints) <= 6 and all(len(joint) == 1 and joint.isalpha() for joint in joints):
        return "".join(joints)
    return end_label(joints[0], joints[-1]) if len(joints) == 2 else f"{joints[0]} to {joints[-1]}"


def direction_of(head: str, member: Member, node: str) -> Vector:
    """Of a positive shear or axial force at the hinge, on the part of the member that stays with this joint."""
    out = member.away_from(node)
    return out if head == AXIAL else out.cross(AXES["z"])


class Frame:
    def __init__(self, work: Worksheet) -> None:
        self.work, self.problem = work, work.problem
        self.building = Building(work.problem)
        self.forces: dict[tuple[str, Member], Quantity] = {}
        self.storeys = Repeats(work, len(self.building.storeys), most=FEW_STOREYS)
        if work.detail is Detail.BRIEF:
            self.storeys = Repeats(work, len(self.building.storeys), shown=1, most=1)

    def symbol(self, head: str, member: Member) -> Letter:
        return describe(self.problem, Name(head, *member.nodes)).symbol

    def found(
        self, head: str, member: Member, formula: Term, lead: Inline = (), solves: Equation | None = None
    ) -> Quantity:
        """Write the line for a shear or an axial force, which is the same at both ends of its member."""
        force = self.work.line(Name(head, *member.nodes), formula, lead=lead, solves=solves)
        self.work.alias(Name(head, member.end, member.start), force)
        self.forces[head, member] = force
        return force

    def as_drawn(self, force: Quantity) -> Expr:
        """A negative force counts by its size, since its arrow is drawn the way that it acts."""
        return -force.scaled(-1) if self._is_reversed(force) else force

    def loads_above(self, storey: Storey) -> list[tuple[str, Expr]]:
        """Each loaded joint that this storey carries, with its load to the right."""
        joints = [joint for carried in self.building.carried_by(storey) for joint in carried.joints]
        return [(joint, self.load(joint)) for joint in joints if self.building.push(joint)]

    def load(self, joint: str) -> Expr:
        push = self.building.push(joint)
        if self.problem.number(push) < 0:
            return -given(None, -push, FORCE)
        return given(None, push, FORCE)

    def arm(self, member: Member, node: str) -> Arm:
        """With the forces at its hinge: as they act if they are known, and otherwise in their positive senses."""
        arrows = []
        for head in (SHEAR, AXIAL):
            force, way = self.forces.get((head, member)), direction_of(head, member, node)
            if force is None:
                arrows.append(Arrow(node, way, self.symbol(head, member), style="unknown"))
            elif is_long(force):
                arrows.append(Arrow(node, way, self.symbol(head, member)))
            elif force.value:
                sign = -1 if self._is_reversed(force) else 1
                arrows.append(Arrow(node, way * sign, Quantity(force.value * sign, force * sign, dimension=FORCE)))
        return Arm(member.name, node, self.building.to_hinge(member, node), arrows)

    def body_above(self, storey: Storey) -> HingedBody:
        joints = [joint for carried in self.building.carried_by(storey) for joint in carried.joints]
        return HingedBody(self.problem, joints, [self.arm(column.member, column.top) for column in storey.columns])

    def _is_reversed(self, force: Quantity) -> bool:
        return self.problem.number(force.value) < 0 and not is_long(force)


def state_assumptions(frame: Frame, own: Sequence[Part]) -> None:
    """The first step. `own` is the sentence that makes one method differ from the other."""
    work, building = frame.work, frame.building
    work.step("Assumptions")
    if redundants := static_indeterminacy(frame.problem):
        work.say(
            f"The frame is statically indeterminate to degree {redundants}. Under sideways loads its members bend into "
            "an S, and a point of contraflexure acts as a hinge. Guessing where those points lie leaves only statics."
        )
    hinges = "There is a hinge at the middle of every beam and every column. "
    if any(column.pinned for column in building.columns.values()):
        hinges = "A column on a pin has its hinge there. Every other member has one at its middle. "
    work.state(hinges, *own)
    with work.from_detail(Detail.FULL):
        work.state(
            "A member with no load along it has a constant shear, so its moment changes in a straight line. If its two "
            "ends turn equally, its end moments are equal, and that line crosses zero at the middle. This is nearly so "
            "in a regular frame, and least so in the lowest and the highest storey."
        )
    positions = {name: building.to_hinge(member, member.start) for name, member in frame.problem.members.items()}
    work.figure(HingedFrame(frame.problem, positions), "The frame with its assumed hinges")
    work.say("A shear is positive if it turns its member clockwise. An unknown force is drawn in its positive sense.")
