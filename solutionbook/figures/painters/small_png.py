"""A figure as a small PNG, for a quiz. A figure has few colours, so sixteen draw it in a fraction of the bytes."""

from io import BytesIO

from PIL import Image, ImageColor

from solutionbook.figures.painters.mpl import to_png
from solutionbook.figures.primitives.scene import BLACK, BLUE, GREY, PALE, PALE_BLUE, PALE_RED, RED, WHITE, Scene

DPI = 144
# The share of each ink in its tints, which smooth the edges of lines and letters.
_TINTS = {BLACK: (0.22, 0.37, 0.52, 0.84), BLUE: (0.4, 0.7), RED: (0.4, 0.7)}


def small_png(scene: Scene) -> bytes:
    drawn, packed = Image.open(BytesIO(to_png(scene, DPI))).convert("RGB"), BytesIO()
    drawn.quantize(palette=_palette(), dither=Image.Dither.NONE).save(packed, "png", optimize=True, bits=4)
    return packed.getvalue()


def _palette() -> Image.Image:
    colours = (WHITE, BLACK, GREY, PALE, BLUE, PALE_BLUE, RED, PALE_RED)
    levels = [level for colour in colours for level in ImageColor.getrgb(colour)]
    for ink, shares in _TINTS.items():
        levels += [round(255 - share * (255 - level)) for share in shares for level in ImageColor.getrgb(ink)]
    palette = Image.new("P", (1, 1))
    palette.putpalette(levels)
    return palette
