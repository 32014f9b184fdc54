"""The shortest way to a few forces of a determinate plane truss: which cuts and joints, and which equation of each.

Every equation has a cost, which stands for the writing that it takes. A force costs its equation, the free body if
that is not drawn yet, and the other forces in the equation. The cheapest force that is wanted is settled first.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import inf, sqrt
from statistics import fmean

from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import FreeBody, free_body
from solutionbook.mechanics.statics import Move, needed_moves, plan_statics
from solutionbook.mechanics.truss_cuts import cuts_through
from solutionbook.mechanics.trusses.cut_equations import NEGLIGIBLE, Candidate, Candidates

# Costs, in about the effort of one term of an equation.
EQUATION, LOAD_TERM, SECOND_COMPONENT = 3.0, 0.5, 1.0
EARLIER_BAR = 3.5  # an equation that isolates its bar carries no earlier slip forward
JOINT, CUT, FOURTH_BAR, JOINT_DRAWN = 6.5, 5.0, 4.0, 0.3
BESIDE_A_WANTED_BAR, TO_THE_RIGHT = -0.1, 0.01  # these only settle ties
IDLE_REACTION = 0.001
REACTION_SHARE = 0.15  # a person expects to find a reaction, and does not go far round to avoid it


def plan_cuts(structure: Structure, wanted: Sequence[Action]) -> list[Move]:
    """The moves that give these forces and no needless one. Those of one free body stand together where they can."""
    search = _Search(structure, wanted)
    search.run()
    moves = search.moves
    if missing := [action for action in wanted if action not in search.known]:  # a complex truss
        moves = [*moves, *needed_moves(plan_statics(structure, search.known, may_shorten=lambda: True), missing)]
    moves = needed_moves(moves, wanted)
    return list(_body_by_body([*search.idle_reactions(moves), *moves]))


class _Search:
    def __init__(self, structure: Structure, wanted: Sequence[Action]) -> None:
        self.structure, self.wanted = structure, wanted
        self.candidates = Candidates(structure)
        self.moves: list[Move] = []
        self.known: set[Action] = set()
        self.bodies: dict[frozenset[str], FreeBody] = {}
        self.equations: list[Candidate] = []
        self.searched: set[Action] = set()  # the forces whose cuts and joints are among the bodies
        self.drawn: set[FreeBody] = set()
        self._add(free_body(structure, "whole", structure.holders))
        self.idle = {  # the reactions that are zero at sight
            action: equation
            for equation in reversed(self.equations)
            for action in equation.row
            if len(equation.row) == 1 and not equation.load_terms
        }

    def run(self) -> None:
        """The search spreads from the bars that are wanted, and only as far as it must."""
        self._search_round(self.wanted)
        best = self._cheapest()
        if not all(action in best and self._is_direct(best[action][1]) for action in self.wanted):
            self._spread()
        while missing := [action for action in self.wanted if action not in self.known]:
            best = self._cheapest()
            if within_reach := [action for action in missing if action in best]:
                self._settle(min(within_reach, key=lambda action: round(best[action][0], 6)), best)
            elif not self._spread() and not self._settle_a_pair(best):
                return

    def _is_direct(self, equation: Candidate) -> bool:
        return all(action.restraint or action in self.wanted for action in equation.row)

    def _spread(self) -> bool:
        """Take in the cuts and joints of every force that acts on a body so far. False if there are no more."""
        nearby = dict.fromkeys(action for body in self.bodies.values() for action, _, _ in body.boundary)
        fresh = [action for action in nearby if action not in self.searched]
        self._search_round(fresh)
        return bool(fresh)

    def _search_round(self, actions: Sequence[Action]) -> None:
        self.searched.update(actions)
        for action in actions:
            for cut in cuts_through(self.structure, action) if action.bar else ():
                for side in cut.sides:
                    self._add(side)
            for _, node, _ in action.pushes:
                self._add(free_body(self.structure, "joint", [node]))

    def _add(self, body: FreeBody) -> None:
        if (key := frozenset(body.nodes)) not in self.bodies:
            self.bodies[key] = body
            self.equations += self.candidates.of(body)

    def _body_cost(self, body: FreeBody) -> float:
        """It is shared among the wanted bars that the body cuts."""
        if body in self.drawn or body.kind == "whole":
            return 0
        bars = [action for action, _, _ in body.boundary if action.bar]
        if body.kind == "joint":
            return JOINT
        sharing = sum(bar in self.wanted and bar not in self.known for bar in bars)
        cost = CUT + FOURTH_BAR * max(len(bars) - 3, 0)
        nodes = body.nodes
        if 2 in (len(nodes), len(self.structure.points) - len(nodes)):  # a lone bar, whose joints would do as well
            cost += JOINT
        beside = sum(bar.node in nodes for bar in self.wanted)
        place = fmean(self.candidates.points[node].real for node in nodes)
        ties = BESIDE_A_WANTED_BAR * beside / len(self.wanted) + TO_THE_RIGHT * place
        return cost / max(sharing, 1) + JOINT_DRAWN * sqrt(len(nodes)) + ties

    def _own_cost(self, equation: Candidate) -> float:
        forces = [action for action in equation.row if action not in self.idle]
        bars = sum(action.bar for action in forces)
        terms = LOAD_TERM * sqrt(equation.load_terms + len(forces) - bars) + SECOND_COMPONENT * equation.split
        if equation.body.kind == "whole":
            return REACTION_SHARE * (EQUATION * len(forces) * len(equation.row) + terms) + IDLE_REACTION
        return EQUATION + terms + EARLIER_BAR * max(bars - 1, 0) + equation.awkwardness

    def _cheapest(self) -> dict[Action, tuple[float, Candidate]]:
        """For each force within reach, its cost and its equation. Costs are lowered until none can be."""
        bodies = {body: self._body_cost(body) for body in self.bodies.values()}
        own = {equation: self._own_cost(equation) + bodies[equation.body] for equation in self.equations}
        costs = dict.fromkeys(self.known, 0.0)
        best: dict[Action, tuple[float, Candidate]] = {}
        lowered = True
        while lowered:
            lowered = False
            for equation, cost in own.items():
                if sum(action not in costs for action in equation.row) > 1:
                    continue
                for action in equation.row:
                    total = cost + sum(costs.get(other, inf) for other in equation.row if other is not action)
                    if total < costs.get(action, inf) - 1e-9:
                        costs[action], best[action], lowered = total, (total, equation), True
        return best

    def _settle(self, action: Action, best: dict[Action, tuple[float, Candidate]]) -> bool:
        """This force, after those that its equation holds."""
        if action in self.known:
            return True
        equation = best[action][1]
        others = [other for other in equation.row if other is not action]
        return all(self._settle(other, best) for other in others) and self._make([equation], [action])

    def _settle_a_pair(self, best: dict[Action, tuple[float, Candidate]]) -> bool:
        """Two equations in the same two unknowns, as for the reactions of a three-hinged truss on uneven pins."""
        groups: dict[tuple[Action, ...], list[Candidate]] = {}
        for equation in self.equations:
            unknowns = [action for action in equation.row if action not in best and action not in self.known]
            if len(unknowns) == 2:
                groups.setdefault(tuple(sorted(unknowns, key=self.structure.actions.index)), []).append(equation)
        pairs = [
            ((a, b), (first, second))
            for (a, b), group in groups.items()
            for first, second in combinations(group, 2)
            if abs(first.row[a] * second.row[b] - first.row[b] * second.row[a]) > NEGLIGIBLE**0.5
        ]
        if not pairs:
            return False
        both, equations = min(pairs, key=lambda pair: sum(map(self._own_cost, pair[1])))
        others = [action for equation in equations for action in equation.row if action not in both]
        if all(self._settle(other, best) for other in others):
            self._make(equations, both)
        return True

    def _make(self, equations: Sequence[Candidate], unknowns: Sequence[Action]) -> bool:
        """False, and the equations are dropped, if in exact arithmetic they hold a force that floats took for zero."""
        move = self._move(equations, unknowns)
        if not move.forces <= {*self.known, *unknowns}:
            self.equations = [equation for equation in self.equations if equation not in equations]
            return False
        self.moves.append(move)
        self.known.update(unknowns)
        self.drawn.update(equation.body for equation in equations)
        return True

    def _move(self, equations: Sequence[Candidate], unknowns: Sequence[Action]) -> Move:
        balances = tuple(equation.balance(self.structure) for equation in equations)
        left_out = [action for action, _, _ in equations[0].body.boundary if action.bar]
        left_out = [action for action in left_out if action not in equations[0].row]
        return Move(self.structure, balances, tuple(unknowns), tuple(left_out))

    def idle_reactions(self, moves: Sequence[Move]) -> Iterator[Move]:
        """Those on a kept part that are zero at sight, so that its figure need not show them as unknowns."""
        found = {action for move in moves for action in move.unknowns}
        parts = [balance.body for move in moves for balance in move.balances if balance.body.kind != "whole"]
        acting = {action for body in parts for action, _, _ in body.boundary}
        for action, equation in self.idle.items():
            if action in acting - found:
                yield self._move([equation], [action])


def _body_by_body(moves: list[Move]) -> Iterator[Move]:
    """The whole truss first, and then each body for as long as it has an equation that is ready."""
    known: set[Action] = set()
    last = None
    while moves:
        ready = [move for move in moves if move.forces <= {*known, *move.unknowns}]
        move = min(ready, key=lambda move: (move.balances[0].body.kind != "whole", move.balances[0].body is not last))
        moves.remove(move)
        known.update(move.unknowns)
        last = move.balances[0].body
        yield move
