"""The Python API. It hands out plain objects of its own, so that the trace behind them is free to change."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from html import escape
from os import PathLike, fspath
from pathlib import Path
from textwrap import dedent
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal

from solutionbook import trace
from solutionbook.destination import check_destination
from solutionbook.figures.compose import scenes
from solutionbook.figures.painters.svg import to_svg
from solutionbook.methods.report.compose import compose
from solutionbook.pipeline import solve_problem, within_limits
from solutionbook.problem.errors import InputError
from solutionbook.problem.given_values import first_values_note, given_parameters
from solutionbook.problem.model import Problem
from solutionbook.problem.read import build_problem, read_document
from solutionbook.problem.readers.options import at_detail
from solutionbook.problem.text.document import parse
from solutionbook.render import output
from solutionbook.render.formats.data import assumes, block_data, value_data
from solutionbook.render.look import Look
from solutionbook.trace.routes import public_values
from solutionbook.verify.checks import CheckFailed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from solutionbook.figures.primitives.scene import Scene

__all__ = ["CheckFailed", "Figure", "InputError", "Mark", "Marks", "Solution", "Step", "Value", "check", "solve"]

FileName = str | PathLike[str]


def solve(
    problem: FileName | Mapping[str, Any],
    method: str | Sequence[str] | None = None,
    *,
    parameters: Mapping[str, float | str] | None = None,
) -> Solution:
    """Solve a problem: the path of its file, the YAML text of one, or a dict of the same shape.

    `method` is a name, a list of names or "all", in place of the problem's own. `parameters` take the place of its
    own values. Raises `InputError` where the input is at fault, and `CheckFailed` where the solution fails its own
    checks. A likely slip that can still be solved gives a `UserWarning`.
    """
    methods = [method] if isinstance(method, str) else list(method or ())
    source = _source(problem)
    document = parse(source, "problem") if isinstance(source, str) else read_document(source)
    given = given_parameters(document, parameters or {})
    read = build_problem(document, given)
    for warning in read.warnings:
        warnings.warn(warning, stacklevel=2)
    file = source.resolve() if isinstance(source, Path) else None
    return Solution(solve_problem(read, methods), file, first_values_note(document, given))


def check(
    problem: FileName | Mapping[str, Any],
    answers: FileName | Mapping[str, Any],
    method: str | None = None,
    *,
    tolerance: float = 0.01,
    reveal: bool = True,
    parameters: Mapping[str, float | str] | None = None,
) -> Marks:
    """Mark a student's answers: a file, its text, or a dict. `tolerance` is a share of the right value."""
    from solutionbook.marking.answers import parse_answers
    from solutionbook.marking.choosing import mark_by_best_fit

    solution = solve(problem, method, parameters=parameters)
    report = solution._report
    with within_limits(report.problem):
        source = _source(answers)
        sheet = parse_answers(source, "answers") if isinstance(source, str) else source
        found = mark_by_best_fit(report.solutions, sheet, tolerance, reveal)
    marks = {each.name: Mark(each.status, each.hint, each.step, each.expected) for each in found.marks}
    return Marks(MappingProxyType(marks), found.first_wrong, " ".join((found.verdict, *found.notes, *solution._notes)))


def _source(given: FileName | Mapping[str, Any]) -> Path | str | Mapping[str, Any]:
    """Only YAML text stays a `str`: that which has a line break or a key, and names no file."""
    if isinstance(given, Mapping):
        return given
    if isinstance(given, str) and re.search(r"\n|: |^\s*\{.*:", given):
        with suppress(OSError):  # the text may be too long for a name
            if Path(given).exists():
                return Path(given)
        return dedent(given)
    return Path(fspath(given))


@dataclass(frozen=True)
class Mark:
    status: Literal["right", "wrong", "carried"]
    hint: str
    step: int
    expected: str | None  # as the report prints it; None for a right answer, or without `reveal`


@dataclass(frozen=True)
class Marks:
    marks: Mapping[str, Mark]  # by name, in the order of the working
    first_wrong: str | None
    verdict: str

    def _repr_html_(self) -> str:
        from solutionbook.render.formats.notebook import shown_marks

        rows = []
        for name, mark in self.marks.items():
            right = f" The right value is {mark.expected}." if mark.expected else ""
            rows.append((name, mark.status, mark.hint + right))
        return shown_marks(rows, self.verdict)


@dataclass(frozen=True)
class Value:
    """A named quantity in the problem's units, as the JSON report has it."""

    expr: str  # in Python syntax, with `sqrt`
    value: float | None  # None where a letter is left
    unit: str

    def __float__(self) -> float:
        if self.value is None:
            raise ValueError(f"{self.expr} holds letters, so it has no float. Read `expr`, or give them values.")
        return self.value

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else str(self)


class Figure:
    """A figure of the report. One that runs over several pages there is several figures here."""

    def __init__(self, scene: Scene, caption: str) -> None:
        self._scene, self._caption = scene, caption

    @property
    def caption(self) -> str:
        return self._caption

    def draw(self, axes: Axes) -> None:
        """On matplotlib axes, which lose their frame and take an equal aspect."""
        from solutionbook.figures.painters.mpl import draw

        draw(self._scene, axes)

    def _repr_svg_(self) -> str:
        return to_svg(self._scene)

    def __repr__(self) -> str:
        return f"<Figure {self.caption!r}>"


@dataclass(frozen=True)
class Step:
    """A numbered step of the working."""

    number: int
    title: str
    text: str = field(repr=False)  # a line for each sentence, formula and row of a table
    values: Mapping[str, Value] = field(repr=False)  # those of the solution's `values` that belong to it
    _traced: tuple[trace.Step, Problem] | None = field(default=None, repr=False, compare=False)

    def _repr_html_(self) -> str | None:
        from solutionbook.render.formats.notebook import shown_step

        return shown_step(*self._traced) if self._traced else None


class Solution:
    """A checked solution, from `solve`. With several methods, it speaks for the first and `by_method` holds each."""

    def __init__(self, report: trace.Report, file: Path | None, notes: Sequence[str] = ()) -> None:
        self._report, self._file, self._notes = report, file, notes
        self._problem, self._first = report.problem, report.solutions[0]

    @property
    def title(self) -> str:
        return self._problem.title

    @property
    def method(self) -> str:
        return self._first.method

    @cached_property
    def values(self) -> Mapping[str, Value]:
        """The results, and the named quantities of the general route, whichever route the report takes."""
        return MappingProxyType({name: _value(self._problem, value) for name, value in self._quantities.items()})

    @cached_property
    def working(self) -> Mapping[str, Value]:
        """Every named quantity of the route that the report takes, in the order of its working."""
        return MappingProxyType({name: _value(self._problem, value) for name, value in self._first.values.items()})

    @property
    def assumes(self) -> tuple[str, ...]:
        """The inequalities between the letters under which the results and diagrams hold, such as `2*P > w*L`."""
        return tuple(assumes(self._first))

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return tuple(map(self._step, self._first.steps))

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        """Those of the question, and then those of the steps."""
        blocks = (*self._report.question, *(block for step in self._first.steps for block in step.blocks))
        return tuple(
            Figure(scene, _caption(self._problem, block))
            for block in blocks
            if isinstance(block, trace.Figure)
            for scene in scenes(block, self._problem)
        )

    @cached_property
    def by_method(self) -> Mapping[str, Solution]:
        """Each method's solution, as if it had been asked for alone."""
        reports = {solution.method: compose(self._problem, (solution,)) for solution in self._report.solutions}
        return MappingProxyType({method: Solution(report, self._file) for method, report in reports.items()})

    def save(
        self,
        path: FileName,
        *,
        engine: Literal["typst", "weasyprint"] = "typst",
        paper: Literal["a4", "letter"] = "a4",
        heading: str = "",
        logo: FileName | None = None,
        templates: FileName | None = None,
        css: FileName | None = None,
        detail: Literal["brief", "normal", "full"] | None = None,
    ) -> Path:
        """Write the report, with all its methods, whole or not at all. The ending picks the format."""
        check_destination(Path(path), [self._file])
        look = Look(engine, paper, heading, *(fspath(name) if name else None for name in (logo, templates, css)))
        for warning in output.save(self._report_at(detail), Path(path), look):
            warnings.warn(warning, stacklevel=2)
        return Path(path)

    def _repr_html_(self) -> str:
        """In a frame of its own, so that the report's styles and the notebook's leave each other alone."""
        page = escape(output.render(self._report, ".html").decode())
        style = "width:100%;height:44em;border:0;background:white;resize:vertical"
        return f'<iframe sandbox title="{escape(self.title)}" style="{style}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return f"<Solution of {self.title!r} by {', '.join(solution.method for solution in self._report.solutions)}>"

    def _report_at(self, detail: str | None) -> trace.Report:
        """Another depth prints other lines, so it is worked and checked afresh."""
        problem = at_detail(self._problem, detail)
        if problem.options.detail is self._problem.options.detail:
            return self._report
        return solve_problem(problem, [solution.method for solution in self._report.solutions])

    def _step(self, step: trace.Step) -> Step:
        text = "\n".join(line for block in step.blocks for line in _lines(self._problem, block) if line)
        values = _ValuesOnDemand(partial(self._values_of, step))
        return Step(step.number, step.title, text, values, (step, self._problem))

    def _values_of(self, step: trace.Step) -> dict[str, Value]:
        return {name: self.values[name] for name, quantity in self._quantities.items() if quantity.step == step.number}

    @cached_property
    def _quantities(self) -> dict[str, trace.Quantity]:
        return public_values(self._first)


class _ValuesOnDemand(Mapping[str, Value]):
    """A step's values. Reading a step's text must not cost the working of the general route."""

    def __init__(self, find: Callable[[], dict[str, Value]]) -> None:
        self._find = find

    @cached_property
    def _found(self) -> dict[str, Value]:
        return self._find()

    def __getitem__(self, name: str) -> Value:
        return self._found[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    def __repr__(self) -> str:
        return repr(self._found)


def _value(problem: Problem, quantity: trace.Quantity) -> Value:
    data = value_data(quantity, problem)
    return Value(data["expr"], data["value"], data["unit"])


def _caption(problem: Problem, figure: trace.Figure) -> str:
    data = block_data(figure, problem)
    return data["caption"] or "; ".join(filter(None, data["panels"]))


def _lines(problem: Problem, block: trace.Block) -> list[str]:
    data = block_data(block, problem)
    if data["kind"] == "table":
        return [data["caption"], *map(" | ".join, (*data["head"], *data["rows"]))]
    return [data.get("text", "")]
