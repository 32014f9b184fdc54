"""Figures for the page, with what `static/reading.js` needs to read a diagram at the pointer."""

import json
from fractions import Fraction
from html import escape
from typing import Any

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at
from solutionbook.figures.painters.svg import to_svg
from solutionbook.figures.parts.ordinates import Plotted
from solutionbook.figures.primitives.scene import Path, Probe, Scene
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.printing.printer import Printer

KINDS = {"shear": ("V", FORCE), "moment": ("M", MOMENT), "axial": ("N", FORCE), "torque": ("T", MOMENT)}
TRIED = tuple(Fraction(step, 7) for step in range(1, 7))  # shares of a member's length


def readable_svg(scene: Scene) -> str:
    probes = (probe for shape in scene.shapes if isinstance(shape, Path) for probe in shape.probes)
    groups = "".join(f'<g data-reading="{escape(json.dumps(_reading(probe, scene)))}"/>' for probe in probes)
    return f"{to_svg(scene).removesuffix('</svg>')}{groups}</svg>"


def _reading(probe: Probe, scene: Scene) -> dict[str, Any]:
    plotted = probe.curve
    assert isinstance(plotted, Plotted)
    problem, member, stretch = plotted.diagram.problem, plotted.member, plotted.stretch
    symbol, dimension = KINDS[plotted.diagram.kind]
    reading = {
        "points": [[round(point.real, 2), round(scene.height - point.imag, 2)] for point in probe.points],
        "start": problem.number(stretch.start),
        "stop": problem.number(stretch.stop),
        "length": problem.number(member.length),
        "polynomial": floats(stretch.function, problem.sample),
        "peak": plotted.peak,
        "symbol": symbol,
        "signed": plotted.signed,
        "factor": plotted.sense,
        "unit": f" {problem.units.label(dimension)}",
        "lengthUnit": "" if member.length.letters else problem.units.length,
        "where": f"along {member.name}",
    }
    return reading | _in_letters(plotted)


def _in_letters(plotted: Plotted) -> dict[str, Any]:
    """A number times the letters, such as 0.125 wL², if the same letters serve all along. Or else the formula."""
    problem, function = plotted.diagram.problem, plotted.stretch.function
    values = [at(function, plotted.member.length * share).resolved() for share in TRIED]
    lettered = next((value for value in values if value.letters), None)
    if lettered is None:
        return {}
    printer = Printer(problem)
    letters = Value.from_terms({(next(iter(lettered.terms))[0], 1): Fraction(1)})
    if any((value / letters).letters for value in values):
        return {"formula": printer.text(function * plotted.sense)}
    return {"factor": plotted.sense / problem.number(letters), "unit": f" {printer.text(letters)}"}
