"""How the portal and cantilever methods end: end moments, reactions, diagrams, and the exact moments beside them."""

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.building import Column
from solutionbook.mechanics.sections import effects_in
from solutionbook.methods.approximate.lateral.comparison import compare_with_exact
from solutionbook.methods.approximate.lateral.frame import AXIAL, SHEAR, Frame
from solutionbook.methods.shared.closing.beam_lines import diagram_panels
from solutionbook.methods.shared.closing.force_summary import MOST_ANSWERS
from solutionbook.methods.shared.closing.force_sums import sum_the_forces
from solutionbook.methods.shared.writing.prose import listed, with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.along import AtSection
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.trace import Figure, Inline, Letter, Quantity, Table, Worksheet, given
from solutionbook.trace.drawings.common import Stretch
from solutionbook.trace.functions import Extreme
from solutionbook.trace.usual_slips import UsualSlip

FEW_BASES = 2


def close(work: Worksheet, frame: Frame) -> None:
    """No step is `common`, since no other method has these forces."""
    moments = _end_moments(frame)
    reactions = _reactions(frame)
    asked = _diagrams(frame)
    compare_with_exact(frame)
    work.answer(*reactions, *(moments if len(moments) <= MOST_ANSWERS else ()), *asked)
    sum_the_forces(work, structure_of(work.problem))


def _end_moments(frame: Frame) -> list[Quantity]:
    work, problem = frame.work, frame.problem
    work.step("End moments")
    general = problem.sense * Letter("V") * Letter("a")
    work.state(*worded("An end moment is $M$ = {}, where $a$ is the distance from that end to the hinge.", general))
    members = [m for storey in frame.building.storeys for m in (*storey.beams, *(c.member for c in storey.columns))]
    moments, rows = [], list[list[Inline]]()
    whole_lengths = {}
    for member in members:
        shear, ends = frame.forces[SHEAR, member], []
        for node in member.nodes:
            lever = given("a", frame.building.to_hinge(member, node), LENGTH)
            formula = problem.sense * shear * (lever if lever.value else 0)
            ends.append(work.define(Name("M", node, member.far(node)), formula))
            if lever.value == member.length / 2:
                whole_lengths[ends[-1]] = 2 * formula
        reach = max((frame.building.to_hinge(member, node) for node in member.nodes), key=problem.number)
        rows.append([member.label, frame.forces[AXIAL, member], shear, given(None, reach), *ends])
        moments += [end for end in ends if end.value]
    work.claim(UsualSlip("You seem to have taken the member's whole length as the lever arm.", whole_lengths))
    head: list[Inline] = [
        "member",
        with_unit(problem, Letter("N"), FORCE),
        with_unit(problem, Letter("V"), FORCE),
        with_unit(problem, Letter("a"), LENGTH),
        with_unit(problem, Letter("M", "first end"), MOMENT),
        with_unit(problem, Letter("M", "second end"), MOMENT),
    ]
    work.add(Table([head], rows, "Forces and end moments of the members"))
    return moments


def _reactions(frame: Frame) -> list[Quantity]:
    work, problem = frame.work, frame.problem
    work.step("Reactions")
    work.say("Each support holds the foot of its column.")
    bases = [column for column in frame.building.columns.values() if column.foot in frame.building.bases]
    repeats, found = Repeats(work, len(bases), shown=1, most=FEW_BASES), []
    if work.detail is Detail.BRIEF:
        repeats = Repeats(work, len(bases), shown=0, most=0)
    for index, column in enumerate(bases):
        with repeats.working(index):
            found.append(_at_base(frame, column))
    if repeats.tabulated:
        head: list[Inline] = ["support", *(with_unit(problem, Letter("R", axis), FORCE) for axis in "xy")]
        if any(len(each) > 2 for each in found):
            head.append(with_unit(problem, Letter("M"), MOMENT))
        rows: list[list[Inline]] = [[column.foot, *each] for column, each in zip(bases, found, strict=True)]
        rows = [row + [""] * (len(head) - len(row)) for row in rows]
        work.add(Table([head], rows, "Reactions"))
    return [reaction for each in found for reaction in each]


def _at_base(frame: Frame, column: Column) -> list[Quantity]:
    work, foot = frame.work, column.foot
    sideways = -frame.forces[SHEAR, column.member]
    if frame.building.push(foot):
        sideways -= frame.load(foot)
    found = [work.line(Name("Rx", foot), sideways), work.line(Name("Ry", foot), -frame.forces[AXIAL, column.member])]
    if any(restraint.couple and restraint.node == foot for restraint in frame.problem.restraints):
        found.append(work.line(Name("Mz", foot), work.values[str(Name("M", foot, column.top))]))
    return found


def _diagrams(frame: Frame) -> list[Quantity]:
    """It gives the results in `find` that follow from the diagrams."""
    work, problem = frame.work, frame.problem
    work.step("Diagrams")
    work.say("In each member the forces are constant, and the moment is a straight line through zero at the hinge.")
    functions = {member: _functions(frame, member) for member in problem.members.values()}
    stretches = {
        effect: {
            member.name: [Stretch(ZERO, member.length, own[effect.kind].value, own[effect.kind])]
            for member, own in functions.items()
        }
        for effect in effects_in(problem)
        if effect.bending or work.detail > Detail.BRIEF
    }
    for panels, caption in diagram_panels(problem, stretches, {}):
        work.add(Figure(panels, caption))
    for name in problem.find:
        if name.role is Role.SPAN_MOMENT:
            _span_moment(frame, name)
    for section in problem.find_along:
        if isinstance(section, AtSection) and section.role is Role.SECTION_FORCE:
            _at_section(frame, section)
    asked = [str(name) for name in (*problem.find, *problem.find_along)]
    if missing := [name for name in asked if name not in work.values]:
        work.state(f"The method estimates only the forces within each member, so it does not give {listed(missing)}.")
    return [work.values[name] for name in asked if name in work.values]


def _at_section(frame: Frame, name: AtSection) -> None:
    """Nothing for a section of a run of several members."""
    assert name.section.ends and name.effect
    near, far = name.section.ends
    member = next((member for member in frame.problem.members_at[near] if member.far(near) == far), None)
    if member is None:
        return
    if name.effect is not Effect.BENDING:
        frame.work.line(name, frame.forces[name.effect.value, member])
        return
    first = frame.work.values[str(Name("M", near, far))]
    frame.work.line(
        name, frame.forces[SHEAR, member] * given("x", name.section.at, LENGTH) - frame.problem.sense * first
    )


def _functions(frame: Frame, member: Member) -> dict[Effect, Quantity]:
    work, problem = frame.work, frame.problem
    shear, first = frame.forces[SHEAR, member], work.values[str(Name("M", *member.nodes))]
    meaning = f"the bending moment in {member.label}, with x from {member.start}"
    moment = work.define(f"BM_{member.name}", shear * problem.x - problem.sense * first, MOMENT, meaning, symbol="M")
    return {Effect.BENDING: moment, Effect.SHEAR: shear, Effect.AXIAL: frame.forces[AXIAL, member]}


def _span_moment(frame: Frame, name: Name) -> None:
    work, sense = frame.work, frame.problem.sense
    near, far = name.ends
    ends = -sense * work.values[str(Name("M", near, far))], sense * work.values[str(Name("M", far, near))]
    if name.head == "Mmid":
        work.line(name, (ends[0] + ends[1]) / 2)
    else:
        work.line(name, Extreme(ends, name.head == "Mmax", frame.problem.sample))
