"""Which actions to release: the user's, if they leave a stable structure, or those that a teacher would pick."""

from collections.abc import Collection
from dataclasses import replace

from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.stability import describe_mechanism, eliminate, free_modes, static_indeterminacy
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name

LARGE_FRAME = 12  # a frame with more redundants has its beams cut, so that each unit case stays near its own columns
FEW = 2  # a beam with more redundants than this is released into simple spans


def choose_redundants(structure: Structure, simple_spans: bool = False) -> list[Action]:
    """The user's come first and in their order. If they are too few, a teacher's make up the number."""
    asked = _asked_for(structure)
    preferred = teachers_order(structure, simple_spans)
    kept_first = [action for action in reversed(preferred) if action not in asked]
    others = set(eliminate(structure, [*kept_first, *asked])[1]) - set(asked)
    added = [action for action in structure.actions if action in others]
    if structure.problem.kind == "beam" and all(action.couple for action in added):
        added.sort(key=lambda action: structure.points[action.node])  # support moments are numbered from the left
    return [*asked, *added]


def default_redundants(structure: Structure, simple_spans: bool = False) -> list[Action]:
    return undecided(structure, (), simple_spans)


def support_moments(structure: Structure) -> list[Action]:
    """The redundants that leave a beam on rigid supports as simple spans. Empty if it has springs or hinges."""
    if any(action.restraint and action.restraint.spring is not None for action in structure.reactions):
        return []
    if any(member.hinges or member.bar for member in structure.problem.members.values()):
        return []
    chosen = choose_redundants(structure, simple_spans=True)
    return chosen if all(action.couple for action in chosen) else []


def other_redundants(structure: Structure, chosen: Collection[Action]) -> list[Action]:
    """A second choice, which shares as few redundants as it can with the first. Empty if there is none."""
    preferred = teachers_order(structure, simple_spans=True)
    if all(action.couple for action in chosen):  # or else it would find the moments across the same joints
        preferred.sort(key=lambda action: action.couple or not action.restraint)
    order = [action for action in reversed(preferred) if action not in chosen]
    found = set(eliminate(structure, [*chosen, *order])[1])
    return [] if found == set(chosen) else [action for action in structure.actions if action in found]


def undecided(structure: Structure, known: Collection[Action], simple_spans: bool = False) -> list[Action]:
    """The actions that statics would still need to be told."""
    unknown = [action for action in reversed(teachers_order(structure, simple_spans)) if action not in known]
    found = set(eliminate(structure, unknown)[1])
    return [action for action in structure.actions if action in found]


def teachers_order(structure: Structure, simple_spans: bool) -> list[Action]:
    """Every action, those that a teacher would release first at the front."""
    problem = structure.problem
    supports = _supports_to_release(structure)
    reactions = [r for node in supports for r in sorted(structure.on[node], key=_reaction_order) if r.restraint]
    springs = [r for r in reactions if r.restraint and r.restraint.spring is not None and not r.couple]
    bars = sorted(structure.bars, key=lambda bar: sum(map(bool, structure.directions[bar])))[::-1]
    upward = 1 if problem.plane else 2
    level_first = sorted(structure.beams, key=lambda member: not tuple(member.axes[0])[upward])[::-1]
    cuts = [action for member in level_first for action in structure.at_end(member, member.end)]
    if problem.kind == "beam" and (simple_spans or static_indeterminacy(problem) > FEW + ("x" in problem.freedoms)):
        hinges = [r for r in reactions if r.couple] + [a for a in cuts if a.couple and a.node in supports]
        hinges += [a for a in structure.actions if a.member and a.couple and a.node in supports]
        first = [*hinges, *reactions]
    elif problem.kind == "frame" and static_indeterminacy(problem) > LARGE_FRAME:
        floors = [action for action in cuts if action.member and not action.member.axes[0].y]
        first = [*springs, *bars, *floors, *reactions, *cuts]
    elif structure.beams:
        first = [*springs, *bars, *reactions, *cuts]
    else:
        first = [*springs, *(bar for bar in bars if _alone_at_a_support(structure, bar)), *reactions, *bars]
    return list(dict.fromkeys([*first, *structure.actions]))


def _alone_at_a_support(structure: Structure, bar: Action) -> bool:
    """Its force is then that support's whole reaction, and a better unknown than one component of it."""
    return any(len(structure.problem.members_at[node]) == 1 for node in (bar.member.nodes if bar.member else ()))


def _reaction_order(action: Action) -> tuple[bool, bool]:
    return not action.couple, action.name.freedom != "x"


def _supports_to_release(structure: Structure) -> list[str]:
    """The far ones first, and last the firmest. A beam with no fixed end gives up its inner supports first."""
    held: dict[str, int] = {}
    for action in structure.reactions:
        held[action.node] = held.get(action.node, 0) + (3 if action.couple else 1)
    nodes = [node for node in structure.problem.nodes if node in held]
    anchor = max(nodes, key=held.__getitem__)
    if structure.problem.kind == "beam":
        nodes.sort(key=structure.points.__getitem__)
        if not any(action.couple for action in structure.reactions):
            return [*nodes[1:-1], nodes[-1], nodes[0]]
    return [*(node for node in reversed(nodes) if node != anchor), anchor]


def _asked_for(structure: Structure) -> list[Action]:
    problem, asked = structure.problem, list[Action]()
    degree = static_indeterminacy(problem)
    for name in problem.redundants:
        action = structure.named(name)
        if not action or action in asked:
            fault = "is given twice" if action else "is not a force that this structure carries"
            raise _error(structure, name, f"the redundant `{name}` {fault}.")
        asked.append(action)
        if len(asked) > degree:
            count = _degree_in_words(degree)
            raise _error(structure, name, f"`{name}` is one redundant too many: the structure {count}.")
        rest = eliminate(structure, (other for other in structure.actions if other not in asked))[0]
        if rest.rank < len(structure.actions) - degree:
            moving = describe_mechanism(structure, free_modes(structure, rest)) or f"joint {name.node} can turn freely"
            raise _error(structure, name, f"releasing `{name}` leaves an unstable structure: {moving}.")
    return asked


def _degree_in_words(degree: int) -> str:
    if degree == 0:
        return "is statically determinate"
    return "has only 1 redundant" if degree == 1 else f"has only {degree} redundants"


def _error(structure: Structure, name: Name, message: str) -> InputError:
    choice = ", ".join(str(action.name) for action in default_redundants(structure))
    mend = f"Write `redundants: [{choice}]`, or leave the line out." if choice else "Leave `redundants` out."
    return InputError(message, name.place or structure.problem.error("", "redundants").place, mend)


def released_problem(problem: Problem, redundants: Collection[Action]) -> Problem:
    """For drawing: the supports taken away and the hinges put in. Cuts are drawn over it."""
    gone = {action.restraint for action in redundants}
    members = dict(problem.members)
    for action in redundants:
        if action.member and action.bending:
            member = members[action.member.name]
            members[member.name] = replace(member, hinges=member.hinges | {action.node})
    bare = {r.node for r in problem.restraints} - {r.node for r in problem.reactions if r not in gone}
    restraints = tuple(r for r in problem.restraints if r not in gone and r.node not in bare)
    return replace(problem, members=members, restraints=restraints)
