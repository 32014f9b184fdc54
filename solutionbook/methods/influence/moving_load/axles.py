"""A train of axles on a line: the trial positions, and the critical one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from solutionbook.algebra import Value, calculus
from solutionbook.methods.influence.lines.line import Line, Piece, root_of
from solutionbook.methods.influence.moving_load.curves import SAME, Curve, Placing
from solutionbook.methods.influence.moving_load.train import Axle, Live, Train
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.along import Side
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.records import record
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Quantity,
    Sigma,
    Table,
    add,
    derived,
    expr,
    given,
)
from solutionbook.trace.moving_claims import Tabulated

MOST_TRIALS = 10  # in a table, which then has the worst of them
FEW_AXLES = 6  # up to this many, the table of trials has every ordinate
FEW_TERMS = 3  # in a slope that is written out


@record(eq=False)
class Trial:
    train: Train
    placing: Placing


class AxleSearch:
    """For the extreme of one sign."""

    def __init__(self, line: Line, curve: Curve, trains: Sequence[Train], sign: int) -> None:
        self.line, self.curve, self.trains, self.sign = line, curve, trains, sign
        self.work, self.problem = line.work, line.problem
        self.breaks = [line.start, *line.corners, line.stop]  # as the curve numbers them
        self.mark = "max" if sign > 0 else "min"

    def worst(self) -> Live:
        found = [Trial(train, self.curve.worst(*train.in_floats)[self.sign < 0]) for train in self.trains]
        scale = max(float(np.abs(self.curve.heights(self.curve.breaks)).max()), 1) * self.trains[0].in_floats[0].sum()
        best = self._first_of_worst(found, scale)
        if self._effect(best) <= SAME * scale:
            self.work.state("The axles cannot add to it wherever they stand, so they are left off.")
            return Live()
        trials = list(self._over_peaks())
        chosen = self._first_of_worst([*trials, best], scale)
        if chosen.placing.corner is None:
            if trials:
                self._tabulate(trials, None)
            return self._critical(chosen, self._level_position(chosen, after_trials=bool(trials)), [])
        trials = list(dict.fromkeys([*trials, chosen]))
        rivals = self._tabulate(trials, chosen) if len(trials) > 1 else []
        return self._critical(chosen, given(None, self._position(chosen), LENGTH), rivals)

    def _effect(self, trial: Trial) -> float:
        return self.sign * trial.placing.effect

    def _first_of_worst(self, trials: Sequence[Trial], scale: float) -> Trial:
        worst = max(map(self._effect, trials))
        return next(trial for trial in trials if self._effect(trial) >= worst - 10 * SAME * scale)

    def _over_peaks(self) -> Iterator[Trial]:
        for train in self.trains:
            for corner in self._peaks():
                for axle in range(len(train.axles)):
                    yield Trial(train, self.curve.over(*train.in_floats, corner, axle, self.sign))

    def _peaks(self) -> list[int]:
        """The corners at which the line has this sign, and jumps, ends, or turns back towards its base."""
        line, number, found = self.line, self.problem.number, []
        for index, x in enumerate(line.corners):
            tallest = max(self.sign * number(line.ordinate(x, side).value) for side in line.sides_at(x))
            if tallest <= 0:
                continue
            if x in (*line.jumps, line.start, line.stop):
                found.append(index + 1)
                continue
            before, after = (_slope(piece, x, self.problem.x) for piece in line.pieces[index - 1 : index + 1])
            if self.sign * number(before - after) > 0:
                found.append(index + 1)
        return found

    def _position(self, trial: Trial) -> Value:
        """Of the leftmost axle, while some axle stands on a corner."""
        assert trial.placing.corner
        corner, axle = trial.placing.corner
        return self.breaks[corner] - trial.train.offsets[axle]

    def _pieces(self, trial: Trial) -> list[int]:
        """For each axle, the piece of the curve that it is on."""
        found: list[int] = self.curve.piece_at(trial.placing.nearby + trial.train.in_floats[1]).tolist()
        return found

    def _axles(self, trial: Trial, position: Quantity) -> dict[int, Axle]:
        """Those that are on the structure, by their place in the train."""
        line, found = self.line, {}
        for index, piece in enumerate(self._pieces(trial)):
            offset = trial.train.offsets[index]
            x = given(None, position.value + offset, LENGTH)
            if position.formula:
                x = derived(position + offset, dimension=LENGTH) if offset else position
            if self.problem.symbols:  # so that the solution states on which piece it takes the axle to be
                for corner in line.corners:
                    self.work.sign(x.value - corner)
            if piece == 0:
                ordinate: Expr = line.ordinate(line.start, Side.BEFORE)
            elif piece == len(line.pieces) + 1:
                ordinate = line.ordinate(line.stop, Side.AFTER)
            elif 0 < piece <= len(line.pieces):
                ordinate = line.within(line.pieces[piece - 1], x)
            else:
                continue
            cell = ordinate if isinstance(ordinate, Quantity) else derived(ordinate, dimension=line.dimension)
            found[index] = Axle(trial.train.number_of(index), trial.train.axles[index], x, cell)
        return found

    def _tabulate(self, trials: Sequence[Trial], chosen: Trial | None) -> list[Quantity]:
        """It gives the effects of the trials that were not chosen."""
        work, line, count = self.work, self.line, len(trials[0].train.axles)
        most = MOST_TRIALS if count <= FEW_AXLES else MOST_TRIALS // 2
        kept = sorted(trials, key=lambda trial: (trial is not chosen, -self._effect(trial)))[:most]
        shown = [trial for trial in trials if trial in kept]
        reason = f"Put each axle in turn over each {'positive' if self.sign > 0 else 'negative'} peak of the line."
        if not line.curved and self.sign > 0:
            reason += " Between such positions the effect has no peak of its own, since the line is straight."
        work.say(reason)
        numbers = range(1, count + 1) if count <= FEW_AXLES else range(0)
        total = Sigma(Letter("P") * Letter("y"))
        head: list[Inline] = ["axle", with_unit(self.problem, Letter("x"), LENGTH)]
        head += [
            *(Letter("y", str(number)) for number in numbers),
            with_unit(self.problem, total, line.about.dimension),
        ]
        rows, effects = [], {}
        for trial in shown:
            assert trial.placing.corner
            corner, over = trial.placing.corner
            axles = self._axles(trial, given(None, self._position(trial)))
            effects[trial] = derived(_sum(list(axles.values())), dimension=line.about.dimension)
            ordinates = {trial.train.number_of(index): axle.ordinate for index, axle in axles.items()}
            name = f"{trial.train.number_of(over)}{', turned round' if trial.train.turned else ''}"
            row: list[Inline] = [name, given(None, self.breaks[corner])]
            rows.append([*row, *(ordinates.get(number, "off") for number in numbers), effects[trial]])
        caption = "Trial positions: the axle that stands over a peak, and where"
        if len(shown) < len(trials):
            caption = f"The worst {len(shown)} of the {len(trials)} trial positions with an axle over a peak"
        work.claim(Tabulated([cell for row in rows for cell in row if isinstance(cell, Quantity)]))
        work.add(Table([head], rows, caption, strong=(shown.index(chosen),) if chosen else ()))
        if chosen:
            for effect in effects.values():
                work.sign(effects[chosen].value - effect.value)
        return [effects[trial] for trial in kept if trial is not chosen]

    def _level_position(self, trial: Trial, after_trials: bool) -> Quantity:
        """Where the effect's slope is zero, with each axle on the piece that the search found."""
        work, line, x, train = self.work, self.line, self.problem.x, trial.train
        terms = []
        for load, offset, piece in zip(train.axles, train.offsets, self._pieces(trial), strict=True):
            if 0 < piece <= len(line.pieces):
                terms.append(given(None, load) * Brackets(given(None, _slope(line.pieces[piece - 1], x + offset, x))))
        opening = "None of these is the worst, since the line is curved. " if after_trials else "The line is curved. "
        first = f"axle {train.number_of(0)}" + (", with the train turned round," if train.turned else "")
        work.state(
            opening,
            *worded(
                f"With {first} at $x$, the effect is greatest in size where its slope is zero. "
                "Here $y′$ is the slope of the line under each axle."
            ),
        )
        slope = derived(add(terms))
        general = Sigma(Letter("P") * Letter("y′"))
        written = slope.formula if len(terms) <= FEW_TERMS and slope.formula else slope
        work.add(Equation(general, written, also=(slope,)))
        guess = trial.placing.position + self.problem.number(line.start)
        root = root_of(work, slope, guess, line.stop - line.start)
        meaning = f"the position of axle {train.number_of(0)} for the {self.mark}imum of {line.about.meaning}"
        name, formula = f"position_{self.mark}_{line.response}", root.formula or root
        return work.line(name, formula, LENGTH, meaning, symbol="x", solves=Equation(slope, expr(0)))

    def _critical(self, trial: Trial, position: Quantity, rivals: Sequence[Quantity]) -> Live:
        work, train = self.work, trial.train
        axles = self._axles(trial, position)
        if trial.placing.corner:
            corner, over = trial.placing.corner
            x, way = self.breaks[corner], ", with the train turned round" if train.turned else ""
            subject = f"Axle {train.number_of(over)} stands" if len(train.axles) > 1 else "The load stands"
            where = self._side_in_words(trial, x)
            work.state(f"{subject} {where} ", Letter("x"), " = ", given(None, x, LENGTH), f"{way}.")
        standing = list(axles.values())
        terms = _sum(standing).summands
        if len(standing) > FEW_AXLES:
            terms = (self._tabulate_axles(standing),)
        elif not rivals and not (trial.placing.corner and len(standing) == 1):
            self._tabulate_axles(standing)
        return Live(terms, standing, rivals=rivals)

    def _tabulate_axles(self, axles: Sequence[Axle]) -> Quantity:
        """It gives their effect."""
        problem, line = self.problem, self.line
        products = [derived(given(None, axle.load) * axle.ordinate) for axle in axles]
        total = derived(add(products), dimension=line.about.dimension)
        P, x, y = Letter("P"), Letter("x"), Letter("y")
        columns = (P, FORCE), (x, LENGTH), (y, line.dimension), (P * y, line.about.dimension)
        rows: list[list[Inline]] = [
            [str(axle.number), given(None, axle.load), axle.x, axle.ordinate, product]
            for axle, product in zip(axles, products, strict=True)
        ]
        self.work.claim(Tabulated([total, *(cell for row in rows for cell in row if isinstance(cell, Quantity))]))
        head = ["axle", *(with_unit(problem, symbol, dimension) for symbol, dimension in columns)]
        last = (len(rows),) if len(rows) > 1 else ()
        rows += [["sum", "", "", "", total]] if last else []
        self.work.add(Table([head], rows, "The critical position", rules=last, strong=last))
        return total

    def _side_in_words(self, trial: Trial, x: Value) -> str:
        if x not in self.line.jumps or x in (self.line.start, self.line.stop):
            return "at"
        return "just left of" if trial.placing.nearby < trial.placing.position else "just right of"


def _sum(axles: Sequence[Axle]) -> Expr:
    return add(given("P", axle.load, FORCE) * axle.ordinate for axle in axles if axle.ordinate.value)


def _slope(piece: Piece, at: Value, x: Value) -> Value:
    return calculus.at(calculus.derivative(piece.height(x)), at)
