"""Measure a command in a process of its own. Needs `os.wait4`, so Linux or macOS."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

PROBLEMS = Path(__file__).parent.parent / "problems"
TWO_SPANS = PROBLEMS / "two-spans.yaml"
ANASTRUCT = Path(__file__).parent / "anastruct_beam.py"
MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # in the units of ru_maxrss


@dataclass(frozen=True)
class Cost:
    seconds: float  # of CPU, user and system, with its child processes
    megabytes: float
    fault: str = ""  # what it said, if it failed


@dataclass(frozen=True)
class Result:
    label: str
    cost: Cost
    against: Cost | None = None
    most_ratio: float | None = None
    most_seconds: float | None = None
    most_megabytes: float | None = None

    @property
    def ratio(self) -> float:
        return self.cost.seconds / self.against.seconds if self.against else 0.0

    @property
    def bars(self) -> list[tuple[float, float, str]]:
        bars = (
            (self.ratio, self.most_ratio, "×"),
            (self.cost.seconds, self.most_seconds, " s"),
            (self.cost.megabytes, self.most_megabytes, " MB"),
        )
        return [(measured, most, unit) for measured, most, unit in bars if most is not None]

    @property
    def fault(self) -> str:
        return self.cost.fault or (self.against.fault if self.against else "")

    @property
    def met(self) -> bool:
        return not self.fault and all(measured <= most for measured, most, _ in self.bars)

    def row(self) -> str:
        ratio = f"{self.ratio:.2f}" if self.against else ""
        bars = ", ".join(f"{most:g}{unit}" for _, most, unit in self.bars)
        verdict = f"FAILED: {self.fault}" if self.fault else "MISSED" if not self.met else "met" if bars else ""
        return f"| {self.label} | {self.cost.seconds:.2f} | {self.cost.megabytes:.0f} | {ratio} | {bars} | {verdict} |"


def median(costs: list[Cost]) -> Cost:
    """Or a run that failed, if any did."""
    failed = [cost for cost in costs if cost.fault]
    return failed[0] if failed else sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]


@dataclass
class Bench:
    """The runner itself must stay small: a child's peak memory is never reported below its parent's at the fork."""

    folder: Path  # scratch, and the working folder of every command
    repeats: int

    def python(self, *arguments: str | Path, once: bool = False) -> Cost:
        """The median run. One before them fills the caches of fonts and files, as any earlier use would."""
        costs = [self._measure([sys.executable, *map(str, arguments)]) for _ in range(1 if once else 1 + self.repeats)]
        return median(costs[-self.repeats :])

    def solve(self, problem: Path, method: str, once: bool = False) -> Cost:
        return self.python("-m", "solutionbook", "solve", problem, "-m", method, "-o", "solution.pdf", once=once)

    @cached_property
    def two_spans(self) -> Cost:
        """The yardstick: a two-span beam from a cold start to its PDF."""
        return self.solve(TWO_SPANS, "flexibility")

    def in_turn(self, first: Callable[[], Cost], second: Callable[[], Cost]) -> tuple[Cost, Cost]:
        """The median of each, run alternately, since a computer's speed drifts from one minute to the next."""
        pairs = [(first(), second()) for _ in range(self.repeats)]
        return median([cost for cost, _ in pairs]), median([cost for _, cost in pairs])

    def beside_two_spans(self, problem: Path, method: str) -> tuple[Cost, Cost]:
        return self.in_turn(
            lambda: self.solve(problem, method, once=True), lambda: self.solve(TWO_SPANS, "flexibility", once=True)
        )

    def write(self, name: str, problem: dict[str, object]) -> Path:
        path = self.folder / f"{name}.json"
        path.write_text(json.dumps(problem), "utf-8")
        return path

    def methods_for(self, problem: Path) -> list[str]:
        listing = subprocess.check_output([sys.executable, "-m", "solutionbook", "methods", problem], encoding="utf-8")
        return listing.partition("These methods apply:")[2].partition("These do not:")[0].split()

    def _measure(self, command: list[str]) -> Cost:
        with tempfile.TemporaryFile() as errors:
            process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            errors.seek(0)
            said = " ".join(errors.read().decode(errors="replace").split())[-160:]
        fault = f"status {process.returncode}: {said}" if process.returncode else ""
        return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / MEGABYTE, fault)
