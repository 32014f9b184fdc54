"""A report as plain data, and as JSON."""

import json
from typing import Any

from solutionbook.algebra.source import python_source
from solutionbook.problem.model import Problem
from solutionbook.render.layout.tables import name_in
from solutionbook.trace.blocks import Block, Figure, Heading, Inline, Line, Span, Table, Text
from solutionbook.trace.orders import Order
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer, plain_runs
from solutionbook.trace.routes import general_route, listed_answers, public_values
from solutionbook.trace.solution import Report, Solution, Step
from solutionbook.trace.tree import Quantity

Data = dict[str, Any]


def to_json(data: Data) -> bytes:
    return (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode("utf-8", "backslashreplace")


def report_data(report: Report) -> Data:
    problem = report.problem
    return {
        "format": 1,
        "title": problem.title,
        "convention": problem.convention,
        "units": {"force": problem.units.force, "length": problem.units.length},
        "question": [block_data(block, problem) for block in report.question],
        "solutions": [solution_data(solution) for solution in report.solutions],
    }


def solution_data(solution: Solution) -> Data:
    problem = solution.problem
    values = working = {name: value_data(quantity, problem) for name, quantity in solution.values.items()}
    if solution.general:
        values = {name: value_data(quantity, problem) for name, quantity in public_values(solution).items()}
    return {
        "method": solution.method,
        "values": values,
        "working": working,
        "answers": list(listed_answers(general_route(solution))),
        "assumes": assumes(solution),
        "checks": [{"name": check.name, "passed": check.passed} for check in solution.checks],
        "steps": [step_data(step, problem) for step in solution.steps],
    }


def assumes(solution: Solution) -> list[str]:
    """The inequalities between the letters under which its results and diagrams hold, as Python."""
    orders = [*solution.problem.assumptions, *(order.sides for order in solution.claimed(Order))]
    return [f"{python_source(larger.resolved())} > {python_source(smaller.resolved())}" for smaller, larger in orders]


def value_data(quantity: Quantity, problem: Problem) -> Data:
    value = quantity.value.resolved()
    return {
        "expr": python_source(value),
        "value": None if value.letters else value.number(),
        "unit": problem.units.label(quantity.dimension, ascii_only=True),
        "meaning": quantity.meaning,
        "step": quantity.step,
    }


def step_data(step: Step, problem: Problem) -> Data:
    return {"number": step.number, "title": step.title, "blocks": [block_data(block, problem) for block in step.blocks]}


def block_data(block: Block, problem: Problem) -> Data:
    printer = Printer(problem)
    match block:
        case Text(parts):
            return {"kind": "text", "text": printer.text(parts)}
        case Heading(parts):
            return {"kind": "heading", "text": printer.text(parts)}
        case Figure(panels, caption):
            captions = [printer.text(panel.caption) for panel in panels]
            return {"kind": "figure", "caption": printer.text(caption), "panels": captions}
        case Table():
            return _table_data(block, printer)
    shown = printer.display(block)
    words = (plain_runs(shown.lead), plain(shown.math), plain_runs(shown.tail), shown.label and f"({shown.label})")
    named = {"name": block.quantity.name} if isinstance(block, Line) and block.quantity.name else {}
    return {"kind": "line", "text": " ".join(filter(None, words)), **named}


def _table_data(table: Table, printer: Printer) -> Data:
    def texts(cell: Inline | Span) -> list[str]:
        """A cell that covers several columns is repeated in each."""
        return texts(cell.content) * cell.columns if isinstance(cell, Span) else [printer.text(cell, units=False)]

    head = [[text for cell in cells for text in texts(cell)] for cells in table.head]
    rows = [list(map(plain_runs, cells)) for cells in printer.cells(table)]
    names = [[name_in(cell) for cell in cells] for cells in table.rows]
    named = {"names": names} if any(map(any, names)) else {}
    return {"kind": "table", "caption": printer.text(table.caption), "head": head, "rows": rows, **named}
