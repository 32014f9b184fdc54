"""What a proofreader would mark, over the force and area methods."""

import re
from functools import cache

import pytest

from solutionbook.methods.registry import objections
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Figure, Heading, Line, Span, Table, Text
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer, plain_runs
from solutionbook.trace.walk import quantities_in

METHODS = (
    "indeterminacy", "equilibrium", "unit-load", "flexibility", "least-work",
    "three-moment", "column-analogy", "conjugate-beam", "moment-area", "standard-cases",
)  # fmt: skip
STEEL = {"E": "200 GPa", "I": "8000 cm^4"}
GRADIENT = {"temperature": {"top": 10, "bottom": 40}, "depth": 0.5, "alpha": 1e-5, "member": "AB"}


def beam(nodes, supports, *loads, **more):
    return {"structure": "beam", "nodes": nodes, "supports": supports, "loads": list(loads), **more}


AWKWARD = {
    "heated": beam({"A": 0, "B": 6}, {"A": "fixed", "B": "fixed"}, GRADIENT, section={"EI": 20000}),
    "spans": beam(
        {"A": 0, "B": 5, "C": 11, "D": 15, "E": 20},
        {"A": "fixed", "B": "roller", "C": "roller", "D": "roller", "E": "fixed"},
        {"linear": [4, 12], "member": "AB"},
        {"udl": 8, "member": "BC", "from": 1, "to": 4},
        {"moment": 15, "member": "CD", "at": 1, "direction": "cw"},
        {"settlement": "8 mm", "node": "C"},
        section=STEEL,
    ),
    "overhang": beam(
        {"A": 0, "B": 6, "C": 8},
        {"A": "pin", "B": "roller"},
        {"udl": 8, "member": "AB", "from": 1, "to": 4},
        {"point": 10, "node": "C"},
        find=["uy_C", "rz_A", "uy_max"],
    ),
    "letters": beam(
        {"A": 0, "B": "L/2", "C": "L"},
        {"A": "pin", "C": "roller"},
        {"udl": "w", "member": "all"},
        symbols=["w", "L"],
        find=["uy_B"],
    ),
    "inclined": {
        "structure": "frame",
        "units": {"force": "kip", "length": "ft"},
        "nodes": {"A": [0, 0], "B": [6, 8], "C": [18, 8]},
        "members": ["AB", "BC"],
        "section": {"E": "29000 ksi", "I": "500 in^4"},
        "supports": {"A": "pin", "C": {"type": "roller", "angle": 30}},
        "loads": [{"udl": 2, "member": "AB", "per": "projection"}, {"point": 10, "node": "B", "direction": -60}],
        "find": ["ux_B"],
    },
}
EXAMPLES = (
    "compound-beam-with-a-pin", "count-a-hinged-frame", "cross-braced-panel", "floor-grid-point-load",
    "portal-with-inclined-leg", "roof-truss-by-joints", "truss-deflection", "two-spans-matrix-only",
)  # fmt: skip
SLIPS = {
    "a doubled space or stop": r"\S  +\S|\.\.|, ,| [.,;] ",
    "a plural after one": r"\b(1|one) (member|bar|joint|reaction|equation|span|rotation|translation|release)s\b",
    "a signed zero": r"−0(?![.\d])",
    "two signs together": r"(?<!_)[+−] [+−]",
    "a letter equal to itself": r"(?<![\w′/])(?<![−+×] )([A-Za-z]) = \1(?=[ .,:]*(?:$|and))",
    "a sentence run into the next": r"[a-z]{2}\.[A-Z]",
}
# These quote the ordinates of a tabulated function or of a drawn diagram.
READ_OFF = ("Superposition", "Final forces", "The M/EI diagram and its areas")


@cache
def problem_named(name):
    return read_problem(AWKWARD.get(name) or PROBLEMS / f"{name}.yaml")


@cache
def report(name, method):
    return solve_problem(problem_named(name), [method])


def lines_of(printer, block):
    if isinstance(block, Text | Heading):
        return [printer.text(block.parts)]
    if isinstance(block, Table):
        cells = (cell.content if isinstance(cell, Span) else cell for row in (*block.head, *block.rows) for cell in row)
        return [printer.text(block.caption), *(printer.text(cell, units=False) for cell in cells)]
    if isinstance(block, Figure):
        return [printer.text(block.caption)]
    shown = printer.display(block)
    return [f"{plain_runs(shown.lead)} {plain(shown.math)}".strip()]


def page(name, method):
    made = report(name, method)
    solution = made.solutions[0]
    blocks = [*made.question, *(block for each in (*solution.steps, *solution.checks) for block in each.blocks)]
    return "\n".join(line.strip() for block in blocks for line in lines_of(Printer(made.problem), block))


def methods_for(name):
    refused = objections(problem_named(name))
    return [method for method in METHODS if not refused[method]]


def quoted_by(formula):
    for leaf in formula.leaves():
        yield from quoted_by(leaf.formula) if leaf.inline and leaf.formula else [leaf]


@pytest.mark.parametrize("name", [*AWKWARD, *EXAMPLES])
def test_no_slip_of_the_pen(name):
    for method in methods_for(name):
        lines = page(name, method).splitlines()
        for slip, pattern in SLIPS.items():
            found = [line for line in lines if re.search(pattern, line)]
            assert not found, f"{slip} by {method}"


@pytest.mark.parametrize("name", [*AWKWARD, *EXAMPLES])
def test_a_line_quotes_only_results_that_were_printed_before_it(name):
    for method in methods_for(name):
        printed = set()
        for step in report(name, method).solutions[0].steps:
            for block in step.blocks:
                if isinstance(block, Line) and block.quantity.formula and step.title not in READ_OFF:
                    worked = [q for q in quoted_by(block.quantity.formula) if q.formula and q.value]
                    unseen = [q.name for q in worked if q.value.resolved() not in printed]
                    assert not unseen, f"{block.quantity.name} by {method}"
                for quantity in [block.quantity] if isinstance(block, Line) else quantities_in(block):
                    printed |= {quantity.value.resolved(), -quantity.value.resolved()}
                    if isinstance(block, Table) and quantity.formula:  # a column may leave out a common factor, 1/EA
                        same = [leaf for leaf in quantity.formula.leaves() if leaf.rounding is quantity.rounding]
                        printed |= {leaf.value.resolved() for leaf in same}


@pytest.mark.parametrize(
    ("name", "method", "words"),
    [
        ("inclined", "unit-load", "runs on a slope of 30°"),
        ("inclined", "unit-load", "10 kip down and to the right (at 60° to the horizontal)"),
        ("inclined", "unit-load", "reaction at C\n−0.5\n0.866"),
        ("inclined", "unit-load", "1 ksi = 144 kip/ft²"),
        ("inclined", "unit-load", "2 × 0.6²x²/2"),
        ("spans", "flexibility", "8 kN/m over BC between 1 m and 4 m from B"),
        ("spans", "flexibility", "settles by 8\u00a0mm (0.008 m)"),
        ("spans", "flexibility", "X_1 = M_A, X_2 = M_BA, X_3 = M_CB, X_4 = M_DC and X_5 = M_E"),
        ("spans", "flexibility", "Take each span by itself"),
        ("spans", "three-moment", "CD, just after x = 1:"),
        ("heated", "flexibility", "−0.0018 × 20000 = −36"),  # the half beam: αΔT/h × 3 m
        ("letters", "standard-cases", "w over its whole length"),
        ("overhang", "conjugate-beam", "R′_A × 1"),
        ("two-hinged-portal", "least-work", "AB, x from A:"),
        ("cross-braced-panel", "flexibility", "it causes no reactions"),
    ],
)
def test_the_page_gives_what_the_working_needs(name, method, words):
    assert words in page(name, method)


def test_a_force_that_a_unit_case_has_is_not_called_zero_in_every_case():
    assert "zero in every case" not in page("heated", "flexibility")


@pytest.mark.parametrize(
    ("name", "rounded"), [("knee-frame-in-letters", False), ("overhanging-beam", False), ("portal-unequal-legs", True)]
)
def test_a_balance_speaks_of_rounding_only_where_a_figure_is_rounded(name, rounded):
    method = "equilibrium" if name == "overhanging-beam" else "flexibility"
    assert ("balance, to the figures shown" in page(name, method)) == rounded


def test_a_solution_in_letters_is_not_said_to_be_rounded():
    assert "rounded" not in page("knee-frame-in-letters", "flexibility")


def test_without_loads_there_are_none_to_take_off():
    assert "the loads" not in page("two-spans-matrix-only", "flexibility")


def test_a_beam_is_also_counted_with_its_horizontal_forces_and_movements():
    fixed = beam({"A": 0, "B": 3, "C": 6}, {"A": "fixed", "C": "fixed"})
    values = solve_problem(read_problem(fixed), ["indeterminacy"]).solutions[0].values
    assert [values[name].value for name in ("dsi", "dsi_general", "dki", "dki_axial")] == [2, 3, 2, 3]
