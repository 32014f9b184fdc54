"""The load cases on a released structure: the loads, and each redundant with the value 1."""

from collections.abc import Iterator, Sequence

from solutionbook.mechanics.actions import Action
from solutionbook.methods.shared.force_method.case_figures import cutting_rule, show_diagrams, show_state
from solutionbook.methods.shared.force_method.released import Released, carries_forces
from solutionbook.methods.shared.force_method.releases import is_hinge, redundant_unknowns
from solutionbook.methods.shared.force_method.states import (
    State,
    under_loads,
    under_redundant,
    write_cuts,
)
from solutionbook.methods.shared.statics.end_forces import SHEAR_RULE, moment_sense, resultant_rule
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.prose import agreeing, kind_of, listed, listed_parts
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, Dimension
from solutionbook.problem.model import Detail, Problem
from solutionbook.records import record
from solutionbook.trace import (
    Inline,
    Letter,
    Part,
    Stated,
    Worksheet,
    given,
)

SPAN_BY_SPAN = f"Take each span by itself. {SHEAR_RULE}"
UNIT_MOMENT = (
    "A unit moment bends only the spans beside it, and in each its diagram falls in a straight line to zero at the far "
    "end. "
)
MOST_WORKED = 3  # with more unit cases, the statics of the first two stands for the rest


@record
class ForceSystem:
    released: Released
    real: State | None  # None where no load is a force
    units: Sequence[State]
    unknowns: Sequence[Unknown]

    @property
    def tabulated(self) -> list[State]:
        """The cases that have a column in the table of forces."""
        units = self.units if len(self.units) <= MANY else self.units[:2]
        return [self.real, *units] if self.real else list(units)

    def why_compatible(self) -> list[Part]:
        problem, redundants = self.released.problem, self.released.redundants
        along = "each redundant" if len(redundants) > 1 else "the redundant"
        if not (moved := movements_along(problem, redundants)):
            facts = listed(dict.fromkeys(_continuity(problem, redundants)))
            return [f"In the real structure {facts}, so the displacements along {along} add up to zero."]
        others = " The others are zero." if len(moved) < len(redundants) else ""
        return [
            f"The displacements along {along} add up to the real movement of the support there, measured in the "
            "redundant's positive sense: ", *listed_parts(moved), f".{others}",
        ]  # fmt: skip


def movement_dimension(action: Action) -> Dimension:
    """Of the displacement along an action."""
    return ANGLE if action.couple else LENGTH


def flexibility_dimension(along: Action, cause: Action) -> Dimension:
    """Of the displacement along one action that a unit of another causes."""
    return movement_dimension(along) / (MOMENT if cause.couple else FORCE)


def movements_along(problem: Problem, redundants: Sequence[Action]) -> list[Inline]:
    return [
        Stated(given(Letter("s", str(number)), action.movement(problem), movement_dimension(action)))
        for number, action in enumerate(redundants, 1)
        if action.movement(problem)
    ]


def _continuity(problem: Problem, redundants: Sequence[Action]) -> Iterator[str]:
    """What each kind of release lets happen, and the real structure does not."""
    held = [action for action in redundants if action.restraint and action.restraint.spring is None]
    if nodes := list(dict.fromkeys(action.node for action in held)):
        which = f"the support at {nodes[0]} does" if len(nodes) == 1 else "the supports that were released do"
        yield f"{which} not {'turn' if all(action.couple for action in held) else 'yield'}"
    for action in redundants:
        if action.restraint and action.restraint.spring is not None:
            yield "no gap opens at a spring"
        elif action.member:
            kink = not action.bar and is_hinge(problem, action, redundants)
            yield "there is no kink where a hinge was put" if kink else "no gap opens at a cut"


def no_redundant(work: Worksheet) -> None:
    work.state(
        f"The {kind_of(work.problem)} is statically determinate: there is no redundant, and statics alone solves it."
    )


def work_out_cases(released: Released) -> ForceSystem:
    """The released structure under the loads, and under each unit redundant.

    A case that is worked on the page has its diagram after the last of them. Any other is drawn with its results.
    """
    work, problem, redundants = released.work, released.problem, released.redundants
    if _needs_only_cuts(released):
        return _by_cuts_alone(released)
    real = _under_loads(released) if carries_forces(problem.loads) else None
    worked = _unit_cases_worked(released)
    work.step("Released structure under " + agreeing(redundants, "a unit redundant", "each unit redundant"))
    work.say(
        "Take the loads off, and give " if real else "Give ",
        agreeing(redundants, "the redundant the value 1. ", "each redundant in turn the value 1. "),
        UNIT_MOMENT if released.span_by_span else "",
        f"{statics_rule(released)} " if worked and not real else "",
        _the_rest_are_alike(worked) if 0 < worked < len(redundants) else "",
    )
    units = [_under_unit(released, index, written=index < worked) for index in range(len(redundants))]
    with work.from_detail(Detail.NORMAL):
        show_diagrams(released, [real, *units[:worked]] if real and worked else units[:worked])
    for index in range(worked, _unit_cases_drawn(released)):
        sketch = released.sketch({redundants[index]: "1"}, False, units[index].reaction_arrows())
        show_state(units[index], sketch, units[index].title)
    return ForceSystem(released, real, units, redundant_unknowns(problem, redundants))


def _the_rest_are_alike(worked: int) -> str:
    first = "The first case is" if worked == 1 else "The first two cases are"
    return f"{first} worked in full, and the rest are alike."


def _needs_only_cuts(released: Released) -> bool:
    """Whether it is a small cantilever, whose cases all fit into one step."""
    if released.needs_reactions or not carries_forces(released.problem.loads):
        return False
    no_statics = all(action in released.redundants for action in released.needed_by_cuts)
    return no_statics and len(released.redundants) <= MOST_WORKED and released.problem.plane


def _by_cuts_alone(released: Released) -> ForceSystem:
    work, problem, redundants = released.work, released.problem, released.redundants
    work.step("Moments in the released structure")
    each = agreeing(redundants, "the redundant", "each redundant in turn")
    work.say(
        f"{cutting_rule(released)} Take the loads first. Then take them off, and give {each} the value 1. ",
        resultant_rule(problem),
    )
    real, units = under_loads(released), [under_redundant(released, index) for index in range(len(redundants))]
    for state in (real, *units):
        state.solve()
    with work.from_detail(Detail.NORMAL):
        write_cuts([real, *units])
    show_diagrams(released, [real, *units])
    return ForceSystem(released, real, units, redundant_unknowns(problem, redundants))


def _unit_cases_worked(released: Released) -> int:
    work, count = released.work, len(released.redundants)
    if work.detail is Detail.BRIEF:
        return 0
    if released.span_by_span and not released.needs_reactions and work.detail is Detail.NORMAL:
        return 0
    repeats = Repeats(work, count, 2 if released.problem.plane else 1, MOST_WORKED, at_every_depth=count > MANY)
    return repeats.shown if repeats.tabulated else count


def _unit_cases_drawn(released: Released) -> int:
    """In a plane, a case is one row of figures. In space it is several, so the table serves for most of them."""
    count = len(released.redundants)
    return count if count <= (MANY if released.problem.plane else MOST_WORKED) else 1


def statics_rule(released: Released) -> str:
    """How a case on this released structure is solved."""
    problem = released.problem
    if released.span_by_span:
        first = f"{SPAN_BY_SPAN}{moment_sense(problem)} "
    elif released.needs_reactions:
        first = f"Find the reactions first. {moment_sense(problem)} "
    else:
        first = ""
    return f"{first}{cutting_rule(released)}"


def _under_loads(released: Released) -> State:
    work = released.work
    work.step("Released structure under the loads")
    work.say(f"{statics_rule(released)} {resultant_rule(released.problem)}")
    real = under_loads(released)
    with work.from_detail(Detail.NORMAL):
        real.work_out()
    if work.detail is Detail.BRIEF:
        show_state(real, released.sketch({}, True, real.reaction_arrows()))
    elif not _unit_cases_worked(released):
        show_diagrams(released, [real])
    return real


def _under_unit(released: Released, index: int, written: bool) -> State:
    work, count = released.work, len(released.redundants)
    unit = under_redundant(released, index)
    if count > MANY and index >= 2:
        unit.case.lines_left = 0
    with work.silently(not written):
        if count > 1:
            work.heading(*unit.title)
        if _balances_itself(released, released.redundants[index]):
            _no_reactions(unit)
        unit.work_out()
    return unit


def _balances_itself(released: Released, redundant: Action) -> bool:
    """Whether the redundant is an equal and opposite pair that causes no reactions."""
    if redundant.restraint:
        return False
    needed = [move for move in released.plan if any(action.restraint for action in move.unknowns)]
    return all(balance.body.kind == "whole" for move in needed for balance in move.balances)


def _no_reactions(unit: State) -> None:
    case = unit.case
    lines_left = case.lines_left
    with case.work.silently():
        case.solve(case.structure.reactions)
    case.lines_left = lines_left
    if lines_left and unit.released.needs_reactions:
        case.work.say("The redundant is an equal and opposite pair, so it causes no reactions.")
