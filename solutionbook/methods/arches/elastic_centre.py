"""The elastic centre of a fixed arch, where its three redundants act without disturbing each other."""

from __future__ import annotations

from dataclasses import replace

from solutionbook.methods.arches.axis import Axis, Parabola
from solutionbook.methods.arches.integrals import integrals_along
from solutionbook.methods.arches.integrands import UNITY, Field, Product
from solutionbook.methods.arches.reactions import UnitState, axial_field, unit_thrust
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.quantities import Name
from solutionbook.trace import Letter, Quantity, expr
from solutionbook.trace.drawings.arch import ArchSketch, ElasticCentre
from solutionbook.trace.usual_slips import UsualSlip


def fixed_end_states(axis: Axis) -> tuple[UnitState, UnitState, UnitState]:
    """Write the step. It gives the states of the thrust, the shear and the moment."""
    work, left, right = axis.work, axis.arch.left, axis.arch.right
    work.step("The elastic centre")
    work.say(*worded(
        "Join the springings by rigid arms to the elastic centre, which is the centroid of the rib when each piece has "
        "the weight d$s$/$EI$. With the redundants there, the moment has an equation of its own, and on a symmetric "
        "arch so has each force."
    ))  # fmt: skip
    x, y = _centre(axis)
    _draw(axis, x, y)
    work.state(*worded(
        "With $x_1$ = $x$ − $x_e$ and $y_1$ = {} − $y_e$, the moment in the arch is "
        "$M$ = $M_0$ − $H$$y_1$ − $V_e$$x_1$ − $M_e$.",
        axis.rise_symbol,
    ))  # fmt: skip
    shear = UnitState(
        Field(Letter("x", "1"), lambda point, _: point.x - x, parity=-1),
        axial_field(Letter("n", "V"), expr(1), expr(0), -1),
        expr(0) if axis.level else -axis.drop,
        {Name("Ry", left): expr(1), Name("Ry", right): expr(-1), Name("Mz", left): x, Name("Mz", right): axis.span - x},
        expr(0),
        lambda point: point.cosine,
    )
    moment = UnitState(UNITY, None, expr(0), {Name("Mz", left): expr(-1), Name("Mz", right): expr(1)}, expr(0))
    return unit_thrust(axis, y), shear, moment


def _centre(axis: Axis) -> tuple[Quantity, Quantity]:
    work, integrals, secant = axis.work, integrals_along(axis), axis.arch.secant
    central = axis.level or (secant and isinstance(axis, Parabola))
    length = Product((), secant)
    height = Product((Field(axis.rise_symbol, lambda point, _: point.rise, parity=1),), secant)
    reach = Product((Field(Letter("x"), lambda point, _: point.x),), secant)
    if secant:
        work.state(*worded("Since $I$ = $I_c$ sec $θ$, the weight of a piece is in proportion to d$x$."))
    integral = integrals.prepare([*([] if secant else [length]), height, *([] if central else [reach])])
    weight = axis.span
    if not secant:
        weight = work.line("S", integral(length), LENGTH, "the length of the axis", general=integrals.general(length))
    if central:
        x = work.line("x_e", axis.span / 2, LENGTH, "the x of the elastic centre", note="by symmetry")
    else:
        general = integrals.general(reach) / weight
        x = work.line("x_e", integral(reach) / weight, LENGTH, "the x of the elastic centre", general=general)
    general, meaning = integrals.general(height) / weight, "the height of the elastic centre above the chord"
    y = work.line("y_e", integral(height) / weight, LENGTH, meaning, general=general)
    if isinstance(axis, Parabola):
        hint = "You seem to have measured the elastic centre from the crown, and not from the springings."
        work.claim(UsualSlip(hint, {y: axis.height / 3}))
    return x, y


def _draw(axis: Axis, x: Quantity, y: Quantity) -> None:
    number, line = axis.problem.number, axis.line
    point = number(x.value), number(y.value) + line.drop * number(x.value) / line.span
    centre = ElasticCentre(point, (Letter("H"), Letter("V", "e"), Letter("M", "e")))
    along = "" if axis.level else ", with the thrust parallel to the chord"
    sketch = ArchSketch(replace(axis.problem, loads=()), supports=False, centre=centre)
    axis.work.figure(sketch, f"The redundants, as they act on the arm from {axis.arch.left}{along}")
