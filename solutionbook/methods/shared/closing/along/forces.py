"""The bending moment, shear force and axial force at a section, each from the free body on one side of a cut."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.places import Spot, can_jump, run_of, spots_at
from solutionbook.mechanics.sections import Effect, Segment, body_beyond, effects_in, segments_from_start
from solutionbook.methods.shared.statics.end_forces import unwritten_end_actions
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions
from solutionbook.methods.shared.writing.prose import plural
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.along import AtSection, Overall, Section, Side
from solutionbook.problem.loads import PointLoad
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Worksheet, add
from solutionbook.trace.naming import section_in_parts

MOST_DRAWN = 6  # past this many cuts, only the first are drawn


@record(eq=False)
class Cut(Segment):
    """A segment that is cut at one place, and not at any x. The cut may be at either of its ends."""

    at: Value | None = None

    @property
    def position(self) -> Value:
        assert self.at is not None
        return self.at


@record
class Asked:
    name: AtSection | Overall
    spot: Spot


def forces_at_sections(work: Worksheet) -> None:
    """A step of its own, once every reaction and end force is known."""
    structure = structure_of(work.problem)
    cuts = _Cuts(LoadCase(work, structure, (), work.problem.loads, known_actions(work, structure)))
    by_section: dict[Section, list[Asked]] = {}
    for section, asked in cuts.asked():
        if str(asked.name) not in work.values:
            by_section.setdefault(section, []).append(asked)
    if not by_section:
        return
    places = {section.on(Side.ON) for section in by_section}
    work.step("Forces at the " + plural("section", len(places)), common=True)
    work.say(
        "Cut at the section, and keep one side as a free body. The forces on the face are drawn in their positive "
        "senses. Sum the forces on the body for the shear, and their moments about the cut for the bending moment. ",
        "Where a force or a couple acts at the section itself, cut on each side of it."
        if len(places) < len(by_section) else "",
    )  # fmt: skip
    drawn = Repeats(work, len(by_section), shown=3, most=MOST_DRAWN)
    for index, (section, wanted) in enumerate(by_section.items()):
        cuts.write(section, wanted, drawn.is_shown(index))


class _Cuts:
    def __init__(self, case: LoadCase) -> None:
        self.case, self.work, self.problem = case, case.work, case.work.problem
        self.rows = FreeBodyRows(case.work)
        self.from_reactions = bool(unwritten_end_actions(case.work))  # the end forces are not on the page

    def asked(self) -> Iterator[tuple[Section, Asked]]:
        """Each force with the cut that gives it. One that jumps is wanted on both sides."""
        names = [(name, _section_of(self.problem, name)) for name in _forces_asked(self.problem)]
        jumping = {section.on(Side.ON) for name, section in names if self._jumps(name, section)}
        seen = set()
        for name, section in sorted(names, key=lambda pair: (pair[1].ends or (), self.problem.number(pair[1].at))):
            spots, parted = spots_at(self.problem, section), section.on(Side.ON) in jumping
            found = [Asked(name, spots[0])]
            if isinstance(name, AtSection) and self._jumps(name, section):
                found = [Asked(name.on(spot.side), spot) for spot in spots]
            for asked in (each for each in found if str(each.name) not in seen):
                seen.add(str(asked.name))
                yield section.on(asked.spot.side if parted else Side.ON), asked

    def _jumps(self, name: AtSection | Overall, section: Section) -> bool:
        spots = spots_at(self.problem, section)
        if len(spots) < 2 or (spots[0].node and not can_jump(self.problem, spots[0].node, name.couple)):
            return False
        before, after = (self._formula(self._simplest(spot), self._effect(Asked(name, spot))) for spot in spots)
        return before.value != after.value

    def write(self, section: Section, wanted: Sequence[Asked], drawn: bool) -> None:
        spot = wanted[0].spot
        cut, (words, *place) = self._simplest(spot), section_in_parts(self.problem, section)
        if drawn and self._can_be_drawn(cut, spot):
            effects = [self._signed(effect, spot) for effect in effects_in(self.problem)]
            acting = [e for e in effects if self._formula(cut, e).value or e in map(self._effect, wanted)]
            drawing = self.case.cut_drawing(cut, {effect: Letter(effect.kind.value) for effect in acting})
            self.rows.draw(drawing, (f"Cut {words}", *place))
        lead: Inline = (str(words)[0].upper() + str(words)[1:], *place, ":")
        for asked in sorted(wanted, key=lambda asked: asked.name.couple):
            formula = self._formula(cut, self._effect(asked))
            self.work.line(asked.name, formula, lead=lead, in_letters=not _kept_length(cut))
            lead = ()

    def _can_be_drawn(self, cut: Cut, spot: Spot) -> bool:
        """A load at the section would stand on the face itself. The cut on its other side shows the rest."""
        loaded = any(load.at == spot.at for load in self.problem.each(PointLoad, spot.member.name))
        return bool(_kept_length(cut)) and not (loaded and spot.past != cut.body_ahead)

    def _effect(self, asked: Asked) -> Effect:
        effect = next(effect for effect in effects_in(self.problem) if effect.kind is asked.name.effect)
        return self._signed(effect, asked.spot)

    @staticmethod
    def _signed(effect: Effect, spot: Spot) -> Effect:
        """Walked from its end, a member is upside down."""
        return replace(effect, sign=-effect.sign) if effect.bending and not spot.leg.forward else effect

    def _formula(self, cut: Cut, effect: Effect) -> Expr:
        terms = cut.terms(effect, self.case.loads)
        formula = self.case.as_drawn(terms) if _kept_length(cut) else self.case.formula(terms)
        return add(term for term in formula.summands if term.value)

    def _simplest(self, spot: Spot) -> Cut:
        """The side with the fewer forces. At a member's end its end forces will do, if they are on the page."""
        sides = [self._cut(spot, node) for node in spot.member.nodes]
        if spot.node and (not self.from_reactions or len(self.problem.members_at[spot.node]) == 1):
            return next(cut for cut in sides if cut.kept == spot.node)
        if spot.node:
            return sides[spot.past]
        return min(sides if spot.leg.forward else sides[::-1], key=lambda cut: self._effort(cut, spot))

    def _effort(self, cut: Cut, spot: Spot) -> int:
        """Its terms just before the section, so that both sides of a jump are worked from the same end."""
        before = self._cut(replace(spot, side=Side.BEFORE), cut.kept)
        return sum(len(self._formula(before, effect).summands) for effect in effects_in(self.problem))

    def _cut(self, spot: Spot, kept: str) -> Cut:
        structure, member, number = self.case.structure, spot.member, self.problem.number
        segments = segments_from_start(structure, member)
        if spot.past:
            held = next(each for each in segments if number(each.stop - spot.at) > 0)
        else:
            held = next(each for each in segments if number(each.stop - spot.at) >= 0)
        body = body_beyond(structure, member, kept, whole=self.from_reactions)
        return Cut(structure, member, held.start, held.stop, held.origin, True, body, kept == member.end, spot.at)


def _kept_length(cut: Cut) -> Value:
    return cut.member.length - cut.position if cut.body_ahead else cut.position


def _forces_asked(problem: Problem) -> list[AtSection | Overall]:
    named = (name for name in problem.find_along if isinstance(name, AtSection | Overall))
    return [name for name in named if name.role is Role.SECTION_FORCE]


def _section_of(problem: Problem, name: AtSection | Overall) -> Section:
    """Of a run, its middle."""
    if isinstance(name, AtSection):
        return name.section
    run = run_of(problem, name.ends)
    return replace(Section.chosen(run.as_written(run.length / 2)), ends=name.ends)
