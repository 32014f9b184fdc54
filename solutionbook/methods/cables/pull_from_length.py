"""The pull of a cable whose length is given. But for one load between level supports, it is found by trial."""

from fractions import Fraction
from math import ceil, floor, log10

from solutionbook.algebra import Value
from solutionbook.methods.cables.beam import SimpleBeam
from solutionbook.methods.cables.refusals import no_formula
from solutionbook.methods.cables.span import RISE
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.along import THRUST
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.trace import Equation, Inline, Letter, Quantity, Rounding, Sqrt, Table, Worksheet, given
from solutionbook.trace.cable_claims import Trials
from solutionbook.trace.functions import Abs


def pull_from_length(work: Worksheet, beam: SimpleBeam) -> Quantity:
    span, problem = beam.span, work.problem
    level = span.left.y == span.right.y
    if level and len(span.pieces) == 2 and not span.spreads:
        return _of_triangle(work, beam)
    unit = _unit_of_force(beam)
    found = span.hanging.pull_for_length(problem.number(span.cable.size)) / problem.number(unit)
    slope = Letter("V", "0") / Letter("H")
    if not level:
        slope -= work.sign(span.right.y - span.left.y) * (RISE / Letter("L"))
    work.state(
        *worded(
            "The cable falls with the slope {}, where $V_0$ is the beam's shear. So each pull gives a length, by the "
            "working of the step on the length below. A greater pull gives a shorter cable, and the right one is "
            "found by trial.",
            slope,
        )
    )
    if level and span.uniform:
        _first_guess(work, beam)
    _tabulate_trials(work, beam, found, unit)
    tidy = Fraction(found).limit_denominator(1000)
    size = Value(tidy) if abs(tidy - found) < 1e-12 * found else Value(Fraction(found), exact=False)
    return work.line(THRUST, size * unit, lead="Further trials close in on")


def _of_triangle(work: Worksheet, beam: SimpleBeam) -> Quantity:
    span, (first, second) = beam.span, beam.span.pieces
    whole = given("s", span.cable.size, LENGTH)
    a, b = (given(symbol, piece.stop - piece.start, LENGTH) for symbol, piece in (("a", first), ("b", second)))
    symbol = Letter("s", first.name)
    same_depth = Equation(symbol**2 - Letter("a") ** 2, (Letter("s") - symbol) ** 2 - Letter("b") ** 2)
    work.state(
        *worded(
            "The two straight pieces span $a$ and $b$, and their lengths add up to $s$. Both fall by $d$, so {}.",
            same_depth,
        )
    )
    formula = (whole**2 + a**2 - b**2) / (2 * whole)
    slant = work.line(f"slant_{first.name}", formula, LENGTH, f"the length of {first.label}", symbol=symbol)
    meaning = f"the distance of {first.ends[1]} from the chord"
    depth = work.line("d_given", Sqrt(slant**2 - a**2, work.problem.sample), LENGTH, meaning, symbol="d")
    moment = beam.moment_at_junction(first)
    return work.line(THRUST, (moment if work.sign(moment.value) > 0 else Abs(moment, work.problem.sample)) / depth)


def _unit_of_force(beam: SimpleBeam) -> Value:
    """What the pull is a multiple of. In letters, a trial needs every length and every load to be a multiple of one."""
    span = beam.span
    forces = [force.value for force, _ in span.resultants if force.value]
    lengths = [span.cable.size, span.right.y - span.left.y, *(piece.stop - piece.start for piece in span.pieces)]
    if any((size / span.length.value).letters for size in lengths) or any((f / forces[0]).letters for f in forces):
        raise no_formula(span.problem, "the pull of a cable of a given length")
    if not forces[0].letters:
        return Value(1)
    unit = forces[0] / next(iter(forces[0].terms.values()))
    return unit if span.problem.number(unit) > 0 else -unit


def _first_guess(work: Worksheet, beam: SimpleBeam) -> None:
    span = beam.span
    spare = given("s", span.cable.size, LENGTH) - span.length
    flat = Equation(Letter("s"), Letter("L") + 8 * Letter("d") ** 2 / (3 * Letter("L")), relation="≈")
    work.state(*worded("For a flat parabola {}, which gives a first guess.", flat))
    formula = Sqrt(3 * span.length * spare / 8, work.problem.sample)
    sag = work.line("d_guess", formula, LENGTH, "the sag by the formula for a flat parabola", symbol="d")
    moment = beam.moment_at(span.middle, "mid", "at midspan", "At midspan:")
    size = moment if work.sign(moment.value) > 0 else Abs(moment, work.problem.sample)
    work.line("H_guess", size / sag, FORCE, "the pull by the formula for a flat parabola", symbol="H_guess")


def _tabulate_trials(work: Worksheet, beam: SimpleBeam, found: float, unit: Value) -> None:
    """Round pulls on each side of the true one: to two figures, and then to three."""
    span, problem = beam.span, work.problem
    steps = [Fraction(10) ** (floor(log10(found)) - places) for places in (1, 2)]
    sizes = dict.fromkeys(whole(found / step) * step for step in steps for whole in (floor, ceil))
    yardstick = span.length.value if span.length.value.letters else Value(1)
    lengths = [span.hanging.length(float(size) * problem.number(unit)) / problem.number(yardstick) for size in sizes]
    change = abs(lengths[0] - lengths[-1]) or lengths[0] / 1000
    rounding = Rounding(decimals=min(max(2 - floor(log10(change)), 2), 9))
    trials = [
        (given(None, unit * size), Quantity(Value(Fraction(length), exact=False) * yardstick, rounding=rounding))
        for size, length in zip(sizes, lengths, strict=True)
    ]
    work.claim(Trials(trials))
    head: list[Inline] = [with_unit(problem, Letter("H"), FORCE), with_unit(problem, Letter("s"), LENGTH)]
    work.add(Table([head], trials, "Trial pulls, and the lengths that they give", stub=0))
