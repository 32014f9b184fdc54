"""From an edit of an example beam on the web page to its solution on the screen, in Chromium.

These times are by the clock, not of CPU, and include the pause after a key. Memory is not measured.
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
SLOWEST = 5


def run(bench: Bench) -> Iterator[Result]:
    done = subprocess.run([sys.executable, SCRIPT, str(bench.repeats)], capture_output=True, text=True)
    if done.returncode:
        yield Result("the page", Cost(0, 0, " ".join(done.stderr.split())[-160:]))
        return
    delays = json.loads(done.stdout)
    yield Result(f"median of {len(delays)} beams", Cost(median(delays.values()), 0), most_seconds=BAR)
    for name in dict.fromkeys(["two-spans", *sorted(delays, key=delays.get, reverse=True)[:SLOWEST]]):
        yield Result(name, Cost(delays[name], 0), most_seconds=BAR)
