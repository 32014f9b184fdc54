"""Checks of a frame with assumed hinges, in which the bays of each storey share its shear equally."""

from collections.abc import Iterator

from solutionbook.trace import Check, Solution
from solutionbook.verify.hinged_frame import SHARE, checks_of, largest_force, storeys_of


def verify(solution: Solution) -> Iterator[Check]:
    storeys = storeys_of(solution)
    allowed = SHARE * largest_force(storeys)
    faults = []
    for first, *inner, last in storeys:
        for post, bays in [(last, 1), *((post, 2) for post in inner)]:
            if abs(post.shear - bays * first.shear) > allowed:
                faults.append(f"{post.name} does not take its share of the shear")
    yield from checks_of(solution, faults, "the bays of each storey take equal shears")
