"""The absolute maximum moment of a simple span under axles: midspan bisects the distance from resultant to axle."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.algebra import ZERO, Value
from solutionbook.methods.influence.lines.path import DOWN, asked, unloaded
from solutionbook.methods.influence.moving_load.train import Train, moving_of, trains_of
from solutionbook.methods.shared.writing.prose import abridged, with_unit, worded
from solutionbook.problem.along import Location, Overall, Side
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH, MOMENT
from solutionbook.problem.loads import Load, PointLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Brackets, Expr, Inline, Letter, Quantity, Sigma, Table, Worksheet, add, derived, given
from solutionbook.trace.drawings.common import Sketch, Station
from solutionbook.trace.moving_claims import AtGreatestMoment, Tabulated
from solutionbook.trace.usual_slips import UsualSlip

GREATEST = Overall("Mmax")
MOST_RIVALS = 2
MOST_DRAWN = 6  # axles in a figure with dimensions


@record(eq=False)
class Group:
    """The axles that are on the span, and the one among them under which the moment is taken."""

    train: Train
    on: range
    under: int


def uniform_intensity(problem: Problem) -> Value | None:
    """The load that covers the whole of a simple span with the axles. None for any other beam or loading."""
    deck, moving = asked(problem).deck, moving_of(problem)
    held = [each for each in problem.reactions if each.axis != "x"]
    if (
        asked(problem).floor_beams
        or not moving.axles
        or any(member.hinges - {deck[0], deck[-1]} for member in problem.members.values())
    ):
        return None
    if sorted((each.node, each.axis) for each in held) != sorted([(deck[0], "y"), (deck[-1], "y")]):
        return None
    intensities = dict.fromkeys(problem.members, ZERO)
    for load in problem.loads:
        if not isinstance(load, SpreadLoad) or not load.uniform or load.direction != DOWN:
            return None
        if load.stop - load.start != problem.members[load.member].length or problem.number(load.sizes[0]) < 0:
            return None
        intensities[load.member] += load.sizes[0]
    first, *others = intensities.values()
    return None if any(other != first for other in others) else first + (moving.udl or ZERO)


class SimpleSpan:
    def __init__(self, work: Worksheet, intensity: Value) -> None:
        self.work, self.problem = work, work.problem
        self.left, self.right = asked(self.problem).deck[0], asked(self.problem).deck[-1]
        self.origin = self.problem.nodes[self.left].x
        self.L = given("L", self.problem.nodes[self.right].x - self.origin, LENGTH)
        self.w = given("w", intensity, INTENSITY)

    def greatest_moment(self) -> list[Quantity]:
        """The moment, its position, and the shear on each side of it."""
        work = self.work
        group, *rivals = self._best_groups()
        self._introduce(group)
        P, d = Letter("P"), Letter("d")
        R = work.line("resultant", add(self._loads(group)), FORCE, "the resultant of the axles on the span", symbol="R")
        meaning = "the distance from the critical axle to the resultant, positive to the right"
        general = Sigma(P * d) / Letter("R") if len(group.on) > 1 else None
        e = work.line("offset", self._offset(group, R), LENGTH, meaning, symbol="e", general=general, in_letters=False)
        x = self._position(R, e)
        self._draw(group, x.value, e.value)
        meaning = f"the reaction at {self.left} when the moment is greatest"
        reaction = work.line("reaction_Mmax", self._reaction(R, e, x), FORCE, meaning, symbol=Letter("R", self.left))
        greatest = work.line(GREATEST, self._moment(group, reaction, x), in_letters=False)
        self._compare(greatest, rivals)
        self._record_what_is_assumed(group, x.value)
        return [greatest, work.values[str(Location(GREATEST))], *self._shears(group, reaction, x)]

    def _best_groups(self) -> list[Group]:
        """For each axle, the group that gives it most. The worst comes first, and of equals the leftmost."""
        found: dict[tuple[bool, int], tuple[float, float, Group]] = {}
        for moment, x, group in sorted(self._groups(), key=lambda each: (-float(f"{each[0]:.11g}"), each[1])):
            found.setdefault((group.train.turned, group.under), (moment, x, group))
        return [group for _, _, group in found.values()]

    def _groups(self) -> Iterator[tuple[float, float, Group]]:
        """Each run of axles that fits on the span, with an axle at its best, while no other axle is on the span."""
        L, w = self.problem.number(self.L.value), self.problem.number(self.w.value)
        for train in trains_of(self.problem):
            loads, offsets = (each.tolist() for each in train.in_floats)
            for first in range(len(loads)):
                for last in (last for last in range(first, len(loads)) if offsets[last] - offsets[first] <= L):
                    on = range(first, last + 1)
                    R = sum(loads[i] for i in on)
                    centre = sum(loads[i] * offsets[i] for i in on) / R
                    for under in on:
                        e = centre - offsets[under]
                        x = (R * (L - e) + w * L * L / 2) / (2 * R + w * L)
                        places = [
                            x + offsets[i] - offsets[under] if 0 <= i < len(loads) else None
                            for i in (first - 1, first, last, last + 1)
                        ]
                        if _just_these_fit(places, L):
                            behind = sum(loads[i] * (offsets[under] - offsets[i]) for i in range(first, under))
                            yield R * (L - x - e) * x / L - behind + w * x * (L - x) / 2, x, Group(train, on, under)

    def _introduce(self, group: Group) -> None:
        work, train = self.work, group.train
        if self.w.value:
            work.say(*worded(
                "The greatest moment is under an axle. The uniform load $w$ covers the whole span, so the moment under "
                "an axle is a parabola in that axle's position, and its vertex is taken."
            ))  # fmt: skip
            work.state(*worded("All the uniform load together is $w$ = {}.", self.w))
        else:
            work.say(
                "The greatest moment is under an axle. It is greatest there when midspan lies halfway between that "
                "axle and the resultant of the axles on the span."
            )
        numbers = abridged(str(train.number_of(index)) for index in group.on)
        on_span = "" if len(group.on) == len(train.axles) else f", with only {numbers} on the span"
        turned = ", with the train turned round" if train.turned else ""
        if len(train.axles) > 1:
            work.state(*worded(
                f"Try axle {train.number_of(group.under)}{turned}{on_span}. Each axle lies $d$ to the right of it, and "
                "the resultant $R$ lies $e$ to the right of it."
            ))  # fmt: skip

    def _loads(self, group: Group) -> list[Quantity]:
        return [given(None, group.train.axles[index], FORCE) for index in group.on]

    def _arms(self, group: Group) -> list[Value]:
        return [group.train.offsets[index] - group.train.offsets[group.under] for index in group.on]

    def _offset(self, group: Group, R: Quantity) -> Expr:
        pairs = zip(self._loads(group), self._arms(group), strict=True)
        return add(load * given(None, arm, LENGTH) for load, arm in pairs if arm) / R

    def _best_position(self, R: Quantity, e: Quantity) -> Expr:
        L, w = self.L, self.w
        return (R * Brackets(L - e) + w * L**2 / 2) / (2 * R + w * L) if w.value else L / 2 - e / 2

    def _position(self, R: Quantity, e: Quantity) -> Quantity:
        """From the left support."""
        work, formula = self.work, self._best_position(R, e)
        if self.origin:
            x = work.line(
                "distance_Mmax", formula, LENGTH, f"the distance from {self.left} to the critical axle", symbol="a"
            )
            work.line(Location(GREATEST), given(None, self.origin) + x, in_letters=False)
        else:
            x = work.line(Location(GREATEST), formula)
        if e.value:
            rule = "Midspan must lie halfway between the axle and the resultant."
            work.claim(UsualSlip(f"You seem to have put the axle at midspan. {rule}", {x: self.L / 2}))
            work.claim(UsualSlip(f"You seem to have put the resultant at midspan. {rule}", {x: self.L / 2 - e}))
        return x

    def _reaction(self, R: Quantity, e: Quantity, x: Quantity) -> Expr:
        from_axles = R * Brackets(self.L - x - e) / self.L
        return from_axles + self.w * self.L / 2 if self.w.value else from_axles

    def _moment(self, group: Group, reaction: Quantity, x: Quantity) -> Expr:
        behind = list(zip(self._loads(group), self._arms(group), strict=True))[: group.under - group.on.start]
        terms = [reaction * x, *(-(load * given(None, -arm, LENGTH)) for load, arm in behind)]
        return add([*terms, -(self.w * x**2 / 2)] if self.w.value else terms)

    def _compare(self, greatest: Quantity, rivals: list[Group]) -> None:
        rows: list[list[Inline]] = []
        for group in rivals:
            if len(rows) == MOST_RIVALS and not self.problem.symbols:
                break
            R = derived(add(self._loads(group)))
            e = derived(self._offset(group, R))
            x = derived(self._best_position(R, e))
            moment = derived(self._moment(group, derived(self._reaction(R, e, x)), x))
            if self.work.sign(greatest.value - moment.value) and all(moment.value != _last(row).value for row in rows):
                turned = ", turned round" if group.train.turned else ""
                rows.append([f"{group.train.number_of(group.under)}{turned}", R, e, x, moment])
                self.work.claim(Tabulated([R, e]))
                hint = "You seem to have taken the moment under another axle. Try those on both sides of the resultant."
                self.work.claim(UsualSlip(hint, {greatest: moment.formula or moment}))
        if rows:
            columns = (("R", FORCE), ("e", LENGTH), ("a" if self.origin else "x", LENGTH), ("M", MOMENT))
            head: list[Inline] = ["axle", *(with_unit(self.problem, Letter(name), unit) for name, unit in columns)]
            self.work.add(Table([head], rows, "The next worst axles, tried in the same way, give less"))

    def _record_what_is_assumed(self, group: Group, x: Value) -> None:
        """In letters: which axles are on the span."""
        for offset in group.train.offsets:
            position = x + offset - group.train.offsets[group.under]
            self.work.sign(position)
            self.work.sign(self.L.value - position)

    def _shears(self, group: Group, reaction: Quantity, x: Quantity) -> list[Quantity]:
        loads, count = self._loads(group), group.under - group.on.start
        self.work.say("With the load in this position, the shear changes sign under the axle.")
        formula = add([reaction, *(-load for load in loads[:count]), *([-(self.w * x)] if self.w.value else [])])
        left = shear_beside(self.work, Side.BEFORE, formula)
        shears = {Side.BEFORE: left, Side.AFTER: shear_beside(self.work, Side.AFTER, left - loads[count])}
        number, origin = self.problem.number, self.origin
        axles = [
            (number(origin + x.value + arm), number(load.value))
            for load, arm in zip(loads, self._arms(group), strict=True)
        ]
        covered = [(number(origin), number(origin + self.L.value))] if moving_of(self.problem).udl else []
        self.work.claim(AtGreatestMoment(axles, covered, shears))
        return list(shears.values())

    def _draw(self, group: Group, x: Value, e: Value) -> None:
        """The span as one member, with the axles on it."""
        problem, L = unloaded(self.problem), self.L.value
        first = next(iter(problem.members.values()))
        span = replace(first, start=self.left, end=self.right, length=L)
        loads: list[Load] = [SpreadLoad(span.name, ZERO, L, (self.w.value, self.w.value), DOWN)] if self.w.value else []
        for load, arm in zip(self._loads(group), self._arms(group), strict=True):
            loads.append(PointLoad(span.name, x + arm, load.value, DOWN))
        nodes = {node: problem.nodes[node] for node in span.nodes}
        restraints = tuple(each for each in problem.restraints if each.node in nodes)
        placed = replace(problem, nodes=nodes, members={span.name: span}, restraints=restraints, loads=tuple(loads))
        stations = [Station(span.name, x + e, Letter("R"))] if e else []
        sketch = Sketch(placed, dimensions=len(group.on) <= MOST_DRAWN, stations=stations)
        self.work.figure(
            sketch, worded("The critical position, with the resultant at $R$") if e else "The critical position"
        )


def _last(row: list[Inline]) -> Quantity:
    assert isinstance(row[-1], Quantity)
    return row[-1]


def _just_these_fit(places: list[float | None], span: float) -> bool:
    """The places are those of the axle before the group, its first, its last and the one after it."""
    before, first, last, after = places
    assert first is not None and last is not None
    return first >= 0 and last <= span and (before is None or before <= 0) and (after is None or after >= span)


def shear_beside(work: Worksheet, side: Side, formula: Expr) -> Quantity:
    word = "left" if side is Side.BEFORE else "right"
    meaning = f"the shear force just {word} of the greatest moment, with the load in the same position"
    return work.line(f"V{word}_Mmax", formula, FORCE, meaning, symbol=Letter("V", word), in_letters=False)
