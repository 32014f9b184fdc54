"""The length of a cable, piece by piece: straight, parabolic, or by integration under a varying load."""

from fractions import Fraction
from functools import cached_property
from math import hypot

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at, value_at, varies
from solutionbook.mechanics.curves.hanging import quadrature
from solutionbook.methods.cables.span import RISE, Piece
from solutionbook.methods.cables.tensions import FEW_PIECES, Forces, Tension, Tensions
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.along import Overall
from solutionbook.problem.dimension import INTENSITY, LENGTH
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import (
    Brackets,
    Expr,
    Inline,
    Integral,
    Letter,
    Quantity,
    Sqrt,
    Table,
    Worksheet,
    add,
    derived,
    given,
)
from solutionbook.trace.cable_claims import PieceLength
from solutionbook.trace.functions import InverseOf
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.tree import Neg
from solutionbook.trace.usual_slips import UsualSlip

WHOLE = Overall("length")


@record(eq=False)
class _Arc(Integral):
    """An integral with no closed form, whose value was found in floats."""

    found: Value | None = None

    def evaluate(self) -> Value:
        assert self.found is not None
        return self.found

    @cached_property
    def _rule(self) -> tuple[tuple[float, float], ...]:
        return quadrature()


def find_length(work: Worksheet, forces: Forces, tensions: Tensions, sag: Quantity | None) -> None:
    """`sag` is given where the cable is one parabola."""
    span = forces.span
    work.step("Length")
    if sag and span.left.y == span.right.y:
        _explain(work, forces, symmetric=True)
        length = work.line(WHOLE, _of_level_parabola(forces, sag))
    else:
        formulas = {piece: formula for piece in span.pieces if (formula := _of_piece(forces, piece, *tensions[piece]))}
        if len(formulas) < len(span.pieces):
            work.state("Under a varying load, the length is an integral that has no formula in these letters.")
            return
        _explain(work, forces)
        length = _added_up(work, formulas)
    if span.cable.fixed_by == "length":
        work.state("This is the given length, so the pull is right.")
    if sag:
        _as_if_flat(work, forces, sag, length)


def _explain(work: Worksheet, forces: Forces, symmetric: bool = False) -> None:
    pieces = forces.span.pieces
    along = Integral(Sqrt(1 + (Letter("V") / Letter("H")) ** 2))
    if not all(piece.intensity for piece in pieces):
        work.say(*worded("A straight piece lies along its tension. So if it spans $Δx$, its length is $T$ $Δx$/$H$."))
    if any(piece.intensity for piece in pieces):
        closed = (
            " Under a uniform load, that has a closed form." if not all(varies(p.intensity) for p in pieces) else ""
        )
        work.say(*worded(f"The cable's slope is $V$/$H$, so the length of a curve is {{}}.{closed}", along))
    if any(piece.intensity and not varies(piece.intensity) for piece in pieces):
        u = Letter("u")
        antiderivative = (u * Sqrt(1 + u**2) + InverseOf(u, "asinh")) / 2
        ends = "At the supports, $u$ is ±4$d$/$L$." if symmetric else "And $T$ is $H$ times that root."
        with work.from_detail(Detail.FULL):
            work.state(
                *worded(
                    f"Put $u$ = $V$/$H$, which falls at the rate $w$/$H$. The integral of {{}} is {{}}. {ends}",
                    Sqrt(1 + u**2),
                    antiderivative,
                )
            )


def _of_level_parabola(forces: Forces, sag: Quantity) -> Expr:
    span, sample = forces.span.length, forces.span.problem.sample
    return Sqrt(span**2 + 16 * sag**2, sample) / 2 + span**2 / (8 * sag) * InverseOf(4 * sag / span, "asinh", sample)


def _of_piece(forces: Forces, piece: Piece, start: Tension, stop: Tension) -> Expr | None:
    pull, sample = forces.pull, forces.span.problem.sample
    if not piece.intensity:
        return start.size * given("Δx", piece.stop - piece.start, LENGTH) / pull
    if varies(piece.intensity):
        return _by_integration(forces, piece)

    def angle(vertical: Expr) -> Expr:
        return -angle(vertical.body) if isinstance(vertical, Neg) else InverseOf(vertical / pull, "asinh", sample)

    load = forces.span.uniform or given("w", piece.intensity, INTENSITY)
    products = start.vertical * start.size - stop.vertical * stop.size
    return products / (2 * load * pull) + pull / (2 * load) * Brackets(angle(start.vertical) - angle(stop.vertical))


def _by_integration(forces: Forces, piece: Piece) -> Expr | None:
    """None where the letters do not cancel from the slope."""
    problem, width = forces.span.problem, piece.stop - piece.start
    vertical = derived(forces.vertical(forces.span.variable, piece), "V")
    slope = at(vertical.value / forces.pull.value, piece.start + width * problem.x)
    if slope.letters - problem.x.letters:
        return None
    sizes = floats(slope, problem.sample)
    ratio = sum(weight * hypot(1, value_at(sizes, share)) for share, weight in quadrature())
    limits = given(None, piece.start), given(None, piece.stop)
    return _Arc(Sqrt(1 + (vertical / forces.pull) ** 2), *limits, width * Value(Fraction(ratio), exact=False))


def _added_up(work: Worksheet, formulas: dict[Piece, Expr]) -> Quantity:
    def note(formula: Expr) -> str:
        return "(integrated numerically)" if isinstance(formula, _Arc) else ""

    if len(formulas) == 1:
        (formula,) = formulas.values()
        return work.line(WHOLE, formula, note=note(formula))
    repeats, lengths = Repeats(work, len(formulas), most=FEW_PIECES), []
    for index, (piece, formula) in enumerate(formulas.items()):
        with work.silently(not repeats.is_shown(index) and not piece.intensity):
            symbol, meaning = Letter("s", piece.label), f"the length of {piece.label}"
            lengths.append(work.line(f"s_{piece.name}", formula, LENGTH, meaning, symbol=symbol, note=note(formula)))
        work.claim(PieceLength(piece.start, piece.stop, lengths[-1]))
    if repeats.tabulated:
        rows: list[list[Inline]] = [[piece.label, length] for piece, length in zip(formulas, lengths, strict=True)]
        work.add(Table([["piece", with_unit(work.problem, Letter("s"), LENGTH)]], rows, "The lengths of the pieces"))
    return work.line(WHOLE, add(lengths), in_letters=not repeats.tabulated)


def _as_if_flat(work: Worksheet, forces: Forces, sag: Quantity, length: Quantity) -> None:
    span = forces.span
    formula: Expr = span.length + 8 * sag**2 / (3 * span.length)
    if rise := span.right.y - span.left.y:
        formula += given(RISE, rise * work.sign(rise), LENGTH) ** 2 / (2 * span.length)
    meaning = "the length by the formula for a flat parabola"
    work.line("length_flat", formula, LENGTH, meaning, symbol="s_flat", lead="Roughly, if it is flat:")
    hint = "You seem to have used the formula for a flat parabola, which is only approximate."
    work.claim(UsualSlip(hint, {length: formula}))
