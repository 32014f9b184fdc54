"""The forces of a solved structure, gathered in a figure and in tables."""

from collections.abc import Mapping
from dataclasses import replace

from solutionbook.mechanics.actions import Action, Structure, end_directions, structure_of
from solutionbook.methods.shared.statics.end_forces import is_sampled, unwritten_end_actions
from solutionbook.methods.shared.statics.free_body_figures import arrow_for
from solutionbook.methods.shared.statics.load_case import known_actions
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import kind_of, with_unit
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.trace import Inline, Letter, Table, Worksheet
from solutionbook.trace.drawings.common import Arrow, BarForces, FreeBodies, Sketch
from solutionbook.trace.drawings.free_body import FreeBodyDiagram

MOST_ANSWERS = 24  # past this many, member forces are left to their table


def show_forces(work: Worksheet) -> None:
    """A step that gathers the forces in a figure or a table, unless the working has drawn them all already."""
    problem, structure = work.problem, structure_of(work.problem)
    forces = known_actions(work, structure)
    arrows = {action: arrow_for(structure, action, size) for action, size in forces.items() if size.value}
    reactions = [arrow for action, arrow in arrows.items() if action.restraint]
    if not structure.beams:
        are_answers = len(structure.bars) <= MOST_ANSWERS and not is_sampled(work)
        if are_answers and work.detail is Detail.BRIEF:
            return
        work.step("Forces in the truss", common=True)
        bars = {action.member.name: forces[action].value for action in structure.bars if action.member}
        work.say("The bar forces are gathered here, with the reactions drawn as they act.")
        work.figure(BarForces(problem, bars, reactions), "Bar forces and reactions")
        with work.silently(are_answers and work.detail < Detail.FULL):  # a table would be their third list
            _add_bar_table(work, structure)
    elif not problem.plane or is_large(problem):
        work.step("Forces on the members", common=True)
        work.say("The reactions hold the whole structure in equilibrium, and the end actions hold each member.")
        if work.detail > Detail.BRIEF and not _is_drawn_whole(work):
            work.figure(Sketch(problem, supports=False, arrows=reactions), "Loads and reactions, drawn as they act")
        work.add(end_force_table(work, structure))
        _add_bar_table(work, structure)
    elif _wants_members_drawn(work, structure):
        work.step("Free bodies", common=True)
        _draw_members(work, structure, arrows)
        _add_bar_table(work, structure)


def _is_drawn_whole(work: Worksheet) -> bool:
    problem = work.problem
    bodies = [drawing for drawing in work.drawings if isinstance(drawing, FreeBodyDiagram)]
    return any(len(body.members) == len(problem.members) and body.whole.loads == problem.loads for body in bodies)


def _wants_members_drawn(work: Worksheet, structure: Structure) -> bool:
    """A full solution also gathers a frame's members in one figure, with every force known."""
    if unwritten_end_actions(work) or work.detail is Detail.BRIEF:
        return False
    bodies = [drawing for drawing in work.drawings if isinstance(drawing, FreeBodyDiagram) and not drawing.joints]
    drawn = {name for body in bodies for name in body.members}
    accounted_for = work.end_forces_shown or bool(work.images)  # by a step of their own, or by symmetry
    if not accounted_for and any(member.name not in drawn for member in structure.beams):
        return True
    return work.detail is Detail.FULL and work.problem.kind == "frame"


def _draw_members(work: Worksheet, structure: Structure, arrows: Mapping[Action, Arrow]) -> None:
    problem = work.problem
    each = "each member" if len(problem.members) > 1 else f"the {kind_of(problem)}"
    work.say(f"With every end force known, {each} is in equilibrium by itself.")
    ends = [arrow for action, arrow in arrows.items() if action.member and not action.bar]
    for bar in (action for action in structure.bars if action in arrows):
        pull = replace(arrows[bar], direction=-arrows[bar].direction)
        ends += [pull, replace(arrows[bar], node=bar.name.ends[1])]
    how = ", with the forces as they act"
    if any(isinstance(arrow.label, Letter) for arrow in ends):
        how = "; a force that bears a symbol is drawn in its positive sense"
    work.figure(FreeBodies(problem, ends), f"{each.capitalize()} as a free body{how}")


def end_force_table(work: Worksheet, structure: Structure) -> Table:
    problem, first = work.problem, structure.beams[0]
    heads = list(end_directions(problem, first, first.start))
    ends = [member.name_from(node) for member in structure.beams for node in member.nodes]
    rows: list[list[Inline]] = [[end, *(work.values[f"{head}_{end}"] for head in heads)] for end in ends]
    head: list[Inline] = ["end", *(_column_head(work, Name(each, *first.nodes)) for each in heads)]
    if len(heads) <= 3:  # both ends of a member fit on one line
        head, rows = head * 2, [start + end for start, end in zip(rows[::2], rows[1::2], strict=True)]
    axes = "" if problem.plane else ", in each member's own axes"
    return Table([head], rows, f"Actions on the ends of the members{axes}")


def _column_head(work: Worksheet, name: Name) -> Inline:
    assert name.effect
    return with_unit(work.problem, Letter(name.effect.value, name.axis), MOMENT if name.couple else FORCE)


def _add_bar_table(work: Worksheet, structure: Structure) -> None:
    if len(structure.bars) < 2:
        return
    problem, rows = work.problem, list[list[Inline]]()
    for action in structure.bars:
        force = work.values[str(action.name)]
        state = "tension" if work.sign(force.value) > 0 else "compression"
        rows.append([action.name.label, force, state if force.value else "none"])
    work.add(Table([["bar", with_unit(problem, Letter("N"), FORCE), "kind of force"]], rows, "Bar forces"))
