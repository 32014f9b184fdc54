"""The count of the degree of static indeterminacy, by the formula for each kind of structure."""

from collections.abc import Iterator

from solutionbook.mechanics.actions import Structure, end_directions, is_released, structure_of
from solutionbook.mechanics.stability import idle_rotations, static_indeterminacy
from solutionbook.methods.shared.writing.prose import counted, kind_of, listed, plural
from solutionbook.problem.model import Problem
from solutionbook.trace import Expr, Letter, Quantity, Stated, Worksheet, given


def static_degree(work: Worksheet) -> int:
    """A step of its own. The count is checked against the rank of the equations of equilibrium."""
    problem = work.problem
    work.step("Degree of static indeterminacy")
    formula = _count(work, structure_of(problem))
    dsi = work.line("dsi", formula, meaning="the degree of static indeterminacy", symbol="DSI")
    degree = static_indeterminacy(problem)
    work.check(
        "count agrees with rank", dsi.value == degree, fault=f"the count gives {dsi.value}, and the rank {degree}"
    )
    return degree


def _count(work: Worksheet, structure: Structure) -> Expr:
    """Says what is counted, and gives the formula."""
    problem, each = work.problem, len(work.problem.freedoms)
    r, m, j = given("r", len(structure.reactions)), given("m", len(problem.members)), given("j", len(problem.nodes))
    equations = counted(each, "equation")
    if problem.kind in ("truss", "space-truss"):
        work.say(*_inventory(problem, m, j, r), f" Each bar has one unknown force, and each joint gives {equations}.")
        return m + r - each * j
    if problem.kind == "beam" and len(problem.members) == len(problem.nodes) - 1:
        transverse = "No force acts along the beam, so horizontal reactions are not counted. " if each == 2 else ""
        reactions = f" = {_reactions(structure)}, and there are {equations} of equilibrium."
        work.say(f"{transverse}The beam has ", Letter("r"), reactions)
        formula = r - each
    else:
        forces = counted(each, "unknown force")
        work.say(*_inventory(problem, m, j, r), f" Each member has {forces}, and each joint gives {equations}.")
        formula = each * m + r - each * j
    if not (c := releases(structure)):
        return formula
    work.say("Each release takes away one unknown force. Count ", listed(_kinds_of_release(structure)), ", so ",
             Stated(given("c", c)), ".")  # fmt: skip
    return formula - given("c", c)


def releases(structure: Structure) -> int:
    """The end actions that hinges and bars lack, less the equations that they leave empty."""
    problem, each = structure.problem, len(structure.problem.freedoms)
    if problem.kind in ("truss", "space-truss"):
        return 0
    ends = [(member, node) for member in structure.beams for node in member.nodes]
    lacking = sum(is_released(m, node, head) for m, node in ends for head in end_directions(problem, m, node))
    return lacking + (each - 1) * len(structure.bars) - len(idle_rotations(problem))


def _inventory(problem: Problem, m: Quantity, j: Quantity, r: Quantity) -> list[str | Letter | Quantity]:
    members = "bar" if problem.kind in ("truss", "space-truss") else "member"
    return [
        f"The {kind_of(problem)} has ", Letter("m"), " = ", m, f" {plural(members, len(problem.members))}, ",
        Letter("j"), " = ", j, " joints and ", Letter("r"), f" = {_reactions(structure_of(problem))}.",
    ]  # fmt: skip


def _reactions(structure: Structure) -> str:
    nodes = [action.node for action in structure.reactions]
    by_count: dict[int, list[str]] = {}
    for node in dict.fromkeys(nodes):
        by_count.setdefault(nodes.count(node), []).append(node)
    groups = [
        f"{count} at {found[0]}"
        if len(found) == 1
        else f"{count} each at {listed(found) if len(found) < 7 else counted(len(found), 'support')}"
        for count, found in by_count.items()
    ]
    return f"{len(nodes)} {plural('reaction', len(nodes))} ({'; '.join(groups)})"


def _kinds_of_release(structure: Structure) -> Iterator[str]:
    problem = structure.problem
    hinged = [node for member in structure.beams for node in member.nodes if node in member.hinges]
    if problem.plane and not structure.bars:
        for node in dict.fromkeys(hinged):
            held = any(action.couple for action in structure.on[node])
            count = hinged.count(node) - (not held)
            fewer = " (one fewer than the members that it joins)" if not held and count > 1 else ""
            if count:
                yield f"{count} for the hinge at {node}{fewer}"
        return
    twisting = 0 if problem.plane else sum(not member.GJ for member in structure.beams)
    kinds = [
        (2 if problem.kind == "space-frame" else 1, len(hinged), "hinged end", ""),
        (len(problem.freedoms) - 1, len(structure.bars), "pin-ended bar", ""),
        (1, twisting, "member", " that cannot carry a torque"),
    ]
    added = [f"{each} for {_each_of(count, noun)}{which}" for each, count, noun, which in kinds if count]
    idle = len(idle_rotations(problem)) - twisting
    yield listed(added) + (f", less 1 for {_each_of(idle, 'joint rotation')} that nothing resists" if idle > 0 else "")


def _each_of(count: int, noun: str) -> str:
    return f"the {noun}" if count == 1 else f"each of {counted(count, noun)}"
