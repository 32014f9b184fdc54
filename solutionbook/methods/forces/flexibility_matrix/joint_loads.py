"""The equivalent joint loads W: the loads on the joints, and the fixed-end actions reversed."""

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.algebra import Vector
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.freedoms import free_displacements
from solutionbook.mechanics.rank import dot
from solutionbook.mechanics.stability import MOVES, idle_rotations, movement_of
from solutionbook.methods.shared.fixed_ends.actions import FixedEndActions
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import FORCE, MOMENT, Dimension
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Line, Quantity, Table, add
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.naming import describe, direction_of, sense_along

SAMPLE_LINES = 4


@record
class Coordinate:
    """Where and which way a joint load acts. `name` is the displacement along it, if that has a name."""

    node: str
    direction: Vector
    couple: bool
    name: Name | None
    words: str

    @property
    def dimension(self) -> Dimension:
        return MOMENT if self.couple else FORCE


def is_held_throughout(released: Released) -> bool:
    """Whether it is a beam whose joints can only turn, so that its fixed-end shears all go into supports."""
    problem = released.problem
    held = {r.node for r in problem.reactions if r.axis == "y" and r.spring is None}
    held -= {action.node for action in released.redundants if not action.couple}
    return problem.kind == "beam" and "x" not in problem.freedoms and held == set(problem.nodes)


class JointLoads:
    def __init__(self, released: Released, fixed: FixedEndActions) -> None:
        self.released, self.fixed, self.work, self.problem = released, fixed, released.work, released.problem
        self._idle = idle_rotations(self.problem)
        self.supports = {
            (action.node, action.restraint.axis): action
            for action in released.structure.reactions
            if action.restraint and action.restraint.spring is None and action not in released.redundants
        }
        every = [(c, self._formula(c)) for node in self.problem.nodes for c in self._coordinates(node)]
        self.on_supports = {held: c for c, formula in every if (held := self.support_of(c.name)) and formula.value}
        free = [(c, formula) for c, formula in every if not self.support_of(c.name)]
        self._loaded = [(c, formula) for c, formula in free if formula.value or c.name in self.problem.find]
        if not self._loaded and not released.redundants:  # the matrix itself is then all that there is to find
            moving = free_displacements(self.problem, stretching=False)[:MANY]
            self._loaded = [(c, formula) for c, formula in free if c.name in moving]
        self.coordinates = [coordinate for coordinate, _ in self._loaded]
        self.sizes: list[Quantity] = []

    def support_of(self, name: Name | None) -> Action | None:
        """The support that holds this displacement in the released structure."""
        return self.supports.get((name.node or "", name.freedom)) if name and not name.far else None

    def write(self) -> None:
        if not self._loaded and not self.on_supports:
            return
        work, repeats = self.work, Repeats(self.work, len(self._loaded), SAMPLE_LINES)
        if not self.fixed.loaded:  # or else this goes on from the fixed-end actions
            work.step("Joint loads")
        self._explain()
        for number, (coordinate, formula) in enumerate(self._loaded, 1):
            meaning, sense = (
                f"the {coordinate.words}",
                sense_along(self.problem, coordinate.direction, coordinate.couple),
            )
            size = work.define(f"W_{number}", formula, coordinate.dimension, meaning, sense=sense)
            self.sizes.append(size)
            if repeats.is_shown(number - 1):
                work.add(Line(size, f"{coordinate.words[0].upper()}{coordinate.words[1:]}:"))
        if repeats.tabulated:
            rows: list[list[Inline]] = [
                [w.symbol or "", c.words, w] for c, w in zip(self.coordinates, self.sizes, strict=True)
            ]
            work.add(Table([["load", "where", "value"]], rows, "The joint loads, each worked in the same way"))
        # A beam's couples are drawn on its joints' free bodies in the next step, and need no figure here as well.
        if self._loaded and (work.detail is Detail.FULL or not is_held_throughout(self.released)):
            arrows = [self.arrow(i, Letter("W", str(i + 1))) for i in range(len(self._loaded))]
            structure = "released structure" if self.released.redundants else "structure"
            caption = f"The joint loads on the {structure}, in their positive senses"
            work.figure(self.released.sketch({}, False, arrows, points=False), caption)
        if self.on_supports and not (self._loaded and is_held_throughout(self.released)):
            work.say(
                "What falls directly on a support strains no member, and goes straight into its reaction.",
                *worded("" if self._loaded else " Here that is all of it, so there is no joint load $W$."),
            )

    def arrow(self, index: int, label: Inline) -> Arrow:
        coordinate = self.coordinates[index]
        return Arrow(coordinate.node, coordinate.direction, label, coordinate.couple, style="load")

    def _explain(self) -> None:
        if self.fixed.actions:
            self.work.say(
                "Now let the joints go. Each takes its own load and the fixed-end actions of its members, reversed. ",
                *worded("These loads $W$ move the joints just as the real loads do." if self._loaded else ""),
            )
        elif any(formula.value for _, formula in self._loaded):
            self.work.say(*worded("No force acts between the joints, so the loads $W$ are the joints' own."))
        if any(not formula.value for _, formula in self._loaded):
            self.work.state("A load of zero stands wherever a displacement is wanted and nothing acts.")

    def straight_into(self, support: Action) -> Quantity:
        """The part of a reaction that carries what falls on its own joint."""
        about, formula = describe(self.problem, support.name), self._formula(self.on_supports[support], -1)
        name, meaning = f"{support.name}_F", f"{about.meaning} with the joints held"
        symbol = replace(about.symbol, sup="F")
        return self.work.line(name, formula, about.dimension, meaning, symbol=symbol, sense=about.sense)

    def _formula(self, coordinate: Coordinate, sign: int = 1) -> Expr:
        acting = [
            (Quantity(load.size), load.direction, load.couple) for load in self.problem.each(NodeLoad, coordinate.node)
        ]
        acting += [(size, -direction, couple) for size, direction, couple in self.fixed.on_joint(coordinate.node)]
        return add(
            signed(self.problem, direction.dot(coordinate.direction) * sign, size)
            for size, direction, couple in acting
            if couple == coordinate.couple
        )

    def _coordinates(self, node: str) -> Iterator[Coordinate]:
        """Along the axes. Where a joint is free to spin about some other line, couples are taken square to that."""
        problem, taken = self.problem, list[Vector]()
        for axis in problem.freedoms:
            name = Name.displacement(axis, node)
            couple = name.couple
            direction = direction_of(problem, name)
            if not couple or self._is_resisted(node, direction):
                way = "" if couple and problem.plane else f" {'about' if couple else 'along'} {name.axis}"
                yield Coordinate(node, direction, couple, name, f"{'couple' if couple else 'force'} at {node}{way}")
                if couple:
                    taken.append(direction)
        for member in (member for member in problem.members_at[node] if not problem.plane and not member.bar):
            for axis, direction in zip("xyz", member.axes, strict=True):
                if len(taken) < sum(len(each) == 2 for each in problem.freedoms) and self._is_resisted(node, direction):
                    rest = sum((other * -direction.dot(other) for other in taken), direction)
                    if rest and not (problem.kind == "grid" and rest.z):
                        taken.append(rest / rest.length(problem.sample))
                        yield Coordinate(
                            node, taken[-1], True, None, f"couple at {node} about {axis}′ of {member.label}"
                        )

    def _is_resisted(self, node: str, axis: Vector) -> bool:
        numbers = axis.numbers(self.problem.sample)
        return all(abs(dot(movement_of(mode, node, "r"), numbers)) < MOVES for mode in self._idle)
