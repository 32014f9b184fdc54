"""The reactions on a cable, and its tension: piece by piece, at its greatest, and where `find` asks."""

from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import float_roots, root_near
from solutionbook.methods.cables import figures
from solutionbook.methods.cables.beam import SimpleBeam
from solutionbook.methods.cables.refusals import no_formula
from solutionbook.methods.cables.sections import key_for, lead_for, sections_asked
from solutionbook.methods.cables.span import RISE, Piece, Place, Span, chord_rise, load_on_support
from solutionbook.methods.shared.statics.degree import state_and_explain
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.along import AtSection, Location, Overall
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name, end_label, end_name
from solutionbook.records import record
from solutionbook.trace import (
    Block,
    Expr,
    Inline,
    Letter,
    Line,
    Quantity,
    Rounding,
    Sqrt,
    Table,
    Text,
    Worksheet,
    add,
    derived,
    expr,
    given,
)
from solutionbook.trace.cable_claims import AtPoint
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.usual_slips import UsualSlip

FEW_PIECES = 5


@record
class Forces:
    span: Span
    pull: Quantity
    lifts: tuple[Quantity, Quantity]  # what each support holds up of the cable itself

    def vertical(self, place: Place, piece: Piece) -> Expr:
        """The vertical part of the tension, which is positive where the cable falls to the right."""
        return self.lifts[0] - self.span.loads_left(place, piece)


@record
class Tension:
    x: Value
    where: str
    vertical: Expr
    size: Quantity


Tensions = dict[Piece, tuple[Tension, Tension]]  # at the two ends of each piece


def find_reactions(work: Worksheet, beam: SimpleBeam, pull: Quantity) -> Forces:
    span, problem = beam.span, work.problem
    work.step("Reactions")
    if span.left.y == span.right.y:
        work.say(*worded("The supports are level, so the vertical reactions are a simple beam's."))
    else:
        rise = given(None, (span.right.y - span.left.y) * work.sign(span.right.y - span.left.y), LENGTH)
        why = worded(
            "So the two pulls $H$ make a couple. It adds {} to the simple beam's reaction at the higher support, and "
            "takes as much from the lower.",
            Letter("H") * RISE / Letter("L"),
        )
        state_and_explain(work, worded("The supports differ in level by $Δy$ = {}.", rise), *why)
    lifts = []
    for node, sign, simple in zip(problem.nodes, (-1, 1), beam.reactions, strict=True):
        formula = simple + sign * chord_rise(span, pull)
        standing = expr(0) if span.cable.girder else load_on_support(problem, node)
        if standing.value:
            meaning = f"the vertical part of the tension at {node}"
            lifts.append(work.line(f"Tv_{node}", formula, FORCE, meaning, symbol=Letter("V", node)))
            work.line(Name("Ry", node), lifts[-1] + standing, lead=f"With the load at {node}:")
        else:
            lifts.append(work.line(Name("Ry", node), formula))
        work.define(Name("Rx", node), sign * pull)
    if span.left.y != span.right.y:
        hint = "You seem to have used a simple beam's reactions. The supports are not level, so the pull changes them."
        work.claim(UsualSlip(hint, dict(zip(lifts, beam.reactions, strict=True))))
    work.force_sums = _vertical_sum(span, lifts)
    return Forces(span, pull, (lifts[0], lifts[1]))


def _vertical_sum(span: Span, lifts: list[Quantity]) -> tuple[Block, ...]:
    total = derived(add([*lifts, *(-force for force, _ in span.resultants)]), Letter("ΣF", "y"), FORCE)
    if total.value:  # a pull in decimals leaves something over, far past the printed figures
        total.rounding = Rounding(decimals=0)
    return Text(("The vertical forces on the cable balance:",)), Line(total, in_letters=False)


def find_tensions(work: Worksheet, forces: Forces) -> Tensions:
    span = forces.span
    work.step("Tension")
    inner = len(span.pieces) > 1 or any(isinstance(n, AtSection) and n.head == "T" for n in work.problem.find_along)
    if inner:
        work.state(*worded("At a cut, the vertical part $V$ of the tension balances the vertical forces to the left."))
        with work.from_detail(Detail.NORMAL):
            piece = span.pieces[min(1, len(span.pieces) - 1)]
            share = Fraction(2, 3) if piece is not span.pieces[0] else Fraction(1, 3)  # of a parabola, where it falls
            cut = piece.start + (piece.stop - piece.start) * Value(share)
            work.figure(figures.left_part(span, forces.pull, cut), f"The cable to the left of a cut in {piece.label}")
    work.say(
        *worded(
            "The tension is the resultant of $H$ and its vertical part $V$. It is greatest where the cable is steepest."
        )
    )
    repeats, tensions = Repeats(work, len(span.pieces), most=FEW_PIECES), Tensions()
    for index, piece in enumerate(span.pieces):
        with repeats.working(index):
            before = tensions[span.pieces[index - 1]][1] if index and not span.has_point_load(piece.start) else None
            tensions[piece] = _of_piece(work, forces, piece, before)
    found = list({each.size: each for pair in tensions.values() for each in pair}.values())
    if repeats.tabulated:
        head: list[Inline] = ["where", *(with_unit(work.problem, Letter(base), FORCE) for base in "VT")]
        rows: list[list[Inline]] = [[each.where, _as_cell(each.vertical), each.size] for each in found]
        work.add(Table([head], rows, "The tensions"))
    _greatest(work, forces, [*(each for pair in tensions.values() for each in pair), *_peaks(work, forces)])
    for name, x, piece in sections_asked(work, span, "T", jumps=True):
        if piece.intensity and x not in (piece.start, piece.stop):
            upward = _vertical(work, forces, x, piece, key_for(name), lead_for(work, name))
            work.line(name, _resultant(forces, upward))
        else:
            work.line(name, tensions[piece][x == piece.stop].size, lead=lead_for(work, name))
    return tensions


def _as_cell(vertical: Expr) -> Quantity:
    return vertical if isinstance(vertical, Quantity) else Quantity(vertical.value, vertical)


def _resultant(forces: Forces, vertical: Expr) -> Expr:
    return Sqrt(forces.pull**2 + next(vertical.leaves()) ** 2, forces.span.problem.sample)


def _vertical(work: Worksheet, forces: Forces, x: Value, piece: Piece, key: str, lead: Inline) -> Quantity:
    meaning = f"the vertical part of the tension in {piece.label}"
    return work.line(f"Tv_{key}", forces.vertical(x, piece), FORCE, meaning, symbol="V", lead=lead)


def _of_piece(work: Worksheet, forces: Forces, piece: Piece, before: Tension | None) -> tuple[Tension, Tension]:
    """`before` is the tension at its left end, where that carries on from the previous piece."""
    if not piece.intensity:
        x = piece.stop if piece is forces.span.pieces[-1] else piece.start
        tension = before or _at(work, forces, piece, x, piece.ends, f"in {piece.label}")
        return tension, tension
    first, last = piece.ends
    start = before or _at(work, forces, piece, piece.start, (first, last), f"at {first} in {piece.label}")
    return start, _at(work, forces, piece, piece.stop, (last, first), f"at {last} in {piece.label}")


def _at(work: Worksheet, forces: Forces, piece: Piece, x: Value, ends: tuple[str, str], where: str) -> Tension:
    span, key, label = forces.span, end_name(*ends), end_label(*ends)
    if piece.intensity and not span.has_point_load(x):
        key = label = ends[0]
        where = f"at {key}"
    lead: Inline = f"{where[0].upper()}{where[1:]}:"
    vertical: Expr
    if x in (span.left.x, span.right.x):
        vertical = forces.lifts[0] if x == span.left.x else -forces.lifts[1]
    else:
        vertical, lead = _vertical(work, forces, x, piece, key, lead), ()
    formula = _resultant(forces, vertical)
    size = work.line(f"T_{key}", formula, FORCE, f"the tension {where}", symbol=Letter("T", label), lead=lead)
    work.claim(AtPoint("T", x, x == piece.start, size))
    return Tension(x if piece.intensity else piece.start, where, vertical, size)


def zeros_of(problem: Problem, span: Span, function: Value, piece: Piece, what: str) -> list[tuple[Value, float]]:
    """Where it changes sign within the piece, exactly and as a float."""
    start, stop = map(problem.number, (piece.start, piece.stop))
    edge, found = 1e-9 * (stop - start), []
    for guess in float_roots(floats(function, problem.sample), start + edge, stop - edge):
        root = root_near(function, guess, span.length.value, problem.sample)
        if root is None:
            raise no_formula(problem, what)
        found.append((root, guess))
    return found


def _peaks(work: Worksheet, forces: Forces) -> list[Tension]:
    """Where a load changes from downward to upward, the cable stops growing steeper."""
    found = []
    for piece in forces.span.pieces:
        for x, _ in zeros_of(work.problem, forces.span, piece.intensity, piece, "the steepest point"):
            where = f"where the load on {piece.label} changes sign"
            lead = worded("At $x$ = {}, where the load changes sign:", given(None, x, LENGTH))
            vertical = _vertical(work, forces, x, piece, f"{piece.name}_steepest", lead)
            size = work.line(
                f"T_{piece.name}_steepest", _resultant(forces, vertical), FORCE, f"the tension {where}", symbol="T"
            )
            found.append(Tension(x, where, vertical, size))
    return found


def _greatest(work: Worksheet, forces: Forces, tensions: list[Tension]) -> None:
    """The leftmost of equals. Vertical parts are compared, since in letters they hold no roots."""
    problem = work.problem

    def steepness(tension: Tension) -> Value:
        return tension.vertical.value * (1 if problem.number(tension.vertical.value) > 0 else -1)

    most = max(problem.number(steepness(each)) for each in tensions)
    steepest = (each for each in tensions if problem.number(steepness(each)) >= most * (1 - 1e-10))
    greatest = min(steepest, key=lambda each: problem.number(each.x))
    for other in tensions:
        work.sign(steepness(greatest) - steepness(other))
    name = Overall("Tmax")
    tension = work.line(name, greatest.size, lead=f"Greatest, {greatest.where}:")
    work.define(Location(name), greatest.x)
    hint = "You seem to have taken the horizontal pull for the greatest tension. Add the vertical part."
    work.claim(UsualSlip(hint, {tension: forces.pull}))
    hint = "You seem to have added the two parts of the tension. They are at right angles."
    work.claim(UsualSlip(hint, {greatest.size: forces.pull + next(greatest.vertical.leaves())}))
