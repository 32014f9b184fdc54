"""The analogous column's cross-section: its area, its elastic centre and its second moments."""

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement

from solutionbook.algebra import ONE, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.methods.forces.column_analogy.outline import Coordinate, Leg, Outline
from solutionbook.methods.shared.writing.equations import rigidity_factor
from solutionbook.methods.shared.writing.prose import abridged, agreeing, kind_of, plural, with_unit, worded
from solutionbook.problem.dimension import LENGTH, RIGIDITY
from solutionbook.problem.loads import Imposed
from solutionbook.problem.model import Detail
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Quantity,
    Sigma,
    Table,
    Worksheet,
    add,
    derived,
    given,
    letter,
)
from solutionbook.trace.drawings.column import AnalogousColumn

ELASTIC_AREA = LENGTH / RIGIDITY
SECOND_MOMENT = ELASTIC_AREA * LENGTH**2
_WHY = (
    "The analogy holds because the equations are the same. The redundants add a moment $M_i$ that varies linearly from "
    "place to place, as the stress in a short column does. The structure must close up again at its releases, so the "
    "angle changes from $M_i$ must have the same sum, and the same moments about two axes, as those from {}. Those "
    "are the three equations of equilibrium of a column whose stress $M_i$ carries that load."
)
Pair = tuple[Coordinate, Coordinate]
Lengths = Mapping[tuple[Leg, Coordinate], Quantity]


class Section:
    """Making one prints its two steps."""

    def __init__(self, work: Worksheet, outline: Outline) -> None:
        self.work, self.problem, self.outline, self.coordinates = work, work.problem, outline, outline.coordinates
        self.rigidities = self._rigidities()
        self.areas = {leg: self._area_of(leg) for leg in outline.flexible}
        self.area: Quantity | None = None  # None where a hinge makes it infinite
        self.centre: dict[Coordinate, Quantity] = {}
        self.second: dict[Pair, Quantity] = {}
        work.step("The analogous column")
        self._describe()
        if not outline.hinges:
            self._find_centre()
        self.places = {(node, each): self._place(node, each) for node in outline.nodes for each in self.coordinates}
        work.figure(self.drawing(widths=True), "The section of the analogous column, with its widths and its axes")
        if self.coordinates:
            self._second_moments()

    def _rigidities(self) -> dict[Leg, Quantity]:
        """A known EI stays a letter only while nothing else has to be added to its terms."""
        sizes = {leg: leg.member.EI for leg in self.outline.flexible if leg.member.EI}
        imposed = any(isinstance(load, Imposed) for load in self.problem.loads)
        in_numbers = imposed or rigidity_factor(list(sizes.values())) == ONE
        return {leg: given("EI", size.resolved() if in_numbers else size) for leg, size in sizes.items()}

    def _area_of(self, leg: Leg) -> Quantity:
        formula = given("L", leg.member.length) / self.rigidities[leg]
        return self.work.define(f"Ac_{leg.name}", formula, ELASTIC_AREA, f"the elastic area L/EI of {leg.name}")

    def _describe(self) -> None:
        outline, hinges = self.outline, self.outline.hinges
        rigid = [leg.name for leg in outline.legs if leg not in self.areas]
        self.work.say(
            f"Imagine a short column whose cross-section is the centre line of the {kind_of(self.problem)}",
            ", without its overhangs" if len(outline.legs) < len(self.problem.members) else "", ", with a width of ",
            1 / Letter("EI"), ". Each member is a strip of area ",
            Equation(letter("ΔA"), Letter("L") / Letter("EI")), ". ",
            f"{abridged(rigid)} {agreeing(rigid, 'is rigid, and has', 'are rigid, and have')} none. " if rigid else "",
            "A fixed support adds no area. " if any(foot not in hinges for foot in outline.feet) else "",
        )  # fmt: skip
        with self.work.from_detail(Detail.FULL):
            self.work.say(*worded(_WHY, Letter("M", "s") / Letter("EI")))
        if hinges:
            self.work.say(
                f"The {kind_of(self.problem)} turns freely at {abridged(hinges)}, so the column has an infinite area ",
                f"{agreeing(hinges, 'there', 'at each')}. No load can stress it uniformly, and ",
                agreeing(hinges, "that point is the elastic centre.", "it can only tilt about the line through them."),
            )
        if outline.slides and not outline.straight:
            self.work.say(
                f"The support at {abridged(dict.fromkeys(foot for foot, _ in outline.slides))} can slide, so ",
                "the one indeterminate force is parallel to its reaction. The column can tilt only about an axis in "
                "that direction."
                if self.coordinates
                else "there is no indeterminate force, only a couple: the column is stressed uniformly.",
            )

    def _measure(self, origin: str) -> list[str | Letter]:
        outline = self.outline
        if len(self.coordinates) == 2:
            return ["Measure ", Letter("x"), " to the right and ", Letter("y"), f" upward from {origin}."]
        (only,) = self.coordinates
        if outline.straight:
            return ["Measure ", Letter(only.name), f" along the {kind_of(self.problem)} from {origin}."]
        way = "vertically" if only.name == "y" else "horizontally"
        axis = f"the line {'–'.join(outline.hinges)}" if len(outline.hinges) > 1 else f"the axis through {origin}"
        return ["Measure ", Letter(only.name), f" {way} from {axis}."]

    def _find_centre(self) -> None:
        work, outline, dA = self.work, self.outline, letter("ΔA")
        middles = {
            (leg, each): given(None, (outline.offset(leg.start, each) + outline.offset(leg.end, each)) / 2)
            for leg in self.areas
            for each in self.coordinates
        }
        if self.coordinates:
            work.state(
                "The centroid of this section is the elastic centre. ", *self._measure(outline.origin),
                " A prime marks a distance from there to the middle of a strip.",
            )  # fmt: skip
        heads = [with_unit(self.problem, Letter(each.name + "′"), LENGTH) for each in self.coordinates]
        rows = [[*self._strip(leg), *(middles[leg, each] for each in self.coordinates)] for leg in self.areas]
        work.add(Table([[*self._strip_heads(), *heads]], rows, "The strips of the section"))
        area = work.line(
            "Ac", add(self.areas.values()), ELASTIC_AREA, "the area of the analogous column", symbol="A",
            general=Sigma(dA),
        )  # fmt: skip
        self.area = area
        for each in self.coordinates:
            moment = add(size * middles[leg, each] for leg, size in self.areas.items())
            self.centre[each] = work.line(
                f"{each.name}c", moment / area, LENGTH, f"the {each.name} of the elastic centre, from {outline.origin}",
                symbol=Letter(each.name, "0"), general=Sigma(dA * Letter(each.name + "′")) / Letter("A"),
                lead="" if self.centre else "Elastic centre:",
            )  # fmt: skip

    def _strip_heads(self) -> list[Inline]:
        return ["member", with_unit(self.problem, Letter("L"), LENGTH), Letter("EI"), letter("ΔA")]

    def _strip(self, leg: Leg) -> list[Inline]:
        return [leg.name, given(None, leg.member.length), self.rigidities[leg], self.areas[leg]]

    def _place(self, node: str, coordinate: Coordinate) -> Quantity:
        offset = given(None, self.outline.offset(node, coordinate))
        formula = offset - self.centre[coordinate] if self.centre else offset
        meaning = f"the {coordinate.name} of {node}, from the axis of the analogous column"
        return self.work.define(f"{coordinate.name}e_{node}", formula, LENGTH, meaning, symbol=Letter(coordinate.name))

    def _second_moments(self) -> None:
        work, coordinates = self.work, self.coordinates
        work.step(plural("Second moment", len(coordinates)) + " of area")
        work.state(
            *self._measure("the elastic centre" if self.centre else self.outline.origin),
            " A strip is placed by its middle, and Δ marks the change in a coordinate from one end to the other.",
        )
        with work.from_detail(Detail.FULL):
            _derive_a_strip(work, Letter(coordinates[0].name))
        with work.from_detail(Detail.NORMAL):  # the lines for the stresses show the same distances
            work.add(self._joint_table())
        middles = {(leg, each): self._middle(leg, each) for leg in self.areas for each in coordinates}
        runs = {
            (leg, each): given(None, self.outline.offset(leg.end, each) - self.outline.offset(leg.start, each))
            for leg in self.areas
            for each in coordinates
        }
        pairs = sorted(combinations_with_replacement(coordinates, 2), key=lambda p: (p[0] is not p[1], _about(p)))
        shares = {(leg, pair): self._share(leg, pair, middles, runs) for leg in self.areas for pair in pairs}
        work.add(self._strip_table(pairs, middles, runs, shares))
        for pair in pairs:
            in_letters = ([Letter(mark + each.name) for each in pair] for mark in ("", "Δ"))
            what = f"second moment about its {_about(pair)} axis" if pair[0] is pair[1] else "product of area"
            self.second[pair] = work.line(
                f"I{_about(pair)}", add(shares[leg, pair] for leg in self.areas), SECOND_MOMENT,
                f"the analogous column's {what}", symbol=self._symbol(pair),
                general=Sigma(_inertia(letter("ΔA"), *in_letters)),
            )  # fmt: skip

    def _joint_table(self) -> Table:
        nodes = self.outline.nodes
        places = [
            [with_unit(self.problem, Letter(each.name), LENGTH), *(self.places[node, each] for node in nodes)]
            for each in self.coordinates
        ]
        return Table([["joint", *nodes]], places, "The joints, from the column's axes", formulas=True)

    def _strip_table(
        self, pairs: Sequence[Pair], middles: Lengths, runs: Lengths, shares: Mapping[tuple[Leg, Pair], Quantity]
    ) -> Table:
        coordinates = self.coordinates
        beside = [] if self.problem.symbols else pairs  # in letters the shares are too wide, and their lines show them
        head = self._strip_heads() if not self.centre else ["member", letter("ΔA")]
        head += [
            with_unit(self.problem, Letter(mark + each.name), LENGTH) for mark in ("", "Δ") for each in coordinates
        ]
        rows: list[list[Inline]] = [
            [
                *(self._strip(leg) if not self.centre else (leg.name, area)),
                *(sizes[leg, each] for sizes in (middles, runs) for each in coordinates),
                *(shares[leg, pair] for pair in beside),
            ]
            for leg, area in self.areas.items()
        ]
        return Table([[*head, *map(self._symbol, beside)]], rows, "The strips, from the column's axes")

    def _share(self, leg: Leg, pair: Pair, middles: Lengths, runs: Lengths) -> Quantity:
        formula = _inertia(self.areas[leg], *([sizes[leg, each] for each in pair] for sizes in (middles, runs)))
        name = f"I{_about(pair)}"
        share = self.work.define(f"{name}_{leg.name}", formula, SECOND_MOMENT, f"the share of {leg.name} in {name}")
        share.inline = bool(self.problem.symbols)  # in letters there is no column for it, so its line works it out
        return share

    def _middle(self, leg: Leg, coordinate: Coordinate) -> Quantity:
        middle = given(
            None, (self.outline.offset(leg.start, coordinate) + self.outline.offset(leg.end, coordinate)) / 2
        )
        return derived(middle - self.centre[coordinate]) if self.centre else middle

    @staticmethod
    def _symbol(pair: Pair) -> Letter:
        return Letter("I", _about(pair))

    def drawing(self, widths: bool = False, loads: Sequence[tuple[Inline, Vector]] = ()) -> AnalogousColumn:
        outline, legs = self.outline, self.outline.legs
        centre = self.problem.nodes[outline.origin]
        if self.area:
            for leg, area in self.areas.items():
                middle = (self.problem.nodes[leg.start] + self.problem.nodes[leg.end]) / 2
                centre += (middle - self.problem.nodes[outline.origin]) * (area.value / self.area.value)
        axes: list[tuple[Inline, Vector]] = [(Letter(each.name), AXES[each.name]) for each in self.coordinates]
        if outline.straight:
            axes = [(label, legs[0].direction) for label, _ in axes] + [("", AXES["z"].cross(legs[0].direction))]
        elif len(axes) == 1:
            axes.append(("", outline.neutral_directions[0]))
        labels = [derived(1 / self.rigidities[leg]) if leg in self.areas else "0" for leg in legs]
        return AnalogousColumn(outline.bare, centre, axes, outline.hinges, labels if widths else [], loads)


def _derive_a_strip(work: Worksheet, middle: Letter) -> None:
    run, t = Letter("Δ" + middle.base), Letter("t")
    words = (
        "A point of a strip lies at {}, where $t$ runs from −½ to ½. Its square is {}. Along the strip, the mean of "
        "$t$ is zero and the mean of {} is 1/12. So the strip adds {}, and a product of two distances goes likewise."
    )
    square = middle**2 + 2 * middle * t * run + t**2 * run**2
    work.say(*worded(words, middle + t * run, square, t**2, _inertia(letter("ΔA"), [middle] * 2, [run] * 2)))


def _about(pair: Pair) -> str:
    """Distances y give the second moment about x."""
    return {"x": "y", "y": "x"}[pair[0].name] if pair[0] is pair[1] else "xy"


def _inertia(area: Expr, middles: Sequence[Expr], runs: Sequence[Expr]) -> Expr:
    middle, run = (first**2 if first == second else first * second for first, second in (middles, runs))
    return area * Brackets(middle + run / 12)
