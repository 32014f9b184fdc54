"""The unknown rotations and sways of slope-deflection and of the stiffness method's hand form."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from solutionbook.algebra.value import Known
from solutionbook.mechanics.skeleton import End, Skeleton
from solutionbook.mechanics.sway import Sway, Sways
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.writing.prose import abridged, agreeing, nodes_named
from solutionbook.methods.shared.writing.repeats import is_many
from solutionbook.problem.dimension import ANGLE, INTENSITY, LENGTH, MOMENT, RIGIDITY
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.problem.quantities import Name, end_name
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Part, Quantity, Stated, add, expr, given


@record
class Turn:
    """The rotation of a joint, or of one hinged end."""

    lead: Name
    ends: tuple[End, ...]

    @property
    def node(self) -> str:
        return self.lead.node or ""

    @property
    def label(self) -> str:
        return end_name(self.node, self.lead.far) if self.lead.far else self.node


Freedom = Turn | Sway


def skeleton_of(problem: Problem, keep: Collection[str] = ()) -> Skeleton:
    """A cantilever would be all overhang and leave the method nothing to do, so it is kept whole."""
    skeleton = Skeleton(problem, keep)
    return skeleton if skeleton.members else Skeleton(problem, problem.nodes)


def turns_of(skeleton: Skeleton, released: Collection[End]) -> list[Turn]:
    """Every rotation but those of the released ends."""
    joints = [Turn(Name("rz", node), tuple(skeleton.rigid_ends(node))) for node in skeleton.turning]
    hinges = [Turn(Name("rz", *end), (end,)) for end in skeleton.hinged]
    return [turn for turn in (*joints, *hinges) if not any(end in released for end in turn.ends)]


class JointUnknowns:
    def __init__(self, sways: Sways, freedoms: Sequence[Freedom]) -> None:
        self.sways, self.skeleton, self.problem = sways, sways.skeleton, sways.problem
        self.freedoms = list(freedoms)
        self.turns = [freedom for freedom in freedoms if isinstance(freedom, Turn)]
        self.modes = [freedom for freedom in freedoms if isinstance(freedom, Sway)]
        self.turn_of = {end: turn for turn in self.turns for end in turn.ends}
        # Ends whose moment is known and whose rotation is left out: the other end takes the modified equation.
        self.released = [end for end in self.skeleton.pinned if end not in self.turn_of]
        self.springs = [*self.skeleton.springs, *self.skeleton.coils.values()]

    @property
    def large(self) -> bool:
        """Whether repeated calculations are sampled and tabulated."""
        return is_many(self.problem, len(self.freedoms))

    def rigidity(self, member: Member, sub: str = "") -> Quantity:
        assert member.EI is not None
        value = member.EI if self._factor_stays else member.EI.resolved()
        return Quantity(value, None, Letter("EI", sub), RIGIDITY)

    def length(self, member: Member, sub: str = "") -> Quantity:
        return Quantity(member.length, None, Letter("L", sub), LENGTH)

    @cached_property
    def _factor_stays(self) -> bool:
        """A known EI is no common factor once a spring is given as a plain number."""
        return all(any(isinstance(name, Known) for name in r.spring.letters) for r in self.springs if r.spring)

    def spring_rate(self, spring: Restraint) -> Quantity:
        assert spring.spring is not None
        rate = spring.spring if self._factor_stays else spring.spring.resolved()
        dimension = MOMENT if spring.couple else INTENSITY
        return Quantity(rate, None, Letter("k", spring.node), dimension)

    def spring_stretch(self, spring: Restraint, freedom: Freedom, size: Expr) -> Expr:
        """How far this much of one unknown moves the spring's end."""
        if isinstance(freedom, Turn):
            return size if spring.couple and freedom.lead == Name("rz", spring.node) else expr(0)
        return expr(0) if spring.couple else signed(self.problem, freedom.move(spring.node).dot(spring.direction), size)

    def spring_offset(self, spring: Restraint) -> Quantity:
        """Its stretch while every unknown is zero, from the movement of its base or of its joint."""
        moved = -self.problem.movement(spring)
        if spring.couple:
            return given("θ_0", moved, ANGLE)
        return given("δ_0", moved + self.sways.imposed.move(spring.node).dot(spring.direction), LENGTH)

    def spring_reaction(self, spring: Restraint, sizes: Iterable[tuple[Freedom, Expr]]) -> Expr:
        offset = self.spring_offset(spring)
        stretches = [self.spring_stretch(spring, freedom, size) for freedom, size in sizes]
        return -(self.spring_rate(spring) * add([*stretches, offset if offset.value else 0]))

    def spring_words(self) -> list[Part]:
        parts: list[Part] = ["A spring's reaction is its stiffness ", Letter("k"), " times its movement, against it."]
        for spring in self.springs:
            if (offset := self.spring_offset(spring)).value:
                parts += [f" With every unknown at zero, {spring.node} has already moved by ", Stated(offset)]
                parts += [" from its spring's base."]
        return parts

    def sentences(self) -> list[str]:
        """Why these are the unknown rotations."""
        skeleton, found = self.skeleton, []
        if joints := [turn.node for turn in self.turns if not turn.lead.far]:
            found.append(f"{agreeing(joints, 'Joint', 'Joints')} {abridged(joints)} can turn.")
        if fixed := [node for node, clamp in skeleton.clamps.items() if not self.problem.movement(clamp)]:
            found.append(f"The {agreeing(fixed, 'support', 'supports')} at {nodes_named(fixed)} cannot turn.")
        if turned := [node for node in skeleton.clamps if node not in fixed]:
            found.append(f"The rotation of {nodes_named(turned)} is given.")
        if hinged := [_end(turn.ends[0]) for turn in self.turns if turn.lead.far]:
            found.append(f"At a hinge a member turns by itself, which adds the rotation of {abridged(hinged)}.")
        found += self._on_released()
        if hanging := [end_name(*end) for end in reversed(skeleton.overhangs)]:
            verb = agreeing(hanging, "is an overhang", "are overhangs")
            found.append(f"{abridged(hanging)} {verb} that statics solves, so no displacement there is needed.")
        return found

    def _on_released(self) -> list[str]:
        skeleton, supported = self.skeleton, {restraint.node for restraint in self.problem.reactions}
        hinged = [end for end in self.released if end in skeleton.hinged]
        pins = list(dict.fromkeys(node for node, _ in hinged))
        rest = [end for end in self.released if end not in hinged]
        simple = [node for node, _ in rest if node in supported and len(skeleton.members_at[node]) == 1]
        tips = [node for node, _ in rest if node not in supported and len(self.problem.members_at[node]) == 1]
        alone = [node for node, _ in rest if node not in (*simple, *tips, *pins)]
        reasons = []
        if simple:
            verb = agreeing(simple, "is a simple end support", "are simple end supports")
            reasons.append(f"{nodes_named(simple, opening=True)} {verb}")
        if tips:
            reasons.append(f"{abridged(tips)} {agreeing(tips, 'is a free end', 'are free ends')}")
        if pins:
            reasons.append(f"there {agreeing(pins, 'is a hinge', 'are hinges')} at {nodes_named(pins)}")
        if alone:
            reasons.append(f"only one member takes moment at {nodes_named(alone)}")
        if not reasons:
            return []
        reason = ", and ".join(reasons)
        if not simple and not tips:  # it begins with a word, and not with a node's name
            reason = reason[0].upper() + reason[1:]
        if len(self.released) == 1:
            return [f"{reason}, so the moment there is known and that rotation can be left out."]
        return [f"{reason}, so the moments there are known and those rotations can be left out."]


def _end(end: End) -> str:
    return f"end {end[0]} of {end_name(*end)}"
