"""What the tests need beyond pip. Each fixture skips where its program is missing, unless skips are forbidden."""

import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

NO_SKIPS = "SOLUTIONBOOK_NO_SKIPS"

settings.register_profile(
    "quick", max_examples=25, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=1000, derandomize=False)
settings.load_profile("quick")

# Our matrices are small, and BLAS threads would only fight pytest's own workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_addoption(parser):
    parser.addoption("--renew-snapshots", action="store_true", help="write tests/snapshots anew from today's output")


def _forbid_skip(report):
    if report.skipped and os.environ.get(NO_SKIPS):
        reason = report.longrepr[-1] if isinstance(report.longrepr, tuple) else "an expected failure"
        report.outcome, report.longrepr = "failed", f"{NO_SKIPS} is set, and this did not run: {reason}"
        vars(report).pop("wasxfail", None)
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _forbid_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _forbid_skip((yield))


def _program(*names):
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(f"{names[0]} is not on the PATH")


@pytest.fixture(scope="module")
def chromium_browser():
    """By the module, because Playwright holds the thread's event loop for as long as it runs."""
    program = _program("chromium", "chromium-browser", "google-chrome")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def chromium(chromium_browser):
    """A new Playwright page."""
    page = chromium_browser.new_page()
    yield page
    page.close()


@pytest.fixture(scope="session")
def pdflatex():
    """The path of the program."""
    return _program("pdflatex")


@pytest.fixture(scope="session")
def pango():
    try:
        import weasyprint  # noqa: F401
    except (ImportError, OSError) as error:
        pytest.skip(f"WeasyPrint cannot load Pango: {error}")
