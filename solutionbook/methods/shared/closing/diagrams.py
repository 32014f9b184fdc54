"""Shear and moment along the members: their functions, peaks and points of contraflexure, and their diagrams."""

from collections.abc import Iterator, Mapping, Sequence
from math import floor, log10

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import coefficients, float_roots, root_near
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.sections import Effect, Segment, effects_in, segments_from_start
from solutionbook.methods.shared.closing.beam_lines import diagram_panels
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.errors import InputError
from solutionbook.problem.loads import SpreadLoad
from solutionbook.problem.model import Member, Name, Problem
from solutionbook.records import record
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Figure,
    Inline,
    Letter,
    Line,
    Quantity,
    Table,
    Worksheet,
    derived,
    expr,
    given,
)
from solutionbook.trace.drawings.common import Mark, Stretch
from solutionbook.trace.functions import Extreme, Root
from solutionbook.trace.printing.numbers import floats

_STEMS = {"M": "BM", "V": "SF", "N": "AF", "T": "TM"}
OPPOSITE = {"Mmid": "Mmid", "Mmax": "Mmin", "Mmin": "Mmax"}
_EXTREMES = {"Mmid": "Midspan:", "Mmax": "Largest:", "Mmin": "Smallest:"}
_WORDS = {"M": "bending moment", "V": "shear force", "N": "axial force", "T": "torque"}


@record
class Function:
    """A force at a section over one segment, with x measured from the member's start."""

    segment: Segment
    quantity: Quantity


Functions = Mapping[Member, Mapping[Effect, Sequence[Function]]]


def effect_symbol(effect: Effect, sub: str = "", virtual: bool = False) -> Letter:
    base = effect.name[0].lower() if virtual else effect.name[0]
    return Letter(base, ",".join(filter(None, (effect.name[1:], sub))))


def effect_words(effect: Effect) -> str:
    local = f" {'about' if effect.couple else 'along'} local {effect.name[1]}" if effect.name[1:] else ""
    return _WORDS[effect.name[0]] + local


def draw_diagrams(work: Worksheet, common: bool = True, every_shear: bool = False) -> Functions:
    """The step that follows `complete`. A constant shear gets a line of its own only with `every_shear`."""
    problem, structure = work.problem, structure_of(work.problem)
    case = LoadCase(work, structure, (), problem.loads, known_actions(work, structure))
    work.step("Shear force and bending moment", common)
    large = is_large(problem) and len(structure.beams) > MANY // 2
    work.say(
        "Cut each member at a distance ", problem.x, " from its first node, and take the part before the cut as a free "
        f"body. {sagging_rule(problem)}", _varying_rule(problem),
        " One member is worked in full, and the others are tabulated." if large else "",
    )  # fmt: skip
    shown = [member for member in structure.beams if member in case.loads][:1] if large else structure.beams
    functions, marks = {}, dict[Effect, list[Mark]]()
    for member in structure.beams:
        with work.silently(member not in (shown or structure.beams[:1])):
            functions[member] = _functions(case, member, every_shear or member in case.loads)
            for effect, found in _key_points(work, member, functions[member]):
                marks.setdefault(effect, []).extend(found)
    if large and problem.plane:
        work.add(_extremes_table(work, structure.beams))
    stretches = {
        effect: {member.name: stretches_of(found[effect]) for member, found in functions.items()}
        for effect in effects_in(problem)
    }
    bars = [(bar.member.name, case.force(bar).value) for bar in structure.bars if bar.member]
    for panels, caption in diagram_panels(problem, stretches, marks, bars):
        work.add(Figure(panels, caption, stacked=problem.kind == "beam"))
    return functions


def _varying_rule(problem: Problem) -> str:
    if all(load.sizes[0] == load.sizes[1] or not load.sizes[0] for load in problem.each(SpreadLoad)):
        return ""
    return " Up to a cut, a varying load is its first intensity throughout, plus a triangle for the change."


def stretches_of(functions: Sequence[Function]) -> list[Stretch]:
    return [Stretch(each.segment.start, each.segment.stop, each.quantity.value) for each in functions]


def sagging_rule(problem: Problem) -> str:
    if problem.kind in ("beam", "grid"):
        return "Sagging moments are positive."
    if problem.plane:
        return "A moment is positive with tension on the right-hand side, walking from the member's first node."
    return "A moment about a member's y axis is positive with tension on its −z side, and one about z on its −y side."


def _functions(case: LoadCase, member: Member, with_shear: bool) -> dict[Effect, list[Function]]:
    work, problem = case.work, case.work.problem
    segments = segments_from_start(case.structure, member)
    found: dict[Effect, list[Function]] = {effect: [] for effect in effects_in(problem)}
    for number, segment in enumerate(segments, 1):
        lead: Inline = (f"{member.name}, ", segment.start, " < ", problem.x, " < ", segment.stop, ":")
        suffix = f"_{number}" if len(segments) > 1 else ""
        for effect in sorted(found, key=lambda effect: effect.couple):
            name = f"{_STEMS[effect.name[0]]}{effect.name[1:]}_{member.name}{suffix}"
            where = f"segment {number} of {member.name}" if len(segments) > 1 else member.name
            meaning = f"the {effect_words(effect)} in {where}, with x from {member.start}"
            terms = segment.terms(effect, case.loads)
            dimension = MOMENT if effect.couple else FORCE
            quantity = work.define(name, case.formula(terms), dimension, meaning, symbol=effect_symbol(effect))
            found[effect].append(Function(segment, quantity))
            wanted = effect.bending or (with_shear and (effect.name[0] == "V" or len(terms) > 1))
            if wanted and (quantity.value or problem.plane):
                work.add(Line(quantity, lead, in_letters=False))
                lead = ()
    return found


def _key_points(
    work: Worksheet, member: Member, functions: Mapping[Effect, Sequence[Function]]
) -> Iterator[tuple[Effect, list[Mark]]]:
    for effect in (effect for effect in functions if effect.bending):
        shear = next(other for other in functions if other.name[0] == "V" and other.axis == 3 - effect.axis)
        marks, ordinates = list[Mark](), list[Expr]()
        moments = functions[effect]
        for index, (moment, force) in enumerate(zip(moments, functions[shear], strict=True)):
            ordinates += _ends_of(work, member, moment, moments[index + 1] if moments[index + 1 :] else None)
            for x in _roots(work, member, force, "Zero shear:", "xV0", "the shear force is zero"):
                peak = _moment_at(work, member, moment, x, "Mpeak", "where the shear force is zero", "Peak:")
                marks.append(Mark(member.name, x.value, peak.value, x))
                ordinates.append(peak)
            zeros = _roots(work, member, moment, "Contraflexure:", "xM0", "the bending moment changes sign")
            marks += [Mark(member.name, x.value, ZERO, x) for x in zeros]
        if effect.name == "M":
            _name_extremes(work, member, functions[effect], ordinates)
        yield effect, marks


def _ends_of(work: Worksheet, member: Member, moment: Function, following: Function | None) -> list[Expr]:
    """Both end ordinates of a segment. One that lies inside the member gets a line, or two where a couple acts."""
    start, stop = given(None, moment.segment.start), given(None, moment.segment.stop)
    if not following:
        return [derived(At(moment.quantity, start)), derived(At(moment.quantity, stop))]
    jumps = At(moment.quantity, stop).value != At(following.quantity, stop).value
    sides = {"just before": moment, "just after": following} if jumps else {"at": moment}
    found = []
    for side, function in sides.items():
        lead: Inline = (f"{member.name}, {side} ", work.problem.x, " = ", stop.value, ":")
        found.append(_moment_at(work, member, function, stop, "Mload", f"{side} a load", lead))
    return [derived(At(moment.quantity, start)), found[0]]


def _moment_at(
    work: Worksheet, member: Member, moment: Function, x: Quantity, stem: str, where: str, lead: Inline
) -> Quantity:
    formula, meaning = At(moment.quantity, x), f"the bending moment in {member.name} {where}"
    symbol = moment.quantity.symbol
    return work.line(f"{stem}_{member.name}", formula, MOMENT, meaning, symbol=symbol, lead=lead, in_letters=False)


def _roots(work: Worksheet, member: Member, function: Function, lead: str, stem: str, where: str) -> list[Quantity]:
    problem, segment, value = work.problem, function.segment, function.quantity.value
    if not _has_one_shape(value, member.length):
        return []
    found: list[Quantity] = []
    start, stop = map(problem.number, segment.limits)
    # What an iteration leaves over at a pin is no root.
    margin = 0 if value.exact or stem != "xM0" else (stop - start) / 1000
    for guess in float_roots(floats(value, problem.sample), start + margin, stop - margin):
        if (root := root_near(value, guess, member.length, problem.sample)) is not None:
            meaning = f"the distance from {member.start} at which {where} in {member.name}"
            equation = Equation(function.quantity, expr(0))
            formula, name = Root(function.quantity, root, guess), f"{stem}_{member.name}"
            x = work.define(name, formula, LENGTH, meaning, symbol=x_symbol(problem))
            if not problem.symbols:  # a position needs no more decimals than the length that it lies on
                x.rounding.extra = min(floor(log10(guess)) - floor(log10(stop)), 0) if guess > stop / 50 else -1
            work.add(Line(x, "Another root:") if found else Line(x, lead, solves=equation))
            found.append(x)
    return found


def x_symbol(problem: Problem) -> Letter:
    return Letter(next(iter(problem.x.letters))[1:])


def _has_one_shape(function: Value, length: Value) -> bool:
    """Whether a root is worth printing: the function is a straight line, or its letters are only a scale."""
    sizes = coefficients(function)
    if len(sizes) <= 2:
        return all(len(size.terms) <= 4 for size in sizes)
    if not any(size.letters for size in sizes):
        return True
    top = len(sizes) - 1
    scaled = [size.resolved() * length ** (power - top) for power, size in enumerate(sizes)]
    return len(sizes[-1].terms) == 1 and not any((size / sizes[-1]).letters for size in scaled)


def _name_extremes(work: Worksheet, member: Member, moments: Sequence[Function], ordinates: Sequence[Expr]) -> None:
    problem, middle = work.problem, member.length / 2
    holding = next(each for each in moments if problem.number(each.segment.stop - middle) >= 0)
    extremes: dict[str, Expr] = {"Mmid": At(holding.quantity, given(None, middle))}
    if not _hidden_peak(problem, moments, ordinates):
        extremes |= {head: Extreme(tuple(ordinates), head == "Mmax", problem.sample) for head in ("Mmax", "Mmin")}
    for head, formula in extremes.items():
        if str(name := Name(head, member.start, member.end)) not in work.values:
            with work.silently(name not in problem.find):
                work.line(name, formula, lead=_EXTREMES[head], in_letters=False)
    for name in problem.find:
        if name.head in OPPOSITE and {name.node, name.far} == {*member.nodes} and str(name) not in work.values:
            _seen_from_the_far_end(work, member, name)


def _seen_from_the_far_end(work: Worksheet, member: Member, name: Name) -> None:
    """In a plane, the bottom of BA is the top of AB."""
    head = OPPOSITE[name.head] if work.problem.plane else name.head
    if not (moment := work.values.get(f"{head}_{member.name}")):
        mend = "Give the letters numbers under `parameters`."
        raise InputError(f"with these letters there is no short formula for `{name}`.", name.place, mend)
    work.add(Line(moment, in_letters=False))
    work.line(name, -moment if work.problem.plane else moment)


def _hidden_peak(problem: Problem, moments: Sequence[Function], ordinates: Sequence[Expr]) -> bool:
    """Whether there is a peak that the letters gave no short formula for."""
    peaks = 0
    for each in moments:
        slope = [power * size for power, size in enumerate(floats(each.quantity.value, problem.sample))][1:]
        peaks += len(float_roots(slope, *map(problem.number, each.segment.limits)))
    return peaks > sum(isinstance(o, Quantity) and (o.name or "").startswith("Mpeak") for o in ordinates)


def _extremes_table(work: Worksheet, members: Sequence[Member]) -> Table:
    heads = ("Mmid", "Mmax", "Mmin")
    rows: list[list[Inline]] = [[m.name, *(work.values.get(f"{h}_{m.name}", "") for h in heads)] for m in members]
    head = [with_unit(work.problem, Letter("M", head[1:]), MOMENT) for head in heads]
    return Table([["member", *head]], rows, "Bending moments: at the middle of each member, largest and smallest")
