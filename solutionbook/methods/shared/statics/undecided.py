"""Axial forces that neither statics nor bending decides, because the members do not stretch."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.redundants import undecided
from solutionbook.mechanics.sections import AXIAL, segments_from_start
from solutionbook.mechanics.statics import plan_statics
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.statics.load_case import LoadCase, Tag, known_actions
from solutionbook.methods.shared.writing.equations import Unknown, is_large, linear_sum, solve_equations
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, with_unit, worded
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.model import Member
from solutionbook.trace import (
    Equation,
    Inline,
    Integral,
    Letter,
    Quantity,
    Sigma,
    Table,
    Worksheet,
    add,
    derived,
    expr,
    given,
)
from solutionbook.trace.naming import describe

EQUAL_STIFFNESS = "Take the limit for an equal, very large EA in every such member"


def settle_axial_forces(work: Worksheet, structure: Structure) -> None:
    problem, known = work.problem, known_actions(work, structure)
    left_open = undecided(structure, known)
    plan = plan_statics(structure, {*known, *left_open}, local=True)
    symbols = [describe(problem, action.name).symbol for action in left_open]
    work.state(
        "Statics leaves ",
        *listed_parts(symbols),
        f" undecided, and so does bending, since the members do not stretch. {EQUAL_STIFFNESS}: then ",
        Equation(Sigma(Letter("n") * Letter("N") * Letter("L")), expr(0)),
        *worded(", where $n$ is the axial force from a unit value of an undecided force. "),
        f"First set {agreeing(left_open, 'it', 'them')} to zero.",
    )

    def case(unit: Action | None, mark: str) -> LoadCase:
        start = {action: given(None, ONE if action is unit else ZERO) for action in (*known, *left_open)}
        words = f"with {unit.name} = 1" if unit else "with the undecided forces zero"
        tag = Tag(mark, words, FORCE) if unit else Tag(mark, words)
        return LoadCase(work, structure, plan, () if unit else problem.loads, start if unit else start | known, tag)

    loaded, units = case(None, "a"), [case(action, f"a{i + 1}") for i, action in enumerate(left_open)]
    with work.silently():
        n = {member: [_mean_axial(unit, member) for unit in units] for member in problem.members.values()}
    members = [member for member, forces in n.items() if any(force.value for force in forces)]
    N = {member: _mean_axial(loaded, member) for member in members}
    found = _solve_for(work, [Unknown(a.name, s) for a, s in zip(left_open, symbols, strict=True)], N, n)
    final = LoadCase(work, structure, plan, problem.loads, known | dict(zip(left_open, found, strict=True)))
    final.rows = FreeBodyRows(work)
    if is_large(problem):
        final.lines_left = len(left_open)
    final.solve(structure.actions)


def _solve_for(
    work: Worksheet, unknowns: Sequence[Unknown], N: Mapping[Member, Quantity], n: Mapping[Member, Sequence[Quantity]]
) -> list[Quantity]:
    """The table of N and n, and Σ n·N·L = 0 for each unknown."""
    problem, members, indices = work.problem, list(N), range(len(unknowns))
    symbols = [unknown.symbol for unknown in unknowns]
    head = [Letter("n", str(i + 1)) for i in indices]
    rows: list[list[Inline]] = [[m.label, given("L", m.length), N[m], *n[m]] for m in members]
    columns = [with_unit(problem, Letter("L"), LENGTH), with_unit(problem, Letter("N"), FORCE), *head]
    work.add(Table([["member", *columns]], rows, "Mean axial forces, with the undecided forces zero and with each one"))
    matrix = [[derived(add(n[m][i] * n[m][j] * m.length for m in members)) for j in indices] for i in indices]
    right = [derived(-add(n[m][i] * N[m] * m.length for m in members)) for i in indices]
    numbers = {m: [force.scaled(1) for force in (N[m], *n[m])] for m in members}  # without their own symbols
    for i in indices:
        loaded = [(m, real, units) for m, (real, *units) in numbers.items() if units[i].value]
        full = add(units[i] * linear_sum([real, *units], [expr(1), *symbols]) * m.length for m, real, units in loaded)
        work.add(Equation(linear_sum(matrix[i], symbols), right[i], general=Equation(full, expr(0)), label=str(i + 1)))
    return solve_equations(work, matrix, right, unknowns)


def _mean_axial(case: LoadCase, member: Member) -> Quantity:
    if member.bar or member not in case.loads:
        return case.force(case.structure.of_member[member][0])
    integrals = [
        Integral(case.formula(segment.terms(AXIAL, case.loads)), *map(expr, segment.limits))
        for segment in segments_from_start(case.structure, member)
    ]
    return derived(add(integrals) / member.length)
