"""The forces in a determinate structure under a unit load at x, with one formula for each range of x."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from solutionbook.algebra import ONE, ZERO, Value, Vector, calculus, linear
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.free_bodies import Balance, Term
from solutionbook.methods.influence.lines.equations import Force, Way, Ways
from solutionbook.methods.influence.lines.free_bodies import Bodies, range_in_words
from solutionbook.methods.influence.lines.line import Piece
from solutionbook.methods.influence.lines.path import DOWN, Path, Station
from solutionbook.methods.influence.lines.target import Inside, Target
from solutionbook.methods.shared.statics.free_body_figures import title_of
from solutionbook.methods.shared.statics.load_case import sum_symbol, term_formula
from solutionbook.problem.along import AtSection, Section
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import NodeLoad
from solutionbook.records import record
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Letter,
    Line,
    Quantity,
    Rounding,
    Worksheet,
    add,
    derived,
    expr,
    given,
    times,
)
from solutionbook.trace.naming import describe


@record(eq=False)
class Range:
    """Stations at which one formula gives a force."""

    stations: Sequence[Station]
    function: Quantity

    @property
    def start(self) -> Value:
        return self.stations[0].start

    @property
    def stop(self) -> Value:
        return self.stations[-1].stop


@record
class _Case:
    """How a force is found while the load is at some station. Stations with equal cases make a range."""

    way: Way
    loaded: tuple[bool, ...]  # for each equation, whether the load is on its free body
    knowns: tuple[tuple[Action, Quantity], ...]  # those that are not zero


class Statics:
    def __init__(self, work: Worksheet, ways: Ways, path: Path) -> None:
        self.work, self.ways, self.path, self.problem = work, ways, path, ways.structure.problem
        self.bodies = Bodies(work, ways, path)
        self._ranges: dict[Force, list[Range]] = {}
        self._simultaneous: set[tuple[Way, Station]] = set()  # the equations that are on the page
        self._names: dict[Force, Response] = {}  # of the sections

    def needed_by(self, force: Force) -> list[Action]:
        """All that must be found before this force and has not been, in order."""
        found: dict[Action, None] = {}
        for way in self.ways.to(force):
            for action in self.ways.needs(way):
                if action not in self._ranges and action not in found:
                    found |= dict.fromkeys([*self.needed_by(action), action])
        return list(found)

    def has(self, force: Force) -> bool:
        return force in self._ranges or force in self.ways.redundants

    def ranges(self, force: Force) -> list[Range]:
        """Writes the statics of whatever has not been worked yet."""
        if force in self.ways.redundants:
            return [Range(self.path.stations, given(None, ZERO))]
        if force not in self._ranges:
            for action in self.needed_by(force):
                self.ranges(action)
            stations = self.path.parted_at(force.member, force.at) if isinstance(force, Inside) else self.path.stations
            groups = [(case, list(each)) for case, each in groupby(stations, lambda each: self._case(force, each))]
            found = [self._range(force, *group, number, len(groups)) for number, group in enumerate(groups, 1)]
            self._ranges[force] = found
            self._account_for_zeros(force, found)
        return self._ranges[force]

    def _account_for_zeros(self, force: Force, ranges: Sequence[Range]) -> None:
        """A range in which nothing else enters the equation has no line of its own."""
        unwritten = [each for each in ranges if each.function.formula and not any(each.function.formula.leaves())]
        if len(unwritten) < len(ranges):
            if unwritten and (force in self._names or (isinstance(force, Action) and force.restraint)):
                self.work.state("For any other position of the load, ", self._symbol(force), " = 0.")
            return
        if isinstance(force, Action):
            self.bodies.idle.add(force)
        if force in self._names or (isinstance(force, Action) and (force.restraint or force.bar)):
            self.work.add(Line(ranges[0].function, in_letters=False, note="(no other force enters its equation)"))

    def pieces(self, target: Target) -> list[Piece]:
        """The target's line. Between floor beams that lie in two ranges, it is straight."""
        if target.force is None:
            return [Piece(self.path.start, self.path.stop, expr(0), expr(0))]
        self._names.setdefault(target.force, _along_its_member(target))
        pieces: list[Piece] = []
        for each in self.ranges(target.force):
            function = each.function
            if target.factor != ONE:
                function = derived(times(target.factor, function))
            piece = Piece.of(function, each.start, each.stop)
            if pieces and pieces[-1].stop != piece.start:
                pieces.append(Piece(pieces[-1].stop, piece.start, pieces[-1].last, piece.first))
            pieces.append(piece)
        return [piece for piece in pieces if piece.start != piece.stop]

    def under(self, force: Force, load: NodeLoad, found: dict[Force, Quantity] | None = None) -> Quantity:
        """The force under one load on a joint, by the same equations. It writes nothing."""
        found = {} if found is None else found
        if force in self.ways.redundants:
            return given(None, ZERO)
        if force not in found:
            way = self.ways.to(force)[0]
            knowns = {action: self.under(action, load, found) for action in self.ways.needs(way)}
            loads = [b.terms_of(self.problem, load) if load.node in b.body.holders else [] for b in way.balances]
            found[force] = derived(_solved(force, way, _sums(way, knowns, loads)))
        return found[force]

    def _case(self, force: Force, station: Station) -> _Case:
        """Of two sides of a cut, the one without the load."""
        cases = []
        for way in self.ways.to(force):
            knowns = ((action, self._function(action, station)) for action in self.ways.needs(way))
            loaded = tuple(way.carries(balance, station) for balance in way.balances)
            cases.append(_Case(way, loaded, tuple(known for known in knowns if known[1].value)))
        return min(cases, key=lambda case: (any(case.loaded), len(case.knowns)))

    def _function(self, action: Action, station: Station) -> Quantity:
        ranges = self.ranges(action)
        return next(each.function for each in ranges if any(s.holder == station.holder for s in each.stations))

    def _range(self, force: Force, case: _Case, stations: list[Station], number: int, count: int) -> Range:
        start, stop = stations[0].start, stations[-1].stop
        knowns, way = dict(case.knowns), case.way
        if start == stop:  # a single floor beam, so the known forces are numbers
            knowns = {action: _at(function, start) for action, function in knowns.items()}
        loads = [self._load(b, start, stop) if on else [] for b, on in zip(way.balances, case.loaded, strict=True)]
        sums = _sums(way, knowns, loads)
        function = self._define(force, _solved(force, way, sums), start, stop, str(number) if count > 1 else "")
        if self.work.writing and any(any(each.leaves()) for each in sums):
            self.bodies.draw(force, way, stations, describe(self.problem, self.name_of(force)).symbol)
            self._write(function, way, sums, stations)
        return Range(stations, function)

    def _load(self, balance: Balance, start: Value, stop: Value) -> list[Term]:
        """The unit load's terms. Each lever arm is written so that it is positive within the range."""
        x = start if start == stop else self.problem.x
        middle = {next(iter(self.problem.x.letters)): self.problem.number(start + stop) / 2}
        placed = replace(balance, sample={**self.problem.sample, **middle})
        height = self.problem.nodes[str(self.path.nodes[0].holder)].y
        levers = placed.levers(Vector(x, height), DOWN, couple=False)
        return [Term(negative, ((ONE, 1), *factors)) for negative, factors in levers]

    def name_of(self, force: Force) -> Response:
        return self._names[force] if isinstance(force, Inside) else force.name

    def _symbol(self, force: Force) -> Letter:
        """In a released structure it is marked with a zero."""
        symbol = describe(self.problem, self.name_of(force)).symbol
        return replace(symbol, sup="0") if self.ways.redundants else symbol

    def _define(self, force: Force, formula: Expr, start: Value, stop: Value, number: str) -> Quantity:
        name = self.name_of(force)
        about = describe(self.problem, name)
        released = " in the released structure" if self.ways.redundants else ""
        limits = f"from x = {Section.chosen(start)} to x = {Section.chosen(stop)}"
        return self.work.define(
            f"{'released' if released else 'line'}{number}_{name}",
            formula,
            about.dimension / FORCE,
            f"{about.meaning}{released}, under a unit load at x, {limits}",
            symbol=self._symbol(force),
            rounding=Rounding(exact=calculus.varies(formula.value) and _is_rational(formula.value)),
        )

    def _write(self, function: Quantity, way: Way, sums: list[Expr], stations: list[Station]) -> None:
        lead = range_in_words(self.path, stations) if stations != self.path.stations else ()
        if way.move is None:
            self.work.add(Line(function, _led(lead), general=sums[0], in_letters=False))
        elif len(way.balances) == 1:
            self.work.add(Line(function, self._lead(way.balances[0], lead), solves=self._equation(way, 0, sums[0])))
        elif (way, stations[0]) in self._simultaneous:
            self.work.add(Line(function, (*_led(lead, ", "), "the same equations:"), in_letters=False))
        else:
            self._simultaneous.add((way, stations[0]))
            for index, balance in enumerate(way.balances):
                self.work.add(replace(self._equation(way, index, sums[index]), lead=self._lead(balance, lead)))
            self.work.add(Line(function, "Solved together:", in_letters=False))

    def _lead(self, balance: Balance, lead: Sequence[str | Expr]) -> tuple[str | Expr, ...]:
        body = f"{title_of(self.ways.structure, balance.body)}, " if balance.body.kind in ("member", "joint") else ""
        return *_led(lead, ", "), body.lower()[:1] + body[1:] if lead else body, sum_symbol(balance, plane=True), ":"

    def _equation(self, way: Way, index: int, others: Expr) -> Equation:
        last = way.balances[index].about is None
        own = [term for term in way.terms[index] if term.action and term.action in way.unknowns]
        sought = [term_formula(term, self._symbol(term.action), last) for term in own if term.action]
        return Equation(add([*sought, others]), expr(0))


def _along_its_member(target: Target) -> Response:
    """A section's name as its member runs, since a moment changes sign when it is named from the other end."""
    force, response = target.force, target.response
    if not isinstance(force, Inside) or not isinstance(response, AtSection) or target.factor == ONE:
        return response
    return replace(response, section=replace(Section.chosen(force.at), ends=force.member.nodes))


def _led(lead: Sequence[str | Expr], mark: str = ":") -> tuple[str | Expr, ...]:
    return (*lead, mark) if lead else ()


def _at(function: Quantity, x: Value) -> Quantity:
    if not calculus.varies(function.value):
        return function
    return derived(At(function, given(None, x)), function.symbol)


def _is_rational(value: Value) -> bool:
    return value.exact and all(root == 1 for _, root in value.terms)


def _sums(way: Way, knowns: Mapping[Action, Quantity], loads: Sequence[Sequence[Term]]) -> list[Expr]:
    """For each equation, all its terms but the unknowns'."""
    sums = []
    for balance, terms, load in zip(way.balances, way.terms, loads, strict=True):
        acting = [(term, knowns[term.action]) for term in terms if term.action in knowns and term.action]
        forces = [term_formula(term, force, balance.about is None) for term, force in acting if force.value]
        sums.append(add([*forces, *map(term_formula, load)]))
    return sums


def _solved(force: Force, way: Way, sums: Sequence[Expr]) -> Expr:
    if isinstance(force, Inside):
        return sums[0]
    rows = [[add(term_formula(t) for t in terms if t.action is each) for each in way.unknowns] for terms in way.terms]
    if len(rows) == 1:
        return -sums[0] / rows[0][0]
    if len(rows) == 2:  # by Cramer's rule
        own = int(force is way.unknowns[1])
        (a, b), (c, d) = ([derived(row[column]) for column in (own, 1 - own)] for row in rows)
        first, second = (derived(each) for each in sums)
        return (second * b - first * d) / (a * d - b * c)
    transposed = [[row[column].value for row in rows] for column in range(len(rows))]
    weights = linear.solve(transposed, [ONE if each is force else ZERO for each in way.unknowns])
    return add(times(-weight, derived(each)) for weight, each in zip(weights, sums, strict=True) if each.value)
