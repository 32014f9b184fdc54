"""A scene as SVG text. It has no ids, styles or references, so any number can be inlined in one page."""

from functools import lru_cache
from html import escape
from itertools import groupby

from solutionbook.figures.primitives.scene import BLACK, RIGHT, Circle, Path, Pen, Scene, Shape, Text

FONTS = "New Computer Modern, Latin Modern Roman, serif"


def to_svg(scene: Scene) -> str:
    width, height = f"{scene.width:.2f}", f"{scene.height:.2f}"
    title = escape("".join(letter if letter.isprintable() else " " for letter in scene.title))
    out = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}"'
        f' role="img" font-family="{FONTS}" stroke-linejoin="round"><title>{title}</title>'
    ]
    for pen, shapes in groupby(scene.shapes, _stroke_alone):
        if pen:
            outlines = "".join(_outline(shape, scene.height) for shape in shapes if isinstance(shape, Path))
            out.append(f'<path d="{outlines}"{_paint(pen, None)}/>')
        else:
            out += [_element(shape, scene.height) for shape in shapes]
    return "".join(out) + "</svg>"


def _stroke_alone(shape: Shape) -> Pen | None:
    """Neighbouring lines in one pen, such as hatching, share an element."""
    return shape.pen if isinstance(shape, Path) and not shape.fill else None


def _outline(path: Path, height: float) -> str:
    return "M" + "L".join([f"{point.real:.2f} {height - point.imag:.2f}" for point in path.points])


@lru_cache(maxsize=256)
def _paint(pen: Pen | None, fill: str | None) -> str:
    stroke = f' stroke="{pen.colour}" stroke-width="{pen.width:g}"' if pen else ""
    dash = f' stroke-dasharray="{" ".join(map(str, pen.dash))}"' if pen and pen.dash else ""
    return f' fill="{fill or "none"}"{stroke}{dash}'


def _element(shape: Shape, height: float) -> str:
    if isinstance(shape, Path):
        return f'<path d="{_outline(shape, height)}Z"{_paint(shape.pen, shape.fill)}/>'
    if isinstance(shape, Circle):
        centre = f'cx="{shape.centre.real:.2f}" cy="{height - shape.centre.imag:.2f}"'
        return f'<circle {centre} r="{shape.radius:.2f}"{_paint(shape.pen, shape.fill)}/>'
    return _text(shape, height)


def _text(text: Text, height: float) -> str:
    """Each run is placed by itself: renderers disagree about shifted baselines and spaces within a text element."""
    colour = "" if text.colour == BLACK else f' fill="{text.colour}"'
    out = [f'<path d="{_outline(path, height)}"{_paint(path.pen, None)}/>' for path in text.strokes]
    for run in text.lettering.runs:
        start = text.at(run.offset)
        x, y = f"{start.real:.2f}", f"{height - start.imag:.2f}"
        slant = ' font-style="italic"' if run.italic else ""
        style = f'font-size="{text.size * run.size:.3g}"{slant}{colour}'
        if text.way != RIGHT:
            style += f' transform="rotate({-text.degrees:.1f} {x} {y})"'
        out.append(f'<text x="{x}" y="{y}" {style}>{escape(run.text)}</text>')
    return "".join(out)
