"""One panel while it is drawn: shapes in points with y up, and labels that wait until the lines are down."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from solutionbook.figures.primitives.ink import Ink
from solutionbook.figures.primitives.labels import Label, Spot, placed, text_at
from solutionbook.figures.primitives.lettering import set_line, wrapped
from solutionbook.figures.primitives.scene import (
    BLACK,
    THIN,
    WHITE,
    Box,
    Circle,
    Lettering,
    Path,
    Pen,
    Point,
    Probe,
    Shape,
    Text,
)
from solutionbook.figures.primitives.subjects import Subject, Subjects, at_spots
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Inline
from solutionbook.trace.printing.printer import Printer, Run
from solutionbook.trace.tree import Spelling

NORMAL, SMALL, TINY = 9.0, 8.0, 7.5  # sizes of text
LONGEST = 15  # ems; a longer formula is given a number, and written out under the figure
MOST_LEADERS = 16
LEFT_OUT = "some labels are left out for want of room"
BACK, MIDDLE, FRONT = range(3)  # layers: fills; lines; hinges and text


class Canvas:
    def __init__(
        self,
        problem: Problem,
        width: float = 470,
        scale: float | None = None,
        spellings: Mapping[float, Spelling] | None = None,
    ) -> None:
        self.printer = Printer(problem, spellings)
        self.width = width  # the room for this panel, labels and all
        self.scale = scale  # points to a unit of length, where panels share one
        self.ink = Ink()
        self.subjects = Subjects()  # add whatever has no label, but might be taken to have one
        self.arcs: list[Box] = []  # round the curved arrows, for spread loads to leave room
        self.leaders = 0  # labels that found no room nearby
        self._layers: tuple[list[Shape], ...] = ([], [], [])
        self._waiting: list[Label] = []
        self._footnotes: list[tuple[Inline, bool]] = []
        self._numbers: dict[str, str] = {}
        self._unplaced: dict[tuple[Run, ...], list[str]] = {}

    def line(self, points: Iterable[Point], pen: Pen = THIN, layer: int = MIDDLE, probes: Iterable[Probe] = ()) -> None:
        path = Path(tuple(points), pen, None, tuple(probes))
        self._layers[layer].append(path)
        for start, stop in pairwise(path.points):
            self.ink.add_line(start, stop, pen.width / 2)

    def polygon(self, points: Iterable[Point], pen: Pen | None = THIN, fill: str = WHITE, layer: int = MIDDLE) -> None:
        """Labels keep off its outline, and may stand inside a large one."""
        path = Path(tuple(points), pen, fill)
        self._layers[layer].append(path)
        for start, stop in pairwise((*path.points, path.points[0])):
            self.ink.add_line(start, stop, pen.width / 2 if pen else 0)

    def circle(
        self, centre: Point, radius: float, pen: Pen | None = THIN, fill: str | None = WHITE, layer: int = FRONT
    ) -> None:
        self._layers[layer].append(Circle(centre, radius, pen, fill))
        self.ink.add_box(Box.around([centre], radius + (pen.width / 2 if pen else 0)))

    def stamp(self, paths: Sequence[Path], layer: int = MIDDLE) -> None:
        """A small symbol. Labels keep out of the box round it."""
        self._layers[layer].extend(paths)
        self.ink.add_box(Box.around([point for path in paths for point in path.points], 0.3))

    def tint(self, points: Iterable[Point], fill: str) -> None:
        """A pale area behind everything, which labels may cover. Its outline must be drawn too."""
        self._layers[BACK].append(Path(tuple(points), None, fill))

    def lettering(self, content: Inline | Lettering) -> Lettering:
        return content if isinstance(content, Lettering) else set_line(self.printer.inline(content))

    def text(
        self, content: Inline | Lettering, at: Point, towards: Point = 0j, size: float = NORMAL, colour: str = BLACK
    ) -> Box:
        """Exactly here, whatever else is: centred on the point, or beside it in the given direction."""
        text = text_at(self.lettering(content), size, colour, (at, towards))
        self._write(text)
        return text.box

    def label(
        self,
        content: Inline | Lettering,
        spots: Sequence[Spot],
        size: float = NORMAL,
        colour: str = BLACK,
        optional: bool = False,
        rank: float = 1,
        target: Point | None = None,
        footnote: tuple[str, Inline] | None = None,
        names: Subject | None = None,
    ) -> None:
        """At the first of these spots that proves clear; `labels.around` and `labels.beside` make such lists.

        It is nearer to the subject that it `names` than to any other of that kind, or else it has a leader.
        """
        lettering = self.lettering(content)
        if lettering.width > LONGEST and not optional and not isinstance(content, Lettering):
            lettering = self._numbered(content)
        if lettering.runs:
            target = spots[0][0] if target is None else target
            subject = names or at_spots((size, colour), spots)
            self.subjects.add(subject, lettering.plain)
            self._waiting.append(Label(lettering, spots, size, colour, optional, rank, subject, target, footnote))

    def place_labels(self) -> Box:
        """Call it before drawing what must lie outside the labels, such as dimensions. It gives the bounds so far."""
        for label in sorted(self._waiting, key=lambda label: label.rank):
            shapes = placed(label, self.ink, self.subjects, self.leaders < MOST_LEADERS)
            if not shapes and not label.optional and (LEFT_OUT, False) not in self._footnotes:
                self.footnote(LEFT_OUT)
            if not shapes and label.footnote:
                self._unplaced.setdefault(self.printer.inline(label.footnote[1]), []).append(label.footnote[0])
            for shape in shapes:
                if isinstance(shape, Text):
                    self._write(shape)
                elif isinstance(shape, Path):
                    self.line(shape.points, shape.pen or THIN)
                    self.leaders += 1
        self._waiting.clear()
        return self.ink.bounds

    def footnote(self, content: Inline, apart: bool = False) -> None:
        """Notes run on in lines under the panel's caption. One set `apart` starts a line."""
        self._footnotes.append((content, apart))

    def notes(self, width: float) -> list[Lettering]:
        """The footnotes in lines, with any label that found no room. Place the labels first."""
        notes = [(self.printer.inline(note), apart) for note, apart in self._footnotes]
        notes += [((", ".join(owners) + ": ", *note), False) for note, owners in self._unplaced.items()]
        lines: list[tuple[Run, ...]] = []
        for note, apart in notes:
            if lines and not apart and set_line(joined := (*lines[-1], "; ", *note)).width * SMALL <= width:
                lines[-1] = joined
            else:
                lines.append(note)
        return [line for runs in lines for line in wrapped(runs, width / SMALL)]

    @property
    def shapes(self) -> list[Shape]:
        return [shape for layer in self._layers for shape in layer]

    def _numbered(self, content: Inline) -> Lettering:
        text = self.printer.text(content)
        if text not in self._numbers:
            self._numbers[text] = f"[{len(self._numbers) + 1}]"
            self.footnote((f"{self._numbers[text]} ", *(content if isinstance(content, tuple) else [content])), True)
        return self.lettering(self._numbers[text])

    def _write(self, text: Text) -> None:
        self._layers[FRONT].append(text)
        self.ink.add_words(text)
