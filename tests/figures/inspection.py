"""What a program can see in a scene. The geometry here shares nothing with the label placer's."""

from itertools import combinations, pairwise

from solutionbook.figures.compose import scenes
from solutionbook.figures.primitives.scene import PALE_BLUE, PALE_RED, WHITE, Box, Circle, Path, Text
from solutionbook.trace import Figure, Panel

SMALLEST_TEXT = 7


def scene_of(drawing, problem=None):
    (scene,) = scenes(Figure([Panel(drawing)]), problem or drawing.problem)
    return scene


def texts(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Text)]


def words(scene):
    return [text.lettering.plain for text in texts(scene)]


def place(scene, written):
    (found,) = [text for text in texts(scene) if text.lettering.plain == written]
    return found.box.centre


def paths(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Path)]


def _segments(shapes):
    for shape in shapes:
        if isinstance(shape, Circle):
            yield from ((shape.centre - way * shape.radius, shape.centre + way * shape.radius) for way in (1, 1j))
        elif isinstance(shape, Path) and shape.fill not in (PALE_BLUE, PALE_RED):
            yield from pairwise(shape.points + shape.points[:1] * bool(shape.fill))


def _enters(start, stop, box):
    low, high = 0, 1
    for at, step, least, most in (
        (start.real, (stop - start).real, box.left, box.right),
        (start.imag, (stop - start).imag, box.bottom, box.top),
    ):
        if abs(step) > 1e-9:
            first, last = sorted(((least - at) / step, (most - at) / step))
            low, high = max(low, first), min(high, last)
        elif not least < at < most:
            return False
    return low < high


def _strikes(start, stop, text):
    """A text may be turned, so the line is taken into its axes."""
    return _enters((start - text.start) / text.way, (stop - text.start) / text.way, text.extent)


def _overlaps(first, second):
    return any(_strikes(start, stop, second) for start, stop in combinations(first.corners, 2))


def _not_painted_over(scene, box):
    """A white box or disc round a label hides whatever was drawn before it."""
    start = 0
    for i, shape in enumerate(scene.shapes):
        if isinstance(shape, Path) and shape.fill == WHITE:
            cover = Box.around(shape.points)
            if cover.left < box.left and cover.bottom < box.bottom and cover.right > box.right and cover.top > box.top:
                start = i
    return scene.shapes[start:]


def faults(scene, width=470):
    found = [f"{scene.width:.0f} × {scene.height:.0f}"] * (scene.width > width + 0.01 or scene.height > 650)
    labels = [(text.lettering.plain, text.box) for text in texts(scene)]
    segments = [(min(a.real, b.real), max(a.real, b.real), a, b) for a, b in _segments(scene.shapes)]
    points = [point for *_, a, b in segments for point in (a, b)]
    points += [complex(*corner) for _, box in labels for corner in (box[:2], box[2:])]
    found += [f"outside: {p:.1f}" for p in points if not (0 <= p.real <= scene.width and 0 <= p.imag <= scene.height)]
    found += [f"tiny: {text.lettering.plain}" for text in texts(scene) if text.size < SMALLEST_TEXT]
    boxed = [(text, text.box) for text in texts(scene)]
    for (first, a), (second, b) in combinations(boxed, 2):
        near = min(a.right, b.right) > max(a.left, b.left) and min(a.top, b.top) > max(a.bottom, b.bottom)
        if near and (_overlaps(first, second) or _overlaps(second, first)):
            found.append(f"{first.lettering.plain} on {second.lettering.plain}")
    for text, box in boxed:
        crossed = any(left < box.right and right > box.left and _strikes(a, b, text) for left, right, a, b in segments)
        if crossed and any(_strikes(a, b, text) for a, b in _segments(_not_painted_over(scene, box))):
            found.append(f"{text.lettering.plain} on a line")
    return found
