"""The forces at a cut as functions of x, each written under the free body that gives it."""

from collections.abc import Mapping, Sequence

from solutionbook.mechanics.sections import AXIAL, Effect, Segment, effects_in
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.statics.load_case import LoadCase
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Detail, Member, Problem
from solutionbook.problem.quantities import Effect as Kind
from solutionbook.records import record
from solutionbook.trace import Letter, Line, Part, Quantity

_STEMS = {Kind.BENDING: "BM", Kind.SHEAR: "SF", Kind.AXIAL: "AF", Kind.TORSION: "TM"}
WORDS = {Kind.BENDING: "bending moment", Kind.SHEAR: "shear force", Kind.AXIAL: "axial force", Kind.TORSION: "torque"}


@record
class Function:
    """A force at a section over one segment, with x measured from the member's start."""

    segment: Segment
    quantity: Quantity


MemberFunctions = Mapping[Effect, Sequence[Function]]
Functions = Mapping[Member, MemberFunctions]


def effect_symbol(effect: Effect, sub: str = "", virtual: bool = False) -> Letter:
    base = effect.kind.value.lower() if virtual else effect.kind.value
    return Letter(base, ",".join(filter(None, (effect.local, sub))))


def effect_words(effect: Effect) -> str:
    if not effect.local:
        return WORDS[effect.kind]
    return f"{WORDS[effect.kind]} {'about' if effect.couple else 'along'} local {effect.local}"


def x_symbol(problem: Problem) -> Letter:
    return Letter(next(iter(problem.x.letters))[1:])


def sagging_rule(problem: Problem) -> str:
    if problem.kind in ("beam", "grid"):
        return "Sagging moments are positive."
    if problem.plane:
        return "A moment is positive with tension on the right-hand side, walking from the member's first node."
    return "A moment about a member's y axis is positive with tension on its −z side, and one about z on its −y side."


def define_functions(case: LoadCase, segments: Sequence[Segment]) -> MemberFunctions:
    """Every force at a section of one member, named but not written."""
    work, member = case.work, segments[0].member
    found: dict[Effect, list[Function]] = {effect: [] for effect in effects_in(work.problem)}
    for number, segment in enumerate(segments, 1):
        suffix, where = "", member.name
        if len(segments) > 1:
            suffix, where = f"_{number}", f"segment {number} of {member.label}"
        for effect in _forces_first(found):
            quantity = work.define(
                f"{_STEMS[effect.kind]}{effect.local}_{member.name}{suffix}",
                case.as_drawn(segment.terms(effect, case.loads)),
                MOMENT if effect.couple else FORCE,
                f"the {effect_words(effect)} in {where}, with x from {member.start}",
                symbol=effect_symbol(effect),
            )
            found[effect].append(Function(segment, quantity))
    return found


def _forces_first(functions: MemberFunctions) -> list[Effect]:
    return sorted(functions, key=lambda effect: effect.couple)


def _range_of(segment: Segment) -> tuple[Part, ...]:
    return f"{segment.member.label}, ", segment.start, " < ", segment.structure.problem.x, " < ", segment.stop, ":"


def write_cuts(case: LoadCase, functions: MemberFunctions) -> None:
    """For each segment of a member, the free body before a cut and then its equations."""
    work = case.work
    for forces in zip(*functions.values(), strict=True):
        at_cut, segment = dict(zip(functions, forces, strict=True)), forces[0].segment
        written = [effect for effect in _forces_first(functions) if _needs_a_line(case, effect, at_cut[effect])]
        if not written:
            continue
        if case.rows and work.writing and work.detail > Detail.BRIEF:
            acting = [effect for effect in functions if effect in written or at_cut[effect].quantity.value]
            drawing = case.cut_drawing(segment, {effect: effect_symbol(effect) for effect in acting})
            case.rows.draw(drawing, _range_of(segment)[:-1])
        for effect in written:
            lead = _range_of(segment) if effect is written[0] else ()
            work.add(Line(at_cut[effect].quantity, lead, in_letters=False))


def _needs_a_line(case: LoadCase, effect: Effect, function: Function) -> bool:
    """A force that is simply that at the member's end is known already."""
    problem, segment = case.work.problem, function.segment
    varies_in_steps = segment.stop - segment.start != segment.member.length or bool(segment.body.holders)
    if not function.quantity.value and (effect == AXIAL or not problem.plane):
        return False
    at_length = case.work.detail is Detail.FULL or not static_indeterminacy(problem)
    if effect == AXIAL and not varies_in_steps and not at_length:
        return False  # its diagram joins the two end forces
    if effect.bending or segment.body.holders or len(segment.terms(effect, case.loads)) > 1:
        return True
    return effect.shear and (segment.member in case.loads or case.work.detail > Detail.BRIEF) and problem.plane


def write_steps(case: LoadCase, functions: MemberFunctions) -> None:
    """In a member with point loads alone: how the shear and the axial force change at each load."""
    for effect in (effect for effect in functions if not effect.couple):
        for before, after in zip(functions[effect], functions[effect][1:], strict=False):
            if after.quantity.value != before.quantity.value:
                case.work.add(Line(after.quantity, _range_of(after.segment), in_letters=False))
