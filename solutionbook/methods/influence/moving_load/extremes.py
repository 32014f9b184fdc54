"""The largest and the smallest value of one response, under the moving load and the dead load."""

from __future__ import annotations

from dataclasses import replace

from solutionbook.methods.influence.lines.areas import Areas, area_labels
from solutionbook.methods.influence.lines.fixed_loads import FixedLoads
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.path import Path
from solutionbook.methods.influence.lines.showing import corner_labels, drawing_of
from solutionbook.methods.influence.moving_load.axles import AxleSearch
from solutionbook.methods.influence.moving_load.curves import SAME, Curve
from solutionbook.methods.influence.moving_load.train import Live, moving_of, trains_of
from solutionbook.methods.influence.moving_load.uniform import in_the_worst_place, on_the_worst_parts
from solutionbook.problem.along import AtSection, Side
from solutionbook.problem.dimension import FORCE, INTENSITY
from solutionbook.problem.influence import Worst
from solutionbook.problem.quantities import Effect
from solutionbook.trace import Letter, Quantity, Sigma, add, given, letters
from solutionbook.trace.drawings.influence import Labelled, Standing
from solutionbook.trace.usual_slips import UsualSlip


class Extremes:
    """Making one writes the dead load's effect. `worst` then writes one extreme."""

    def __init__(self, line: Line, path: Path) -> None:
        self.line, self.path, self.work, self.problem = line, path, line.work, line.problem
        self.moving, self.areas, self.curve = moving_of(self.problem), Areas(line), Curve.of(line)
        self.dead: dict[Side, Quantity] = {}
        if self.problem.loads:
            self.work.heading("Dead load")
            self.dead = FixedLoads(line, path, self.areas).effects(dead=True)
        self.live: dict[int, Live] = {}
        self.found: dict[int, list[Quantity]] = {}

    def worst(self, sign: int) -> list[Quantity]:
        """The worst first. There are two where a dead load stands on the section, one for each side of it."""
        if sign not in self.found:
            self.work.heading("Largest value" if sign > 0 else "Smallest value")
            live = self.live[sign] = self._live(sign)
            self._draw(live, sign)
            sides = [self._total(live, sign, side) for side in self.dead or (Side.ON,)]
            self.found[sign] = sorted(sides, key=lambda each: -sign * self.problem.number(each.value))
            self.work.alias(Worst(self.line.response, sign > 0), self.found[sign][0])
        return self.found[sign]

    def say_whether_it_reverses(self) -> None:
        """For a bar, whose design depends on it."""
        if self.line.response.effect is not Effect.AXIAL or isinstance(self.line.response, AtSection):
            return
        largest, smallest = (self.work.sign(self.found[sign][0].value) for sign in (1, -1))
        if largest > 0 > smallest:
            self.work.state(
                "The force reverses as the load crosses, so the bar must take both tension and compression."
            )
        elif largest or smallest:
            self.work.state(
                f"The force does not reverse: the bar is never in {'compression' if largest > 0 else 'tension'}."
            )

    def _live(self, sign: int) -> Live:
        moving, areas = self.moving, self.curve.areas()
        on_its_ends = any(sign * self.problem.number(each.value) > 0 for each in self.line.beyond.values())
        if abs(areas[sign < 0]) <= 100 * SAME * self.curve.length and not (on_its_ends and moving.axles):
            self.work.state(
                f"The line has no {'positive' if sign > 0 else 'negative'} part, so the moving load is left off."
            )
            return Live()
        live = Live()
        if moving.axles:
            live = AxleSearch(self.line, self.curve, trains_of(self.problem), sign).worst()
        if moving.udl and moving.length:
            live += in_the_worst_place(self.areas, self.curve, moving.udl, moving.length, sign)
        elif moving.udl:
            live += on_the_worst_parts(self.areas, moving.udl, sign)
        return live

    def _total(self, live: Live, sign: int, side: Side) -> Quantity:
        response, dead = self.line.response, self.dead.get(side)
        if side and isinstance(response, AtSection):
            response = response.on(side)
        P, y, w, A = letters("P y w A")
        kinds = [*([Sigma(P * y)] if live.axles else []), *([Sigma(w * A)] if live.areas else [])]
        standing = [dead] if dead else []
        general = add([*(each.symbol or Letter("dead") for each in standing), *kinds]) if kinds else None
        total = self.work.line(Worst(response, sign > 0), add([*standing, *live.terms]), general=general)
        if dead and dead.value and live.terms:
            self.work.claim(UsualSlip("You seem to have left out the dead load.", {total: add(live.terms)}))
        uniform = live.terms[-1:] if live.areas else []
        for rival in live.rivals:
            hint = "You seem to have put the wrong axle over the peak. Try each in turn."
            self.work.claim(UsualSlip(hint, {total: add([*standing, rival, *uniform])}))
        return total

    def _draw(self, live: Live, sign: int) -> None:
        if not live.terms or not self.work.writing:
            return
        line, number = self.line, self.problem.number
        loads = [
            Standing(number(axle.x.value), None, given(None, axle.load, FORCE), str(axle.number)) for axle in live.axles
        ]
        if self.moving.udl:
            intensity = given(None, self.moving.udl, INTENSITY)
            loads += [Standing(number(start), number(stop), intensity) for start, stop in live.covered]
        labels = {(each.x, each.height): each for each in corner_labels(line)}
        for axle in live.axles:
            x, height = number(axle.x.value), number(axle.ordinate.value)
            if height:
                labels.setdefault((x, height), Labelled(x, height, axle.ordinate.value, optional=True))
        drawing = drawing_of(line, self.path, list(labels.values()))
        drawing = replace(drawing, loads=loads, areas=area_labels(line, live.areas))
        which = "largest" if sign > 0 else "smallest"
        self.work.figure(drawing, (f"The moving load placed for the {which} ", line.symbol))
