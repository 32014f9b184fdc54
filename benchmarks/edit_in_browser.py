"""Serve the web page, edit each example beam in Chromium, and print as JSON how long its solution took to follow."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median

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


def delay(page: Page, text: str, repeats: int) -> float:
    """Each edit gives the first load a size that it has not had, so that no cache holds the answer."""
    delays = []
    for factor in range(1, repeats + 2):
        delays.append(page.evaluate(EDIT, FIRST_LOAD.sub(rf"\g<1>{factor + 1}*", text, count=1)))
        page.wait_for_timeout(100)
    return median(delays[1:])  # the first is a change of problem, not an edit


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
            print(json.dumps({name: delay(page, text, repeats) for name, text in beams.items()}))
        finally:
            server.terminate()


if __name__ == "__main__":
    main(int(sys.argv[1]))
