"""Build the manual's gallery and pictures from the examples: `.venv/bin/python docs/build_gallery.py`."""

import shutil
from io import BytesIO
from pathlib import Path

import pdfplumber
from PIL import Image, ImageOps

from solutionbook.catalogue import CATALOGUE
from solutionbook.figures.compose import scenes
from solutionbook.figures.painters.mpl import to_png
from solutionbook.pipeline import solve_problem
from solutionbook.problem.model import Problem
from solutionbook.problem.read import read_problem
from solutionbook.render.output import render
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Figure, Panel
from solutionbook.trace.drawings.common import SignSketch

DOCS = Path(__file__).parent
PICTURES = DOCS / "pictures"
DPI = 90
# By family: the heading, the example, and the page of its solution that best shows the method's own work.
SHOWN = {
    "Statics": [
        ("Indeterminacy", "count-a-hinged-frame", 1),
        ("Equilibrium", "roof-truss-by-joints", 2),
        ("Method of sections", "sloping-chord-by-sections", 2),
        ("Tension coefficients", "wall-bracket-by-tension-coefficients", 2),
    ],
    "Deflections": [
        ("Unit load", "truss-deflection", 2),
        ("Conjugate beam", "overhang-tip-rises", 2),
        ("Moment area", "cantilever-with-a-stiff-root", 2),
        ("Standard cases", "floor-beam-dead-load", 1),
        ("Double integration", "beam-with-a-part-load", 2),
    ],
    "Forces as the unknowns": [
        ("Flexibility", "tee-frame", 4),
        ("Flexibility matrix", "three-spans", 3),
        ("Three-moment equation", "three-spans-with-an-overhang", 3),
        ("Column analogy", "fixed-beam-with-a-step", 2),
        ("Least work", "two-hinged-portal", 2),
    ],
    "Displacements as the unknowns": [
        ("Slope-deflection", "portal-with-inclined-leg", 2),
        ("Stiffness", "two-spans-by-stiffness", 2),
        ("Moment distribution", "two-spans", 2),
        ("Kani's method", "sway-portal-with-overhang", 3),
    ],
    "Approximate methods": [
        ("Two-cycle method", "substitute-frame", 4),
        ("Portal method", "portal-method", 2),
        ("Cantilever method", "cantilever-method", 2),
    ],
    "Influence lines and moving loads": [
        ("Influence lines", "influence-lines-of-a-hinged-beam", 2),
        ("Müller-Breslau principle", "influence-lines-of-two-spans", 3),
        ("Moving loads", "lorry-on-a-simple-span", 2),
    ],
    "Arches, cables and collapse": [
        ("Arch", "three-hinged-arch", 2),
        ("Cable", "cable-with-point-loads", 2),
        ("Plastic collapse", "gable-collapse", 2),
    ],
}
OPENING = """\
# Gallery

One page of a solution by each method. To get the whole solution, copy its example and solve it:

```sh
solutionbook new tee-frame
solutionbook solve tee-frame.yaml
```
"""


def example(name: str) -> Problem:
    return read_problem(PROBLEMS / f"{name}.yaml")


def pages_of(problem: Problem) -> list[Image.Image]:
    with pdfplumber.open(BytesIO(render(solve_problem(problem), ".pdf"))) as pdf:
        pages = [page.to_image(DPI, antialias=True).original for page in pdf.pages]
    return [ImageOps.expand(page, 1, "grey") for page in pages]


def save(picture: Image.Image, path: Path) -> None:
    """A small palette keeps the file small. The octree keeps the few coloured lines of a mostly grey page."""
    path.parent.mkdir(parents=True, exist_ok=True)
    picture.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def entry(heading: str, name: str, number: int) -> str:
    problem = example(name)
    pages = pages_of(problem)
    save(pages[number - 1], PICTURES / "gallery" / f"{name}.png")
    about = f"Page {number} of {len(pages)} of [`{name}`](../problems/{name}.yaml)."
    return f"\n### {heading}\n\n{about}\n\n![{problem.title}](pictures/gallery/{name}.png)\n"


def gallery() -> str:
    parts = [OPENING]
    for family, shown in SHOWN.items():
        parts.append(f"\n## {family}\n")
        parts += [entry(*each) for each in shown]
    return "".join(parts)


def require_every_method() -> None:
    methods = {method for shown in SHOWN.values() for _, name, _ in shown for method in example(name).methods}
    if missing := CATALOGUE.keys() - methods:
        raise SystemExit(f"SHOWN has no example of: {', '.join(sorted(missing))}")


def first_pages() -> Image.Image:
    pages = pages_of(example("two-spans"))[:3]
    width, height = pages[0].size
    spread = Image.new("RGB", (width * len(pages), height))
    for index, page in enumerate(pages):
        spread.paste(page, (index * width, 0))
    return spread


def signs() -> Image.Image:
    frame = example("two-hinged-portal")
    (scene,) = scenes(Figure([Panel(SignSketch(frame))]), frame)
    return Image.open(BytesIO(to_png(scene, 2 * DPI)))


if __name__ == "__main__":
    require_every_method()
    shutil.rmtree(PICTURES / "gallery", ignore_errors=True)
    (DOCS / "gallery.md").write_text(gallery(), "utf-8")
    save(first_pages(), PICTURES / "two-spans.png")
    save(signs(), PICTURES / "signs.png")
