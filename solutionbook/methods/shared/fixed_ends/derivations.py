"""Where each formula for a fixed-end moment comes from. Only a solution in full says."""

from collections.abc import Iterable
from enum import Enum, auto

from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.loads import Load, Misfit, PointLoad, SpreadLoad, Temperature
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Equation, Expr, Inline, Integral, Letter, Worksheet, expr, letters

LEFT, RIGHT = letters("M_left M_right")


class Shape(Enum):
    """Of a distributed load."""

    UNIFORM = auto()
    FROM_ONE_END = auto()  # uniform, on a part
    LINEAR = auto()
    OTHER = auto()


def derive_fixed_end_moments(work: Worksheet, loads: Iterable[Load]) -> None:
    """For the sorts of load that are among these, which are on members."""
    bending = [load for load in loads if not isinstance(load, Misfit)]
    if work.detail < Detail.FULL or not bending:
        return
    work.heading("Where the formulas come from")
    if not all(isinstance(load, Temperature) for load in bending):
        _point_load(work)
    if any(isinstance(load, PointLoad) and load.couple for load in bending):
        _couple(work)
    spread = [load for load in bending if not isinstance(load, PointLoad | Temperature)]
    if spread:
        _distributed(work, spread)
    if any(isinstance(load, Temperature) for load in bending):
        _temperature(work)
    work.heading("This structure")


def _point_load(work: Worksheet) -> None:
    force, a, b, span, rigidity = letters("P a b L EI")
    words = (
        "Take a force $P$ at $a$ from the left end and $b$ from the right. On a simple span its moment diagram is a "
        "triangle of height {}, and the ends turn by the reactions of the conjugate beam. Hogging end moments $M_left$ "
        "and $M_right$ must turn both ends back by as much:"
    )
    work.say(*worded(words, force * a * b / span))
    for lead, own, other, far in (("Left end:", LEFT, RIGHT, b), ("Right end:", RIGHT, LEFT, a)):
        back = own * span / (3 * rigidity) + other * span / (6 * rigidity)
        work.add(Equation(back, force * a * b * (span + far) / (6 * rigidity * span), lead, in_letters=True))
    work.say("Take each equation from twice the other:")
    _both(work, force * a * b**2 / span**2, force * a**2 * b / span**2)
    work.say("With the load at the middle, both are ", force * span / 8, ".")


def _couple(work: Worksheet) -> None:
    moment, a, b, span = letters("M a b L")
    words = (
        "A couple $M$ is two opposite forces very close together, so its moments are $M$ times the rate at which "
        "those of a unit force change with $a$:"
    )
    work.say(*worded(words))
    _both(work, moment * b * (b - 2 * a) / span**2, moment * a * (2 * b - a) / span**2)


def _distributed(work: Worksheet, loads: Iterable[Load]) -> None:
    w, x, span, c = letters("w x L c")
    work.say(*worded("A distributed load is many small forces $w$ d$x$. Add their moments, with $x$ in place of $a$."))
    left, right = x * (span - x) ** 2 / span**2, x**2 * (span - x) / span**2
    shapes = {_shape(work.problem, load) for load in loads}
    if Shape.UNIFORM in shapes:
        _integrals(work, "Uniform:", (w * left, w * right), span, (w * span**2 / 12, w * span**2 / 12))
    if Shape.FROM_ONE_END in shapes:
        near = w * c**2 * (6 * span**2 - 8 * c * span + 3 * c**2) / (12 * span**2)
        far = w * c**3 * (4 * span - 3 * c) / (12 * span**2)
        _integrals(work, ("Over a length ", c, ":"), (w * left, w * right), c, (near, far))
    if Shape.LINEAR in shapes:
        rising = w * x / span
        _integrals(work, "Triangular:", (rising * left, rising * right), span, (w * span**2 / 30, w * span**2 / 20))
    if Shape.OTHER in shapes:
        work.say("For any other shape or extent, these integrals are taken over the loaded length:")
        _both(work, Integral(w * left), Integral(w * right))


def _shape(problem: Problem, load: Load) -> Shape:
    if not isinstance(load, SpreadLoad):
        return Shape.OTHER
    reaches = [not load.start, load.stop == problem.members[load.member].length]
    if all(reaches):
        return Shape.UNIFORM if load.uniform else Shape.LINEAR
    return Shape.FROM_ONE_END if load.uniform and any(reaches) else Shape.OTHER


def _temperature(work: Worksheet) -> None:
    rigidity, alpha, difference, depth, moment = letters("EI α ΔT d M")
    words = "A difference $ΔT$ over a depth $d$ would curve the member evenly. Equal end moments keep it straight:"
    work.say(*worded(words))
    curvature = Equation(moment / rigidity, alpha * difference / depth)
    work.add(Equation(moment, rigidity * alpha * difference / depth, general=curvature, in_letters=True))


def _both(work: Worksheet, left: Expr, right: Expr) -> None:
    work.add(Equation(LEFT, left, in_letters=True), Equation(RIGHT, right, in_letters=True))


def _integrals(
    work: Worksheet, lead: Inline, integrands: tuple[Expr, Expr], stop: Letter, results: tuple[Expr, Expr]
) -> None:
    for symbol, integrand, result in zip((LEFT, RIGHT), integrands, results, strict=True):
        integral = Integral(integrand, expr(0), stop)
        work.add(Equation(symbol, integral, lead if symbol is LEFT else (), in_letters=True, also=(result,)))
