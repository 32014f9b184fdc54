"""The free bodies behind a sway's equation: each column, and the piece of the structure that the columns carry.

piece = moving_piece(drawn)                    # None where only virtual work will serve
piece.column_drawing(column, moments, shear)   # and `column_moments`, for that column's shear
piece.drawing(loads, shears, moments, more)    # and `balance`, for its own equation
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count

from solutionbook.algebra import Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.resultants import resultants
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.joints.known_moments import moments_about
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.statics.free_body_figures import is_long
from solutionbook.methods.shared.writing.prose import abridged, agreeing, worded
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import Load, PointLoad, forces_among
from solutionbook.problem.model import Problem, Restraint
from solutionbook.problem.quantities import end_name
from solutionbook.trace import Expr, Letter, Part, Quantity, Worksheet, add, given
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import FreeBodyDiagram, MomentCentre

FARTHEST_CENTRE = 2.5  # lengths of the beam; legs that meet further off cannot be drawn to where they meet


def action_arrow(
    problem: Problem, node: str, direction: Vector, size: Expr, member: str | None = None, couple: bool = False
) -> Arrow:
    """A symbol is drawn in its positive sense, and a number the way that it acts."""
    if not isinstance(size, Quantity):
        return Arrow(node, direction, size, couple, member, "unknown")
    if size.symbol and is_long(size):
        return Arrow(node, direction, size.symbol, couple, member)
    sign = -1 if problem.number(size.value) < 0 else 1
    label = Quantity(size.value * sign, sign * size, dimension=size.dimension)
    return Arrow(node, direction * sign, label, couple, member)


def end_moment_arrow(problem: Problem, end: End, size: Expr, on_joint: bool = False) -> Arrow:
    """On the member, or its opposite on the joint."""
    axis = AXES["z"] * (-problem.sense if on_joint else problem.sense)
    return action_arrow(problem, end[0], axis, size, problem.between(*end).name, couple=True)


def shear_direction(problem: Problem, end: End) -> Vector:
    """Of a positive shear on this end, which turns its member clockwise."""
    along = problem.between(*end).away_from(end[1])
    return Vector(along.y, -along.x)


def joint_drawing(
    problem: Problem, node: str, moments: Mapping[End, Expr], others: Sequence[Expr], loads: Sequence[Load] = ()
) -> FreeBodyDiagram:
    """The moments on a joint: the opposites of its members' end moments, and `others` in the positive sense."""
    arrows = [end_moment_arrow(problem, end, moment, on_joint=True) for end, moment in moments.items()]
    arrows += [action_arrow(problem, node, AXES["z"] * problem.sense, moment, couple=True) for moment in others]
    return FreeBodyDiagram(replace(problem, loads=tuple(loads)), joints=[node], arrows=arrows)


class MovingPiece:
    """A floor that slides on its columns, so that the forces along the sway balance. A column is named by its top."""

    def __init__(self, drawn: DrawnSway) -> None:
        self.drawn, self.sway, self.problem = drawn, drawn.sway, drawn.problem
        moves = [node for node in self.sway.moves if node not in self.sway.skeleton.mirrored]
        self.joints = moves
        self.members = [m for m in self.problem.members.values() if all(node in moves for node in m.nodes)]
        held_by = [member for member in self.sway.turned if member not in self.members]
        self.columns: list[End] = [(node, m.far(node)) for m in held_by for node in m.nodes if node in moves]

    @property
    def title(self) -> str:
        joints = [node for node in self.joints if node not in self.sway.skeleton.roots]
        if len(joints) == 2 and any(set(member.nodes) == set(joints) for member in self.members):
            member = self.problem.between(*joints)
            if not member.axes[0].y:
                return f"Beam {member.label}"
        if self.sway.shearing and self.sway.direction.x and len({self.problem.nodes[node].y for node in joints}) > 1:
            return f"From {self.sway.node} up"
        return f"{agreeing(joints, 'Joint', 'Joints')} {abridged(joints, 4)}"

    @property
    def sum_symbol(self) -> Letter:
        return Letter("ΣF", self.sway.lead.axis)

    def column_title(self, column: End) -> str:
        member = self.problem.between(*column)
        if not member.axes[0].x:
            return f"Column {member.label}"
        return f"Member {member.label}"

    def column_loads(self, column: End, loads: Iterable[Load]) -> list[Load]:
        name = self.problem.between(*column).name
        return [load for load in forces_among(loads) if load.holder == name]

    def column_moments(self, column: End, moments: Mapping[End, Expr], loads: Iterable[Load]) -> Expr:
        """About its foot: all but the moment of the shear at its top."""
        ends = [end for end in self.ends_of(column) if end in moments]
        foot = self.problem.nodes[column[1]]
        return add(
            [*(moments[end] for end in ends), *moments_about(self.problem, self.column_loads(column, loads), foot)]
        )

    def length(self, column: End) -> Quantity:
        return given("L", self.problem.between(*column).length, LENGTH)

    def column_drawing(
        self, column: End, moments: Mapping[End, Expr], loads: Iterable[Load], superscript: str = ""
    ) -> FreeBodyDiagram:
        problem, member = self.problem, self.problem.between(*column)
        arrows = []
        for end in self.ends_of(column):
            shear = shear_letter(end, superscript)
            arrows.append(action_arrow(problem, end[0], shear_direction(problem, end), shear, member.name))
            if end in moments:
                arrows.append(end_moment_arrow(problem, end, moments[end]))
        loaded = replace(problem, loads=tuple(self.column_loads(column, loads)))
        return FreeBodyDiagram(loaded, [member.name], arrows=arrows, dimensions=True)

    def own_loads(self, loads: Iterable[Load]) -> list[Load]:
        """Those that enter its equation."""
        holders = {*self.joints, *(member.name for member in self.members)}
        return [load for load in forces_among(loads) if load.holder in holders and self._enters(load)]

    def balance(self, shears: Mapping[End, Expr], moments: Mapping[End, Expr], loads: Iterable[Load]) -> Expr:
        """The left side of its equation, without any prop or spring."""
        along = {column: -shear_direction(self.problem, column).dot(self.sway.direction) for column in shears}
        pushes = [signed(self.problem, along[column], shear) for column, shear in shears.items()]
        return add([*pushes, self.drawn.work_of(self.own_loads(loads))])

    def far_joint(self) -> str:
        """The last one in line with the leading joint, where a force against the sway is clear of the loads."""
        nodes, along = self.problem.nodes, self.sway.direction
        in_line = [node for node in self.joints if not (nodes[node] - nodes[self.sway.node]).cross(along)]
        return max(in_line, key=lambda node: self.problem.number(nodes[node].dot(along)))

    def term_of(self, force: Expr) -> Expr:
        """What a force along the sway, at its leading joint, adds to the equation."""
        return force

    def spring_terms(self, springs: Mapping[Restraint, Expr]) -> Expr:
        return add(signed(self.problem, self.drawn.stretch(spring), force) for spring, force in springs.items())

    def drawing(
        self, shears: Mapping[End, Expr], moments: Mapping[End, Expr], loads: Iterable[Load], more: Sequence[Arrow]
    ) -> FreeBodyDiagram:
        problem = self.problem
        arrows = [
            action_arrow(problem, end[0], -shear_direction(problem, end), shear, problem.between(*end).name)
            for end, shear in shears.items()
        ]
        loaded = replace(problem, loads=tuple(self.own_loads(loads)))
        return FreeBodyDiagram(loaded, [member.name for member in self.members], self.joints, [*arrows, *more])

    def _enters(self, load: Load) -> bool:
        return any(map(self.sway.travel, resultants([load])))

    def ends_of(self, column: End) -> list[End]:
        return self.sway.skeleton.ends_of(self.problem.between(*column))


class TurningBeam(MovingPiece):
    """A beam on two legs that are not parallel. Moments about the point where they meet leave their thrusts out."""

    def __init__(self, drawn: DrawnSway, beam: str) -> None:
        super().__init__(drawn)
        self.beam = beam
        self.arms: dict[End, Quantity] = {}
        self.name = ""  # of the centre

    @cached_property
    def centre(self) -> Vector:
        move, turn = self.sway.move(self.sway.node), self.sway.chords[self.beam] * self.problem.sense
        return self.problem.nodes[self.sway.node] - Vector(move.y, -move.x) / turn

    @property
    def sum_symbol(self) -> Letter:
        return Letter("ΣM", self.name)

    def column_title(self, column: End) -> str:
        return f"Member {self.problem.between(*column).name}"

    def distance_to(self, column: End) -> Value:
        """From the centre to the top of this leg."""
        along = (self.problem.nodes[column[0]] - self.centre).dot(self.problem.between(*column).axes[0])
        return along if self.problem.number(along) > 0 else -along

    def locate(self, work: Worksheet, name: str) -> None:
        """Write where the centre is, and its distances from the tops of the legs."""
        self.name = name
        legs = " and ".join(self.problem.between(*column).name for column in self.columns)
        work.state(f"The lines of {legs} meet at {self.name}", *self._position())
        for column in self.columns:
            ratio = self.length(column) * self.drawn.chords[self.problem.between(*column).name]
            ratio /= self.drawn.chords[self.beam]
            self.arms[column] = work.line(
                f"arm_s{self.drawn.number}_{column[0]}",
                ratio if self.problem.number(ratio.value) > 0 else -ratio,
                LENGTH,
                f"the distance of {column[0]} from the moment centre of sway {self.drawn.number}",
                symbol=Letter("r", name + column[0]),
            )

    def balance(self, shears: Mapping[End, Expr], moments: Mapping[End, Expr], loads: Iterable[Load]) -> Expr:
        terms = []
        for column, shear in shears.items():
            turning = self._lever(column[0], -shear_direction(self.problem, column))
            terms.append(_with_sign_of(self.problem, turning, shear * self.arms[column]))
        terms += [-moments[column] for column in self.columns if column in moments]
        return add([*terms, *moments_about(self.problem, self.own_loads(loads), self.centre)])

    def term_of(self, force: Expr) -> Expr:
        lever = self._lever(self.sway.node, self.sway.direction)
        size = Quantity(lever if self.problem.number(lever) > 0 else -lever, dimension=LENGTH)
        return _with_sign_of(self.problem, lever, force * size)

    def drawing(
        self, shears: Mapping[End, Expr], moments: Mapping[End, Expr], loads: Iterable[Load], more: Sequence[Arrow]
    ) -> FreeBodyDiagram:
        tops = [column for column in self.columns if column in moments]
        couples = [end_moment_arrow(self.problem, top, moments[top], on_joint=True) for top in tops]
        centre = MomentCentre(self.centre, self.name, [top for top, _ in self.columns])
        drawing = super().drawing(shears, moments, loads, [*couples, *more])
        return replace(drawing, centres=[centre], dimensions=bool(drawing.whole.each(PointLoad)))

    def _enters(self, load: Load) -> bool:
        return True

    def _lever(self, node: str, direction: Vector) -> Value:
        """The moment of a unit force about the centre, in the problem's convention."""
        return (self.problem.nodes[node] - self.centre).cross(direction).z * self.problem.sense

    def _position(self) -> list[Part]:
        node = self.sway.node
        offset = self.centre - self.problem.nodes[node]
        parts: list[Part] = []
        for size, ways in ((offset.x, ("to the right of", "to the left of")), (offset.y, ("above", "below"))):
            if size:
                positive = self.problem.number(size) > 0
                distance = given(None, size if positive else -size, LENGTH)
                parts += [" and " if parts else ", which is ", distance, f" {ways[0] if positive else ways[1]} {node}"]
        return [*parts, "."]


def locate_centres(work: Worksheet, pieces: Iterable[MovingPiece | None]) -> None:
    beams = [piece for piece in pieces if isinstance(piece, TurningBeam)]
    if beams:
        words = (
            "That member turns about the point, so each of its ends moves by its distance $r$ from it times the "
            "member's chord rotation. The same movement is the leg's length times the leg's own rotation."
        )
        work.say(*worded(words))
    names = (name for name in ("O" + "′" * primes for primes in count()) if name not in work.problem.nodes)
    for beam, name in zip(beams, names, strict=False):
        beam.locate(work, name)


def shear_letter(end: End, superscript: str = "") -> Letter:
    return Letter("V", end_name(*end), superscript)


def moving_piece(drawn: DrawnSway) -> MovingPiece | None:
    """None where the joints that move are neither a sliding floor nor one beam on two legs."""
    sway, problem, skeleton = drawn.sway, drawn.problem, drawn.sway.skeleton
    if sway.shearing:
        return MovingPiece(drawn)
    joints = [node for node in sway.moves if node not in skeleton.roots]
    beams = [member for member in sway.turned if set(member.nodes) == set(joints)]
    supported = {restraint.node for restraint in problem.reactions}
    if not beams or len(sway.turned) != 3 or problem.symmetry or supported.intersection(joints):
        return None
    if any(len(skeleton.members_at[node]) != 2 for node in joints):
        return None
    piece = TurningBeam(drawn, beams[0].name)
    reach = max(problem.number(piece.distance_to(column)) for column in piece.columns)
    return piece if reach <= FARTHEST_CENTRE * problem.number(beams[0].length) else None


def _with_sign_of(problem: Problem, size: Value, formula: Expr) -> Expr:
    return formula if problem.number(size) > 0 else -formula
