"""How well a sheet fits one route through a problem. This is quick, for it looks for no slips."""

from collections.abc import Sequence
from functools import cached_property

from solutionbook.marking.answers import Answer, filled_entries, read_answer, scope_of
from solutionbook.marking.carrying import follow
from solutionbook.marking.choices.conversions import in_our_terms
from solutionbook.marking.names import covering, own_name, rigidity_apart
from solutionbook.marking.rework import Graph
from solutionbook.marking.scales import on_their_scale
from solutionbook.marking.tolerance import Gauge
from solutionbook.problem.errors import InputError
from solutionbook.problem.quantities import HEADS, Working
from solutionbook.problem.text.document import Node
from solutionbook.trace import Quantity, Solution


class Fit:
    def __init__(self, solution: Solution, sheet: Node, tolerance: float, notes: Sequence[str] = ()) -> None:
        """`notes` say how this route differs from the report's."""
        self.solution, self.sheet, self.tolerance = solution, sheet, tolerance
        self.route_notes = tuple(notes)
        self.refusals: list[InputError] = []
        self.as_read = self._read()
        self.gauge = Gauge(Graph(self._with_every_result()), tolerance)
        self.values = self.gauge.graph.solution.values
        known = [answer for answer in self.as_read if answer.key in self.values]
        self.answers, conversions = in_our_terms(self.gauge, known)
        self.notes = (*notes, *conversions)
        on_their_scale(self.gauge, self.answers)

    def by_route(self, solution: Solution, note: str) -> "Fit":
        """The same sheet against a route that differs from this one in one more way."""
        return Fit(solution, self.sheet, self.tolerance, (*self.route_notes, note))

    @cached_property
    def lacking(self) -> list[str]:
        """The names on the sheet that are no results, and that this route's working does not have."""
        found = []
        for key, _ in filled_entries(self.sheet):
            rigidity, name = rigidity_apart(key.word("a name"), self.solution)
            typed = Working.spelt(name)
            is_result = not rigidity and (not typed.indices or (typed.head in HEADS and len(typed.indices) == 1))
            if not is_result and not own_name(name, self.solution):
                found.append(name)
        return found

    @cached_property
    def astray(self) -> list[Answer]:
        """The answers that are not right."""
        return [answer for answer in self.answers if not self.gauge.accepts(answer.value, self.values[answer.key])]

    @cached_property
    def wrong(self) -> list[Quantity]:
        """Those that do not follow from the student's earlier values either."""
        findings = follow(self.gauge, self.answers, searching=False) if self.astray else []
        return [finding.quantity for finding in findings if finding.status == "wrong"]

    @cached_property
    def misfit(self) -> tuple[int, int]:
        """The smaller, the better."""
        return len(self.refusals) + len(self.wrong), len(self.lacking)

    def _read(self) -> list[Answer]:
        """A name or a unit that this route refuses may suit another."""
        scope, answers = scope_of(self.solution.problem), []
        for key, entry in filled_entries(self.sheet):
            try:
                answers.append(read_answer(key, entry, self.solution, scope))
            except InputError as refusal:
                self.refusals.append(refusal)
        return answers

    def _with_every_result(self) -> Solution:
        try:
            return covering(self.solution, ((answer.key, answer.place) for answer in self.as_read))
        except InputError as refusal:
            self.refusals.append(refusal)
            return self.solution
