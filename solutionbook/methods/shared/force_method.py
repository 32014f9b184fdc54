"""What the force methods share: the releases, the load cases on the released structure, and superposition."""

from collections.abc import Iterator, Sequence

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.redundants import choose_redundants
from solutionbook.mechanics.sections import effects_in
from solutionbook.methods.shared.closing import finish
from solutionbook.methods.shared.degree import static_degree
from solutionbook.methods.shared.displacements import cutting_rule, show_state
from solutionbook.methods.shared.end_forces import SHEAR_RULE, moment_sense, resultant_rule
from solutionbook.methods.shared.equations import MANY, Unknown
from solutionbook.methods.shared.force_tables import tabulate_forces
from solutionbook.methods.shared.prose import in_turn, kind_of, listed, listed_parts
from solutionbook.methods.shared.released import Released, State, carries_forces
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Part,
    Quantity,
    Stated,
    Worksheet,
    add,
    derived,
    expr,
    given,
)
from solutionbook.trace.naming import describe

SPAN_BY_SPAN = f"Take each span by itself, and then each support. {SHEAR_RULE}"
SAMPLES = 3  # sums that are written out, where there are many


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


def movements_along(problem: Problem, redundants: Sequence[Action]) -> list[Inline]:
    return [
        Stated(given(Letter("s", str(number)), action.movement(problem), ANGLE if action.couple else LENGTH))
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
    return all(other.name.head[0] == "M" for other in at_end if other in redundants)


def redundant_unknowns(problem: Problem, redundants: Sequence[Action]) -> list[Unknown]:
    found = []
    for number, action in enumerate(redundants, 1):
        about = describe(problem, action.name)
        meaning = f"redundant {number}: {action.name}, {about.meaning}"
        found.append(
            Unknown(f"X_{number}", Letter("X", str(number)), about.dimension, meaning, about.sense, resolve=True)
        )
    return found


def choose_and_release(work: Worksheet) -> Released | None:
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
    work.figure(released.sketch(labels, loaded=True), f"The released structure, with {listed(drawn)}")
    return released


def _what_a_cut_keeps(redundants: Sequence[Action]) -> str:
    cut = ["bar"] if any(action.bar for action in redundants) else []
    cut += ["spring"] if any(action.restraint and action.restraint.spring is not None for action in redundants) else []
    return f" A cut {' or '.join(cut)} still deforms under its own force, so it stays in the sums." if cut else ""


def changes_made(problem: Problem, redundants: Sequence[Action]) -> Iterator[str]:
    structure, places = structure_of(problem), dict[str, dict[str, None]]()
    for action in redundants:
        if action.member:
            hinge = _is_hinge(problem, action, redundants)
            plain = len(problem.members_at[action.node]) < 3
            whole = all(other in redundants for other in structure.at_end(action.member, action.node))
            what, place = "cut {}" if whole else "release {}", f"{action.member.name} at {action.node}"
            if action.bar:
                what, place = "cut bar{s} {}", action.member.name
            elif hinge:
                what, place = ("put {a}hinge{s} at {}", action.node) if plain else ("put {a}hinge{s} in {}", place)
        elif action.restraint and action.restraint.spring is not None:
            what, place = "cut the spring{s} at {}", action.node
        else:
            whole = all(other in redundants for other in structure.on[action.node] if other.restraint)
            turning = action.couple and problem.plane
            what = (
                "remove the support{s} at {}"
                if whole
                else "let the support{s} at {} " + ("turn" if turning else "move " + _way(problem, action))
            )
            place = action.node
        places.setdefault(what, {})[place] = None
    for what, found in places.items():
        names = list(found) if len(found) <= MANY else [*list(found)[:3], f"{len(found) - 3} more places"]
        yield what.format(listed(names), s="s" if len(found) > 1 else "", a="" if len(found) > 1 else "a ")


def _way(problem: Problem, action: Action) -> str:
    axis = action.name.head[-1]
    if not problem.plane:
        return f"{'about' if action.couple else 'along'} {axis}"
    return "horizontally" if axis == "x" else "vertically"


def no_redundant(work: Worksheet) -> None:
    work.say(
        f"The {kind_of(work.problem)} is statically determinate: there is no redundant, and statics alone solves it."
    )
    finish(work)


def work_out_cases(released: Released) -> ForceSystem:
    """The released structure under the loads and under each unit redundant, and the table of their forces."""
    work, problem, count = released.work, released.problem, len(released.redundants)
    large, real = count > MANY, None
    if carries_forces(problem.loads):
        work.step("Released structure under the loads")
        work.say(
            SPAN_BY_SPAN if released.span_by_span else "Find the reactions first. ",
            resultant_rule(problem),
            f"{moment_sense(problem)} {cutting_rule(released)}",
        )
        real = released.under_loads()
        real.work_out()
        show_state(real, released.sketch({}, True, real.case.reaction_arrows()))
    work.step("Released structure under " + ("each unit redundant" if count > 1 else "a unit redundant"))
    work.say(
        "Take the loads off, and give " if real else "Give ",
        "each redundant in turn the value 1. " if count > 1 else "the redundant the value 1. ",
        SPAN_BY_SPAN if released.span_by_span and not real else "",
        "" if real else f"{moment_sense(problem)} {cutting_rule(released)} ",
        "The first two are shown, and the rest are alike." if large else "",
    )
    units, unknowns = [], redundant_unknowns(problem, released.redundants)
    for index, action in enumerate(released.redundants):
        unit = released.under_redundant(index)
        if large and index >= 2:
            unit.case.lines_left = 0
        if count > 1 and unit.case.lines_left:
            work.heading(unknowns[index].symbol, " = 1")
        if _balances_itself(released, action):
            _no_reactions(unit)
        unit.work_out()
        if not large or index < 2:
            show_state(unit, released.sketch({action: "1"}, False, unit.case.reaction_arrows()))
        units.append(unit)
    gathered = "These cases are gathered" if real or count > 1 else "This case is set out"
    work.say(f"{gathered} below, ready for the products of virtual work.")
    tabulate_forces(released, [*([real] if real else []), *(units[:2] if large else units)])
    return ForceSystem(released, real, units, unknowns)


def _balances_itself(released: Released, redundant: Action) -> bool:
    """Whether a pair of forces inside the structure has to find its way round without the supports."""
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


def superpose(system: ForceSystem, redundants: Sequence[Quantity], title: str = "", opening: str = "") -> None:
    """Reactions, bar forces and end moments: the released structure's, plus each redundant times its unit case."""
    released, work = system.released, system.released.work
    structure, large = released.structure, len(redundants) > MANY
    work.step(title or "Superposition")
    work.say(opening or _superposition_rule(system))
    for action, redundant in zip(released.redundants, redundants, strict=True):
        with work.silently(large):
            work.line(action.name, redundant)
    work.answer(*(() if large else redundants))
    moments = [action for action in structure.actions if action.member and action.couple]
    for actions in (structure.reactions, structure.bars, moments):
        group = [action for action in actions if action not in released.redundants]
        if group and actions is moments:
            work.say(_end_moment_rule(work.problem))
        _add_up(system, redundants, group)


def _superposition_rule(system: ForceSystem) -> str:
    if len(system.units) == 1:
        added = "the redundant times its value in the unit case"
    else:
        added = "each redundant times its value in that unit case"
    if system.real:
        return f"Each force is its value in the released structure under the loads, plus {added}."
    return f"The released structure moves freely and carries nothing, so a force comes only from {added}."


def _add_up(system: ForceSystem, redundants: Sequence[Quantity], group: Sequence[Action]) -> None:
    work, large = system.released.work, len(redundants) > MANY
    zero, lines = list[Inline](), list[Line]()
    for action in group:
        shares = [_in_case(unit, action) for unit in system.units]
        terms = [share * size for share, size in zip(shares, redundants, strict=True)]
        base = _in_case(system.real, action) if system.real else expr(0)
        force = work.define(action.name, add([base, *(term for term in terms if term.value or not large)]))
        if any(each.value for each in (base, *shares)):
            lines.append(Line(force, in_letters=False))
        else:
            zero.append(force.symbol or "")
    shown = lines[:SAMPLES] if large or len(group) > 3 * MANY else lines
    work.add(*shown)
    rest = [Stated(line.quantity) for line in lines[len(shown) :]]
    if len(rest) > 3 * MANY:
        work.say("The rest are found in the same way, and are given with the other results.")
    elif rest:
        work.say("In the same way, ", *listed_parts(rest), ".")
    if zero:
        work.say(*listed_parts(zero), f" {'is' if len(zero) == 1 else 'are'} zero in every case.")


def _end_moment_rule(problem: Problem) -> str:
    if not problem.plane:
        return "The moments and torques on the ends of the members come from the tabulated functions at those ends."
    by_ordinates = problem.options.integration == "diagrams"
    source = "take the table's ordinates at that end" if by_ordinates else "evaluate the table's functions at that end"
    same, other = ("first", "second") if problem.convention == "cw" else ("second", "first")
    return (
        f"For an end moment, {source}. It has the sign of the bending "
        f"moment at a member's {same} node, and the opposite sign at its {other}."
    )


def _in_case(state: State, action: Action) -> Expr:
    if not action.member or action.bar:
        force = state.case.force(action)
        return force if force.value or force.name else expr(0)
    released, member, at_start = state.released, action.member, action.node == action.member.start
    effect = next(effect for effect in effects_in(released.problem) if effect.name == action.name.head)
    segment = released.segments_of[member][0 if at_start else -1]
    function = state.function(segment, effect)
    ordinate = At(function, expr(segment.x_at(ZERO if at_start else member.length)))
    same_way = released.problem.number(action.direction.dot(member.axes[effect.axis])) * effect.sign > 0
    return derived(ordinate if same_way == at_start else -ordinate) if function.value else expr(0)
