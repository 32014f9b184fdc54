"""A scene through matplotlib, which is slow to import: import this module only when it is needed."""

from io import BytesIO

from matplotlib import patches, rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text as Annotation

from solutionbook.figures.primitives.scene import Circle, Path, Scene, Text

FONTS = ["STIXGeneral", "DejaVu Sans"]  # both come with matplotlib


class _Sizer(Artist):
    """Drawn first, it keeps pens and text in proportion to the scene however the axes are resized."""

    zorder = -1

    def __init__(self) -> None:
        super().__init__()
        self.set_in_layout(False)
        self.pens: list[tuple[patches.Patch, float]] = []
        self.words: list[tuple[Annotation, float]] = []

    def draw(self, renderer: RendererBase) -> None:
        (left, _), (right, _) = self.get_transform().transform([(0, 0), (1, 0)])
        scale = (right - left) / renderer.points_to_pixels(1.0)
        for patch, width in self.pens:
            patch.set_linewidth(width * scale)
        for text, size in self.words:
            text.set_fontsize(size * scale)


def draw(scene: Scene, axes: Axes) -> None:
    """The scene fills the axes, whose data coordinates become its points."""
    axes.set(xlim=(0, scene.width), ylim=(0, scene.height), aspect="equal")
    axes.set_axis_off()
    sizer = _Sizer()
    axes.add_artist(sizer)
    for order, shape in enumerate(scene.shapes):
        for part in shape.strokes if isinstance(shape, Text) else [shape]:
            patch = _patch(part)
            patch.set(zorder=order, clip_on=False)
            axes.add_artist(patch)
            sizer.pens.append((patch, patch.get_linewidth()))
        if isinstance(shape, Text):
            sizer.words += _write(shape, axes, order)


def _patch(shape: Path | Circle) -> patches.Patch:
    patch: patches.Patch
    if isinstance(shape, Circle):
        patch = patches.Circle((shape.centre.real, shape.centre.imag), shape.radius)
    else:
        patch = patches.Polygon([(point.real, point.imag) for point in shape.points], closed=bool(shape.fill))
    pen = shape.pen
    patch.set(facecolor=shape.fill or "none", edgecolor=pen.colour if pen else "none", joinstyle="round", snap=False)
    patch.set_linewidth(pen.width if pen else 0)
    if pen and pen.dash:
        patch.set_linestyle((0, [length / pen.width for length in pen.dash]))
    return patch


def _write(text: Text, axes: Axes, order: int) -> list[tuple[Annotation, float]]:
    """This font is a little narrower than the one that was measured, so each run is centred in its place."""
    found = []
    for run in text.lettering.runs:
        middle, size = text.at(run.offset + run.width / 2), run.size * text.size
        written = axes.text(middle.real, middle.imag, run.text, parse_math=False, usetex=False, zorder=order)
        written.set(fontfamily=FONTS, fontsize=size, fontstyle="italic" if run.italic else "normal")
        written.set(color=text.colour, horizontalalignment="center", verticalalignment="baseline")
        written.set(rotation=text.degrees, rotation_mode="anchor")
        found.append((written, size))
    return found


def to_png(scene: Scene, dpi: float = 200) -> bytes:
    return _saved(scene, "png", dpi, {"Title": scene.title, "Software": None})


def to_pdf(scene: Scene) -> bytes:
    return _saved(scene, "pdf", 72, {"Title": scene.title, "CreationDate": None})


def _saved(scene: Scene, ending: str, dpi: float, metadata: dict[str, str | None]) -> bytes:
    out = BytesIO()
    with rc_context({"pdf.fonttype": 42, "savefig.bbox": "standard", "savefig.facecolor": "white"}):
        figure = Figure(figsize=(scene.width / 72, scene.height / 72))
        draw(scene, figure.add_axes((0, 0, 1, 1)))
        figure.savefig(out, format=ending, dpi=dpi, metadata=metadata)
    return out.getvalue()
