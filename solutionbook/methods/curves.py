"""What an arch or a cable says of itself, where a framework is asked about its members."""

from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from typing import Any, NoReturn

from solutionbook.catalogue import CURVE_KINDS
from solutionbook.methods.declaration import WITH_POLYNOMIALS, DoesNotApply, Method
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Block, Figure, Part
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import Sketch


@record(kw_only=True)
class CurveKind:
    """A kind's module declares one of these as `KIND`, and `solutionbook.catalogue` lists that module."""

    usual_method: Callable[[Problem], str]
    require_stable: Callable[[Problem], None]  # raises `InputError`, with the cause
    is_determinate: Callable[[Problem], bool]  # and linear, so that each load case can be given alone
    statement: Callable[[Problem, Sequence[Method[Any]]], Iterable[Part]]  # for a file that has none
    figure: Callable[[Problem], Figure]  # of the question. Nothing is solved yet, and it may be unstable
    convention: Callable[[Problem], str]  # the signs, for the question and the answer sheet
    data: Callable[[Problem], Iterable[Block]]  # what the working quotes and the figure does not show


def curve_kind(problem: Problem) -> CurveKind:
    kind: CurveKind = import_module(f"solutionbook.methods.{CURVE_KINDS[problem.kind]}").KIND
    return kind


def sketch_of(problem: Problem, dimensions: bool) -> Drawing:
    """Any structure with its loads, for a step that serves every kind."""
    if problem.curve:
        return curve_kind(problem).figure(problem).panels[0].drawing
    return Sketch(problem, dimensions=dimensions)


def not_for_curves(name: str) -> Method[Any]:
    """Stands for a method that has no module for the problem's kind, so that its own is never imported."""
    reason = "it takes structures of straight members only"

    def refuse(*_: object) -> NoReturn:
        raise DoesNotApply(reason)

    title = name.replace("-", " ").capitalize()
    return Method(
        title=title, objection=lambda _: reason, solve=refuse, close=refuse, verifier="", loads=WITH_POLYNOMIALS
    )
