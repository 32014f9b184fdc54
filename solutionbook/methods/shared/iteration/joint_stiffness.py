"""Relative stiffnesses, and the factors that share a joint's moment among its members.

joints = Joints(work, skeleton, released)     # `released` ends keep a known moment, so their far ends take ¾
joints.write(DISTRIBUTION)                    # inside the caller's step
joints.groups["B"], joints.factors["B", "A"]
"""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from functools import cached_property

from solutionbook.algebra import ONE, Value, total
from solutionbook.algebra import polynomial as poly
from solutionbook.mechanics.skeleton import End, Skeleton, ends_of
from solutionbook.methods.shared.writing.matrix_algebra import round_alike
from solutionbook.methods.shared.writing.prose import abridged, agreeing, with_unit
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import LENGTH, MOMENT, RIGIDITY
from solutionbook.problem.model import Member, end_name
from solutionbook.records import record
from solutionbook.trace import Equation, Inline, Letter, Quantity, Table, Worksheet, add, expr, given

NEVER_CLOSES = (
    "the members' stiffnesses differ by letters, so the iteration has no numbers to settle on. Slope-deflection "
    "solves it in letters"
)
SPRING = ""  # the far node of the end that stands for a rotational spring
WRITTEN_OUT = 3  # members; past this, those at one joint and one of each sort are worked in full


@record
class Factor:
    name: str
    words: str
    stiffness: str  # the method's letter for I/L
    whole: Fraction  # what a joint's factors add up to


DISTRIBUTION = Factor("DF", "distribution factor", "k", Fraction(1))
ROTATION = Factor("RF", "rotation factor", "K", Fraction(-1, 2))


def label_of(end: End) -> str:
    return end_name(*end) if end[1] != SPRING else f"{end[0]}_spring"


def subscript_of(end: End) -> str:
    return end_name(*end) if end[1] != SPRING else f"{end[0]},spring"


def place_of(end: End) -> str:
    return f"on {end_name(*end)} at {end[0]}" if end[1] != SPRING else f"on the spring at {end[0]}"


class Joints:
    def __init__(self, work: Worksheet, skeleton: Skeleton, released: Collection[End] = ()) -> None:
        self.work, self.skeleton, self.problem = work, skeleton, skeleton.problem
        self.released = dict.fromkeys(released)
        # The ends that turn together, by the name of their joint. A hinged end that is not released is its own joint.
        self.groups: dict[str, list[End]] = {}
        for node in skeleton.turning:
            ends = [*skeleton.rigid_ends(node), *([(node, SPRING)] if node in skeleton.coils else [])]
            if ends[0] not in self.released:
                self.groups[node] = ends
        self.groups |= {f"{end_name(*end)}_hinge": [end] for end in skeleton.hinged if end not in self.released}
        self.joint_of = {end: joint for joint, ends in self.groups.items() for end in ends}
        self.stiffness: dict[End, Quantity] = {}
        self.factors: dict[End, Quantity] = {}

    @cached_property
    def ends(self) -> list[End]:
        """Joint by joint, as the columns of a table: overhangs and rotational springs too."""
        found = []
        for node in self.skeleton.nodes:
            found += [(node, member.far(node)) for member in self.problem.members_at[node]]
            if node in self.skeleton.coils:
                found.append((node, SPRING))
        return found

    @cached_property
    def reference(self) -> Value:
        """The rigidity that counts as I = 1: the letters that all members share, or else the least number."""
        rigidities = [member.EI for member in self.skeleton.members if member.EI]
        shared = poly.common_letters({key: size for each in rigidities for key, size in each.terms.items()})
        if shared:
            return Value.from_terms({(shared, 1): Fraction(1)})
        numbers = [each.resolved() for each in rigidities]
        return ONE if any(each.letters for each in numbers) else min(numbers, key=self.problem.number, default=ONE)

    @cached_property
    def sample(self) -> str:
        """The joint whose factors are worked in full."""
        return max(self.groups, key=lambda joint: len(self.groups[joint]) > 1)

    @property
    def lettered(self) -> bool:
        return any(factor.value.letters for factor in self.factors.values())

    def is_propped(self, member: Member) -> bool:
        return any(end in self.released for end in ends_of(member))

    def carries(self, end: End) -> bool:
        """Whether half of a moment that turns this end reaches the far one."""
        return end[1] != SPRING and end[::-1] not in self.released

    def inertia(self, member: Member) -> Quantity:
        assert member.EI
        return given("I", (member.EI / self.reference).resolved())

    def write(self, factor: Factor, also: Collection[Member] = ()) -> None:
        """`also` are members whose stiffness is wanted although neither of their ends turns."""
        members = [m for m in self.skeleton.members if m in also or any(end in self.joint_of for end in ends_of(m))]
        if members:
            self._stiffnesses(members, factor.stiffness)
        for end in (end for end in self.joint_of if end[1] == SPRING):
            self._spring(end, factor.stiffness)
        if self.groups:
            self._factors(factor)

    def sentences(self, carried: bool) -> Iterator[str]:
        """Why some members take three quarters of their stiffness."""
        skeleton = self.skeleton
        propped = [end for end in self.released if end[::-1] not in self.released]
        simple = [end for end in propped if end not in skeleton.hinged]
        plain = all(len(skeleton.members_at[node]) == 1 and self._is_supported(node) for node, _ in simple)
        for ends, one, several in (
            (simple if plain else [], "{} is a simple end support", "{} are simple end supports"),
            (
                [] if plain else simple,
                "Only one member takes moment at {}",
                "Only one member takes moment at each of {}",
            ),
            ([end for end in propped if end not in simple], "There is a hinge at {}", "There are hinges at {}"),
        ):
            if ends:
                nodes = list(dict.fromkeys(node for node, _ in ends))
                names = abridged(self.problem.between(*end).name for end in ends)
                verb = agreeing(ends, "takes three quarters of its", "take three quarters of their")
                tail = f", and nothing is carried over to {abridged(nodes)}" if carried else ""
                yield f"{agreeing(nodes, one, several).format(abridged(nodes))}, so {names} {verb} stiffness{tail}. "
        if links := [m.name for m in skeleton.members if all(end in self.released for end in ends_of(m))]:
            yield f"Statics gives both end moments of {abridged(links)}, so no stiffness is needed there. "
        if hanging := [end_name(*end) for end in skeleton.overhangs if end[0] not in skeleton.roots]:
            verb = agreeing(hanging, "is an overhang, which has", "are overhangs, which have")
            yield f"{abridged(hanging)} {verb} no stiffness. "

    def _is_supported(self, node: str) -> bool:
        return any(restraint.node == node for restraint in self.problem.reactions)

    def _stiffnesses(self, members: list[Member], base: str) -> None:
        work, one = self.work, Equation(Letter("I"), expr(1))
        if all(self.inertia(member).value == ONE for member in members):
            work.say("Only the ratios of the stiffnesses matter, so take ", one, ".")
        elif self.reference != ONE:
            rigidity = given(None, self.reference, RIGIDITY)
            work.say("Only the ratios of the stiffnesses matter, so take ", one, " for a rigidity of ", rigidity, ".")
        shown = set()
        for member in members:
            propped = self.is_propped(member)
            ratio = self.inertia(member) / given("L", member.length, LENGTH)
            joints = [self.joint_of[end] for end in ends_of(member) if end in self.joint_of]
            tabulated = bool(joints) and self.sample not in joints
            with work.silently(len(members) > WRITTEN_OUT and propped in shown and tabulated):
                formula, meaning = Fraction(3, 4) * ratio if propped else ratio, f"the stiffness of {member.name}"
                stiffness = work.line(
                    f"{base}_{member.name}", formula, meaning=meaning, symbol=Letter(base, member.name)
                )
            shown.add(propped)
            for end in ends_of(member):
                self.stiffness[end] = stiffness
                work.alias(f"{base}_{end_name(*end)}", stiffness)

    def _spring(self, end: End, base: str) -> None:
        rate = self.skeleton.coils[end[0]].spring
        assert rate is not None
        self.work.say(
            f"The spring at {end[0]} shares the joint's moment like one more member. A member needs 4EI/L to turn "
            "through a unit angle, so on the same scale:"
        )
        formula = given("k_θ", rate, MOMENT) / (4 * given("EI", self.reference, RIGIDITY))
        meaning, symbol = f"the relative stiffness of the spring at {end[0]}", Letter(base, subscript_of(end))
        name = f"{base}_{label_of(end)}"
        self.stiffness[end] = self.work.line(name, formula, meaning=meaning, symbol=symbol, resolve=True)

    def _factors(self, factor: Factor) -> None:
        work, wholes = self.work, {}
        for joint, ends in self.groups.items():
            with work.silently(joint != self.sample):
                work.say(f"At joint {ends[0][0]}:")
                meaning, stiffnesses = f"the total stiffness at {ends[0][0]}", add(self.stiffness[end] for end in ends)
                name, symbol = f"sum_{factor.stiffness}_{joint}", Letter(f"Σ{factor.stiffness}")
                wholes[joint] = work.line(name, stiffnesses, meaning=meaning, symbol=symbol)
                for end in ends:
                    name, symbol = f"{factor.name}_{label_of(end)}", Letter(factor.name, subscript_of(end))
                    share = factor.whole * (self.stiffness[end] / wholes[joint])
                    meaning = f"the {factor.words} {place_of(end)}"
                    self.factors[end] = work.line(name, share, meaning=meaning, symbol=symbol, resolve=True)
        for column in (self.stiffness.values(), wholes.values(), self.factors.values()):
            round_alike(column)
        if len(self.groups) > 1:
            self._tabulate(factor, wholes)

    def _tabulate(self, factor: Factor, wholes: Mapping[str, Quantity]) -> None:
        """Among many joints, the first stands for all that have the same members."""
        alike: dict[object, list[str]] = {}
        for joint, ends in self.groups.items():
            members = tuple(cell.value for end in ends for cell in self._data(end) if isinstance(cell, Quantity))
            alike.setdefault(members if len(self.groups) > MANY and joint == ends[0][0] else joint, []).append(joint)
        rows, rules = list[list[Inline]](), []
        for joint, *_ in alike.values():
            rules.append(len(rows))
            for i, end in enumerate(self.groups[joint]):
                rows.append([end[0] * (not i), *self._data(end), "" if i else wholes[joint], self.factors[end]])
        base, length = factor.stiffness, with_unit(self.problem, Letter("L"), LENGTH)
        head: list[Inline] = ["joint", "member", Letter("I"), length, *map(Letter, (base, f"Σ{base}", factor.name))]
        caption = f"{factor.words.capitalize()}s, each worked in the same way"
        self.work.add(Table([head], rows, caption, stub=2, rules=tuple(rules[1:])))
        if repeats := [f"{first} at {abridged(others, len(others))}" for first, *others in alike.values() if others]:
            self.work.say(f"The same members and factors recur: those of {'; those of '.join(repeats)}.")

    def _data(self, end: End) -> list[Inline]:
        if end[1] == SPRING:
            return ["spring", "", "", self.stiffness[end]]
        member = self.problem.between(*end)
        name = end_name(*end) + (" (¾)" if self.is_propped(member) else "")
        return [name, self.inertia(member), given("L", member.length), self.stiffness[end]]

    def add_up(self, factor: Factor) -> bool:
        return all(total(self.factors[end].value for end in ends) == factor.whole for ends in self.groups.values())
