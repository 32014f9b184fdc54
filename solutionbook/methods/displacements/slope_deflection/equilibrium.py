"""An equation of equilibrium for each unknown: of moments at a joint, and of forces or virtual work for a sway."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.displacements.slope_deflection.members import LinearForm, MemberEquations, resolved
from solutionbook.methods.shared.joints.holding_forces import draw_links, explain_sway_equations, sway_pieces
from solutionbook.methods.shared.joints.known_moments import applied_couple, moment_letter
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.sway_bodies import (
    MovingPiece,
    TurningBeam,
    action_arrow,
    joint_drawing,
    shear_letter,
)
from solutionbook.methods.shared.joints.unknowns import Freedom, Turn
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.writing.equations import linear_sum
from solutionbook.problem.loads import Load, NodeLoad
from solutionbook.problem.model import Detail, Restraint, end_name
from solutionbook.trace import Brackets, Equation, Expr, Inline, Letter, Quantity, Worksheet, add, derived, expr
from solutionbook.trace.naming import describe
from solutionbook.trace.tree import is_constant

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
            "A joint takes the opposite of each member's end moment. So at each joint that turns, the end moments add "
            f"up to {'the couple applied there' if loaded else 'zero'}.{hinged}"
        )
    for turn in unknowns.turns:
        equations.of_joint(turn)
    if members.drawn:
        equations.of_sways()
    return equations.matrix, equations.right


class _Equations:
    def __init__(self, work: Worksheet, members: MemberEquations) -> None:
        self.work, self.members, self.unknowns = work, members, members.unknowns
        self.matrix: list[list[Quantity]] = []
        self.right: list[Quantity] = []
        self.actions: dict[Action, LinearForm] = {end: LinearForm(moment, {}) for end, moment in members.known.items()}
        self.actions.update(members.moments.items())
        self._zero = derived(0)
        self._rows = FreeBodyRows(work)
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

        shown = turn is self.unknowns.turns[0] or not self.unknowns.large
        if joint and shown:
            couples = [load for load in self.work.problem.each(NodeLoad, turn.node) if load.couple]
            springs = [self._letter(coil)] if coil else []
            drawing = joint_drawing(self.work.problem, turn.node, self._letters(ends), springs, couples)
            self._rows.draw(drawing, f"Joint {turn.node}")
        lead = f"Joint {turn.node}:" if joint else f"End {turn.node} of {end_name(*turn.ends[0])}:"
        self._write(balance, [*ends, *([coil] if coil else [])], lead, shown)

    def of_sways(self) -> None:
        work, drawn = self.work, self.members.drawn
        pieces = sway_pieces(work, drawn, centres=True)
        if any(isinstance(piece, TurningBeam) for piece in pieces.values()) and not work.take_shortcut():
            pieces = sway_pieces(work, drawn, centres=False)  # a moment centre changes the equations' coefficients
        by_work = "The equation for a sway is that its virtual work adds up to zero."
        explain_sway_equations(work, pieces, work.problem.loads, by_work)
        for sway, piece in pieces.items():
            self._rows.end_row()
            sway.name_load_work(work, work.problem.loads)
            if piece:
                self._by_free_bodies(piece)
            else:
                self._by_virtual_work(sway)

    def _by_free_bodies(self, piece: MovingPiece) -> None:
        work, loads = self.work, self.work.problem.loads
        ends = [end for column in piece.columns for end in (column, column[::-1]) if end in self.actions]
        moments, springs = self._letters(ends), self._springs_of(piece.drawn)

        def shear(column: End, moments: Mapping[End, Expr], loads: Sequence[Load]) -> Expr:
            return work.problem.sense * (piece.column_moments(column, moments, loads) / piece.length(column))

        def balance(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
            acting, present = loads if loaded else (), {end: actions[end] for end in ends if end in actions}
            shears = {column: shear(column, present, acting) for column in piece.columns}
            forces = {spring: actions[spring] for spring in springs if spring in actions}
            return piece.balance(shears, present, acting) + piece.spring_terms(forces)

        piece.locate(work)
        shears: dict[End, Expr] = {}
        for column in piece.columns:
            formula = shear(column, moments, loads)
            if not is_constant(formula, 0):
                shears[column], title = shear_letter(column), piece.column_title(column)
                self._rows.draw(piece.column_drawing(column, moments, loads), title)
                work.add(Equation(shears[column], formula, (f"{title}, ", Letter("ΣM", column[1]), ":")))
        forces = {spring: self._letter(spring) for spring in springs}
        arrows = [action_arrow(work.problem, spring.node, spring.direction, force) for spring, force in forces.items()]
        self._rows.draw(piece.drawing(shears, moments, loads, arrows), piece.title)
        left = piece.balance(shears, moments, loads) + piece.spring_terms(forces)
        work.add(Equation(left, expr(0), (f"{piece.title}, ", piece.sum_symbol, ":")))
        self._write(balance, [*ends, *springs], (), shown=True)

    def _by_virtual_work(self, drawn: DrawnSway) -> None:
        ends = [end for member in drawn.sway.turned for end in self.unknowns.skeleton.ends_of(member)]
        springs, push = self._springs_of(drawn), drawn.work_of(self.work.problem.loads)
        shown = not self.unknowns.large or (drawn.number == 1 and not drawn.sway.shearing)

        def balance(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
            moments = {end: actions[end] for end in ends if end in actions}
            forces = {spring: actions[spring] for spring in springs if spring in actions}
            return drawn.driving_force(moments, push if loaded else None, forces)

        if shown and not drawn.sway.shearing:
            draw_links(self.work, drawn, self._letters(ends), self.work.problem.loads)
        self._write(balance, [*ends, *springs], ("Sway ", drawn.symbol, ":"), shown)

    def _springs_of(self, drawn: DrawnSway) -> list[Restraint]:
        return [spring for spring in self.unknowns.skeleton.springs if drawn.stretch(spring)]

    def _letters(self, ends: Sequence[End]) -> dict[End, Expr]:
        """The symbols of those moments that are not known to be zero."""
        return {end: moment_letter(end) for end in ends if not self.actions[end].is_zero}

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

    def _write(self, balance: Balance, actions: list[Action], lead: Inline, shown: bool) -> None:
        """Adds a row to the matrix. Unless it is `shown`, only the collected equation is printed."""
        symbols = self.members.symbols
        linear = {action: self.actions[action] for action in actions if not self.actions[action].is_zero}
        row = [self._coefficient(balance, linear, freedom) for freedom in symbols]
        constants = {action: one.constant for action, one in linear.items() if one.constant.value}
        self.matrix.append(row)
        self.right.append(derived(-balance(constants, True)))
        in_letters = Equation(balance({action: self._letter(action) for action in linear}, True), expr(0))
        collected = Equation(linear_sum(row, list(symbols.values())), self.right[-1], lead, label=str(len(self.right)))
        if not shown:
            self.work.add(collected)
        elif self.work.detail is Detail.BRIEF:
            self.work.add(replace(collected, general=in_letters))
        else:
            self.work.add(self._substituted(balance, linear, in_letters, lead), replace(collected, lead=()))

    def _substituted(
        self, balance: Balance, linear: Mapping[Action, LinearForm], in_letters: Equation, lead: Inline
    ) -> Equation:
        """The equation in letters, and then with each moment written out, unless that is too long to read."""
        if sum(len(one.coefficients) for one in linear.values()) > LONGEST:
            return replace(in_letters, lead=lead)
        left = balance({action: Brackets(one.at(self.members.symbols)) for action, one in linear.items()}, True)
        return Equation(left, expr(0), lead, in_letters if any(left.leaves()) else None)

    def _coefficient(self, balance: Balance, linear: Mapping[Action, LinearForm], freedom: Freedom) -> Quantity:
        shares = {action: one.coefficients[freedom] for action, one in linear.items() if freedom in one.coefficients}
        return self.unknowns.coefficient(balance(shares, False)) if shares else self._zero
