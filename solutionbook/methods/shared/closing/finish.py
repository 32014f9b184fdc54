"""How every solution of a structure ends: the remaining forces, the diagrams, the displacements and the answers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solutionbook.mechanics.actions import Action, Structure, structure_of
from solutionbook.mechanics.deflection import Deflection
from solutionbook.mechanics.free_bodies import balances, free_body
from solutionbook.methods.shared.closing.deflection_limit import compare_with_limit
from solutionbook.methods.shared.closing.diagrams import Functions, draw_diagrams
from solutionbook.methods.shared.closing.displacements import find_by_unit_load, still_to_find
from solutionbook.methods.shared.closing.force_summary import show_forces
from solutionbook.methods.shared.closing.largest_deflection import LARGEST, largest_deflection, pieces_of
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.end_forces import complete, complete_in_a_table
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions, sum_symbol
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import AT_SAMPLE
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.trace import Line, Quantity, Rounding, Text, Worksheet, add, derived
from solutionbook.trace.drawings.common import Point3, Sketch
from solutionbook.trace.printing.formulas import vanishes
from solutionbook.trace.printing.numbers import is_rounded, leading_place

MOST_TERMS = 24
MOST_ANSWERS = 24  # past this many, member forces are left to their table


def finish(work: Worksheet, released: Released | None = None) -> None:
    """A force method passes its released structure, for the unit loads of `find`."""
    complete(work)
    conclude(work, released)


def finish_briefly(work: Worksheet, released: Released | None = None) -> None:
    """For a method whose subject is the deflection of a determinate structure: a beam's end forces are only listed."""
    if work.problem.kind == "beam" and work.problem.loads:
        complete_in_a_table(work)
    else:
        complete(work)
    conclude(work, released)


def conclude(work: Worksheet, released: Released | None = None, every_shear: bool = False) -> None:
    """The steps after `complete`: displacements, free bodies, diagrams, answers and the sums of the forces."""
    problem, structure = work.problem, structure_of(work.problem)
    if not problem.loads:
        _at_rest(work)
        return
    find_by_unit_load(work, still_to_find(work), released)
    work.step("Free bodies" if structure.beams else "Forces in the truss", common=True)
    show_forces(work)
    functions = draw_diagrams(work, every_shear=every_shear) if structure.beams else {}
    shape = deflection_of(work, functions)
    limit = problem.options.deflection_limit if problem.kind == "beam" else None
    if (LARGEST in problem.find or limit) and str(LARGEST) not in work.values:
        largest_deflection(work, functions, shape)
    _draw_shape(work, {name: shape.along(member) for name, member in problem.members.items()})
    _answers(work, structure)
    if limit:
        compare_with_limit(work, limit)
    _sum_the_forces(work, structure)


def deflection_of(work: Worksheet, functions: Functions) -> Deflection:
    problem, structure = work.problem, structure_of(work.problem)
    actions = {action: problem.number(force.value) for action, force in known_actions(work, structure).items()}
    forces = {m: {effect: pieces_of(problem, each) for effect, each in found.items()} for m, found in functions.items()}
    return Deflection(structure, actions, forces)


def _draw_shape(work: Worksheet, displaced: Mapping[str, Sequence[Point3]]) -> None:
    if any(size for points in displaced.values() for point in points for size in point):
        lettered = AT_SAMPLE if work.problem.symbols else ""
        unloaded = replace(work.problem, loads=())
        work.figure(Sketch(unloaded, displaced=displaced), f"Deflected shape, much exaggerated{lettered}")


def _at_rest(work: Worksheet) -> None:
    for name in work.problem.find:
        if str(name) not in work.values:
            work.define(name, 0)
    if LARGEST in work.problem.find and "x_uy_max" not in work.values:
        work.define(
            "x_uy_max", min((point.x for point in work.problem.nodes.values()), key=work.problem.number), LENGTH
        )


def _answers(work: Worksheet, structure: Structure) -> None:
    problem, forces = work.problem, known_actions(work, structure)
    inclined = [f"R{axis}_{r.node}" for r in problem.reactions if r.axis == "n" for axis in "xy"]
    work.answer(*(forces[action] for action in structure.reactions), *(work.values[name] for name in inclined))
    members = [forces[a] for a in structure.actions if a.bar or (a.member and a.couple and forces[a].value)]
    tabulated = len(members) > MOST_ANSWERS or (structure.beams and is_large(problem))
    work.answer(*(() if tabulated else members))
    work.answer(*(work.values[str(name)] for name in problem.find))
    work.answer(*(work.values[name] for name in ("uy_max", "x_uy_max") if name in work.values))


def _reactions_alike(work: Worksheet, structure: Structure) -> dict[Action, Quantity]:
    """All to the same number of figures, whatever other lines needed, so that equal forces cancel to the eye."""
    known, rounding = known_actions(work, structure), Rounding()
    alike = {action: known[action] for action in structure.reactions}
    for action, force in alike.items():
        if force.value.exact and force.rounding.decimals is None:
            alike[action] = Quantity(force.value, force, rounding=rounding)
    return alike


def _sum_the_forces(work: Worksheet, structure: Structure) -> None:
    """ΣF and ΣM for the whole structure. The verdict on them is the independent check's."""
    problem = work.problem
    case = LoadCase(work, structure, (), problem.loads, _reactions_alike(work, structure))
    found = balances(structure, free_body(structure, "whole", structure.holders))
    nodes = [balance.node for balance in found if balance.node]
    lines: list[Line] = []
    rounded = False
    for balance in (balance for balance in found if balance.node in ("", *nodes[-1:])):
        groups = balance.action_terms(problem), balance.load_terms(problem, case.loads)
        sums = [case.formula(terms, last=balance.about is None) for terms in groups]
        many = sum(map(len, groups)) > MOST_TERMS
        formula = add(map(derived, sums) if many else sums)
        parts = [term.value for term in formula.children or [formula]]
        if vanishes(formula):
            continue
        total = derived(formula, sum_symbol(balance, problem.plane), FORCE if balance.about is None else MOMENT)
        if total.value:  # what an iteration leaves over is shown to the decimals of the largest term
            largest = max(leading_place(size) for part in parts for size in part.terms.values())
            total.rounding = Rounding(decimals=max(problem.options.precision - 1 - largest, 0))
        rounded = rounded or bool(total.value) or any(is_rounded(problem, term) for term in formula.leaves())
        lines.append(Line(total, in_letters=False, note="(all the reactions, and all the loads)" if many else ""))
    caveat = ", to the rounding of the figures shown" if rounded else ""
    opening = Text((f"The loads and reactions on the whole structure balance{caveat}:",))
    work.force_sums = (opening, *lines) if lines else (Text(("No load or reaction acts, so ΣF and ΣM are zero.",)),)
