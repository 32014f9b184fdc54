"""The built site behind a plain file server, in Chromium. The first run fetches the runtime into the user's cache."""

import html
import json
import re
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest
from click.testing import CliRunner
from web.sketching import Sketching

from solutionbook.cli import cli
from solutionbook.problem.errors import InputError
from solutionbook.resources import PROBLEMS
from solutionbook.web.jobs import do
from solutionbook.web.messages import Job
from solutionbook.web.site import downloads

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=120_000)
pytestmark = pytest.mark.xdist_group("site")  # so that it is built once

SCREENS = {
    "desktop": {"viewport": {"width": 1280, "height": 1000}},
    "phone": {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True},
}


class Files(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.server.offline:
            self.connection.close()
        elif self.server.refused and self.server.refused in self.path:
            self.send_error(503)
        else:
            super().do_GET()

    def end_headers(self):
        self.send_header("Cache-Control", "no-store")  # or the browser's own cache might pass for ours
        super().end_headers()

    def log_message(self, *_):
        pass


def site_command(*words):
    return CliRunner().invoke(cli, ["site", *map(str, words)])


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    if not shutil.which("npm"):
        pytest.skip("npm is not on the PATH")
    problems, root = tmp_path_factory.mktemp("problems"), tmp_path_factory.mktemp("host")
    for name in ("two-spans", "floor-grid-point-load"):
        shutil.copy(PROBLEMS / f"{name}.yaml", problems)
    result = site_command(problems, "-o", root / "course" / "week 4")
    if "could not fetch" in result.output:
        pytest.skip(result.output)
    assert result.exit_code == 0, result.output
    return root


@pytest.fixture
def host(built):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=built)) as server:
        server.asked, server.refused, server.offline = [], "", False
        server.address = f"http://127.0.0.1:{server.server_port}/course/week%204/"
        server.handle_error = lambda *_: None
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def visit(chromium_browser, host):
    """Opens the site as a new visitor. No script may fail, break the policy or ask anything of another address."""
    faults, contexts, ours = [], [], (host.address, "data:", "blob:")

    def opened(address=host.address, screen="desktop"):
        context = chromium_browser.new_context(**SCREENS[screen])
        contexts.append(context)
        context.set_default_timeout(120_000)
        context.on("request", lambda request: request.url.startswith(ours) or faults.append(request.url))
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
        page.goto(address)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def answer(page, name):
    return page.locator(f'#solution .answer[data-name="{name}"]')


def fetched(host, pack):
    return any(f"/store/{pack}-" in path for path in host.asked)


@pytest.mark.parametrize("screen", SCREENS)
def test_from_a_drawing_to_a_pdf_a_link_and_no_network(visit, host, screen):
    page = visit(screen=screen)
    editor = Sketching(page, touch=screen == "phone")
    page.select_option("#shapes", "Portal frame")
    page.get_by_label("Push at top").fill("0")
    expect(page.locator("#title")).to_have_text("Portal frame")
    expect(page.locator("#sheet .load")).to_have_count(1)
    page.wait_for_selector("[data-node=D]")
    page.get_by_role("button", name="Zoom out").click()
    editor.take("Member")
    editor.drag(editor.node("C"), editor.between("B", "C", 8 / 6))
    for tool, name in (("Pin", "A"), ("Roller", "D"), ("Force", "E")):
        editor.take(tool)
        editor.tap(editor.node(name))
    editor.type("Size", "12")
    editor.tap(editor.between("A", "B", 3 / 4))
    editor.type("Size", "8")
    # Moments about A: (20 × 6 × 3 + 12 × 8 + 8 × 3)/6.
    expect(answer(page, "Ry_D")).to_contain_text("80")
    assert page.evaluate("document.documentElement.scrollWidth") <= SCREENS[screen]["viewport"]["width"]
    assert not fetched(host, "typst")
    assert not fetched(host, "sympy")

    page.get_by_role("tab", name="Check my work").click()
    expect(page.locator("#status")).to_contain_text("ready for your values")
    page.fill("[name=Ry_D]", "80")
    page.keyboard.press("Enter")
    expect(page.locator(".quantity[data-status=right] input")).to_have_attribute("name", "Ry_D")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download PDF").click()
    assert Path(download.value.path()).read_bytes().startswith(b"%PDF")

    page.select_option("#method", "stiffness")
    page.wait_for_url(re.compile("method=stiffness"))
    other = visit(page.url, screen)
    expect(other.locator("#status")).to_contain_text("Stiffness method: solved")
    expect(answer(other, "Ry_D")).to_contain_text("80")

    other.evaluate("navigator.serviceWorker.ready.then(() => null)")
    host.offline = True
    other.reload()
    expect(answer(other, "Ry_D")).to_contain_text("80")


def test_an_example_shows_without_the_runtime_and_a_failed_download_is_tried_again(visit, host):
    host.refused = "/store/wasm-"
    page = visit()
    expect(answer(page, "Ry_B")).to_contain_text("188.3")
    assert page.locator("#examples option").count() == 3  # the instructor's own, and the prompt
    expect(page.locator("#engine")).to_contain_text("could not be fetched")
    editor = Sketching(page)
    editor.take("Fixed")
    editor.tap(editor.node("C"))
    host.refused = ""
    page.get_by_role("button", name="Try again").click()
    expect(answer(page, "Mz_C")).to_be_visible()


def test_a_long_job_is_cancelled_and_the_problem_stays(visit):
    page = visit()
    page.select_option("#shapes", "Building frame")
    expect(page.locator("#status")).to_contain_text("Stiffness method: solved")
    page.select_option("#method", "all")
    page.get_by_label("Storeys").fill("9")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#status")).to_contain_text("Cancelled")
    assert "C9" in page.input_value("#text")
    page.select_option("#shapes", "Warren truss")
    expect(answer(page, "Ry_A")).to_contain_text("20")  # half of two loads of 20 kN


def printed(reply):
    """All that the working prints, less the figures, whose labels may settle a rounding apart."""
    return html.unescape(re.sub(r"<svg.*?</svg>|<[^>]*>", " ", reply["html"])).split()


def test_every_example_gives_the_same_there_as_here(visit):
    page = visit()
    ask = "text => import('./requests.js').then(({ Line }) => new Line().ask('solution', { text }))"
    for example in sorted(PROBLEMS.glob("*.yaml")):
        text = example.read_text("utf-8") + "# not as it was built\n"
        there = page.evaluate(ask, text)
        assert "error" not in there, example.name
        assert printed(there) == printed(json.loads(do(Job("solution", text)).body)), example.name


def test_the_first_solution_needs_at_most_15_mb_and_the_licences_come_along(built):
    site = built / "course" / "week 4"
    later = ("typst-", "sympy-", "licences")
    first = [file for file in site.rglob("*") if file.is_file() and not file.name.startswith(later)]
    assert sum(file.stat().st_size for file in first) < 15e6
    licences = (site / "licences.txt").read_text("utf-8")
    assert all(str(pin) in licences for pin in downloads.PINS)
    assert "Mozilla Public License Version 2.0" in licences


def test_a_new_build_replaces_only_its_own_files(built, tmp_path):
    site = shutil.copytree(built / "course" / "week 4", tmp_path / "site")
    (site / "CNAME").write_text("mine")
    assert site_command(PROBLEMS / "tee-frame.yaml", "-o", site).exit_code == 0
    assert len(list(site.glob("store/example-*"))) == 1
    assert (site / "CNAME").read_text() == "mine"


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    result = site_command("-o", tmp_path)
    assert (result.exit_code, [file.name for file in tmp_path.iterdir()]) == (2, ["index.html"])


def test_a_missing_tool_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = site_command("-o", tmp_path / "site")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "Install Node.js" in result.stderr


def test_a_faulty_example_names_its_file_and_line(built, tmp_path):
    (tmp_path / "q1.yaml").write_text("structure: beam\nnodes: {A: 0, B: 4}\nsupports: {A: pin}\n")
    result = site_command(tmp_path / "q1.yaml", "-o", tmp_path / "site")
    assert (result.exit_code, (tmp_path / "site").exists()) == (2, False)
    assert "q1.yaml, line 3" in result.stderr


def test_a_download_that_fails_or_differs_is_refused(tmp_path, monkeypatch):
    wheels, cache = tmp_path / "wheels", tmp_path / "cache"
    wheels.mkdir()
    cache.mkdir()
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(wheels))
    with pytest.raises(InputError, match="pip could not fetch jinja2"):
        downloads.downloaded(downloads.JINJA, cache)
    monkeypatch.setattr(downloads, "_fetch", lambda pin, folder: (folder / "other.whl").write_text("not it"))
    with pytest.raises(InputError, match="SHA-256"):
        downloads.downloaded(downloads.JINJA, cache)
    assert list(cache.iterdir()) == []
