"""Checks of a frame with assumed hinges, in which the columns' stresses lie on a straight line across each storey."""

from collections.abc import Iterator

from solutionbook.trace import Check, Solution
from solutionbook.verify.hinged_frame import SHARE, checks_of, largest_force, storeys_of


def verify(solution: Solution) -> Iterator[Check]:
    """Equilibrium makes the axial forces add up to zero, so the line then passes through the centroid."""
    storeys = storeys_of(solution)
    allowed = SHARE * largest_force(storeys)
    faults = []
    for first, *inner, last in storeys:
        left, right = first.axial / first.area, last.axial / last.area
        for post in inner:
            stress = left + (right - left) * (post.x - first.x) / (last.x - first.x)
            if abs(post.axial - stress * post.area) > allowed:
                faults.append(f"the stress in {post.name} is out of line")
    yield from checks_of(solution, faults, "the columns' stresses lie on a straight line across each storey")
