"""The free bodies of one load case on a released structure."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.trace import Inline, Letter, Panel, Worksheet
from solutionbook.trace.drawings.common import Arrow, Cut, Station
from solutionbook.trace.drawings.free_body import FreeBodyDiagram


class CaseBodies(FreeBodyRows):
    """They name the points at which segments meet, and show any unit load or dummy load."""

    def __init__(self, work: Worksheet, stations: Sequence[Station], applied: Sequence[Arrow] = ()) -> None:
        super().__init__(work)
        self.stations = stations
        self.applied = applied  # unit loads or dummy loads, which have a label and no size in kN
        self.with_real_loads = True
        self.released_bars: Sequence[Cut] = ()

    def draw(self, drawing: FreeBodyDiagram, caption: Inline = ()) -> None:
        super().draw(self._finished(drawing), caption)

    def panel(self, drawing: FreeBodyDiagram, caption: Inline) -> Panel:
        """For a figure of the caller's own."""
        return Panel(self._finished(drawing), caption)

    def _finished(self, drawing: FreeBodyDiagram) -> FreeBodyDiagram:
        arrows = list(drawing.arrows)
        for applied in (arrow for arrow in self.applied if _acts_on(arrow, drawing)):
            _add_arrow(arrows, applied)
        whole = drawing.whole if self.with_real_loads else replace(drawing.whole, loads=())
        cuts = [cut for cut in self.released_bars if cut.member in drawing.members]
        return replace(drawing, whole=whole, arrows=arrows, stations=self.stations, released_bars=cuts)


def _add_arrow(arrows: list[Arrow], new: Arrow) -> None:
    """Two letters that would label the same arrow share it: `X₁ + W₁`."""
    for index, old in enumerate(arrows):
        coincide = (old.node, old.member, old.couple, old.direction) == (
            new.node,
            new.member,
            new.couple,
            new.direction,
        )
        if coincide and isinstance(old.label, Letter) and isinstance(new.label, Letter):
            arrows[index] = replace(old, label=old.label + new.label)
            return
    arrows.append(new)


def _acts_on(arrow: Arrow, drawing: FreeBodyDiagram) -> bool:
    if not arrow.member:
        return arrow.node in drawing.joints
    if drawing.cut and (drawing.cut.member, drawing.cut.kept) == (arrow.member, arrow.node):
        return True
    return arrow.member in drawing.members
