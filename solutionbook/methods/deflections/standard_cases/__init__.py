"""A simple span, a cantilever or a span with overhangs, as a sum of tabulated cases."""

from collections.abc import Mapping, Sequence

from solutionbook.methods.declaration import Method
from solutionbook.methods.deflections.standard_cases.lookup import Entry
from solutionbook.methods.deflections.standard_cases.portions import Portion, entries_of, portions_of
from solutionbook.methods.deflections.standard_cases.superposition import Superposition, worth_stating
from solutionbook.methods.shared.area_method.beam_axis import Beam, beam_objection
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.closing.asked import is_deflection_question, sections_as_points
from solutionbook.methods.shared.closing.elastic_curve import Place
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.closing.largest_deflection import Peak, searches, work_out_peaks
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics
from solutionbook.methods.shared.writing.prose import listed, worded
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Figure, Panel, Stated, Worksheet, given


def objection(problem: Problem) -> str | None:
    if reason := beam_objection(problem):
        return reason
    beam = Beam(problem)
    only = "its table holds simple spans and cantilevers only, and this beam"
    if beam.hinges:
        return f"{only} has a hinge at {beam.hinges[0].name}"
    unpropped = [point for point in beam.points if not beam.prop(point)]
    if guides := [point.name for point in unpropped if any(beam.clamp(point, side) for side in beam.sides(point))]:
        return f"{only} is guided at {guides[0]}"
    if rigid := [member.label for member in problem.members.values() if member.EI is None]:
        return f"its formulas need one EI throughout, and {rigid[0]} is rigid"
    for portion in portions_of(beam):
        members = portion.beam.problem.members.values()
        if len({member.EI for member in members}) > 1:
            return f"its formulas need one EI throughout, and the section changes along {portion.name}"
        if len({beam.curvature(member) for member in members}) > 1:
            return f"its table has a temperature gradient only over the whole length of {portion.name}"
    return None


def solve(work: Worksheet) -> None:
    problem = work.problem
    with work.silently(not _shows_reactions(problem)):
        reactions_by_statics(work)
    with sections_as_points(work):
        _superpose(work, Results(work, Beam(work.problem)))


def _superpose(work: Worksheet, results: Results) -> None:
    results.note_supports()
    tables = _tables(results)
    results.announce()
    for point in results.points():
        table = next(table for table in tables if point.name in table.beam.nodes)
        own = table.beam.nodes[point.name]
        for name, _ in results.at(point):
            work.step(f"{'Slope' if name.couple else 'Deflection'} at {point.name}")
            if str(name) in work.values:
                found = "As found above, " if table.has_found(name) else "The support decides it: "
                work.state(found, Stated(work.values[str(name)]), ".")
            results.publish(name, table.slope(own) if name.couple else table.deflection(own))
    if results.largest:
        work.step("Largest deflection")
        _largest(work, sorted(tables, key=lambda table: table.portion.start.index))


def _shows_reactions(problem: Problem) -> bool:
    """The table's formulas need none, but a spring yields by its reaction."""
    return not is_deflection_question(problem) or any(restraint.spring for restraint in problem.restraints)


def _close(work: Worksheet, _: None) -> None:
    finish(work)
    if not _shows_reactions(work.problem):
        work.force_sums = ()  # they would quote reactions that the page never found


def _tables(results: Results) -> list[Superposition]:
    """The step that sets out the cases. The span comes first, for its overhangs turn with it."""
    work, portions = results.work, portions_of(results.beam)
    work.step("The standard cases")
    if any(portion.overhang for portion in portions):
        work.say(
            "The table has no overhang, so cut the beam at its supports. The span carries its own loads, and the "
            "moment of an overhang as a couple at its end. An overhang bends as a cantilever, and also turns as a "
            "whole with the end of the span."
        )
    entries = entries_of(results, portions)
    _show_cases(work, entries)
    tables: list[Superposition] = []
    for portion, own in entries.items():
        span = tables[0] if portion.overhang else None
        tables.append(Superposition(results, portion, own, span, alone=len(portions) == 1))
    return tables


def _largest(work: Worksheet, tables: Sequence[Superposition]) -> None:
    arcs = [(table, index, arc) for table in tables for index, arc in enumerate(table.arcs())]

    def peak_at(place: Place) -> Peak:
        table, index, _ = arcs[place.arc]
        return table.peak(place, index)

    work_out_peaks(work, searches(work, [arc for _, _, arc in arcs]), peak_at)


def _show_cases(work: Worksheet, entries: Mapping[Portion, Sequence[Entry]]) -> None:
    every = [entry for own in entries.values() for entry in own]
    if not every:
        work.state("Nothing bends the beam: its loads go straight into the supports.")
        return
    for portion, own in entries.items():
        if own:
            _show_portion(work, portion, own, "The beam" if len(entries) == 1 else portion.name)
    work.say(
        "The beam is linearly elastic, so each slope and deflection is the sum of those from these cases. "
        if len(every) > 1 else "",
        "Only forces at right angles to the beam bend it. " if "x" in work.problem.freedoms else "",
        "A table gives only the size of a result, so its sign is added from the way that the beam moves.",
    )  # fmt: skip
    with work.from_detail(Detail.FULL):
        work.say(*worded(
            "Each formula of the table comes from integrating $EI$ $y″$ = $M$ twice for that load, with the constants "
            "chosen so that the beam rests on its supports. A deflection is positive upward, so a case that moves the "
            "point down takes a minus sign. So does a slope that turns {}.",
            "clockwise" if work.problem.sense > 0 else "counterclockwise",
        ))  # fmt: skip


def _show_portion(work: Worksheet, portion: Portion, entries: Sequence[Entry], called: str) -> None:
    beam = portion.beam
    length = given("L", beam.last.x, LENGTH)
    work.state(f"{called} is a {portion.kind} of length ", Stated(length) if worth_stating(length) else length, ".")
    for whole in dict.fromkeys(entry.case.whole for entry in entries if entry.case.whole):
        numbers = listed(str(entry.number) for entry in entries if entry.case.whole is whole)
        start, stop = (given(None, point.x, LENGTH) for point in (whole.start, whole.stop))
        work.say(
            "The load between ", start, " and ", stop, f" from {beam.first.name} is not in the table, but cases "
            f"{numbers} add up to it.",
        )  # fmt: skip
    titled = [(entry.sketch(), f"Case {entry.number}: {entry.case.title}") for entry in entries]
    if panels := [Panel(sketch, title) for sketch, title in titled if sketch]:
        work.add(Figure(panels))
    for entry in (entry for entry in entries if not entry.case.stands):
        work.state(f"Case {entry.number} is {entry.case.title}, of size ", Stated(entry.load), ".")


METHOD = Method(
    title="Superposition of standard cases",
    objection=objection,
    solve=solve,
    close=_close,
    verifier="elastic",
)
