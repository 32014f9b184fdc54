"""The statics of the conjugate beam: its reactions, then its shear and moment at any section."""

from collections.abc import Sequence
from itertools import pairwise

from solutionbook.methods.shared.area_method.beam_axis import Point, Side, distance
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import Curvature
from solutionbook.methods.shared.writing.repeats import Repeats, is_many
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import end_name
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Letter, Quantity, add, expr
from solutionbook.trace.drawings.curves import Action, FreeLength

FEW_TERMS = 5  # a longer sum is given in numbers only
MOST_FIGURES = 6  # of free bodies, for the reactions and again for the sections


@record
class EndAction:
    """A reaction or an action at a cut. `sign` turns its value into an upward force or a counterclockwise couple."""

    point: Point
    letter: str  # R, V or M
    sign: int = 1
    side: Side | None = None  # of a shear that jumps here

    @property
    def couple(self) -> bool:
        return self.letter == "M"

    @property
    def name(self) -> str:
        return f"{self.letter}c_{self.point.name}" + (f"_{self.side}" if self.side else "")

    @property
    def symbol(self) -> Letter:
        return Letter(self.letter + "′", self.point.name + (f",{self.side}" if self.side else ""))

    @property
    def meaning(self) -> str:
        what = {"R": "reaction", "V": "shear", "M": "moment"}[self.letter]
        return f"the conjugate beam's {what} {f'just {self.side} of' if self.side else 'at'} {self.point.name}"


@record(eq=False)
class Part:
    """The conjugate beam from one of its hinges or ends to the next."""

    start: Point
    stop: Point
    end_actions: Sequence[EndAction]

    @property
    def name(self) -> str:
        return end_name(self.start.name, self.stop.name)


class Conjugate:
    def __init__(self, diagram: Curvature, results: Results) -> None:
        self.diagram, self.results, self.work, self.beam = diagram, results, diagram.work, diagram.beam
        beam = self.beam
        held = {*results.held, *(point for point, _ in results.clamped), beam.first, beam.last}
        self.parts = [self._part(*ends) for ends in pairwise(point for point in beam.points if point in held)]
        self.known: dict[str, Expr] = {EndAction(point, "M").name: size for point, size in results.held.items()}
        self.known |= {self.shear_at(point, side).name: size for (point, side), size in results.clamped.items()}
        self._cuts = 0  # those drawn so far

    def shear_at(self, point: Point, side: Side) -> EndAction:
        return EndAction(point, "V", 1 if side == "right" else -1, side if point in self.beam.hinges else None)

    def _part(self, start: Point, stop: Point) -> Part:
        def force(point: Point, side: Side) -> EndAction:
            supported = point in (self.beam.first, self.beam.last) and (point, side) not in self.results.clamped
            return EndAction(point, "R") if supported else self.shear_at(point, side)

        inner = [EndAction(hinge, "R") for hinge in self.beam.hinges if start.index < hinge.index < stop.index]
        ends = [force(start, "right"), EndAction(start, "M", -1), force(stop, "left"), EndAction(stop, "M")]
        return Part(start, stop, [*ends[:2], *inner, *ends[2:]])

    def _unknown(self, part: Part) -> list[EndAction]:
        return [action for action in part.end_actions if action.name not in self.known]

    def _acting(self, end_actions: Sequence[EndAction]) -> list[EndAction]:
        return [each for each in end_actions if each.name not in self.known or self.known[each.name].value]

    @property
    def has_reactions(self) -> bool:
        """That of a fixed beam has none: it is free at both ends."""
        return any(self._unknown(part) for part in self.parts)

    def find_reactions(self) -> None:
        """A part can be solved once it has at most two unknowns left, and one always has."""
        waiting, figures = list(self.parts), Repeats(self.work, len(self.parts), MOST_FIGURES, MOST_FIGURES)
        for index in range(len(self.parts)):
            part = next(part for part in waiting if len(self._unknown(part)) <= 2)
            waiting.remove(part)
            what = "The"
            if len(self.parts) > 1:
                self.work.heading(f"Part {part.name}")
                what = f"Part {part.name} of the"
            with figures.working(index), self.work.from_detail(Detail.NORMAL):
                self._draw(part.start, part.stop, part.end_actions, f"{what} conjugate beam as a free body")
            self._solve(part)

    def _solve(self, part: Part) -> None:
        first, *rest = sorted(self._unknown(part), key=lambda action: action.couple)
        if not rest:  # the moments balance already, for that is how the prop was found
            self._balance(part, first, None)
        elif rest[0].couple:
            self._balance(part, first, None)
            self._balance(part, rest[0], first.point)
        else:
            self._balance(part, first, rest[0].point)
            self._balance(part, rest[0], None)

    def _balance(self, part: Part, sought: EndAction, about: Point | None) -> None:
        """ΣF, or with `about` ΣM in the sense that keeps the unknown positive."""
        sense = sought.sign * (-1 if about and not sought.couple and sought.point.index < about.index else 1)
        sense = sense if about else 1

        def factor(action: EndAction) -> Expr:
            if about is None or action.couple:
                return expr(action.sign * sense if action.couple == bool(about) else 0)
            way = (action.point.index > about.index) - (action.point.index < about.index)
            return action.sign * sense * way * distance(action.point, about)

        terms = [self.known[each.name] * factor(each) for each in part.end_actions if each.name in self.known]
        if about:
            terms += [-sense * term for term in self.diagram.moments(part.start, about)]
            terms += [sense * term for term in self.diagram.moments(part.stop, about)]
        else:
            terms += [area.size for area in self.diagram.between(part.start, part.stop)]
        rest, coefficient = add(terms), factor(sought)
        lead = (Letter("ΣM", about.name) if about else Letter("ΣF", "y"), f" {'↺↻'[sense < 0]}" if about else "", ":")
        total = sought.symbol * coefficient + rest
        general = Equation(total, expr(0)) if len(total.children) <= FEW_TERMS and rest.value else None
        self.known[sought.name] = self.work.line(
            sought.name, -rest / coefficient, LENGTH if sought.couple else ANGLE, sought.meaning,
            symbol=sought.symbol, lead=lead, solves=Equation(total, expr(0), general=general),
        )  # fmt: skip

    def _draw(self, start: Point, stop: Point, end_actions: Sequence[EndAction], caption: str) -> None:
        areas = self.diagram.between(start, stop)
        actions = [Action(area.centroid.value, area.size.symbol or (), resultant=True) for area in areas]
        actions += [Action(each.point.x, each.symbol, each.sign > 0, each.couple) for each in self._acting(end_actions)]
        body = FreeLength(self.work.problem, ((start.x, start.name), (stop.x, stop.name)), actions)
        self.work.figure(body, caption)

    def _part_containing(self, point: Point, side: Side) -> Part:
        section = point.index + (0.5 if side == "right" else -0.5)
        return next(part for part in self.parts if part.start.index < section < part.stop.index)

    def _simpler_side(self, point: Point) -> tuple[Point, list[EndAction]]:
        """The far end of the free body with fewer forces, and the end_actions on it short of the section."""
        part = self._part_containing(point, "left")
        left = [each for each in self._acting(part.end_actions) if each.point.index < point.index]
        right = [each for each in self._acting(part.end_actions) if each.point.index > point.index]
        sides = ((part.start, left), (part.stop, right))
        return min(sides, key=lambda side: len(side[1]) + len(self.diagram.between(side[0], point)))

    def cut(self, point: Point) -> None:
        """Draws the free body for a section, unless the reactions already say all about it."""
        if any(point in (part.start, part.stop) for part in self.parts) or EndAction(point, "M").name in self.known:
            return
        end, end_actions = self._simpler_side(point)
        side: Side = "left" if end.index < point.index else "right"
        face = [self.shear_at(point, side), EndAction(point, "M", 1 if side == "left" else -1)]
        ends = (end, point) if side == "left" else (point, end)
        self._cuts += 1
        if self.work.detail >= Detail.NORMAL and not is_many(self.work.problem, self._cuts, MOST_FIGURES):
            self._draw(*ends, [*end_actions, *face], f"The conjugate beam to the {side} of {point.name}")

    def shear(self, point: Point, side: Side) -> tuple[Expr, Expr]:
        """Its value, and its symbol."""
        action = self.shear_at(point, side)
        if action.name not in self.known:
            if point in (self.beam.first, self.beam.last):
                formula = action.sign * self.known[EndAction(point, "R").name]
                self._line(action, formula)
            else:
                self._line(action, self._shear_inside(point, side))
        return self.known[action.name], action.symbol

    def _shear_inside(self, point: Point, side: Side) -> Expr:
        end, end_actions = self._simpler_side(point)
        way = 1 if end.index < point.index else -1
        if point in self.beam.hinges and (side == "right") == (way > 0):
            near, _ = self.shear(point, "left" if way > 0 else "right")
            return near + way * self.known[EndAction(point, "R").name]
        forces = [way * each.sign * self.known[each.name] for each in end_actions if not each.couple]
        return add([*forces, *(way * area.size for area in self.diagram.between(end, point))])

    def moment(self, point: Point) -> tuple[Expr, Expr]:
        action = EndAction(point, "M")
        if action.name not in self.known:
            end, end_actions = self._simpler_side(point)
            terms = [
                self.known[each.name] * (1 if each.couple else each.sign * distance(each.point, point))
                for each in end_actions
            ]
            self._line(action, add([*terms, *self.diagram.moments(end, point)]))
        return self.known[action.name], action.symbol

    def _line(self, action: EndAction, formula: Expr) -> Quantity:
        dimension = LENGTH if action.couple else ANGLE
        general = formula if len(formula.children) <= FEW_TERMS and any(formula.leaves()) else None
        found = self.work.line(
            action.name, formula, dimension, action.meaning, symbol=action.symbol, general=general, in_letters=False
        )
        self.known[action.name] = found
        return found
