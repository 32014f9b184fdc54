"""The axis of an arch: its equation, and the height and slope at any point. The left springing is the origin."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

from solutionbook.algebra import Value
from solutionbook.mechanics.curves.arch_line import ArchLine
from solutionbook.methods.shared.writing.equations import Unknown, linear_sum, solve_equations
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.arch import arch_of, rib_of
from solutionbook.problem.dimension import LENGTH, NUMBER, Dimension
from solutionbook.problem.quantities import end_label
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Letter,
    Quantity,
    Sqrt,
    Stated,
    Worksheet,
    derived,
    expr,
    given,
    letter,
)
from solutionbook.trace.usual_slips import UsualSlip


class Point(ABC):
    """A point of the axis. It may be one station, or any x or θ, for an integrand."""

    @property
    @abstractmethod
    def x(self) -> Expr: ...

    @property
    @abstractmethod
    def y(self) -> Expr: ...

    @property
    @abstractmethod
    def rise(self) -> Expr:
        """Its height above the chord between the springings."""

    @property
    @abstractmethod
    def sine(self) -> Expr:
        """Of the slope θ, which is positive where the axis rises to the right."""

    @property
    @abstractmethod
    def cosine(self) -> Expr: ...

    def at(self, function: Expr) -> Expr:
        """A function of x, here."""
        return At(function, self.x)


class Axis:
    """What both shapes have. Making one writes the step that gives its equation."""

    def __init__(self, work: Worksheet) -> None:
        self.work, self.problem = work, work.problem
        self.arch, self.rib, self.line = arch_of(self.problem), rib_of(self.problem), ArchLine(self.problem)
        nodes = self.problem.nodes
        self.origin = nodes[self.arch.left]
        self.third, far = nodes[self.arch.third] - self.origin, nodes[self.arch.right] - self.origin
        self.span, self.drop = given("L", far.x, LENGTH), given(Letter("y", self.arch.right), far.y, LENGTH)
        self.variable = given("x", self.problem.x, LENGTH)
        self.level = not far.y
        self.rise_symbol = Letter("y" if self.level else "z")
        self._sections: dict[tuple[Value, str], Station] = {}
        work.step("The axis")
        self._state_the_origin()

    @property
    def has_crown(self) -> bool:
        """Whether the third point is the crown of a level arch."""
        return self.level and self.third.x * 2 == self.span.value

    @property
    def chord_slope(self) -> Expr:
        return expr(0) if self.level else self.drop / self.span

    @cached_property
    def chord(self) -> Quantity:
        """The straight distance between the springings."""
        if self.level:
            return self.span
        length = Sqrt(self.span**2 + self.drop**2, self.problem.sample)
        return self.work.line("chord", length, LENGTH, "the length of the chord", symbol="c")

    def station(self, x: Value | Quantity, tag: str = "") -> Station:
        """With a tag, each of its quantities is named and printed when it is first needed."""
        return Station(self, x if isinstance(x, Quantity) else given("x", x, LENGTH), tag)

    def section(self, x: Value, tag: str) -> Station:
        """A tagged station that is kept, so that its height and slope are worked once for all the results there."""
        return self._sections.setdefault((x, tag), self.station(x, tag))

    def _state_the_origin(self) -> None:
        arch, span = self.arch, self.span if self.span.value == Value.letter("L") else Stated(self.span)
        origin = joints_in_words([arch.left])
        self.work.state(*worded("Measure $x$ and $y$ from {}. The span is {}", origin, span), *self._levels())
        if self.origin.x:
            self.work.state(*worded(
                f"The question and the answers have {origin} at $x$ = {{}}, so their positions differ by that.",
                given(None, self.origin.x, LENGTH),
            ))  # fmt: skip

    def _levels(self) -> tuple[str | Expr | Stated, ...]:
        if self.level:
            return (".",)
        left, right = self.arch.left, self.arch.right
        return (
            f", and {joints_in_words([right])} is at the height ", Stated(self.drop), ". Let ",
            self.rise_symbol, f" be the height of the axis above the chord {end_label(left, right)}.",
        )  # fmt: skip

    def _third_point(self) -> tuple[Quantity, Quantity]:
        node = self.arch.third
        x, y = given(Letter("x", node), self.third.x, LENGTH), given(Letter("y", node), self.third.y, LENGTH)
        self.work.state(
            f"The axis passes through {joints_in_words([node])}, where ", Stated(x), " and ", Stated(y), "."
        )
        return x, y

    def _height_symbol(self, height: Value) -> Letter:
        """The question may have taken h for something else."""
        return Letter("h", "m" if "h" in self.problem.symbols and height != Value.letter("h") else "")

    def _crown_height(self) -> Quantity:
        height = given(self._height_symbol(self.third.y), self.third.y, LENGTH)
        if height.value != Value.letter("h"):
            self.work.state(f"The rise at the crown {self.arch.third} is ", Stated(height), ".")
        return height


class Parabola(Axis):
    def __init__(self, work: Worksheet) -> None:
        super().__init__(work)
        self.height = self._crown_height() if self.has_crown else self._height_at_midspan()
        x, meaning = self.variable, "the height of the axis"
        rise_name = "y_x" if self.level else "rise_x"
        above = meaning if self.level else f"{meaning} above the chord"
        self.rise = work.line(rise_name, self.rise_at(x), LENGTH, above, symbol=self.rise_symbol)
        self.y = self.rise
        if not self.level:
            self.y = work.line("y_x", self.rise + self.drop * x / self.span, LENGTH, meaning, symbol="y")
        self.slope = work.line("tan_x", self.slope_at(x), NUMBER, "the slope of the axis, dy/dx", symbol="tan θ")

    def rise_at(self, x: Expr) -> Expr:
        return 4 * self.height * x * (self.span - x) / self.span**2

    def slope_at(self, x: Expr) -> Expr:
        slope = 4 * self.height * (self.span - 2 * x) / self.span**2
        return slope + self.chord_slope

    def _height_at_midspan(self) -> Quantity:
        x, rise = self._third_point()
        if not self.level:
            meaning, symbol = f"the height of {self.arch.third} above the chord", Letter("z", self.arch.third)
            rise = self.work.line("rise_third", rise - self.drop * x / self.span, LENGTH, meaning, symbol=symbol)
        height = rise * self.span**2 / (4 * x * (self.span - x))
        symbol, meaning = self._height_symbol(height.value), "the height of the axis above the chord at midspan"
        self.work.say("That point fixes ", symbol, f", {meaning}.")
        return self.work.line("h", height, LENGTH, meaning, symbol=symbol)


class Circle(Axis):
    def __init__(self, work: Worksheet) -> None:
        super().__init__(work)
        self.centre_x, self.centre_y, self.radius = (
            self._from_the_rise() if self.has_crown else self._from_three_points()
        )
        x, y, theta = self.variable, Letter("y"), Letter("sin θ")
        work.add(Equation(y, self.y_at(x), "The axis:", in_letters=True))
        work.add(Equation(theta, (self.centre_x - x) / self.radius, "Its slope:", in_letters=True))

    def y_at(self, x: Expr) -> Expr:
        root = self.root_at(x)
        return root + self.centre_y if self.centre_y.value else root

    def root_at(self, x: Expr) -> Expr:
        """The height above the centre."""
        return Sqrt(self.radius**2 - (self.centre_x - x) ** 2, self.problem.sample)

    def _from_the_rise(self) -> tuple[Quantity, Quantity, Quantity]:
        work, height, span = self.work, self._crown_height(), self.span
        work.say(
            *worded("By intersecting chords, $h$(2$R$ − $h$) = ($L$/2)². That gives the radius, and the centre O.")
        )
        radius = work.line("R", span**2 / (8 * height) + height / 2, LENGTH, "the radius of the axis")
        x = work.line("x_O", span / 2, LENGTH, "the x of the circle's centre")
        return x, work.line("y_O", height - radius, LENGTH, "the y of the circle's centre"), radius

    def _from_three_points(self) -> tuple[Quantity, Quantity, Quantity]:
        work, arch = self.work, self.arch
        points = {arch.third: self._third_point(), arch.right: (self.span, self.drop)}
        work.say(
            *worded(f"The circle through {arch.left} with its centre at O has 2$x$·$x_O$ + 2$y$·$y_O$ = $x$² + $y$².")
        )
        unknowns = [
            Unknown(f"{each}_O", Letter(each, "O"), LENGTH, f"the {each} of the circle's centre") for each in "xy"
        ]
        matrix = [[derived(2 * x), derived(2 * y)] for x, y in points.values()]
        right = [derived(x**2 + y**2) for x, y in points.values()]
        for number, (node, row, size) in enumerate(zip(points, matrix, right, strict=True), 1):
            work.add(
                Equation(linear_sum(row, [each.symbol for each in unknowns]), size, f"At {node}:", label=str(number))
            )
        x, y = solve_equations(work, matrix, right, unknowns)
        return x, y, work.line("R", Sqrt(x**2 + y**2, self.problem.sample), LENGTH, "the radius of the axis")


def describe_axis(work: Worksheet) -> Axis:
    return Circle(work) if arch_of(work.problem).shape == "circle" else Parabola(work)


class Station(Point):
    """One point of the axis."""

    def __init__(self, axis: Axis, x: Quantity, tag: str) -> None:
        self.axis, self._x, self.tag = axis, x, tag

    @property
    def x(self) -> Quantity:
        return self._x

    @cached_property
    def y(self) -> Quantity:
        axis = self.axis
        known = {Value(0): Value(0), axis.span.value: axis.drop.value, axis.third.x: axis.third.y}
        if self.x.formula is None and self.x.value in known:
            return given("y", known[self.x.value], LENGTH)
        if isinstance(axis, Circle):
            return self._keep("y", "y", axis.y_at(self.x), LENGTH, "the height of the axis")
        assert isinstance(axis, Parabola)
        if axis.level:
            return self._keep("y", "y", axis.rise_at(self.x), LENGTH, "the height of the axis")
        rise = self.rise if self.tag else axis.rise_at(self.x)
        return self._keep("y", "y", rise + axis.drop * self.x / axis.span, LENGTH, "the height of the axis")

    @cached_property
    def rise(self) -> Quantity:
        axis = self.axis
        if axis.level:
            return self.y
        is_node = self.x.formula is None and self.x.value == axis.third.x
        if isinstance(axis, Parabola) and not is_node:
            formula = axis.rise_at(self.x)
        else:
            formula = self.y - axis.drop * self.x / axis.span
        return self._keep("rise", "z", formula, LENGTH, "the height of the axis above the chord")

    @cached_property
    def tangent(self) -> Quantity:
        assert isinstance(self.axis, Parabola)
        return self._keep("tan", "tan θ", self.axis.slope_at(self.x), NUMBER, "the slope of the axis")

    @property
    def secant(self) -> Expr:
        return Sqrt(1 + self.tangent**2, self.axis.problem.sample)

    @cached_property
    def cosine(self) -> Quantity:
        axis = self.axis
        formula = axis.root_at(self.x) / axis.radius if isinstance(axis, Circle) else 1 / self.secant
        return self._keep("cos", "cos θ", formula, NUMBER, "the cosine of the slope")

    @cached_property
    def sine(self) -> Quantity:
        axis = self.axis
        if isinstance(axis, Circle):
            return self._keep("sin", "sin θ", (axis.centre_x - self.x) / axis.radius, NUMBER, "the sine of the slope")
        sine = self._keep("sin", "sin θ", self.tangent * self.cosine, NUMBER, "the sine of the slope")
        if self.tag:
            axis.work.claim(
                UsualSlip("You seem to have used the slope, tan θ, in place of sin θ.", {sine: self.tangent})
            )
        return sine

    def _keep(self, head: str, symbol: str, formula: Expr, dimension: Dimension, meaning: str) -> Quantity:
        if not self.tag:
            return derived(formula, letter(symbol), dimension)
        where = self.tag if self.tag in self.axis.problem.nodes else f"x = {self.tag}"
        return self.axis.work.line(f"{head}({self.tag})", formula, dimension, f"{meaning} at {where}", symbol=symbol)


class AnyX(Point):
    """Any point of a parabola, whose height is a polynomial. Its sine and cosine are not."""

    def __init__(self, axis: Parabola) -> None:
        self.axis = axis

    @property
    def x(self) -> Expr:
        return self.axis.variable

    @property
    def y(self) -> Expr:
        return self.axis.y

    @property
    def rise(self) -> Expr:
        return self.axis.rise

    @property
    def sine(self) -> Expr:
        return self.axis.slope * self.cosine

    @property
    def cosine(self) -> Expr:
        return 1 / Sqrt(1 + self.axis.slope**2)

    def at(self, function: Expr) -> Expr:
        return function
