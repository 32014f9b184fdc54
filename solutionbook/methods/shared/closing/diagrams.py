"""The step that works out the shear and moment along each member, and draws their diagrams."""

from collections.abc import Iterator, Sequence
from math import prod

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.free_bodies import is_inclined
from solutionbook.mechanics.sections import Effect, Segment, effects_in, segments_by_sides, segments_from_start
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.closing.beam_lines import diagram_panels
from solutionbook.methods.shared.closing.deflected_shape import shape_panels
from solutionbook.methods.shared.closing.free_moments import (
    END_LINE,
    FREE_MOMENT,
    covers_evenly,
    end_ordinate,
    has_standard_loads,
    is_whole_span,
)
from solutionbook.methods.shared.closing.key_points import KeyPoints
from solutionbook.methods.shared.closing.section_forces import (
    Function,
    Functions,
    MemberFunctions,
    define_functions,
    sagging_rule,
    write_cuts,
    write_steps,
)
from solutionbook.methods.shared.statics.end_forces import is_sampled, unwritten_end_actions
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.statics.images import mirrored_members
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions
from solutionbook.methods.shared.statics.span_shears import shears_of
from solutionbook.methods.shared.writing.prose import listed, listed_parts, with_unit
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.loads import PointLoad, SpreadLoad
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import At, Figure, Inline, Letter, Line, Part, Table, Worksheet, derived, given
from solutionbook.trace.drawings.common import Mark, Stretch

FEW_MEMBERS = 6  # each of so few is worked, however many unknowns the structure has


class _Route:
    """How the forces along each member are found, and the key points found so far."""

    def __init__(self, case: LoadCase, every_cut: bool) -> None:
        work, problem = case.work, case.work.problem
        self.case = case
        self.marks: dict[Effect, list[Mark]] = {}
        self.by_triangles: list[Inline] = []
        self.unwritten = unwritten_end_actions(work)
        self.from_reactions = bool(self.unwritten)  # a cut's free body is then all that lies to one side
        self.indeterminate = static_indeterminacy(problem) > 0
        self.every_function = every_cut or self.from_reactions  # each is needed on the page, at any depth
        self.every_cut = self.every_function or (not self.indeterminate and work.detail > Detail.BRIEF)

    def segments(self, member: Member) -> Sequence[Segment]:
        if self.from_reactions:
            return segments_by_sides(self.case.structure, member, self.case.loads)
        return segments_from_start(self.case.structure, member)

    def by_free_moment(self, member: Member) -> bool:
        """It needs both end moments to be on the page."""
        structure = self.case.structure
        moments = [action for action in structure.of_member[member] if action.bending]
        written = not any(action in self.unwritten and self.case.force(action).value for action in moments)
        overhang = any(map(structure.is_free_end, member.nodes))
        if any(load.at in (ZERO, member.length) for load in structure.problem.each(PointLoad, member.name)):
            return False  # a couple on a hinged end makes the moment inside differ from the end moment
        return self.indeterminate and written and not overhang and has_standard_loads(self.case, member)

    def shows_free_moment(self, member: Member) -> bool:
        """Where a load stands, begins or ends, or at the middle of a whole span."""
        loads = self.case.loads.get(member, ())
        points = len(segments_from_start(self.case.structure, member)) > 1
        return bool(loads) and self.by_free_moment(member) and (points or is_whole_span(self.case.structure, member))

    def by_cuts(self, member: Member) -> bool:
        """A diagram with no peak or zero on a curve needs only its corners."""
        work = self.case.work
        if self.every_cut or work.detail is Detail.FULL:
            return True
        if member not in self.case.loads or self._only_rises_or_falls(member):
            return False
        return bool(work.problem.distributed_on(member)) or not self.by_free_moment(member)

    def needs_only_its_peak(self, member: Member) -> bool:
        """In a brief solution, the lines for a uniform load's peak show the functions well enough."""
        if self.every_function or self.case.work.detail > Detail.BRIEF:
            return False
        return self._has_one_uniform_load(member) and not is_inclined(member)

    def _has_one_uniform_load(self, member: Member) -> bool:
        loads = self.case.loads.get(member, ())
        return len(loads) == 1 and self.case.work.problem.plane and covers_evenly(member, loads[0])

    def _only_rises_or_falls(self, member: Member) -> bool:
        """Under one uniform load, as on an overhang: the moment has no peak and no zero between the ends."""
        case, number = self.case, self.case.work.problem.number
        if not self._has_one_uniform_load(member):
            return False
        shears = [number(case.force(shear).value) for shear in shears_of(case, member)]
        moments = [number(end_ordinate(case, member, node).value) for node in member.nodes]
        return prod(shears) >= 0 and prod(moments) >= 0


def draw_diagrams(work: Worksheet, common: bool = True, every_cut: bool = False) -> Functions:
    """The step that follows `complete`. With `every_cut`, each function is written, for a later step to use."""
    problem, structure = work.problem, structure_of(work.problem)
    case = LoadCase(work, structure, (), problem.loads, known_actions(work, structure))
    case.rows = FreeBodyRows(work)
    route = _Route(case, every_cut)
    work.step("Shear force and bending moment", common)
    sampled = is_sampled(work) and Repeats(work, len(structure.beams), most=FEW_MEMBERS).tabulated
    shown = structure.beams
    if sampled:
        shown = [min(structure.beams, key=lambda member: member not in case.loads)]
    asked = every_cut or any(name.role is Role.SPAN_MOMENT for name in problem.find)
    mirrored = [] if asked or sampled else mirrored_members(work)
    shown = [member for member in shown if member not in mirrored]
    work.say(*_introduction(route, shown), "The right half follows by symmetry." if mirrored else "")
    if work.detail is Detail.BRIEF and any(member in case.loads or route.by_cuts(member) for member in shown):
        work.state("In each member, ", problem.x, " is measured from the first node.")
    if sampled:
        work.state("One member is worked in full, and the others are tabulated.")
    functions: dict[Member, MemberFunctions] = {}
    for member in structure.beams:
        with work.silently(member not in shown):
            functions[member] = _work_member(route, member)
    if route.by_triangles:
        work.state("Similar triangles give contraflexure at ", *listed_parts(route.by_triangles), ".")
    if sampled and problem.plane:
        work.add(_extremes_table(work, structure.beams))
    _add_figures(case, functions, route.marks)
    return functions


def _work_member(route: _Route, member: Member) -> MemberFunctions:
    case, by_cuts = route.case, route.by_cuts(member)
    functions = define_functions(case, route.segments(member))
    if by_cuts and not route.needs_only_its_peak(member):
        write_cuts(case, functions)
    else:
        write_steps(case, functions)
    for effect in (effect for effect in functions if effect.bending):
        points = KeyPoints(case, functions, effect, route.by_free_moment(member), by_cuts)
        points.work_out()
        route.marks.setdefault(effect, []).extend(points.marks)
        if case.work.writing:
            route.by_triangles += points.by_triangles
        if any(action.bending for action in case.structure.at_end(member, member.end) if action in route.unwritten):
            _write_moment_at_end(case.work, member, functions[effect][-1])
    return functions


def _write_moment_at_end(work: Worksheet, member: Member, moment: Function) -> None:
    ordinate = derived(At(moment.quantity, given(None, member.length)), moment.quantity.symbol, MOMENT)
    if ordinate.value and moment.quantity.value != ordinate.value:
        work.add(Line(ordinate, f"At {member.end}:", in_letters=False))


def _introduction(route: _Route, members: Sequence[Member]) -> Iterator[Part]:
    problem = route.case.work.problem
    cut = [member for member in members if route.by_cuts(member)]
    straight = [member for member in members if member not in cut]
    if cut:
        which, origin = "each member", "from its first node"
        if len(cut) == 1:
            which, origin = cut[0].label, f"from {cut[0].start}"
        elif len(cut) < len(route.case.structure.beams):
            which = f"each of {listed(member.label for member in cut)}"
        side = ", and keep the side with fewer forces" if route.from_reactions else ""
        yield from (f"Cut {which} at ", problem.x, f" {origin}{side}. ")
    yield f"{sagging_rule(problem)} "
    yield _varying_rule(route, cut)
    if any(route.shows_free_moment(member) for member in members):
        yield from ("Within a span, add the free moment ", FREE_MOMENT, " of a simple span to the ordinate ")
        yield from (END_LINE, " of the line that joins the end moments. ")
    elif straight and not cut:
        yield "The moments at the ends fix the diagram. "


def _varying_rule(route: _Route, cut: Sequence[Member]) -> str:
    """Only where a cut keeps a trapezium of load, and not a plain triangle."""
    problem = route.case.work.problem
    for segment in (segment for member in cut for segment in route.segments(member)):
        kept_end = 0 if segment.kept == segment.member.start else 1
        if any(not load.uniform and load.sizes[kept_end] for load in problem.each(SpreadLoad, segment.member.name)):
            return "Up to a cut, a varying load is its first intensity throughout, plus a triangle for the change. "
    return ""


def stretches_of(functions: Sequence[Function]) -> list[Stretch]:
    return [Stretch(each.segment.start, each.segment.stop, each.quantity.value) for each in functions]


def _add_figures(case: LoadCase, functions: Functions, marks: dict[Effect, list[Mark]]) -> None:
    problem = case.work.problem
    stretches = {
        effect: {member.name: stretches_of(found[effect]) for member, found in functions.items()}
        for effect in effects_in(problem)
    }
    bars = [(bar.member.name, case.force(bar).value) for bar in case.structure.bars if bar.member]
    figures = list(diagram_panels(problem, stretches, marks, bars))
    shape = shape_panels(case.work, functions)
    if problem.plane and figures:
        figures[0][0].extend(shape)
    elif shape:
        figures.append((shape, ()))
    for panels, caption in figures:
        case.work.add(Figure(panels, caption, stacked=problem.kind == "beam"))


def _extremes_table(work: Worksheet, members: Sequence[Member]) -> Table:
    columns = {"Mmid": "mid", "Mmax": "max", "Mmin": "min"}
    rows: list[list[Inline]] = [
        [member.label, *(work.values.get(str(Name(head, *member.nodes)), "") for head in columns)] for member in members
    ]
    heads = [with_unit(work.problem, Letter("M", sub), MOMENT) for sub in columns.values()]
    return Table([["member", *heads]], rows, "Bending moments: at the middle of each member, largest and smallest")
