"""A beam as the simple span and the cantilevers that the table holds, each with its cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.algebra.vector import AXES
from solutionbook.methods.deflections.standard_cases import formulas
from solutionbook.methods.deflections.standard_cases.cases import Case, cases_of
from solutionbook.methods.deflections.standard_cases.lookup import Entry
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, Side
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.bending_moments import BendingMoments
from solutionbook.methods.shared.area_method.curvature import thermal_curvature
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.loads import OnMember
from solutionbook.problem.model import Restraint
from solutionbook.problem.quantities import end_name
from solutionbook.records import record
from solutionbook.trace import Letter, add
from solutionbook.trace.naming import SAGGING


@record(eq=False)
class Portion:
    """The beam from one support or end to the next. `start`, `stop` and `root` are points of the whole beam."""

    start: Point
    stop: Point
    beam: Beam  # this portion alone
    root: Point | None  # where it is held, if it is a cantilever
    overhang: bool  # it is a cantilever whose root turns with the span

    @property
    def name(self) -> str:
        return end_name(self.start.name, self.stop.name)

    @property
    def kind(self) -> str:
        return "cantilever" if self.root else "simple span"


def portions_of(beam: Beam) -> list[Portion]:
    """From left to right."""
    ends = [point for point in beam.nodes.values() if beam.prop(point) or point in (beam.first, beam.last)]
    if len(ends) == 2 and all(map(beam.prop, ends)):
        return [Portion(beam.first, beam.last, beam, None, False)]
    return [_portion(beam, start, stop, whole=len(ends) == 2) for start, stop in pairwise(ends)]


def _portion(beam: Beam, start: Point, stop: Point, whole: bool) -> Portion:
    problem, held = beam.problem, [point for point in (start, stop) if beam.prop(point)]
    root = held[0] if len(held) == 1 else None
    overhang = root is not None and not beam.clamp(root, "right" if root is start else "left")
    if whole:
        return Portion(start, stop, beam, root, overhang)
    nodes = {
        name: problem.nodes[name] for name, point in beam.nodes.items() if start.index <= point.index <= stop.index
    }
    members = {name: member for name, member in problem.members.items() if {*member.nodes} <= nodes.keys()}
    loads = tuple(load for load in problem.loads if load.holder in (members if isinstance(load, OnMember) else nodes))
    restraints = tuple(restraint for restraint in problem.restraints if restraint.node in nodes)
    if root and overhang:
        restraints = tuple(Restraint(root.name, axis, AXES[axis[-1]]) for axis in ("x", "y", "rz"))
    alone = replace(problem, nodes=nodes, members=members, restraints=restraints, loads=loads)
    return Portion(start, stop, Beam(alone), root, overhang)


def entries_of(results: Results, portions: Sequence[Portion]) -> dict[Portion, list[Entry]]:
    """The cases, numbered through the beam with the span's first. It writes a line for any size that needs working."""
    entries: dict[Portion, list[Entry]] = {}
    for portion in sorted(portions, key=lambda portion: portion.overhang):
        cantilever = portion.root is not None
        cases = [*cases_of(portion.beam, cantilever), *_imposed(results, portion)]
        if not cantilever:
            cases += [
                case for other in portions if other.overhang for case in _overhang_moment(results, portion, other)
            ]
        first = sum(map(len, entries.values())) + 1
        entries[portion] = [Entry(portion.beam, case, number, cantilever) for number, case in enumerate(cases, first)]
    return entries


def _overhang_moment(results: Results, span: Portion, overhang: Portion) -> Iterator[Case]:
    """The span feels an overhang as a couple at its end. The overhang's shear goes straight into the support."""
    on_left = overhang.stop is span.start
    side: Side = "left" if on_left else "right"
    root = span.start if on_left else span.stop
    formula = add(BendingMoments(results.work, results.beam, ()).terms(root, side, side))
    if formula.value:
        moment = results.work.line(
            f"Mat_{root.name}", formula, MOMENT, f"the moment of the loads on {overhang.name} about {root.name}",
            symbol=Letter("M", root.name), sense=SAGGING, lead=f"From the loads on {overhang.name}:", in_letters=False,
        )  # fmt: skip
        length, title = span.beam.last.x, f"the moment from {overhang.name}"
        yield Case(title, "couple", formulas.end_couple, moment, length, on_left, stands=[(length, Value(1))])


def _imposed(results: Results, portion: Portion) -> Iterator[Case]:
    """Supports that move, and temperature. An overhang takes the movement of its root from the span."""
    root, from_right = portion.root, portion.root is portion.stop
    for point in () if portion.overhang else (portion.start, portion.stop):
        if (movement := results.held.get(point)) and movement.value:
            formula = formulas.sinking_root if root else formulas.sinking_end
            origin_right = from_right if root else point is portion.start
            yield Case(f"the movement of {point.name}", "settlement", formula, -movement, from_right=origin_right)
    slope = results.clamped.get((root, "left" if from_right else "right")) if root else None
    if root and slope and slope.value:
        size = slope if from_right else -slope
        yield Case(f"the rotation of {root.name}", "rotation", formulas.turning_root, size, from_right=from_right)
    if curvature := thermal_curvature(results.work, results.beam, next(iter(portion.beam.problem.members.values()))):
        title = "a temperature gradient"
        if root:
            yield Case(title, "curvature", formulas.curved_cantilever, -curvature, from_right=from_right)
        else:
            yield Case(title, "curvature", formulas.curved_span, curvature, mirror="middle")
