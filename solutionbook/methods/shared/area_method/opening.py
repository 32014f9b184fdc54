"""How both area methods begin: the reactions, and then the M/EI diagram if anything is to be found from it."""

from collections.abc import Callable

from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import Curvature, real_curvature
from solutionbook.methods.shared.area_method.released_beam import ReleasedBeam
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics


def reactions_and_areas(results: Results, find_redundants: Callable[[ReleasedBeam], None]) -> Curvature | None:
    """Nothing more is needed of an indeterminate beam whose question names no slope or deflection."""
    work, beam, named = results.work, results.beam, 0
    if results.determinate:
        reactions_by_statics(work)
    else:
        released = ReleasedBeam(work, beam)
        find_redundants(released)
        named = len(released.areas)
        if not results.wanted and not results.largest:
            return None
    diagram = real_curvature(work, beam, named + 1)
    results.note_supports()
    return diagram
