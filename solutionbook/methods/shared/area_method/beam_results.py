"""Which slopes and deflections of a beam are wanted, what its supports say of them, and their names."""

from dataclasses import replace

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, Side, signed_given
from solutionbook.methods.shared.closing.asked import asks_how_sections_move
from solutionbook.methods.shared.closing.largest_deflection import LARGEST, limit_of
from solutionbook.methods.shared.writing.prose import listed_parts
from solutionbook.problem.model import Restraint
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Expr, Inline, Quantity, Worksheet, add, expr, given
from solutionbook.trace.naming import describe


def _is_slope_or_deflection(name: Name) -> bool:
    return name.role is Role.DISPLACEMENT and name.freedom in ("y", "rz")


class Results:
    """Slopes here are counterclockwise, whatever the problem's convention, and keep EI as a factor."""

    def __init__(self, work: Worksheet, beam: Beam) -> None:
        self.work, self.beam, self.problem = work, beam, work.problem
        asked = [name for name in dict.fromkeys(self.problem.find) if _is_slope_or_deflection(name)]
        self.determinate = not static_indeterminacy(self.problem)
        # An indeterminate beam is set for its forces.
        self.by_default = self.determinate and not asked and not asks_how_sections_move(self.problem)
        self.largest = LARGEST in asked or bool(limit_of(self.problem)) or self.by_default
        self.wanted = self._usual() if self.by_default else [name for name in asked if name.node and self.side_of(name)]
        self.held: dict[Point, Expr] = {}
        self.clamped: dict[tuple[Point, Side], Expr] = {}

    def _usual(self) -> list[Name]:
        """The slopes at the ends, supports and hinges, and the deflections of the tips and hinges."""
        beam, names = self.beam, []
        for point in beam.nodes.values():
            if beam.prop(point) or point in (beam.first, beam.last, *beam.hinges):
                names += [beam.slope_name(point, side) for side in beam.sides(point) if not beam.clamp(point, side)]
                names += [] if beam.prop(point) else [Name("uy", point.name)]
        return list(dict.fromkeys(names))

    @property
    def slopes_wanted(self) -> bool:
        return any(name.couple for name in self.wanted)

    @property
    def deflections_wanted(self) -> bool:
        return any(not name.couple for name in self.wanted)

    def open_step(self) -> None:
        if self.slopes_wanted and self.deflections_wanted:
            self.work.step("Slopes and deflections")
        else:
            self.work.step("Slopes" if self.slopes_wanted else "Deflections")
        self.announce()

    def announce(self) -> None:
        if self.by_default:
            symbols = [describe(self.problem, name).symbol for name in (*self.wanted, LARGEST)]
            self.work.say("The question names no displacement, so find ", *listed_parts(symbols), ".")

    def side_of(self, name: Name) -> Side | None:
        """The side of its node that a name means. None for a joint that turns with neither."""
        beam, point = self.beam, self.beam.nodes[name.node or ""]
        for side in beam.sides(point):
            member = beam.member(point, side)
            own = member and name.far == member.far(point.name) if name.far else not beam.hinged(point, side)
            if own or not name.couple:
                return side
        return None

    def points(self) -> list[Point]:
        return [point for name, point in self.beam.nodes.items() if any(each.node == name for each in self.wanted)]

    def at(self, point: Point) -> list[tuple[Name, Side]]:
        """The slopes first."""
        names = sorted((name for name in self.wanted if name.node == point.name), key=lambda name: not name.couple)
        return [(name, self.side_of(name) or "left") for name in names]

    def note_supports(self) -> None:
        """Fills `held` and `clamped`. Supports that move or yield get a step of their own."""
        beam = self.beam
        props = {point: prop for point in beam.nodes.values() if (prop := beam.prop(point))}
        clamps = {
            (p, side): clamp for p in beam.nodes.values() for side in beam.sides(p) if (clamp := beam.clamp(p, side))
        }
        movements = {restraint: self._movement(restraint) for restraint in (*props.values(), *clamps.values())}
        if moved := [restraint for restraint, movement in movements.items() if movement.value]:
            self.work.step("Movement of the supports")
            self.work.say(
                "The beam is determinate, so it follows its supports without further force. "
                if self.determinate
                else "",
                "A spring yields by its reaction over its stiffness. " if any(r.spring for r in moved) else "",
                "Deflections are positive upward.",
            )
            for restraint in moved:
                name = Name("rz" if restraint.couple else "uy", restraint.node)
                movements[restraint] = self.record(
                    name, movements[restraint], movements[restraint] if restraint.spring else None
                )
        known = {restraint: movement if movement.value else expr(0) for restraint, movement in movements.items()}
        self.held = {point: known[prop] for point, prop in props.items()}
        self.clamped = {key: self.problem.sense * known[clamp] for key, clamp in clamps.items()}

    def _movement(self, restraint: Restraint) -> Expr:
        problem, terms = self.problem, []
        if movement := problem.movement(restraint):
            terms.append(signed_given(problem, movement / restraint.direction.y if restraint.axis == "n" else movement))
        if restraint.spring:
            terms.append(-(self.work.values[restraint.name] / given("k", restraint.spring)))
        return add(terms)

    def record(self, name: Name, formula: Expr, general: Expr | None = None, lead: Inline = ()) -> Quantity:
        """A line for a slope, in the problem's convention, or a deflection, with EI still a factor."""
        work, about = self.work, describe(self.problem, name)
        if name.node in self.problem.nodes and formula.value.letters == formula.value.resolved().letters:
            return work.line(name, formula, general=general, lead=lead, in_letters=False)
        own = str(replace(name, head="theta" if name.couple else "delta"))
        meaning = about.meaning + (", in terms of EI" if name.node in self.problem.nodes else "")
        return work.line(
            own, formula, about.dimension, meaning,
            symbol=about.symbol, sense=about.sense, general=general, lead=lead, in_letters=False,
        )  # fmt: skip

    def publish(self, name: Name, formula: Expr, general: Expr | None = None) -> None:
        """The last line for a result, which puts in the value of EI."""
        if str(name) not in self.work.values:
            self.work.line(name, formula, general=general, in_letters=False)
        if self.by_default:
            self.work.answer(self.work.values[str(name)])
