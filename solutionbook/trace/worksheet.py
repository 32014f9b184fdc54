"""What a method writes on. It collects steps and names quantities, and becomes a `Solution`."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace

from solutionbook.algebra import ZERO, Value
from solutionbook.problem.along import Along
from solutionbook.problem.dimension import NUMBER, Dimension
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name, Working
from solutionbook.trace.blocks import Block, Drawing, Equation, Figure, Heading, Inline, Line, Panel, Part, Text
from solutionbook.trace.claims import Claim
from solutionbook.trace.naming import describe
from solutionbook.trace.orders import Order
from solutionbook.trace.solution import Check, Solution, Step
from solutionbook.trace.tree import Expr, Letter, Quantity, Rounding, Sense, Term, expr, letter

EXACT = 1e-6  # how near an exact method must come to the independent solution, which is in floats


class Worksheet:
    def __init__(self, problem: Problem, tightenings: tuple[float, ...] = ()) -> None:
        self.problem = problem
        self.tightenings = tightenings  # for each attempt that stopped too soon, a factor on an iteration's tolerance
        self.values: dict[str, Quantity] = {}
        self.answers: list[Quantity] = []
        self.listed: list[str] = []  # see `Solution.listed`
        self.checks: list[Check] = []
        self.accuracy: float | None = EXACT
        self.redundants: tuple[Name, ...] = ()
        self.unknowns: tuple[Name, ...] = ()
        self.shortened = False
        self.end_forces_shown = False  # a step has accounted for all that were found after the reactions
        self.images: Mapping[Name, tuple[Name, int]] = {}  # by symmetry, each result is ± another: its name and sign
        self.force_sums: tuple[Block, ...] = ()
        self._claims: list[Claim] = []
        self._steps: list[Step] = []
        self._blocks: list[list[Block]] = []
        self._silent = False

    @property
    def step_number(self) -> int:
        return len(self._steps)

    @property
    def block_count(self) -> int:
        """Of the step that is being written."""
        return len(self._blocks[-1])

    @property
    def detail(self) -> Detail:
        return self.problem.options.detail

    def take_shortcut(self) -> bool:
        """Whether a shorter route may be taken. Ask only once one is found, and take it if the answer is yes.

        Every route that names other quantities than the general route does must ask, so that `values` can still give
        those. A file that gives redundants, unknowns or cycles keeps the general route, to which they refer.
        """
        problem = self.problem
        if not problem.options.shortcuts or problem.redundants or problem.unknowns or problem.options.cycles:
            return False
        self.shortened = True
        return True

    @property
    def writing(self) -> bool:
        """False while the work is silent, when a figure need not be prepared."""
        return not self._silent

    @property
    def drawings(self) -> list[Drawing]:
        """All that the figures so far show."""
        figures = (block for blocks in self._blocks for block in blocks if isinstance(block, Figure))
        return [panel.drawing for figure in figures for panel in figure.panels]

    @property
    def lines(self) -> list[Line]:
        """All that have been written so far."""
        return [block for blocks in self._blocks for block in blocks if isinstance(block, Line)]

    def step(self, title: str, common: bool = False) -> None:
        """Silent work opens no step, so that none is left empty."""
        if self._silent:
            return
        self._steps.append(Step(self.step_number + 1, title, (), common))
        self._blocks.append([])

    def add(self, *blocks: Block) -> None:
        if not self._silent:
            self._blocks[-1] += blocks

    def say(self, *parts: Part) -> None:
        """An explanation, which a brief solution leaves out."""
        with self.from_detail(Detail.NORMAL):
            self.state(*parts)

    def state(self, *parts: Part) -> None:
        """Words that the formulas need at every depth: a definition, a datum or a conclusion."""
        self.add(Text(parts))

    def from_detail(self, least: Detail) -> AbstractContextManager[None]:
        """Within this, the work is done at every depth but written only from this one up."""
        return self.silently(self.detail < least)

    def heading(self, *parts: Part) -> None:
        self.add(Heading(parts))

    def figure(self, drawing: Drawing, caption: Inline = ()) -> None:
        self.add(Figure([Panel(drawing)], caption))

    @contextmanager
    def silently(self, silent: bool = True) -> Iterator[None]:
        """Work without writing: the repeats of a calculation that a large problem shows in a table."""
        before, self._silent = self._silent, self._silent or silent
        try:
            yield
        finally:
            self._silent = before

    def define(
        self,
        name: str | Name | Along,
        formula: Term,
        dimension: Dimension = NUMBER,
        meaning: str = "",
        *,
        symbol: str | Letter | None = None,
        sense: Sense | None = None,
        rounding: Rounding | None = None,
        resolve: bool = False,
    ) -> Quantity:
        """Name a result without printing it, for a table or a matrix.

        A `Name` brings its own symbol, dimension, meaning and sense. It takes the value of a known EI, as any result
        does with `resolve`. A string's symbol is read from it: `f_1_2` is f₁₂.
        """
        tree = expr(formula)
        value = tree.value
        if isinstance(name, Name | Along):
            known = describe(self.problem, name)
            dimension, meaning, value = known.dimension, meaning or known.meaning, value.resolved()
            symbol, sense = symbol or known.symbol, sense or known.sense
        elif resolve:
            value = value.resolved()
        identity = name if isinstance(name, Name | Along) else Working.spelt(name)
        symbol = letter(symbol) if isinstance(symbol, str) else symbol or _symbol_of(Working.spelt(str(name)))
        free = self._free(str(name))
        quantity = Quantity(value, tree, symbol, dimension, free, meaning, sense, self.step_number, identity=identity)
        quantity.rounding = rounding or quantity.rounding
        self.values[free] = quantity
        return quantity

    def line(
        self,
        name: str | Name | Along,
        formula: Term,
        dimension: Dimension = NUMBER,
        meaning: str = "",
        *,
        symbol: str | Letter | None = None,
        sense: Sense | None = None,
        rounding: Rounding | None = None,
        resolve: bool = False,
        lead: Inline = (),
        general: Expr | None = None,
        solves: Equation | None = None,
        in_letters: bool = True,
        note: Inline = (),
    ) -> Quantity:
        """Name a result and print its working."""
        quantity = self.define(
            name, formula, dimension, meaning, symbol=symbol, sense=sense, rounding=rounding, resolve=resolve
        )
        self.add(Line(quantity, lead, general, solves, in_letters, note))
        return quantity

    def alias(self, name: str | Name | Along, quantity: Quantity) -> None:
        """A second name for the same number, as `N_BA` is for a bar's `N_AB`."""
        self.values.setdefault(str(name), quantity)

    def answer(self, *quantities: Quantity) -> None:
        self.answers += [quantity for quantity in quantities if quantity not in self.answers]

    def sign(self, value: Value) -> int:
        """−1, 0 or 1. Where the letters leave it open, the sample decides, and the solution states what it assumed.

        Use it wherever a sign decides a result, a word or a shape. To compare two values, pass their difference.
        """
        if not value:
            return 0
        positive = self.problem.number(value) > 0
        if value.letters:
            step = self.step_number if self.writing else 0
            self.claim(Order(ZERO, value if positive else -value, step))
        return 1 if positive else -1

    def claim(self, claim: Claim) -> None:
        """Hand the verifier something that the page asserts, and that is not a named value."""
        self._claims.append(claim)

    def check(self, name: str, passed: bool, *blocks: Block, fault: str = "") -> None:
        self.checks.append(Check(name, passed, blocks, "" if passed else fault))

    def solution(self, method: str, title: str, verifier: str) -> Solution:
        steps = tuple(
            replace(step, blocks=tuple(blocks)) for step, blocks in zip(self._steps, self._blocks, strict=True)
        )
        return Solution(
            problem=self.problem,
            method=method,
            title=title,
            verifier=verifier,
            steps=steps,
            values=self.values,
            answers=tuple(self.answers),
            listed=tuple(self.listed),
            checks=tuple(self.checks),
            accuracy=self.accuracy,
            redundants=self.redundants,
            unknowns=self.unknowns,
            shortened=self.shortened,
            force_sums=self.force_sums,
            claims=tuple(self._claims),
        )

    def _free(self, name: str) -> str:
        """A calculation that is done twice, as for two displacements, numbers its repeats."""
        free, repeat = name, 1
        while free in self.values:
            repeat += 1
            free = f"{name}_{repeat}"
        return free


def _symbol_of(name: Working) -> Letter:
    separator = "" if all(len(index) == 1 for index in name.indices) else ","
    return Letter(name.head, separator.join(name.indices))
