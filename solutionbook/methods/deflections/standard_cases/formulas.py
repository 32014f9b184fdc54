"""The table of standard cases, each in its shortest form for the point asked about.

Every formula gives the deflection along the load, downward, and its rate of change with x. A couple is taken in the
sense that sends the beam down between the origin and itself.
"""

from collections.abc import Callable

from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, expr

NONE = expr(0)


@record
class Sizes:
    load: Quantity
    L: Quantity
    a: Quantity  # from the origin to the load, or the length that it covers
    b: Quantity  # L − a
    x: Quantity
    EI: Quantity
    beyond: bool  # whether x lies past a

    @property
    def at_origin(self) -> bool:
        return not self.x.value

    @property
    def at_middle(self) -> bool:
        return 2 * self.x.value == self.L.value

    @property
    def at_end(self) -> bool:
        return self.x.value == self.L.value

    @property
    def at_load(self) -> bool:
        return self.x.value == self.a.value


Bend = tuple[Expr, Expr]
Formula = Callable[[Sizes], Bend]


# A simple span. The first six hold from the origin as far as the load or the middle, and are mirrored beyond.


def full_uniform(s: Sizes) -> Bend:
    w, L, x, EI = s.load, s.L, s.x, s.EI
    if s.at_origin:
        return NONE, w * L**3 / (24 * EI)
    if s.at_middle:
        return 5 * w * L**4 / (384 * EI), NONE
    return w * x * (L**3 - 2 * L * x**2 + x**3) / (24 * EI), w * (L**3 - 6 * L * x**2 + 4 * x**3) / (24 * EI)


def central_force(s: Sizes) -> Bend:
    P, L, x, EI = s.load, s.L, s.x, s.EI
    if s.at_origin:
        return NONE, P * L**2 / (16 * EI)
    if s.at_middle:
        return P * L**3 / (48 * EI), NONE
    return P * x * (3 * L**2 - 4 * x**2) / (48 * EI), P * (L**2 - 4 * x**2) / (16 * EI)


def pair_of_forces(s: Sizes) -> Bend:
    P, L, a, x, EI = s.load, s.L, s.a, s.x, s.EI
    if s.at_origin:
        return NONE, P * a * (L - a) / (2 * EI)
    if s.at_middle:
        return P * a * (3 * L**2 - 4 * a**2) / (24 * EI), NONE
    if s.at_load:
        return P * a**2 * (3 * L - 4 * a) / (6 * EI), P * a * (L - 2 * a) / (2 * EI)
    if s.beyond:
        return P * a * (3 * L * x - 3 * x**2 - a**2) / (6 * EI), P * a * (L - 2 * x) / (2 * EI)
    return P * x * (3 * a * L - 3 * a**2 - x**2) / (6 * EI), P * (a * L - a**2 - x**2) / (2 * EI)


def central_peak(s: Sizes) -> Bend:
    w, L, x, EI = s.load, s.L, s.x, s.EI
    if s.at_origin:
        return NONE, 5 * w * L**3 / (192 * EI)
    if s.at_middle:
        return w * L**4 / (120 * EI), NONE
    shape = 5 * L**2 - 4 * x**2
    return w * x * shape**2 / (960 * L * EI), w * shape * (L**2 - 4 * x**2) / (192 * L * EI)


def force_on_a_span(s: Sizes) -> Bend:
    P, L, a, b, x, EI = s.load, s.L, s.a, s.b, s.x, s.EI
    if s.at_origin:
        return NONE, P * a * b * (L + b) / (6 * L * EI)
    if s.at_load:
        return P * a**2 * b**2 / (3 * L * EI), P * a * b * (b - a) / (3 * L * EI)
    if s.at_middle:
        return P * b * (3 * L**2 - 4 * b**2) / (48 * EI), P * b * (L**2 - 4 * b**2) / (24 * L * EI)
    return P * b * x * (L**2 - b**2 - x**2) / (6 * L * EI), P * b * (L**2 - b**2 - 3 * x**2) / (6 * L * EI)


def couple_on_a_span(s: Sizes) -> Bend:
    M, L, b, x, EI = s.load, s.L, s.b, s.x, s.EI
    if s.at_origin:
        return NONE, M * (L**2 - 3 * b**2) / (6 * L * EI)
    return M * x * (L**2 - 3 * b**2 - x**2) / (6 * L * EI), M * (L**2 - 3 * b**2 - 3 * x**2) / (6 * L * EI)


def end_couple(s: Sizes) -> Bend:
    """At the far end."""
    M, L, x, EI = s.load, s.L, s.x, s.EI
    if s.at_origin or s.at_end:
        return NONE, M * L / (6 * EI) if s.at_origin else -(M * L / (3 * EI))
    if s.at_middle:
        return M * L**2 / (16 * EI), M * L / (24 * EI)
    return M * x * (L**2 - x**2) / (6 * L * EI), M * (L**2 - 3 * x**2) / (6 * L * EI)


def full_triangle(s: Sizes) -> Bend:
    """Rising from the origin."""
    w, L, x, EI = s.load, s.L, s.x, s.EI
    if s.at_origin or s.at_end:
        return NONE, 7 * w * L**3 / (360 * EI) if s.at_origin else -(w * L**3 / (45 * EI))
    if s.at_middle:
        return 5 * w * L**4 / (768 * EI), 7 * w * L**3 / (5760 * EI)
    deflection = w * x * (7 * L**4 - 10 * L**2 * x**2 + 3 * x**4) / (360 * L * EI)
    return deflection, w * (7 * L**4 - 30 * L**2 * x**2 + 15 * x**4) / (360 * L * EI)


def part_uniform(s: Sizes) -> Bend:
    """From a to the far end."""
    w, L, a, b, x, EI = s.load, s.L, s.a, s.b, s.x, s.EI
    if s.at_origin:
        return NONE, w * b**2 * (2 * L**2 - b**2) / (24 * L * EI)
    if s.at_end:
        return NONE, -(w * b**2 * (2 * L - b) ** 2 / (24 * L * EI))
    deflection = w * b**2 * x * (2 * L**2 - b**2 - 2 * x**2) / (24 * L * EI)
    slope = w * b**2 * (2 * L**2 - b**2 - 6 * x**2) / (24 * L * EI)
    if s.beyond:
        return deflection + w * (x - a) ** 4 / (24 * EI), slope + w * (x - a) ** 3 / (6 * EI)
    return deflection, slope


def part_triangle(s: Sizes) -> Bend:
    """Rising from a to the far end."""
    w, L, a, b, x, EI = s.load, s.L, s.a, s.b, s.x, s.EI
    if s.at_origin:
        return NONE, w * b**2 * (10 * L**2 - 3 * b**2) / (360 * L * EI)
    if s.at_end:
        return NONE, -(w * b**2 * (20 * L**2 - 15 * b * L + 3 * b**2) / (360 * L * EI))
    deflection = w * b**2 * x * (10 * L**2 - 3 * b**2 - 10 * x**2) / (360 * L * EI)
    slope = w * b**2 * (10 * L**2 - 3 * b**2 - 30 * x**2) / (360 * L * EI)
    if s.beyond:
        return deflection + w * (x - a) ** 5 / (120 * b * EI), slope + w * (x - a) ** 4 / (24 * b * EI)
    return deflection, slope


# A cantilever, with the origin at its fixed end. Beyond the load it is straight.


def force_on_a_cantilever(s: Sizes) -> Bend:
    P, a, x, EI = s.load, s.a, s.x, s.EI
    if s.at_load or s.beyond:
        return P * a**3 / (3 * EI) if s.at_load else P * a**2 * (3 * x - a) / (6 * EI), P * a**2 / (2 * EI)
    return P * x**2 * (3 * a - x) / (6 * EI), P * x * (2 * a - x) / (2 * EI)


def couple_on_a_cantilever(s: Sizes) -> Bend:
    M, a, x, EI = s.load, s.a, s.x, s.EI
    if s.at_load or s.beyond:
        return M * a**2 / (2 * EI) if s.at_load else M * a * (2 * x - a) / (2 * EI), M * a / EI
    return M * x**2 / (2 * EI), M * x / EI


def uniform_on_a_cantilever(s: Sizes) -> Bend:
    w, a, x, EI = s.load, s.a, s.x, s.EI
    if s.at_load or s.beyond:
        return w * a**4 / (8 * EI) if s.at_load else w * a**3 * (4 * x - a) / (24 * EI), w * a**3 / (6 * EI)
    return w * x**2 * (6 * a**2 - 4 * a * x + x**2) / (24 * EI), w * x * (3 * a**2 - 3 * a * x + x**2) / (6 * EI)


def falling_on_a_cantilever(s: Sizes) -> Bend:
    w, a, x, EI = s.load, s.a, s.x, s.EI
    if s.at_load or s.beyond:
        return w * a**4 / (30 * EI) if s.at_load else w * a**3 * (5 * x - a) / (120 * EI), w * a**3 / (24 * EI)
    deflection = w * x**2 * (10 * a**3 - 10 * a**2 * x + 5 * a * x**2 - x**3) / (120 * a * EI)
    return deflection, w * x * (4 * a**3 - 6 * a**2 * x + 4 * a * x**2 - x**3) / (24 * a * EI)


def rising_on_a_cantilever(s: Sizes) -> Bend:
    w, a, x, EI = s.load, s.a, s.x, s.EI
    if s.at_load or s.beyond:
        deflection = 11 * w * a**4 / (120 * EI) if s.at_load else w * a**3 * (15 * x - 4 * a) / (120 * EI)
        return deflection, w * a**3 / (8 * EI)
    deflection = w * x**2 * (20 * a**3 - 10 * a**2 * x + x**3) / (120 * a * EI)
    return deflection, w * x * (8 * a**3 - 6 * a**2 * x + x**3) / (24 * a * EI)


# Supports that move, and a temperature gradient over the whole length.


def sinking_end(s: Sizes) -> Bend:
    """The far end of a simple span."""
    return s.load if s.at_end else s.load * s.x / s.L, s.load / s.L


def sinking_root(s: Sizes) -> Bend:
    return s.load, NONE


def turning_root(s: Sizes) -> Bend:
    return s.load * s.x, s.load


def curved_span(s: Sizes) -> Bend:
    kappa, L, x = s.load, s.L, s.x
    if s.at_origin or s.at_middle:
        return (NONE, kappa * L / 2) if s.at_origin else (kappa * L**2 / 8, NONE)
    return kappa * x * (L - x) / 2, kappa * (L - 2 * x) / 2


def curved_cantilever(s: Sizes) -> Bend:
    return s.load * s.x**2 / 2, s.load * s.x
