"""Clapeyron's theorem of three moments, for continuous beams."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from solutionbook.algebra import ZERO
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.declaration import Method, Reduction
from solutionbook.methods.forces.three_moment.beam import Beam, Point, Span
from solutionbook.methods.forces.three_moment.clapeyron import TERM, Equations, load_term
from solutionbook.methods.forces.three_moment.free_moments import FreeMoments, free_moments
from solutionbook.methods.forces.three_moment.mirrored import is_mirrored
from solutionbook.methods.forces.three_moment.supports import (
    End,
    Joint,
    joints_of,
    stands_for_reaction,
    support_moments,
)
from solutionbook.methods.shared.area_method.areas import shape_rules, show_areas
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.force_method.system import no_redundant
from solutionbook.methods.shared.joints.known_moments import overhang_moments
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.writing.prose import abridged, agreeing, listed_parts, with_unit
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import Figure, Inline, Letter, Line, Panel, Quantity, Table, Worksheet, add, given
from solutionbook.trace.naming import SAGGING


def objection(problem: Problem) -> str | None:
    if problem.kind != "beam":
        return "it takes continuous beams only"
    if not static_indeterminacy(problem):
        return None
    beam = Beam(problem)
    joined = {frozenset(member.nodes) for member in problem.members.values() if not member.bar}
    if joined != set(map(frozenset, pairwise(beam.nodes))) or len(joined) != len(problem.members):
        return "it takes one unbroken beam, with no bars"
    if springs := [r.node for r in problem.reactions if r.spring is not None and r.axis != "x"]:
        return f"it needs rigid supports, and there is a spring at {springs[0]}"
    if odd := [r.node for r in problem.reactions if r.axis == "n" or (r.couple and r.node not in beam.props)]:
        return f"every support must hold the beam vertically, and the one at {odd[0]} does not"
    if hinges := [node for member in problem.members.values() for node in member.hinges if node not in beam.props]:
        return f"it needs spans that are continuous between supports, and there is a hinge at {hinges[0]}"
    if rigid := [member.label for span in beam.spans for member in span.members if member.EI is None]:
        return f"it needs a finite `EI` in every span, and {rigid[0]} is rigid"
    along = [r for r in problem.reactions if r.axis == "x"]
    if len(along) > 1 and (any(r.spring for r in along) or any(member.EA for member in problem.members.values())):
        return "it deals with bending alone, and here the axial forces depend on `EA` or a spring"
    return None if joints_of(beam) else "statics gives every support moment, and only axial forces are redundant"


def solve(work: Worksheet) -> None:
    if not static_degree(work):
        no_redundant(work)
        return
    beam = Beam(work.problem)
    joints = joints_of(beam)
    known = support_moments(work, beam, joints)
    free, terms = _free_diagrams(work, beam, joints)
    found = Equations(work, beam, joints, known, terms).solved()
    if len(found) <= MANY:
        work.answer(*found, *(moment for moment in known.values() if moment.value))
    solved = {(span, joint.node): moment for joint, moment in zip(joints, found, strict=True) for span in joint.spans}
    _end_moments(work, beam, joints, known | solved, free)


def close(work: Worksheet, _: None) -> None:
    """The answers give each support moment once, as a bending moment, unless the question asks for an end moment."""
    finish(work)
    problem = work.problem
    if not static_indeterminacy(problem):
        return
    beam = Beam(problem)
    repeats = {beam.clamps[node].quantity for node in beam.clamps if stands_for_reaction(beam, node)}
    repeats |= {Name("M", node, member.far(node)) for member in problem.members.values() for node in member.nodes}
    if len(beam.spans) <= MANY:
        work.answers = [answer for answer in work.answers if answer.identity not in repeats - set(problem.find)]


def _couple_in(beam: Beam, joints: Sequence[Joint], span: Span) -> list[Point]:
    """A couple on an inner support is a load at the very start of the next span."""
    inner = any(joint.node == span.left and len(joint.spans) == 2 for joint in joints)
    return [Point(ZERO, beam.couple(span.left), couple=True)] if inner and beam.couple(span.left) else []


def _free_diagrams(
    work: Worksheet, beam: Beam, joints: Sequence[Joint]
) -> tuple[dict[Span, FreeMoments], dict[End, Quantity]]:
    loads = {span: found for span in beam.spans if (found := [*_couple_in(beam, joints, span), *span.loads()])}
    _introduce(work, beam, joints, list(loads))
    sought = {(span, joint.node) for joint in joints for span in joint.spans}
    repeats = Repeats(work, len(beam.spans))
    free, terms, explained = dict[Span, FreeMoments](), dict[End, Quantity](), set[object]()
    is_brief, panels = work.detail is Detail.BRIEF, list[Panel]()
    if is_brief and loads:
        work.add(Figure(panels, with_unit(work.problem, "Free moments, sagging above the axis", MOMENT)))
    for count, (span, found) in enumerate(loads.items()):
        with repeats.working(count), work.silently(is_mirrored(work, span)):
            work.heading(f"Span {span.name}")
            if not is_brief:  # the figure stands above the lines, and is filled once they have been worked
                panels, caption = [], f"{span.name} as a simple span, and its free moments, sagging above the axis"
                work.add(Figure(panels, with_unit(work.problem, caption, MOMENT)))
            free[span] = diagram = free_moments(work, span, found)
            if work.writing:
                panels += diagram.panels(with_loads=not is_brief or not diagram.areas)
            if fresh := [area for area in diagram.areas if area.shape not in explained]:
                work.say(*shape_rules(fresh))
            explained |= {area.shape for area in fresh}
            show_areas(work, diagram.areas, span.left, explain=False)
            for node in (span.left, span.right):
                if (span, node) in sought and diagram.areas:
                    terms[span, node] = load_term(work, beam, diagram, node)
    if repeats.tabulated and loads:
        work.say("The other spans are worked in the same way.")
        work.add(_table_of_spans(beam, terms))
    return free, terms


def _introduce(work: Worksheet, beam: Beam, joints: Sequence[Joint], loaded: Sequence[Span]) -> None:
    work.step("Free moment diagrams" if loaded else "Spans")
    if loaded:
        work.say(
            "Take each span as simply supported under its own loads, with ", work.problem.x, " from its left end, and "
            "split its moment diagram into simple areas ", Letter("A"), ". The moment of these areas about one end "
            "gives the load term ", Letter("Q"), " of the equation at the other end, which its subscript names first.",
        )  # fmt: skip
    if bare := [span.name for span in beam.spans if span not in loaded]:
        work.state(f"There is no load, and so no free moment, in {abridged(bare)}.")
    if turned := [span.left for span in loaded if _couple_in(beam, joints, span)]:
        work.state(
            f"Count the couple at {abridged(turned)} as a load at the very start of the span to its right. The support "
            "moment is then the one just to its left."
        )
    if not beam.uniform:
        members = [member for span in beam.spans for member in span.members]
        ratios: list[Inline] = [(given(None, beam.ratio(member)), f" for {member.label}") for member in members]
        listing = (": ", Letter("n"), " is ", *listed_parts(ratios)) if len(members) <= MANY else ()
        work.state("Write each rigidity as ", Letter("n"), " times ", given(None, beam.rigidity), *listing, ".")


def _table_of_spans(beam: Beam, terms: Mapping[End, Quantity]) -> Table:
    rows: list[list[Inline]] = [
        [
            span.name,
            given(None, span.length),
            *(
                []
                if beam.uniform
                else [listed_parts([given(None, n) for n in dict.fromkeys(map(beam.ratio, span.members))])]
            ),
            *(terms.get((span, node), "") for node in (span.left, span.right)),
        ]
        for span in beam.spans
    ]
    heads = [with_unit(beam.problem, Letter("Q", side), TERM) for side in ("left", "right")]
    head = ["span", with_unit(beam.problem, Letter("L"), LENGTH), *([] if beam.uniform else [Letter("n")]), *heads]
    return Table([head], rows, "The load term of each span for the equations at its two ends")


def _end_moments(
    work: Worksheet,
    beam: Beam,
    joints: Sequence[Joint],
    moments: Mapping[End, Quantity],
    free: Mapping[Span, FreeMoments],
) -> None:
    """Names the moment on each member's end. Each only repeats a bending moment, so it is written only if asked for."""
    problem, ends = work.problem, list[Quantity]()
    repeats = Repeats(work, len(beam.spans))
    if any(len(span.members) > 1 for span in beam.spans):
        work.say("Within a span, the bending moment is the free moment plus the line between the support moments.")
    for count, span in enumerate(beam.spans):
        for left, right in pairwise(span.nodes):
            for near, far, sign in ((left, right, -problem.sense), (right, left, problem.sense)):
                with repeats.working(count):
                    bending = _bending(work, span, near, moments, free.get(span), before=near == right)
                couples = [given(None, couple.size) for couple in _couple_in(beam, joints, span) if near == span.left]
                ends.append(work.define(Name("M", near, far), sign * add([bending, *couples])))
    if asked := [moment for moment in ends if moment.identity in problem.find]:
        same, other = ("left", "right") if problem.convention == "cw" else ("right", "left")
        work.say(
            f"The moment on the end of a member is the bending moment there: with the same sign at its {same} end, "
            f"and with the opposite sign at its {other} end."
        )
        work.add(*map(Line, asked))
    _overhangs_and_fixed_ends(work, beam)


def _overhangs_and_fixed_ends(work: Worksheet, beam: Beam) -> None:
    if beam.overhangs:
        with work.silently(all(len(overhang.members) == 1 for overhang in beam.overhangs)):  # its root's is written
            work.say(f"Statics gives the moments on the {agreeing(beam.overhangs, 'overhang', 'overhangs')}.")
            overhang_moments(work, Skeleton(beam.transverse))
    for node in (node for node in beam.clamps if stands_for_reaction(beam, node)):
        (member,) = beam.problem.members_at[node]
        work.define(beam.clamps[node].quantity, work.values[str(Name("M", node, member.far(node)))])


def _bending(
    work: Worksheet, span: Span, node: str, moments: Mapping[End, Quantity], free: FreeMoments | None, before: bool
) -> Quantity:
    """Just before or just after a node. At one within the span it is worked once, unless a couple makes it jump."""
    if (span, node) in moments:
        return moments[span, node]
    position, length = span.position(node), given(None, span.length)
    shares = ((moments[span, span.left], span.length - position), (moments[span, span.right], position))
    line = [moment * given(None, lever) / length for moment, lever in shares if moment.value]
    formula = add([free.ordinate(position, before) if free else 0, *line])
    earlier = work.values.get(f"MS_{node}")
    if earlier and earlier.value == formula.value:
        return earlier
    name, lead = (f"MS_{node}_right", f"Just right of {node}:") if earlier else (f"MS_{node}", f"At {node}:")
    meaning = f"the bending moment at {node}, sagging positive"
    return work.line(
        name, formula, MOMENT, meaning, symbol=Letter("M", node), sense=SAGGING, lead=lead, in_letters=False
    )


METHOD = Method(
    title="Three-moment equation",
    objection=objection,
    solve=solve,
    close=close,
    verifier="elastic",
    reductions=(Reduction.MERGED_SPANS, Reduction.MIRRORED_SUPPORTS),
)
