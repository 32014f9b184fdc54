"""The effect of loads that stand still, from a line's ordinates and areas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, Value, calculus
from solutionbook.methods.influence.lines.areas import Area, Areas, area_labels
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.path import Path, asked
from solutionbook.methods.influence.lines.showing import drawing_of, labelled
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import AtSection, Side
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH, MOMENT
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import Distributed, Force, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Effect
from solutionbook.records import record
from solutionbook.trace import At, Brackets, Expr, Integral, Letter, Quantity, Sigma, add, derived, given, letters
from solutionbook.trace import Line as Worked
from solutionbook.trace.drawings.influence import Standing
from solutionbook.trace.naming import describe
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.usual_slips import UsualSlip


def is_on_path(problem: Problem, load: Force) -> bool:
    """Whether the load stands where the unit load travels, so that the line gives its effect."""
    deck = asked(problem).deck
    if isinstance(load, NodeLoad) and (load.couple or load.direction.x):
        return False
    nodes = (load.node,) if isinstance(load, NodeLoad) else problem.members[load.member].nodes
    if problem.kind == "beam":
        first, last = (problem.number(problem.nodes[node].x) for node in (deck[0], deck[-1]))
        return all(first <= problem.number(problem.nodes[node].x) <= last for node in nodes)
    level = isinstance(load, NodeLoad) or not problem.members[load.member].axes[0].y
    return level and all(node in deck for node in nodes)


def objection_to_loads(problem: Problem) -> str | None:
    """A load on any joint has an ordinate of its own. One within a member must be on the path, and vertical."""
    axial = any(each.effect is Effect.AXIAL or (each.axis == "x") for each in asked(problem).responses)
    bends_alone = problem.kind == "beam" and not axial and not any(each.axis == "n" for each in problem.restraints)
    for load in problem.forces:
        if isinstance(load, NodeLoad):
            continue
        if not is_on_path(problem, load):
            return (
                f"the load on {load.member} is not where the moving load travels, so no influence line gives its effect"
            )
        if not load.couple and load.direction.x and not bends_alone:
            return f"the load on {load.member} is not vertical, so no influence line gives its effect"
    return None


def load_positions(path: Path, problem: Problem) -> list[Value]:
    """Where the loads on the path stand, begin and end."""
    found = []
    for load in problem.forces:
        if not is_on_path(problem, load):
            continue
        if isinstance(load, NodeLoad):
            found.append(problem.nodes[load.node].x)
        else:
            found += [path.x_on(problem.members[load.member], at) for at in load.positions]
    return found


@record
class LoadsInFloats:
    forces: list[tuple[float, float]]  # each one's position, and its downward size
    couples: list[tuple[float, float]]  # clockwise
    spreads: list[tuple[float, float, tuple[float, ...]]]  # its limits, and its downward intensity as a polynomial
    on_joints: list[tuple[float, float, float]]  # off the path: the position, the downward force, the clockwise couple


class FixedLoads:
    """The problem's own loads on one line."""

    def __init__(self, line: Line, path: Path, areas: Areas) -> None:
        self.line, self.path, self.areas, self.work, self.problem = line, path, areas, line.work, line.problem
        on_path = [load for load in self.problem.forces if is_on_path(self.problem, load)]
        self.points = [load for load in on_path if isinstance(load, NodeLoad | PointLoad)]
        self.spreads = _end_to_end(path, [load for load in on_path if isinstance(load, Distributed)])
        self.elsewhere = [load for load in self.problem.each(NodeLoad) if load not in on_path]
        self._used: list[Area] = []

    def effects(self, dead: bool = False) -> dict[Side, Quantity]:
        """One value, or one for each side of the section where a load stands on it."""
        work, line = self.work, self.line
        shared = [term for spread in self.spreads for term in self._spread(*spread)]
        shared += [self._off_the_path(load) for load in self.elsewhere]
        found = {}
        for side in self._sides():
            terms = [term for load in self.points if (term := self._point(load, side)).value] + shared
            name = line.response.on(side) if side and isinstance(line.response, AtSection) else line.response
            found[side] = self._total(name, add(term for term in terms if term.value), dead)
        if work.writing:
            self._draw()
        return found

    def in_floats(self) -> LoadsInFloats:
        """With positions from the start of the path."""
        problem, number, origin = self.problem, self.problem.number, self.path.start
        found = LoadsInFloats([], [], [], [])
        for load in self.points:
            x = number(self._x(load) - origin)
            if load.couple:
                found.couples.append(
                    (
                        x + 1e-12 * number(self.path.stop - origin) * self._inward(load),
                        -number(load.size * load.direction.z),
                    )
                )
            else:
                found.forces.append((x, number(_downward(load, load.size))))
        for spread, start, stop in self.spreads:
            intensity = floats(self._intensity_from(spread, origin), problem.sample)
            found.spreads.append((number(start - origin), number(stop - origin), intensity or (0.0,)))
        for load in self.elsewhere:
            _, downward, clockwise = (load.direction * -load.size).numbers(problem.sample)
            found.on_joints.append((number(self._x(load) - origin), downward, clockwise))
        return found

    def _intensity_from(self, load: Distributed, origin: Value) -> Value:
        """Downward, as a function of the distance from this position."""
        member = self.problem.members[load.member]
        along = (self.problem.x + origin - self.problem.nodes[member.start].x) * member.axes[0].x
        return _downward(load, load.intensity(along))

    def _inward(self, couple: NodeLoad | PointLoad) -> Side:
        """A couple on a hinged end turns that member alone, so it acts on that side of the node."""
        node = self.path.node_at(self._x(couple))
        if node is None or isinstance(couple, NodeLoad):
            return Side.ON
        return Side.AFTER if node == self.path.left_end(self.problem.members[couple.member]) else Side.BEFORE

    def _total(self, name: Response, formula: Expr, dead: bool) -> Quantity:
        P, y, w, A = letters("P y w A")
        kinds = [Sigma(P * y)] if self.points or self.elsewhere else []
        kinds += [Sigma(w * A)] if self._used else []
        plain = all(isinstance(load, SpreadLoad) and load.uniform for load, _, _ in self.spreads)
        general = add(kinds) if kinds and plain and not any(load.couple for load in self.problem.forces) else None
        symbol = replace(describe(self.problem, name).symbol, sup="dead") if dead else None
        total = self.work.line(name, formula, symbol=symbol, general=general, in_letters=False)
        if negative := [area.size for area in dict.fromkeys(self._used) if self.problem.number(area.size.value) < 0]:
            hint = "You seem to have counted an area below the base line as positive."
            self.work.claim(UsualSlip(hint, {size: -size.formula for size in negative if size.formula}))
        return total

    def _sides(self) -> tuple[Side, ...]:
        line, response = self.line, self.line.response
        if not isinstance(response, AtSection):
            return (Side.ON,)
        for load in self.points:
            x = self._x(load)
            kinked = (
                load.couple and response.effect is Effect.BENDING and x == line.section and not self.path.floor_beams
            )
            if (
                (kinked or (not load.couple and x in line.jumps))
                and x not in (line.start, line.stop)
                and not response.section.side
            ):
                return Side.BEFORE, Side.AFTER
        return (Side.ON,)

    def _x(self, load: NodeLoad | PointLoad) -> Value:
        if isinstance(load, NodeLoad):
            return self.problem.nodes[load.node].x
        return self.path.x_on(self.problem.members[load.member], load.at)

    def _load_side(self, side: Side) -> Side:
        """A load that stands on a section is to the right of a cut just left of it."""
        response = self.line.response
        if not isinstance(response, AtSection) or not (side or response.section.side):
            return self.line.found.own_side
        nodes, ends = self.problem.nodes, response.section.ends
        leftwards = ends is not None and self.problem.number(nodes[ends[1]].x - nodes[ends[0]].x) < 0
        cut = side or response.section.side
        return cut if leftwards else Side(-cut)

    def _point(self, load: NodeLoad | PointLoad, side: Side) -> Expr:
        x, line = self._x(load), self.line
        if not load.couple:
            return given("P", _downward(load, load.size), FORCE) * line.ordinate(x, self._load_side(side))
        piece = line.piece_at(x, self._inward(load) or self._load_side(side))
        if piece.curve:
            slope: Expr = At(given(None, calculus.derivative(piece.curve.value)), given(None, x - piece.origin))
        else:
            rise = line.ordinate(piece.stop, Side.BEFORE) - line.ordinate(piece.start, Side.AFTER)
            slope = rise / given(None, piece.stop - piece.start)
        found = derived(slope, Letter("y′"), line.dimension / LENGTH)
        lead = "A clockwise couple acts through the slope of the line. At ", Letter("x"), " = ", x, ","
        self.work.add(Worked(found, lead, in_letters=False))
        return given("C", -load.size * load.direction.z, MOMENT) * found

    def _spread(self, load: Distributed, start: Value, stop: Value) -> Iterator[Expr]:
        limits = given(None, start), given(None, stop)
        if isinstance(load, SpreadLoad) and load.uniform:
            areas = self.areas.between(*limits)
            self._used += areas
            if areas:
                sizes = [area.size for area in areas]
                yield given("w", _downward(load, load.sizes[0]), INTENSITY) * (
                    Brackets(add(sizes)) if sizes[1:] else sizes[0]
                )
            return
        x = self.problem.x
        for stretch in self.areas.stretches(*limits):
            origin, piece = stretch.start.value, stretch.piece
            intensity = given(None, self._intensity_from(load, origin))
            height = given(None, piece.height(x + origin))
            if height.value:
                integral = Integral(
                    Brackets(intensity) * Brackets(height), given(None, 0), given(None, stretch.stop.value - origin)
                )
                share = derived(integral, dimension=self.line.about.dimension)
                lead = worded("The varying load, with $x$ from {}:", origin)
                self.work.add(Worked(share, lead, general=Integral(Letter("w") * Letter("y")), in_letters=False))
                yield share

    def _off_the_path(self, load: NodeLoad) -> Expr:
        per = MOMENT if load.couple else FORCE
        formula = self.line.found.joint_effect(replace(load, size=ONE))
        ordinate = Quantity(formula.value.resolved(), formula, Letter("y", load.node), self.line.about.dimension / per)
        kind = "couple" if load.couple else "force"
        words = f"The line does not cover the {kind} at {load.node}. Worked in the same way, a unit of it gives "
        self.work.state(words, ordinate.symbol or "", " = ", ordinate, ".")
        return given("P", load.size, per) * ordinate

    def _draw(self) -> None:
        line, number = self.line, self.problem.number
        forces = [(self._x(load), _downward(load, load.size)) for load in self.points if not load.couple]
        loads = [Standing(number(x), None, given(None, size, FORCE)) for x, size in forces]
        for load, start, stop in self.spreads:
            uniform = isinstance(load, SpreadLoad) and load.uniform
            label = given(None, _downward(load, load.amounts[0]), INTENSITY) if uniform else "varying"
            loads.append(Standing(number(start), number(stop), label))
        if not loads:
            return
        xs = {x for x, _ in forces} | {x for area in self._used for x in (area.start.value, area.stop.value)}
        xs |= set(line.corners)
        named = [x for x in xs if x not in line.zeros]
        labels = [labelled(line, x, side) for x in sorted(named, key=number) for side in line.sides_at(x)]
        drawing = drawing_of(line, self.path, [label for label in labels if label.height])
        drawing = replace(drawing, loads=loads, areas=area_labels(line, self._used))
        self.work.figure(drawing, ("The loads on the line for ", line.symbol))


def _downward(load: Force, size: Value) -> Value:
    projection = load.projection if isinstance(load, Distributed) else ONE
    return -size * load.direction.y * projection


def _end_to_end(path: Path, loads: Sequence[Distributed]) -> list[tuple[Distributed, Value, Value]]:
    """Each with its limits in x. A uniform load that runs on over several members is one load."""
    problem, found = path.problem, list[tuple[Distributed, Value, Value]]()
    for load in loads:
        ends = (path.x_on(problem.members[load.member], at) for at in load.positions)
        start, stop = sorted(ends, key=problem.number)
        if (
            found
            and found[-1][2] == start
            and _uniform_size(load)
            and _uniform_size(load) == _uniform_size(found[-1][0])
        ):
            start = found.pop()[1]
        found.append((load, start, stop))
    return found


def _uniform_size(load: Distributed) -> Value | None:
    return _downward(load, load.sizes[0]) if isinstance(load, SpreadLoad) and load.uniform else None
