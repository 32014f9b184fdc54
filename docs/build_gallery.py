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
OWN_KINDS = ("arch", "cable")  # shown by themselves, since they go by the names of other methods
OPENING = """\
# Gallery

A page of each method, from the examples. `solutionbook new NAME` copies an example, and `solutionbook solve` then
writes all its pages. `docs/build_gallery.py` builds this page.
"""


def pages_of(problem: Problem, methods: list[str]) -> tuple[str, list[Image.Image]]:
    report = solve_problem(problem, methods)
    with pdfplumber.open(BytesIO(render(report, ".pdf"))) as pdf:
        pages = [page.to_image(DPI, antialias=True).original for page in pdf.pages]
    return report.solutions[0].title, [ImageOps.expand(page, 1, "grey") for page in pages]


def save(picture: Image.Image, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    picture.convert("RGB").quantize(32, dither=Image.Dither.NONE).save(path, optimize=True)


def entry(key: str, name: str, problem: Problem, methods: list[str]) -> str:
    """The first page is mostly the question, so the second shows more of the method."""
    title, pages = pages_of(problem, methods)
    number = 2 if len(pages) > 2 else 1
    save(pages[number - 1], PICTURES / "gallery" / f"{key}.png")
    heading = title if key in CATALOGUE else key.capitalize()
    about = f"Page {number} of {len(pages)} of [{name}](../problems/{name}.yaml)."
    return f"\n## {heading}\n\n{about}\n\n![{problem.title}](pictures/gallery/{key}.png)\n"


def gallery() -> str:
    """Each by its shortest example."""
    files = sorted(PROBLEMS.glob("*.yaml"), key=lambda file: (file.stat().st_size, file.name))
    examples = {file.stem: problem for file in files if (problem := read_problem(file)).loads or problem.influence}
    frameworks = {name: problem for name, problem in examples.items() if problem.kind not in OWN_KINDS}
    entries = []
    for method in CATALOGUE:
        suited = [name for name, problem in frameworks.items() if method in problem.methods]
        name = suited[0] if suited else next(file.stem for file in files if method in read_problem(file).methods)
        entries.append(entry(method, name, read_problem(PROBLEMS / f"{name}.yaml"), [method]))
    for kind in OWN_KINDS:
        name = next(name for name, problem in examples.items() if problem.kind == kind)
        entries.append(entry(kind, name, examples[name], []))
    return OPENING + "".join(entries)


def first_pages() -> Image.Image:
    _, pages = pages_of(read_problem(PROBLEMS / "two-spans.yaml"), [])
    width, height = pages[0].size
    spread = Image.new("RGB", (width * len(pages), height))
    for index, page in enumerate(pages):
        spread.paste(page, (index * width, 0))
    return spread


def signs() -> Image.Image:
    frame = read_problem(PROBLEMS / "two-hinged-portal.yaml")
    (scene,) = scenes(Figure([Panel(SignSketch(frame))]), frame)
    return Image.open(BytesIO(to_png(scene, 2 * DPI)))


if __name__ == "__main__":
    shutil.rmtree(PICTURES / "gallery", ignore_errors=True)
    (DOCS / "gallery.md").write_text(gallery(), "utf-8")
    save(first_pages(), PICTURES / "two-spans.png")
    save(signs(), PICTURES / "signs.png")
