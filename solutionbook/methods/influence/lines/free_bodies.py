"""The free bodies under a unit load at x, and the words that go with them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.free_bodies import NORMAL, Balance
from solutionbook.mechanics.sections import effects_in
from solutionbook.mechanics.statics import Move
from solutionbook.methods.influence.lines.equations import Force, Way, Ways
from solutionbook.methods.influence.lines.path import Path, Station
from solutionbook.methods.influence.lines.target import Inside
from solutionbook.methods.shared.closing.section_forces import effect_symbol
from solutionbook.methods.shared.statics.chosen_equations import with_choice_marked, write_cosines
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows, body_drawing, title_of
from solutionbook.methods.shared.writing.prose import agreeing, listed
from solutionbook.problem.dimension import LENGTH
from solutionbook.trace import Expr, Letter, Worksheet, given
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import CutFace, FreeBodyDiagram, MomentCentre
from solutionbook.trace.naming import describe

WHERE_DRAWN = Fraction(21, 50)  # the place of the load in its range, as a share of that


def range_in_words(path: Path, stations: Sequence[Station]) -> tuple[str | Expr, ...]:
    """`0 ≤ x ≤ 2`, or `Load at C`."""
    start, stop = stations[0].start, stations[-1].stop
    if start == stop:
        return (f"Load at {stations[0].holder}",)
    return given(None, start), " ≤ ", given(None, path.problem.x), " ≤ ", given(None, stop)


class Bodies:
    """Each is drawn once in a step, with the load if the load stands on it."""

    def __init__(self, work: Worksheet, ways: Ways, path: Path) -> None:
        self.work, self.ways, self.path, self.structure = work, ways, path, ways.structure
        self.rows = FreeBodyRows(work)
        self.idle: set[Action] = set()  # zero wherever the load stands, and so not drawn
        self._drawn: set[object] = set()

    def draw(self, force: Force, way: Way, stations: Sequence[Station], symbol: Letter) -> None:
        if way.move and way.move.left_out and self._is_new(force):
            self.rows.end_row()
            self._explain(way.move)
        for balance in way.balances:
            if self._is_new(balance.body.holders, way.cut and way.cut.kept):
                own = stations if len(self.ways.to(force)) > 1 else self.path.stations
                if isinstance(force, Inside) and len(self.ways.to(force)) == 1:
                    own = self.path.parted_at(force.member, force.at)
                carried = [station for station in own if way.carries(balance, station)]
                drawing = self._drawing(way, balance, carried)
                if isinstance(force, Inside):
                    drawing = self._with_cut(drawing, force, way, symbol)
                self.rows.draw(drawing, self._caption(force, way, balance, stations))
        if way.move and way.move.left_out and way.balances[0].axis_name == NORMAL and self._is_new(way):
            write_cosines(self.work, way.move)

    def _is_new(self, *key: object) -> bool:
        marked = (self.work.step_number, *key)
        new = marked not in self._drawn
        self._drawn.add(marked)
        return new

    def _label(self, action: Action) -> Letter | None:
        if action in self.ways.redundants or action in self.idle:
            return None
        return describe(self.structure.problem, action.name).symbol

    def _drawing(self, way: Way, balance: Balance, carried: Sequence[Station]) -> FreeBodyDiagram:
        problem, body = self.structure.problem, balance.body
        free = [each for each in carried if each.member or not any(a.restraint for a in self.structure.on[each.holder])]
        loaded = (free or carried)[:1]
        drawing = body_drawing(self.structure, body, [self.path.unit_load(each) for each in loaded], self._label)
        x = sum(problem.number(each.start + (each.stop - each.start) * WHERE_DRAWN) for each in loaded)
        whole = replace(drawing.whole, sample={**problem.sample, next(iter(problem.x.letters)): x})
        drawing = replace(drawing, whole=whole, dimensions=bool(self.structure.beams) and body.kind != "joint")
        if not way.move or not way.move.left_out:
            return drawing
        if balance.node in body.nodes and balance.about is not None:
            return replace(drawing, centres=[MomentCentre(balance.about)])
        return with_choice_marked(drawing, way.move)

    def _with_cut(self, drawing: FreeBodyDiagram, force: Inside, way: Way, symbol: Letter) -> FreeBodyDiagram:
        assert way.cut
        cut, problem = way.cut, self.structure.problem
        labels = {each: symbol if each == force.effect else effect_symbol(each) for each in effects_in(problem)}
        arrows = [
            Arrow(cut.kept, cut.on_face(effect), label, effect.couple, style="unknown")
            for effect, label in labels.items()
        ]
        origin = ZERO if cut.kept == force.member.start else force.member.length
        x = drawing.whole.sample[next(iter(problem.x.letters))]
        return replace(drawing, cut=CutFace(force.member.name, cut.kept, force.at, origin, x, arrows))

    def _caption(self, force: Force, way: Way, balance: Balance, stations: Sequence[Station]) -> tuple[str | Expr, ...]:
        title = title_of(self.structure, balance.body) if not way.cut else f"The part towards {way.cut.kept}"
        if way.cut and self.structure.problem.kind == "beam":
            title = "Left of the section" if way.cut.forward else "Right of the section"
        if len(self.ways.to(force)) == 1:
            return (title,)
        if stations[0].start == stations[-1].stop:
            return (f"{title}, for the load at {stations[0].holder}",)
        return title, ", for ", *range_in_words(self.path, stations)

    def _explain(self, move: Move) -> None:
        """Which cut or joint is taken, and which equation of it."""
        balance, problem = move.balances[0], self.structure.problem
        others = listed(action.name.label for action in move.left_out)
        if balance.body.kind == "joint":
            if balance.axis_name != NORMAL:
                self.work.state(f"At joint {balance.body.nodes[0]}, sum the forces at right angles to {others}.")
            return
        cut = listed(action.name.label for action, _, _ in balance.body.boundary if action.bar)
        if balance.about is None:
            self.work.state(f"Cut through {cut}, and sum the forces at right angles to {others}.")
        elif balance.node in problem.nodes:
            passes = agreeing(move.left_out, "passes", "pass")
            self.work.state(
                f"Cut through {cut}, and take moments about {balance.node}, through which {others} {passes}."
            )
        else:
            x, y = given(None, balance.about.x, LENGTH), given(None, balance.about.y, LENGTH)
            self.work.state(
                f"Cut through {cut}, and take moments about {balance.node}, where the lines of {others} meet: at ",
                Letter("x"), " = ", x, ", ", Letter("y"), " = ", y, ".",
            )  # fmt: skip
