"""The forces of a solved structure, gathered in a figure and in tables."""

from dataclasses import replace

from solutionbook.mechanics.actions import Structure, end_directions, structure_of
from solutionbook.methods.shared.statics.load_case import arrow_for, known_actions
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import kind_of, with_unit
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.trace import Inline, Letter, Table, Worksheet
from solutionbook.trace.drawings.common import BarForces, FreeBodies, Sketch


def show_forces(work: Worksheet) -> None:
    """The free bodies, or the bar forces, as a figure; and a table where a figure cannot say it all."""
    problem, structure = work.problem, structure_of(work.problem)
    forces = known_actions(work, structure)
    arrows = {action: arrow_for(structure, action, size) for action, size in forces.items() if size.value}
    reactions = [arrow for action, arrow in arrows.items() if action.restraint]
    if not structure.beams:
        bars = {action.member.name: forces[action].value for action in structure.bars if action.member}
        work.say("The bar forces are gathered here, with the reactions drawn as they act.")
        work.figure(BarForces(problem, bars, reactions), "Bar forces and reactions")
    elif problem.plane and not is_large(problem):
        each = "each member" if len(problem.members) > 1 else f"the {kind_of(problem)}"
        work.say(f"With every end force known, {each} is in equilibrium by itself.")
        ends = [arrow for action, arrow in arrows.items() if action.member and not action.bar]
        for bar in (action for action in structure.bars if action in arrows):
            pull = replace(arrows[bar], direction=-arrows[bar].direction)
            ends += [pull, replace(arrows[bar], node=bar.name.far or "")]
        named = any(isinstance(arrow.label, Letter) for arrow in ends)
        how = (
            "; a force that bears a symbol is drawn in its positive sense" if named else ", with the forces as they act"
        )
        work.figure(FreeBodies(problem, ends), f"{each.capitalize()} as a free body{how}")
    else:
        work.say("The reactions hold the whole structure in equilibrium, and the end actions hold each member.")
        work.figure(Sketch(problem, supports=False, arrows=reactions), "Loads and reactions, drawn as they act")
        work.add(end_force_table(work, structure))
    if len(structure.bars) > 1:
        work.add(_bar_table(work, structure))


def end_force_table(work: Worksheet, structure: Structure) -> Table:
    problem, first = work.problem, structure.beams[0]
    heads = list(end_directions(problem, first, first.start))
    ends = [member.name_from(node) for member in structure.beams for node in member.nodes]
    rows: list[list[Inline]] = [[end, *(work.values[f"{head}_{end}"] for head in heads)] for end in ends]
    head: list[Inline] = [
        "end",
        *(with_unit(problem, Letter(h[0], h[1:]), MOMENT if h[0] in "MT" else FORCE) for h in heads),
    ]
    if len(heads) <= 3:  # both ends of a member fit on one line
        head, rows = head * 2, [start + end for start, end in zip(rows[::2], rows[1::2], strict=True)]
    axes = "" if problem.plane else ", in each member's own axes"
    return Table([head], rows, f"Actions on the ends of the members{axes}")


def _bar_table(work: Worksheet, structure: Structure) -> Table:
    problem, rows = work.problem, list[list[Inline]]()
    for action in structure.bars:
        force = work.values[str(action.name)]
        state = "none" if not force.value else "tension" if problem.number(force.value) > 0 else "compression"
        rows.append([str(action.name)[2:], force.value, state])
    return Table([["bar", with_unit(problem, Letter("N"), FORCE), "kind of force"]], rows, "Bar forces")
