"""Determinate structures by statics alone; trusses by the method of joints."""

from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.rank import Elimination
from solutionbook.mechanics.stability import action_row, static_indeterminacy
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method, Reduction
from solutionbook.methods.shared.closing.finish import conclude
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.statics.end_forces import complete, reactions_by_statics
from solutionbook.methods.shared.writing.prose import agreeing, kind_of, listed
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet


def objection(problem: Problem) -> str | None:
    degree = static_indeterminacy(problem)
    return f"the {kind_of(problem)} is statically indeterminate, to degree {degree}" if degree else None


def solve(work: Worksheet) -> None:
    static_degree(work)
    work.say(f"The {kind_of(work.problem)} is stable and statically determinate, so equilibrium gives every force.")
    if work.problem.loads:
        case = reactions_by_statics(work)
        if any(bar not in case.forces for bar in case.structure.bars):
            _zero_force_bars(work, case.structure)
    complete(work)


def _close(work: Worksheet, _: None) -> None:
    conclude(work, every_force=True)


def _zero_force_bars(work: Worksheet, structure: Structure) -> None:
    """Each bar that is found to carry nothing may leave another unbalanced."""
    problem = work.problem
    loaded = {load.node for load in problem.each(NodeLoad)} | {action.node for action in structure.reactions}
    joints = [node for node in problem.nodes if node not in loaded and all(a.bar for a in structure.on[node])]
    idle: list[Action] = []
    while node := next((node for node in joints if _unbalanced(structure, node, idle)), None):
        bars = _unbalanced(structure, node, idle)
        if not idle:
            work.step("Zero-force bars")
        others = [bar for bar in structure.on[node] if bar not in (*idle, *bars)]
        carry = agreeing(bars, "carries", "carry")
        work.say(f"Joint {node} has no load, and {_reason(problem, others)}. So {_names(bars)} {carry} no force.")
        for bar in bars:
            if str(bar.name) not in work.values:
                work.line(bar.name, 0, lead=f"Joint {node}:")
        idle += bars


def _names(bars: list[Action]) -> str:
    return listed(bar.name.label for bar in bars)


def _reason(problem: Problem, others: list[Action]) -> str:
    if not others:
        return "no bar there can balance another"
    if problem.plane:
        return f"nothing else acts out of the line of {_names(others)}"
    space = "plane" if len(others) > 2 else "line or plane"
    return f"nothing else acts out of the {space} of {_names(others)}"


def _unbalanced(structure: Structure, node: str, idle: list[Action]) -> list[Action]:
    """The bars at an unloaded joint that no combination of the others could balance."""
    rows = {
        bar: {freedom: size for freedom, size in action_row(structure, bar).items() if freedom[0] == node}
        for bar in structure.on[node]
        if bar not in idle
    }
    found = []
    for bar, row in rows.items():
        others: Elimination[object] = Elimination()
        for other in (other for other in rows if other is not bar):
            others.add(dict[object, float](rows[other].items()))
        if others.add(dict[object, float](row.items())):
            found.append(bar)
    return found


METHOD = Method(
    title="Equilibrium",
    objection=objection,
    solve=solve,
    close=_close,
    loads=WITH_POLYNOMIALS,
    verifier="elastic",
    every_force=True,
    cuts_for_few_bars=True,
    reductions=(Reduction.MIRRORED_BARS,),
)
