"""Build the site, visit it in Chromium with an empty cache, and print as JSON how long each thing took to show."""

import json
import shutil
import subprocess
import sys
from base64 import urlsafe_b64encode
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from threading import Thread
from time import perf_counter

from edit_in_browser import EDIT, FIRST_LOAD, PROBLEMS
from playwright.sync_api import Browser, Page, sync_playwright

BEAM = PROBLEMS / "two-spans.yaml"
# The longest gap between frames, while a node is dragged and the solver is busy.
WATCH_FRAMES = """() => {
  let last = performance.now();
  window.longest = 0;
  const frame = () => {
    window.longest = Math.max(window.longest, (performance.now() - last) / 1000);
    last = performance.now();
    requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
}"""


class CountedFiles(SimpleHTTPRequestHandler):
    sent = 0

    def copyfile(self, source, outputfile) -> None:
        content = source.read()
        CountedFiles.sent += len(content)
        outputfile.write(content)

    def log_message(self, *_: object) -> None:
        pass


def first_visit(browser: Browser, address: str, shown: str) -> tuple[Page, float]:
    page = browser.new_context().new_page()
    CountedFiles.sent, start = 0, perf_counter()
    page.goto(address, wait_until="commit")
    page.wait_for_selector(shown, timeout=120_000)
    return page, perf_counter() - start


def dragging(page: Page) -> float:
    page.select_option("#shapes", "Building frame")
    page.wait_for_selector("[data-node=C2]")
    page.get_by_label("Storeys").fill("9")
    page.wait_for_selector("[data-node=C9]")
    node = page.locator("[data-node=C9] circle")
    node.scroll_into_view_if_needed()
    box = node.bounding_box()
    page.mouse.move(box["x"] + 3, box["y"] + 3)
    page.mouse.down()
    page.evaluate(WATCH_FRAMES)
    page.mouse.move(box["x"] + 60, box["y"] + 3, steps=15)
    return page.evaluate("window.longest")


def measure(browser: Browser, address: str) -> dict[str, float]:
    page, example = first_visit(browser, address, "#solution section")
    page.context.close()
    text = BEAM.read_text("utf-8")
    link = urlsafe_b64encode(text.replace("udl: 60", "udl: 45").encode()).decode()
    page, new = first_visit(browser, f"{address}#problem={link}", "#solution section")
    megabytes = CountedFiles.sent / 1e6
    edits = []
    for factor in range(2, 7):
        page.wait_for_timeout(1500)
        edits.append(page.evaluate(EDIT, FIRST_LOAD.sub(rf"\g<1>{factor}*", text, count=1)))
    found = {"example": example, "new": new, "megabytes": megabytes, "edit": median(edits), "drag": dragging(page)}
    page.context.close()
    return found


def main(repeats: int) -> None:
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        site = Path(folder, "site")
        subprocess.run([sys.executable, "-m", "solutionbook", "site", BEAM, "-o", site], check=True, stdout=sys.stderr)
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(CountedFiles, directory=site)) as server:
            Thread(target=server.serve_forever, daemon=True).start()
            browser = playwright.chromium.launch(executable_path=program)
            runs = [measure(browser, f"http://127.0.0.1:{server.server_port}/") for _ in range(min(repeats, 3))]
            server.shutdown()
    print(json.dumps({name: median(run[name] for run in runs) for name in runs[0]}))


if __name__ == "__main__":
    main(int(sys.argv[1]))
