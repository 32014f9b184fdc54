"""The force transformation matrix B = [B_W | B_X], from the statics of the released structure.

The statics is done once, with the loads and the redundants as letters. Each result is a row of B.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from solutionbook.algebra import ONE
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.free_bodies import Balance, FreeBody, Term
from solutionbook.mechanics.statics import Move, needed_moves
from solutionbook.methods.forces.flexibility_matrix.cuts import moves_by_cuts, solve_move
from solutionbook.methods.forces.flexibility_matrix.joint_loads import JointLoads
from solutionbook.methods.forces.flexibility_matrix.member_actions import MemberActions
from solutionbook.methods.shared.force_method.case_bodies import CaseBodies
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.end_forces import moment_sense
from solutionbook.methods.shared.statics.free_body_figures import arrow_for, body_drawing, title_of
from solutionbook.methods.shared.statics.load_case import LoadCase, sum_symbol, term_formula
from solutionbook.methods.shared.writing.matrix_algebra import (
    Sparse,
    matrix_of,
    packed,
    transposed,
)
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE, MOMENT, NUMBER
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail
from solutionbook.trace import (
    Equation,
    Expr,
    Figure,
    Inline,
    Letter,
    MatrixEquation,
    Numbers,
    Panel,
    Quantity,
    add,
    expr,
    given,
)
from solutionbook.trace.naming import describe

MOST_COLUMNS, MOST_ROWS = 18, 30  # a larger B is given row by row, without its zeros
MOST_DRAWN = 9
SAMPLE_LINES = 10
SHORT_ROW = 3
PRIMES = "A prime on an action marks its part beyond the fixed-end value."


class Transformation:
    def __init__(self, released: Released, loads: JointLoads, members: MemberActions) -> None:
        self.released, self.loads, self.members = released, loads, members
        self.work, self.problem, self.structure = released.work, released.problem, released.structure
        self.W = range(len(loads.coordinates))
        self.X = range(len(self.W), len(self.W) + len(released.redundants))
        # A redundant within a member is found less its fixed-end value, which the prime marks.
        self.symbols = [Letter("W", str(i + 1)) for i in self.W]
        self.symbols += [
            Letter("X" + ("′" if a.name in loads.fixed.actions else ""), str(i + 1))
            for i, a in enumerate(released.redundants)
        ]
        self.of: dict[Action, Sparse] = {
            a: {j: given(None, ONE)} for a, j in zip(released.redundants, self.X, strict=True)
        }
        self.wide = len(self.symbols) > MOST_COLUMNS or len(members.actions) > MOST_ROWS
        self._numbers = {action: i for i, action in enumerate(members.actions)}
        self._loads_at: dict[str, list[int]] = {}
        for j, coordinate in enumerate(loads.coordinates):
            self._loads_at.setdefault(coordinate.node, []).append(j)
        self._case = LoadCase(self.work, self.structure, released.plan, (), {})
        self.causes = " and ".join((["the loads"] if self.W else []) + (["the redundants"] if self.X else []))
        self.step = 0
        self.written: set[Action] = set()  # the actions whose rows are worked on the page
        self._to_draw: dict[FreeBody, set[Action]] = {}
        self._arrows = [loads.arrow(j, self.symbols[j]) for j in self.W]
        self._bodies = CaseBodies(self.work, ())
        labels = {redundant: self.symbols[j] for redundant, j in zip(released.redundants, self.X, strict=True)}
        self._bodies.released_bars = released.cut_bars(labels)
        self.rows: list[Sparse] = []
        self.columns: dict[int, Sparse] = {}

    def write(self) -> None:
        work, redundants = self.work, self.released.redundants
        work.step("Force transformation matrix")
        self.step = work.step_number
        self.members.introduce()
        moved = [action for action in self.structure.reactions if action.movement(self.problem)]
        if self.wide:  # a side of a cut would hold too many loads to write out
            moves = needed_moves(self.released.plan, [*self.members.actions, *moved])
        else:
            moves = moves_by_cuts(self.released, self.members.actions)
        written = needed_moves(moves, [*self.members.actions, *moved]) if self.structure.beams else moves
        sampled = self.wide and len(moves) > 3 * SAMPLE_LINES
        with work.from_detail(Detail.BRIEF if moved else Detail.NORMAL):
            self._solve(moves, written, sampled)
            if work.writing:
                self.written = {action for move in written for action in move.unknowns}
        if work.detail is Detail.BRIEF and any(map(self._is_primed, redundants)):
            work.state(PRIMES)
        self.rows = [self.of[action] for action in self.members.actions]
        self.columns = {j: Sparse() for j in range(len(self.symbols))} | transposed(enumerate(self.rows))
        if self.wide:
            self._row_by_row([a for a in moved if sampled and a not in redundants and a not in self._numbers])
        elif self.rows:
            self._show()
        if work.detail is Detail.FULL and len(self.symbols) <= MOST_DRAWN and len(self.problem.members) <= 2 * MANY:
            panels = [self._panel(j) for j in range(len(self.symbols))]
            work.add(Figure(panels, "The unit cases, one for each column"))

    def _solve(self, moves: Sequence[Move], written: Sequence[Move], sampled: bool) -> None:
        """Every move is made, and only those that are `written` are put on the page."""
        work, printed = self.work, 0
        self._explain(written)
        for move in written:
            for balance, terms in zip(move.balances, move.terms, strict=True):
                self._to_draw.setdefault(balance.body, set()).update(term.action for term in terms if term.action)
        for move in moves:
            with work.silently(move not in written or (sampled and printed >= SAMPLE_LINES)):
                printed += self._make(move)
        zero = [self._symbol(action) for move in written for action in move.unknowns if not self.of[action]]
        if sampled:
            work.say("The rest follow in the same way.")
        elif zero:
            work.say(*listed_parts(zero), f" {agreeing(zero, 'is', 'are')} zero in every unit case.")

    def _draw(self, move: Move) -> None:
        """Each of its free bodies that is not yet drawn, with the actions that stand in that body's equations."""
        for body in dict.fromkeys(balance.body for balance in move.balances):
            if self.work.writing and (acting := self._to_draw.pop(body, None)):
                only_couples = body.kind == "joint" and all(action.couple for action in acting)
                if not only_couples:
                    acting |= {action for action, _, _ in body.boundary if action.bar}
                labels = {action: self._symbol(action) for action in acting if self.of.get(action, True)}
                title = f"Cut at {move.unknowns[0].node}" if self._is_cut(move) else title_of(self.structure, body)
                self._bodies.applied = [arrow for arrow in self._arrows if arrow.couple or not only_couples]
                self._bodies.draw(body_drawing(self.structure, body, (), labels.get), title)

    def _explain(self, moves: Sequence[Move]) -> None:
        beams = self.structure.beams
        skew = any(self._uses_own_axes(balance) for move in moves for balance in move.balances)
        acting = {term.action for move in moves for terms in move.terms for term in terms if term.action}
        partial = any(self._is_primed(action) for action in (*acting, *self.released.redundants))
        cutting = any(map(self._is_cut, moves))
        self.work.say(
            f"Solve the {'released ' if self.X else ''}structure by statics, once, keeping {self.causes} as letters. ",
            "For a member action, cut the member at that end and take the simpler side. " if cutting else "",
            moment_sense(self.problem) if beams else "A bar in tension pulls on its joints.",
            " Primed axes are the member's own." if skew else "",
            f" {PRIMES}" if partial else "",
        )

    def _uses_own_axes(self, balance: Balance) -> bool:
        """A plane structure's moments need no axis."""
        if self.problem.plane and balance.about is not None:
            return False
        return balance.axis_name not in AXES

    def _is_primed(self, action: Action) -> bool:
        """Whether its symbol stands for only the part beyond its fixed-end value."""
        if action in self.released.redundants:
            return action.name in self.loads.fixed.actions
        if action in self._numbers:
            return False
        return action.name in self.loads.fixed.actions or action in self.loads.on_supports

    def _is_cut(self, move: Move) -> bool:
        return move.balances[0].body.kind == "part" and move not in self.released.plan

    def _lead(self, move: Move, balance: Balance) -> Inline:
        action = move.unknowns[0]
        if not action.member or not self._is_cut(move):
            return self._case.lead(balance)
        return f"Cut {action.member.label} at {action.node}, ", sum_symbol(balance, self.problem.plane), ":"

    def _symbol(self, action: Action) -> Letter:
        if action in self.released.redundants:
            return self.symbols[next(iter(self.of[action]))]
        if action in self._numbers:
            return self.members.symbols[self._numbers[action]]
        symbol = describe(self.problem, action.name).symbol
        return replace(symbol, base=symbol.base + "′") if self._is_primed(action) else symbol

    def _load_terms(self, balance: Balance) -> list[tuple[int, Term]]:
        found = []
        for j in (
            j for holder in balance.body.holders if isinstance(holder, str) for j in self._loads_at.get(holder, ())
        ):
            at = self.loads.coordinates[j]
            terms = balance.terms_of(self.problem, NodeLoad(at.node, ONE, at.direction, at.couple))
            found += [(j, replace(term, factors=term.factors[1:])) for term in terms]
        return found

    def _make(self, move: Move) -> bool:
        """Whether there was anything to print."""
        equations, rests = [], []
        for balance, terms in zip(move.balances, move.terms, strict=True):
            acting = [(term.action, term) for term in terms if term.action]
            sought = [(action, term) for action, term in acting if action in move.unknowns]
            known = [(action, term) for action, term in acting if action not in move.unknowns and self.of[action]]
            loads, rest = self._load_terms(balance), dict[int, list[Expr]]()
            for action, term in known:
                for j, size in self.of[action].items():
                    rest.setdefault(j, []).append(-term_formula(term, None if size.formula is None else size))
            for j, term in loads:
                rest.setdefault(j, []).append(-term_formula(term))
            lettered = [(self._symbol(action), term) for action, term in (*sought, *known)]
            lettered += [(self.symbols[j], term) for j, term in loads]
            left = add(term_formula(term, symbol, force_last=True) for symbol, term in lettered)
            equations.append(Equation(left, expr(0), self._lead(move, balance)))
            rests.append({j: add(parts) for j, parts in sorted(rest.items())})
        for action, row in zip(move.unknowns, solve_move(move, rests), strict=True):
            self.of[action] = {j: self._entry(action, j, formula) for j, formula in row.items() if formula.value}
        results = [Equation(self._symbol(action), self.in_letters(self.of[action])) for action in move.unknowns]
        if not any(self.of[action] for action in move.unknowns):
            return False
        self._draw(move)
        if len(results) == 1:
            self.work.add(replace(results[0], lead=equations[0].lead, general=equations[0]))
        else:
            self.work.add(*equations, replace(results[0], lead="Together these give"), *results[1:])
        return True

    def _entry(self, action: Action, column: int, formula: Expr) -> Quantity:
        if action not in self._numbers and not action.restraint:
            return Quantity(formula.value, formula)
        if column in self.W:
            unit, couple = f"W{column + 1}", self.loads.coordinates[column].couple
        else:
            index = column - len(self.W)
            unit, couple = f"X{index + 1}", self.released.redundants[index].couple
        row = str(self._numbers[action] + 1) if action in self._numbers else str(action.name)
        dimension = (MOMENT if action.couple else FORCE) / (MOMENT if couple else FORCE)
        meaning = f"{describe(self.problem, action.name).meaning} in the released structure under {unit} = 1"
        return self.work.define(
            f"B_{row}_{unit}",
            formula,
            dimension,
            meaning,
            symbol=Letter("B", f"{row.replace('_', '')},{unit}"),
        )

    def in_letters(self, row: Sparse) -> Expr:
        return add(size * self.symbols[j] for j, size in row.items())

    def _show(self) -> None:
        parts = [Letter("B", kind) * Letter(kind) for kind, columns in (("W", self.W), ("X", self.X)) if columns]
        whole = Equation(Letter(self.members.base), add(parts))
        self.work.say(
            *worded("The coefficients of each member action make a row of $B$, so that {}. ", whole),
            "Each column holds the member actions under a unit value of what stands at its head.",
        )
        shown = matrix_of(self.rows, range(len(self.symbols)), (self.members.symbols, self.symbols))
        self.work.add(
            MatrixEquation([Letter("B"), "=", replace(shown, column_rules=(len(self.W),) if self.W and self.X else ())])
        )

    def _row_by_row(self, reactions: Sequence[Action]) -> None:
        self.work.say(
            *worded("The coefficients of each member action make a row of $B$. It is too large to set out whole, "),
            f"so here it is row by row without its zeros{', and then the reactions that move' if reactions else ''}.",
        )
        rows = list(zip(self.members.symbols, self.rows, strict=True))
        for short, group in groupby(rows, lambda each: len(each[1]) <= SHORT_ROW):
            run = list(group)
            if short and len(run) > SHORT_ROW:
                across = 4 if all(len(row) <= 2 for _, row in run) else 2
                self.work.add(packed([(q, " = ", Numbers(self.in_letters(row))) for q, row in run], across))
            else:
                self.work.add(*(Equation(symbol, self.in_letters(row)) for symbol, row in run))
        self.work.add(*(Equation(self._symbol(action), self.in_letters(self.of[action])) for action in reactions))

    def _panel(self, column: int) -> Panel:
        released, structure = self.released, self.structure
        held = [a for a in structure.reactions if a not in released.redundants and column in self.of.get(a, {})]
        arrows = [arrow_for(structure, action, replace(self.of[action][column], dimension=NUMBER)) for action in held]
        if column in self.W:
            sketch = released.sketch({}, False, [self.loads.arrow(column, "1"), *arrows], points=False)
        else:
            sketch = released.sketch({released.redundants[column - len(self.W)]: "1"}, False, arrows, points=False)
        bars = [a for a in structure.bars if a not in released.redundants and column in self.of.get(a, {})]
        notes = {a.member.name: self.of[a][column].value for a in bars if a.member}
        return Panel(replace(sketch, member_notes=notes), Equation(self.symbols[column], expr(1)))
