"""Choices that leave the route as it is, and change only how its values are written: EIθ for θ, or another sense."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import log

from solutionbook.algebra import ONE, Value
from solutionbook.marking.answers import Answer, Conversion, main_rigidity
from solutionbook.marking.choices.numbered import numbered_in, numbers_in
from solutionbook.marking.tolerance import Gauge
from solutionbook.methods.registry import method_of
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.quantities import Role, Working
from solutionbook.trace import Quantity
from solutionbook.trace.other_values import OtherValues

Converted = tuple[list[Answer], list[str]]  # the answers, and a note for each choice that was assumed

MOST_SENSES = 6  # with more redundants or unknowns, they are turned only singly, in pairs or all together
OPPOSITE = Conversion(-ONE)


def in_our_terms(gauge: Gauge, answers: Sequence[Answer]) -> Converted:
    converted, notes = list(answers), []
    finders: tuple[Callable[[Gauge, list[Answer]], Converted], ...] = (_other_values, _rigidity_apart, _other_senses)
    for find in finders:
        if not all(_is_right(gauge, answer) for answer in converted):
            converted, said = find(gauge, converted)
            notes += said
    return converted, list(dict.fromkeys(notes))


def other_forms(gauge: Gauge, quantity: Quantity) -> Iterator[tuple[Value, str]]:
    """The other values that are right for one quantity taken alone, each with its note."""
    solution = gauge.graph.solution
    for other in solution.claimed(OtherValues):
        if quantity in other.values:
            yield other.values[quantity], other.note
    asked = quantity.identity in solution.problem.wanted
    if method_of(solution).choices.times_rigidity and _is_movement(quantity) and not asked:
        label, rigidity = main_rigidity(solution.problem)
        yield quantity.value * rigidity, f"That is {label} times it."


def _quantity(gauge: Gauge, answer: Answer) -> Quantity:
    return gauge.graph.solution.values[answer.key]


def _is_right(gauge: Gauge, answer: Answer) -> bool:
    return gauge.accepts(answer.value, _quantity(gauge, answer))


def _changes(gauge: Gauge, before: Sequence[Answer], after: Sequence[Answer]) -> tuple[list[Answer], list[Answer]]:
    """The answers that a conversion makes right, and those that it spoils."""
    changed = [(old, new) for old, new in zip(before, after, strict=True) if old is not new]
    mended = [new for old, new in changed if _is_right(gauge, new) and not _is_right(gauge, old)]
    spoilt = [new for old, new in changed if _is_right(gauge, old) and not _is_right(gauge, new)]
    return mended, spoilt


def _other_values(gauge: Gauge, answers: list[Answer]) -> Converted:
    """The other meanings that the method declares. Where one of the values is zero, a student's zero must be there."""
    notes = []
    for other in gauge.graph.solution.claimed(OtherValues):
        shifted, zeros = list(answers), []
        for index, answer in enumerate(answers):
            quantity = _quantity(gauge, answer)
            if quantity in other.values and not answer.conversion.offset:
                shifted[index] = answer.converted(Conversion(offset=other.values[quantity] - quantity.value))
                if not other.values[quantity]:
                    zeros.append(shifted[index])
        mended, spoilt = _changes(gauge, answers, shifted)
        if mended and not spoilt and all(zero in mended for zero in zeros):
            answers = shifted
            notes.append(other.note)
    return answers, notes


def _rigidity_apart(gauge: Gauge, answers: list[Answer]) -> Converted:
    """EI cancels from the working, so it may be left out all through. A result that is asked for must have it."""
    label, rigidity = main_rigidity(gauge.graph.problem)
    scaled = [_without(gauge, answer, rigidity) for answer in answers]
    mended, spoilt = _changes(gauge, answers, scaled)
    kept = [
        old
        for old, new in zip(answers, scaled, strict=True)
        if old is new and old.conversion.factor == ONE and _rigidity_power(gauge, old, rigidity)
    ]
    solved_for = method_of(gauge.graph.solution).choices.times_rigidity
    needed = 1 if solved_for and any(_is_movement(_quantity(gauge, answer)) for answer in mended) else 2
    if len(mended) < needed or spoilt or (kept and not solved_for):
        return answers, []
    names = listed([answer.name for answer in mended[:4]])
    return scaled, [f"You work with {label} taken out of {names}, and are marked that way."]


def _is_movement(quantity: Quantity) -> bool:
    return quantity.sense is not None and quantity.dimension in (ANGLE, LENGTH)


def _rigidity_power(gauge: Gauge, answer: Answer, rigidity: Value) -> int:
    """The power of the rigidity that takes it out of this quantity; 0 if it is not there or must stay."""
    quantity, solution = _quantity(gauge, answer), gauge.graph.solution
    if not quantity.value or quantity.identity in solution.problem.wanted:
        return 0
    if not isinstance(quantity.identity, Working) and not method_of(solution).choices.times_rigidity:
        return 0
    if rigidity.letters and rigidity.letters <= quantity.value.letters:
        cancelling = (power for power in (1, -1) if not (quantity.value * rigidity**power).letters & rigidity.letters)
        return next(cancelling, 0)
    return 1 if _is_movement(quantity) else 0


def _without(gauge: Gauge, answer: Answer, rigidity: Value) -> Answer:
    """The answer read with the rigidity taken out, if it is written without it and comes nearer that way."""
    power = _rigidity_power(gauge, answer, rigidity)
    if not power or not answer.value or answer.value.letters & rigidity.letters or answer.conversion.factor != ONE:
        return answer
    other = answer.converted(Conversion(rigidity**power))
    if not rigidity.resolved().letters:
        true = _quantity(gauge, answer).value
        return min(answer, other, key=lambda each: abs(log(abs((each.value / true).number(gauge.graph.samples[0])))))
    return other


def _other_senses(gauge: Gauge, answers: list[Answer]) -> Converted:
    """A redundant or an unknown may be positive either way. One reversed value alone is a mistake."""
    numbered = numbered_in(gauge.graph.solution)
    if not numbered:
        return answers, []
    reversed_ = [answer for answer in answers if gauge.matches(answer.value, _quantity(gauge, answer), -1)]
    suspects = sorted({n for answer in reversed_ for n in numbers_in(_quantity(gauge, answer), len(numbered.names))})
    best, most, notes = answers, 0, []
    for turned in _subsets(suspects):
        flipped = [_turned(gauge, answer, turned, answer in reversed_) for answer in answers]
        mended, spoilt = _changes(gauge, answers, flipped)
        if len(mended) - len(spoilt) > most and len(mended) >= numbered.least_to_turn:
            best, most = flipped, len(mended) - len(spoilt)
            names = listed([numbered.key(number) for number in turned])
            notes = [f"You take {names} as positive in the opposite sense to ours, and are marked that way."]
    return best, notes


def _subsets(numbers: Sequence[int]) -> Iterator[tuple[int, ...]]:
    sizes = range(1, len(numbers) + 1) if len(numbers) <= MOST_SENSES else (1, 2, len(numbers))
    return (subset for size in sizes for subset in combinations(numbers, size))


def _turned(gauge: Gauge, answer: Answer, turned: Sequence[int], is_reversed: bool) -> Answer:
    """A coefficient changes sign once for each of its indices that is turned. Other working may or may not."""
    quantity = _quantity(gauge, answer)
    times = sum(number in turned for number in numbers_in(quantity, max(turned)))
    if times % 2 == 0 or (quantity.role is Role.OTHER and not is_reversed):
        return answer
    return answer.converted(OPPOSITE)
