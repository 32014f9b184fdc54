"""The practice page, in a real browser."""

import json

import pytest
from click.testing import CliRunner

import solutionbook
from solutionbook.cli import cli
from solutionbook.marking.answers import read_answers
from solutionbook.marking.marks import mark
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS

# With w = 10 and L = 6 the prop takes 3wL/8 = 22.5 kN, and without it the tip sinks wL⁴/8EI = 1620/EI.
PROPPED = {
    "title": "</script><script>document.title = 'run'</script>",
    "structure": "beam",
    "parameters": {"w": 10, "L": 6},
    "nodes": {"A": 0, "B": "L"},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"udl": "w", "member": "AB"}],
    "method": "flexibility",
}
HEAVIER = PROPPED | {"parameters": {"w": 40, "L": 6}}  # the wall takes wL²/8 = 180 kN·m
IN_LETTERS = {key: value for key, value in PROPPED.items() if key != "parameters"} | {"symbols": ["w", "L"]}


@pytest.fixture
def practice(chromium, tmp_path):
    """Opens the page of a problem. It must fetch nothing, and raise no error."""
    faults = []
    chromium.on("pageerror", lambda error: faults.append(error))
    chromium.on("console", lambda message: faults.append(message.text))
    chromium.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))

    def opened(problem, *options):
        if isinstance(problem, dict):
            (tmp_path / "problem.json").write_text(json.dumps(problem))
            problem = tmp_path / "problem.json"
        arguments = ["solve", str(problem), "--practice", "-o", str(tmp_path / "page.html"), *options]
        assert CliRunner().invoke(cli, arguments, catch_exceptions=False).exit_code == 0
        chromium.goto((tmp_path / "page.html").as_uri())
        return chromium

    yield opened
    assert faults == []


def skip_a_step(page):
    step = page.locator("section.practice:visible").last
    if step.locator("details:not([open])").count():
        step.locator("summary").click()
    step.locator(".next").click()


def answer(page, name, text):
    box = page.locator(f'[data-box="{name}"]')
    while not box.is_visible():
        skip_a_step(page)
    box.fill(text)
    box.press("Enter")
    return box.locator("..").get_attribute("class").split()[-1]


def test_one_step_at_a_time_by_keyboard_and_across_a_reload(practice):
    page = practice(PROPPED)
    steps, working = page.locator("section.practice:visible"), page.locator('.line[data-name="dsi"]')
    assert page.title() == PROPPED["title"]
    assert (steps.count(), working.is_visible(), page.locator(".next:visible").count()) == (1, False, 0)
    assert (answer(page, "dsi", "2"), working.is_visible()) == ("wrong", False)
    assert (answer(page, "dsi", "1"), working.is_visible()) == ("right", True)
    page.keyboard.press("Enter")
    assert steps.count() == 2
    page.reload()
    assert (steps.count(), page.locator(".box.right input").input_value(), working.is_visible()) == (2, "1", True)
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#again")
    assert (steps.count(), page.locator('[data-box="dsi"]').input_value(), working.is_visible()) == (1, "", False)


def test_values_as_students_type_them(practice):
    page = practice(HEAVIER)
    for name, text, status in [
        ("Mz_A", "180 kNm", "right"), ("Mz_A", "1.8×10^8 N·mm", "right"), ("Mz_A", "180 anticlockwise", "right"),
        ("Mz_A", "180 cw", "wrong"), ("Mz_A", "180 kN", "unread"), ("Mz_A", "181,5", "right"),
        ("Mz_A", "182", "wrong"), ("Mz_A", "1,800", "unread"), ("Mz_A", "10*6^2/2 = 180", "right"),
    ]:  # fmt: skip
        assert answer(page, name, text) == status, text
    page = practice(PROPPED)
    for name, text, status in [
        ("M0_BA", "−5x²", "right"), ("M0_BA", "-wx^2/2", "right"), ("M0_BA", "-30x", "wrong"),
        ("M0_BA", "-5x^", "unread"),
        ("D_1", "-1620/EI", "right"), ("D_1", "-wL⁴/8EI", "right"), ("D_1", "-1620 kNm^3/EI", "right"),
        ("D_1", "-1620", "wrong"), ("D_1", "alert(1)", "unread"), ("D_1", "constructor", "unread"),
        ("D_1", "1/0", "unread"),
        ("X_1", "3/8 wL", "right"), ("X_1", "22500N", "right"), ("X_1", "sqrt(506.25) kN ↑", "right"),
    ]:  # fmt: skip
        assert answer(page, name, text) == status, text


def test_a_problem_in_letters(practice):
    page = practice(IN_LETTERS)
    assert [answer(page, "X_1", text) for text in ("3wL/8", "0.375 L w", "3w/8", "22.5")] == [
        *["right"] * 2,
        *["wrong"] * 2,
    ]


def test_a_long_table_on_a_phone(practice):
    page = practice(PROBLEMS / "portal-unequal-legs.yaml", "-m", "moment-distribution")
    page.set_viewport_size({"width": 360, "height": 700})
    while not page.locator("#total").is_visible():
        assert page.locator("section.practice:visible").last.locator("input").count() <= 8
        skip_a_step(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.inner_text("#total").startswith("You had 0 of ")


def test_a_practice_page_is_html(tmp_path):
    arguments = ["solve", str(PROBLEMS / "two-spans.yaml"), "--practice", "-o", str(tmp_path / "page.pdf")]
    assert (CliRunner().invoke(cli, arguments).exit_code, list(tmp_path.iterdir())) == (2, [])


@pytest.mark.parametrize(("method", "name"), [("moment-distribution", "k"), ("kani", "K")])
def test_the_scale_of_relative_stiffnesses_is_given_and_not_left_to_guess(practice, method, name):
    spans = {"nodes": {"A": 0, "B": 4, "C": 9}, "supports": {"A": "fixed", "B": "roller", "C": "fixed"}}
    page = practice(PROPPED | spans, "-m", method)
    assert answer(page, f"{name}_BC", "0.25 * 4/5") == "right"
    assert "0.25" in page.locator("p:visible", has_text="Work to the scale").inner_text()
    assert page.locator(f'[data-box="{name}_AB"]').count() == 0


FORMS = {
    "Mz_A": [
        "180 (ccw)", "180 ↺", "180 ⟲", "180 # from statics", "180 000 Nm", "180'000 N·m", "180.000,0 N m", "１８０",
        "132.76 kip-ft", "132.76 kft", "18.355 t.m", "60 kN * 3 m", "60 kN x 3 m", "179½", "179 3/4", "360 sin(30)",
        "360cos(pi/3)", "180 tan(45°)", "57.3π", "100 kNm + 80000 Nm", "100000 + 80000 Nm", "(60 kN)(3)", "1.8E2",
        "180 kilonewton metres", "180 kN/m", "180 m", "2 m + 3 kN", "180 cw", "-180 cw", "1.8.0",
    ],
    "D_1": [
        "-6480/(EI)", "-6480/(E*I)", "-6480/EI kNm^3", "-6480 kN·m³/(EI)", "-6480 kNm3/EI", "-6480 kN/EI", "-6480/EI m",
        "-6480/E/I", "-wL**4/(8 EI)", "-[w L^4]/[8EI]", "6480/EI", "-6480 EI",
    ],
}  # fmt: skip


def test_every_form_is_marked_as_check_marks_it(practice):
    def by_check(name, text):
        try:
            return mark(solution, read_answers({name: text}, solution)).marks[0].status
        except solutionbook.InputError:
            return "unread"

    page, solution = practice(HEAVIER), solve_problem(read_problem(HEAVIER)).solutions[0]
    typed = [(name, text) for name, texts in FORMS.items() for text in texts]
    by_page = page.evaluate("typed => typed.map(([name, text]) => judge(text, problem.boxes[name])[0])", typed)
    assert dict(zip(typed, by_page, strict=True)) == {each: by_check(*each) for each in typed}
    assert by_page.count("right") > 25


def test_the_hints_are_those_of_check(practice):
    page = practice(
        PROPPED | {"nodes": {"A": 0, "B": 6, "C": 8}, "loads": [{"udl": 10, "member": "all"}]}, "-m", "kani"
    )
    # wL²/8 for wL²/12 with the sign of the far end; and wL²/8 at the wall, which is its moment with no overhang.
    for name, text, words in [
        ("FEM_BA", "-45", "used wL²/8"),
        ("FEM_BA", "-41", "Not right"),
        ("M_AB", "45", "overhang"),
    ]:
        assert answer(page, name, text) == "wrong"
        assert words in page.locator(f'[data-box="{name}"] ~ .said').inner_text()
    assert answer(page, "FEM_AB", "wL^2/8") == "right"  # as for a propped span
