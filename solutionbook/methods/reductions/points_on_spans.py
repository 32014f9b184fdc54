"""The two steps around a method whose spans were merged: the spans before it, and their inner points after it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from solutionbook.algebra import Value
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Holder, structure_of
from solutionbook.mechanics.free_bodies import Balance, free_body
from solutionbook.mechanics.statics import Move, plan_statics
from solutionbook.mechanics.symmetry import mirror_of
from solutionbook.methods.reductions.span_deflections import PointOnSpan, has_formulas
from solutionbook.methods.shared.closing.asked import is_deflection_question
from solutionbook.methods.shared.renaming import degrees_in, results_in, set_aside
from solutionbook.methods.shared.statics.end_forces import complete
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.statics.images import mirrored_members
from solutionbook.methods.shared.statics.load_case import LoadCase, known_actions
from solutionbook.methods.shared.writing.prose import abridged, agreeing, kind_of, listed_parts, plural
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.records import record
from solutionbook.trace import Equation, Inline, Quantity, Worksheet
from solutionbook.trace.drawings.common import Sketch, Station

MOST_WORKED = 4  # points whose moments are all written out
MOST_RENAMED = 4  # end moments whose other names are all listed


@record(eq=False)
class Span:
    member: Member  # the whole of it
    nodes: Sequence[str]  # from its start to its end
    pieces: Sequence[Member]  # between those, as the problem has them

    @property
    def points(self) -> Sequence[str]:
        return self.nodes[1:-1]

    @property
    def distances(self) -> dict[str, Value]:
        """Of each point from the span's start."""
        return dict(zip(self.points, accumulate(piece.length for piece in self.pieces), strict=False))

    def stations(self) -> list[Station]:
        return [Station(self.member.name, at, point) for point, at in self.distances.items()]

    def displacements_asked(self, given: Problem, smaller: Problem) -> list[Name]:
        """Those of its points that standard formulas give."""
        asked = [name for name in given.find if name.role is Role.DISPLACEMENT and name.node in self.points]
        return asked if asked and has_formulas(smaller, self.member) else []


@record(eq=False)
class MergedSpans:
    given: Problem
    smaller: Problem
    spans: Sequence[Span]

    @property
    def points(self) -> list[str]:
        return [point for span in self.spans for point in span.points]

    def introduce(self, work: Worksheet) -> None:
        points, names = self.points, [span.member.label for span in self.spans]
        work.step(plural("Whole span", len(names)))
        joints = agreeing(points, "it need not be a joint", "they need not be joints")
        work.say(f"There is no support, hinge, corner or change of section at {abridged(points)}, so {joints}.")
        members = agreeing(names, "as one member", "as one member each")
        afterwards = agreeing(points, "moment at {} follows", "moments at {} follow").format(abridged(points))
        later = "" if is_deflection_question(self.given) else f" The {afterwards} afterwards."
        work.state(f"Take {abridged(names)} {members}.{later}")
        stations = [station for span in self.spans for station in span.stations()]
        work.figure(Sketch(self.smaller, stations=stations), f"The {kind_of(self.given)} with whole spans")

    def restore(self, work: Worksheet) -> None:
        with work.silently(is_deflection_question(self.given)):
            self._restore_forces(work)
        self._displacements(work)

    def _restore_forces(self, work: Worksheet) -> None:
        complete(work)
        set_aside(work, degrees_in(work), "merged", "with whole spans")
        mirror = mirror_of(self.given) if work.images else None
        work.problem, work.images = self.given, mirror.images if mirror else {}
        work.end_forces_shown = True
        work.step(f"{plural('Moment', len(self.points))} at {abridged(self.points, 4)}")
        renamed = list(self._name_by_pieces(work))
        self._moments_at_points(work)
        self._state_other_names(work, renamed)
        structure = structure_of(self.given)
        known = known_actions(work, structure)
        with work.silently():
            case = LoadCase(work, structure, plan_statics(structure, known, local=True), self.given.loads, known)
            case.solve(structure.actions)

    def _displacements(self, work: Worksheet) -> None:
        asked = [
            PointOnSpan(work, self.smaller, span.member, span.distances[name.node or ""], name)
            for span in self.spans
            for name in span.displacements_asked(self.given, self.smaller)
        ]
        ready = [point for point in asked if point.is_ready]
        if not ready:
            return
        points = abridged(dict.fromkeys(point.name.node or "" for point in ready), 4)
        work.step(f"{plural('Displacement', len(ready))} at {points}")
        work.say("With its end moments known, a span bends as a simple span does under them and its loads.")
        placed = set()
        for point in ready:
            if point.name.node not in placed:
                point.state_distances()
            placed.add(point.name.node)
            point.write()

    def _name_by_pieces(self, work: Worksheet) -> Iterator[Quantity]:
        """What was found at the end of a span is also at the end of its outer piece."""
        neighbours: dict[tuple[str, str], str] = {}
        for span in self.spans:
            start, end = span.member.nodes
            neighbours |= {(start, end): span.nodes[1], (end, start): span.nodes[-2]}
        for name, found in results_in(work):
            if name.far and name.ends in neighbours:
                yield work.define(Name(name.head, name.node, neighbours[name.ends]), found)

    def _moments_at_points(self, work: Worksheet) -> None:
        work.say(
            "Cut the span just before the point, and take moments about the cut for the part behind it. "
            "The point's own balance then gives the moment and the shear just past it."
        )
        mirrored = set(mirrored_members(work))
        spans = [span for span in self.spans if not mirrored.issuperset(span.pieces)]
        cuts = [(span, count) for span in spans for count in range(1, len(span.pieces))]
        rows, repeats = FreeBodyRows(work), Repeats(work, len(cuts), most=MOST_WORKED)
        for index, (span, count) in enumerate(cuts):
            with repeats.working(index):
                self._moment_at(work, rows, span, count)
        if repeats.tabulated:
            work.say("The other points are worked in the same way, and their moments are in the diagram.")
        if len(spans) < len(self.spans):
            work.say("Those in the right half follow by symmetry.")

    def _moment_at(self, work: Worksheet, rows: FreeBodyRows, span: Span, count: int) -> None:
        """At the far end of the span's first few pieces."""
        problem, structure, point = self.given, structure_of(self.given), span.nodes[count]
        holders: list[Holder] = [span.pieces[0]]
        for node, piece in zip(span.nodes[1:count], span.pieces[1:count], strict=True):
            holders += [node, piece]
        body = free_body(structure, "part", holders)
        balance = Balance(
            body, AXES["z"] * problem.sense, problem.nodes[point], "z", point, span.pieces[0], problem.sample
        )
        moment = next(action for action in structure.at_end(span.pieces[count - 1], point) if action.bending)
        known = self._at_start(work, span)
        case = LoadCase(work, structure, [Move(structure, (balance,), (moment,))], problem.loads, known)
        case.rows = rows
        case.solve([moment])

    def _at_start(self, work: Worksheet, span: Span) -> dict[Action, Quantity]:
        """The forces on the span's first end, under the names that the method gave them."""
        actions = structure_of(self.given).at_end(span.pieces[0], span.member.start)
        return {action: work.values[str(replace(action.name, far=span.member.end))] for action in actions}

    def _state_other_names(self, work: Worksheet, renamed: Sequence[Quantity]) -> None:
        pairs: list[Inline] = []
        for result in renamed:
            bending = isinstance(result.identity, Name) and result.identity.effect is Effect.BENDING
            if bending and result.value and result.symbol and result.formula:
                pairs.append(Equation(result.symbol, result.formula, in_letters=True))
        if pairs:
            such_as = ", and so on" if len(pairs) > MOST_RENAMED else ""
            listing = listed_parts(pairs[:1] if such_as else pairs)
            work.state("In the answers an end is named after its own piece: ", *listing, f"{such_as}.")
