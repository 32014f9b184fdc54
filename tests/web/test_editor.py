"""The drawing editor in Chromium, under `serve`."""

import pytest
from web.sketching import Sketching

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=120_000)


@pytest.fixture
def editor(chromium, server):
    faults = []
    chromium.on("pageerror", lambda error: faults.append(error))
    chromium.set_viewport_size({"width": 1280, "height": 1000})
    chromium.goto(server.address)
    chromium.wait_for_selector("[data-node=C]")
    yield Sketching(chromium)
    assert faults == []


def answer(editor, name):
    return editor.page.locator(f'#solution .answer[data-name="{name}"]')


def test_a_cantilever_by_keyboard_alone(editor):
    page = editor.page
    page.select_option("#shapes", "Empty grid")
    expect(page.get_by_role("button", name="Member")).to_have_attribute("aria-pressed", "true")

    def keys(tool, *pressed):
        page.get_by_role("group", name="Tools").get_by_role("button", name=tool).press("Enter")
        for key in pressed:
            page.press("#sheet", key)
        editor.settle()

    keys("Member", "Enter", *["ArrowRight"] * 4, "Enter")
    keys("Force", "Enter")
    page.keyboard.type("7\n")
    keys("Fixed", *["ArrowLeft"] * 4, "Enter")
    page.select_option("#part", "dimension 0,0")
    editor.type("Length", "3")
    expect(answer(editor, "Mz_A")).to_contain_text("21")  # PL


def test_drag_delete_undo_and_redo(editor):
    page, first = editor.page, editor.problem
    editor.drag(editor.node("B"), editor.between("A", "B", 0.75))
    assert editor.problem["nodes"]["B"] == 3
    editor.take("Erase")
    editor.tap(editor.node("C"))
    assert list(editor.problem["nodes"]) == ["A", "B"]
    page.press("#sheet", "Control+z")
    page.get_by_role("button", name="Undo").click()
    assert editor.problem == first
    page.get_by_role("button", name="Redo").click()
    assert editor.problem["nodes"] == {"A": 0, "B": 3, "C": 7}
    expect(page.locator("[data-node=C]")).to_be_visible()


def test_a_dimension_is_tapped_and_typed(editor):
    editor.page.locator(".dimension text").first.click()
    expect(editor.page.get_by_label("Length (m)")).to_be_focused()
    editor.page.keyboard.type("6\n")
    assert editor.problem["nodes"] == {"A": 0, "B": 6, "C": 9}


def test_the_text_and_the_drawing_follow_each_other(editor, propped):
    page = editor.page
    page.get_by_role("tab", name="YAML").click()
    page.fill("#text", "# my note\n" + propped.replace("B", "Z"))
    page.get_by_role("tab", name="Drawing").click()
    editor.take("Fixed")
    editor.tap(editor.node("Z"))
    expect(answer(editor, "Mz_A")).to_contain_text("30")  # wL²/12
    assert page.input_value("#text").startswith("# my note\n")


def test_controls_stand_for_the_keys_that_are_not_drawn(editor):
    editor.page.get_by_text("What to find").click()
    for label, value in (("Also find", "rz_B"), ("Depth", "brief"), ("Positive moments", "cw"), ("Add a red", "Ry_C")):
        editor.page.get_by_label(label).select_option(value)
        editor.settle()
    wanted = {"find": ["rz_B"], "detail": "brief", "convention": "cw", "redundants": ["Ry_C"]}
    assert wanted.items() <= editor.problem.items()
    expect(answer(editor, "rz_B")).to_be_visible()


def test_an_unstable_structure_shows_how_it_moves(editor):
    editor.page.select_option("#shapes", "Portal frame")
    editor.page.get_by_label("Feet").select_option("pin")
    editor.page.wait_for_selector("[data-node=D]")
    editor.take("Hinge")
    for name in "BC":
        editor.tap(editor.node(name))
    expect(editor.page.locator(".mechanism")).to_be_visible()
    expect(editor.page.locator("#fault")).to_contain_text("unstable")
