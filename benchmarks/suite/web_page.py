"""From an edit of an example beam on the web page to its solution on the screen, in Chromium.

Each is timed by the clock, with the pause after a key, and again as CPU, which a busy computer changes less. The
yardstick is anaStruct solving and plotting a two-span beam from a cold start, timed the same way before and after.
Memory is not measured.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from time import perf_counter

from benchmarks.bench import ANASTRUCT, Bench, Cost, Result

SCRIPT = Path(__file__).parent.parent / "edit_in_browser.py"
BAR = 0.18  # about 0.3 s on a computer where anaStruct takes 1.6 s
SLOWEST = 3


def run(bench: Bench) -> Iterator[Result]:
    before = _anastruct(bench)
    done = subprocess.run([sys.executable, SCRIPT, str(bench.repeats)], capture_output=True, text=True)
    if done.returncode:
        yield Result("the page", Cost(0, 0, " ".join(done.stderr.split())[-160:]))
        return
    yardsticks = before + _anastruct(bench)
    times = json.loads(done.stdout)
    fault = next((cost.fault for both in yardsticks for cost in both if cost.fault), "")
    for index, measure in enumerate(("by the clock", "CPU")):
        yardstick = Cost(median(both[index].seconds for both in yardsticks), 0, fault)
        yield Result(f"anaStruct, {measure}", yardstick)
        delays = {name: both[index] for name, both in times.items()}
        yield Result(f"median of {len(delays)} beams, {measure}", Cost(median(delays.values()), 0), yardstick, BAR)
        slowest = sorted(delays, key=delays.get, reverse=True)[:SLOWEST]
        for name in dict.fromkeys(["two-spans", "three-spans", *slowest]):
            yield Result(f"{name}, {measure}", Cost(delays[name], 0), yardstick, BAR)


def _anastruct(bench: Bench) -> list[tuple[Cost, Cost]]:
    """A few runs, each by the clock and as CPU."""
    runs = []
    for _ in range(min(bench.repeats, 3)):
        start = perf_counter()
        cost = bench.python(ANASTRUCT, once=True)
        runs.append((Cost(perf_counter() - start, 0), cost))
    return runs
