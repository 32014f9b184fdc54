"""A page on which a student works a problem one step at a time. It is one file, and checks answers by itself."""

import json
from base64 import b64encode
from hashlib import sha256
from typing import Any

from markupsafe import Markup

from solutionbook.algebra.source import label
from solutionbook.marking.answers import SENSES, scope_of
from solutionbook.marking.rework import Graph
from solutionbook.marking.sheet import conventions, explained, named_in
from solutionbook.marking.tolerance import Gauge
from solutionbook.problem.scope import SECTION_NAMES
from solutionbook.problem.units import METRES, NEWTONS, unit_named
from solutionbook.render import html
from solutionbook.render.look import PLAIN, Look
from solutionbook.render.sheet import answers, pieces
from solutionbook.resources import TEMPLATES
from solutionbook.trace import Quantity, Report, Solution, Step, letter
from solutionbook.trace.numbers import height
from solutionbook.trace.printer import Printer
from solutionbook.trace.walk import quantities_in

MOST_BOXES = 8
STATIONS = (0, 0.2, 0.45, 0.7, 1)  # along the longest member, where a function of x is compared
SCRIPTS = ("expression.js", "practice.js")
UNITS = (*NEWTONS, *METRES, *(force + length for force in NEWTONS for length in METRES), "kips", "rad", "deg", "°")


def practice_page(report: Report, look: Look = PLAIN) -> str:
    """By the report's first method."""
    solution, problem = report.solutions[0], report.problem
    printer, boxes = Printer(problem), {step.number: boxes_for(solution, step) for step in solution.steps}
    steps = [
        {
            "step": step,
            "pieces": pieces(step.blocks, problem),
            "boxes": [
                (q.name, printer.inline(q.symbol or letter(q.name or "")), explained(problem, q))
                for q in boxes[step.number]
            ],
        }
        for step in solution.steps
    ]
    data = json.dumps(_data(solution, [quantity for found in boxes.values() for quantity in found]))
    script = "\n".join((TEMPLATES / "html" / name).read_text("utf-8") for name in SCRIPTS)
    return html.document(
        "html/practice.html",
        look,
        title=problem.title,
        method=solution.title,
        question=pieces(report.question, problem),
        conventions=conventions(solution),
        steps=steps,
        answers=[answers(solution.answers, problem)] if solution.answers else [],
        data=Markup(data.replace("<", "\\u003c")),
        key=sha256((problem.title + data).encode("utf-8", "replace")).hexdigest()[:16],
        script=Markup(script),
        script_hash=Markup(b64encode(sha256(script.encode()).digest()).decode()),
    )


def boxes_for(solution: Solution, step: Step) -> list[Quantity]:
    """What the step works out and prints. Of a long table, how it starts and the results that it ends in."""
    printed = set(quantities_in(step.blocks))
    found = [q for q in named_in(solution, step) if q in printed and q.formula and any(q.formula.leaves())]
    if len(found) > MOST_BOXES:
        found = [quantity for quantity in found if quantity.value] or found
    if len(found) <= MOST_BOXES:
        return found
    results = [quantity for quantity in found if quantity in solution.answers] or found[-2:]
    chosen = set(list(dict.fromkeys([*results[: MOST_BOXES // 2], *found]))[:MOST_BOXES])
    return [quantity for quantity in found if quantity in chosen]


def _data(solution: Solution, quantities: list[Quantity]) -> dict[str, Any]:
    problem, graph = solution.problem, Graph(solution)
    gauge, scope, x = Gauge(graph), scope_of(problem), label(min(problem.x.letters))
    names = [name for name in (*SECTION_NAMES, *scope.names) if scope[name] != problem.x]
    stations = [share * graph.span for share in STATIONS]
    units = {name: unit for name in UNITS if (unit := unit_named(name))}
    return {
        "x": x,
        "stations": stations,
        "samples": [{name: scope[name].number(sample) for name in names} for sample in graph.samples],
        "units": {
            name: [unit.scale(problem.units).number(), unit.dimension.force, unit.dimension.length]
            for name, unit in units.items()
        },
        "boxes": {
            q.name: {
                "values": [[height(polynomial, at) for at in stations] for polynomial in graph.true(q)],
                "allowed": gauge.allowance(q, graph.true(q)),
                "dimension": [q.dimension.force, q.dimension.length],
                "senses": [[word, *SENSES.get(word, ())] for word in (q.sense.positive, q.sense.negative)]
                if q.sense
                else [],
            }
            for q in quantities
        },
    }
