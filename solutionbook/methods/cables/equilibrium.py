"""A cable by statics: it hangs below its chord by the moment of a simple beam, divided by its horizontal pull."""

from solutionbook.methods.cables.beam import SimpleBeam, solve_simple_beam
from solutionbook.methods.cables.length import find_length
from solutionbook.methods.cables.pull import find_pull
from solutionbook.methods.cables.shape import find_shape
from solutionbook.methods.cables.span import loaded_span, uniform_span
from solutionbook.methods.cables.tensions import find_reactions, find_tensions
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Gives, Method, no_objection
from solutionbook.problem.along import THRUST, AtSection, Location, Overall, Side
from solutionbook.problem.cable import cable_of
from solutionbook.problem.quantities import Name
from solutionbook.trace import Worksheet


def solve(work: Worksheet) -> None:
    problem = work.problem
    span = loaded_span(problem)
    if not any(any(bay.moment) for bay in span.hanging.bays):
        mend = "Add a load between the supports, as in `loads: [{udl: 10}]`."
        raise problem.error("the cable carries no load, so nothing gives it a shape.", "loads", mend)
    beam = solve_simple_beam(work, span)
    if span.cable.girder:
        _with_girder(work, beam)
    else:
        _cable_alone(work, beam)


def _cable_alone(work: Worksheet, beam: SimpleBeam) -> None:
    pull = find_pull(work, beam)
    forces = find_reactions(work, beam, pull)
    sag = find_shape(work, beam, forces)
    find_length(work, forces, find_tensions(work, forces), sag)


def _with_girder(work: Worksheet, beam: SimpleBeam) -> None:
    from solutionbook.methods.cables.girder import find_girder_forces, find_hanger_pull

    hangers = find_hanger_pull(work, beam)
    span = uniform_span(work.problem, hangers)
    half = hangers * span.length / 2
    _cable_alone(work, SimpleBeam(work, span, (half, half), mark="h"))
    find_girder_forces(work, beam, hangers)


def _close(work: Worksheet, _: None) -> None:
    cable, lowest = cable_of(work.problem), Overall("lowest")
    names = [THRUST, Name("Ry", cable.left), Name("Ry", cable.right), Overall("Tmax"), Overall("length")]
    names += [Location(lowest), lowest]
    datum = {"pull": THRUST, "length": Overall("length"), "lowest": lowest}.get(cable.fixed_by)
    names = [name for name in names if name != datum]
    for extreme in (Overall("Mmax"), Overall("Mmin")):
        if str(extreme) in work.values and work.values[str(extreme)].value:
            names += [extreme, Location(extreme)]
    for name in work.problem.find_along:
        names += [name.on(side) for side in Side] if isinstance(name, AtSection) else [name]
    work.answer(*(work.values[str(name)] for name in (*names, *work.problem.find) if str(name) in work.values))


METHOD = Method(
    title="Equilibrium of a cable",
    objection=no_objection,
    solve=solve,
    close=_close,
    verifier="cable",
    loads=WITH_POLYNOMIALS,
    gives=Gives.OWN_RESULTS,
)
