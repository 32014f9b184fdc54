"""The page in Chromium, used as a student would use it."""

import re
from base64 import urlsafe_b64encode
from pathlib import Path

import pytest
from ruamel.yaml import YAML

import solutionbook

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=120_000)


@pytest.fixture
def page(chromium, server):
    """Whatever a test does, no script may fail, break the policy or ask anything of another address."""
    faults = []
    chromium.on("pageerror", lambda error: faults.append(error))
    chromium.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    chromium.on("request", lambda r: r.url.startswith((server.address, "data:", "blob:")) or faults.append(r.url))
    chromium.goto(server.address)
    expect(chromium.locator("#status")).to_contain_text("solved and checked")
    chromium.get_by_role("tab", name="YAML").click()
    yield chromium
    assert faults == []


def answer(page, name):
    return page.locator(f'#solution .answer[data-name="{name}"]')


def solved(page, text):
    page.fill("#text", text)
    expect(answer(page, "Ry_B")).to_contain_text("22.5")


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def test_the_drawing_and_the_solution_follow_an_edit(page, propped):
    solved(page, propped)
    page.fill("#text", propped.replace("udl: 10", "udl: 16"))
    expect(page.locator("#drawing")).to_contain_text("16")
    expect(answer(page, "Ry_B")).to_contain_text("36")


def test_an_error_is_shown_at_its_line_and_the_drawing_stays(page, propped):
    solved(page, propped)
    expect(page.locator("#title")).to_have_text("Propped cantilever")
    drawing = page.inner_html("#drawing")
    page.fill("#text", propped.replace("roller", "roler"))
    expect(page.locator("#fault")).to_contain_text("Did you mean roller?")
    expect(page.locator("#lines .faulty")).to_contain_text("supports:")
    assert page.inner_html("#drawing") == drawing
    page.get_by_role("button", name="Line 4").click()
    page.keyboard.press("Delete")
    page.keyboard.press("Delete")
    page.keyboard.type("rol")
    expect(page.locator("#fault")).to_be_empty()
    expect(page.locator("#text")).to_have_value(propped)


def test_a_late_reply_does_not_replace_a_newer_one(page, propped):
    held = []
    page.route("**/api/*", lambda route: held.append(route) if "Old" in route.request.post_data else route.continue_())
    with page.expect_request("**/api/solution"):
        page.fill("#text", propped.replace("Propped", "Old").replace("udl: 10", "udl: 16"))
    solved(page, propped)
    assert len(held) == 2
    for route in held:
        route.fulfill(response=route.fetch())
    page.wait_for_timeout(300)
    assert page.text_content("#title") == "Propped cantilever"
    assert "22.5" in answer(page, "Ry_B").text_content()


def test_methods_are_offered_or_explained(page, propped):
    solved(page, propped)
    expect(page.locator("#method option").first).to_contain_text("Slope-deflection")
    assert page.locator("#method option[value=equilibrium]").evaluate("option => option.disabled")
    page.get_by_text("Why not the other methods?").click()
    expect(page.locator("#objections dd").first).to_contain_text("indeterminate")
    page.select_option("#method", "flexibility")
    expect(page.locator("#solution")).to_contain_text("Released structure")
    page.fill("#text", propped.replace("slope-deflection", "three-moment"))
    expect(page.locator("#status")).to_contain_text("Three-moment")
    expect(page.locator("#method")).to_have_value("")


def test_downloads(page, propped):
    solved(page, propped)
    expect(page.locator("#title")).to_have_text("Propped cantilever")
    assert downloaded(page, "Download YAML") == ("propped-cantilever.yaml", propped.encode())
    name, content = downloaded(page, "Download PDF")
    assert (name, content[:4]) == ("propped-cantilever.pdf", b"%PDF")


def test_values_are_marked_with_or_without_the_right_ones(page, propped):
    page.get_by_role("tab", name="Check my work").click()
    page.fill("#text", propped)
    expect(page.locator("#status")).to_contain_text("Slope-deflection: ready")
    page.get_by_role("button", name="Show every step").click()
    page.get_by_label("fixed-end moment on AB at A").fill("45")  # wL²/8 for wL²/12
    page.fill("[name=FEM_BA]", "-30")
    page.keyboard.press("Enter")
    wrong = page.locator(".quantity[data-status=wrong]")
    expect(wrong).to_contain_text("wL²/8")
    expect(page.locator(".quantity[data-status=right] input")).to_have_attribute("name", "FEM_BA")
    expect(page.locator("#verdict")).to_contain_text("first mistake")
    assert "30" not in wrong.text_content()
    expect(page.locator("#solution")).to_be_hidden()
    page.get_by_label("Show the right values").check()
    expect(wrong).to_contain_text("Right value: 30")
    page.reload()
    expect(page.locator("[name=FEM_AB]")).to_have_value("45")
    expect(page.locator("#solution")).to_be_empty()


def test_text_survives_a_reload_and_any_number_of_examples(page, propped):
    page.fill("#text", propped)
    page.reload()
    expect(page.locator("#text")).to_have_value(propped)
    page.select_option("#examples", "tee-frame")
    page.fill("#text", "title: second")
    page.select_option("#examples", "three-spans")
    page.select_option("#examples", "two-spans")
    page.reload()
    for text in ("title: second", propped):
        page.get_by_role("button", name="Bring it back").click()
        expect(page.locator("#text")).to_have_value(text)


def test_neither_a_file_nor_its_edits_are_lost(chromium, serving, propped, tmp_path):
    file, text, notice = tmp_path / "week 4.yaml", chromium.locator("#text"), chromium.locator("#notice")
    file.write_text(propped, "utf-16")
    edited, saved = propped.replace("10", "12"), propped.replace("10", "14")
    with serving(file) as first:
        chromium.goto(first.address)
        expect(text).to_have_value(propped)
        expect(notice).to_be_hidden()
        chromium.get_by_role("tab", name="YAML").click()
        text.fill(edited)
        chromium.reload()
        expect(text).to_have_value(edited)
        expect(notice).to_contain_text("differs from week 4.yaml")
    text.fill(edited + "\n")
    expect(chromium.locator("#fault")).to_contain_text("not running")
    text.fill(edited)
    with serving(file, port=first.port):
        for on_disk in (propped, saved):  # first a new command, then a change to the file
            file.write_text(on_disk)
            chromium.reload()
            expect(text).to_have_value(on_disk)
            chromium.get_by_role("button", name="Bring it back").click()
            expect(text).to_have_value(edited)
    assert file.read_text() == saved


def test_a_shape_follows_its_fields(page):
    page.select_option("#shapes", "Continuous beam")
    page.get_by_label("Left end").select_option("pin")
    page.get_by_role("spinbutton", name="Spans").fill("3")
    expect(answer(page, "Ry_B")).to_contain_text("110")  # three equal spans: 1.1wL, with w = 20 and L = 5
    page.get_by_role("spinbutton", name="Spans").fill("0")
    expect(page.locator("#shape-fault")).to_contain_text("Spans")
    assert list(YAML(typ="safe").load(page.input_value("#text"))["nodes"]) == list("ABCD")


def test_every_shape_is_a_sound_problem(page):
    for shape in page.locator("#shapes option").all_text_contents()[1:-1]:
        page.select_option("#shapes", shape)
        problem = YAML(typ="safe").load(page.input_value("#text"))
        assert solutionbook.solve(problem).values[f"Ry_{next(iter(problem['nodes']))}"].value, shape


def test_a_wrong_answer_leads_back_to_its_slip(page, propped):
    """With wL²/8 for wL²/12, the wall's moment comes to 45 + 45/2."""
    page.get_by_role("tab", name="Check my work").click()
    page.fill("#text", propped)
    expect(page.locator("#status")).to_contain_text("Slope-deflection: ready")
    boxes = page.locator(".quantity input:visible")
    assert {box.get_attribute("name") for box in boxes.all()} == {"Ry_A", "Mz_A", "Ry_B"}
    page.fill("[name=Mz_A]", "67.5")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("To find the slip")
    page.fill("[name=M_AB]", "67.5")
    page.keyboard.press("Enter")
    page.fill("[name=FEM_AB]", "45")
    page.fill("[name=FEM_BA]", "-45")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("first mistake")
    expect(page.locator(".quantity[data-status=carried] input").last).to_have_attribute("name", "Mz_A")


@pytest.mark.parametrize(("letters", "moment", "place"), [(False, 22.5, 3), (True, 1 / 16, 0.5)])
def test_pointing_at_a_diagram_reads_it(page, propped, letters, moment, place):
    """At the middle of a propped cantilever, M = wL²/16."""
    if letters:
        propped = propped.replace("6", "L").replace("10", "w") + "symbols: [w, L]\n"
    page.fill("#text", propped)
    expect(answer(page, "Ry_B")).to_contain_text(re.compile("3.*8") if letters else "22.5")
    expect(page.locator("#solution")).not_to_contain_text("188")
    curve = page.locator("""[data-reading*='"symbol": "M"']""").last
    curve.locator("..").scroll_into_view_if_needed()
    page.wait_for_timeout(300)
    middle = """curve => {
      const [first, last] = JSON.parse(curve.dataset.reading).points;
      const { x, y } = new DOMPoint((first[0] + last[0]) / 2, first[1]).matrixTransform(curve.getScreenCTM());
      return [x, y];
    }"""
    page.mouse.move(*curve.evaluate(middle))
    expect(page.locator("#reading")).to_contain_text("wL² at" if letters else "kN·m at")
    shown = re.search(r"M = ([\d.]+) .* at ([\d.]+) ", page.text_content("#reading"))
    assert [*map(float, shown.groups())] == pytest.approx([moment, place], rel=0.02)


def test_a_link_opens_its_problem_as_text_and_sets_other_work_aside(page, server, propped):
    page.fill("#text", "title: mine")
    text = propped.replace("Propped cantilever", "'<img src=x> ΔÅ?>'")
    page.goto(f"{server.address}#problem={urlsafe_b64encode(text.encode()).decode()}")
    expect(page.locator("#title")).to_have_text("<img src=x> ΔÅ?>")
    assert page.locator("main img").count() == 0
    page.goto(f"{server.address}#problem=%%%")
    expect(page.locator("#notice")).to_contain_text("damaged")
    page.get_by_role("button", name="Hide this").click()
    page.get_by_role("button", name="Bring it back").click()
    expect(page.locator("#text")).to_have_value("title: mine")


def test_markup_stays_text(page, propped):
    markup = "<img src=x onerror=alert(1)></textarea><b>&amp;"
    solved(page, propped.replace("Propped cantilever", f"'{markup}'") + f"statement: '{markup}'\n")
    expect(page.locator("#title")).to_have_text(markup)
    expect(page.locator("#solution > p").first).to_have_text(markup)
    page.get_by_role("tab", name="Check my work").click()
    page.fill("[name=Ry_B]", "<img src>")
    page.keyboard.press("Enter")
    expect(page.locator(".quantity[data-status=unread]")).to_contain_text("<")
    page.fill("#text", propped.replace("roller", "<img src>"))
    expect(page.locator("#fault")).to_contain_text("<img src>")
    assert page.locator("main img").count() == 0


def test_the_keyboard_reaches_everything_and_every_field_has_a_label(page):
    reached = []
    page.focus("#skip")
    while "solution" not in reached and len(reached) < 40:
        page.keyboard.press("Tab")
        reached.append(page.evaluate("document.activeElement.id"))
    assert {"download-yaml", "download-pdf", "examples", "text", "marking-tab", "method", "solution"} <= set(reached)
    page.focus("#solution-tab")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(page.locator("[name=Ry_B]")).to_be_visible()
    fields = page.locator("input, select, textarea")
    assert fields.evaluate_all("all => all.filter(f => !f.labels[0]?.textContent.trim()).map(f => f.outerHTML)") == []


@pytest.mark.parametrize("width", [320, 375, 1024])
def test_nothing_is_wider_than_the_screen_and_the_numbers_keep_to_their_lines(page, width):
    def fits():
        return page.evaluate("document.documentElement.scrollWidth") <= width

    page.set_viewport_size({"width": width, "height": 700})
    page.select_option("#examples", "sway-portal-with-overhang")
    expect(page.locator("#status")).to_contain_text("Kani")
    assert fits()
    page.fill("#text", page.input_value("#text") * 3)
    assert page.evaluate("document.getElementById('text').scrollHeight") == pytest.approx(
        page.locator("#lines").bounding_box()["height"], abs=1.5
    )
    page.select_option("#shapes", "Portal frame")
    page.get_by_role("tab", name="Drawing").click()
    page.get_by_role("tab", name="Check my work").click()
    expect(page.locator("#status")).to_contain_text("ready for your values")
    assert fits()
