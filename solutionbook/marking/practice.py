"""A page on which a student works a problem one step at a time. It is one file, and checks answers by itself."""

import json
from base64 import b64encode
from dataclasses import replace
from hashlib import sha256
from itertools import takewhile
from typing import Any

from markupsafe import Markup

from solutionbook.algebra.calculus import value_at
from solutionbook.algebra.source import label
from solutionbook.marking.answers import SENSES, scope_of, sense_words
from solutionbook.marking.choices.conversions import other_forms
from solutionbook.marking.foreseen import foreseen_slips
from solutionbook.marking.rework import Graph, Reading
from solutionbook.marking.scales import sets_a_scale
from solutionbook.marking.sheet import explained, named_in, units_of
from solutionbook.marking.tolerance import Gauge
from solutionbook.problem.expressions.scope import SECTION_NAMES
from solutionbook.problem.expressions.units import unit_named, unit_names
from solutionbook.problem.quantities import Role, Working
from solutionbook.render.formats import html
from solutionbook.render.layout.sheet import answers, pieces
from solutionbook.render.look import PLAIN, Look
from solutionbook.resources import TEMPLATES
from solutionbook.trace import Block, Letter, Quantity, Report, Stated, Step, Text
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.walk import quantities_in

MOST_BOXES = 8
STATIONS = (0, 0.2, 0.45, 0.7, 1)  # along the longest member, where a function of x is compared
SCRIPTS = ("expression.js", "practice.js")


def practice_page(report: Report, look: Look = PLAIN) -> str:
    """By the report's first method."""
    solution, problem = report.solutions[0], report.problem
    graph = Graph(solution)
    boxes = {step.number: boxes_for(graph, step) for step in solution.steps}
    steps = [_step(graph, step, boxes[step.number]) for step in solution.steps]
    data = json.dumps(_data(graph, [quantity for found in boxes.values() for quantity in found]))
    script = "\n".join((TEMPLATES / "html" / name).read_text("utf-8") for name in SCRIPTS)
    return html.document(
        "html/practice.html",
        look,
        title=problem.title,
        method=solution.title,
        question=pieces(report.question, problem),
        units=units_of(problem),
        steps=steps,
        answers=[answers(solution.answers, problem)] if solution.answers else [],
        data=Markup(data.replace("<", "\\u003c")),
        key=sha256((problem.title + data).encode("utf-8", "replace")).hexdigest()[:16],
        script=Markup(script),
        script_hash=Markup(b64encode(sha256(script.encode()).digest()).decode()),
    )


def _step(graph: Graph, step: Step, boxes: list[Quantity]) -> dict[str, Any]:
    """Its opening words stay in view, for they say what to do and with which signs, unless they hold the answer."""

    def guides(block: Block) -> bool:
        return isinstance(block, Text) and not any(quantity.formula for quantity in quantities_in(block))

    counting = any(quantity.role is Role.DEGREE for quantity in boxes)
    opening = [] if counting else list(takewhile(guides, step.blocks[:-1]))
    problem, scale = graph.problem, list[Block]()
    if len(boxes) > 1 and boxes[0].value and sets_a_scale(Gauge(graph), boxes[0]):
        first, *boxes = boxes
        scale = [Text(("Any multiple of these values would do. Work to the scale on which ", Stated(first), "."))]
    printer, symbols = Printer(problem), [quantity.symbol for quantity in boxes]
    labels = [_symbol(quantity, shared=symbols.count(quantity.symbol) > 1) for quantity in boxes]
    return {
        "step": step,
        "opening": pieces([*opening, *scale], problem),
        "pieces": pieces(step.blocks[len(opening) :], problem),
        "boxes": [(q.name, printer.inline(s), explained(problem, q)) for q, s in zip(boxes, labels, strict=True)],
    }


def _symbol(quantity: Quantity, shared: bool) -> Letter:
    """A column of a table may be all `M`. The rest of each name then tells them apart."""
    if quantity.symbol and not shared:
        return quantity.symbol
    name = Working.spelt(quantity.name or "")
    symbol = quantity.symbol or Letter(name.head)
    return replace(symbol, sub=",".join(dict.fromkeys(filter(None, (*symbol.sub.split(","), *name.indices)))))


def boxes_for(graph: Graph, step: Step) -> list[Quantity]:
    """What the step works out and prints. Of a long table, how it starts and the results that it ends in."""
    solution, printed = graph.solution, set(quantities_in(step.blocks))
    found = [q for q in named_in(solution, step) if q in printed and q.formula and any(q.formula.leaves())]
    if len(found) > MOST_BOXES:
        found = [quantity for quantity in found if quantity.value] or found
    if len(found) <= MOST_BOXES:
        return found
    later = (quantity for quantity in solution.values.values() if quantity.step > step.number)
    needed = {*solution.answers, *graph.behind(later, lambda quantity: quantity.name is not None)}
    results = [quantity for quantity in found if quantity in needed]
    chosen = set(list(dict.fromkeys([*results[: MOST_BOXES - 3], *found]))[:MOST_BOXES])
    return [quantity for quantity in found if quantity in chosen]


def _data(graph: Graph, quantities: list[Quantity]) -> dict[str, Any]:
    problem = graph.problem
    gauge, scope, x = Gauge(graph), scope_of(problem), label(min(problem.x.letters))
    names = [name for name in (*SECTION_NAMES, *scope.names) if scope[name] != problem.x]
    stations = [share * graph.span for share in STATIONS]
    units = {name: unit for name in unit_names() if (unit := unit_named(name))}
    hints: dict[str, int] = {}  # many slips share their words, so a box holds only a place in this list
    boxes = {quantity.name: _box(gauge, quantity, stations, hints) for quantity in quantities}
    return {
        "x": x,
        "stations": stations,
        "samples": [{name: scope[name].number(sample) for name in names} for sample in graph.samples],
        "units": {
            name: [unit.scale(problem.units).number(), unit.dimension.force, unit.dimension.length]
            for name, unit in units.items()
        },
        "boxes": boxes,
        "hints": list(hints),
    }


def _box(gauge: Gauge, quantity: Quantity, stations: list[float], hints: dict[str, int]) -> dict[str, Any]:
    def heights(reading: Reading) -> list[list[float]]:
        count = len(stations) if any(len(each) > 1 for each in reading) else 1
        return [[float(f"{value_at(each, at):.9g}") for at in stations[:count]] for each in reading]

    def right(reading: Reading, words: str) -> dict[str, Any]:
        return {"values": heights(reading), "allowed": gauge.allowance(quantity, reading), "words": words}

    graph = gauge.graph
    others = [right(graph.read(value), f"Right. {note}") for value, note in other_forms(gauge, quantity)]
    slips = foreseen_slips(gauge, quantity)
    return {
        "right": [right(graph.true(quantity), "Right."), *others],
        "slips": [[heights(reading), hints.setdefault(hint, len(hints))] for reading, hint in slips],
        "dimension": [quantity.dimension.force, quantity.dimension.length],
        "senses": [[word, *SENSES.get(word, ())] for word in sense_words(quantity.sense)],
    }
