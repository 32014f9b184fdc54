"""The points along a beam at which the bending moment changes sign."""

from collections.abc import Iterator
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.methods.shared.closing.along.profile import Length, Profile
from solutionbook.methods.shared.closing.section_forces import Functions
from solutionbook.methods.shared.writing.prose import counted
from solutionbook.problem.along import Contraflexure
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.quantities import Effect
from solutionbook.records import record
from solutionbook.trace import Quantity, Worksheet, given
from solutionbook.trace.worksheet import EXACT

NOTHING = 1e-9  # a moment below this share of the largest has no sign
LEFT_OVER = 2e-3  # the same after an iteration, which leaves a little at a pin


@record
class Lobe:
    """A length over which the moment has one sign."""

    length: Length
    stop: float  # from the member's start
    is_root: bool  # whether it stops within its stretch
    peak: float


def find_contraflexure(work: Worksheet, functions: Functions) -> None:
    """A step of its own, after the diagrams."""
    if not any(isinstance(name, Contraflexure) for name in work.problem.find_along) or "x0_1" in work.values:
        return
    profile = Profile(work, functions, Effect.BENDING, None)
    lobes = [lobe for length in profile.lengths for lobe in _lobes(length)]
    least = (NOTHING if work.accuracy == EXACT else LEFT_OVER) * max(abs(lobe.peak) for lobe in lobes)
    signed = [lobe for lobe in lobes if abs(lobe.peak) > least]
    changes = [before for before, after in pairwise(signed) if before.peak * after.peak < 0]
    work.step("Points of contraflexure", common=True)
    if not changes:
        work.state("The bending moment never changes sign, so the beam has no point of contraflexure.")
        return
    work.state(f"The bending moment changes sign at {counted(len(changes), 'point')}.")
    if any(lobe.is_root and profile.run.as_written(lobe.length.leg.offset) for lobe in changes):
        work.say("To a distance within a member, add the position of that member's first node.")
    for number, lobe in enumerate(changes, 1):
        name = Contraflexure(number)
        position, words = _place(profile, lobe, name, least)
        change = "sagging to hogging" if lobe.peak > 0 else "hogging to sagging"
        formula = profile.along(lobe.length, position)
        work.line(name, formula, lead=f"{words}:", in_letters=False, note=f"({change})")


def _lobes(length: Length) -> Iterator[Lobe]:
    start, stop = length.limits
    for first, last in pairwise([start, *length.zeros(), stop]):
        places = [first, last, *(u for u in length.turns() if first < u < last)]
        yield Lobe(length, last, last != stop, max(map(length.height, places), key=abs))


def _place(profile: Profile, lobe: Lobe, name: Contraflexure, least: float) -> tuple[Quantity, str]:
    length, member = lobe.length, lobe.length.leg.member
    if lobe.is_root:
        return profile.zero(length, lobe.stop, name), f"In {member.label}"
    end: Value = length.ends[1]
    words = f"At {member.end}" if end == member.length else f"In {member.label}"
    if abs(length.height(lobe.stop)) > least:
        words += ", under the couple"
    return given(None, end, LENGTH), words
