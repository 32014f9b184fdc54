"""The static site in Chromium, from a plain file server on this computer, with an empty cache.

Times are by the clock. The megabytes are those fetched for the first solution.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench, Cost, Result

SCRIPT = Path(__file__).parent.parent / "site_in_browser.py"


def run(bench: Bench) -> Iterator[Result]:
    done = subprocess.run([sys.executable, SCRIPT, str(bench.repeats)], capture_output=True, text=True)
    if done.returncode:
        yield Result("the site", Cost(0, 0, " ".join(done.stderr.split())[-160:]))
        return
    found = json.loads(done.stdout)
    yield Result("an example shows", Cost(found["example"], 0), most_seconds=1)
    yield Result("a new problem is solved", Cost(found["new"], found["megabytes"]), most_seconds=8, most_megabytes=15)
    yield Result("an edit of a beam", Cost(found["edit"], 0), most_seconds=1)
    yield Result("the longest frame of a drag, while solving", Cost(found["drag"], 0), most_seconds=0.1)
