"""How every solution of a structure ends: the remaining forces, the diagrams, the displacements and the answers."""

from solutionbook.mechanics.actions import Action, Structure, structure_of
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.closing.asked import asks_for_peaks, is_deflection_question
from solutionbook.methods.shared.closing.deflected_shape import deflection_of, shape_panels
from solutionbook.methods.shared.closing.deflection_limit import compare_with_limit
from solutionbook.methods.shared.closing.diagrams import draw_diagrams
from solutionbook.methods.shared.closing.displacements import find_by_unit_load, still_to_find
from solutionbook.methods.shared.closing.force_summary import MOST_ANSWERS, show_forces
from solutionbook.methods.shared.closing.force_sums import sum_the_forces
from solutionbook.methods.shared.closing.largest_deflection import LARGEST, largest_deflection, limit_of
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.end_forces import complete, is_sampled, unwritten_end_actions
from solutionbook.methods.shared.statics.load_case import known_actions
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import LENGTH
from solutionbook.trace import Figure, Quantity, Worksheet


def finish(work: Worksheet, released: Released | None = None) -> None:
    """A force method passes its released structure, for the unit loads of `find`."""
    forces_needed = not is_deflection_question(work.problem) or still_to_find(work) or _needs_the_largest(work)
    with work.silently(not forces_needed):
        complete(work)
    conclude(work, released)


def conclude(work: Worksheet, released: Released | None = None, every_force: bool = False) -> None:
    """The steps after `complete`: displacements, free bodies, diagrams, answers and the sums of the forces.

    Without `every_force`, a deflection question's forces are worked in silence, so that each keeps its name.
    """
    problem, structure = work.problem, structure_of(work.problem)
    if not problem.loads:
        _at_rest(work)
        return
    forces_wanted = every_force or not is_deflection_question(problem)
    if problem.find_along:
        from solutionbook.methods.shared.closing.along.steps import movements_by_unit_load

        movements_by_unit_load(work, released)
    find_by_unit_load(work, still_to_find(work), released)
    with work.silently(not forces_wanted):
        show_forces(work)
    integrating = _needs_the_largest(work)
    with work.silently(not forces_wanted and not integrating):
        functions = draw_diagrams(work, every_cut=integrating or asks_for_peaks(problem)) if structure.beams else {}
    along: list[Quantity] = []
    if problem.find_along:
        from solutionbook.methods.shared.closing.along.steps import results_along

        along = results_along(work, functions)
    if integrating:
        largest_deflection(work, functions, deflection_of(work, functions))
    elif not (forces_wanted and structure.beams) and (shape := shape_panels(work, functions)):
        work.add(Figure(shape))  # elsewhere it stands with the diagrams
    _list_every_force(work, structure)
    if forces_wanted:
        work.answer(*_forces_found(work, structure))
    work.answer(*(work.values[str(name)] for name in problem.find), *along)
    work.answer(*(work.values[name] for name in ("uy_max", "x_uy_max") if name in work.values))
    if limit := limit_of(problem):
        compare_with_limit(work, limit)
    sum_the_forces(work, structure)


def _needs_the_largest(work: Worksheet) -> bool:
    """Whether the largest deflection is wanted, and the method has not found it."""
    wanted = LARGEST in work.problem.find or bool(limit_of(work.problem))
    return wanted and str(LARGEST) not in work.values


def _at_rest(work: Worksheet) -> None:
    if work.problem.find_along:
        from solutionbook.methods.shared.closing.along.steps import at_rest

        at_rest(work)
    for name in work.problem.find:
        if str(name) not in work.values:
            work.define(name, 0)
    if LARGEST in work.problem.find and "x_uy_max" not in work.values:
        work.define(
            "x_uy_max", min((point.x for point in work.problem.nodes.values()), key=work.problem.number), LENGTH
        )


def _list_every_force(work: Worksheet, structure: Structure) -> None:
    """Programs read these among the answers at every depth, though a page may not print them."""
    problem, forces = work.problem, known_actions(work, structure)
    members = [a for a in structure.actions if a.bar or (a.member and a.couple and forces[a].value)]
    is_large = max(len(problem.members), static_indeterminacy(problem)) > MANY
    if len(members) > MOST_ANSWERS or (structure.beams and is_large):
        members = []
    found = (*work.answers, *_reactions(work, structure), *(forces[action] for action in members))
    work.listed += [quantity.name for quantity in found if quantity.name]


def _reactions(work: Worksheet, structure: Structure) -> list[Quantity]:
    forces = known_actions(work, structure)
    inclined = [f"R{axis}_{r.node}" for r in work.problem.reactions if r.axis == "n" for axis in "xy"]
    return [*(forces[action] for action in structure.reactions), *(work.values[name] for name in inclined)]


def _repeats_a_reaction(work: Worksheet, structure: Structure, moment: Action) -> bool:
    """Whether this is the end moment of the only member at a fixed support, in a plane."""
    problem, node = work.problem, moment.node
    fixing = [work.values[str(action.name)] for action in structure.on[node] if action.restraint and action.couple]
    is_alone = problem.plane and len(problem.members_at[node]) == 1
    return is_alone and any(each.value == work.values[str(moment.name)].value for each in fixing)


def _forces_found(work: Worksheet, structure: Structure) -> list[Quantity]:
    """The reactions, and the bar forces and end moments unless a table or a diagram has them."""
    forces, unwritten = known_actions(work, structure), unwritten_end_actions(work)
    reactions = _reactions(work, structure)
    moments = {action for action in structure.actions if action.member and action.couple and forces[action].value}
    moments -= {action for action in moments if _repeats_a_reaction(work, structure, action)}
    members = [forces[a] for a in structure.actions if a.bar or (a in moments and a not in unwritten)]
    if len(members) > MOST_ANSWERS or (structure.beams and is_sampled(work)):
        return reactions
    return [*reactions, *members]
