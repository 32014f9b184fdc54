"""A simple span or a cantilever as a sum of tabulated cases."""

from collections.abc import Iterator, Sequence

from solutionbook.methods.declaration import Method
from solutionbook.methods.deflections.standard_cases import formulas
from solutionbook.methods.deflections.standard_cases.cases import Case, cases_of
from solutionbook.methods.deflections.standard_cases.lookup import Entry
from solutionbook.methods.deflections.standard_cases.superposition import Superposition, worth_stating
from solutionbook.methods.shared.area_method.beam_axis import Beam, beam_objection
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import thermal_curvature
from solutionbook.methods.shared.closing.finish import finish_briefly
from solutionbook.methods.shared.closing.largest_deflection import searches, work_out_peaks
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Problem
from solutionbook.trace import Figure, Panel, Stated, Worksheet, given


def objection(problem: Problem) -> str | None:
    if reason := beam_objection(problem):
        return reason
    beam, members = Beam(problem), problem.members.values()
    props = [point for point in beam.points if beam.prop(point)]
    only = "its table holds simple spans and cantilevers only, and this beam"
    if beam.hinges:
        return f"{only} has a hinge at {beam.hinges[0].name}"
    if inner := [point.name for point in props if point not in (beam.first, beam.last)]:
        return f"{only} overhangs its support at {inner[0]}"
    if guides := [p.name for p in beam.points if p not in props and any(beam.clamp(p, s) for s in beam.sides(p))]:
        return f"{only} is guided at {guides[0]}"
    if rigid := [member.name for member in members if member.EI is None]:
        return f"its formulas need one EI throughout, and {rigid[0]} is rigid"
    if len({member.EI for member in members}) > 1:
        return "its formulas need one EI throughout, and the section changes along this beam"
    if len({beam.curvature(member) for member in members}) > 1:
        return "its table has a temperature gradient only over the whole length"
    return None


def solve(work: Worksheet) -> None:
    reactions_by_statics(work)
    beam = Beam(work.problem)
    results = Results(work, beam)
    results.note_supports()
    cantilever = bool(results.clamped)
    work.step("The standard cases")
    cases = [*cases_of(beam, cantilever), *_imposed(results, cantilever)]
    entries = [Entry(beam, case, number, cantilever) for number, case in enumerate(cases, 1)]
    _show_cases(work, beam, entries)
    results.announce()
    table = Superposition(results, entries)
    for point in results.points():
        for name, _ in results.at(point):
            work.step(f"{'Slope' if name.couple else 'Deflection'} at {point.name}")
            if str(name) in work.values:
                work.say("The support decides it: ", Stated(work.values[str(name)]), ".")
            results.publish(name, table.slope(point) if name.couple else table.deflection(point))
    if results.largest:
        work.step("Largest deflection")
        work_out_peaks(work, searches(work, table.arcs()), table.peak)


def _imposed(results: Results, cantilever: bool) -> Iterator[Case]:
    beam = results.beam
    for point, movement in results.held.items():
        if movement.value:
            formula = formulas.sinking_root if cantilever else formulas.sinking_end
            from_right = (point is beam.last) == cantilever
            yield Case(f"the movement of {point.name}", "settlement", formula, -movement, from_right=from_right)
    from_right = cantilever and beam.last in results.held
    for (point, _), slope in results.clamped.items():
        if slope.value:
            size = slope if from_right else -slope
            yield Case(f"the rotation of {point.name}", "rotation", formulas.turning_root, size, from_right=from_right)
    if curvature := thermal_curvature(results.work, beam, next(iter(beam.problem.members.values()))):
        title = "a temperature gradient"
        if cantilever:
            yield Case(title, "curvature", formulas.curved_cantilever, -curvature, from_right=from_right)
        else:
            yield Case(title, "curvature", formulas.curved_span, curvature, mirror="middle")


def _show_cases(work: Worksheet, beam: Beam, entries: Sequence[Entry]) -> None:
    if not entries:
        work.say("Nothing bends the beam: its loads go straight into the supports.")
        return
    length = given("L", beam.last.x, LENGTH)
    kind = "cantilever" if entries[0].cantilever else "simple span"
    work.say(
        f"The beam is a {kind} of length ", Stated(length) if worth_stating(length) else length, ". ",
        "It is linearly elastic, so each slope and deflection is the sum of those from the cases below. "
        if len(entries) > 1 else "Its loading is a single entry of the table. ",
        "Only forces at right angles to the beam bend it. " if "x" in work.problem.freedoms else "",
        "A table gives only the size of a result, so its sign is added from the way that the beam moves.",
    )  # fmt: skip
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
        work.say(f"Case {entry.number} is {entry.case.title}, of size ", Stated(entry.load), ".")


METHOD = Method(
    title="Superposition of standard cases",
    objection=objection,
    solve=solve,
    close=finish_briefly,
    verifier="elastic",
)
