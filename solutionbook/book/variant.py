"""One problem with one set of values: solved, checked and printed in the form that the book needs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from solutionbook.algebra import Value
from solutionbook.book.form import Form
from solutionbook.book.model import Exercise, Theory
from solutionbook.book.running.cache import Product, digest
from solutionbook.problem.along import Along
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import build_problem
from solutionbook.problem.readers.along import also_finding, parse_result
from solutionbook.problem.readers.options import at_detail
from solutionbook.problem.text.document import parse
from solutionbook.records import record

if TYPE_CHECKING:
    from solutionbook.trace import Report

Further = Callable[["Report", "Listing"], dict[str, Any]]  # a record, whose result joins the product's data

_parsed = lru_cache(maxsize=16)(parse)


@record
class Listing:
    """What the book asks of a problem file. It holds no `Path`, so a worker on any system can take it."""

    file: str  # as messages name it
    stem: str
    methods: tuple[str, ...]
    ask: tuple[str, ...]
    detail: str | None


def listing_of(exercise: Exercise) -> Listing:
    return Listing(str(exercise.file), exercise.file.stem, exercise.methods, exercise.ask, exercise.detail)


@record
class Variant:
    exercise: Listing
    text: str
    drawn: Mapping[str, Value]
    form: Form
    further: Further | None = None

    def key(self) -> str:
        """Its place in the book is no part of it, so that moving a problem does not solve it again."""
        own = self.exercise
        return digest(own.stem, own.methods, own.ask, own.detail, self.text, self.drawn, self.form.key(), self.further)

    def __call__(self) -> Product:
        from solutionbook.book.editions import problem_product

        try:
            report = _solved(self.exercise, self.text, tuple(self.drawn.items()), self.form.markup in ("quiz", "csv"))
        except InputError as error:
            return Product({"unfit": str(error), "why": error.message}, keep=False)
        except Exception as error:
            return self._failed(error)
        if unknown := _unknown_name(report, self.exercise):
            return Product({"failed": str(unknown)}, keep=False)
        try:
            product = problem_product(report, self.exercise.ask, self.form, self.key()[:12])
            if self.further:
                product.data.update(self.further(report, self.exercise))
            return product
        except InputError:  # a template's fault, which every problem would repeat
            raise
        except Exception as error:
            return self._failed(error)

    def _failed(self, error: Exception) -> Product:
        from solutionbook.verify.checks import CheckFailed

        summary = str(error).strip().partition("\n")[0][:200]
        ours = f"{self.exercise.file}: solutionbook met a fault of its own ({type(error).__name__}: {summary})."
        return Product({"failed": str(error) if isinstance(error, CheckFailed) else ours}, keep=False)


@record
class TheoryText:
    theory: Theory
    form: Form

    def key(self) -> str:
        return digest(replace(self.theory, number=0), self.form.key())

    def __call__(self) -> Product:
        from solutionbook.book.editions import theory_product

        return theory_product(self.theory, self.form)


@lru_cache(maxsize=1)  # a problem that does not vary is solved once for a whole class
def _solved(exercise: Listing, text: str, drawn: tuple[tuple[str, Value], ...], by_name: bool) -> Report:
    """By the general route, if the book asks for a quantity of its working that a shorter route would change.

    A book that lists its answers `by_name` asks for them all. For a problem with no loads they are a matrix's entries.
    """
    from solutionbook.pipeline import solve_problem, without_shortcuts
    from solutionbook.trace.routes import refers_to_general_route

    problem = at_detail(build_problem(_parsed(text, exercise.file), dict(drawn) or None), exercise.detail)
    report = solve_problem(problem, exercise.methods)
    if further := _sections_lacking(report, exercise):
        problem = also_finding(problem, further)
        report = solve_problem(problem, exercise.methods)
    asked = list(exercise.ask)
    if by_name and not asked and not problem.loads:
        asked = [answer.name or "" for solution in report.solutions for answer in solution.answers]
    if any(refers_to_general_route(solution, asked) for solution in report.solutions):
        return solve_problem(without_shortcuts(problem), exercise.methods)
    return report


def _sections_lacking(report: Report, exercise: Listing) -> list[Along]:
    """The results along the structure that the book asks for, and that the problem's own `find` does not."""
    lacking = []
    for text in exercise.ask:
        if not any(text in solution.values for solution in report.solutions):
            with suppress(InputError):  # `_unknown_name` reports it
                lacking.append(parse_result(text, report.problem))
    return [name for name in lacking if isinstance(name, Along)]


def _unknown_name(report: Report, exercise: Listing) -> InputError | None:
    from solutionbook.problem.errors import did_you_mean

    known = [name for solution in report.solutions for name in solution.values]
    for name in exercise.ask:
        if name not in known:
            mend = f"{did_you_mean(name, known)} A displacement must be in the problem's `find`.".strip()
            return report.problem.error(f"the book asks for `{name}`, which the solution does not give.", mend=mend)
    return None
