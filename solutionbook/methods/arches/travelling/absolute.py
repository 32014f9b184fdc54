"""The largest or smallest moment anywhere in an arch under a moving load. A search finds the section to work."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import float_peak
from solutionbook.methods.arches.forces import Loading
from solutionbook.methods.arches.travelling.formulas import Formulas
from solutionbook.methods.influence.moving_load.curves import PAD, Array, Curve
from solutionbook.methods.influence.moving_load.extremes import Extremes
from solutionbook.methods.influence.moving_load.train import moving_of, trains_of
from solutionbook.methods.shared.writing.prose import AT_SAMPLE, with_unit
from solutionbook.problem.along import AtSection, Location, Overall, Section
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.loads import PointLoad, SpreadLoad
from solutionbook.trace import Figure, Letter, Line, Panel, given
from solutionbook.trace.drawings.influence import EnvelopeDrawing, Labelled
from solutionbook.trace.naming import describe
from solutionbook.trace.printing.numbers import floats

SIGNS = {Overall("Mmax"): 1, Overall("Mmin"): -1}
SECTIONS = 48  # at the first look
RIVAL = 0.03  # a peak that the first look puts within this share of the highest is looked at closely
EQUAL = 1e-7
TERMS = 5  # of a quartic
NARROWEST = 1e-8  # of the span: the search for a peak stops here


class Envelope:
    """Making one draws the envelope of moment. Sections are given as shares of the span."""

    def __init__(self, formulas: Formulas) -> None:
        self.formulas, self.axis, self.work = formulas, formulas.axis, formulas.work
        self.problem, self.span = self.axis.problem, self.axis.line.span
        self.dead = Loading(self.axis, self.problem.forces).loads
        self.shares = np.linspace(0, 1, SECTIONS + 1).tolist()
        self.sizes = {sign: [self._worst(share, sign) for share in self.shares] for sign in (1, -1)}
        self.work.step("The envelope of bending moment")
        self.work.say(
            "Each section has its own influence line, and its own worst position of the load. The envelope shows the "
            "result at every section, and its peaks are the sections to work in full."
        )
        stations = [(self.axis.line.origin.real + share * self.span, 0) for share in self.shares]
        nodes = [(self.problem.number(point.x), node) for node, point in self.problem.nodes.items()]
        labels = [] if self.problem.symbols else list(self._labels())
        drawing = EnvelopeDrawing(self.problem, True, stations, self.sizes[1], self.sizes[-1], labels, nodes)
        words = "Envelope of the bending moment"
        caption = words + AT_SAMPLE if self.problem.symbols else with_unit(self.problem, words, MOMENT)
        key = "The full line is the largest value, and the dashed line the smallest"
        self.work.add(Figure([Panel(drawing, caption)], key, stacked=True))

    def _labels(self) -> Iterator[Labelled]:
        """The peak of each curve, with its position."""
        scale = max(abs(size) for sizes in self.sizes.values() for size in sizes)
        for sign, sizes in self.sizes.items():
            if max(sign * size for size in sizes) > EQUAL * scale:
                share = self._peak(sign)
                x, size = self.axis.origin.x + self.axis.span.value * _tidy(share), self._worst(share, sign)
                label = Value(Fraction(f"{size:.10g}"), exact=False), " at ", Letter("x"), " = ", x
                yield Labelled(self.problem.number(x), size, label)

    def work_out(self, name: Overall) -> None:
        """Write the line at the peak, and the worst position of the load on it."""
        work, sign = self.work, SIGNS[name]
        x = self.axis.origin.x + self.axis.span.value * _tidy(self._peak(sign))
        line = self.formulas.line(AtSection("M", Section(x, self._spelt(x))))
        meaning = describe(self.problem, name).meaning
        work.step(meaning[0].upper() + meaning[1:])
        worst = Extremes(line, self.formulas.path).worst(sign)[0]
        extreme, position = work.define(name, worst), work.define(Location(name), given(None, x))
        work.add(Line(extreme, in_letters=False), Line(position, note="from the peak of the envelope"))
        work.answer(extreme, position)

    def _spelt(self, x: Value) -> str:
        """To the problem's precision, unless it is exact."""
        if x.exact:
            return Section.chosen(x).spelling
        figures, span = self.problem.options.precision, self.axis.span.value
        if not x.letters:
            return f"{float(f'{x.number():.{figures}g}'):g}"
        return f"{self.problem.number(x / span):.{figures}g}*{Section.chosen(span).spelling}"

    def _peak(self, sign: int) -> float:
        """The leftmost of equals."""
        sizes = sign * np.array(self.sizes[sign])
        scale, padded = np.abs(sizes).max(), np.pad(sizes, 1, constant_values=-np.inf)
        tops = (sizes >= padded[:-2]) & (sizes >= padded[2:]) & (sizes >= sizes.max() - RIVAL * scale)
        peaks = []
        for index in np.flatnonzero(tops).tolist():
            ends = self.shares[max(index - 1, 0)], self.shares[min(index + 1, SECTIONS)]
            peaks.append(float_peak(lambda share: sign * self._worst(share, sign), *ends, NARROWEST))
        heights = [sign * self._worst(share, sign) for share in peaks]
        return next(share for share, size in zip(peaks, heights, strict=True) if size >= max(heights) - EQUAL * scale)

    def _worst(self, share: float, sign: int) -> float:
        curve, moving, number, which = self._line_at(share), moving_of(self.problem), self.problem.number, sign < 0
        found = max([0.0, *(sign * curve.worst(*train.in_floats)[which].effect for train in trains_of(self.problem))])
        if moving.udl and moving.length:
            found += number(moving.udl) * max(0.0, sign * curve.worst_covered(number(moving.length))[which].effect)
        elif moving.udl:
            found += number(moving.udl) * sign * curve.areas()[which]
        return sign * found + self._standing(curve)

    def _line_at(self, share: float) -> Curve:
        """The influence line of the moment at a section."""
        axis, number, x = self.axis, self.problem.number, share * self.span
        station = axis.station(axis.span.value * Value(Fraction(share), exact=False))
        arms = [number(state.moment.at(station, station.x.value).value) for state in self.formulas.states]
        breaks = sorted({0.0, *(number(each.stop) for each in self.formulas.ranges), x})
        rows: list[Array] = []
        for start, stop in pairwise(breaks):
            row = np.zeros(TERMS)
            row[:2] = (0, 1 - share) if stop <= x else (x, -share)
            holding = next(each for each in self.formulas.ranges if number(each.stop) > start)
            for arm, redundant in zip(arms, holding.redundants, strict=True):
                sizes = floats(redundant.value, self.problem.sample)
                row[: len(sizes)] -= arm * np.array(sizes)
            rows.append(row)
        padded = np.array([-PAD * self.span, *breaks, (1 + PAD) * self.span])
        return Curve(padded, np.array([np.zeros(TERMS), *rows, np.zeros(TERMS)]))

    def _standing(self, curve: Curve) -> float:
        """The effect of the fixed loads, which are point loads and uniform ones."""
        number, found = self.problem.number, 0.0
        for load in self.dead:
            places = np.array([number(at) for at in load.positions])
            if isinstance(load, PointLoad):
                found -= number(load.size * load.direction.y) * float(curve.heights(places)[0])
            elif isinstance(load, SpreadLoad):
                found -= number(load.sizes[0] * load.direction.y) * float(np.diff(curve.summed.heights(places))[0])
        return found


def _tidy(share: float) -> Value:
    simple = Fraction(share).limit_denominator(60)
    return Value(simple) if abs(simple - share) < 2e-7 else Value(Fraction(share), exact=False)
