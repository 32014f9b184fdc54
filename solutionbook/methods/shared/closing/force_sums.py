"""The check that the loads and reactions balance: ΣF, and ΣM about a point that no reaction was found from."""

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Structure
from solutionbook.mechanics.free_bodies import Balance, balances, free_body, moment_axes, point_on
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions, sum_symbol
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import Expr, Line, Rounding, Text, Worksheet, add, derived
from solutionbook.trace.printing.formulas import vanishes
from solutionbook.trace.printing.numbers import is_rounded, leading_place

MOST_TERMS = 24  # past this many, the reactions and the loads are each summed first


@record
class _Centre:
    name: str
    point: Vector
    words: str = ""  # where it is, if it is no node


def sum_the_forces(work: Worksheet, structure: Structure) -> None:
    """The verdict on these sums is the independent check's. A brief solution has only the last of them."""
    problem = work.problem
    case = LoadCase(work, structure, (), problem.loads, known_actions(work, structure))
    whole, centre = free_body(structure, "whole", structure.holders), _moment_centre(structure)
    sums = [balance for balance in balances(structure, whole) if balance.about is None]
    sums += [
        Balance(whole, AXES[axis] * problem.sense, centre.point, axis, centre.name, sample=problem.sample)
        for axis in moment_axes(problem, whole)
    ]
    lines = [line for balance in sums if (line := balance_line(case, balance))]
    if not lines:
        work.force_sums = (Text(("No load or reaction acts, so ΣF and ΣM are zero.",)),)
        return
    if work.detail is Detail.BRIEF:
        lines = lines[-1:]
    terms = [term for line in lines if line.quantity.formula for term in line.quantity.formula.leaves()]
    rounded = any(line.quantity.value for line in lines) or any(is_rounded(problem, term) for term in terms)
    caveat = ", to the figures shown" if rounded else ""
    opening = Text((f"The loads and reactions on the whole structure balance{caveat}{centre.words}:",))
    work.force_sums = (opening, *lines)


def _moment_centre(structure: Structure) -> _Centre:
    """Reactions come from moments about supports and hinges, so a sum about one of those would prove nothing new."""
    problem = structure.problem
    used = {action.node for action in structure.reactions}
    used |= {node for member in structure.beams for node in member.hinges}
    choices = [_Centre(node, point) for node, point in problem.nodes.items() if node not in used]
    spare = next(name for name in ("O", "O′", "O″") if name not in problem.nodes)
    choices += [
        _Centre(spare, point_on(problem, member, member.length / 2), f" ({spare} is the middle of {member.label})")
        for member in list(problem.members.values())[:3]
    ]

    def reactions_missed(centre: _Centre) -> int:
        forces = (action for action in structure.reactions if not action.couple)
        return sum(not (problem.nodes[force.node] - centre.point).cross(force.direction) for force in forces)

    nodes = [centre for centre in choices if not centre.words]
    return min(nodes[:12] or choices, key=reactions_missed)


def balance_line(case: LoadCase, balance: Balance) -> Line | None:
    """A sum of known forces that should come to zero. None if it has no terms."""
    problem = case.work.problem
    groups = balance.action_terms(problem), balance.load_terms(problem, case.loads)
    sums = [case.as_drawn(terms, last=balance.about is None) for terms in groups]
    many = sum(map(len, groups)) > MOST_TERMS
    formula = add(map(derived, sums) if many else sums)
    if vanishes(formula):
        return None
    total = derived(formula, sum_symbol(balance, problem.plane), FORCE if balance.about is None else MOMENT)
    if total.value:
        total.rounding = _to_the_largest_term(formula, problem.options.precision)
    return Line(total, in_letters=False, note="(all the reactions, and all the loads)" if many else "")


def _to_the_largest_term(formula: Expr, precision: int) -> Rounding:
    """What an iteration leaves over is shown to the decimals of the largest term."""
    terms = [term.value for term in formula.children or [formula]]
    largest = max(leading_place(size) for term in terms for size in term.terms.values())
    return Rounding(decimals=max(precision - 1 - largest, 0))
