import re

import pytest
from render import specimens
from render.specimens import report_of

from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats import html
from solutionbook.render.layout.sheet import sheet
from solutionbook.render.look import Look
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Table, expr

OVERFLOWING = "s => [...document.querySelectorAll(s)].filter(e => e.scrollWidth > e.clientWidth + 1).length"


@pytest.fixture(scope="module")
def frame():
    return solve_problem(read_problem(PROBLEMS / "tee-frame.yaml"), ["flexibility"])


@pytest.mark.parametrize("width", [360, 1200])
def test_lines_wrap_and_the_page_never_scrolls_sideways(chromium, frame, width):
    chromium.set_viewport_size({"width": width, "height": 800})
    for report in (frame, report_of(specimens.long_lines)):
        chromium.set_content(html.page(report))
        chromium.evaluate("document.fonts.ready")
        assert chromium.evaluate(OVERFLOWING, "html, .working, figure .scroll") == 0


def test_a_wide_table_scrolls_by_itself_on_a_phone(chromium):
    chromium.set_viewport_size({"width": 360, "height": 800})
    chromium.set_content(html.page(report_of(specimens.tables)))
    assert chromium.evaluate(OVERFLOWING, ".tabular .scroll") > 0
    assert chromium.evaluate(OVERFLOWING, "html") == 0


def test_in_print_nothing_is_cropped(chromium):
    chromium.emulate_media(media="print")
    chromium.set_viewport_size({"width": 627, "height": 800})  # the text's width on paper
    chromium.set_content(html.page(specimens.everything()))
    chromium.evaluate("document.fonts.ready")
    assert chromium.evaluate(OVERFLOWING, "html, .working, .scroll") == 0


def test_the_embedded_font_stretches_brackets(chromium, frame):
    chromium.set_content(html.page(frame))
    loaded = chromium.evaluate(
        "document.fonts.ready.then(f => [...f].filter(x => x.status == 'loaded').map(x => x.family))"
    )
    assert {name.strip('"') for name in loaded} == {"Latin Modern Roman", "Latin Modern Math"}
    assert chromium.locator("mo", has_text="[").first.bounding_box()["height"] > 30


def test_the_page_refers_to_nothing_outside_itself(frame):
    page = html.page(frame)
    assert "default-src 'none'" in page
    assert {address[:5] for address in re.findall(r"""(?:url\(|src="|href=")([^)"]*)""", page)} == {"data:"}


def test_a_stylesheet_applies_and_cannot_close_its_element(chromium, tmp_path):
    (tmp_path / "own.css").write_text(".solutionbook h1 { color: rgb(1, 2, 3) } /* </style><p id=out> */")
    chromium.set_content(html.page(report_of(specimens.short_lines), Look(css=tmp_path / "own.css")))
    assert chromium.evaluate("getComputedStyle(document.querySelector('h1')).color") == "rgb(1, 2, 3)"
    assert chromium.locator("#out").count() == 0


def test_a_step_stands_alone_and_names_its_lines_and_cells():
    def write(work):
        work.line("FEM_AB", expr(6) * 7)
        work.add(Table([["end", "DF"]], [["BA", work.define("DF_BA", expr(1) / 2)]]))

    report = report_of(write)
    step = html.step_html(report.solutions[0].steps[0], report.problem)
    assert re.findall('<(div|td)[^>]* data-name="(.*?)"', step) == [("div", "FEM_AB"), ("td", "DF_BA")]
    assert step in html.fragment(report)


def test_portable_html_has_tex_and_the_callers_figures(frame):
    scenes = []
    source = html.portable(sheet(frame), lambda scene: scenes.append(scene) or f'<img src="{len(scenes)}.png">')
    assert len(scenes) == source.count("<img") > 3
    assert re.search(r"\\frac\{27500.{0,40}kip.{0,60}\}\{EI\}", source)
    assert "<math" not in source and "<svg" not in source and "class=" not in source


def test_on_a_phone_an_arrow_stays_beside_its_number(chromium):
    report = solve_problem(read_problem(PROBLEMS / "sway-portal-with-overhang.yaml"), ["moment-distribution"])
    chromium.set_content(html.page(report))
    chromium.evaluate("document.fonts.ready")
    offsets = """[...document.querySelectorAll(".working .tail")].filter(e => e.textContent.length == 1)
        .map(e => e.getBoundingClientRect().left - e.previousElementSibling.getBoundingClientRect().right)"""
    for width in (360, 390, 420):
        chromium.set_viewport_size({"width": width, "height": 800})
        assert min(chromium.evaluate(offsets)) >= 0


def test_on_a_phone_a_table_says_so_if_it_has_more_columns(chromium):
    report = solve_problem(read_problem(PROBLEMS / "stepped-girder.yaml"), ["conjugate-beam"])
    chromium.set_viewport_size({"width": 390, "height": 800})
    chromium.set_content(html.page(report))
    chromium.evaluate("document.fonts.ready")
    tables = chromium.evaluate(
        """[...document.querySelectorAll(".tabular .scroll")].map(box => [
            box.scrollWidth > box.clientWidth + 1,
            parseFloat(getComputedStyle(box.firstElementChild, "::before").width) > 150])"""
    )
    assert {tuple(each) for each in tables} == {(True, True), (False, False)}
