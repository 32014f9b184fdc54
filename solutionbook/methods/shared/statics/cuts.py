"""A few forces of a determinate plane truss, worked on the page from cuts and single joints."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from string import ascii_lowercase

from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.free_bodies import NORMAL, Balance, FreeBody, balances
from solutionbook.mechanics.statics import Move
from solutionbook.mechanics.trusses.cut_plan import plan_cuts
from solutionbook.methods.shared.closing.force_sums import balance_line
from solutionbook.methods.shared.statics.chosen_equations import write_cosines
from solutionbook.methods.shared.statics.cut_words import bars_of, explain_equation, labels_of, size_of
from solutionbook.methods.shared.statics.degree import state_and_explain, static_degree
from solutionbook.methods.shared.statics.end_forces import moment_sense
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows, is_known_by_its_side, title_of
from solutionbook.methods.shared.statics.load_case import LoadCase, spellings, sum_symbol, term_formula
from solutionbook.methods.shared.writing.geometry import direction_cosines
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import agreeing, plural
from solutionbook.problem.model import Detail
from solutionbook.trace import Figure, Inline, Letter, Panel, Text, Worksheet, add, given
from solutionbook.trace.drawings.cut_truss import CutTruss
from solutionbook.trace.drawings.free_body import FreeBodyDiagram, MomentCentre
from solutionbook.trace.usual_slips import UsualSlip

NO_REACTION = "You seem to have left out the reaction. It acts on the part that is kept, as the loads do."
COMPONENT = "You seem to have stopped at one component of the bar's force. Divide it by the bar's direction cosine."
OTHER_COSINE = "You seem to have mixed up the sine and the cosine of the bar's slope."


def answer_by_cuts(work: Worksheet) -> None:
    """In place of a method's own steps, where the question names only a few bars."""
    static_degree(work)
    work.say(
        "The truss is statically determinate, and only a few of its bars are asked for. The method of sections gives "
        "those without solving every joint."
    )
    find_by_cuts(work)
    work.answer(*(work.values[str(name)] for name in work.problem.find))


def find_by_cuts(work: Worksheet) -> None:
    """The bar forces and reactions that `find` names, and the others that those need."""
    problem, structure = work.problem, structure_of(work.problem)
    wanted = [action for name in problem.find if (action := structure.named(name))]
    if len(problem.cases) > 1:  # they are given for each case alone
        wanted += structure.reactions
    plan = plan_cuts(structure, list(dict.fromkeys(wanted)))
    page = _Page(work, plan, wanted)
    for moves in _by_figure(plan):
        page.write(moves)
    for action, force in page.forces.items():
        for name in spellings(action):
            work.alias(name, force)
    page.check_by_a_spare_equation()


def _by_figure(plan: Sequence[Move]) -> list[list[Move]]:
    """Moves that follow one another on one body share its figure, which has room for one inclined axis."""
    groups: list[list[Move]] = []
    for move in plan:
        if groups and _bodies(groups[-1][0]) == _bodies(move) and len(_inclined([*groups[-1], move])) < 2:
            groups[-1].append(move)
        else:
            groups.append([move])
    return groups


def _bodies(move: Move) -> list[FreeBody]:
    return list(dict.fromkeys(balance.body for balance in move.balances))


def _inclined(moves: Sequence[Move]) -> list[Balance]:
    return [balance for move in moves for balance in move.balances if balance.axis_name == NORMAL]


class _Page(LoadCase):
    """One step for each free body: why it is taken, its figure, and then its equations."""

    def __init__(self, work: Worksheet, plan: Sequence[Move], wanted: Sequence[Action]) -> None:
        super().__init__(work, structure_of(work.problem), plan, work.problem.loads, {})
        self.rows = FreeBodyRows(work)
        self.wanted = wanted
        self.letters: dict[frozenset[Action], str] = {}  # of each cut so far, by its bars
        self._signs_stated = self._moments_stated = False
        self._tabulated: set[Action] = set()

    def write(self, moves: Sequence[Move]) -> None:
        body, *others = _bodies(moves[0])
        found = [action for move in moves for action in move.unknowns]
        if others:
            self._open_several([body, *others], moves)
        elif body.kind == "whole":
            self._open_whole(body, moves, found)
        elif body.kind == "joint":
            self._open_joint(body, moves, found)
        else:
            self._open_cut(body, moves, found)
        self._tabulate_slopes(moves)
        self.solve(found)
        for move in moves:
            self._claim_slips(move)

    def _tabulate_slopes(self, moves: Sequence[Move]) -> None:
        """Of the bars that these equations resolve, or take an axis from, and that no earlier table has."""
        used = {action for move in moves for action in move.forces}
        used |= {action for move in moves if _inclined([move]) for action in move.left_out[:1]}
        fresh = [bar for bar in self.structure.bars if bar in used - self._tabulated]
        self._tabulated |= used
        self.work.add(*direction_cosines(self.work.problem, (bar.member for bar in fresh if bar.member)))

    def _claim_slips(self, move: Move) -> None:
        bar, balance, problem = move.unknowns[0], move.balances[0], self.work.problem
        force = self.forces[bar]
        if len(move.unknowns) > 1 or not bar.bar or not force.formula:
            return
        terms = [*move.terms[0], *balance.load_terms(problem, self.loads)]
        coefficient = add(term_formula(term) for term in terms if term.action is bar)
        if any(term.action and term.action.restraint and self.forces[term.action].value for term in terms):
            rest = [term for term in terms if term.action is not bar and not (term.action and term.action.restraint)]
            self.work.claim(UsualSlip(NO_REACTION, {force: -self.formula(rest) / coefficient}))
        x, y = (given(None, size_of(problem, cosine)) for cosine in (bar.direction.x, bar.direction.y))
        if x.value and y.value and balance.axis_name in ("x", "y"):
            own, other = (x, y) if balance.axis_name == "x" else (y, x)
            self.work.claim(UsualSlip(COMPONENT, {force: force.formula * own}))
            self.work.claim(UsualSlip(OTHER_COSINE, {force: force.formula * own / other}))

    def _open_whole(self, body: FreeBody, moves: Sequence[Move], found: Sequence[Action]) -> None:
        work = self.work
        work.step(plural("Reaction", len(found)))
        supports = joints_in_words(list(dict.fromkeys(action.node for action in found)))
        spared = any(all(action not in move.unknowns for move in self._plan) for action in self.structure.reactions)
        needed = f"Only the {agreeing(found, 'reaction', 'reactions')} at {supports} will be needed. "
        work.say(
            "Replace the supports by their reactions, each drawn in its positive sense. ",
            needed if spared else "",
            self._moments(),
        )
        work.add(Figure([Panel(self._marked(body, moves), "Whole truss")]))

    def _open_joint(self, body: FreeBody, moves: Sequence[Move], found: Sequence[Action]) -> None:
        title = title_of(self.structure, body)
        self.work.step(title)
        self.work.say(f"For {labels_of(found)}, cut round this joint alone. ", *self._purpose(found), *self._signs())
        self.work.add(Figure([Panel(self._marked(body, moves), title)]))

    def _open_cut(self, body: FreeBody, moves: Sequence[Move], found: Sequence[Action]) -> None:
        work, side = self.work, title_of(self.structure, body)
        again = frozenset(bars_of(body)) in self.letters
        name = self._section(body)
        work.step(f"Section {name}, again" if again else f"Section {name}")
        kept = side[0].lower() + side[1:]
        if is_known_by_its_side(self.structure, body):
            kept = f"the {kept}"
        reasons = "".join([*self._why_this_side(body), *self._purpose(found), *self._signs()])
        state_and_explain(work, [f"Cut through {labels_of(bars_of(body))}, and keep {kept}."], reasons)
        panels = [] if again else [self._cut_panel(body)]
        work.add(Figure([*panels, Panel(self._marked(body, moves), side)]))

    def _open_several(self, bodies: Sequence[FreeBody], moves: Sequence[Move]) -> None:
        self.work.step("Free bodies taken together")
        self.work.say(*self._signs())
        cuts = [self._cut_panel(body) for body in bodies if body.kind == "part"]
        panels = [Panel(self._marked(body, moves), title_of(self.structure, body)) for body in bodies]
        self.work.add(Figure([*cuts, *panels]))

    def _letter(self, body: FreeBody) -> str:
        names = (letter + "′" * primes for primes in count() for letter in ascii_lowercase)
        taken = {*self.work.problem.nodes, *self.work.problem.symbols, *self.letters.values(), NORMAL}
        return self.letters.setdefault(frozenset(bars_of(body)), next(name for name in names if name not in taken))

    def _section(self, body: FreeBody) -> str:
        return f"{self._letter(body)}–{self._letter(body)}"

    def _cut_panel(self, body: FreeBody) -> Panel:
        return Panel(CutTruss(self.work.problem, body.nodes, self._letter(body)), f"Section {self._section(body)}")

    def _why_this_side(self, body: FreeBody) -> Iterator[str]:
        if not any(action.restraint for action, _, _ in body.boundary):
            yield "This part has no support, so its equations need no reaction. "
        known = [bar for bar in bars_of(body) if bar in self.forces]
        if known:
            yield f"Of the bars that are cut, {labels_of(known)} {agreeing(known, 'is', 'are')} known already. "

    def _purpose(self, found: Sequence[Action]) -> Iterator[str]:
        if means := [action for action in found if action.bar and action not in self.wanted]:
            verb = agreeing(means, "is", "are")
            yield f"{labels_of(means)} {verb} not asked for, but {verb} needed to reach a bar that is. "

    def _signs(self) -> Iterator[str]:
        if not self._signs_stated:
            self._signs_stated = True
            yield "An unknown bar force is drawn in tension, and a known force as it acts."
            yield " " + self._moments()

    def _moments(self) -> str:
        """Said once."""
        if self._moments_stated:
            return ""
        self._moments_stated = True
        return f"{moment_sense(self.work.problem)} A ring marks each moment centre."

    def _marked(self, body: FreeBody, moves: Sequence[Move]) -> FreeBodyDiagram:
        """With its moment centres and its inclined axis."""
        centres, axis = {}, None
        for move in moves:
            for balance in (balance for balance in move.balances if balance.body is body):
                if balance.about is not None:
                    centres[balance.about] = _centre(move, balance)
                elif balance.axis_name == NORMAL:
                    axis = balance.axis, Letter(NORMAL)
        return replace(self.drawing(body), centres=list(centres.values()), axis=axis)

    def _draw(self, move: Move) -> None:
        """The step has its figure already, so only the choice of the equation is left to explain."""
        if len(move.balances) == 1:
            explain_equation(self.work, move)
            write_cosines(self.work, move, alone=True)

    def lead(self, balance: Balance) -> Inline:
        symbol = sum_symbol(balance, plane=True)
        if any(balance in move.balances and len(_bodies(move)) > 1 for move in self._plan):
            return f"{title_of(self.structure, balance.body)}, ", symbol, ":"
        return symbol, ":"

    def check_by_a_spare_equation(self) -> None:
        """On a kept part whose forces are all known, a sum that the working has not used."""
        used = [balance for move in self._plan for balance in move.balances]
        for body in dict.fromkeys(balance.body for balance in reversed(used) if balance.body.kind == "part"):
            taken = {balance.axis_name for balance in used if balance.body is body and balance.about is None}
            spare = [each for each in balances(self.structure, body) if each.about is None]
            for balance in (each for each in spare if each.axis_name not in taken and self._is_known(each)):
                if line := balance_line(self, balance):
                    words = Text((f"An equation of section {self._section(body)} that was not used is satisfied too:",))
                    blocks = (words, line) if self.work.detail > Detail.BRIEF else ()
                    gap = abs(self.work.problem.number(line.quantity.value))
                    self.work.check("spare equation", gap <= 1e-6 * self._largest(), *blocks, fault="it is not zero")
                    return

    def _is_known(self, balance: Balance) -> bool:
        return all(term.action in self.forces for term in balance.action_terms(self.work.problem))

    def _largest(self) -> float:
        return max(1e-6, *(abs(self.work.problem.number(force.value)) for force in self.forces.values()))


def _centre(move: Move, balance: Balance) -> MomentCentre:
    """One that lies off the body is labelled, and the lines of the bars that pass through it are produced to it."""
    assert balance.about is not None
    if balance.node in balance.body.nodes:
        return MomentCentre(balance.about)
    starts = [node for action, node, _ in balance.body.boundary if action in move.left_out]
    return MomentCentre(balance.about, balance.node, starts)
