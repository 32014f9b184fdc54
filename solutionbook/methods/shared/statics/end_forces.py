"""From whatever a method has found to every reaction and end force, by statics."""

from collections.abc import Collection, Iterator, Sequence

from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Structure, end_directions, structure_of
from solutionbook.mechanics.free_bodies import is_inclined, loads_by_holder
from solutionbook.mechanics.statics import Move, plan_statics
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions, spellings
from solutionbook.methods.shared.statics.span_shears import find_span_shears, spans_with_known_moments
from solutionbook.methods.shared.statics.undecided import settle_axial_forces
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import listed, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.loads import SpreadLoad
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.trace import Line, Part, Worksheet, times

SAMPLE_LINES = 8
EQUATIONS_IN_SPACE = 6
SHORT_BEAM = 4  # members; the cuts of a beam this short take in all that lies to one side
FEW_FORCES = 10  # and so many loads and reactions
SHEAR_RULE = "A shear is positive when it turns its member clockwise. "
HINGE_RULE = "A hinge carries no moment, so the moments about it of the forces on one side add up to zero. "


def shortest_plan(work: Worksheet, known: Collection[Action], local: bool = False) -> list[Move]:
    """With inclined axes and sections in place of simultaneous equations, if the file allows shortcuts."""
    return plan_statics(structure_of(work.problem), known, local, work.take_shortcut)


def reactions_by_statics(work: Worksheet) -> LoadCase:
    """The first step for a determinate structure. The case that it returns can go on to any other force."""
    problem, structure = work.problem, structure_of(work.problem)
    if (plan := _plan_from_the_free_joints(structure)) and work.take_shortcut():
        return _bars_before_reactions(work, plan)
    case = LoadCase(work, structure, plan_statics(structure, ()), problem.loads, {})
    case.rows = FreeBodyRows(work)
    work.step("Reactions")
    hinged = any(member.hinges for member in structure.beams)
    work.say(
        "Replace the supports by their reactions, each drawn in its positive sense. ",
        HINGE_RULE if hinged else "",
        resultant_rule(problem),
        moment_sense(problem),
    )
    case.solve(structure.reactions)
    _inclined_components(work, structure)
    return case


def _plan_from_the_free_joints(structure: Structure) -> list[Move]:
    """For a space truss with more reactions than the whole can give, if its joints yield one force at a time."""
    if structure.problem.kind != "space-truss" or len(structure.reactions) <= EQUATIONS_IN_SPACE:
        return []
    plan = plan_statics(structure, (), local=True, may_shorten=lambda: True)
    return plan if len(plan) == len(structure.actions) else []


def _bars_before_reactions(work: Worksheet, plan: Sequence[Move]) -> LoadCase:
    structure = structure_of(work.problem)
    case = LoadCase(work, structure, plan, work.problem.loads, {})
    case.rows = FreeBodyRows(work)
    if is_sampled(work):
        case.lines_left = SAMPLE_LINES
    work.step("Bar forces")
    work.say(
        "There are more reactions than the six equations of the whole truss can give, so begin with the bars. ",
        *_introduction(structure, structure.bars, by_spans=False),
    )
    case.solve(structure.bars)
    if is_sampled(work):
        work.state("The others are worked in the same way, and the results are tabulated below.")
    work.step("Reactions")
    work.say("Each reaction balances the bars and the loads at its joint.")
    case.lines_left = len(structure.reactions)
    for reaction in structure.reactions:  # support by support, whatever the order of the plan
        case.solve([reaction])
    _inclined_components(work, structure)
    return case


def resultant_rule(problem: Problem) -> str:
    """Where the products for a varying load come from."""
    varying = [load.sizes for load in problem.each(SpreadLoad) if load.sizes[0] != load.sizes[1]]
    if any(all(sizes) for sizes in varying):
        return (
            "A varying load is taken as two triangles, each as tall as one of its ends. A triangle's resultant acts a "
            "third of the way from its tall end. "
        )
    return "The resultant of a triangular load acts a third of the way from its tall end. " if varying else ""


def moment_sense(problem: Problem) -> str:
    if problem.plane:
        return f"Moments are summed {'clockwise' if problem.convention == 'cw' else 'counterclockwise'}."
    return "Moments are summed about the axis named, by the right-hand rule."


def complete(work: Worksheet) -> None:
    """Every reaction, bar force and end force that the method has not named yet."""
    problem, structure = work.problem, structure_of(work.problem)
    known = known_actions(work, structure)
    missing = [action for action in structure.actions if action not in known]
    if not problem.loads:
        for action in missing:
            work.define(action.name, 0)
    elif not known:
        reactions_by_statics(work)
        complete(work)
        return
    elif missing:
        with work.silently(_cuts_will_do(structure, missing)):
            _by_statics(work, structure, missing)
    with work.silently(not problem.loads):
        _inclined_components(work, structure)
    _name_the_rest(work, structure)


def _is_short_beam(structure: Structure) -> bool:
    """Few forces lie to one side of any cut, and the question names no end force."""
    problem = structure.problem
    forces = len(problem.loads) + len(structure.reactions)
    few = len(problem.members) <= SHORT_BEAM and forces <= FEW_FORCES
    in_one_line = problem.kind == "beam" and not structure.bars and len(problem.nodes) == len(problem.members) + 1
    return few and in_one_line and not any(name.role is Role.END_FORCE for name in problem.find)


def _cuts_will_do(structure: Structure, missing: Sequence[Action]) -> bool:
    """Once a short beam's reactions are known, its cuts need nothing else, so its end forces need no working."""
    return _is_short_beam(structure) and not any(action.restraint for action in missing)


def unwritten_end_actions(work: Worksheet) -> set[Action]:
    """After `complete`: those of a short beam that it worked in silence, once the reactions were known."""
    structure = structure_of(work.problem)
    if work.end_forces_shown or not _is_short_beam(structure):
        return set()
    known = known_actions(work, structure)
    last_reaction = max(known[action].serial for action in structure.reactions)
    later = {action for action, force in known.items() if force.serial > last_reaction}
    return later if any(action.name.effect is Effect.SHEAR for action in later) else set()


def _by_statics(work: Worksheet, structure: Structure, missing: Sequence[Action]) -> None:
    problem, known = work.problem, known_actions(work, structure)
    local = not any(action.bar or (action.couple and action.member) for action in missing)
    sampled = is_sampled(work)
    work.step(_title(missing))
    case = LoadCase(work, structure, (), problem.loads, known)
    case.rows = FreeBodyRows(work)
    spans = spans_with_known_moments(case) if local else []
    work.say(*_introduction(structure, missing, bool(spans)))
    find_span_shears(case, spans, sampled)
    plan = shortest_plan(work, case.forces, local)
    case.follow(plan)
    if sampled:
        case.lines_left = SAMPLE_LINES
    case.solve(action for move in plan for action in move.unknowns)
    if len(case.forces) < len(structure.actions):
        settle_axial_forces(work, structure)
    if sampled:
        work.state("The others are worked in the same way, and the results are tabulated below.")


def is_sampled(work: Worksheet) -> bool:
    """Whether only the first few members and joints are worked on the page."""
    problem = work.problem
    if not structure_of(problem).beams:
        return Repeats(work, len(problem.nodes), most=24).tabulated
    return is_large(problem) and (work.detail < Detail.FULL or Repeats(work, len(problem.members)).tabulated)


def _title(missing: Sequence[Action]) -> str:
    kinds = {
        "bar forces": any(action.bar for action in missing),
        "end forces": any(action.member and not action.bar for action in missing),
        "reactions": any(action.restraint for action in missing),
    }
    return listed(kind for kind, wanted in kinds.items() if wanted).capitalize()


def _introduction(structure: Structure, missing: Sequence[Action], by_spans: bool) -> Iterator[Part]:
    problem = structure.problem
    drawn = "An unknown is drawn in its positive sense, and a known force as it acts. "
    if all(action.bar or action.restraint for action in missing):
        yield "Take each joint in turn as a free body. "
        yield "An unknown bar force is drawn in tension, and a known force as it acts." if structure.bars else drawn
        return
    if by_spans:
        yield from worded(
            "An end shear, positive clockwise, is $V^0$ of a simple span plus the share of the end moments. "
        )
    else:
        yield f"Take each member and each joint as a free body. {drawn}"
        yield SHEAR_RULE if problem.plane else ""
    yield resultant_rule(problem)
    loaded = loads_by_holder(problem, problem.loads)
    summed_along = [member for member in structure.beams if not by_spans or member in loaded]
    if not problem.plane or any(map(is_inclined, summed_along)):
        yield "A member's own axis x′ runs from its first node. "
    if not problem.plane:
        yield "An end shear is positive along its axis at the member's first node, and against it at the second. "
        yield "An end action that nothing opposes is zero, and gets no line. "
    effects = {action.name.effect for action in missing if not action.bar}
    words = {Effect.AXIAL: "axial force", Effect.TORSION: "torque"}
    if carried := [word for effect, word in words.items() if effect in effects]:
        yield f"Only a load along a member changes its {listed(carried)}. "
    if not by_spans:
        yield moment_sense(problem)


def _inclined_components(work: Worksheet, structure: Structure) -> None:
    for action in structure.reactions:
        if action.restraint and action.restraint.axis == "n":
            for axis, direction in (("n", action.restraint.direction), ("x", AXES["x"]), ("y", AXES["y"])):
                if str(name := Name.reaction(axis, action.node)) not in work.values:
                    component = times(action.direction.dot(direction), work.values[str(action.name)])
                    work.add(Line(work.define(name, component)))


def _name_the_rest(work: Worksheet, structure: Structure) -> None:
    """What is zero from the start, and a bar's force under its other name."""
    problem = work.problem
    for action, force in known_actions(work, structure).items():
        for name in spellings(action):
            work.alias(name, force)
    zero = [Name("Rx", r.node) for r in problem.restraints if r.axis == "x"]
    zero += [Name(head, r.node) for r in problem.restraints if r.angled for head in ("Rx", "Ry")]
    ends = [(member, node) for member in structure.beams for node in member.nodes]
    zero += [Name(head, node, m.far(node)) for m, node in ends for head in end_directions(problem, m, node)]
    for name in zero:
        if str(name) not in work.values:
            work.define(name, 0)
