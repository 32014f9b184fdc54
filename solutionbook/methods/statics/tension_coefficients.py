"""Tension coefficients: the joints of a determinate truss solved in t = N/L, which needs only the bars' projections."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf

from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.free_bodies import NORMAL, Balance, Term, is_inclined, span_of
from solutionbook.mechanics.statics import Move
from solutionbook.mechanics.trusses.joint_order import plan_joints
from solutionbook.methods.declaration import Method
from solutionbook.methods.report.statement import response_wanted
from solutionbook.methods.shared.closing.displacements import still_to_find
from solutionbook.methods.shared.closing.finish import conclude
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.statics.end_forces import SAMPLE_LINES, complete, is_sampled, moment_sense
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.statics.load_case import LoadCase
from solutionbook.methods.shared.writing.equations import Unknown, solve_by_elimination
from solutionbook.methods.shared.writing.geometry import direction_cosines
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.methods.statics import equilibrium
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH
from solutionbook.problem.model import Detail, Member, Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Line, Part, Quantity, Sqrt, Table, Worksheet, add, given
from solutionbook.trace.naming import describe
from solutionbook.trace.usual_slips import UsualSlip

MOST_LINES = 24  # of N = tL; more bars are tabulated
NO_LENGTH = "You seem to have taken the tension coefficient for the force. Multiply it by the bar's length."
OVER_LENGTH = "You seem to have divided the tension coefficient by the bar's length. The force is their product."
FORCE_FOR_T = "You seem to have given the bar's force. Its tension coefficient is that force over its length."


def objection(problem: Problem) -> str | None:
    if problem.kind not in ("truss", "space-truss"):
        return "it takes trusses only"
    if indeterminate := equilibrium.objection(problem):
        return indeterminate
    return None if problem.loads else "there are no loads"


def solve(work: Worksheet) -> None:
    static_degree(work)
    work.say("The truss is stable and statically determinate, so the equilibrium of its joints gives every force.")
    lengths = _projections_and_lengths(work)
    coefficients = _solve_the_joints(work)
    _bar_forces(work, coefficients, lengths)
    complete(work)


def _symbol(problem: Problem, base: str, bar: Action) -> Letter:
    return replace(describe(problem, bar.name).symbol, base=base)


def _projections_and_lengths(work: Worksheet) -> dict[Action, Quantity]:
    problem, axes = work.problem, "xy" if work.problem.plane else "xyz"
    work.step("Projections and lengths")
    work.state(*worded("A bar's tension coefficient is its force over its length, $t$ = $N$/$L$."))
    work.say(*worded(
        "A bar in tension pulls on a joint with a force whose part along $x$ is $N$·$Δx$/$L$ = $t$·$Δx$, and likewise "
        "along each other axis. So the equations need only the projections, and the lengths wait until the end."
    ))  # fmt: skip
    lengths, rows = {}, list[list[Inline]]()
    for bar in structure_of(problem).bars:
        projections = [given(None, getattr(span_of(problem, bar), axis), LENGTH) for axis in axes]
        lengths[bar] = work.define(
            f"L_{bar.name.where}", _length(problem, bar, projections), LENGTH, f"the length of {bar.name.label}",
            symbol=_symbol(problem, "L", bar),
        )  # fmt: skip
        rows.append([bar.name.label, *projections, lengths[bar]])
    spans = [Letter(f"Δ{axis}") for axis in axes]
    if inclined := [length for length in lengths.values() if isinstance(length.formula, Sqrt)]:
        with work.from_detail(Detail.NORMAL):
            work.add(Line(inclined[0], "For example:", general=Sqrt(add(span**2 for span in spans)), in_letters=False))
    head: list[Inline] = ["bar", *(with_unit(problem, symbol, LENGTH) for symbol in (*spans, Letter("L")))]
    work.add(Table([head], rows, "Projections, from each bar's first joint to its second, and lengths"))
    return lengths


def _length(problem: Problem, bar: Action, projections: Sequence[Quantity]) -> Expr:
    assert bar.member
    squares = [projection**2 for projection in projections if projection.value]
    if len(squares) > 1 and bar.member.length.exact:
        return Sqrt(add(squares), problem.sample)
    return given(None, bar.member.length, LENGTH)


@record(eq=False)
class _InCoefficients(Move):
    """The same equations, in which a bar's force is its tension coefficient times its projections."""

    @cached_property
    def terms(self) -> list[list[Term]]:
        return [list(self._terms(balance)) for balance in self.balances]

    def _terms(self, balance: Balance) -> Iterator[Term]:
        problem = self.structure.problem
        for action, node, sign in balance.body.boundary:
            direction, more = action.direction, []
            if action.member and _keeps_its_length(balance, action.member):
                more = [(action.member.length, 1)]
            elif action.member:
                direction = span_of(problem, action)
            for negative, factors in balance.levers(problem.nodes[node], direction, action.couple):
                yield Term(negative != (sign < 0), (*more, *factors), action=action)


def _keeps_its_length(balance: Balance, bar: Member) -> bool:
    """Whether t·L is written whole: before a cosine to an inclined axis, or before the one lever arm of a level bar."""
    return balance.axis_name == NORMAL or (balance.about is not None and not is_inclined(bar))


def _in_coefficients(move: Move) -> _InCoefficients:
    """The unknown with the smallest projection comes first, so that eliminating it brings few fractions."""
    problem, converted = move.structure.problem, _InCoefficients(move.structure, move.balances, move.unknowns)
    sizes = {term.action: abs(problem.number(term.coefficient)) for term in converted.terms[0]}
    unknowns = sorted(move.unknowns, key=lambda action: sizes.get(action, inf))
    return replace(converted, unknowns=tuple(unknowns), left_out=move.left_out)


class _Joints(LoadCase):
    """Its unknown for a bar is the tension coefficient. Every bar is drawn in tension, and keeps its sign."""

    def unknown(self, action: Action) -> Unknown:
        if not action.bar:
            return super().unknown(action)
        problem, meaning = self.work.problem, f"the tension coefficient of {action.name.label}"
        sense = describe(problem, action.name).sense
        return Unknown(f"t_{action.name.where}", _symbol(problem, "t", action), INTENSITY, meaning, sense)

    def label(self, action: Action) -> Letter | Quantity:
        return describe(self.work.problem, action.name).symbol if action.bar else super().label(action)

    def as_drawn(self, terms: Iterable[Term], last: bool = False) -> Expr:
        formulas = []
        for term in terms:
            if not (term.action and term.action.bar):
                formulas.append(super().as_drawn([term], last))
            elif self.force(term.action).value:
                formulas.append(self.formula([term], last=last))
        return add(formulas)


def _solve_the_joints(work: Worksheet) -> dict[Action, Quantity]:
    problem, structure = work.problem, structure_of(work.problem)
    plan = [_in_coefficients(move) for move in plan_joints(structure)]
    case = _Joints(work, structure, plan, problem.loads, {})
    case.rows, case.solve_together = FreeBodyRows(work), solve_by_elimination
    with_bars = [index for index, move in enumerate(plan) if any(action.bar for action in move.unknowns)]
    first, last = with_bars[0], with_bars[-1] + 1
    if first and plan[0].balances[0].body.kind == "whole":
        work.step("Reactions")
        work.say("The joints cannot all be solved without the reactions, so find those first. ", moment_sense(problem))
        case.solve(_unknowns(plan[:first]))
    _tension_coefficients(case, [move for move in plan[:last] if move.unknowns[0] not in case.forces])
    if plan[last:]:
        work.step("Reactions at the supports")
        work.say("Each reaction balances the bars and the loads at its joint.")
        case.lines_left = 3 * len(structure.reactions)
        case.solve(_unknowns(plan[last:]))
    return {bar: case.forces[bar] for bar in structure.bars}


def _unknowns(moves: Iterable[Move]) -> list[Action]:
    return [action for move in moves for action in move.unknowns]


def _tension_coefficients(case: _Joints, moves: Sequence[Move]) -> None:
    work = case.work
    work.step("Tension coefficients")
    most = "two" if work.problem.plane else "three"
    work.say(*worded(
        "Take the joints in an order that leaves at most {} unknowns at each. Every bar is drawn in tension. Multiply "
        "each $t$ by the bar's projection, measured from this joint to the far end, and add the loads.", most,
    ))  # fmt: skip
    if is_sampled(work):
        case.lines_left = SAMPLE_LINES
    case.solve(_unknowns(moves))
    if is_sampled(work):
        work.state("The others are worked in the same way, and the results are tabulated below.")


def _bar_forces(work: Worksheet, coefficients: dict[Action, Quantity], lengths: dict[Action, Quantity]) -> None:
    problem, repeats = work.problem, Repeats(work, len(coefficients), shown=1, most=MOST_LINES)
    work.step("Bar forces")
    work.say("Multiply each tension coefficient by its bar's length.")
    rows: list[list[Inline]] = []
    for index, (bar, coefficient) in enumerate(coefficients.items()):
        with repeats.working(index):
            force = work.line(bar.name, coefficient * lengths[bar], in_letters=index == 0)
        rows.append([bar.name.label, coefficient, lengths[bar], force])
        work.claim(UsualSlip(NO_LENGTH, {force: coefficient}))
        work.claim(UsualSlip(OVER_LENGTH, {force: coefficient / lengths[bar]}))
        if coefficient.formula:
            work.claim(UsualSlip(FORCE_FOR_T, {coefficient: coefficient.formula * lengths[bar]}))
    if repeats.tabulated:
        columns = (("t", INTENSITY), ("L", LENGTH), ("N", FORCE))
        head: list[Inline] = ["bar", *(with_unit(problem, Letter(base), dimension) for base, dimension in columns)]
        work.add(Table([head], rows, "Tension coefficients and bar forces"))


def _task(problem: Problem) -> list[Part]:
    return ["Work out the tension coefficient of each bar. ", *response_wanted(problem, every_force=True)]


def _close(work: Worksheet, _: None) -> None:
    if still_to_find(work):  # a unit load is resolved by the cosines
        work.add(*direction_cosines(work.problem, work.problem.members.values()))
    conclude(work, every_force=True)


METHOD = Method(
    title="Method of tension coefficients",
    objection=objection,
    solve=solve,
    close=_close,
    verifier="coefficients",
    every_force=True,
    own_geometry=True,
    task=_task,
)
