"""The step "Fixed-end actions" of the matrix methods: every end action of a member held at its joints.

The actions are in the senses of the public names, and are looked up by them: `fixed[Name("V", "A", "B")]`.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from solutionbook.algebra import Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import end_directions
from solutionbook.methods.shared.fixed_ends.derivations import derive_fixed_end_moments
from solutionbook.methods.shared.fixed_ends.member_loads import MemberLoads
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.loads import Load, Misfit, OnMember, Temperature
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Line, Quantity, Span, Table, Worksheet, add, expr, given
from solutionbook.trace.naming import describe
from solutionbook.trace.tree import Add

End = tuple[Member, str]


@record
class Plane:
    """A plane in which a member bends, with the heads of the names of its moment and its shear."""

    moment: str
    shear: str
    axis: Vector
    across: Vector
    rigidity: Value | None

    def curving(self, problem: Problem, member: Member) -> Value:
        """By temperature: a free member's last end turns by half of this times L, and its first end the other way."""
        top = member.axes[1 if problem.plane else 2]
        return problem.curvature(member) * member.axes[0].cross(top).dot(self.axis)


def bending_planes(problem: Problem, member: Member) -> list[Plane]:
    _, y, z = member.axes
    if member.bar:
        return []
    if problem.plane:
        return [Plane("M", "V", AXES["z"] * problem.sense, y, member.EIz)]
    if problem.kind == "grid":
        return [Plane("M", "V", y, z, member.EIy)]
    return [Plane("My", "Vz", y, z, member.EIy), Plane("Mz", "Vy", z, y, member.EIz)]


def at_end(head: str, member: Member, node: str) -> Name:
    return Name(head, node, member.far(node))


def sign_rule(problem: Problem) -> str:
    pull = ", and an axial force in tension" if "x" in problem.freedoms else ""
    if problem.plane:
        sense = "clockwise" if problem.sense < 0 else "counterclockwise"
        return f"A moment is positive {sense}, a shear when it turns its member clockwise{pull}."
    torque = " and a torque when it points out of the member" if any(m.GJ for m in problem.members.values()) else ""
    return (
        f"About the member's own axes, a moment is positive by the right-hand rule{torque}. A shear is positive along "
        f"its axis at the first end and against it at the second{pull}."
    )


def thermal_lengthening(problem: Problem, member: Member) -> Expr:
    terms = []
    for load in problem.each(Temperature, member.name):
        if load.strain and problem.elongation(member):
            mean = given("ΔT", load.top) if load.top == load.bottom else (expr(load.top) + load.bottom) / 2
            terms.append(given("α", load.alpha) * mean * given("L", member.length, LENGTH))
    return add(terms)


def lack_of_fit(problem: Problem, member: Member) -> Expr:
    loads = problem.each(Misfit, member.name) if problem.elongation(member) else ()
    return add(Quantity(load.size, dimension=LENGTH) for load in loads)


def free_lengthening(work: Worksheet, member: Member) -> Quantity:
    formula = thermal_lengthening(work.problem, member) + lack_of_fit(work.problem, member)
    meaning = f"the change of length of {member.name} if it were free"
    symbol, lead = Letter("e", member.name), "If it were free:"
    return work.line(f"e_{member.name}", formula, LENGTH, meaning, symbol=symbol, lead=lead, in_letters=False)


class FixedEndActions:
    def __init__(
        self,
        work: Worksheet,
        loads: Sequence[Load],
        brief: bool,
        held: Collection[End] = (),
        shears: bool = True,
        title: str = "Fixed-end actions",
    ) -> None:
        """Hinged ends are left free to turn, but for those that are `held`. `brief` works one member of each sort.

        Without `shears`, those are worked but not written.
        """
        self._shears = shears
        self.work, self.problem, self._held = work, work.problem, held
        self.actions: dict[Name, Quantity] = {}  # without the zeros
        self.clamped: dict[Name, Quantity] = {}  # the moments before any hinge is let go
        on: dict[str, list[Load]] = {}
        for load in loads:
            if isinstance(load, OnMember):
                on.setdefault(load.member, []).append(load)
        self.loaded = [m for m in self.problem.members.values() if self._strains(m, on.get(m.name, []))]
        if not self.loaded:
            return
        work.step(title)
        derive_fixed_end_moments(work, [load for member in self.loaded for load in on[member.name]])
        work.say(*self._introduction())
        shown: set[tuple[object, ...]] = set()
        for member in self.loaded:
            planes = bending_planes(self.problem, member)
            bent = [(plane, MemberLoads(work, member, plane.axis, on[member.name])) for plane in planes]
            sort = (len(member.hinges), *(case.kind for _, each in bent for case in each.cases))
            with work.silently(brief and sort in shown):
                self._member(MemberLoads(work, member, loads=on[member.name]), bent)
            shown.add(sort)
        if brief and self.actions and len(self.loaded) > len(shown):
            work.add(self._table())

    def on_joint(self, node: str) -> Iterator[tuple[Quantity, Vector, bool]]:
        """Those on the ends of the bending members at a joint, each with its direction and whether it is a couple."""
        for member in self.problem.members_at[node]:
            for head, direction in end_directions(self.problem, member, node).items():
                if size := self.actions.get(at_end(head, member, node)):
                    yield size, direction, at_end(head, member, node).couple

    def _strains(self, member: Member, loads: Sequence[Load]) -> bool:
        grows = member.EA is not None and self.problem.elongation(member)
        curves = member.EI is not None and self.problem.curvature(member)
        return any(grows or curves or not isinstance(load, Temperature | Misfit) for load in loads)

    def _introduction(self) -> list[str]:
        if all(member.bar for member in self.loaded):
            return ["Hold every joint. A bar that is kept from lengthening is in compression, which is negative."]
        if not self._shears:
            return ["Hold every joint, and find the moments on the ends of each loaded member."]
        return ["Hold every joint, and find the actions on the ends of each loaded member. ", sign_rule(self.problem)]

    def _member(self, straight: MemberLoads, bent: Sequence[tuple[Plane, MemberLoads]]) -> None:
        member = straight.member
        bending = [(plane, loaded) for plane, loaded in bent if loaded.cases]
        for plane, loaded in bending:
            loaded.introduce(*([f"; bending about {plane.moment[1]}′"] if plane.moment[1:] else []))
            moments = self._moments(plane, loaded)
            for node in member.nodes:
                direction = end_directions(self.problem, member, node)[plane.shear]
                with self.work.silently(not self._shears):
                    self._write(at_end(plane.shear, member, node), loaded.shear(node, direction, moments))
        if not bending:
            MemberLoads(self.work, member, loads=()).introduce("" if member.bar else ": nothing bends it")
        if straight.grows:
            free_lengthening(self.work, member)
        for node in member.nodes[: 1 if member.bar else 2]:
            outward = -1 if node == member.start else 1
            if "x" in self.problem.freedoms:
                self._write(at_end("N", member, node), _turned(straight.axial(node), outward))
            if member.GJ:
                self._write(at_end("T", member, node), _turned(straight.torque(node), outward))

    def _moments(self, plane: Plane, loaded: MemberLoads) -> list[Quantity]:
        member, work, found = loaded.member, self.work, {}
        for node in member.nodes:
            end, name = member.name_from(node), at_end(plane.moment, member, node)
            symbol = replace(describe(self.problem, name).symbol, base="FEM")
            meaning = f"the fixed-end moment on {end} at {node}"
            label = f"FE{plane.moment}_{end}"
            found[node] = work.line(label, loaded.moment(node), MOMENT, meaning, symbol=symbol, resolve=True)
            self.clamped[name] = found[node]
        free = [node for node in member.nodes if node in member.hinges and (member, node) not in self._held]
        if len(free) == 2:
            work.say("Both ends are hinged, so both moments are let go.")
            return []
        if free:
            near = member.far(free[0])
            work.say(f"The end at {free[0]} is hinged: let its moment go, and carry half of that over to {near}.")
            moment = self._write(at_end(plane.moment, member, near), found[near] - found[free[0]] / 2)
            return [moment] if moment else []
        self.actions |= {at_end(plane.moment, member, node): size for node, size in found.items() if size.value}
        return list(found.values())

    def _write(self, name: Name, formula: Expr) -> Quantity | None:
        if not formula.value:
            return None
        about = describe(self.problem, name)
        meaning, symbol = f"{about.meaning} with the joints held", replace(about.symbol, sup="F")
        self.actions[name] = self.work.define(
            f"{name}_F", formula, about.dimension, meaning, symbol=symbol, resolve=True
        )
        self.work.add(Line(self.actions[name]))
        return self.actions[name]

    def _table(self) -> Table:
        caption = "Fixed-end actions, each worked in the same way"
        if all(member.bar for member in self.loaded):
            held = ((bar, self.actions.get(at_end("N", bar, bar.start))) for bar in self.loaded)
            forces: list[list[Inline]] = [[bar.label, size] for bar, size in held if size]
            return Table([["bar", with_unit(self.problem, Letter("N", "", "F"), FORCE)]], forces, caption)
        heads, zero = list(dict.fromkeys(name.head for name in self.actions)), expr(0)
        rows: list[list[Inline]] = [
            [m.label, *(self.actions.get(at_end(h, m, node), "" if m.bar else zero) for h in heads for node in m.nodes)]
            for m in self.loaded
        ]
        kinds = [with_unit(self.problem, Letter(h[0], h[1:], "F"), MOMENT if h[0] in "MT" else FORCE) for h in heads]
        head: list[list[Inline | Span]] = [
            ["", *(Span(kind, 2) for kind in kinds)],
            ["member", *["first end", "second end"] * len(heads)],
        ]
        return Table(head, rows, caption)


def _turned(formula: Expr, sign: int) -> Expr:
    return formula if sign > 0 else add(-term for term in formula.terms) if isinstance(formula, Add) else -formula
