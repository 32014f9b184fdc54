"""The bending moment, the normal thrust and the radial shear at the sections that `find` names."""

from __future__ import annotations

from collections.abc import Sequence

from solutionbook.algebra import Value
from solutionbook.methods.arches.axis import Axis, Station
from solutionbook.methods.arches.free_bodies import known_reaction, left_part, on_the_cut, tie_pull
from solutionbook.methods.arches.reactions import Solved
from solutionbook.methods.shared.writing.prose import plural, worded
from solutionbook.problem.along import Along, AtSection, Section, Side
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.trace import Expr, Inline, Letter, Quantity
from solutionbook.trace.naming import SAGGING, section_in_words
from solutionbook.trace.usual_slips import UsualSlip

MOST_DRAWN = 2  # free bodies, unless every repeat is asked for


def forces_at_sections(solved: Solved, asked: Sequence[Name | Along]) -> None:
    axis = solved.forces.loading.axis
    work, by_position = axis.work, dict[Value, list[AtSection]]()
    for name in asked:
        if isinstance(name, AtSection) and name.role is Role.SECTION_FORCE:
            by_position.setdefault(name.section.at, []).append(name)
    if not by_position:
        return
    work.step(plural("Forces at the section", len(by_position)), common=True)
    work.say("Cut the rib, and take the part to the left. Moments about the cut give the bending moment.")
    if any(name.effect is not Effect.BENDING for names in by_position.values() for name in names):
        work.state(*worded(
            "$Q$ is the upward sum of the forces left of the section. The normal thrust $N$ is along the axis, "
            "and is negative in compression. The radial shear $V$ is at right angles to it."
        ))  # fmt: skip
    for index, names in enumerate(by_position.values()):
        cut = _Cut(solved, names[0].section.on(Side.ON))
        if len(by_position) > 1:
            words = section_in_words(axis.problem, cut.section)
            work.heading(words[0].upper() + words[1:])
        with work.from_detail(Detail.BRIEF if index < MOST_DRAWN else Detail.FULL):
            cut.draw()
        cut.work_out(names)


def sides_of(jumps: bool) -> tuple[Side, ...]:
    return (Side.BEFORE, Side.AFTER) if jumps else (Side.ON,)


def give(axis: Axis, asked: Sequence[AtSection], found: dict[Side, Quantity]) -> None:
    """Make answers of what was asked, under each spelling. Where nothing jumps, a side names the one value."""
    for name in asked:
        for side, quantity in found.items():
            axis.work.alias(name.on(side), quantity)
            if Side.ON in (side, name.section.side) or side is name.section.side:
                axis.work.answer(quantity)
        if Side.ON in found:
            axis.work.alias(name, found[Side.ON])


class _Cut:
    def __init__(self, solved: Solved, section: Section) -> None:
        self.solved, self.section, self.loading = solved, section, solved.forces.loading
        self.axis = self.loading.axis
        self.work, self.x = self.axis.work, section.at - self.axis.origin.x
        self.station: Station = self.axis.station(self.x, section.spelling)

    def draw(self) -> None:
        axis = self.axis
        if not self.x:
            return
        restraints = [restraint for restraint in axis.problem.restraints if restraint.node == axis.arch.left]
        actions = [action for restraint in restraints for action in known_reaction(axis, restraint)]
        if axis.arch.tie:
            tension = self.work.values[str(Name("N", axis.arch.left, axis.arch.right))]
            actions.append(tie_pull(axis, True, tension))
        sketch = left_part(self.loading, self.x, False, [*actions, *on_the_cut(axis, self.x)], Letter("y"))
        self.work.figure(sketch, "The part to the left of the section")

    def work_out(self, names: Sequence[AtSection]) -> None:
        moments = [name for name in names if name.effect is Effect.BENDING]
        if moments:
            give(self.axis, moments, {side: self._moment(side) for side in sides_of(self._jumps(couple=True))})
        heads = list(dict.fromkeys(name.head for name in names if name not in moments))
        found: dict[str, dict[Side, Quantity]] = {head: {} for head in heads}
        for side in sides_of(self._jumps(couple=False)) if heads else ():
            for head, force in self._forces(side, heads).items():
                found[head][side] = force
        for head in heads:
            give(self.axis, [name for name in names if name.head == head], found[head])

    def _jumps(self, couple: bool) -> bool:
        inside = bool(self.x) and self.x != self.axis.span.value
        return inside and any(load.at == self.x and load.couple == couple for load in self.loading.points)

    def _is_closed(self, side: Side) -> bool:
        return side is Side.AFTER or not self.x

    def _lead(self, side: Side) -> Inline:
        return {Side.BEFORE: "Just left of the load:", Side.ON: "", Side.AFTER: "Just right of the load:"}[side]

    def _moment(self, side: Side) -> Quantity:
        work, section, closed = self.work, self.section.on(side), self._is_closed(side)
        name = AtSection("M", section)
        if self.axis.arch.fixed:
            return work.line(
                name, self.solved.forces.moment(self.station, closed), lead=self._lead(side), in_letters=False
            )
        rise, meaning = self.station.rise, f"the simple beam's moment {section_in_words(self.axis.problem, section)}"
        free = work.line(
            f"M0({section})", self.solved.beam.forces.moment(self.station, closed), MOMENT, meaning,
            symbol="M_0", sense=SAGGING, lead=self._lead(side), in_letters=False,
        )  # fmt: skip
        moment = work.line(name, free - self.solved.thrust * rise)
        work.claim(UsualSlip("You seem to have left out the moment of the thrust, H·y.", {moment: free}))
        return moment

    def _forces(self, side: Side, heads: Sequence[str]) -> dict[str, Quantity]:
        work, forces, section, closed = self.work, self.solved.forces, self.section.on(side), self._is_closed(side)
        cosine, sine, where = self.station.cosine, self.station.sine, section_in_words(self.axis.problem, section)
        upward = work.line(
            f"Q({section})", forces.upward_at(self.station.x, closed), FORCE,
            f"the upward force on the left part, {where}", symbol="Q", lead=self._lead(side), in_letters=False,
        )  # fmt: skip
        across: Expr = forces.rightward_at(self.x, closed)
        if len(across.summands) > 1:
            meaning = f"the force to the right on the left part, {where}"
            across = work.line(
                f"P({section})", across, FORCE, meaning, symbol="P", in_letters=False, note="to the right"
            )

        def resolved(cosine: Expr, sine: Expr) -> dict[str, Expr]:
            return {"N": -across * cosine - upward * sine, "V": upward * cosine - across * sine}

        found = {head: work.line(AtSection(head, section), resolved(cosine, sine)[head]) for head in heads}
        swapped = {force: resolved(sine, cosine)[head] for head, force in found.items()}
        work.claim(UsualSlip("You seem to have exchanged sin θ and cos θ in resolving the forces.", swapped))
        return found
