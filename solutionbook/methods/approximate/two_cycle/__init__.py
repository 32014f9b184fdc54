"""The two-cycle method: a floor's design moments under the worst patterns of live load, from a substitute frame."""

from collections.abc import Mapping

from solutionbook.algebra import Value, total
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.approximate.two_cycle.design_moments import DesignMoments
from solutionbook.methods.approximate.two_cycle.envelope import envelope_of
from solutionbook.methods.approximate.two_cycle.floor import Floor, floor_of
from solutionbook.methods.approximate.two_cycle.patterns import FixedEnds, Pattern, end_moments
from solutionbook.methods.declaration import Choices, DoesNotApply, Gives, Method
from solutionbook.methods.shared.closing.force_summary import MOST_ANSWERS
from solutionbook.methods.shared.iteration.convergence import percent
from solutionbook.methods.shared.iteration.factors import DISTRIBUTION, stiffness_sentences, write_factors
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.methods.shared.joints.derivations import derive_member_stiffness
from solutionbook.methods.shared.writing.prose import AT_SAMPLE, abridged, agreeing, with_unit
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Inline, Quantity, Table, Text, Worksheet
from solutionbook.trace.claims import ExactMoments
from solutionbook.trace.drawings.common import Sketch


def objection(problem: Problem) -> str | None:
    if problem.kind not in ("beam", "frame"):
        return "it takes a floor of a plane frame, or a continuous beam"
    wanted = problem.options.floor or "two-cycle" in problem.methods
    if not wanted and not any(load.case == "live" for load in problem.loads):
        return "it looks for the worst patterns of live load, and no load has `case: live`"
    try:
        floor = floor_of(problem)
    except DoesNotApply as reason:
        return str(reason)
    first, *others = (member.EI / member.length for member in floor.skeleton.members if member.EI)
    if any((other / first).resolved().letters for other in others):
        return "it compares patterns by their numbers, and the members' stiffnesses differ by letters"
    return None


def solve(work: Worksheet) -> DesignMoments:
    floor = floor_of(work.problem)
    _substitute_frame(work, floor)
    joints = Joints(work, floor.skeleton)
    work.step("Stiffnesses and distribution factors")
    derive_member_stiffness(work, pinned=False, swaying=False)
    work.say(
        "Each joint of the floor shares its moment among its members by their stiffnesses. ",
        *stiffness_sentences(joints, carried=True),
    )
    write_factors(joints, DISTRIBUTION)
    fixed = FixedEnds(work, floor)
    design = DesignMoments(floor, joints, fixed)
    design.at_supports()
    design.in_spans()
    if floor.columns:
        design.in_columns()
    return design


def _close(work: Worksheet, design: DesignMoments) -> None:
    joints, fixed = design.joints, design.fixed
    work.step("Envelope, and the exact moments")
    _draw_envelope(work, design)
    _compare(work, design, {p: end_moments(joints, fixed.of(p), exact=True) for p in design.sums})
    answers = [moment.quantity for moment in design.found]
    if len(answers) > 2 * MOST_ANSWERS:  # the table has them all
        answers = sorted(answers, key=lambda moment: -abs(work.problem.number(moment.value)))[: MOST_ANSWERS // 2]
    work.answer(*answers)
    work.accuracy = None
    off = design.unbalanced_joints()
    balanced = Text(("In every table, the sums at each joint that was worked to the end add up to zero.",))
    work.check("joint balance", not off, balanced, fault=f"out of balance at {abridged(off)}")


def _substitute_frame(work: Worksheet, floor: Floor) -> None:
    problem, frame = work.problem, floor.frame
    cut = len(frame.members) < len(problem.members)
    work.step("Substitute frame" if floor.columns else "The floor")
    name = f"{floor.nodes[0]} to {floor.nodes[-1]}"
    if floor.columns:
        clamped = {restraint.node for restraint in problem.reactions if restraint.couple and restraint.spring is None}
        free = [far for _, far in floor.columns if far not in clamped]
        work.state(
            "Loads on one floor hardly bend the floors above and below it. " if cut else "",
            f"{'Cut out' if cut else 'Take'} the floor from {name} with its columns, fixed at their far ends, and "
            "neglect sway and changes of length. ",
            f"So {abridged(free)} {agreeing(free, 'counts', 'count')} as fixed. " if free and not cut else "",
        )
    else:
        work.state(f"The beam from {name} is worked as a floor without columns. ")
    left_out = len(frame.loads) < len(problem.loads)
    work.say(
        "Dead load acts on every span. Live load may act on any of them, so each moment has its own worst pattern.",
        " Loads that are not on this floor's spans, or that act along it, are left out." if left_out else "",
        " The method gives moments only, so no displacement is worked." if problem.find else "",
        " It gives them at the supports and at midspan only, so no section is worked." if problem.find_along else "",
    )
    if cut or left_out:
        work.figure(Sketch(frame, dimensions=True, rigidities=True), "The substitute frame, with dead and live load")


def _draw_envelope(work: Worksheet, design: DesignMoments) -> None:
    moments = {pattern: end_moments(design.joints, design.fixed.of(pattern), exact=False) for pattern in design.sums}
    side = work.problem.options.diagram
    work.say("No one pattern gives all these moments together, so they make an envelope and have no reactions.")
    caption = with_unit(work.problem, f"Envelope of the bending moments, on the {side} side", MOMENT)
    work.figure(envelope_of(design.floor, moments, work.values), caption)


def _compare(work: Worksheet, design: DesignMoments, exact: Mapping[Pattern, Mapping[End, Value]]) -> None:
    problem, scale, rows, gaps = work.problem, design.scale, list[list[Inline]](), []
    limits: dict[str, Quantity] = {}
    for moment in design.found:
        sums, quantity = design.sums[moment.pattern], moment.quantity
        gap = total((sums[end].value - exact[moment.pattern][end]) * weight for end, weight in moment.weights.items())
        gaps.append(abs(problem.number(gap)))
        limit = limits[quantity.name or ""] = Quantity(quantity.value - gap, rounding=scale.rounding)
        cells = scale.copy(quantity), limit, Quantity(gap, quantity - limit, rounding=scale.rounding)
        spans = abridged((span.name for span in moment.pattern.live), 4) or "none"
        rows.append([quantity.symbol or "", spans, *map(scale.cell, cells)])
    work.say(
        "The exact moments are those that the same frame, still without sway, would reach under the same patterns if "
        "the distribution went on to its limit. They come from solving the joints' equations."
    )
    head = ["moment", "live load on", "two cycles", "exact", "difference"]
    with work.from_detail(Detail.NORMAL):
        work.add(Table([head], rows, ("Two cycles beside the exact moments", *scale.unit()), stub=2))
    largest = max(abs(problem.number(moment.quantity.value)) for moment in design.found)
    work.claim(ExactMoments(design.floor.nodes, limits, max(gaps) / largest if largest else 0.0))
    if any(gaps) and largest:
        sampled = AT_SAMPLE if len(scale.largest) > 1 else ""
        work.state(
            "No difference from the exact moments exceeds ",
            *percent(max(gaps) / largest),
            f" of the largest moment{sampled}.",
        )
    else:
        work.state("Here two cycles are exact.")


METHOD = Method(
    title="Two-cycle method",
    objection=objection,
    solve=solve,
    close=_close,
    verifier="design_moments",
    live_apart=True,
    gives=Gives.OWN_RESULTS,
    task=lambda problem: ["Find the design moments of the floor under the worst patterns of live load."],
    choices=Choices(scale=True),
)
