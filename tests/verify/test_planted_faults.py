"""Faults are planted in every method's solution, one kind at a time. Each must end the command with status 3."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from click.testing import CliRunner

import solutionbook
from solutionbook import pipeline
from solutionbook.algebra import Value
from solutionbook.catalogue import METHOD_NAMES
from solutionbook.cli import cli
from solutionbook.methods.registry import objections, work_out
from solutionbook.problem.influence import Ordinate, Worst
from solutionbook.problem.quantities import Name
from solutionbook.problem.read import read_problem
from solutionbook.trace import Expr, Figure, Letter, Line, Quantity, Strong, Table
from solutionbook.trace.claims import ExactMoments, Limit, Verdict
from solutionbook.trace.drawings.common import BarForces, Diagram, FreeBodies
from solutionbook.trace.drawings.curves import AreaDiagram
from solutionbook.trace.drawings.envelope import Envelope
from solutionbook.trace.drawings.influence import LineDrawing
from solutionbook.trace.tree import Sense
from solutionbook.verify.checks import CheckFailed, checked
from solutionbook.verify.page.inspection import inspect_page

PROBLEMS = Path(__file__).parents[2] / "problems"
BEAM = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 4, "C": 9, "D": 12},
    "section": {"EI": 8000},
    "supports": {"A": "fixed", "B": "roller", "C": "roller", "D": "fixed"},
    "loads": [{"udl": 62, "member": "AB"}, {"point": 103, "member": "BC", "at": 1.5, "case": "live"}],
    "deflection_limit": "span/360",
}
SIMPLE = BEAM | {
    "nodes": {"A": 0, "B": 4, "C": 9},
    "supports": {"A": "pin", "C": "roller"},
    "find": ["uy_B", "rz_A"],
}
PROPPED = SIMPLE | {"supports": {"A": "fixed", "C": "roller"}, "find": ["uy_B"]}
CROSSED = {key: SIMPLE[key] for key in ("structure", "nodes", "supports", "loads")} | {
    "influence": ["Ry_A", "M(3)"],
    "moving": {"axles": [37, 61], "gaps": [1.3]},
}
SWAYED = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 4.2], "C": [5.3, 4.2], "D": [5.3, 0]},
    "members": ["AB", "BC", "DC"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": 37, "node": "B", "direction": "right"}],
}
OWN = {"beam": BEAM, "simple": SIMPLE, "propped": PROPPED, "crossed": CROSSED, "swayed": SWAYED}
EXAMPLES = (
    "cross-braced-panel",
    "truss-deflection",
    "portal-unequal-legs",
    "floor-grid-point-load",
    "substitute-frame",
    "sloping-chord-by-sections",
    "two-bay-collapse",
)


@cache
def problems():
    examples = [read_problem(PROBLEMS / f"{name}.yaml") for name in EXAMPLES]
    return [(problem, objections(problem)) for problem in [*map(read_problem, OWN.values()), *examples]]


@cache
def solutions_by(method):
    """By the catalogue, so a new method is tried as soon as one of these problems suits it."""
    return [work_out(problem, method) for problem, refused in problems() if not refused[method]]


def with_blocks(solution, kind, change):
    """A solution for each block of this kind that `change` alters."""
    for i, step in enumerate(solution.steps):
        for j, block in enumerate(step.blocks):
            if isinstance(block, kind) and (wrong := change(block)):
                altered = replace(step, blocks=(*step.blocks[:j], wrong, *step.blocks[j + 1 :]))
                yield replace(solution, steps=(*solution.steps[:i], altered, *solution.steps[i + 1 :]))


def with_drawings(solution, kind, change):
    def in_figure(figure):
        for index, panel in enumerate(figure.panels):
            if isinstance(panel.drawing, kind) and (wrong := change(panel.drawing)):
                panels = [*figure.panels[:index], replace(panel, drawing=wrong), *figure.panels[index + 1 :]]
                return replace(figure, panels=panels)
        return None

    return with_blocks(solution, Figure, in_figure)


def with_value(solution, quantity, wrong):
    values = {name: wrong if each is quantity else each for name, each in solution.values.items()}
    return replace(solution, values=values)


def wrong_result(solution):
    for answer in [answer for answer in solution.answers if isinstance(answer.identity, Name) and answer.value][:2]:
        yield with_value(solution, answer, replace(answer, amount=answer.value * 2, formula=None))
    for kind in (Ordinate, Worst):
        for answer in [answer for answer in solution.answers if isinstance(answer.identity, kind) and answer.value][:1]:
            yield with_value(solution, answer, replace(answer, amount=answer.value * 2, formula=None))
    for name in ("dsi", "dki", "dsi_external", "dki_axial", "load_factor"):
        if count := solution.values.get(name):
            yield with_value(solution, count, replace(count, amount=count.value + 2, formula=None))


def cells_doubled(solution):
    def doubled(cell):
        if isinstance(cell, Value):
            return cell * 2
        return cell.scaled(2) if isinstance(cell, Quantity) else cell

    def change(table):
        sizes = {
            str(cell.value if isinstance(cell, Quantity) else cell)
            for row in table.rows
            for cell in row
            if isinstance(cell, Quantity | Value)
        }
        # A few round numbers, doubled, may all be elsewhere in the working.
        return len(sizes - {"0", "1", "-1"}) > 2 and replace(
            table, rows=[[doubled(cell) for cell in row] for row in table.rows]
        )

    return with_blocks(solution, Table, change)


def diagram_negated(solution):
    def negated(diagram):
        stretches = {
            name: [replace(each, function=-each.function) for each in found]
            for name, found in diagram.stretches.items()
        }
        return replace(diagram, stretches=stretches, marks=[replace(m, ordinate=-m.ordinate) for m in diagram.marks])

    def areas_negated(diagram):
        return replace(diagram, stretches=[replace(b, edges=(b.edges[0], -b.edges[1])) for b in diagram.stretches])

    def envelope_negated(envelope):
        return replace(envelope, spans=[replace(s, largest=[-size for size in s.largest]) for s in envelope.spans])

    def line_negated(line):
        return line.response and replace(line, points=[(x, -height) for x, height in line.points])

    yield from with_drawings(solution, Diagram, negated)
    yield from with_drawings(solution, AreaDiagram, areas_negated)
    yield from with_drawings(solution, Envelope, envelope_negated)
    yield from with_drawings(solution, LineDrawing, line_negated)


def peak_doubled(solution):
    def doubled(diagram):
        marks = [replace(mark, ordinate=mark.ordinate * 2) for mark in diagram.marks]
        return any(mark.ordinate for mark in marks) and replace(diagram, marks=marks)

    def envelope_doubled(envelope):
        return replace(envelope, spans=[replace(s, at_middle=[m * 2 for m in s.at_middle]) for s in envelope.spans])

    yield from with_drawings(solution, Diagram, doubled)
    yield from with_drawings(solution, Envelope, envelope_doubled)


def times_rigidity(solution):
    """The formula in letters multiplies by EI or EA where it should divide."""

    def rigidities(tree):
        symbol = tree if isinstance(tree, Letter) else getattr(tree, "symbol", None)
        own = [tree] if symbol and symbol.base in ("EI", "EA") else []
        return own + [found for child in tree.children for found in rigidities(child)]

    def change(line):
        found = rigidities(line.general) if isinstance(line.general, Expr) and line.quantity.value else []
        return found and replace(line, general=line.general * found[0] ** 2)

    return with_blocks(solution, Line, change)


def arrows_reversed(solution):
    def reversed_(drawing):
        arrows = [replace(arrow, direction=-arrow.direction) for arrow in drawing.arrows]
        return (
            drawing.problem.loads
            and any(isinstance(a.label, Quantity) for a in arrows)
            and replace(drawing, arrows=arrows)
        )

    return with_drawings(solution, FreeBodies | BarForces, reversed_)


def senses_swapped(solution):
    results = [answer for answer in solution.answers if isinstance(answer.identity, Name) and answer.sense]
    for answer in results[:1] + results[-1:]:
        yield with_value(solution, answer, replace(answer, sense=Sense(answer.sense.negative, answer.sense.positive)))


def tension_swapped(solution):
    other = {"tension": "compression", "compression": "tension"}

    def in_table(table):
        rows = [[other.get(cell, cell) if isinstance(cell, str) else cell for cell in row] for row in table.rows]
        return any(cell in other for row in rows for cell in row if isinstance(cell, str)) and replace(table, rows=rows)

    def in_figure(drawing):
        return drawing.problem.loads and replace(drawing, forces={bar: -force for bar, force in drawing.forces.items()})

    yield from with_blocks(solution, Table, in_table)
    yield from with_drawings(solution, BarForces, in_figure)


def verdict_reversed(solution):
    for verdict in solution.claimed(Verdict):
        passes = "within" in verdict.words.text or "meets" in verdict.words.text
        wrong = replace(verdict, words=Strong("exceeds the limit." if passes else "is within the limit."))
        yield replace(solution, claims=tuple(wrong if claim is verdict else claim for claim in solution.claims))


FAULTS = (
    wrong_result,
    cells_doubled,
    diagram_negated,
    peak_doubled,
    times_rigidity,
    arrows_reversed,
    senses_swapped,
    tension_swapped,
    verdict_reversed,
)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs `solve` with the working replaced. Gives the result, and the report if one was written."""

    def solve(working, method, data=BEAM):
        file, output = tmp_path / "problem.yaml", tmp_path / "report.json"
        file.write_text(json.dumps(data))
        output.unlink(missing_ok=True)
        monkeypatch.setattr(pipeline, "work_out", working)
        result = CliRunner().invoke(cli, ["solve", str(file), "-m", method, "-o", str(output)])
        return result, json.loads(output.read_text()) if output.exists() else None

    return solve


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_every_kind_of_fault_is_caught(method, run):
    assert solutions_by(method), "add a problem that this method takes"
    missed, planted = [], set()
    for solution in solutions_by(method):
        checked(solution)
        for fault in FAULTS:
            if fault in planted and fault not in (cells_doubled, diagram_negated, times_rigidity):
                continue
            for number, wrong in enumerate(fault(solution)):
                if fault not in planted:
                    result, report = run(lambda *_, wrong=wrong: wrong, method)
                    caught = result.exit_code == 3 and "failed its own checks" in result.output and report is None
                else:
                    caught = not inspect_page(wrong).passed or fails(wrong)
                planted.add(fault)
                if not caught:
                    missed.append((fault.__name__, solution.problem.title, number))
    assert wrong_result in planted
    assert not missed


def fails(solution):
    try:
        checked(solution)
    except CheckFailed:
        return True
    return False


@pytest.mark.parametrize("fault", FAULTS)
def test_each_kind_of_fault_can_be_planted(fault):
    """Or else the test above would pass by planting nothing."""
    assert any(any(True for _ in fault(solution)) for solution in solutions_by("flexibility"))


def under_other_loads(problem, method):
    """A consistent working of the wrong problem, as with wL²/8 put for wL²/12."""
    heavier = read_problem(BEAM | {"cycles": 2, "loads": [{"udl": 93, "member": "AB"}, BEAM["loads"][1]]})
    return replace(work_out(heavier, method), problem=problem)


@pytest.mark.parametrize(
    ("method", "fault"),
    [("moment-distribution", "the limit of"), ("kani", "the limit of"), ("two-cycle", "independent solution: M_")],
)
def test_an_approximation_from_wrong_fixed_end_moments_is_caught(method, fault, run):
    result, report = run(under_other_loads, method, BEAM | {"cycles": 2})
    assert (result.exit_code, report) == (3, None)
    assert fault in result.output


@pytest.mark.parametrize(("method", "kind"), [("moment-distribution", Limit), ("two-cycle", ExactMoments)])
def test_an_understated_error_is_caught(method, kind):
    solution = work_out(read_problem(BEAM | {"cycles": 1}), method)
    claims = [replace(claim, error=claim.error / 2) if isinstance(claim, kind) else claim for claim in solution.claims]
    with pytest.raises(CheckFailed, match="past the stated error"):
        checked(replace(solution, claims=tuple(claims)))


def test_a_wrong_exact_column_is_caught():
    solution = work_out(read_problem(BEAM), "two-cycle")
    (claim,) = solution.claimed(ExactMoments)
    wrong = replace(claim, moments={name: solution.values[name] for name in claim.moments})
    with pytest.raises(CheckFailed, match="the exact M_"):
        checked(replace(solution, claims=(wrong,)))


@pytest.mark.parametrize("method", ["flexibility", "moment-distribution", "two-cycle"])
def test_a_solution_that_escapes_its_verifier_is_refused(method):
    with pytest.raises(CheckFailed, match="made no such check"):
        checked(replace(work_out(read_problem(BEAM), method), accuracy=None, claims=()))


@pytest.mark.parametrize("crash", [False, True])
def test_under_all_one_failure_leaves_the_others_written(crash, run):
    def working(problem, method):
        solution = work_out(problem, method)
        if method == "kani" and crash:
            raise KeyError("planted")
        return next(wrong_result(solution)) if method == "kani" else solution

    result, report = run(working, "all")
    methods = [solution["method"] for solution in report["solutions"]]
    assert result.exit_code == 3
    assert "`kani` failed its own checks" in result.output
    assert "kani" not in methods
    assert {"flexibility", "three-moment"} <= set(methods)
    with pytest.raises(solutionbook.CheckFailed, match="kani"):
        solutionbook.solve(BEAM, "all")
