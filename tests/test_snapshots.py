"""The plain text of every example, so that no change to a sentence or a number passes unseen.

After a change that is meant, renew them and read the difference:

    python run.py test tests/test_snapshots.py --renew-snapshots
"""

from pathlib import Path

import pytest

from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats.data import block_data
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Stated, Text

SNAPSHOTS = Path(__file__).parent / "snapshots"
BY_EVERY_METHOD = ("two-spans", "cantilever-slope-and-deflection", "two-hinged-portal")
RUNS = {path.stem: (path, []) for path in sorted(PROBLEMS.glob("*.yaml"))}
RUNS |= {f"{name}-by-all": (PROBLEMS / f"{name}.yaml", ["all"]) for name in BY_EVERY_METHOD}


def block_lines(blocks, problem):
    for block in blocks:
        data = block_data(block, problem)
        if data["kind"] == "table":
            yield f"[table] {data['caption']}"
            yield from (" | ".join(row) for row in (*data["head"], *data["rows"]))
        elif data["kind"] == "figure":
            yield f"[figure] {'; '.join(filter(None, (data['caption'], *data['panels'])))}"
        else:
            yield data["text"]


def step_lines(steps, problem):
    for step in steps:
        yield f"\n### {step.number} {step.title}"
        yield from block_lines(step.blocks, problem)


def report_lines(report):
    problem = report.problem
    yield f"# {problem.title}"
    yield from block_lines(report.question, problem)
    for solution in report.solutions:
        yield f"\n## {solution.title}"
        yield from step_lines(solution.steps, problem)
        yield "\n### Answers"
        yield from block_lines((Text((Stated(answer, answer=True),)) for answer in solution.answers), problem)
        yield "\n### Checks"
        yield from block_lines((block for check in solution.checks for block in check.blocks), problem)
    yield from step_lines((step for step in report.closing if not step.common), problem)


@pytest.mark.parametrize("name", RUNS)
def test_example_reads_as_its_snapshot(name, request):
    path, methods = RUNS[name]
    text = "".join(line.rstrip() + "\n" for line in report_lines(solve_problem(read_problem(path), methods)))
    snapshot = SNAPSHOTS / f"{name}.txt"
    if request.config.getoption("--renew-snapshots"):
        snapshot.write_text(text, "utf-8")
    assert text == snapshot.read_text("utf-8")


def test_every_snapshot_has_its_example():
    assert {path.stem for path in SNAPSHOTS.glob("*.txt")} <= RUNS.keys()
