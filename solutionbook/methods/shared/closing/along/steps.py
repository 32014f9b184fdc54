"""What the closing steps call for the results along a structure. They load it only if `find` names one."""

from collections.abc import Iterator
from contextlib import contextmanager

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.places import run_of
from solutionbook.mechanics.redundants import default_redundants
from solutionbook.methods.shared.closing.along.contraflexure import find_contraflexure
from solutionbook.methods.shared.closing.along.extremes import find_extremes
from solutionbook.methods.shared.closing.along.forces import forces_at_sections
from solutionbook.methods.shared.closing.along.points import movements_wanted, points_at_sections
from solutionbook.methods.shared.closing.displacements import find_by_unit_load, still_to_find
from solutionbook.methods.shared.closing.section_forces import Functions
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.problem.along import Along, AtSection, Contraflexure, Location, Overall, Side
from solutionbook.problem.quantities import Role
from solutionbook.trace import Quantity, Worksheet


def movements_by_unit_load(work: Worksheet, released: Released | None) -> None:
    """Of the sections, and with them those of the joints that are still to be found."""
    if not movements_wanted(work):
        return
    if not released or released.problem is not work.problem:
        released = Released(work, default_redundants(structure_of(work.problem), simple_spans=True))
    with released_at_points(released) as divided:
        find_by_unit_load(work, still_to_find(work), divided)


@contextmanager
def released_at_points(released: Released) -> Iterator[Released]:
    """The same releases, in the problem that has a node at each section."""
    work = released.work
    with points_at_sections(work) as points:
        named = (structure_of(work.problem).named(points.own(action.name)) for action in released.redundants)
        yield Released(work, [action for action in named if action])


def results_along(work: Worksheet, functions: Functions) -> list[Quantity]:
    """The steps after the diagrams. It gives every result along the structure, in the order of the question."""
    forces_at_sections(work)
    find_extremes(work, functions)
    find_contraflexure(work, functions)
    _name_each_spelling(work)
    found = [(result.identity, result) for result in work.values.values() if isinstance(result.identity, Along)]
    ordered = (result for asked in work.problem.find_along for name, result in found if _answers(name, asked))
    return list(dict.fromkeys(ordered))


def _answers(name: Along, asked: Along) -> bool:
    """Whether a result comes with what was asked: either side of its section, its position, or any contraflexure."""
    if isinstance(name, AtSection) and isinstance(asked, AtSection):
        return name.on(Side.ON) == asked.on(Side.ON)
    if isinstance(name, Location):
        return name.extreme == asked
    return name == asked or (isinstance(name, Contraflexure) and isinstance(asked, Contraflexure))


def _name_each_spelling(work: Worksheet) -> None:
    """`uy(a)` and `uy(L/2)` may be one section, which is worked once."""
    found = {result.identity: result for result in work.values.values()}
    for name in (name for name in work.problem.find_along if isinstance(name, AtSection)):
        for sided in (name.on(side) for side in Side if name.on(side) in found):
            work.alias(sided, found[sided])


def at_rest(work: Worksheet) -> None:
    """Without loads every result is zero, and the first of equals is at the start."""
    for name in work.problem.find_along:
        if name.role is not Role.POSITION:
            work.define(name, 0)
        if isinstance(name, Overall) and name.role is Role.EXTREME:
            work.define(Location(name), run_of(work.problem, name.ends).origin or 0)
