"""Whether symmetry shortens a method's work, and the steps before and after the method when it does."""

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.freedoms import free_displacements
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.stability import describe_mechanism, idle_rotations, static_indeterminacy
from solutionbook.mechanics.sway import Sways
from solutionbook.mechanics.symmetry import Mirror, has_undecided_axial_forces
from solutionbook.methods.declaration import Reduction
from solutionbook.methods.reductions import symmetry_words as words
from solutionbook.methods.reductions.half_structure import HalfStructure
from solutionbook.methods.shared.joints.triangle import has_triangle
from solutionbook.methods.shared.renaming import degrees_in, results_in, set_aside
from solutionbook.methods.shared.statics.end_forces import complete
from solutionbook.methods.shared.statics.images import define_by_symmetry, follows_by_symmetry
from solutionbook.methods.shared.statics.load_case import known_actions
from solutionbook.problem.model import Problem, Symmetry
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, Worksheet, derived
from solutionbook.trace.drawings.common import Sketch

LEAST_BARS = 7  # a smaller truss is as quickly worked whole
LEAST_SAVED = 3  # unknowns, for which it is worth halving a structure that is worked by member matrices


def use_symmetry(mirror: Mirror, reduction: Reduction) -> "Halved | Mirrored | None":
    """None where symmetry would save nothing, or would leave the method nothing to do."""
    problem = mirror.problem
    if reduction is Reduction.MIRRORED_BARS:
        return Mirrored(mirror) if problem.kind == "truss" and len(problem.members) >= LEAST_BARS else None
    if reduction is Reduction.MIRRORED_SUPPORTS:
        inner = [node for node in Skeleton(problem).nodes if mirror.side(node) < 0 and _takes_moment(problem, node)]
        turned = any(Skeleton(problem).couple(restraint.node) for restraint in problem.reactions)  # so M jumps there
        return Mirrored(mirror) if inner and not turned else None
    if not _can_be_cut(mirror):
        return None
    if reduction is Reduction.HALF_FOR_DISPLACEMENTS and _only_bends(problem):
        return _half_for_joints(mirror)
    if mirror.on_axis and problem.kind == "frame" and has_undecided_axial_forces(problem):
        return None  # those are shared by equal EA, which a halved column no longer has
    half = HalfStructure(mirror)
    if not _is_stable(half.problem):
        return None
    if reduction is Reduction.HALF_FOR_FORCES:
        saves = 0 < static_indeterminacy(half.problem) < static_indeterminacy(problem)
    else:
        saves = 0 < _displacements(half.problem) <= _displacements(problem) - LEAST_SAVED
    return Halved(half, half, by_forces=reduction is Reduction.HALF_FOR_FORCES) if saves else None


def _takes_moment(problem: Problem, node: str) -> bool:
    """Whether a beam has an unknown moment over this support."""
    skeleton = Skeleton(problem)
    supported = any(restraint.node == node for restraint in problem.reactions)
    return supported and bool(skeleton.rigid_ends(node)) and node not in skeleton.simple


def _can_be_cut(mirror: Mirror) -> bool:
    """Only bars may cross the axis on a slope, and no support on it may be inclined."""
    inclined = any(r.axis == "n" and not mirror.side(r.node) for r in mirror.problem.reactions)
    return not inclined and all(member.bar or not member.axes[0].y for member in mirror.crossing)


def _only_bends(problem: Problem) -> bool:
    stretches = "x" in problem.freedoms and any(member.EA is not None for member in problem.members.values())
    return not stretches and all(member.EI is not None for member in problem.members.values())


def _is_stable(half: Problem) -> bool:
    return not describe_mechanism(structure_of(half), idle_rotations(half))


def _displacements(problem: Problem) -> int:
    return len(free_displacements(problem, stretching=False))


def _half_for_joints(mirror: Mirror) -> "Halved | None":
    """A span across the axis stays whole, with a stiffness of 2EI/L or 6EI/L, wherever that describes it."""
    cut = HalfStructure(mirror)
    if not _is_stable(cut.problem):
        return None
    half = HalfStructure(mirror, whole_spans=True)
    if not _suits_whole_spans(half.problem):
        if mirror.sign > 0:
            return None  # cut at a guided support, the span would bring a sway of its own
        half = cut
    before, after = Sways(Skeleton(mirror.problem)), Sways(Skeleton(half.problem))
    saves = _joint_unknowns(after) < _joint_unknowns(before)
    leaves_work = bool(_joint_unknowns(after) or (before.modes and after.skeleton.members))
    return Halved(half, cut, by_joints=True) if saves and leaves_work else None


def _suits_whole_spans(half: Problem) -> bool:
    """Each such span is rigidly joined to a joint that is balanced, and takes no part in a sway's equation."""
    skeleton = Skeleton(half)
    modes = Sways(skeleton).modes
    for near, far in skeleton.across:
        span = half.between(near, far)
        if span.hinges or near not in skeleton.turning or near in skeleton.simple:
            return False
        if any(span.name in mode.chords or mode.work(half.loads_on(span)) for mode in modes):
            return False
    return True


def _joint_unknowns(sways: Sways) -> int:
    return len(sways.skeleton.turning) - len(sways.skeleton.simple) + len(sways.modes)


@record(eq=False)
class Mirrored:
    """The structure stays whole, and whatever is found on one side is taken over for the other."""

    mirror: Mirror

    @property
    def smaller(self) -> Problem:
        return self.mirror.problem

    def introduce(self, work: Worksheet) -> None:
        mirror = self.mirror
        work.images = mirror.images
        work.step(words.title(mirror))
        work.state(words.symmetry(mirror), " ", words.mirrored_forces(mirror))
        work.figure(Sketch(replace(mirror.problem, symmetry=Symmetry(mirror.x, mirror.sign))), "The axis of symmetry")

    def restore(self, work: Worksheet) -> None:
        """The closing steps go on taking forces from their images, so nothing is left to do."""


@record(eq=False)
class Halved:
    half: HalfStructure  # as the method takes it
    drawn: HalfStructure  # cut at the axis
    by_joints: bool = False  # the method finds only end moments, from the joints' rotations and sways
    by_forces: bool = False  # its unknowns are redundants

    @property
    def smaller(self) -> Problem:
        return self.half.problem

    def introduce(self, work: Worksheet) -> None:
        mirror = self.half.mirror
        work.step(words.title(mirror))
        sways = Sways(Skeleton(self.smaller)).modes if self.by_joints else []
        work.state(words.symmetry(mirror, spreads=bool(sways)), " ", self._why(), " ", words.half_structure(self.drawn))
        if not mirror.crossing and not mirror.on_axis and len(sways) == 1 and has_triangle(sways[0]):
            return  # half of a gable, which the step on its sway draws
        cut_lengths = self.half is self.drawn and bool(self.drawn.cuts)  # are not in the question's figure
        halved = any(member.name in self.smaller.members for member in mirror.on_axis)
        work.figure(Sketch(self.drawn.problem, dimensions=cut_lengths, rigidities=halved), "The half structure")
        if self.half is not self.drawn and mirror.crossing:
            words.state_whole_spans(work, mirror)

    def _why(self) -> str:
        if not self.by_forces:
            return "Solve the left half, which has fewer unknowns."
        return words.fewer_redundants(self.half.mirror, *map(static_indeterminacy, (self.half.whole, self.smaller)))

    def restore(self, work: Worksheet) -> None:
        mirror = self.half.mirror
        if not self.by_joints:
            complete(work)
        taken_over = list(self._taken_over(work))
        work.problem, work.images = mirror.problem, mirror.images
        work.step("The whole structure")
        found = [work.define(name, formula) for name, formula in taken_over]
        found += self._images(work)
        words.state_other_half(work, self.half, list(filter(self._is_stated, found)))
        complete(work)

    def _taken_over(self, work: Worksheet) -> Iterator[tuple[Name, Expr]]:
        """The half's results that the whole structure has under another name or at twice the size."""
        mirror, others = self.half.mirror, degrees_in(work)
        for name, found in results_in(work):
            in_whole = self.half.whole_name(name)
            factor = _share_of_whole(mirror, in_whole) if in_whole else 0
            if (in_whole, factor) == (name, 1):
                continue
            if in_whole in (name, None) and name.node in mirror.problem.nodes:
                others.append(found)
            if in_whole and factor == 1:
                yield in_whole, found
            elif in_whole and factor and found.symbol:
                yield in_whole, factor * derived(found, replace(found.symbol, sup="half"), found.dimension)
        set_aside(work, others, "half", "in the half structure")

    def _images(self, work: Worksheet) -> Iterator[Quantity]:
        mirror = self.half.mirror
        structure = structure_of(mirror.problem)
        known = known_actions(work, structure)
        forces = [a for a in structure.actions if a not in known and (a.bending or not self.by_joints)]
        asked = [name for name in mirror.problem.find if name.role is Role.DISPLACEMENT]
        springs = [a for a in structure.reactions if a.restraint and a.restraint.spring]
        for name in (*(action.name for action in (*forces, *springs)), *asked):
            if str(name) not in work.values and follows_by_symmetry(work, name):
                yield define_by_symmetry(work, name)

    def _is_stated(self, result: Quantity) -> bool:
        """Forces that are zero, and a bending member's shears and axial forces, are left to the free bodies."""
        name = result.identity
        if not isinstance(name, Name) or name.role is Role.DISPLACEMENT:
            return True
        if not result.value:
            return False
        return name.effect in (None, Effect.BENDING) or self.half.whole.between(*name.ends).bar


def _share_of_whole(mirror: Mirror, name: Name) -> int:
    """How many times the half's result the whole structure has, or zero where the half's does not give it."""
    if name.role is Role.DISPLACEMENT:
        return 1 if mirror.image_of(name) else 0
    if name.far and name.effect is Effect.AXIAL and mirror.problem.between(*name.ends) in mirror.shared:
        return 0
    if any(node and mirror.side(node) for node in (name.node, name.far)):
        return 1
    image = mirror.image_of(name)
    return 2 if image and image[1] > 0 else 0
