"""Some values are the student's to choose: only the ratios of stiffnesses count, and a trial sway may be any size."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solutionbook.marking.answers import Answer
from solutionbook.marking.rework import Changes, Reading, scaled
from solutionbook.marking.tolerance import Gauge, head_of
from solutionbook.methods.registry import method_of
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.trace import Quantity

MOST_TRIED = 6


def on_their_scale(gauge: Gauge, answers: Sequence[Answer]) -> list[str]:
    """Makes the student's own scales count as the true ones, and returns a note for each."""
    notes = []
    for quantities, changes in _own_scales(gauge, answers):
        gauge.rebase(changes)
        names = listed([quantity.name or "" for quantity in quantities[:4]])
        notes.append(f"Your {names} are a multiple of ours. Any multiple will do, so you are marked on your own scale.")
    return notes


def _own_scales(gauge: Gauge, answers: Sequence[Answer]) -> Iterator[tuple[list[Quantity], Changes]]:
    """Answers that are all ours times one factor, on which no final result depends; and all that scales with them."""
    graph = gauge.graph
    given = {graph.solution.values[answer.key]: graph.read(answer.value) for answer in answers}
    kinds: dict[tuple[int, str], list[Quantity]] = defaultdict(list)
    on_the_sheet = {(quantity.step, head_of(quantity)) for quantity in given}
    for quantity in graph.order:
        family = quantity.step, head_of(quantity)
        if family in on_the_sheet and quantity.name and quantity.value and len(graph.true(quantity)[0]) == 1:
            kinds[family].append(quantity)
    tried = 0
    for kind in kinds.values():
        theirs = [quantity for quantity in kind if quantity in given]
        if len(theirs) < 2 or gauge.agrees(theirs[0], given[theirs[0]], graph.true(theirs[0])):
            continue
        factors = [own[0] / ours[0] for own, ours in zip(given[theirs[0]], graph.true(theirs[0]), strict=True)]
        if not all(factors) or not all(gauge.agrees(q, given[q], _times(graph.true(q), factors)) for q in theirs):
            continue
        if (tried := tried + 1) > MOST_TRIED:
            return
        shared = [q for q in graph.behind(theirs[:1])[:8] if q.formula is None and q in graph.behind(theirs[-1:])]
        for seeds in [*([datum] for datum in shared), kind]:
            changes = {seed: _times(graph.true(seed), factors) for seed in seeds}
            graph.rework((quantity for quantity in graph.order if quantity not in seeds), changes)
            if _is_free(gauge, changes) and all(gauge.agrees(q, given[q], graph.current(q, changes)) for q in theirs):
                yield theirs, changes
                break


def sets_a_scale(gauge: Gauge, quantity: Quantity) -> bool:
    """Whether an iteration's results would be the same with it and its like all doubled."""
    graph = gauge.graph
    if not method_of(graph.solution).choices.scale:  # a unit load would cancel too, but is no choice
        return False
    kind = {q for q in graph.order if q.name and (q.step, head_of(q)) == (quantity.step, head_of(quantity))}
    doubled = {q: scaled(graph.true(q), 2) for q in kind}
    return _is_free(gauge, graph.rework((q for q in graph.order if q not in kind), doubled))


def _is_free(gauge: Gauge, changes: Changes) -> bool:
    results = [quantity for quantity in gauge.graph.solution.answers if quantity in changes]
    return any(q.value for q in results) and all(
        gauge.nearly(q, changes[q], gauge.graph.true(q), 1e-7) for q in results
    )


def _times(reading: Reading, factors: Sequence[float]) -> Reading:
    return tuple(tuple(size * factor for size in own) for own, factor in zip(reading, factors, strict=True))
