"""The force that holds each sway, worked from free bodies where a person would, and otherwise by virtual work.

props = Props(work, drawn)
props.introduce(loads)
state = HeldState("0", "(0)", "under the loads", moments, loads)
props.force(drawn[0], state, "F_1_0", Letter("F"), "the force that holds sway 1")
"""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace

from solutionbook.mechanics.resultants import resultants
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.shared.joints.displaced import displaced_sketch
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.sway_bodies import (
    MovingPiece,
    TurningBeam,
    action_arrow,
    end_moment_arrow,
    locate_centres,
    moving_piece,
    shear_letter,
)
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.loads import Load
from solutionbook.problem.model import Restraint
from solutionbook.problem.quantities import end_name
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Letter, Line, Panel, Quantity, Worksheet, add, expr, letters
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import FreeBodyDiagram
from solutionbook.trace.naming import sense_along
from solutionbook.trace.tree import Add

LINKS_WIDTH = 170  # points, of the sketch of the links
MOST_LINKS_DRAWN = 6  # by themselves, in a sway that is worked by virtual work


@record(eq=False)
class HeldState:
    """The structure while its sways are held: under the loads, or in a trial sway."""

    tag: str  # in the names of its shears
    superscript: str
    words: str  # in their meanings
    moments: Mapping[End, Quantity]  # those that are left out are zero
    loads: Sequence[Load] = ()
    springs: Mapping[Restraint, Quantity] = field(default_factory=dict)
    drawn: bool = True  # whether its free bodies are
    shears: dict[End, Quantity] = field(default_factory=dict)  # as they are found


class Props:
    def __init__(self, work: Worksheet, drawn: Sequence[DrawnSway], joints_balance: bool = True) -> None:
        """A moment centre serves only if the `joints_balance`, so that no clamp holds them."""
        self.work, self.problem, self.drawn = work, work.problem, drawn
        self.rows = FreeBodyRows(work)
        self.pieces = sway_pieces(work, drawn, joints_balance)

    def introduce(self, loads: Sequence[Load]) -> None:
        """Say what is summed, and find any moment centres."""
        explain_sway_equations(
            self.work, self.pieces, loads, "The force in a prop is minus the virtual work of everything else."
        )
        locate_centres(self.work, self.pieces.values())

    def force(
        self, sway: DrawnSway, state: HeldState, name: str, symbol: Letter, meaning: str, against: bool = False
    ) -> Quantity:
        """Positive along the sway, or else `against` it."""
        piece, sign = self.pieces[sway], -1 if against else 1
        sense = sense_along(self.problem, sway.sway.direction) if not against else None
        node = piece.far_joint() if piece and against else sway.sway.node
        arrow = Arrow(node, sway.sway.direction * sign, symbol, style="unknown")
        springs = {spring: force for spring, force in state.springs.items() if sway.stretch(spring)}
        if piece is None:
            formula = self._by_virtual_work(sway, state, springs, arrow)
            formula = formula if against else add(-term for term in terms_of(formula))
            with self.work.silently(sway.sway.shearing and not any(formula.leaves())):  # one of many storeys
                return self.work.line(name, formula, FORCE, meaning, symbol=symbol, sense=sense, in_letters=False)
        if len(self.drawn) > 1:
            self.rows.end_row()
        shears = self._shears(piece, state)
        others = piece.balance(shears, state.moments, state.loads) + piece.spring_terms(springs)
        if not any(others.leaves()):
            return self.work.line(name, 0, FORCE, meaning, symbol=symbol, sense=sense, lead=f"{piece.title}:")
        if state.drawn:
            arrows = [
                action_arrow(self.problem, spring.node, spring.direction, size) for spring, size in springs.items()
            ]
            self.rows.draw(piece.drawing(shears, state.moments, state.loads, [*arrows, arrow]), piece.title)
        formula = -others / (sign * piece.term_of(expr(1)))
        equation = Equation(others + sign * piece.term_of(symbol), expr(0))
        lead = (f"{piece.title}, ", piece.sum_symbol, ":")
        return self.work.line(name, formula, FORCE, meaning, symbol=symbol, sense=sense, lead=lead, solves=equation)

    def _shears(self, piece: MovingPiece, state: HeldState) -> dict[End, Quantity]:
        """At the top of each column that has one. An unloaded column has the same shear at both ends."""
        found = {}
        for column in piece.columns:
            if column[::-1] in state.shears and not piece.column_loads(column, state.loads):
                found[column] = state.shears[column[::-1]]
            elif column in state.shears:
                found[column] = state.shears[column]
            elif any(piece.column_moments(column, state.moments, state.loads).leaves()):
                found[column] = state.shears[column] = self._shear(piece, column, state)
        return found

    def _shear(self, piece: MovingPiece, column: End, state: HeldState) -> Quantity:
        title, symbol, sense = piece.column_title(column), shear_letter(column, state.superscript), self.problem.sense
        others, length = piece.column_moments(column, state.moments, state.loads), piece.length(column)
        if state.drawn:
            self.rows.draw(piece.column_drawing(column, state.moments, state.loads, state.superscript), title)
        name = end_name(*column)
        meaning = f"the shear in {name} at {column[0]} {state.words}"
        shear = self.work.define(f"Vheld_{state.tag}_{name}", sense * (others / length), FORCE, meaning, symbol=symbol)
        equation = Equation(-sense * (symbol * length) + others, expr(0))
        self.work.add(Line(shear, (f"{title}, ", Letter("ΣM", column[1]), ":"), solves=equation))
        return shear

    def _by_virtual_work(
        self, sway: DrawnSway, state: HeldState, springs: Mapping[Restraint, Quantity], prop: Arrow
    ) -> Expr:
        """The work of all but the prop in a unit sway."""
        if state.drawn and not sway.sway.shearing:
            self.rows.end_row()
            draw_links(self.rows, sway, state.moments, state.loads, [prop])
        return sway.driving_force(state.moments, sway.work_of(state.loads), springs)


def terms_of(formula: Expr) -> Sequence[Expr]:
    return formula.terms if isinstance(formula, Add) else [formula]


def sway_pieces(work: Worksheet, drawn: Sequence[DrawnSway], centres: bool) -> dict[DrawnSway, MovingPiece | None]:
    """The free body of each sway. Among many columns only the top storey has one, which shows how the others go."""
    repeats = Repeats(work, sum(len(sway.chords) for sway in drawn), at_every_depth=True)
    found = {}
    for sway in drawn:
        piece = moving_piece(sway) if sway is drawn[-1] or not repeats.tabulated else None
        found[sway] = piece if centres or not isinstance(piece, TurningBeam) else None
    return found


def draw_links(
    rows: FreeBodyRows, sway: DrawnSway, moments: Mapping[End, Expr], loads: Sequence[Load], more: Sequence[Arrow] = ()
) -> None:
    """All that does work in a unit sway: the loads on the chain of straight links, and each link's end moments."""
    problem = sway.problem
    sketch = replace(displaced_sketch(sway.sway, arrows=more), problem=replace(problem, loads=tuple(loads)))
    rows.add(Panel(sketch, ("The links in the sway ", sway.symbol)), LINKS_WIDTH)
    if len(sway.chords) > MOST_LINKS_DRAWN:
        return
    for member in sway.sway.turned:
        ends = [end for end in sway.sway.skeleton.ends_of(member) if end in moments]
        if ends:
            arrows = [end_moment_arrow(problem, end, moments[end]) for end in ends]
            link = FreeBodyDiagram(replace(problem, loads=()), [member.name], arrows=arrows)
            rows.draw(link, (f"{member.label} turns by ", sway.chords[member.name]))


def explain_sway_equations(
    work: Worksheet, pieces: Mapping[DrawnSway, MovingPiece | None], loads: Sequence[Load], by_work: str
) -> None:
    """What is summed for each sort of sway. `by_work` opens the paragraph on virtual work."""
    near, far, span, psi = letters("M_nf M_fn L ψ")
    sliding = [piece for piece in pieces.values() if piece and not isinstance(piece, TurningBeam)]
    sense = "clockwise" if work.problem.sense < 0 else "counterclockwise"
    convention = f"A shear is positive when it turns its member clockwise, and moments are summed {sense}."
    if sliding and not any(piece.columns for piece in sliding):
        work.say("Balance the forces along the sway on the part that moves.")
    elif sliding:
        column = "column" if all(piece.sway.direction.x for piece in sliding) else "member"
        way = "horizontal forces" if column == "column" else "forces along the sway"
        work.say(
            f"Moments about one end of each {column} give its shear at the other. Then balance the {way} on the part "
            f"that moves, where each shear acts the opposite way; only those forces are drawn. {convention}"
        )
    if any(isinstance(piece, TurningBeam) for piece in pieces.values()):
        work.say(
            "Moments about the foot of each leg give the shear at its top. The legs' axial forces are unknown, so for "
            "the member between them take moments about the point where their lines meet. ",
            "" if sliding else convention,
        )
    rest = [sway for sway, piece in pieces.items() if piece is None]
    if rest and all(sway.sway.shearing for sway in rest):
        words = "One sway is worked so in full. In the others, each member's shear is written at once from {}."
        work.say(*worded(words, (near + far) / span))
    elif rest:
        loaded = any(sway.sway.travel(piece) for sway in rest for piece in resultants(loads))
        words = (
            " Give the joints a unit sway without turning them, so that each member moves as a straight link. A "
            "member's end moments do the work {}"
        )
        by_loads = ", and a load does its size times its own movement." if loaded else "."
        work.say(by_work, *worded(words, (near + far) * psi), by_loads)
