"""How both area methods begin: the reactions, and then the M/EI diagram if anything is to be found from it."""

from collections.abc import Callable

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.area_method.beam_axis import Beam
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import Curvature, real_curvature
from solutionbook.methods.shared.area_method.released_beam import ReleasedBeam
from solutionbook.methods.shared.closing.asked import sections_as_points
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics
from solutionbook.trace import Worksheet


def with_results(solve: Callable[[Results], None], work: Worksheet) -> None:
    """A determinate beam's reactions, and then the method's own steps on a beam whose sections are named points."""
    if not static_indeterminacy(work.problem):
        reactions_by_statics(work)
    with sections_as_points(work):
        solve(Results(work, Beam(work.problem)))


def reactions_and_areas(results: Results, find_redundants: Callable[[ReleasedBeam], None]) -> Curvature | None:
    """Nothing more is needed of an indeterminate beam whose question names no slope or deflection."""
    work, beam, named = results.work, results.beam, 0
    if not results.determinate:
        released = ReleasedBeam(work, beam)
        find_redundants(released)
        named = len(released.areas)
        if not results.wanted and not results.largest:
            return None
    diagram = real_curvature(work, beam, named + 1)
    results.note_supports()
    return diagram
