"""The two sides of a work equation: what the loads do in a movement, and what its hinges absorb."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import assert_never

from solutionbook.algebra import ONE, ZERO, Value, calculus
from solutionbook.methods.collapse.linkage import Motion, Piece
from solutionbook.methods.collapse.sites import intensity_of
from solutionbook.problem.loads import Distributed, Force, NodeLoad, PointLoad, PolynomialLoad, SpreadLoad
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, Rounding, add, expr, given

MOST_LISTED = 4  # terms of a sum, past which equal ones are counted
THETA = Letter("θ")
PER_UNIT = expr(1)  # in place of θ, for the formula that is worked


@record
class LoadWork:
    """A load, or its resultant, times the mean of one or two movements along it."""

    sizes: tuple[Value, ...]  # multiplied together: a force, or an intensity and a length
    movements: tuple[Value, ...]
    divisor: int = 1
    sign: int = 1

    def formula(self, theta: Expr = PER_UNIT) -> Expr:
        product: Expr = expr(self.sign)
        for size in self.sizes:
            product *= given(None, size)
        movements = [each for each in self.movements if each]
        if movements == [ONE] and theta is PER_UNIT:
            return product / self.divisor
        return product * add(ratio(each) * theta for each in movements) / self.divisor


def ratio(value: Value) -> Quantity:
    """A multiple of θ, which prints as a fraction unless it has a short decimal."""
    is_decimal = value.fraction is not None and 100 % value.fraction.denominator == 0
    return Quantity(value, rounding=Rounding(exact=value.fraction is not None and not is_decimal))


def size_of(motion: Motion, value: Value) -> Value:
    return value if motion.number(value) > 0 else -value


def external(terms: Sequence[LoadWork], theta: Expr = PER_UNIT) -> Expr:
    if len(terms) <= MOST_LISTED:
        return add(term.formula(theta) for term in terms)
    return add(count * term.formula(theta) for term, count in Counter(terms).items())


def internal(motion: Motion, theta: Expr = PER_UNIT) -> Expr:
    """Hinges of one strength share a bracket."""
    by_strength: dict[Value, list[Value]] = {}
    for site in motion.positions:
        by_strength.setdefault(site.strength, []).append(size_of(motion, motion.rotation(site)))
    return add(given(None, strength) * _sum_of(turns, theta) for strength, turns in by_strength.items())


def _sum_of(turns: Sequence[Value], theta: Expr) -> Expr:
    """A long list gives each rotation once, times the number of hinges that have it."""
    if len(turns) <= MOST_LISTED:
        return add(ratio(turn) * theta for turn in turns)
    return add(count * ratio(turn) * theta for turn, count in Counter(turns).items())


def load_work(motion: Motion) -> list[LoadWork]:
    """A load that does not move is left out."""
    terms = (term for load in motion.linkage.problem.forces for term in _work_of(motion, load))
    return [_sign_in_front(motion, term) for term in terms if any(term.movements) and all(term.sizes)]


def _sign_in_front(motion: Motion, term: LoadWork) -> LoadWork:
    if all(motion.number(movement) <= 0 for movement in term.movements):
        return replace(term, movements=tuple(-movement for movement in term.movements), sign=-1)
    return term


def _work_of(motion: Motion, load: Force) -> Iterator[LoadWork]:
    problem = motion.linkage.problem
    match load:
        case NodeLoad():
            yield LoadWork((load.size,), (motion.of_node(load.node).dot(load.direction),))
        case PointLoad():
            piece = motion.piece_at(problem.members[load.member], load.at)
            moved = piece.rotation * load.direction.z if load.couple else piece.movement(load.at).dot(load.direction)
            yield LoadWork((load.size,), (moved,))
        case SpreadLoad() if load.uniform:
            yield from _uniform(motion, load)
        case SpreadLoad():
            yield from _linear(motion, load)
        case PolynomialLoad():
            yield from _curved(motion, load)
        case _:
            assert_never(load)


def _loaded(motion: Motion, load: Distributed) -> Iterator[tuple[Piece, Value, Value]]:
    """Each piece that moves under the load, with the limits of the load on it."""
    for piece in motion.pieces[motion.linkage.problem.members[load.member]]:
        if piece.origin or piece.rotation:
            start, stop = max(piece.start, load.start, key=motion.number), min(piece.stop, load.stop, key=motion.number)
            if start != stop and motion.number(start) < motion.number(stop):
                yield piece, start, stop


def _uniform(motion: Motion, load: SpreadLoad) -> Iterator[LoadWork]:
    """Pieces whose ends move alike, as on the two sides of a hinge in a span, make one term."""
    lengths: dict[tuple[Value, ...], Value] = {}
    for piece, start, stop in _loaded(motion, load):
        ends = tuple(sorted((piece.movement(at).dot(load.direction) for at in (start, stop)), key=motion.number))
        lengths[ends] = lengths.get(ends, ZERO) + (stop - start) * load.projection
    for (first, last), length in lengths.items():
        if first == last:
            yield LoadWork((load.sizes[0], length), (first,))
        else:
            yield LoadWork((load.sizes[0], length), (first, last), 2)


def _linear(motion: Motion, load: SpreadLoad) -> Iterator[LoadWork]:
    """On each piece the load is two triangles, and each moves as its centroid does."""
    for piece, start, stop in _loaded(motion, load):
        for edge, other in ((start, stop), (stop, start)):
            moved = piece.movement((2 * edge + other) / 3).dot(load.direction)
            yield LoadWork((intensity_of(load, edge), stop - start), (moved,), 2)


def _curved(motion: Motion, load: PolynomialLoad) -> Iterator[LoadWork]:
    """On each piece, the load times the movement of the member's start, and its moment times the rotation."""
    x = motion.linkage.problem.x
    intensity = intensity_of(load, x)
    for piece, start, stop in _loaded(motion, load):
        turning = piece.rotation * piece.member.axes[1].dot(load.direction)
        yield LoadWork((calculus.integral(intensity, start, stop),), (piece.origin.dot(load.direction),))
        yield LoadWork((calculus.integral(intensity * x, start, stop),), (turning,))
