"""Checks of a floor's design moments: the two cycles, the exact moments beside them, and the envelope."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solutionbook.problem.quantities import end_name
from solutionbook.trace import Check, Solution
from solutionbook.trace.claims import ExactMoments
from solutionbook.trace.drawings.envelope import Envelope, SpanEnvelope
from solutionbook.verify.independent.floor import End, FloorModel, Moments
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.page.reading import drawings_in
from solutionbook.verify.wording import independent_check, with_letters

SHARE = 1e-6  # of the largest moment
DRAWN_SHARE = 1e-4  # the envelope is sampled just beside its ends and its loads
BESIDE = 1e-12  # of the span: a couple at the middle makes the moment jump there

Pattern = tuple[End, ...]  # the spans with live load
Pair = tuple[float, float]  # after two cycles, and exactly


def verify(solution: Solution) -> Iterator[Check]:
    for claim in solution.claimed(ExactMoments):
        design = _Design(FloorModel(solution.problem, claim.floor))
        faults = [*design.faults(solution, claim)]
        for envelope in drawings_in(solution, Envelope):
            faults += design.envelope_faults(envelope)
        sentence = (
            f"An independent solution for the joints' rotations{with_letters(solution.problem)} gives the same "
            f"{len(claim.moments)} moments, both after two cycles and exactly, and the same envelope."
        )
        yield independent_check(len(claim.moments), faults, sentence)


class _Design:
    """The patterns are chosen afresh here, by the rules of the method."""

    def __init__(self, floor: FloorModel) -> None:
        self.floor, self.problem = floor, floor.problem
        self.beside = {node: tuple(span for span in floor.spans if node in span) for node in floor.supports}
        self.alternate = tuple(floor.spans[::2]), tuple(floor.spans[1::2])
        patterns = dict.fromkeys([*self.beside.values(), *self.alternate])
        self.moments = {live: (floor.end_moments(live, False), floor.end_moments(live, True)) for live in patterns}
        self.expected = dict([*self._at_supports(), *self._in_spans(), *self._in_columns()])
        sizes = [abs(size) for options in self.expected.values() for pair in options for size in pair]
        loads = [each.loading.size * each.loading.length for each in floor.loads.values()]
        self.scale = max(sizes + loads) or 1.0

    def faults(self, solution: Solution, claim: ExactMoments) -> Iterator[str]:
        values, allowed = solution.numbers, SHARE * self.scale
        exact = {name: self.problem.number(moment.value) for name, moment in claim.moments.items()}
        for name, options in self.expected.items():
            if name not in values:
                yield f"{name} is missing"
                continue
            fitting = [limit for early, limit in options if abs(values[name] - early) <= allowed]
            if not fitting:
                yield f"{name} = {values[name]:.7g}, not {options[0][0]:.7g}"
            elif name in exact and all(abs(exact[name] - limit) > allowed for limit in fitting):
                yield f"the exact {name} = {exact[name]:.7g}, not {fitting[0]:.7g}"
        gap = max(abs(values[name] - size) for name, size in exact.items())
        if gap > claim.error * max(abs(values[name]) for name in exact) + allowed:
            yield "a difference is past the stated error"

    def envelope_faults(self, envelope: Envelope) -> Iterator[str]:
        for span, drawn in zip(self.floor.spans, envelope.spans, strict=True):
            if not self._fits_curves(span, drawn) or not self._fits_labels(span, drawn):
                yield f"the envelope is wrong in {end_name(*span)}"

    def _fits_curves(self, span: End, drawn: SpanEnvelope) -> bool:
        misses = self._misses(span, drawn, -BESIDE)
        if misses.any():  # at a couple, the ordinate may be that on its other side
            misses &= self._misses(span, drawn, BESIDE)
        return not misses.any()

    def _misses(self, span: End, drawn: SpanEnvelope, offset: float) -> NDArray[np.bool_]:
        shares = np.array(drawn.shares) + offset
        free = {on: [self.floor.loads[span, on].free_moment(at) for at in shares.tolist()] for on in (False, True)}
        curves = np.array(
            [free[span in live] + self._line(span, early, shares) for live, (early, _) in self.moments.items()]
        )
        gaps = np.maximum(abs(curves.max(axis=0) - drawn.largest), abs(curves.min(axis=0) - drawn.smallest))
        return np.asarray(gaps > DRAWN_SHARE * self.scale)

    def _fits_labels(self, span: End, drawn: SpanEnvelope) -> bool:
        labels = []
        for share, size in drawn.at_ends:
            end, sagging = (span[::-1], 1) if share else (span, -1)
            labels.append((f"M_{end_name(*end)}", sagging * self.problem.sense * self.problem.number(size)))
        for head, size in zip(("Mmid", "Mmidmin"), drawn.at_middle, strict=False):
            labels.append((f"{head}_{end_name(*span)}", self.problem.number(size)))
        allowed = SHARE * self.scale
        return all(any(abs(size - early) <= allowed for early, _ in self.expected[name]) for name, size in labels)

    @staticmethod
    def _line(span: End, moments: Moments, shares: Array) -> Array:
        """The bending moment that the end moments alone cause."""
        return -moments[span] * (1 - shares) + moments[span[::-1]] * shares

    def _at_end(self, end: End, live: Pattern, factor: float = 1.0) -> Pair:
        early, limit = (factor * self.problem.sense * moments[end] for moments in self.moments[live])
        return early, limit

    def _at_supports(self) -> Iterator[tuple[str, list[Pair]]]:
        for node, spans in self.beside.items():
            for span in spans:
                end = span if span[0] == node else span[::-1]
                yield f"M_{end_name(*end)}", [self._at_end(end, spans)]

    def _in_spans(self) -> Iterator[tuple[str, list[Pair]]]:
        for span in self.floor.spans:
            if not set(span) <= set(self.floor.supports):
                continue
            for live in self.alternate:
                early, limit = ((moments[span[::-1]] - moments[span]) / 2 for moments in self.moments[live])
                free = (self.floor.loads[span, span in live].free_moment(0.5 + side) for side in (-BESIDE, BESIDE))
                head = "Mmid" if span in live else "Mmidmin"
                yield f"{head}_{end_name(*span)}", [(moment + early, moment + limit) for moment in free]

    def _in_columns(self) -> Iterator[tuple[str, list[Pair]]]:
        for end in self.floor.columns:
            sizes = {live: abs(self._at_end(end, live)[0]) for live in (self.beside[end[0]], *self.alternate)}
            held = max(abs(moment) for live in sizes for moment in self.moments[live][0].values())
            worst = [live for live, size in sizes.items() if size >= max(sizes.values()) - SHARE * held]
            yield f"M_{end_name(*end)}", [self._at_end(end, live) for live in worst]
            yield f"M_{end_name(*end[::-1])}", [self._at_end(end, live, 0.5) for live in worst]
