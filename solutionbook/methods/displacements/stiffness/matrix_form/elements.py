"""Each member's stiffness k, its transformation T, and the products kT and K = TᵀkT. A spring is an element too."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from solutionbook.algebra import Value, Vector
from solutionbook.mechanics.actions import end_directions
from solutionbook.methods.displacements.stiffness.matrix_form.unknowns import Combination, Motion, Unknowns
from solutionbook.methods.shared.fixed_ends.actions import Plane, at_end, bending_planes
from solutionbook.methods.shared.writing.equations import rigidity_factor
from solutionbook.methods.shared.writing.matrix_algebra import Sparse, cell, indices, transposed, weighted
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, RIGIDITY, Dimension
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.problem.quantities import Effect, Name
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, Worksheet, given
from solutionbook.trace.naming import describe

_LOCAL = {"N": "u", "Vy": "v", "Vz": "w", "T": "φ", "M": "θ", "My": "θ", "Mz": "θ"}


@record
class StiffnessTerm:
    """12EI/L³ and its like."""

    multiple: int
    rigidity: str
    power: int

    def formula(self, rigidity: Expr, length: Expr) -> Expr:
        return self.multiple * rigidity / length**self.power


@record
class EndAction:
    """An end action along the element's own axes, which is `sign` times the public one, and its displacement."""

    name: Name
    sign: int
    displacement: Letter
    motion: Motion
    at_joints: Combination  # the same displacement, from all those of the joints, held or not


@dataclass(eq=False)
class Element:
    name: str
    member: Member | None
    rows: list[EndAction]
    k: list[Sparse]  # by rows, of which those that nothing stiffens are empty
    pattern: dict[tuple[int, int], tuple[StiffnessTerm, int]] = field(default_factory=dict)  # k in letters
    terms: dict[StiffnessTerm, Quantity] = field(default_factory=dict)
    cosines: dict[str, Quantity] = field(default_factory=dict)
    K: dict[int, Sparse] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.member.label if self.member else self.name

    @cached_property
    def T(self) -> dict[int, Sparse]:
        """By columns, one for each unknown that moves the element."""
        numbers = {self._key(cosine.value): cosine.scaled(1) for cosine in self.cosines.values()}

        def entry(share: Value) -> Quantity:
            if share.fraction in (1, -1):
                return Quantity(share)
            same = numbers.setdefault(self._key(share), Quantity(share))
            return same if same.value == share else same.scaled(-1)

        rows = ({i: entry(share) for i, share in row.motion.shares.items()} for row in self.rows)
        return dict(sorted(transposed(enumerate(rows)).items()))

    @cached_property
    def kT(self) -> list[Sparse]:
        """By rows: the end actions for a unit value of each unknown."""
        products = ({i: weighted(column, row) for i, column in self.T.items()} for row in self.k)
        return [{i: cell(formula) for i, formula in row.items() if formula.value} for row in products]

    @property
    def only_picks(self) -> bool:
        """Whether each end displacement is zero or one of the unknowns, give or take its sign."""
        shares = [row.motion.shares for row in self.rows]
        return sum(map(len, shares)) == len(self.T) and all(
            len(row) < 2 and all(share.fraction in (1, -1) for share in row.values()) for row in shares
        )

    @staticmethod
    def _key(value: Value) -> Value:
        return -value if value.number() < 0 else value


class Elements:
    def __init__(self, work: Worksheet, unknowns: Unknowns, fixed: Mapping[Name, Quantity]) -> None:
        self.work, self.problem, self.unknowns, self._fixed = work, work.problem, unknowns, fixed
        self.springs = [support for support in self.problem.reactions if support.spring is not None]
        self.factor, self._resolve = self._common_factor()
        self._terms: dict[tuple[StiffnessTerm, Value, Value], Quantity] = {}  # shared by members that are alike
        self._negatives: dict[Quantity, Quantity] = {}
        members = [self._bar(m) if m.bar else self._beam(m) for m in self.problem.members.values()]
        self.all = [element for element in (*members, *map(self._spring, self.springs)) if element.rows]
        for element in self.all:
            self._multiply(element)

    def dimension(self, i: int, j: int | None = None) -> Dimension:
        """Of an action along one unknown, or of that for a unit value of another."""
        names = self.unknowns.names
        action = MOMENT if names[i].couple else FORCE
        return action if j is None else action / (ANGLE if names[j].couple else LENGTH)

    def _common_factor(self) -> tuple[Value, bool]:
        """A known EI or EA stays in front if it is in every stiffness, and no imposed strain calls for its value."""
        problem = self.problem
        sizes = [size for member in problem.members.values() for size in rigidities(problem, member).values()]
        sizes += [support.spring for support in self.springs if support.spring]
        imposed = any(map(problem.movement, problem.reactions)) or any(
            problem.elongation(member) or problem.curvature(member) for member in problem.members.values()
        )
        resolve = imposed or rigidity_factor(sizes) == 1
        return rigidity_factor([size.resolved() for size in sizes] if resolve else sizes), resolve

    def rigidity(self, member: Member, symbol: str) -> Quantity:
        size = rigidities(self.problem, member)[symbol]
        return given(symbol, size.resolved() if self._resolve else size, FORCE if symbol == "EA" else RIGIDITY)

    def _term(self, element: Element, term: StiffnessTerm, sign: int) -> Quantity:
        member = element.member
        assert member
        if term not in element.terms:
            rigidity = self.rigidity(member, term.rigidity)
            times = str(term.multiple) if term.multiple > 1 else ""
            name = f"k{times}{term.rigidity.replace('_', '')}{term.power}_{member.name}"
            if (key := (term, rigidity.value, member.length)) not in self._terms:
                formula = term.formula(rigidity, given("L", member.length, LENGTH))
                words = f"{times}{term.rigidity}/L{('', '²', '³')[term.power - 1]}"
                dimension = rigidity.dimension / LENGTH**term.power
                self._terms[key] = self.work.define(name, formula, dimension, f"{words} of {member.name}", symbol="k")
            element.terms[term] = self._terms[key]
            self.work.alias(name, element.terms[term])
        size = element.terms[term]
        if sign < 0 and size not in self._negatives:
            self._negatives[size] = size.scaled(-1)
        return size if sign > 0 else self._negatives[size]

    def _element(self, member: Member, rows: list[EndAction]) -> Element:
        element = Element(member.name, member, rows, [{} for _ in rows])
        span = self.problem.nodes[member.end] - self.problem.nodes[member.start]
        for axis, run in zip("xyz", span, strict=True):
            if run and rows and sum(map(bool, span)) > 1:
                formula = given(Letter(f"Δ{axis}"), run, LENGTH) / given("L", member.length, LENGTH)
                meaning = f"the cosine of the angle between {member.name} and {axis}"
                element.cosines[axis] = self.work.define(
                    f"c{axis}_{member.name}", formula, meaning=meaning, symbol=f"c_{axis}"
                )
        return element

    def _bar(self, member: Member) -> Element:
        stretch = self.unknowns.apart(member, member.axes[0])
        name, symbol = at_end("N", member, member.start), Letter("e", member.name)
        row = EndAction(name, 1, symbol, self.unknowns.motion(stretch), stretch)
        element = self._element(member, [] if member.EA is None else [row])
        if element.rows:
            element.k[0][0] = self._term(element, StiffnessTerm(1, "EA", 1), 1)
        return element

    def _spring(self, support: Restraint) -> Element:
        assert support.spring
        along = self.unknowns.along(support.node, support.direction, support.couple)
        motion = self.unknowns.motion(along)
        stretch = Motion(motion.shares, motion.imposed - self.problem.movement(support))
        name = support.quantity
        moves = describe(self.problem, Name(support.axis if support.couple else f"u{support.axis}", support.node))
        size = support.spring.resolved() if self._resolve else support.spring
        rate = given("k", size, describe(self.problem, name).dimension / moves.dimension)
        several = sum(other.node == support.node for other in self.springs) > 1
        label = support.node + (f",{support.axis}" if several else "")
        return Element(label, None, [EndAction(name, -1, moves.symbol, stretch, along)], [{0: rate}])

    def _beam(self, member: Member) -> Element:
        entries = {(first, second): (term, sign) for first, second, term, sign in self._entries(member)}
        stiff = {first for first, _ in entries}
        rows = [row for node in member.nodes for row in self._rows(member, node, stiff)]
        element, place = self._element(member, rows), {row.name: i for i, row in enumerate(rows)}
        for (first, second), (term, sign) in entries.items():
            element.pattern[place[first], place[second]] = term, sign
            element.k[place[first]][place[second]] = self._term(element, term, sign)
        return element

    def _rows(self, member: Member, node: str, stiff: set[Name]) -> Iterator[EndAction]:
        """Those that have a stiffness, or a fixed-end action to hand on to the joints."""
        for head, public in end_directions(self.problem, member, node).items():
            if (name := at_end(head, member, node)) in stiff or name in self._fixed:
                sign = _own_sign(name, node == member.start)
                direction: Vector = public if sign > 0 else -public
                base = _LOCAL.get(head) or ("v" if self.problem.plane else "w")
                about_an_axis = name.effect is Effect.BENDING and name.axis
                label = Letter(base, f"{node},{name.axis}" if about_an_axis else node)
                along = self.unknowns.along(node, direction, name.couple, member)
                yield EndAction(name, sign, label, self.unknowns.motion(along), along)

    def _entries(self, member: Member) -> Iterator[tuple[Name, Name, StiffnessTerm, int]]:
        stiff = rigidities(self.problem, member)
        for head, symbol in (("N", "EA"), ("T", "GJ")):
            for near, far in ((near, far) for near in member.nodes for far in member.nodes if symbol in stiff):
                yield (
                    at_end(head, member, near),
                    at_end(head, member, far),
                    StiffnessTerm(1, symbol, 1),
                    1 if near == far else -1,
                )
        for plane in bending_planes(self.problem, member):
            if plane.rigidity is not None:
                yield from self._bending(member, plane)

    def _bending(self, member: Member, plane: Plane) -> Iterator[tuple[Name, Name, StiffnessTerm, int]]:
        held = [node for node in member.nodes if node not in member.hinges or (member, node) in self.unknowns.own_ends]
        side = 1 if self.problem.number(plane.axis.cross(member.axes[0]).dot(plane.across)) > 0 else -1
        shears = [
            (at_end(plane.shear, member, node), sign, 1) for node, sign in zip(member.nodes, (side, -side), strict=True)
        ]
        ends = [*shears, *((at_end(plane.moment, member, node), 1, 0) for node in held)] if held else []
        for first, sign, power in ends:
            for second, other_sign, other_power in ends:
                multiple = 3 if len(held) == 1 else (4 if first == second else 2, 6, 12)[power + other_power]
                yield (
                    first,
                    second,
                    StiffnessTerm(multiple, _bending_symbol(member, plane), 1 + power + other_power),
                    sign * other_sign,
                )

    def _multiply(self, element: Element) -> None:
        actions = transposed(enumerate(element.kT))
        element.K = {i: {} for i in element.T}
        for i, column in element.T.items():
            for j in (j for j in element.T if j >= i and j in actions):
                if (formula := weighted(column, actions[j])).value:
                    element.K[i][j] = element.K[j][i] = self._contribution(element, i, j, formula)

    def _contribution(self, element: Element, i: int, j: int, formula: Expr) -> Quantity:
        if len(self.unknowns.names) > MANY or not element.member:
            return cell(formula)
        name, meaning = f"K_{element.name}_{i + 1}_{j + 1}", f"what {element.name} adds to S_{i + 1}_{j + 1}"
        symbol = Letter("K", indices(i, j), element.name)
        return self.work.define(name, formula, self.dimension(i, j), meaning, symbol=symbol)


def _own_sign(name: Name, at_start: bool) -> int:
    """One where an end action's usual sign runs along the member's own axes, and minus one where it is against them."""
    if name.effect is Effect.BENDING:
        return 1
    if name.effect is Effect.SHEAR:
        return 1 if at_start else -1
    return -1 if at_start else 1


def rigidities(problem: Problem, member: Member) -> dict[str, Value]:
    """Those that count, by their symbols."""
    found = {"EA": member.EA if "x" in problem.freedoms else None, "GJ": None if member.bar else member.GJ}
    found |= {_bending_symbol(member, plane): plane.rigidity for plane in bending_planes(problem, member)}
    return {symbol: size for symbol, size in found.items() if size}


def _bending_symbol(member: Member, plane: Plane) -> str:
    return f"EI_{plane.moment[1]}" if plane.moment[1:] and member.EIy != member.EIz else "EI"
