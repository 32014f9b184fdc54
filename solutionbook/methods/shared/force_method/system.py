"""What the force methods share: the releases, and the load cases on the released structure."""

from collections.abc import Iterator, Sequence

from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.redundants import choose_redundants, is_bending
from solutionbook.methods.shared.closing.displacements import cutting_rule, show_state
from solutionbook.methods.shared.force_method.force_tables import tabulate_forces
from solutionbook.methods.shared.force_method.released import Released, State, carries_forces
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.statics.end_forces import SHEAR_RULE, moment_sense, resultant_rule
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.prose import in_turn, kind_of, listed, listed_parts
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, Dimension
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import (
    Equation,
    Inline,
    Letter,
    Part,
    Stated,
    Worksheet,
    given,
)
from solutionbook.trace.naming import describe

SPAN_BY_SPAN = f"Take each span by itself, and then each support. {SHEAR_RULE}"
LEVER_RULE = " An entry that was not worked above comes from a single force or couple, or is zero."


@record
class ForceSystem:
    released: Released
    real: State | None  # None where no load is a force
    units: Sequence[State]
    unknowns: Sequence[Unknown]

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
            kink = not action.bar and _is_hinge(problem, action, redundants)
            yield "there is no kink where a hinge was put" if kink else "no gap opens at a cut"


def _is_hinge(problem: Problem, action: Action, redundants: Sequence[Action]) -> bool:
    """Whether bending is all that is released at this end."""
    assert action.member
    at_end = structure_of(problem).at_end(action.member, action.node)
    return all(is_bending(other) for other in at_end if other in redundants)


def redundant_unknowns(problem: Problem, redundants: Sequence[Action]) -> list[Unknown]:
    found = []
    for number, action in enumerate(redundants, 1):
        about = describe(problem, action.name)
        meaning = f"redundant {number}: {action.name}, {about.meaning}"
        found.append(
            Unknown(f"X_{number}", Letter("X", str(number)), about.dimension, meaning, about.sense, resolve=True)
        )
    return found


def choose_and_release(work: Worksheet, load_points: bool = True) -> Released | None:
    """The degree, the redundants and the released structure, drawn. None for a determinate structure."""
    problem = work.problem
    redundants = choose_redundants(structure_of(problem))
    if not static_degree(work):
        return None
    released, unknowns = Released(work, redundants), redundant_unknowns(problem, redundants)
    work.redundants = tuple(action.name for action in redundants)
    work.step("Released structure")
    changes = in_turn(list(changes_made(problem, redundants)))
    work.say(
        f"{changes[0].upper()}{changes[1:]}. What is left is stable and statically determinate. ",
        "The redundant is " if len(redundants) == 1 else "The redundants are ",
        *listed_parts(
            [Equation(u.symbol, describe(problem, a.name).symbol) for a, u in zip(redundants, unknowns, strict=True)]
        ),
        ", positive as drawn.",
        _what_a_cut_keeps(redundants),
    )
    labels: dict[Action, Inline] = {
        action: unknown.symbol for action, unknown in zip(redundants, unknowns, strict=True)
    }
    drawn = ["the loads"] if problem.loads else []
    drawn.append("the redundants" if len(redundants) > 1 else "the redundant")
    work.figure(
        released.sketch(labels, loaded=True, points=load_points), f"The released structure, with {listed(drawn)}"
    )
    return released


def _what_a_cut_keeps(redundants: Sequence[Action]) -> str:
    cut = ["bar"] if any(action.bar for action in redundants) else []
    if any(action.restraint and action.restraint.spring is not None for action in redundants):
        cut.append("spring")
    return f" A cut {' or '.join(cut)} still deforms under its own force, so it stays in the sums." if cut else ""


def changes_made(problem: Problem, redundants: Sequence[Action]) -> Iterator[str]:
    """The releases in words, one clause for each kind: `put hinges at B and C`."""
    places: dict[str, dict[str, None]] = {}
    for action in redundants:
        clause, place = _release_of(problem, action, redundants)
        places.setdefault(clause, {})[place] = None
    for clause, found in places.items():
        names = list(found)
        if len(names) > MANY:
            names = [*names[:3], f"{len(names) - 3} more places"]
        if len(found) > 1:
            yield clause.format(listed(names), s="s", a="")
        else:
            yield clause.format(names[0], s="", a="a ")


def _release_of(problem: Problem, action: Action, redundants: Sequence[Action]) -> tuple[str, str]:
    """A clause with slots for the places, an article and a plural; and this redundant's place."""
    structure = structure_of(problem)
    if action.member:
        end = f"{action.member.name} at {action.node}"
        if action.bar:
            return "cut bar{s} {}", action.member.name
        if _is_hinge(problem, action, redundants):
            if len(problem.members_at[action.node]) < 3:
                return "put {a}hinge{s} at {}", action.node
            return "put {a}hinge{s} in {}", end
        if all(other in redundants for other in structure.at_end(action.member, action.node)):
            return "cut {}", end
        return "release {}", end
    if action.restraint and action.restraint.spring is not None:
        return "cut the spring{s} at {}", action.node
    if all(other in redundants for other in structure.on[action.node] if other.restraint):
        return "remove the support{s} at {}", action.node
    if action.couple and problem.plane:
        return "let the support{s} at {} turn", action.node
    return "let the support{s} at {} move " + _way(problem, action), action.node


def _way(problem: Problem, action: Action) -> str:
    axis = action.name.axis
    if not problem.plane:
        return f"{'about' if action.couple else 'along'} {axis}"
    return "horizontally" if axis == "x" else "vertically"


def no_redundant(work: Worksheet) -> None:
    work.say(
        f"The {kind_of(work.problem)} is statically determinate: there is no redundant, and statics alone solves it."
    )


def work_out_cases(released: Released) -> ForceSystem:
    """The released structure under the loads and under each unit redundant, and the table of their forces."""
    work, problem, count = released.work, released.problem, len(released.redundants)
    repeats = Repeats(work, count, at_every_depth=True)
    real = _under_loads(released) if carries_forces(problem.loads) else None
    work.step("Released structure under " + ("each unit redundant" if count > 1 else "a unit redundant"))
    work.say(
        "Take the loads off, and give " if real else "Give ",
        "each redundant in turn the value 1. " if count > 1 else "the redundant the value 1. ",
        SPAN_BY_SPAN if released.span_by_span and not real else "",
        "" if real else f"{moment_sense(problem)} {cutting_rule(released)} ",
        "The first two are shown, and the rest are alike." if repeats.tabulated else "",
    )
    unknowns = redundant_unknowns(problem, released.redundants)
    units = [_under_unit(released, index, unknown, repeats) for index, unknown in enumerate(unknowns)]
    gathered = "These cases are gathered" if real or count > 1 else "This case is set out"
    work.say(f"{gathered} below, ready for the products of virtual work.", LEVER_RULE if released.segments else "")
    shown = [unit for index, unit in enumerate(units) if repeats.is_shown(index)]
    tabulate_forces(released, [real, *shown] if real else shown)
    return ForceSystem(released, real, units, unknowns)


def _under_loads(released: Released) -> State:
    work, problem = released.work, released.problem
    work.step("Released structure under the loads")
    work.say(
        SPAN_BY_SPAN if released.span_by_span else "Find the reactions first. ",
        resultant_rule(problem),
        f"{moment_sense(problem)} {cutting_rule(released)}",
    )
    real = released.under_loads()
    real.work_out()
    show_state(real, released.sketch({}, True, real.case.reaction_arrows()))
    return real


def _under_unit(released: Released, index: int, unknown: Unknown, repeats: Repeats) -> State:
    action, unit = released.redundants[index], released.under_redundant(index)
    if not repeats.is_shown(index):
        unit.case.lines_left = 0
    elif len(released.redundants) > 1:
        released.work.heading(unknown.symbol, " = 1")
    if _balances_itself(released, action):
        _no_reactions(unit)
    unit.work_out()
    if index == 0 or not repeats.tabulated:
        show_state(unit, released.sketch({action: "1"}, False, unit.case.reaction_arrows()))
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
    if lines_left:
        case.work.say("The redundant is an equal and opposite pair, so it causes no reactions.")
