"""Collecting equations of equilibrium, whose actions are linear in the unknown displacements."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.displacements.slope_deflection.members import LinearForm, MemberEquations, resolved
from solutionbook.methods.shared.joints.known_moments import moment_letter
from solutionbook.methods.shared.joints.sway_bodies import shear_letter
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.writing.equations import linear_sum
from solutionbook.problem.model import Detail, Restraint
from solutionbook.records import record
from solutionbook.trace import Brackets, Equation, Expr, Inline, Quantity, Worksheet, derived, expr
from solutionbook.trace.naming import describe

LONGEST = 12  # terms; past this, writing every action out inside the equation hides more than it shows


@record
class Shear:
    end: End


Action = End | Shear | Restraint  # an end's moment or its shear, or a spring's reaction
# A sum of actions, with or without the loads. An action that is left out is zero.
Balance = Callable[[Mapping[Action, Expr], bool], Expr]


class Equations:
    def __init__(self, work: Worksheet, members: MemberEquations) -> None:
        self.work, self.members = work, members
        self.rows = FreeBodyRows(work)
        self.matrix: list[list[Quantity]] = []
        self.right: list[Quantity] = []
        self.actions: dict[Action, LinearForm] = {end: LinearForm(moment, {}) for end, moment in members.known.items()}
        self.actions.update(members.moments.items())
        self._zero = derived(0)

    def letter(self, action: Action) -> Expr:
        if isinstance(action, Restraint):
            return describe(self.work.problem, action.quantity).symbol
        return shear_letter(action.end) if isinstance(action, Shear) else moment_letter(action)

    def moment_letters(self, ends: Sequence[End]) -> dict[End, Expr]:
        """Of those moments that are not known to be zero."""
        return {end: moment_letter(end) for end in ends if not self.actions[end].is_zero}

    def linear_form(self, balance: Balance, actions: Sequence[Action]) -> LinearForm:
        """A sum of these actions, with its terms collected."""
        forms = self._forms(actions)
        constants = {action: form.constant for action, form in forms.items() if form.constant.value}
        coefficients = {}
        for freedom in self.members.symbols:
            shares = {
                action: form.coefficients[freedom] for action, form in forms.items() if freedom in form.coefficients
            }
            if shares and (coefficient := derived(balance(shares, False))).value:
                coefficients[freedom] = coefficient
        return LinearForm(resolved(balance(constants, True)), coefficients)

    def write(self, balance: Balance, actions: Sequence[Action], lead: Inline, shown: bool) -> None:
        """Sets a sum to zero, as a row of the matrix. Unless it is `shown`, only the collected equation is printed."""
        work, symbols = self.work, self.members.symbols
        form, forms = self.linear_form(balance, actions), self._forms(actions)
        row = [form.coefficients.get(freedom, self._zero) for freedom in symbols]
        self.matrix.append(row)
        self.right.append(derived(-form.constant))
        collected = Equation(linear_sum(row, list(symbols.values())), self.right[-1], label=str(len(self.right)))
        if not shown:
            work.add(replace(collected, lead=lead))
            return
        work.add(Equation(balance({action: self.letter(action) for action in forms}, True), expr(0), lead))
        terms = sum(len(each.coefficients) for each in forms.values())
        if work.detail > Detail.BRIEF and len(forms) > 1 and terms <= LONGEST:
            written_out = {action: Brackets(each.at(symbols)) for action, each in forms.items()}
            work.add(Equation(balance(written_out, True), expr(0)))
        work.add(collected)

    def _forms(self, actions: Sequence[Action]) -> dict[Action, LinearForm]:
        return {action: self.actions[action] for action in actions if not self.actions[action].is_zero}
