"""Determinate beams, plain and awkward, for the methods that find slopes and deflections."""

from importlib import import_module
from itertools import pairwise
from random import Random

from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.trace import Equation, Heading, Line, Text, Worksheet
from solutionbook.trace.printing.printer import Printer, plain_runs

GUIDE = {"restrain": ["x", "rz"]}
SPRING = {"restrain": ["x"], "spring": {"y": 4000}}
# Supports and hinges, on the nodes A to E.
TABULATED = [
    ({"A": "pin", "E": "roller"}, ""),
    ({"A": SPRING, "E": "roller"}, ""),
    ({"A": "fixed"}, ""),
    ({"E": "fixed"}, ""),
    ({"E": {"restrain": ["x", "y"], "spring": {"rz": 9000}}}, ""),
]
LAYOUTS = [
    *TABULATED,
    ({"B": "pin", "D": "roller"}, ""),
    ({"A": "pin", "C": {"type": "roller", "angle": 30}}, ""),
    ({"C": "fixed"}, ""),
    ({"A": GUIDE, "D": "roller"}, ""),
    ({"A": "roller", "E": GUIDE}, ""),
    ({"B": "roller", "C": GUIDE}, ""),
    ({"A": "fixed", "D": "roller"}, "B"),
    ({"A": "roller", "E": "fixed"}, "C"),
    ({"A": "fixed", "E": {"restrain": ["y", "rz"]}}, "BD"),
    ({"A": "fixed", "E": {"restrain": ["rz"]}}, "C"),
    ({"A": SPRING, "C": "roller", "E": "roller"}, "C"),
    ({"A": "pin", "C": "roller", "E": "roller"}, "B"),
    ({"A": "fixed", "C": "roller", "E": "roller"}, "BD"),
]


OVERHANGING = [
    ({"A": "pin", "D": "roller"}, ""),
    ({"B": "pin", "E": "roller"}, ""),
    ({"B": "pin", "D": "roller"}, ""),
    ({"A": "roller", "C": SPRING}, ""),
    ({"C": "fixed"}, ""),
]
PROPPED_OR_FIXED = [
    ({"A": "fixed", "E": "roller"}, ""),
    ({"A": "roller", "E": "fixed"}, ""),
    ({"A": "fixed", "D": "roller"}, ""),
    ({"B": "roller", "E": "fixed"}, ""),
    ({"A": "fixed", "E": {"spring": {"y": 4000}}}, ""),
    ({"A": "fixed", "E": {"restrain": ["y", "rz"]}}, ""),
]


def awkward_beam(seed, tabulated=False, layouts=None):
    """It asks for every slope and deflection. Members may be named from the right, and x need not start at zero."""
    draw = Random(f"awkward {seed}")
    layouts = layouts or (TABULATED if tabulated else LAYOUTS)
    supports, hinges = layouts[seed % len(layouts)]
    xs = [draw.choice([0, 0, -3])]
    for _ in range(4):
        xs.append(xs[-1] + draw.choice([2, 3, 3]))
    names = [a + b if draw.random() < 0.8 else b + a for a, b in pairwise("ABCDE")]
    sections = [20000 if tabulated else draw.choice([20000, 20000, 40000]) for _ in names]
    if not tabulated and draw.random() < 0.2:
        sections[draw.randrange(4)] = "rigid"
    loads = [_load(draw, names, hinges) for _ in range(draw.randint(1, 3))]
    if draw.random() < 0.2:
        loads.append({"settlement": "8 mm", "node": next(n for n, s in supports.items() if s is not GUIDE)})
    if draw.random() < 0.2 and (tabulated or "rigid" not in sections):
        gradient = {"temperature": {"top": 5, "bottom": 30}, "depth": 0.5, "alpha": 1e-5}
        loads.append(gradient | {"member": "AE" if tabulated else draw.choice(names)})
    slopes = [f"rz_{end}" for a, b in pairwise("ABCDE") for end in (a + b, b + a)]
    return {
        "structure": "beam",
        "nodes": dict(zip("ABCDE", xs, strict=True)),
        "members": {name: {"EI": section} for name, section in zip(names, sections, strict=True)},
        "supports": supports,
        "hinges": list(hinges),
        "loads": loads,
        "convention": draw.choice(["ccw", "cw"]),
        "find": [*(f"uy_{node}" for node in "ABCDE"), *slopes, "uy_max"],
    }


def _load(draw, members, hinges):
    size, turn = draw.randint(2, 12), draw.choice(["cw", "ccw"])
    run = draw.choice([*members, "AE", "AC", "EC", "BD"])
    extent = draw.choice([{}, {}, {"from": 0.5}, {"to": 1.5}])
    return draw.choice(
        [
            {"point": 5 * size, "node": draw.choice("ABCDE")},
            {"point": 5 * size, "member": run, "at": 1, "direction": draw.choice(["down", "up", -60])},
            {"udl": size, "member": run} | extent,
            {"linear": draw.sample([0, size, 15, -6], 2), "member": run} | extent,
            {"moment": 6 * size, "member": run, "at": 1, "direction": turn},
            {"moment": 6 * size, "node": draw.choice([n for n in "ABCDE" if n not in hinges]), "direction": turn},
        ]
    )


def beam(nodes, supports, *loads, **more):
    return {"structure": "beam", "nodes": nodes, "supports": supports, "loads": list(loads)} | more


def solved(problem, method):
    """It raises unless the independent solution, equilibrium and the audit all agree."""
    return solve_problem(read_problem(problem), [method]).solutions[0]


def results(problem, method):
    return {name: quantity.value for name, quantity in solved(problem, method).values.items()}


def own_work(solution):
    """The names that the method defined before the closing steps."""
    work = Worksheet(solution.problem)
    import_module(f"solutionbook.methods.deflections.{solution.method.replace('-', '_')}").METHOD.solve(work)
    return set(work.values)


def wording(solution):
    """Its sentences and lines, as plain text."""
    printer, lines = Printer(solution.problem), []
    for block in (block for step in solution.steps for block in step.blocks):
        if isinstance(block, Text | Heading):
            lines.append(printer.text(block.parts))
        elif isinstance(block, Line | Equation):
            shown = printer.display(block)
            lines.append(" ".join(map(plain_runs, (shown.lead, [shown.math], shown.tail))))
    return "\n".join(lines)
