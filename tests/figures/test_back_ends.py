import subprocess
import sys
from io import BytesIO
from xml.etree import ElementTree

import pytest
import typst
from figures.inspection import scene_of, texts
from matplotlib.figure import Figure
from matplotlib.image import imread

from solutionbook.figures.painters import mpl
from solutionbook.figures.painters.svg import to_svg
from solutionbook.problem.read import read_problem
from solutionbook.trace.drawings.common import Sketch

MARKUP = "<b>&$\\frac{$]]>"
SVG = "{http://www.w3.org/2000/svg}"


def sketch(note):
    loads = [{"udl": "sqrt(3)*w", "member": "AB"}, {"moment": 12, "node": "B", "direction": "cw"}]
    beam = {
        "structure": "beam",
        "symbols": ["w"],
        "nodes": {"A": 0, "B": 8},
        "supports": {"A": "fixed"},
        "loads": loads,
    }
    return scene_of(Sketch(read_problem(beam), dimensions=True, member_notes={"AB": note}))


def inked(png):
    return imread(BytesIO(png))[..., :3].mean(axis=2) < 0.75


def test_svg_keeps_markup_as_text_and_has_no_ids():
    root = ElementTree.fromstring(to_svg(sketch(MARKUP + "\x00")))
    assert MARKUP in [element.text for element in root.iter(f"{SVG}text")]
    assert root.find(f"{SVG}title").text == "The structure"
    assert not any("id" in element.attrib for element in root.iter())


def test_typst_sets_text_within_the_box_that_was_measured():
    scene = sketch("Wide Words, 1234567890 kN·m")
    for text in texts(scene):
        alone = type(scene)(scene.width, scene.height, (text,))
        rows, columns = inked(by_typst(alone)).nonzero()
        box = text.box
        assert box.left - 0.7 < columns.min() / 3 and box.right - 2 < columns.max() / 3 < box.right + 0.7
        assert box.bottom - 0.9 < scene.height - rows.max() / 3 and scene.height - rows.min() / 3 < box.top + 0.9


def by_typst(scene):
    source = "#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg))"
    inputs = {"svg": to_svg(scene)}
    return typst.compile(source.encode(), format="png", ppi=216, sys_inputs=inputs, ignore_system_fonts=True)


def test_matplotlib_draws_the_same_lines_as_typst():
    scene = sketch("")
    lines = type(scene)(scene.width, scene.height, tuple(s for s in scene.shapes if s not in texts(scene)))
    first, second = inked(by_typst(lines)), inked(mpl.to_png(lines, dpi=216))
    assert abs(first.shape[1] - second.shape[1]) <= 1
    assert second.sum() == pytest.approx(first.sum(), rel=0.15)
    for ours, theirs in zip(second.nonzero(), first.nonzero(), strict=True):
        assert (ours.min(), ours.mean(), ours.max()) == pytest.approx(
            (theirs.min(), theirs.mean(), theirs.max()), abs=6
        )


def test_on_a_users_axes_dollars_stay_text_and_sizes_follow_the_axes():
    figure = Figure(figsize=(4, 3))
    axes = figure.add_subplot()
    mpl.draw(sketch(MARKUP), axes)
    (note,) = [text for text in axes.texts if text.get_text() == MARKUP]
    sizes = []
    for width in (4, 8):
        figure.set_figwidth(width)
        figure.savefig(BytesIO(), format="png")
        sizes.append(note.get_fontsize())
    assert sizes[1] == pytest.approx(2 * sizes[0])


def test_pdf_is_the_same_every_time():
    first = mpl.to_pdf(sketch(MARKUP))
    assert first.startswith(b"%PDF") and first == mpl.to_pdf(sketch(MARKUP))


def test_svg_does_not_import_matplotlib():
    modules = "solutionbook.figures.compose, solutionbook.figures.painters.svg"
    code = f"import sys, {modules}; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
