"""From an edit of an example beam on the web page to its solution on the screen, in Chromium.

Each is timed by the clock, with the pause after a key, and again as CPU, which a busy computer changes less. Memory is
not measured.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.bench import Bench, Cost, Result

SCRIPT = Path(__file__).parent.parent / "edit_in_browser.py"
BAR = 0.3
SLOWEST = 3


def run(bench: Bench) -> Iterator[Result]:
    done = subprocess.run([sys.executable, SCRIPT, str(bench.repeats)], capture_output=True, text=True)
    if done.returncode:
        yield Result("the page", Cost(0, 0, " ".join(done.stderr.split())[-160:]))
        return
    times = json.loads(done.stdout)
    for index, measure in enumerate(("by the clock", "CPU")):
        delays = {name: both[index] for name, both in times.items()}
        yield Result(f"median of {len(delays)} beams, {measure}", Cost(median(delays.values()), 0), most_seconds=BAR)
        for name in dict.fromkeys(["two-spans", *sorted(delays, key=delays.get, reverse=True)[:SLOWEST]]):
            yield Result(f"{name}, {measure}", Cost(delays[name], 0), most_seconds=BAR)
