"""Influence lines by equilibrium: directly, or from a released structure and the lines of its redundants."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.mechanics.statics import plan_statics
from solutionbook.methods.influence.lines.elastic_curve import span_lead
from solutionbook.methods.influence.lines.equations import Ways
from solutionbook.methods.influence.lines.line import Line, Piece, straight_through
from solutionbook.methods.influence.lines.path import Path, Station, unloaded
from solutionbook.methods.influence.lines.showing import found_line
from solutionbook.methods.influence.lines.statics import Statics
from solutionbook.methods.influence.lines.target import Inside, Target, target_of
from solutionbook.methods.shared.force_method.releases import choose_and_release
from solutionbook.methods.shared.statics.end_forces import moment_sense
from solutionbook.methods.shared.writing.prose import kind_of, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Quantity,
    Table,
    Worksheet,
    add,
    derived,
    expr,
    given,
    times,
)
from solutionbook.trace import Line as Worked
from solutionbook.trace.naming import describe

if TYPE_CHECKING:
    from solutionbook.methods.influence.lines.redundants import Redundants

MOST_WRITTEN = 4  # pieces of a curved line that all have a line of their own


@contextmanager
def working_on(work: Worksheet, problem: Problem) -> Iterator[None]:
    """Within this, the worksheet's problem is this one."""
    before, work.problem = work.problem, problem
    try:
        yield
    finally:
        work.problem = before


class ByStatics:
    """Making one writes the steps that all the lines share. `line` then writes the working of one."""

    def __init__(self, work: Worksheet, responses: Sequence[Response]) -> None:
        self.work, self.problem = work, unloaded(work.problem)
        self.redundants: Redundants | None = None
        if static_indeterminacy(self.problem):
            self._release()
        else:
            self.structure, self.path = structure_of(self.problem), Path(self.problem)
            self.ways = Ways(self.structure, plan_statics(self.structure, (), may_shorten=lambda: True), ())
        self.statics = Statics(work, self.ways, self.path)
        if not self.redundants:
            self._reactions([target_of(self.structure, response) for response in responses])

    def _release(self) -> None:
        from solutionbook.methods.influence.lines.redundants import Redundants, with_support_moments

        self.problem = with_support_moments(self.problem)
        self.structure, self.path = structure_of(self.problem), Path(self.problem)
        with working_on(self.work, self.problem):
            released = choose_and_release(self.work)
            assert released
            self.redundants = Redundants(released, self.path)
        self.ways = Ways(self.structure, released.plan, released.redundants)

    def _reactions(self, targets: Sequence[Target]) -> None:
        """Only those that some line needs."""
        forces = [target.force for target in targets if target.force]
        needed = [each for force in forces for each in (*self.statics.needed_by(force), force)]
        reactions = [each for each in needed if isinstance(each, Action) and each.restraint]
        if not reactions:
            return
        self.work.step("Reactions under a unit load")
        self.work.say(
            *worded(f"The {kind_of(self.problem)} is statically determinate. Put a unit downward load at $x$, and "),
            f"find the reactions as functions of its position. {moment_sense(self.problem)}",
        )
        if self.path.floor_beams:
            self.work.say("A stringer passes the load to two floor beams, with the same resultant. It is drawn on one.")
        order = [action for move in self.ways.plan for action in move.unknowns]
        with working_on(self.work, self.problem):
            for action in sorted(set(reactions), key=order.index):
                self.statics.ranges(action)

    def line(self, response: Response) -> Line:
        """Its working goes into the step that is open."""
        target = target_of(self.structure, response)
        with working_on(self.work, self.problem):
            self._introduce(target)
            with self.work.from_detail(Detail.NORMAL if self.redundants else Detail.BRIEF):
                pieces = self.statics.pieces(target)
            self._relate(target)
            if self.redundants and target.force:
                pieces = self._superposed(target, pieces, self.redundants)
        return found_line(self.work, self.path, target, pieces, partial(self._joint_effect, target))

    def unwritten(self, responses: Sequence[Response]) -> list[Line]:
        """Further lines, on a worksheet of their own, so that nothing is printed or named."""
        work, statics = self.work, self.statics
        self.work = Worksheet(work.problem)
        self.statics = Statics(self.work, self.ways, self.path)
        try:
            with self.work.silently(), work.silently():
                return [self.line(response) for response in responses]
        finally:
            self.work, self.statics = work, statics

    def _introduce(self, target: Target) -> None:
        work, force = self.work, target.force
        if force is None:
            work.state("The structure carries no such force there, wherever the load stands.")
        elif self.redundants:
            if force not in self.ways.redundants:
                work.say(
                    "First find it in the released structure, by statics, with the unit load at ", Letter("x"), "."
                )
        elif self.statics.has(force):
            work.say("Its formulas were found above.")
        elif len(self.ways.to(force)) > 1:
            cut = "" if isinstance(force, Action) and force.bar else "Cut at the section. "
            work.say(f"{cut}For each position of the load, take the side of the cut that the load is not on.")
        elif isinstance(force, Inside):
            work.say("Cut at the section, and take the side that has no reaction on it.")

    def _relate(self, target: Target) -> None:
        """Where the statics has found the response under another name."""
        if target.force is None or target.force in self.ways.redundants:
            return
        own, found = (
            describe(self.problem, name).symbol for name in (target.response, self.statics.name_of(target.force))
        )
        if self.redundants:
            own, found = replace(own, sup="0"), replace(found, sup="0")
        if own != found:
            self.work.add(Equation(own, times(target.factor, found), "At this place,", in_letters=True))

    def _joint_effect(self, target: Target, load: NodeLoad) -> Expr:
        if target.force is None:
            return expr(0)
        terms: list[Expr] = [self.statics.under(target.force, load)]
        if self.redundants:
            with working_on(self.redundants.work, self.problem), self.redundants.work.silently():
                pairs = zip(
                    self.redundants.shares(target.force, bool(load.direction.x)),
                    self.redundants.under(load),
                    strict=True,
                )
                terms += [derived(share) * size for share, size in pairs]
        return times(target.factor, add(terms))

    def _superposed(self, target: Target, released: Sequence[Piece], redundants: Redundants) -> list[Piece]:
        """The released structure's line, plus each redundant's line times the response to a unit of that redundant."""
        assert target.force
        work, about = self.work, describe(self.problem, target.response)
        with work.silently():
            shares = [derived(times(target.factor, share)) for share in redundants.shares(target.force)]
        acting = [(share, X) for share, X in zip(shares, redundants.symbols, strict=True) if share.value]
        own = (
            [Letter(about.symbol.base, about.symbol.sub, "0")]
            if any(p.first.value or p.last.value for p in released)
            else []
        )
        work.say("Add what the redundants cause. Each factor is the value in that redundant's unit case.")
        work.add(Equation(about.symbol, add([*own, *(share * X for share, X in acting)])))
        found: list[tuple[Station, Quantity, Quantity]] = []
        for station in self._stretches(target):
            whole = next(each for each in self.path.stations if each.holder == station.holder)
            base = self._released_part(released, station, whole)
            sizes = zip(shares, redundants.along[whole], strict=True)
            formula = add(
                [*([base] if base.value else []), *(self._times(a, X) for a, X in sizes if a.value and X.value)]
            )
            meaning = f"{about.meaning}, under a unit load {self._where(station)}"
            name = f"line{len(found) + 1}_{target.response}"
            found.append(
                (station, base, work.define(name, formula, about.dimension / FORCE, meaning, symbol=about.symbol))
            )
        self._write(about.symbol, found)
        if self.path.floor_beams:
            return straight_through([(station.start, size) for station, _, size in found])
        origins = {station.holder: station.start for station in self.path.stations}
        return [Piece.of(size, each.start, each.stop, origins[each.holder]) for each, _, size in found]

    def _times(self, share: Quantity, redundant: Quantity) -> Expr:
        """With a negative factor's sign in front."""
        return -(share.scaled(-1) * redundant) if self.problem.number(share.value) < 0 else share * redundant

    def _stretches(self, target: Target) -> list[Station]:
        force = target.force
        return self.path.parted_at(force.member, force.at) if isinstance(force, Inside) else self.path.stations

    def _released_part(self, released: Sequence[Piece], station: Station, whole: Station) -> Quantity:
        """At a floor beam, or as a function of the distance from the left end of the member."""
        number = self.problem.number
        middle = number(station.start + station.stop) / 2
        piece = next((piece for piece in released if middle <= number(piece.stop)), released[-1])
        x = given(None, whole.start + self.problem.x if station.member else station.start)
        if not piece.slope:
            return derived(piece.first)
        first, last = derived(piece.first), derived(piece.last)
        return derived(first + (last - first) * (x - piece.start) / (piece.stop - piece.start))

    def _where(self, station: Station) -> str:
        if not station.member:
            return f"at {station.holder}"
        return f"on {station.member.name}, with x from {self.path.left_end(station.member)}"

    def _lead(self, station: Station) -> tuple[str | Expr, ...]:
        if not station.member:
            return (f"Load at {station.holder}",)
        whole = next(each for each in self.path.stations if each.holder == station.holder)
        lead = span_lead(self.path, station)[:-1]
        if station == whole:
            return lead
        first, last = (given(None, x - whole.start) for x in (station.start, station.stop))
        return *lead, ", ", first, " to ", last

    def _write(self, symbol: Letter, found: Sequence[tuple[Station, Quantity, Quantity]]) -> None:
        work = self.work
        acting = sorted((each for each in found if each[2].value), key=lambda each: not each[1].value)
        repeats = Repeats(work, len(acting), shown=1, most=MOST_WRITTEN)
        written = acting[:1] if repeats.tabulated else [each for each in found if each[2].value]
        work.add(*(Worked(size, (*self._lead(station), ":"), in_letters=False) for station, _, size in written))
        if repeats.tabulated:
            head: list[Inline] = ["", Letter(symbol.base, symbol.sub, "0"), symbol]
            rows: list[list[Inline]] = [[self._lead(station), base, size] for station, base, size in found]
            work.add(Table([head], rows, "The line, piece by piece", formulas=not self.path.floor_beams))
