"""The printed sway analysis, and the equilibrium that goes with each sway.

drawn = sway_step(work, sways)                    # opens a step; one `DrawnSway` per mode
drawn = sway_step(work, sways, sways.drifts)      # by storeys in place of floors
why_no_sway(sways)                                # a sentence, for a method that wants no step for it
drawn[0].driving_force(moments, push)             # by virtual work; `moments` may be Letters
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from solutionbook.algebra import Value
from solutionbook.mechanics.resultants import resultants
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.mechanics.sway import Sway, Sways
from solutionbook.methods.shared.fixed_ends.member_loads import resultant_size, signed
from solutionbook.methods.shared.joints.displaced import displaced_sketch
from solutionbook.methods.shared.joints.movements import movement_across, show_joint_movements
from solutionbook.methods.shared.joints.triangle import Triangle, has_triangle, triangle_panel
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, LENGTH, NUMBER
from solutionbook.problem.loads import Load, NodeLoad, Resultant
from solutionbook.problem.model import Detail, Member, Problem, Restraint
from solutionbook.records import record
from solutionbook.trace import (
    Equation,
    Expr,
    Figure,
    Inline,
    Letter,
    Panel,
    Quantity,
    Table,
    Worksheet,
    add,
    expr,
    given,
    letters,
)
from solutionbook.trace.drawings.common import Arrow

DRAWN = 4  # a tall frame draws only its first few sways


@record(eq=False)
class DrawnSway:
    sway: Sway
    number: int  # from 1
    symbol: Letter  # Δ, or Δ₁ among several
    chords: Mapping[str, Quantity]  # by member, for a unit sway

    @property
    def problem(self) -> Problem:
        return self.sway.skeleton.problem

    def name_load_work(self, work: Worksheet, loads: Iterable[Load]) -> None:
        """The work of the loads in a unit sway, or their force on a floor. An equation prints its terms instead."""
        if not self.sway.shearing:
            base, meaning = "W", f"the work of the loads in a unit sway {self.number}"
        else:
            base, meaning = "H" if self.sway.direction.x else "Q", f"the load that drives sway {self.number}"
        work.define(f"{base}_{self.number}", self.work_of(loads), FORCE, meaning, symbol=Letter(base, self.symbol.sub))

    def work_of(self, loads: Iterable[Load]) -> Expr:
        """Each load times its movement in a unit sway."""
        return add(self._work(piece) for piece in resultants(loads) if self.sway.travel(piece))

    def _work(self, piece: Resultant) -> Expr:
        problem, size, load = self.problem, resultant_size(piece), piece.load
        if isinstance(load, NodeLoad) or load.member not in self.chords:
            return _scaled(problem, size, self.sway.travel(piece))
        member = problem.members[load.member]
        if piece.couple:
            return signed(problem, load.direction.z * problem.sense, self.through(member, size))
        # Between the ends of a straight link, the movement is theirs in proportion.
        moves = [self.sway.move(node).dot(load.direction) for node in member.nodes]
        if moves[0] == moves[1]:
            return _scaled(problem, size, moves[0])
        sign = -1 if all(problem.number(move) <= 0 for move in moves) else 1
        if piece.at * 2 == member.length:
            return sign * (size * (add(Quantity(move * sign) for move in moves if move) / 2))
        arms = Quantity(member.length - piece.at), Quantity(piece.at)
        shares = add(signed(problem, move * sign, arm) for move, arm in zip(moves, arms, strict=True))
        return sign * (size * (shares / Quantity(member.length)))

    def moment_work(self, moments: Mapping[End, Expr]) -> Expr:
        """Σ(M_AB + M_BA)·ψ, which for a floor is the force from its columns. A missing moment is zero."""
        terms = []
        for member in self.sway.turned:
            pair = [moments[end] for end in ends_of(member) if end in moments]
            terms.append(self.through(member, add(pair)))
        return add(terms)

    def through(self, member: Member, moment: Expr) -> Expr:
        """A moment times the member's chord rotation: over its length, where it simply shears."""
        if not self.sway.shearing:
            return moment * self.chords[member.name]
        return signed(self.problem, self.sway.chords[member.name] * member.length, moment / self._lengths[member])

    @cached_property
    def _lengths(self) -> dict[Member, Quantity]:
        """One quantity each, so that the figures that any line needs are printed in all."""
        base = "h" if self.sway.direction.x else "L"
        return {member: given(Letter(base, member.name), member.length, LENGTH) for member in self.sway.turned}

    def turned_by(self, member: Member, size: Expr) -> Expr:
        """The member's chord rotation in a sway of this size."""
        return self.through(member, size) if self.sway.shearing else self.chords[member.name] * size

    def driving_force(
        self, moments: Mapping[End, Expr], push: Expr | None = None, springs: Mapping[Restraint, Expr] | None = None
    ) -> Expr:
        """The work of the end moments, the loads (`push`) and the springs in a unit sway. A prop must undo it."""
        held = [signed(self.problem, self.stretch(spring), force) for spring, force in (springs or {}).items()]
        return add([self.moment_work(moments), *([push] if push and push.value else []), *held])

    def stretch(self, spring: Restraint) -> Value:
        return self.sway.move(spring.node).dot(spring.direction)


def _scaled(problem: Problem, size: Expr, factor: Value) -> Expr:
    sign = 1 if problem.number(factor) > 0 else -1
    return sign * (size if factor == sign else size * Quantity(factor * sign))


def why_no_sway(sways: Sways) -> str:
    if sways.problem.kind == "beam":
        other = " other" if sways.skeleton.overhangs else ""
        return f"Every{other} joint is on a support, so none is free to move across the beam."
    if sways.problem.symmetry and sways.problem.symmetry.sign > 0:
        return "The joints stay in place."
    return "The members do not change length, so the supports hold every joint in place: there is no sway."


def describe(sway: Sway) -> str:
    """`B and C move to the right together`."""
    joints = [node for node in sway.moves if node not in sway.skeleton.roots]
    way = "to the right" if sway.direction.x else "up"
    if sway.shearing and len(joints) > 1:
        return f"{abridged(joints)} move {way} together"
    others = [node for node in joints if node != sway.node]
    following = f", and {abridged(others)} {agreeing(others, 'follows', 'follow')}" if others else ""
    return f"{sway.node} moves {way}{following}"


def sway_step(
    work: Worksheet, sways: Sways, modes: Sequence[Sway] | None = None, title: str | None = "Sway", chords: bool = True
) -> list[DrawnSway]:
    """Why it sways, a figure of each mode, and the chord rotations. Without a title it opens no step.

    A method that works from the columns' lengths has no use for `chords` on the page.
    """
    modes = modes or sways.modes
    if title:
        work.step(title)
    if not modes:
        work.state(why_no_sway(sways))
        return []
    symbols = [Letter("Δ", str(i + 1) if len(modes) > 1 else "") for i in range(len(modes))]
    _count(work, sways, modes, symbols)
    if not all(map(has_triangle, modes)):  # or else each is drawn beside its triangle
        shown = modes[: DRAWN // 2] if Repeats(work, len(modes), most=DRAWN).tabulated else modes
        which = (
            agreeing(modes, "the sway", "each sway") if shown is modes else f"the first {counted(len(shown), 'sway')}"
        )
        with work.from_detail(Detail.NORMAL):
            work.add(Figure(list(map(_panel, shown, symbols)), f"The chords in {which}, exaggerated"))
    with work.silently(not chords):
        return chord_rotations(work, modes, symbols)


def _count(work: Worksheet, sways: Sways, modes: Sequence[Sway], symbols: Sequence[Letter]) -> None:
    beam = sways.problem.kind == "beam"
    loose = [mode.node for mode in modes]
    reason = "The members do not change length, yet the joints can move"
    if beam:
        reason = f"{abridged(loose)} {agreeing(loose, 'is', 'are')} not held in place by a rigid support"
    like = " Such a movement is treated like the sway of a frame." if beam else ""
    if len(modes) == 1:
        if work.detail is Detail.BRIEF:
            work.state("In the sway ", symbols[0], f", {describe(modes[0])}.")
        work.say(f"{reason}. One translation, ", symbols[0], f", describes it: {describe(modes[0])}.{like}")
        return
    each = "Each is the drift of one storey" if modes is sways.drifts else "Each is taken with the others held"
    work.say(f"{reason}. There are {counted(len(modes), 'independent translation')}. {each}.{like}")
    rows: list[list[Inline]] = [[symbol, describe(mode)] for symbol, mode in zip(symbols, modes, strict=True)]
    work.add(Table([["sway", "what moves"]], rows))


def _panel(mode: Sway, symbol: Letter, caption: Inline = ()) -> Panel:
    arrow = Arrow(mode.node, mode.direction, symbol, style="unknown")
    return Panel(displaced_sketch(mode, arrows=[arrow]), ("Sway ", symbol) if symbol.sub else caption)


def chord_rotations(
    work: Worksheet, modes: Sequence[Sway], symbols: Sequence[Letter], numbers: Sequence[int] = ()
) -> list[DrawnSway]:
    """For a unit value of each sway."""
    problem, (psi,) = work.problem, letters("ψ")
    sense = "clockwise" if problem.sense < 0 else "counterclockwise"
    plain = all(mode.shearing for mode in modes)
    if any(mode.chords for mode in modes):
        work.say(
            "A chord turns by ", psi, f", {sense} positive: the movement of one end across the member, relative to "
            "the other, divided by the length.",
        )  # fmt: skip
    by_triangles = bool(modes) and all(map(has_triangle, modes))
    if by_triangles:
        _explain_triangles(work)
    elif not plain:
        show_joint_movements(work, modes, symbols)
    tabulated = Repeats(work, sum(len(mode.chords) for mode in modes)).tabulated
    drawn: list[DrawnSway] = []
    for number, mode, symbol in zip(numbers or range(1, len(modes) + 1), modes, symbols, strict=True):
        with work.silently(plain or not mode.chords or (tabulated and bool(drawn))):
            triangle = Triangle(work, mode, number) if by_triangles else None
            if triangle:
                caption = "The half structure and its chords" if problem.symmetry else "The chords, exaggerated"
                work.add(Figure([_panel(mode, symbol, caption), triangle_panel(mode, symbol)]))
            work.state("For ", Equation(symbol, expr(1)), ":")
            if triangle:
                triangle.write_movements()
                work.state("The sides of the triangle, and the chord rotations:")
            chords = {m.name: _chord(work, mode, m, number, len(modes) > 1, triangle) for m in mode.turned}
        drawn.append(DrawnSway(mode, number, symbol, chords))
    if plain:
        _sheared_chords(work, drawn)
    elif tabulated:
        rows: list[list[Inline]] = [
            [one.symbol, abridged(names), chord] for one in drawn for chord, names in _alike(one.chords)
        ]
        work.add(Table([["unit sway", "members", psi]], rows, "Chord rotations, each worked in the same way"))
    return drawn


def _explain_triangles(work: Worksheet) -> None:
    words = (
        "A member keeps its length, so one end moves at right angles to it, relative to the other. Drawn from one "
        "point, the joints' movements make the displacement triangle, which has a side for each member that turns. "
        "Let a joint move $u$ to the right and $v$ up. The side of an inclined member has its two parts in the ratio "
        "of the member's projections $L_y$ and $L_x$."
    )
    work.say(*worded(words))


def _sheared_chords(work: Worksheet, drawn: Sequence[DrawnSway]) -> None:
    """ψ = Δ/h, as the slope-deflection equations have it. Members that turn alike share a line."""
    alike: dict[tuple[object, ...], list[Member]] = {}
    for member in dict.fromkeys(member for one in drawn for member in one.sway.turned):
        alike.setdefault(tuple(one.sway.chords.get(member.name) for one in drawn), []).append(member)
    for members in alike.values():
        turned = add(one.turned_by(members[0], one.symbol) for one in drawn if members[0].name in one.chords)
        work.add(Equation(Letter("ψ"), turned, f"{abridged(member.name for member in members)}:"))


def _alike(chords: Mapping[str, Quantity]) -> list[tuple[Quantity, list[str]]]:
    groups: dict[Value, tuple[Quantity, list[str]]] = {}
    for name, chord in chords.items():
        groups.setdefault(chord.value, (chord, []))[1].append(name)
    return list(groups.values())


def _chord(
    work: Worksheet, mode: Sway, member: Member, number: int, several: bool, triangle: Triangle | None
) -> Quantity:
    length = given("L", member.length, LENGTH)
    if triangle:
        tree, in_letters = triangle.write_across(member) / length, True
        tree = tree if work.problem.number(mode.chords[member.name]) > 0 else -tree
    else:
        across, in_letters = movement_across(mode, member)
        tree = across / length**2 if in_letters else across / length
    meaning = f"the chord rotation of {member.name} in a unit sway {number}"
    symbol = Letter("ψ", f"{member.name},{number}" if several else member.name)
    return work.line(f"psi_{member.name}_{number}", tree, NUMBER, meaning, symbol=symbol, in_letters=in_letters)
