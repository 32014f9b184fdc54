"""An equation of equilibrium for each unknown: of moments at a joint, and of forces or virtual work for a sway."""

from collections.abc import Callable, Mapping

from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.displacements.slope_deflection.members import LinearForm, MemberEquations, resolved
from solutionbook.methods.shared.joints.known_moments import applied_couple, moment_letter
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.sway_words import explain_equilibrium
from solutionbook.methods.shared.joints.unknowns import Freedom, Turn
from solutionbook.methods.shared.writing.equations import linear_sum
from solutionbook.problem.model import Restraint, end_name
from solutionbook.trace import Brackets, Equation, Expr, Inline, Quantity, Worksheet, add, derived, expr
from solutionbook.trace.naming import describe

LONGEST = 12  # terms; past this, writing every moment out inside the equation hides more than it shows

Action = End | Restraint
# The left side of an equation from the actions in it, with or without the loads. An action that is left out is zero.
Balance = Callable[[Mapping[Action, Expr], bool], Expr]


def equilibrium_equations(work: Worksheet, members: MemberEquations) -> tuple[list[list[Quantity]], list[Quantity]]:
    """The coefficients, and the right-hand sides."""
    work.step("Equations of equilibrium")
    unknowns, equations = members.unknowns, _Equations(work, members)
    if unknowns.turns:
        loaded = any(unknowns.skeleton.couple(turn.node) for turn in unknowns.turns)
        hinged = " A hinged end carries no moment." if any(turn.lead.far for turn in unknowns.turns) else ""
        work.say(
            "At each joint that turns, the moments on the members' ends add up to ",
            f"{'the couple applied there' if loaded else 'zero'}.{hinged}",
        )
    for turn in unknowns.turns:
        equations.of_joint(turn)
    if members.drawn:
        explain_equilibrium(work, members.drawn)
    for drawn in members.drawn:
        equations.of_sway(drawn)
    return equations.matrix, equations.right


class _Equations:
    def __init__(self, work: Worksheet, members: MemberEquations) -> None:
        self.work, self.members, self.unknowns = work, members, members.unknowns
        self.matrix: list[list[Quantity]] = []
        self.right: list[Quantity] = []
        self.actions: dict[Action, LinearForm] = {end: LinearForm(moment, {}) for end, moment in members.known.items()}
        self.actions.update(members.moments.items())
        self._zero = derived(0)
        if self.unknowns.springs:
            work.say(*self.unknowns.spring_words())
        for spring in self.unknowns.springs:
            self._spring(spring)

    def of_joint(self, turn: Turn) -> None:
        skeleton, joint = self.unknowns.skeleton, not turn.lead.far
        ends = [*turn.ends, *(skeleton.overhangs_at(turn.node) if joint else ())]
        coil = skeleton.coils.get(turn.node) if joint else None
        couple = applied_couple(skeleton, turn.node)

        def balance(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
            held = [-actions[coil]] if coil and coil in actions else []
            applied = [-couple] if loaded and joint and couple.value else []
            return add([*(actions[end] for end in ends if end in actions), *held, *applied])

        lead = f"Joint {turn.node}:" if joint else f"End {turn.node} of {end_name(*turn.ends[0])}:"
        self._write(balance, [*ends, *([coil] if coil else [])], lead, turn is self.unknowns.turns[0])

    def of_sway(self, drawn: DrawnSway) -> None:
        with self.work.silently(self.unknowns.large and drawn.number > 1):
            push = drawn.load_work(self.work, lead="Loads:")
        ends = [end for member in drawn.sway.turned for end in ends_of(member)]
        springs = [spring for spring in self.unknowns.skeleton.springs if drawn.stretch(spring)]

        def balance(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
            moments = {end: actions[end] for end in ends if end in actions}
            forces = {spring: actions[spring] for spring in springs if spring in actions}
            return drawn.driving_force(moments, push if loaded else None, forces)

        self._write(balance, [*ends, *springs], ("Sway ", drawn.symbol, ":"), drawn.number == 1)

    def _spring(self, spring: Restraint) -> None:
        unknowns, symbols = self.unknowns, self.members.symbols
        rate = unknowns.spring_rate(spring)
        stretches = {freedom: unknowns.spring_stretch(spring, freedom, expr(1)) for freedom in symbols}
        coefficients = {freedom: derived(-(rate * size)) for freedom, size in stretches.items() if size.value}
        self.actions[spring] = LinearForm(resolved(unknowns.spring_reaction(spring, ())), coefficients)
        formula, collected = unknowns.spring_reaction(spring, symbols.items()), self.actions[spring].at(symbols)
        self.work.add(Equation(self._letter(spring), formula, also=(collected,)))

    def _letter(self, action: Action) -> Expr:
        if isinstance(action, Restraint):
            return describe(self.work.problem, action.quantity).symbol
        return moment_letter(action)

    def _write(self, balance: Balance, actions: list[Action], lead: Inline, first: bool) -> None:
        symbols = self.members.symbols
        linear = {a: one for a in actions if (one := self.actions[a]).coefficients or one.constant.value}
        row = [self._coefficient(balance, linear, freedom) for freedom in symbols]
        constants = {action: one.constant for action, one in linear.items() if one.constant.value}
        self.matrix.append(row)
        self.right.append(derived(-balance(constants, True)))
        if first or not self.unknowns.large:
            lettered = {action: self._letter(action) for action in linear}
            general, put_in = Equation(balance(lettered, True), expr(0)), dict(lettered)
            if sum(len(one.coefficients) for one in linear.values()) <= LONGEST:
                put_in = {action: Brackets(one.at(symbols)) for action, one in linear.items()}
            left = balance(put_in, True)
            self.work.add(Equation(left, expr(0), lead, general if any(left.leaves()) else None))
            lead = ()
        label = str(len(self.right))
        self.work.add(Equation(linear_sum(row, list(symbols.values())), self.right[-1], lead, label=label))

    def _coefficient(self, balance: Balance, linear: Mapping[Action, LinearForm], freedom: Freedom) -> Quantity:
        shares = {action: one.coefficients[freedom] for action, one in linear.items() if freedom in one.coefficients}
        return self.unknowns.coefficient(balance(shares, False)) if shares else self._zero
