"""The count of the degree of static indeterminacy, by the formula for each kind of structure."""

from collections.abc import Iterator, Sequence

from solutionbook.mechanics.actions import Structure, end_directions, is_released, structure_of
from solutionbook.mechanics.stability import idle_rotations, static_indeterminacy
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import counted, kind_of, listed, plural
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Brackets, Expr, Letter, Line, Part, Quantity, Stated, Worksheet, derived, given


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
    with work.from_detail(Detail.FULL):
        _count_another_way(work, structure_of(problem))
    return degree


def state_and_explain(work: Worksheet, data: Sequence[Part], *explanation: Part) -> None:
    """One paragraph, of which a brief solution keeps only the data."""
    if work.detail is Detail.BRIEF:
        work.state(*data)
    else:
        work.state(*data, " ", *explanation)


def _is_truss(problem: Problem) -> bool:
    return problem.kind in ("truss", "space-truss")


def _count(work: Worksheet, structure: Structure) -> Expr:
    """Says what is counted, and gives the formula."""
    problem, each = work.problem, len(work.problem.freedoms)
    r, m, j = given("r", len(structure.reactions)), given("m", len(problem.members)), given("j", len(problem.nodes))
    equations = counted(each, "equation")
    if _is_truss(problem):
        explanation = f"Each bar has one unknown force, and each joint gives {equations}."
        state_and_explain(work, _inventory(problem, m, j), explanation)
        return m + r - each * j
    if problem.kind == "beam" and len(problem.members) == len(problem.nodes) - 1:
        explanation = f"There are {equations} of equilibrium."
        if each == 2:
            explanation = f"No force acts along it, so horizontal reactions are not counted. {explanation}"
        state_and_explain(
            work, (f"The {kind_of(problem)} has ", Letter("r"), f" = {_reactions(structure)}."), explanation
        )
        formula = r - each
    else:
        explanation = f"Each member has {counted(each, 'unknown force')}, and each joint gives {equations}."
        state_and_explain(work, _inventory(problem, m, j), explanation)
        formula = each * m + r - each * j
    if not releases(structure):
        return formula
    c = given("c", releases(structure))
    reason = "Each release takes away one unknown force. " if work.detail > Detail.BRIEF else ""
    work.state(f"{reason}Count {listed(_kinds_of_release(structure))}, so ", Stated(c), ".")
    return formula - c


def _count_another_way(work: Worksheet, structure: Structure) -> None:
    """By closed loops; a truss, by what it has beyond a simple truss on the fewest supports."""
    problem, each = work.problem, len(work.problem.freedoms)
    r, m, j = given("r", len(structure.reactions)), given("m", len(problem.members)), given("j", len(problem.nodes))
    if _is_truss(problem):
        rigid_body = 3 if problem.plane else 6
        work.say(
            f"Count it another way. A simple truss, built up one joint at a time with {counted(each, 'new bar')} each, "
            f"is just rigid, and needs {counted(rigid_body, 'reaction')}. Add the bars and the reactions beyond those."
        )
        work.add(Line(derived(Brackets(m - Brackets(each * j - rigid_body)) + Brackets(r - rigid_body), "DSI")))
        return
    s = given("s", len({action.node for action in structure.reactions}))
    loops, lacking = derived(m + s - j, "n"), derived(each * s - r, Letter("c", "s"))
    work.say(
        "Count it another way, by closed loops. The ground joins the ", Stated(s), " points of support, and with "
        "the members it closes ", Letter("n"), f" loops. A loop with rigid joints has {counted(each, 'redundant')}. "
        "Take off one for each release, and one for each reaction that a support lacks beside a fixed one.",
    )  # fmt: skip
    work.add(Line(loops, "Loops:"), Line(lacking, "Reactions lacking:"))
    formula = each * loops - lacking
    if releases(structure):
        formula -= given("c", releases(structure))
    work.add(Line(derived(formula, "DSI")))


def releases(structure: Structure) -> int:
    """The end actions that hinges and bars lack, less the equations that they leave empty."""
    problem, each = structure.problem, len(structure.problem.freedoms)
    if _is_truss(problem):
        return 0
    ends = [(member, node) for member in structure.beams for node in member.nodes]
    lacking = sum(is_released(m, node, head) for m, node in ends for head in end_directions(problem, m, node))
    return lacking + (each - 1) * len(structure.bars) - len(idle_rotations(problem))


def _inventory(problem: Problem, m: Quantity, j: Quantity) -> list[str | Letter | Quantity]:
    members = "bar" if _is_truss(problem) else "member"
    return [
        f"The {kind_of(problem)} has ", Letter("m"), " = ", m, f" {plural(members, len(problem.members))}, ",
        Letter("j"), " = ", j, " joints and ", Letter("r"), f" = {_reactions(structure_of(problem))}.",
    ]  # fmt: skip


def _reactions(structure: Structure) -> str:
    nodes = [action.node for action in structure.reactions]
    by_count: dict[int, list[str]] = {}
    for node in dict.fromkeys(nodes):
        by_count.setdefault(nodes.count(node), []).append(node)
    groups = [_reactions_at(count, supports) for count, supports in by_count.items()]
    return f"{len(nodes)} {plural('reaction', len(nodes))} ({'; '.join(groups)})"


def _reactions_at(count: int, supports: Sequence[str]) -> str:
    if len(supports) == 1:
        return f"{count} at {joints_in_words(supports)}"
    if len(supports) < 7:
        return f"{count} each at {joints_in_words(supports)}"
    return f"{count} each at {counted(len(supports), 'support')}"


def _kinds_of_release(structure: Structure) -> Iterator[str]:
    problem = structure.problem
    hinged = [node for member in structure.beams for node in member.nodes if node in member.hinges]
    if problem.plane and not structure.bars:
        for node in dict.fromkeys(hinged):
            held = any(action.couple for action in structure.on[node])
            count = hinged.count(node) if held else hinged.count(node) - 1
            if count > 1 and not held:
                yield f"{count} for the hinge at {node} (one fewer than the members that it joins)"
            elif count:
                yield f"{count} for the hinge at {node}"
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
