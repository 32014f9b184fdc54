"""A propped cantilever without its prop, or a fixed beam without its fixing moments, and the areas that find those.

Both area methods come to the same equations, for the same areas. They differ in the reason that they give.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.statics import plan_statics
from solutionbook.methods.shared.area_method.areas import Area, Strip, band_of, simple_areas
from solutionbook.methods.shared.area_method.beam_axis import (
    SIDES,
    Beam,
    Point,
    PointAction,
    Side,
    distance,
    signed_given,
)
from solutionbook.methods.shared.area_method.bending_moments import BendingMoments
from solutionbook.methods.shared.area_method.curvature import CURVATURE, Curvature, moments_of
from solutionbook.methods.shared.statics.end_forces import moment_sense, resultant_rule
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions
from solutionbook.methods.shared.writing.equations import (
    Unknown,
    linear_sum,
    rigidity_factor,
    solve_equations,
    without_factor,
)
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, Dimension
from solutionbook.problem.model import Restraint
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Panel, Quantity, Worksheet, add, derived, expr, given
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.drawings.curves import Band
from solutionbook.trace.naming import describe


@record(eq=False)
class Redundant:
    restraint: Restraint
    symbol: Letter
    areas: Sequence[Area]  # of the M/EI diagram that a unit value of it causes

    @property
    def dimension(self) -> Dimension:
        return MOMENT if self.restraint.couple else FORCE


@record
class Condition:
    """The areas between the supports, or their moments `about` the far one, must come to `total`."""

    about: Point | None
    total: Expr  # zero, unless a support moves


class ReleasedBeam:
    """Making one writes the steps as far as the areas. `root` is a fixed end, and `far` is the other support."""

    def __init__(self, work: Worksheet, beam: Beam) -> None:
        self.work, self.beam, self.problem = work, beam, work.problem
        self.restraints = beam.redundants()
        self.fixed = len(self.restraints) > 1
        start, stop = (point for point in beam.nodes.values() if beam.prop(point))
        self.points = beam.points[start.index : stop.index + 1]
        self.root, self.far = (start, stop) if beam.clamp(start, "right") else (stop, start)
        self._release()
        # A simple span with only spread loads over its whole length has no moment to find: its areas are tabulated.
        plain = self.fixed and len(self.points) == 2 and not any(action.couple for action in beam.point_actions)
        with work.silently(plain):
            bending = self._bending_moments()
        work.step("The M/EI diagram by parts")
        self.diagram = Curvature(bending, self.points)
        self.redundants: list[Redundant] = []
        panels = [self._unit_diagram(restraint) for restraint in self.restraints]
        self.diagram.show(panels, self.areas[len(self.diagram.areas) :])

    @property
    def areas(self) -> list[Area]:
        return [*self.diagram.areas, *(area for redundant in self.redundants for area in redundant.areas)]

    def movement(self, restraint: Restraint | None) -> Expr:
        """Of a support, upward or counterclockwise."""
        size = self.problem.movement(restraint) if restraint else ZERO
        if restraint and restraint.couple:
            size *= self.problem.sense
        return signed_given(self.problem, size) if size else expr(0)

    def conditions(self) -> list[Condition]:
        """The change of slope in a fixed beam; and the far support's height above the tangent at the root."""
        beam, root, far = self.beam, self.root, self.far
        root_turn, far_turn = (self.movement(beam.clamp(point, beam.sides(point)[0])) for point in (root, far))
        tangent = root_turn * distance(root, far) * (1 if root.index < far.index else -1)
        height = _sum(self.movement(beam.prop(far)), -self.movement(beam.prop(root)), -tangent)
        if self.fixed:
            return [Condition(None, _sum(far_turn, -root_turn)), Condition(far, height)]
        return [Condition(far, height)]

    def solve(self, leads: Sequence[Inline]) -> None:
        """Write the equation of each condition, after its lead, and find the redundants and the other reactions."""
        conditions = self.conditions()
        rows = [self._sums(condition) for condition in conditions]
        if not self.fixed:
            self._find_the_prop(rows[0], conditions[0].total, leads[0])
        else:
            self._find_the_fixing_moments(rows, conditions, leads)
        self._other_reactions()

    def _find_the_fixing_moments(
        self, rows: Sequence[Sequence[Quantity]], conditions: Sequence[Condition], leads: Sequence[Inline]
    ) -> None:
        symbols = [redundant.symbol for redundant in self.redundants]
        for (loads, *units), condition, lead in zip(rows, conditions, leads, strict=True):
            self.work.add(Equation(loads + linear_sum(units, symbols), condition.total, lead, in_letters=True))
        right = [derived(condition.total - loads) for (loads, *_), condition in zip(rows, conditions, strict=True)]
        factor = rigidity_factor([size.value for size in (*right, *rows[0][1:], *rows[1][1:])])
        matrix, right = [without_factor(row[1:], factor) for row in rows], without_factor(right, factor)
        self.work.say("Put in the numbers." if factor == ONE else "Put in the numbers. The rigidity cancels.")
        for number, (entries, size) in enumerate(zip(matrix, right, strict=True), 1):
            self.work.add(Equation(linear_sum(entries, symbols), size, label=str(number)))
        unknowns = [Unknown(redundant.restraint.quantity, redundant.symbol) for redundant in self.redundants]
        solve_equations(self.work, matrix, right, unknowns)

    def _other_reactions(self) -> None:
        work, structure = self.work, structure_of(self.problem)
        known = known_actions(work, structure)
        case = LoadCase(work, structure, plan_statics(structure, known), self.problem.loads, known)
        case.rows = FreeBodyRows(work)
        work.step("The other reactions")
        work.say(
            "The equilibrium of the whole beam gives the rest. ",
            resultant_rule(self.problem),
            moment_sense(self.problem),
        )
        case.solve(structure.reactions)

    def load(self) -> list[Band]:
        """Every area for a figure, those of the redundants at the size that they prove to have."""
        number, bands = self.problem.number, [band_of(area) for area in self.diagram.areas]
        rows = [
            [number(add(self._terms(areas, condition)).value) for areas in self._groups()]
            for condition in self.conditions()
        ]
        right = [number(each.total.value) - row[0] for each, row in zip(self.conditions(), rows, strict=True)]
        if self.fixed:
            (_, a, b), (_, c, d) = rows
            sizes = [(right[0] * d - b * right[1]) / (a * d - b * c), (a * right[1] - right[0] * c) / (a * d - b * c)]
        else:
            sizes = [right[0] / (rows[0][1] + number(self._give().value))]
        for redundant, size in zip(self.redundants, sizes, strict=True):
            scale = Value(Fraction(size), exact=False)
            for band in map(band_of, redundant.areas):
                bands.append(replace(band, edges=(band.edges[0] * scale, band.edges[1] * scale)))
        return bands

    def _release(self) -> None:
        work, problem, root, far = self.work, self.problem, self.root.name, self.far.name
        symbols = [describe(problem, restraint.quantity).symbol for restraint in self.restraints]
        if self.fixed:
            work.step("The redundants")
            work.say("The beam has two reactions more than statics can find.")
            work.state(
                *worded("Take the fixing moments {} and {} as redundants, which leaves a simple span.", *symbols)
            )
        else:
            work.step("The redundant")
            work.say("The beam has one reaction more than statics can find.")
            work.state(
                *worded(
                    "Take the prop's force {} as redundant, which leaves a cantilever fixed at {}.", symbols[0], root
                )
            )
        arrows = [
            Arrow(each.node, each.direction, symbol, each.couple, style="unknown")
            for each, symbol in zip(self.restraints, symbols, strict=True)
        ]
        kept = tuple(restraint for restraint in problem.restraints if restraint not in self.restraints)
        kept = tuple(restraint for restraint in kept if self.fixed or restraint.node != far)
        released = replace(problem, restraints=kept, loads=tuple(problem.forces))
        work.figure(Sketch(released, arrows=arrows), "The released beam")

    def _bending_moments(self) -> BendingMoments:
        self.work.step("Bending moments of the loads alone")
        free_side: Side = "right" if self.root is self.beam.first else "left"
        reactions = list(self._simple_reactions()) if self.fixed else []
        sides = SIDES if self.fixed else (free_side,)
        bending = BendingMoments(self.work, self.beam, reactions, sides, released=True)
        bending.work_out(self.points)
        return bending

    def _simple_reactions(self) -> Iterator[PointAction]:
        """They are written only if there is a point within the span, whose moment needs them."""
        loads = BendingMoments(self.work, self.beam, ())
        if len(self.points) > 2:
            self.work.say("First find the reactions of the simple span, taking moments about each end in turn.")
        for point, about in ((self.root, self.far), (self.far, self.root)):
            body: Side = "left" if point is self.root else "right"
            beyond: Side = "right" if point is self.root else "left"  # so that a couple at the far end counts
            symbol, arm = Letter("R", point.name, "0"), distance(point, about)
            moment = add(loads.terms(about, beyond, body))
            balance = Equation(symbol * arm + moment, expr(0))
            with self.work.silently(len(self.points) == 2):
                reaction = self.work.line(
                    f"R0_{point.name}", -moment / arm, FORCE, f"the simple span's reaction at {point.name}",
                    symbol=symbol, lead=(Letter("ΣM", about.name), ":"), solves=balance,
                )  # fmt: skip
            yield PointAction(point, reaction)

    def _unit_moment(self, restraint: Restraint, point: Point) -> Value:
        """Sagging, from a unit value of a redundant."""
        at, length = self.beam.nodes[restraint.node], distance(self.root, self.far).value
        away = distance(at, point).value
        if not restraint.couple:
            return away
        return (1 - away / length) * self.problem.sense * (-1 if at is self.beam.first else 1)

    def _unit_diagram(self, restraint: Restraint) -> Panel:
        """It is straight, so it is divided only where the rigidity changes."""
        symbol, strips = describe(self.problem, restraint.quantity).symbol, []
        for rigidity, group in groupby(pairwise(self.points), lambda ends: self.beam.member_after(ends[0]).EI):
            pieces = list(group)
            start, stop = pieces[0][0], pieces[-1][1]
            if rigidity:
                left, right = (given(None, self._unit_moment(restraint, end) / rigidity) for end in (start, stop))
                strips.append(Strip(start.x, stop.x, left, right, rigidity=rigidity, note=("per unit ", symbol)))
        per_unit = CURVATURE / (MOMENT if restraint.couple else FORCE)
        areas = simple_areas(self.work, strips, per_unit, first=len(self.areas) + 1)
        self.redundants.append(Redundant(restraint, symbol, areas))
        return Panel(self.diagram.diagram(strips, areas), Equation(symbol, expr(1)))

    def _groups(self) -> list[Sequence[Area]]:
        return [self.diagram.areas, *(redundant.areas for redundant in self.redundants)]

    def _terms(self, areas: Sequence[Area], condition: Condition) -> list[Expr]:
        if condition.about is None:
            return [area.size for area in areas]
        return moments_of(areas, condition.about, self.root.index < condition.about.index)

    def _sums(self, condition: Condition) -> list[Quantity]:
        """For the loads, and then for a unit value of each redundant."""
        about, found = condition.about, []
        stem, dimension, what = (
            ("Q", LENGTH, f"the moment about {about.name} of") if about else ("S", ANGLE, "the sum of")
        )
        self.work.state(f"Moments of the areas about {about.name}:" if about else "Sums of the areas:")
        for number, areas in enumerate(self._groups()):
            lead: Inline = "Loads:"
            meaning, per = f"{what} the loads' areas", NUMBER
            if number:
                redundant = self.redundants[number - 1]
                lead, per = (Equation(redundant.symbol, expr(1)), ":"), redundant.dimension
                meaning = f"{what} the areas for a unit value of redundant {number}"
            formula = add(self._terms(areas, condition))
            found.append(
                self.work.line(
                    f"{stem}area_{number}",
                    formula,
                    dimension / per,
                    meaning,
                    symbol=Letter("T" if about else "S", str(number)),
                    lead=lead,
                )
            )
        return found

    def _give(self) -> Expr:
        """How far an elastic prop sinks under a unit force."""
        spring = self.restraints[0].spring
        return 1 / given("k", spring) if spring else expr(0)

    def _find_the_prop(self, sums: Sequence[Quantity], total: Expr, lead: Inline) -> None:
        (loads, unit), prop = sums, self.redundants[0]
        right = total
        if spring := prop.restraint.spring:
            right = total - prop.symbol / given("k", spring)
        left = loads + unit * prop.symbol
        equation = Equation(left, right, general=Equation(left, right))
        formula = (total - loads) / (unit + self._give())
        self.work.line(prop.restraint.quantity, formula, lead=lead, solves=equation)


def _sum(*terms: Expr) -> Expr:
    return add(term for term in terms if term.value)
