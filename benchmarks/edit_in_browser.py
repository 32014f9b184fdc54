"""Serve the web page, edit each example beam in Chromium, and print as JSON how long its solution took to follow."""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import Page, sync_playwright

PROBLEMS = Path(__file__).parent.parent / "problems"
FIRST_LOAD = re.compile(r"\b((?:udl|point|settlement): )")

# From the key to the frame after the new working has been painted.
EDIT = """(text) => new Promise((resolve, reject) => {
  const area = document.getElementById("text");
  const watch = new MutationObserver(() => {
    watch.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
  });
  watch.observe(document.getElementById("solution"), { childList: true, subtree: true });
  setTimeout(() => reject(new Error(`no solution: ${document.getElementById("fault").textContent}`)), 30000);
  const start = performance.now();
  area.value = text;
  area.dispatchEvent(new Event("input"));
})"""


def delay(page: Page, text: str, repeats: int, cpu: Callable[[], float]) -> tuple[float, float]:
    """By the clock, and of CPU. Each edit gives the first load a new size, so that no cache holds the answer."""
    clock, work = [], []
    for factor in range(1, repeats + 2):
        before = cpu()
        clock.append(page.evaluate(EDIT, FIRST_LOAD.sub(rf"\g<1>{factor + 1}*", text, count=1)))
        page.wait_for_timeout(100)
        work.append(cpu() - before)
    return median(clock[1:]), median(work[1:])  # the first is a change of problem, not an edit


def cpu_meter(page: Page, server: psutil.Process) -> Callable[[], float]:
    """The seconds of CPU that the server, its workers and the page's main thread have had."""
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def seconds() -> float:
        metrics = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
        return metrics["TaskDuration"] + sum(sum(each.cpu_times()[:2]) for each in (server, *server.children()))

    return seconds


def main(repeats: int) -> None:
    texts = {path.stem: path.read_text("utf-8") for path in sorted(PROBLEMS.glob("*.yaml"))}
    beams = {name: text for name, text in texts.items() if "structure: beam" in text and FIRST_LOAD.search(text)}
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    command = [sys.executable, "-m", "solutionbook", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            page = playwright.chromium.launch(executable_path=program).new_page()
            page.goto(server.stdout.readline().split()[-1])
            page.wait_for_selector("#solution section")
            cpu = cpu_meter(page, psutil.Process(server.pid))
            print(json.dumps({name: delay(page, text, repeats, cpu) for name, text in beams.items()}))
        finally:
            server.terminate()


if __name__ == "__main__":
    main(int(sys.argv[1]))
