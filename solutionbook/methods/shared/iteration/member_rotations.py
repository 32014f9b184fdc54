"""Displacements after an iteration, which has found end moments and sways but no rotations."""

from collections.abc import Callable, Mapping, Sequence

from solutionbook.mechanics.skeleton import End
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.shared.joints.results import Displacements
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns
from solutionbook.problem.dimension import LENGTH
from solutionbook.trace import Expr, Quantity, Worksheet, add


class _FromEndMoments(Displacements):
    def asked(self) -> bool:
        return any(map(self._within, self.problem.find))

    def write(self) -> None:
        asked = [name for name in dict.fromkeys(self.problem.find) if self._within(name)]
        turns = [name for name in asked if self._end(name) in self.unknowns.released]
        for name in asked:
            if name in turns[:1]:
                self.work.say(
                    "A rotation follows from the end moments of one member at the joint: solve that member's two "
                    "slope-deflection equations for it."
                )
            self.work.line(name, self._formula(name))


def displacements_asked_for(
    work: Worksheet,
    sways: Sways,
    fixed: Mapping[End, Quantity],
    drawn: Sequence[DrawnSway],
    size_of: Callable[[DrawnSway], Expr],
    explanation: str,
) -> None:
    """Those of overhangs, and the largest deflection, are left to the closing steps."""
    skeleton, problem = sways.skeleton, work.problem
    unknowns = JointUnknowns(sways, [one.sway for one in drawn])
    unknowns.released = [end for end in skeleton.ends if end[0] not in skeleton.clamps or end in skeleton.hinged]
    sizes: dict[Freedom, Quantity] = {}
    chords: dict[str, Expr] = {}
    displacements = _FromEndMoments(work, unknowns, sizes, fixed, chords)
    if not displacements.asked() or not problem.loads:
        return
    work.step("Displacements asked for")
    if drawn:
        work.say(explanation)
    for one in drawn:
        size = work.line(f"Delta_{one.number}", size_of(one), LENGTH, f"sway {one.number}", symbol=one.symbol)
        sizes[one.sway] = size
        for member in one.sway.turned:
            chords[member.name] = add([chords.get(member.name, 0), one.turned_by(member, size)])
    displacements.write()
