"""What the force methods share: the releases, the load cases on the released structure, and superposition."""

from collections.abc import Iterator, Sequence

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.redundants import choose_redundants
from solutionbook.mechanics.sections import effects_in
from solutionbook.methods.shared.closing import finish
from solutionbook.methods.shared.degree import static_degree
from solutionbook.methods.shared.displacements import cutting_rule, show_state
from solutionbook.methods.shared.end_forces import moment_sense
from solutionbook.methods.shared.equations import MANY, Unknown
from solutionbook.methods.shared.force_tables import tabulate_forces
from solutionbook.methods.shared.prose import kind_of, listed, listed_parts
from solutionbook.methods.shared.released import Released, State, carries_forces
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import At, Equation, Expr, Inline, Letter, Line, Part, Quantity, Worksheet, add, derived, expr
from solutionbook.trace.naming import describe


@record
class ForceSystem:
    released: Released
    real: State | None  # None where no load is a force
    units: Sequence[State]
    unknowns: Sequence[Unknown]

    def why_compatible(self) -> list[Part]:
        problem, redundants = self.released.problem, self.released.redundants
        outside = any(action.restraint and action.restraint.spring is None for action in redundants)
        inside = any(not action.restraint or action.restraint.spring is not None for action in redundants)
        moved = [action for action in redundants if action.movement(problem)]
        facts = ["the supports stay where they are"] * (outside and not moved) + ["nothing opens at a release"] * inside
        opening = f"In the real structure {listed(facts)}"
        parts: list[Part] = [f"{opening}, so the displacements along each redundant add up to zero."]
        if moved:
            parts = ["The displacements along each redundant add up to its real movement, which is zero but for "]
            movements: list[Inline] = [
                (Letter("s", str(redundants.index(a) + 1)), " = ", a.movement(problem)) for a in moved
            ]
            parts += [*listed_parts(movements), ", in the positive sense of the redundant."]
        return parts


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
    changes = list(changes_made(problem, redundants))
    work.say(
        f"{listed(changes)[0].upper()}{listed(changes)[1:]}. What is left is stable and statically determinate. ",
        "The redundant is " if len(redundants) == 1 else "The redundants are ",
        *listed_parts(
            [Equation(u.symbol, describe(problem, a.name).symbol) for a, u in zip(redundants, unknowns, strict=True)]
        ),
        ", positive as drawn.",
    )
    labels: dict[Action, Inline] = {
        action: unknown.symbol for action, unknown in zip(redundants, unknowns, strict=True)
    }
    work.figure(released.sketch(labels, loaded=True), "The released structure, with the loads and the redundants")
    return released


def changes_made(problem: Problem, redundants: Sequence[Action]) -> Iterator[str]:
    structure, places = structure_of(problem), dict[str, dict[str, None]]()
    for action in redundants:
        if action.member:
            hinge = all(a.name.head[0] == "M" for a in structure.at_end(action.member, action.node) if a in redundants)
            plain = len(problem.members_at[action.node]) < 3
            whole = all(other in redundants for other in structure.at_end(action.member, action.node))
            what = "cut bar{s} {}" if action.bar else "put a hinge {}" if hinge else "cut {}" if whole else "release {}"
            where = f"at {action.node}" if plain else f"in {action.member.name} at {action.node}"
            place = action.member.name if action.bar else where if hinge else f"{action.member.name} at {action.node}"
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
        yield what.format(listed(names), s="s" * (len(found) > 1))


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
        work.say(f"Find the reactions first. {moment_sense(problem)} {cutting_rule(released)}")
        real = released.under_loads()
        real.work_out()
        show_state(real, released.sketch({}, True, real.case.reaction_arrows()))
    work.step("Released structure under " + ("each unit redundant" if count > 1 else "a unit redundant"))
    work.say(
        f"Take the loads off, and give {'each redundant in turn' if count > 1 else 'the redundant'} the value 1. ",
        "" if real else cutting_rule(released),
        " The first two are shown, and the rest are alike." * large,
    )
    units, unknowns = [], redundant_unknowns(problem, released.redundants)
    for index, action in enumerate(released.redundants):
        unit = released.under_redundant(index)
        unit.case.lines_left *= not large or index < 2
        if count > 1 and unit.case.lines_left:
            work.heading(unknowns[index].symbol, " = 1")
        unit.work_out()
        if not large or index < 2:
            show_state(unit, released.sketch({action: "1"}, False, unit.case.reaction_arrows()))
        units.append(unit)
    work.say("These cases are gathered below, ready for the products of virtual work.")
    tabulate_forces(released, [*([real] if real else []), *(units[:2] if large else units)])
    return ForceSystem(released, real, units, unknowns)


def superpose(system: ForceSystem, redundants: Sequence[Quantity], title: str = "", opening: str = "") -> None:
    """Reactions, bar forces and end moments: the released structure's, plus each redundant times its unit case."""
    released, work = system.released, system.released.work
    structure, large = released.structure, len(redundants) > MANY
    work.step(title or "Superposition")
    work.say(
        opening
        or "Each force is its value in the released structure under the loads, plus each redundant times its value in "
        "that unit case."
    )
    for action, redundant in zip(released.redundants, redundants, strict=True):
        with work.silently(large):
            work.line(action.name, redundant)
    work.answer(*(() if large else redundants))
    moments = [action for action in structure.actions if action.member and action.couple]
    groups = [structure.reactions, structure.bars, moments]
    for group in ([action for action in group if action not in released.redundants] for group in groups):
        if group and group[0] in moments:
            work.say(_end_moment_rule(work.problem))
        zero, shown, sampled = list[Inline](), 0, large or len(group) > 3 * MANY
        for action in group:
            terms = [_in_case(unit, action) * size for unit, size in zip(system.units, redundants, strict=True)]
            base = _in_case(system.real, action) if system.real else expr(0)
            force = work.define(action.name, add([base, *(term for term in terms if term.value or not large)]))
            if not force.value and not base.value and not any(term.value for term in terms):
                zero.append(force.symbol or "")
            elif (shown := shown + 1) <= 3 or not sampled:
                work.add(Line(force, in_letters=False))
        if sampled and shown > 3:
            work.say("The rest are found in the same way, and are given with the other results.")
        if zero:
            work.say(*listed_parts(zero), f" {'is' if len(zero) == 1 else 'are'} zero in every case.")


def _end_moment_rule(problem: Problem) -> str:
    if not problem.plane:
        return "The moments and torques on the ends of the members come from the tabulated functions at those ends."
    same, other = ("first", "second") if problem.convention == "cw" else ("second", "first")
    return (
        f"An end moment is the tabulated bending moment at that end: with the same sign at a member's {same} node, "
        f"and with the opposite sign at its {other}."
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
