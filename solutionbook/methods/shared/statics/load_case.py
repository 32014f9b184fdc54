"""Statics on the page: one load case on a structure, each force worked from its free body when it is first needed."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from math import inf

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import Action, Holder, Structure
from solutionbook.mechanics.free_bodies import Balance, FreeBody, Term, loads_by_holder
from solutionbook.mechanics.sections import Effect, Segment
from solutionbook.mechanics.statics import Move
from solutionbook.methods.shared.statics.chosen_equations import explain_choice, with_choice_marked, write_cosines
from solutionbook.methods.shared.statics.free_body_figures import (
    FreeBodyRows,
    arrow_for,
    body_drawing,
    cut_drawing,
    drawing_for_plan,
    is_long,
    title_of,
)
from solutionbook.methods.shared.statics.images import define_by_symmetry, follows_by_symmetry, state_images
from solutionbook.methods.shared.writing.equations import Unknown, solve_equations
from solutionbook.problem.dimension import NUMBER, Dimension
from solutionbook.problem.loads import Load
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Effect as Kind
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Line, Quantity, Worksheet, add, derived, expr, given
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import FreeBodyDiagram
from solutionbook.trace.naming import describe
from solutionbook.trace.tree import Add, Neg, is_constant, multiply


@record
class Tag:
    """Tells one load case's quantities from another's: with the mark `1`, `Ry_A` is `Ry_A_1`."""

    mark: str = ""  # none for the real structure under its loads
    words: str = ""
    per: Dimension = NUMBER  # of the unit load


REAL = Tag()


def term_formula(term: Term, force: Expr | None = None, force_last: bool = False) -> Expr:
    above = [given(None, size) ** power for size, power in term.factors if power > 0]
    below = [given(None, size) ** -power for size, power in term.factors if power < 0]
    factors = above if force is None else [*above, force] if force_last else [force, *above]
    formula = multiply(factors)
    if below or term.divisor != 1:
        formula /= multiply([term.divisor, *below])
    return -formula if term.negative else formula


def sum_symbol(balance: Balance, plane: bool) -> Letter:
    if balance.about is None:
        return Letter("ΣF", balance.axis_name)
    if balance.body.kind == "joint":
        return Letter("ΣM", "" if plane else balance.axis_name)
    return Letter("ΣM", balance.node if plane else f"{balance.node},{balance.axis_name}")


def known_actions(work: Worksheet, structure: Structure) -> dict[Action, Quantity]:
    """What the method has found so far, by its public name."""
    names = ((action, name) for action in structure.actions for name in spellings(action))
    return {action: work.values[str(name)] for action, name in names if str(name) in work.values}


def spellings(action: Action) -> list[Name]:
    return [action.name, Name("N", action.name.far, action.node)] if action.bar else [action.name]


def _is_carried_through(move: Move, others: Expr) -> bool:
    """An axial force or a torque that is the same at the member's other end, which the text says once for all."""
    along = move.unknowns[0].name.effect in (Kind.AXIAL, Kind.TORSION)
    return move.balances[0].body.kind == "member" and along and len(list(others.leaves())) <= 1


def _is_unopposed_in_space(move: Move, others: Expr) -> bool:
    """Most of the six actions on a member's end are zero because nothing else acts that way."""
    action = move.unknowns[0]
    end_action = bool(action.member) and not action.bar
    return end_action and not move.structure.problem.plane and not any(leaf.value for leaf in others.leaves())


def _is_lone_end(move: Move, others: Expr) -> bool:
    """At a joint of one member, an end action is simply the one load or reaction there."""
    body, problem = move.balances[0].body, move.structure.problem
    if body.kind != "joint" or not move.structure.beams:
        return False
    return len(problem.members_at[body.nodes[0]]) == 1 and len(list(others.leaves())) <= 1


def _without_brackets(formula: Expr) -> Expr:
    """Minus a sum, as terms that have crossed to the other side one by one."""
    if isinstance(formula, Neg) and isinstance(formula.body, Add):
        return add(-term for term in formula.body.terms)
    return formula


class LoadCase:
    def __init__(
        self,
        work: Worksheet,
        structure: Structure,
        plan: Sequence[Move],
        loads: Iterable[Load],
        known: Mapping[Action, Quantity],
        tag: Tag = REAL,
    ) -> None:
        self.work, self.structure, self.tag = work, structure, tag
        loads = tuple(loads)
        self.loads = loads_by_holder(work.problem, loads)
        self.forces = dict(known)
        self.lines_left: float = inf  # after this many lines it works on in silence, for a table
        self.rows: FreeBodyRows | None = None  # with these, each free body is drawn above its equations
        self.solve_together = solve_equations
        self._all_loads = loads
        self._unstated: list[Action] = []  # taken from their mirror images, and not yet on the page
        self.drawn: set[tuple[Holder, ...]] = set()  # the holders of each body that is on the page
        self.follow(plan)

    def follow(self, plan: Sequence[Move]) -> None:
        """Work from now on by this plan."""
        self._plan = plan
        self._place = {action: index for index, move in enumerate(plan) for action in move.unknowns}

    def force(self, action: Action) -> Quantity:
        if action not in self.forces:
            self.solve([action])
        return self.forces[action]

    def solve(self, actions: Iterable[Action]) -> None:
        """These, and whatever they need, in the order of the plan."""
        needed: set[int] = set()
        waiting = [action for action in actions if action not in self.forces]
        while waiting:
            if (index := self._place[waiting.pop()]) not in needed:
                needed.add(index)
                terms = (term for terms in self._plan[index].terms for term in terms)
                waiting += [term.action for term in terms if term.action and term.action not in self.forces]
        for move in (self._plan[index] for index in sorted(needed)):
            if self.take_from_images(move.unknowns):
                continue
            with self.work.silently(self.lines_left <= 0):
                if self._unstated:
                    self._state_images({term.action for terms in move.terms for term in terms})
                self._make(move)
            self.lines_left -= 1
        with self.work.silently(self.lines_left <= 0):
            self._state_images({action for action in self._unstated if action.restraint or action.bar})

    def take_from_images(self, actions: Sequence[Action]) -> bool:
        """Take these forces from their mirror images, if the structure is symmetric and those are all known."""
        work = self.work
        if not work.images or self.tag.mark or self._all_loads != work.problem.loads:
            return False
        if not all(follows_by_symmetry(work, action.name) for action in actions):
            return False
        self.forces |= {action: define_by_symmetry(work, action.name) for action in actions}
        self._unstated += actions
        return True

    def _state_images(self, wanted: Collection[Action | None]) -> None:
        state_images(self.work, [self.forces[action] for action in self._unstated if action in wanted])
        self._unstated = [action for action in self._unstated if action not in wanted]

    def formula(self, terms: Iterable[Term], unknowns: Mapping[Action, Expr] | None = None, last: bool = False) -> Expr:
        """The sum of these terms. Nameless zeros are left out, which keeps a large unit case quick."""
        formulas = []
        for term in terms:
            force = ((unknowns or {}).get(term.action) or self.force(term.action)) if term.action else None
            if not isinstance(force, Quantity) or force.value or force.name:
                formulas.append(term_formula(term, force, last))
        return add(formulas)

    def unknown(self, action: Action) -> Unknown:
        about = describe(self.work.problem, action.name)
        if not self.tag.mark:
            return Unknown(action.name, about.symbol)
        symbol = replace(about.symbol, sub=f"{about.symbol.sub},{self.tag.mark}")
        meaning = f"{about.meaning} {self.tag.words}"
        return Unknown(f"{action.name}_{self.tag.mark}", symbol, about.dimension / self.tag.per, meaning, about.sense)

    def reaction_arrows(self) -> list[Arrow]:
        found = [(action, self.forces[action]) for action in self.structure.reactions if action in self.forces]
        return [arrow_for(self.structure, action, size) for action, size in found if size.value and size.formula]

    def label(self, action: Action) -> Letter | Quantity:
        """For an arrow: its size if it is known, and otherwise its symbol."""
        return self.forces[action] if action in self.forces else self.unknown(action).symbol

    def drawing(self, body: FreeBody, about: Sequence[str] = ()) -> FreeBodyDiagram:
        """This body with what is known so far. `about` names the nodes that are moment centres."""
        return body_drawing(self.structure, body, self._all_loads, self.label, about)

    def cut_drawing(self, segment: Segment, on_face: Mapping[Effect, Inline]) -> FreeBodyDiagram:
        """All that lies behind a cut in this segment, with these forces on the face."""
        return cut_drawing(segment, self._all_loads, self.label, on_face)

    def as_drawn(self, terms: Iterable[Term], last: bool = False) -> Expr:
        """Like `formula`, but a negative force counts by its size and the way that its arrow points."""
        formulas = []
        for term in terms:
            force = self.force(term.action) if term.action else None
            if force is None:
                formulas.append(term_formula(term))
            elif self.work.problem.number(force.value) < 0 and not is_long(force):
                formulas.append(-term_formula(term, force.scaled(-1), last))
            elif force.value:
                formulas.append(term_formula(term, force, last))
        return add(formulas)

    def _draws(self, body: FreeBody) -> bool:
        """A brief solution draws no single joints."""
        return self.rows is not None and (body.kind != "joint" or self.work.detail > Detail.BRIEF)

    def _draw(self, move: Move) -> None:
        """The bodies of this move that are not on the page yet."""
        if not self.work.writing:
            return
        explain_choice(self.work, move, self.rows)
        for body in dict.fromkeys(balance.body for balance in move.balances):
            if self.rows and self._draws(body) and body.holders not in self.drawn:
                self.drawn.add(body.holders)
                self.rows.draw(
                    with_choice_marked(drawing_for_plan(self._plan, body, self._all_loads, self.label), move),
                    title_of(self.structure, body),
                )
        write_cosines(self.work, move)

    def _make(self, move: Move) -> None:
        unknowns = [self.unknown(action) for action in move.unknowns]
        letters: dict[Action, Expr] = {action: u.symbol for action, u in zip(move.unknowns, unknowns, strict=True)}
        equations, rows, right = [], [], []
        for balance, terms in zip(move.balances, move.terms, strict=True):
            last = balance.about is None
            loads = balance.load_terms(self.work.problem, self.loads)
            others = [term for term in (*terms, *loads) if term.action not in letters]
            rest = self.formula(others, last=last)
            if self._is_unseen_zero(move, rest):
                self.forces[move.unknowns[0]] = given(None, ZERO)
                return
            sought = [[term for term in terms if term.action is action] for action in move.unknowns]
            written = self.as_drawn(others, last) if self.rows and self.work.writing else rest
            left = add([*(self.formula(own, letters, last) for own in sought), written])
            equations.append(Equation(left, expr(0)))
            rows.append([add(map(term_formula, own)) for own in sought])
            right.append(-rest)
        if len(unknowns) == 1:
            formula = -right[0] if is_constant(rows[0][0], -1) else right[0] / rows[0][0]
            found = [unknowns[0].define(self.work, formula)]
            self._write(move, found[0], equations[0], right[0])
        else:
            if len({balance.body for balance in move.balances}) > 1:
                self.work.say("No one free body gives the next unknowns, so several are solved together.")
            self._draw(move)
            led = [replace(each, lead=self.lead(b)) for each, b in zip(equations, move.balances, strict=True)]
            found = self._together(led, rows, right, unknowns)
        self.forces |= zip(move.unknowns, found, strict=True)

    def _is_unseen_zero(self, move: Move, rest: Expr) -> bool:
        """A zero in a tagged case that gets no line gets no name either."""
        if not self.tag.mark or len(move.unknowns) > 1 or rest.value:
            return False
        small = move.balances[0].body.kind in ("member", "joint")
        return self.lines_left <= 0 or (is_constant(rest, 0) and small and not move.unknowns[0].bar)

    def _write(self, move: Move, found: Quantity, equation: Equation, others: Expr) -> None:
        if _is_carried_through(move, others) or _is_unopposed_in_space(move, others):
            return
        if _is_lone_end(move, others):
            if found.value or move.unknowns[0].restraint:
                self.work.add(Line(found, f"At {move.unknowns[0].node}:"))
            return
        self._draw(move)
        lead = self.lead(move.balances[0])
        self.work.add(Line(found, lead, solves=replace(equation, lead=lead)))

    def _together(
        self, equations: list[Equation], rows: list[list[Expr]], right: list[Expr], unknowns: list[Unknown]
    ) -> list[Quantity]:
        matrix = [[derived(entry) for entry in row] for row in rows]
        sides = [derived(_without_brackets(side)) for side in right]
        symbols = [unknown.symbol for unknown in unknowns]
        for index, (equation, row, side) in enumerate(zip(equations, matrix, sides, strict=True)):
            collected = add(size * symbol for size, symbol in zip(row, symbols, strict=True) if size.value)
            first = None if is_constant(side.formula or side, 0) else equation  # it would only say the same twice
            self.work.add(Equation(collected, side.formula or side, equation.lead, first, str(index + 1), also=(side,)))
        return self.solve_together(self.work, matrix, sides, unknowns)

    def lead(self, balance: Balance) -> Inline:
        for_reactions = (move for move in self._plan if any(action.restraint for action in move.unknowns))
        by_parts = any(move.balances[0].body.kind != "whole" for move in for_reactions)
        symbol = sum_symbol(balance, self.work.problem.plane)
        if balance.body.kind == "whole" and not by_parts:
            return symbol, ":"
        title = title_of(self.structure, balance.body)
        if balance.body.kind == "whole":
            title = "Whole"
        elif balance.body.member:
            title = balance.body.member.label
        return f"{title}, ", symbol, ":"
