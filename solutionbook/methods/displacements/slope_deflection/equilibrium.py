"""An equation of equilibrium for each unknown: of moments at each joint that turns, and then one for each sway."""

from collections.abc import Mapping

from solutionbook.methods.displacements.slope_deflection.equations import Action, Equations
from solutionbook.methods.displacements.slope_deflection.members import LinearForm, MemberEquations, resolved
from solutionbook.methods.displacements.slope_deflection.sway_equations import write_sway_equations
from solutionbook.methods.shared.joints.known_moments import applied_couple
from solutionbook.methods.shared.joints.sway_bodies import joint_drawing
from solutionbook.methods.shared.joints.unknowns import Turn
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Restraint
from solutionbook.trace import Equation, Expr, Quantity, Worksheet, add, derived, expr


def equilibrium_equations(work: Worksheet, members: MemberEquations) -> tuple[list[list[Quantity]], list[Quantity]]:
    """The coefficients, and the right-hand sides."""
    work.step("Equations of equilibrium")
    unknowns, equations = members.unknowns, Equations(work, members)
    if unknowns.springs:
        work.say(*unknowns.spring_words())
    for spring in unknowns.springs:
        _spring_reaction(equations, spring)
    if unknowns.turns:
        applied = (
            "the couple applied there" if any(unknowns.skeleton.couple(t.node) for t in unknowns.turns) else "zero"
        )
        hinged = " A hinged end carries no moment." if any(turn.lead.far for turn in unknowns.turns) else ""
        work.say(
            "A joint takes the opposite of each member's end moment. So at each joint that turns, the end moments add "
            f"up to {applied}.{hinged}"
        )
    for turn in unknowns.turns:
        shown = turn is unknowns.turns[0] or not unknowns.large
        if turn.lead.far:
            _hinged_end(equations, turn, shown)
        else:
            _joint(equations, turn, shown)
    if members.drawn:
        write_sway_equations(equations)
    return equations.matrix, equations.right


def _spring_reaction(equations: Equations, spring: Restraint) -> None:
    unknowns, symbols = equations.members.unknowns, equations.members.symbols
    rate = unknowns.spring_rate(spring)
    stretches = {freedom: unknowns.spring_stretch(spring, freedom, expr(1)) for freedom in symbols}
    coefficients = {freedom: derived(-(rate * size)) for freedom, size in stretches.items() if size.value}
    form = equations.actions[spring] = LinearForm(resolved(unknowns.spring_reaction(spring, ())), coefficients)
    formula = unknowns.spring_reaction(spring, symbols.items())
    equations.work.add(Equation(equations.letter(spring), formula, also=(form.at(symbols),)))


def _hinged_end(equations: Equations, turn: Turn, shown: bool) -> None:
    lead = f"End {turn.node} of {turn.label}:"
    equations.write(lambda actions, loaded: add(actions.values()), turn.ends, lead, shown)


def _joint(equations: Equations, turn: Turn, shown: bool) -> None:
    problem, skeleton, node = equations.work.problem, equations.members.skeleton, turn.node
    ends = [*turn.ends, *skeleton.overhangs_at(node)]
    springs = [skeleton.coils[node]] if node in skeleton.coils else []
    couple = applied_couple(skeleton, node)

    def balance(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
        terms = [actions[end] for end in ends if end in actions]
        terms += [-actions[spring] for spring in springs if spring in actions]
        return add([*terms, -couple] if loaded and couple.value else terms)

    if shown:
        couples = [load for load in problem.each(NodeLoad, node) if load.couple]
        others = [equations.letter(spring) for spring in springs]
        equations.rows.draw(
            joint_drawing(problem, node, equations.moment_letters(ends), others, couples), f"Joint {node}"
        )
    equations.write(balance, [*ends, *springs], f"Joint {node}:", shown)
