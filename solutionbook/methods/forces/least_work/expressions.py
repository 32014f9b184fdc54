"""Every force as a linear expression in some variables: the redundants, or Castigliano's dummy loads."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from solutionbook.algebra import ONE
from solutionbook.mechanics.actions import Action, Holder
from solutionbook.mechanics.free_bodies import Balance, FreeBody, Term
from solutionbook.mechanics.sections import Effect, Segment
from solutionbook.mechanics.statics import Move, needed_moves
from solutionbook.methods.shared.closing.section_forces import effect_symbol
from solutionbook.methods.shared.force_method.case_bodies import CaseBodies
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.states import CUTS_TOGETHER, State
from solutionbook.methods.shared.statics.free_body_figures import cut_drawing, drawing_for_plan, title_of
from solutionbook.methods.shared.statics.load_case import LoadCase, Tag, term_formula
from solutionbook.methods.shared.writing.equations import rigidity_factor, without_factor
from solutionbook.methods.shared.writing.prose import listed_parts
from solutionbook.problem.loads import Load
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Figure,
    Letter,
    Line,
    Numbers,
    Panel,
    Quantity,
    add,
    expr,
    given,
)
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.naming import describe
from solutionbook.trace.tree import Add

Loads = Mapping[Holder, list[Load]]


@record
class Linear:
    """`constant + Σ slope × variable`. Each slope is a partial derivative, and zeros are left out."""

    constant: Quantity
    slopes: Mapping[int, Quantity]

    def __bool__(self) -> bool:
        return bool(self.constant.value or self.slopes)

    @property
    def term_count(self) -> int:
        return sum(len(size.value.terms) for size in (self.constant, *self.slopes.values()))

    def written(self, variables: Sequence[Letter]) -> Expr:
        constant = self.constant if self.constant.value else 0
        return add([constant, *(slope * variables[index] for index, slope in self.slopes.items())])

    def without_symbols(self) -> Linear:
        """So that it keeps its numbers where a formula is printed in letters."""
        return Linear(self.constant.scaled(1), {index: slope.scaled(1) for index, slope in self.slopes.items()})

    def factored(self, variables: Sequence[Letter]) -> Expr:
        """Over the EI that all its terms share, if they do."""
        sizes = [self.constant, *self.slopes.values()]
        factor = rigidity_factor([size.value for size in sizes])
        if factor == ONE:
            return self.written(variables)
        constant, *slopes = without_factor(sizes, factor)
        return Linear(constant, dict(zip(self.slopes, slopes, strict=True))).written(variables) / given(
            None, 1 / factor
        )


def partial(of: Letter, by: Letter) -> Expr:
    return replace(of, base="∂" + of.base) / replace(by, base="∂" + by.base)


def quiet_state(released: Released, loads: Iterable[Load], known: Mapping[Action, Quantity], tag: Tag) -> State:
    """It holds one coefficient of every expression, and prints nothing: the page shows the expressions whole."""
    case = LoadCase(released.work, released.structure, released.plan, loads, known, tag)
    case.lines_left = 0
    return State(released, case, virtual=tag.per != Tag().per)


class Expressions:
    """`base` has the forces with every variable zero, and `rates` their derivatives."""

    def __init__(
        self, base: State, rates: Sequence[State], variables: Sequence[Letter], dummies: Sequence[Arrow] = ()
    ) -> None:
        self.released, self.work, self.problem = base.released, base.released.work, base.released.problem
        self.base, self.rates, self.variables = base, rates, variables
        self._of_action: dict[Action, Linear] = {}
        self._bodies = CaseBodies(self.work, self.released.drawn_stations, dummies)
        labels = {action: Letter("X", str(i)) for i, action in enumerate(self.released.redundants, 1)}
        self._bodies.released_bars = self.released.cut_bars(labels)
        self._solved: set[Action] = set()
        self._drawn: set[FreeBody] = set()

    def of_action(self, action: Action) -> Linear:
        if action not in self._of_action:
            self._of_action[action] = self._gathered(lambda state: state.case.force(action))
        return self._of_action[action]

    def in_segment(self, segment: Segment, effect: Effect) -> Linear:
        return self._gathered(lambda state: state.function(segment, effect))

    def _gathered(self, force_in: Callable[[State], Quantity]) -> Linear:
        constant, slopes = force_in(self.base), [force_in(rate) for rate in self.rates]
        return Linear(constant, {index: slope for index, slope in enumerate(slopes) if slope.value})

    def show_statics(self, actions: Iterable[Action], sections: Sequence[tuple[Segment, Effect]], most: int) -> None:
        """These actions, and whatever they and the sections need. Past `most` lines it works on in silence."""
        needed = set(actions)
        needed |= {term.action for segment, effect in sections for term in segment.terms(effect, {}) if term.action}
        for count, move in enumerate(needed_moves(self.released.plan, needed)):
            with self.work.silently(count >= most):
                self._draw(move)
                self._show_move(move)
            self._solved.update(move.unknowns)

    def _label(self, action: Action) -> Letter | Quantity:
        """A redundant bears its variable, a force that is known and constant its size, and any other its symbol."""
        if action not in self._solved and action not in self.released.redundants:
            return describe(self.problem, action.name).symbol
        force = self.of_action(action)
        if not force.slopes:
            return force.constant
        if action in self.released.redundants:
            return self.variables[next(iter(force.slopes))]
        return describe(self.problem, action.name).symbol

    def _draw(self, move: Move) -> None:
        for body in dict.fromkeys(balance.body for balance in move.balances):
            if body.kind == "whole" and self.work.detail is Detail.BRIEF and self.released.redundants:
                continue  # the figure of the released structure shows the same forces
            if self.work.writing and body not in self._drawn:
                self._drawn.add(body)
                drawing = drawing_for_plan(self.released.plan, body, self.problem.loads, self._label)
                self._bodies.draw(drawing, title_of(self.released.structure, body))

    def show_cuts(self, sections: Sequence[tuple[Segment, Effect]]) -> None:
        """The free body behind each cut, and then the forces on their faces. A force that is zero is left out."""
        acting: dict[Segment, list[Effect]] = {}
        for segment, effect in sections:
            if self.in_segment(segment, effect):
                acting.setdefault(segment, []).append(effect)
        segments = list(acting)
        for first in range(0, len(segments), CUTS_TOGETHER):
            group = segments[first : first + CUTS_TOGETHER]
            if self.work.writing:
                self.work.add(Figure([self._cut(segment, acting[segment]) for segment in group]))
            for segment in group:
                for effect in acting[segment]:
                    self._show_section(segment, effect)

    def _cut(self, segment: Segment, effects: Sequence[Effect]) -> Panel:
        on_face = {effect: effect_symbol(effect) for effect in effects}
        drawing = cut_drawing(segment, self.problem.loads, self._label, on_face)
        return self._bodies.panel(drawing, f"Cut in {self.released.label_of(segment)}")

    def _show_move(self, move: Move) -> None:
        sought = {action: describe(self.problem, action.name).symbol for action in move.unknowns}
        found = [(symbol, self.of_action(action).written(self.variables)) for action, symbol in sought.items()]
        equations = [self._balanced(*each, sought) for each in zip(move.balances, move.terms, strict=True)]
        if len(found) == 1:
            evident = isinstance(equations[0].left, Letter)
            force = self.of_action(move.unknowns[0])
            if force and not force.slopes:  # a plain number, which has its unit and its sense
                force.constant.symbol = found[0][0]  # no variable changes it, so it is the real force
                self.work.add(Line(force.constant, equations[0].lead, solves=equations[0]))
                return
            self.work.add(Equation(*found[0], equations[0].lead, None if evident else equations[0]))
            return
        self.work.add(*equations)
        solved = listed_parts([(symbol, " = ", Numbers(value)) for symbol, value in found])
        self.work.state("Solved together, these give ", *solved, ".")

    def _balanced(self, balance: Balance, terms: Sequence[Term], sought: Mapping[Action, Letter]) -> Equation:
        ordered = sorted(terms, key=lambda term: term.action not in sought)
        left = self._sum(ordered, lambda loads: balance.load_terms(self.problem, loads), sought, balance.about is None)
        return Equation(left, expr(0), self.base.case.lead(balance))

    def _show_section(self, segment: Segment, effect: Effect) -> None:
        released, force = self.released, self.in_segment(segment, effect)
        cut = self._sum(segment.terms(effect, {}), lambda loads: _of_loads(segment.terms(effect, loads)), {}, False)
        lead = released.cut_lead(segment)
        terms = cut.terms if isinstance(cut, Add) else (cut,)
        is_collected = not force.constant.value and len(terms) == force.term_count
        collected = force.written(self.variables)
        if is_collected:
            self.work.add(Equation(effect_symbol(effect), collected, lead))
        else:
            self.work.add(Equation(effect_symbol(effect), cut, lead, also=(collected,)))

    def _sum(
        self,
        actions: Iterable[Term],
        load_terms: Callable[[Loads], list[Term]],
        sought: Mapping[Action, Letter],
        force_last: bool,
    ) -> Expr:
        formulas = []
        for term in actions:
            assert term.action
            if term.action in sought:
                formulas.append(term_formula(term, sought[term.action], force_last))
            elif force := self.of_action(term.action):
                written = force.without_symbols().written(self.variables)
                formulas.append(
                    term_formula(term, Brackets(written) if isinstance(written, Add) else written, force_last)
                )
        formulas += map(term_formula, load_terms(self.base.case.loads))
        for rate, variable in zip(self.rates, self.variables, strict=True):
            for term in load_terms(rate.case.loads) if rate.case.loads else ():
                formulas.append(term_formula(replace(term, factors=term.factors[1:]), variable, force_last))
        return add(formulas)


def _of_loads(terms: Iterable[Term]) -> list[Term]:
    return [term for term in terms if not term.action]
