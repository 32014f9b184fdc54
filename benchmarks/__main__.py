"""Run the benchmarks and print a Markdown table for each. The exit status is 1 if any misses its bar."""

import argparse
import compileall
import os
import pkgutil
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import solutionbook
from benchmarks import suite
from benchmarks.bench import Bench


def main() -> int:
    names = [module.name for module in pkgutil.iter_modules(suite.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(names)} (default: all)")
    parser.add_argument("--repeats", type=int, default=5, help="runs of a short command; the median counts")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(names):
        parser.error(f"no benchmark is called {', '.join(sorted(unknown))}")

    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    compileall.compile_dir(solutionbook.__path__[0], quiet=1)  # as pip leaves it, and anaStruct too
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), max(arguments.repeats, 1))
        for name in arguments.names or names:
            benchmark = import_module(f"{suite.__name__}.{name}")
            print(f"\n## {name}\n\n{benchmark.__doc__}\n")
            print("| run | CPU (s) | memory (MB) | ratio | bar | |\n|---|--:|--:|--:|---|---|")
            for result in benchmark.run(bench):
                print(result.row(), flush=True)
                missed |= not result.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
