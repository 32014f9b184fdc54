"""From whatever a method has found to every reaction and end force, by statics."""

from collections.abc import Iterator, Mapping, Sequence

from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Structure, end_directions, structure_of
from solutionbook.mechanics.statics import plan_statics
from solutionbook.methods.shared.closing.force_summary import end_force_table
from solutionbook.methods.shared.statics.load_case import LoadCase, arrow_for, known_actions, spellings
from solutionbook.methods.shared.statics.undecided import settle_axial_forces
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import kind_of, listed
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.loads import NodeLoad, SpreadLoad
from solutionbook.problem.model import Name, Problem
from solutionbook.trace import Figure, Line, Panel, Quantity, Worksheet, given, times
from solutionbook.trace.drawings.common import Arrow, JointBody, Sketch
from solutionbook.trace.naming import describe

SAMPLE_LINES = 10
SHEAR_RULE = "A shear is positive when it turns its member clockwise. "
HINGE_RULE = "A hinge carries no moment, so the moments about it of the forces on one side add up to zero. "


def reactions_by_statics(work: Worksheet) -> LoadCase:
    """The first step for a determinate structure. The case that it returns can go on to any other force."""
    problem, structure = work.problem, structure_of(work.problem)
    case = LoadCase(work, structure, plan_statics(structure, ()), problem.loads, {})
    work.step("Reactions")
    hinged = any(member.hinges for member in structure.beams)
    work.say(
        "Replace the supports by their reactions, each drawn in its positive sense. ",
        HINGE_RULE if hinged else "",
        resultant_rule(problem),
        moment_sense(problem),
    )
    arrows = [Arrow(a.node, a.direction, describe(problem, a.name).symbol, a.couple) for a in structure.reactions]
    work.figure(Sketch(problem, supports=False, arrows=arrows), f"The {kind_of(problem)} as a free body")
    case.solve(structure.reactions)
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
        _by_statics(work, structure, missing)
    with work.silently(not problem.loads):
        _inclined_components(work, structure)
    _name_the_rest(work, structure)


def complete_in_a_table(work: Worksheet) -> None:
    """`complete` for a beam whose reactions are known, where each end force is a sum that can be done by eye."""
    problem, structure = work.problem, structure_of(work.problem)
    known = known_actions(work, structure)
    work.step("End forces")
    with work.silently():
        LoadCase(work, structure, plan_statics(structure, known), problem.loads, known).solve(structure.actions)
    _name_the_rest(work, structure)
    work.say(
        "The reactions are known, so the shear and moment at the end of a member balance the forces on one side of "
        f"it. {SHEAR_RULE}"
    )
    if not is_large(problem):  # a longer beam has the table in place of its free bodies
        work.add(end_force_table(work, structure))


def _by_statics(work: Worksheet, structure: Structure, missing: Sequence[Action]) -> None:
    problem = work.problem
    work.step(_title(missing))
    work.say(*_introduction(structure, missing))
    known = known_actions(work, structure)
    if problem.kind == "truss" and len(problem.nodes) <= MANY and any(action.bar for action in missing):
        panels = [Panel(_joint_body(structure, node, known)) for node in problem.nodes]
        work.add(Figure(panels, "Each joint as a free body, with every bar drawn in tension"))
    local = not any(action.bar or (action.couple and action.member) for action in missing)
    plan = plan_statics(structure, known, local)
    case = LoadCase(work, structure, plan, problem.loads, known)
    large = is_large(problem) and bool(structure.beams)
    if large:
        case.lines_left = SAMPLE_LINES
    case.solve(action for move in plan for action in move.unknowns)
    if len(case.forces) < len(structure.actions):
        settle_axial_forces(work, structure)
    if large:
        work.say("The other members and joints are worked in the same way, and the results are tabulated below.")


def _joint_body(structure: Structure, node: str, known: Mapping[Action, Quantity]) -> JointBody:
    problem, actions = structure.problem, structure.on[node]
    symbols = {action: describe(problem, action.name).symbol for action in actions}
    pulls = [(bar.direction if bar.node == node else -bar.direction, symbols[bar]) for bar in actions if bar.bar]
    loads = problem.each(NodeLoad, node)
    forces = [Arrow(node, load.direction, given(None, load.size, FORCE), style="load") for load in loads]
    for action in (action for action in actions if action.restraint):
        if action not in known:
            forces.append(Arrow(node, action.direction, symbols[action]))
        elif known[action].value:
            forces.append(arrow_for(structure, action, known[action]))
    return JointBody(node, pulls, forces)


def _title(missing: Sequence[Action]) -> str:
    kinds = ["end forces" if a.member and not a.bar else "bar forces" if a.bar else "reactions" for a in missing]
    return listed(kind for kind in ("bar forces", "end forces", "reactions") if kind in kinds).capitalize()


def _introduction(structure: Structure, missing: Sequence[Action]) -> Iterator[str]:
    problem = structure.problem
    if not structure.beams or all(action.bar or action.restraint for action in missing):
        yield "Take each joint in turn as a free body. "
        yield "A bar in tension pulls on its joints." if structure.bars else ""
        return
    yield "Take each member as a free body under its loads and end actions, and then each joint. "
    yield resultant_rule(problem)
    if problem.plane:
        yield SHEAR_RULE
    if not problem.plane or any(sum(map(bool, member.axes[0])) > 1 for member in structure.beams):
        yield "Primed axes are the member's own, with x′ along it from its first node. "
    if not problem.plane:
        yield "An end shear is positive along its axis at the member's first node, and against it at the second. "
    heads = {action.name.head for action in missing if not action.bar}
    if carried := [word for head, word in (("N", "axial force"), ("T", "torque")) if head in heads]:
        yield f"With no load along it, a member has the same {listed(carried)} at both ends. "
    yield moment_sense(problem)


def _inclined_components(work: Worksheet, structure: Structure) -> None:
    for action in structure.reactions:
        if action.restraint and action.restraint.axis == "n":
            for axis, direction in (("n", action.restraint.direction), ("x", AXES["x"]), ("y", AXES["y"])):
                if str(name := Name(f"R{axis}", action.node)) not in work.values:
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
