"""The tables, one to a pattern, and the moments that are taken from them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from solutionbook.algebra import Value, total
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.approximate.two_cycle.envelope import line_of
from solutionbook.methods.approximate.two_cycle.floor import Floor
from solutionbook.methods.approximate.two_cycle.free_moments import at_midspan
from solutionbook.methods.approximate.two_cycle.patterns import (
    CASES,
    FixedEnds,
    Pattern,
    alternate,
    at_support,
    loads_of,
)
from solutionbook.methods.shared.iteration.convergence import ACCURACY
from solutionbook.methods.shared.iteration.distribution import Case, Distribution
from solutionbook.methods.shared.iteration.distribution_table import distribution_table
from solutionbook.methods.shared.iteration.joint_stiffness import Joints, place_of
from solutionbook.methods.shared.iteration.table_scale import TableScale
from solutionbook.methods.shared.writing.prose import abridged, with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Name, end_name
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Line, Quantity, Span, Table, add, letters
from solutionbook.trace.drawings.envelope import LivePattern
from solutionbook.trace.naming import SAGGING

WRITTEN_OUT = 4  # spans whose midspan moments get lines


@record
class DesignMoment:
    """`weights` say how it is made of the pattern's end moments, so that the exact ones can be put in their place."""

    quantity: Quantity
    pattern: Pattern
    weights: Mapping[End, Value]


class DesignMoments:
    def __init__(self, floor: Floor, joints: Joints, fixed: FixedEnds) -> None:
        self.floor, self.joints, self.fixed, self.work = floor, joints, fixed, joints.work
        moments = [moment.value for moment in (*fixed.dead.values(), *fixed.full.values())]
        self.scale = TableScale(floor.whole, moments, ACCURACY, iterated=False)
        self.sums: dict[Pattern, dict[End, Quantity]] = {}
        self.found: list[DesignMoment] = []

    def at_supports(self) -> None:
        work, floor = self.work, self.floor
        work.step("Moments at the supports")
        work.say(
            "The hogging moment at a support is greatest with live load on the spans beside it. Balance the support "
            "and its neighbours, carry half of the neighbours' shares over to it, balance it once more, and stop. Only "
            "the entries that lead to it are needed."
        )
        for node in floor.supports:
            pattern, near = at_support(floor, node), floor.beside(node)
            own = [*near, *(end for end in floor.columns if end[0] == node)]
            around = [other for other in floor.supports if other == node or (node, other) in near]
            shown = [end for other in around for end in (own if other == node else floor.beside(other))]
            work.heading(f"Support {node}")
            table = self._table(pattern, shown, around)
            table.balance([*own, *(end[::-1] for end in near)])
            unbalanced = [moment for moment in table.unbalanced.values() if moment.value]
            if unbalanced and _shows_unbalanced(work.detail, first=node == floor.supports[0]):
                work.say(
                    *worded("A joint's unbalanced moment $U$ is the sum of the moments at it. To balance the joint, "),
                    *worded("each of its ends takes its DF times −$U$."),
                )
                work.add(*(Line(moment, in_letters=False) for moment in unbalanced))
            table.carry_over(own)
            table.balance(own)
            self._finish(table, pattern, own, shown, public=near)
            self.found += [DesignMoment(self.sums[pattern][end], pattern, {end: Value(1)}) for end in near]

    def in_spans(self) -> None:
        work, floor = self.work, self.floor
        work.step("Moments at midspan")
        work.say(
            "A span sags most with live load on it and on alternate spans, and least with live load on the others. So "
            "two patterns serve the whole floor. Every joint gets the same two cycles."
        )
        ends = [
            end for node in floor.supports for end in (*floor.beside(node), *(c for c in floor.columns if c[0] == node))
        ]
        for pattern in alternate(floor):
            work.heading(pattern.words[0].upper() + pattern.words[1:])
            table = self._table(pattern, ends, floor.nodes)
            table.balance()
            table.carry_over(ends)
            table.balance()
            self._finish(table, pattern, ends, ends)
        self._midspans()

    def in_columns(self) -> None:
        work, floor = self.work, self.floor
        work.step("Moments in the columns")
        work.say(
            "A column bends most where the spans beside it are loaded most unequally. Take the largest of its moments "
            "in the tables above. Its far end is fixed, and takes half as much."
        )
        rows: list[list[Inline]] = []
        for end in floor.columns:
            patterns = [at_support(floor, end[0]), *alternate(floor)]
            worst = max(patterns, key=lambda pattern: abs(floor.whole.number(self.sums[pattern][end].value)))
            sizes = {p: self.sums[p][end].value * work.sign(self.sums[p][end].value) for p in patterns}
            for size in sizes.values():  # in letters, that it is the largest is an assumption
                work.sign(sizes[worst] - size)
            near = work.define(Name("M", *end), self.sums[worst][end], rounding=self.scale.rounding)
            far = work.define(Name("M", *end[::-1]), near / 2, rounding=self.scale.rounding)
            rows.append([end_name(*end), *map(self.scale.cell, (*(self.sums[p][end] for p in patterns), near, far))])
            self.found.append(DesignMoment(near, worst, {end: Value(1)}))
        spans = (abridged((span.name for span in pattern.live), 3) or "none" for pattern in alternate(floor))
        head: list[list[Inline | Span]] = [
            ["", Span("with live load on", 3), Span("worst", 2)],
            ["column", "the spans beside it", *spans, "at the floor", "far end"],
        ]
        work.add(Table(head, rows, ("Moments on the columns", *self.scale.unit())))

    def unbalanced_joints(self) -> list[str]:
        number, found = self.floor.whole.number, []
        largest = max(abs(number(moment.value)) for moment in (*self.fixed.full.values(), *self.fixed.dead.values()))
        for pattern, sums in self.sums.items():
            for node in dict.fromkeys(node for node, _ in sums if node in self.joints.groups):
                if abs(number(total(moment.value for end, moment in sums.items() if end[0] == node))) > 1e-9 * largest:
                    found.append(f"{node} under {pattern.words}")
        return found

    def _table(self, pattern: Pattern, ends: Sequence[End], around: Sequence[str]) -> Distribution:
        floor, fixed = self.floor, self.fixed.of(pattern)
        with self.work.from_detail(Detail.NORMAL):
            self.work.figure(_drawn(floor, pattern, around))
        case = Case(pattern.tag, f"with {pattern.words}")
        return Distribution(self.joints, self.scale, {end: fixed[end] for end in ends if end in fixed}, case)

    def _finish(
        self,
        table: Distribution,
        pattern: Pattern,
        ends: Sequence[End],
        shown: Sequence[End],
        public: Sequence[End] = (),
    ) -> None:
        sums = self.sums[pattern] = {}
        for end in ends:
            tree, label = table.column(end), end_name(*end)
            name = Name("M", *end) if end in public else table.case.name("Msum", label)
            meaning, rounding = (
                f"the moment {place_of(end)} {table.case.words}",
                self.scale.rounding if tree.value else None,
            )
            sums[end] = self.work.define(name, tree, MOMENT, meaning, symbol=Letter("M", label), rounding=rounding)
        self.work.add(distribution_table(table, {"sum": sums}, f"Two cycles with {pattern.words}", shown))

    def _midspans(self) -> None:
        work, floor = self.work, self.floor
        spans = [span for span in floor.spans if not floor.is_overhang(span)]
        free, left, right = letters("M_0 M_left M_right")
        work.heading("The middle of each span")
        rule = free + (left - right if floor.whole.sense < 0 else right - left) / 2
        words = (
            "With sagging positive, the moment is {}, where {} is that of a simple span. For the largest, take dead "
            "plus live load, and the end moments from the pattern that loads the span. For the smallest, take dead "
            "load alone, and the other pattern."
        )
        work.say(*worded(words, rule, free))
        rows: list[list[Inline]] = []
        repeats = Repeats(work, len(spans), shown=1, most=1 if work.detail is Detail.BRIEF else WRITTEN_OUT)
        for index, span in enumerate(spans):
            with repeats.working(index):
                dead, live = (self._free_moment(span, case) for case in CASES)
                loaded, idle = sorted(alternate(floor), key=lambda pattern: span not in pattern.live)
                extremes = [self._midspan(span, dead + live, loaded), self._midspan(span, dead, idle)]
            rows.append([span.name, dead, live, *extremes])
        if repeats.tabulated:
            head: list[Inline] = ["span", *(Letter("M", "0", case) for case in CASES), "largest", "smallest"]
            work.add(
                Table([head], rows, with_unit(floor.whole, "Midspan moments, each worked in the same way", MOMENT))
            )

    def _free_moment(self, span: Member, case: str) -> Quantity:
        formula = at_midspan(self.floor.whole, span, loads_of(self.floor, span, case))
        meaning = f"the midspan moment of {span.name} as a simple span under {case} load"
        name, symbol = f"Mfree_{case}_{span.name}", Letter("M", "0", case)
        return self.work.line(
            name, formula, MOMENT, meaning, symbol=symbol, lead=f"{span.name}:" if case == "dead" else ""
        )

    def _midspan(self, span: Member, free: Expr, pattern: Pattern) -> Quantity:
        problem, sums, largest = self.floor.whole, self.sums[pattern], span in pattern.live
        left, right = sorted(ends_of(span), key=lambda end: self.floor.nodes.index(end[0]))
        plus, minus = (left, right) if problem.sense < 0 else (right, left)
        formula, label = free + add([sums[plus], -sums[minus]]) / 2, end_name(*left)
        meaning = f"the {'largest' if largest else 'smallest'} moment at the middle of {label}"
        name, symbol = (
            f"Mmid{'' if largest else 'min'}_{label}",
            Letter("M", f"{label},mid", "max" if largest else "min"),
        )
        found = self.work.line(name, formula, MOMENT, meaning, symbol=symbol, sense=SAGGING, in_letters=False)
        if found.value:
            found.rounding = self.scale.rounding
        self.found.append(DesignMoment(found, pattern, {plus: Value(1) / 2, minus: Value(-1) / 2}))
        return found


def _shows_unbalanced(detail: Detail, first: bool) -> bool:
    """Whether a table's unbalanced moments get lines of their own."""
    return detail is Detail.FULL or (first and detail is Detail.NORMAL)


def _drawn(floor: Floor, pattern: Pattern, around: Sequence[str]) -> LivePattern:
    """A long floor is drawn only as far as the table goes."""
    places = [floor.nodes.index(node) for node in around]
    nodes = floor.nodes if len(floor.spans) <= 6 else floor.nodes[max(min(places) - 1, 0) : max(places) + 2]
    return LivePattern(line_of(floor, nodes), [floor.whole.between(*pair) in pattern.live for pair in pairwise(nodes)])
