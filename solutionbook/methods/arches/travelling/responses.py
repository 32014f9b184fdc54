"""Any result in an arch under a unit load, as that of the simple beam less the effect of each redundant."""

from __future__ import annotations

from collections.abc import Sequence

from solutionbook.algebra import Value
from solutionbook.methods.arches.axis import Axis, Station
from solutionbook.methods.arches.reactions import UnitState
from solutionbook.problem.along import THRUST, AtSection
from solutionbook.problem.arch import arch_of, rib_of
from solutionbook.problem.influence import Response
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.trace import Equation, Expr, Letter, Quantity, add, expr, given
from solutionbook.trace.naming import describe


def has_polynomial_lines(problem: Problem) -> bool:
    arch = arch_of(problem)
    return arch.hinged or (arch.shape == "parabola" and arch.secant and not rib_of(problem).EA)


class Superposition:
    """Making one writes what it needs of the section, and its formula in letters."""

    def __init__(self, axis: Axis, response: Response, states: Sequence[UnitState], symbols: Sequence[Letter]) -> None:
        self.axis, self.response = axis, response
        self.section: Station | None = None
        if isinstance(response, AtSection):
            self.section = axis.section(response.section.at - axis.origin.x, response.section.spelling)
        self.shares = [self._share(state, index == 0) for index, state in enumerate(states)]
        if response != THRUST:
            self._write(symbols)

    @property
    def cut(self) -> Value | None:
        return self.section.x.value if self.section else None

    @property
    def jumps(self) -> bool:
        """Whether its line does, as the load passes the section."""
        inside = bool(self.cut) and self.cut != self.axis.span.value
        if not self.section or not inside or self.response.effect is Effect.BENDING:
            return False
        return self.response.effect is Effect.SHEAR or bool(self.section.sine.value)

    def with_redundants(self, in_the_beam: Expr, redundants: Sequence[Expr]) -> Expr:
        added = (
            share * size for share, size in zip(self.shares, redundants, strict=True) if share.value and size.value
        )
        return add([in_the_beam, *added])

    def in_the_beam(self, at: Quantity, is_left: bool) -> Expr:
        """Under a unit load, where `is_left` says on which side of the section it stands."""
        axis, response, span = self.axis, self.response, self.axis.span
        left, right = 1 - at / span, at / span
        if isinstance(response, Name) and response.head == "Ry":
            return left if response.node == axis.arch.left else right
        if not self.section:
            return expr(0)
        if response.effect is Effect.BENDING:
            return right * given(None, span.value - self.section.x.value) if is_left else left * self.section.x
        return self._resolved(-right if is_left else left)

    def _resolved(self, upward: Expr) -> Expr:
        assert self.section
        return upward * self.section.cosine if self.response.effect is Effect.SHEAR else -upward * self.section.sine

    def _share(self, state: UnitState, is_thrust: bool) -> Expr:
        """What one unit of this redundant adds."""
        axis, response = self.axis, self.response
        if response == THRUST:
            return expr(int(is_thrust))
        if isinstance(response, Name) and response.role is Role.REACTION:
            return -state.reactions.get(response, expr(0)) * (axis.problem.sense if response.couple else 1)
        if not self.section:  # the tie
            return expr(1) if axis.level else axis.chord / axis.span
        if response.effect is Effect.SHEAR:
            return -state.shear(self.section) if state.shear else expr(0)
        field = state.moment if response.effect is Effect.BENDING else state.axial
        return -field.at(self.section, self.section.x.value) if field else expr(0)

    def _write(self, symbols: Sequence[Letter]) -> None:
        work, response = self.axis.work, self.response
        symbol, free = describe(self.axis.problem, response).symbol, expr(0)
        added = "redundants" if self.axis.arch.fixed else "thrust"
        if self.section:
            bending = response.effect is Effect.BENDING
            what, in_the_beam = ("moment", Letter("M", "0")) if bending else ("shear", Letter("Q", "0"))
            free = in_the_beam if bending else self._resolved(in_the_beam)
            work.say(f"Add the effect of the {added} to that of the simple beam's {what} there, ", in_the_beam, ".")
        elif isinstance(response, Name) and response.head == "Ry":
            free = Letter(symbol.base, symbol.sub, "0")
            work.say(f"Add the effect of the {added} to the simple beam's reaction, ", free, ".")
        terms = (share * each for share, each in zip(self.shares, symbols, strict=True) if share.value)
        work.add(Equation(symbol, add([free, *terms])))
