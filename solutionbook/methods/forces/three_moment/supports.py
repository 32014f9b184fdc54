"""The bending moment at each end of each span: known from statics, or one of the unknowns."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ZERO, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.methods.forces.three_moment.beam import Beam, Point, Span
from solutionbook.methods.forces.three_moment.free_moments import moments_about
from solutionbook.methods.shared.joints.choices import OVERHANG_LEFT_OUT
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, listed_parts
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Detail, Member, Restraint
from solutionbook.records import record
from solutionbook.trace import Inline, Letter, Part, Quantity, Worksheet, add, given
from solutionbook.trace.drawings.common import Sketch
from solutionbook.trace.naming import SAGGING
from solutionbook.trace.usual_slips import UsualSlip

End = tuple[Span, str]


@record
class Joint:
    """An unknown moment, and the one or two spans whose slope its equation matches."""

    node: str
    spans: Sequence[Span]
    unknown: Unknown
    side: str = ""  # left or right, at a fixed inner support

    @property
    def label(self) -> str:
        return f"{self.node}_{self.side}" if self.side else self.node


def joints_of(beam: Beam) -> list[Joint]:
    found = []
    for node in beam.supports:
        spans = [span for span in beam.spans_at(node) if not span.hinged(node)]
        if node in beam.clamps and len(spans) == 2:
            for span, prime, side in zip(spans, "′″", ("left", "right"), strict=True):
                found.append(Joint(node, [span], _unknown(node, prime, side), side))
        elif node in beam.clamps and spans:
            found.append(Joint(node, spans, _unknown(node, "" if stands_for_reaction(beam, node) else "′", "")))
        elif len(spans) == 2:
            joint = Joint(node, spans, _unknown(node, "", ""))
            meaning = joint.unknown.meaning + (", just left of the couple" if beam.couple(node) else "")
            found.append(replace(joint, unknown=replace(joint.unknown, meaning=meaning)))
    return found


def stands_for_reaction(beam: Beam, node: str) -> bool:
    """Whether a fixed support's reaction moment is just the bending moment there, and needs no symbol of its own."""
    is_end = node in (beam.nodes[0], beam.nodes[-1])
    return is_end and not beam.couple(node) and beam.clamps[node].quantity not in beam.problem.find


def _unknown(node: str, prime: str, side: str) -> Unknown:
    meaning = f"the bending moment {f'just {side} of' if side else 'at'} support {node}, sagging positive"
    return Unknown(
        f"MS_{node}" + (f"_{side}" if side else ""), Letter("M" + prime, node), MOMENT, meaning, SAGGING, True
    )


def support_moments(work: Worksheet, beam: Beam, joints: Sequence[Joint]) -> dict[End, Quantity]:
    """The step that names the unknowns. It gives the moments that are known without them."""
    work.step("Moments at the supports")
    symbols = [joint.unknown.symbol for joint in joints]
    names: Sequence[Part] = (
        listed_parts(symbols) if len(symbols) <= MANY else (*symbols[:1], ", ", *symbols[1:2], ", …, ", *symbols[-1:])
    )
    work.state(
        f"The beam has {counted(len(beam.spans), 'span')}. The unknown{agreeing(joints, ' is', 's are')} the bending ",
        agreeing(joints, "moment ", "moments "), *names, ", taken as positive when sagging.",
    )  # fmt: skip
    if clamped := list(dict.fromkeys(joint.node for joint in joints if joint.node in beam.clamps)):
        primed = not all(stands_for_reaction(beam, node) for node in clamped)
        work.say(
            f"The beam is fixed at {abridged(clamped)}. Imagine a further span of zero length beyond a fixed end: it "
            "cannot bend, so it holds the slope.",
            " A prime marks a bending moment, as against the reaction moment." if primed else "",
            " Each side of a fixed inner support is an end of its own."
            if len(clamped) < sum(joint.node in clamped for joint in joints)
            else "",
        )
    if len(beam.spans) <= MANY and work.detail > Detail.BRIEF:
        work.figure(_sketch(beam, joints), "The spans and the unknown support moments")
    sought = {(span, joint.node) for joint in joints for span in joint.spans}
    ends = [(span, node) for span in beam.spans for node in (span.left, span.right) if (span, node) not in sought]
    known = {end: _by_statics(work, beam, *end) for end in ends}
    if free := [node for span, node in ends if not known[span, node].value]:
        places = list(dict.fromkeys(free))
        sides = [f"in {span.name} at {node}" for span, node in ends if not known[span, node].value]
        plain = all(len(beam.spans_at(node)) == free.count(node) for node in places)
        where = f"at {abridged(places)}" if plain else abridged(sides)
        work.state(f"The moment is zero {where}, where the beam is free to turn.")
    return known


def _by_statics(work: Worksheet, beam: Beam, span: Span, node: str) -> Quantity:
    """From the overhang and the couple that this end alone must hold."""
    overhang = next((each for each in beam.overhangs if node in (each.left, each.right)), None)
    outer = overhang.loads([overhang.far(node)]) if overhang else []
    couple = [Point(ZERO, beam.couple(node), couple=True)] if beam.couple(node) else []
    terms = list(moments_about(beam.problem, [*outer, *couple], overhang.position(node) if overhang else ZERO))
    if span.hinged(node) or not terms:
        return given(None, ZERO)
    causes = abridged((["the overhang"] if outer else []) + ([f"the couple at {node}"] if couple else []))
    terms = [term if node == span.left else -term for term in terms]
    moment = work.line(
        f"MS_{node}", add(terms), MOMENT,
        f"the bending moment in {span.name} at {node}, sagging positive",
        symbol=Letter("M", node), sense=SAGGING, lead=f"From {causes}:", in_letters=False,
    )  # fmt: skip
    if outer:
        work.claim(UsualSlip(OVERHANG_LEFT_OUT.format(node), {moment: add(terms[-1:] if couple else [])}))
    return moment


def _sketch(beam: Beam, joints: Sequence[Joint]) -> Sketch:
    """A fixed end of the beam is drawn as a short extra span on simple supports."""
    problem = beam.problem
    nodes, members, restraints = dict(problem.nodes), dict(problem.members), list(beam.transverse.restraints)
    notes: dict[str, Inline] = {}
    reach = (nodes[beam.nodes[-1]].x - nodes[beam.nodes[0]].x) / (3 * len(beam.spans) + 3)
    for node, way in ((beam.nodes[0], -1), (beam.nodes[-1], 1)):
        if node in beam.clamps and any(joint.node == node for joint in joints):
            nodes[extra := node + "′"] = nodes[node] + Vector(reach * way)
            start, end = (extra, node)[::-way]
            member = Member(start, end, reach, (AXES["x"], AXES["y"], AXES["z"]), EIz=beam.rigidity)
            members[member.name], notes[member.name] = member, (Letter("L"), " = 0")
            restraints = [*(r for r in restraints if r is not beam.clamps[node]), Restraint(extra, "y", AXES["y"])]
    labels: dict[str, Inline] = {
        node: listed_parts([j.unknown.symbol for j in joints if j.node == node]) for node in {j.node: 0 for j in joints}
    }
    drawn = replace(problem, nodes=nodes, members=members, restraints=tuple(restraints), loads=())
    return Sketch(drawn, member_notes=notes, node_notes=labels)
