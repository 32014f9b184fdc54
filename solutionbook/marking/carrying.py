"""Follows a student through the working, telling a new mistake from one that is only carried.

They show only some of their values, so several accounts of the rest are kept side by side: with and without their
rounding, and with a slip made once or in every line like it. A value is carried if any account leads to it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Literal

from solutionbook.marking.answers import Answer
from solutionbook.marking.rework import Changes, Reading, in_order, scaled
from solutionbook.marking.routes import Convergence, Statics, by_inference
from solutionbook.marking.slips import FAR_BACK, NEARBY, Formulas, Search, Slip
from solutionbook.marking.tolerance import Gauge, head_of
from solutionbook.methods.shared.iteration.convergence import is_cut_short
from solutionbook.problem.quantities import Role
from solutionbook.records import record
from solutionbook.trace import Quantity
from solutionbook.trace.usual_slips import UsualSlip

Status = Literal["right", "wrong", "carried"]
Route = Literal["working", "rounding", "slip", "statics", "convergence", "inference"]

MOST_ACCOUNTS = 8
MOST_RIVALS = 8
MOST_TELLING = 4
FOUR_FIGURES = 0.001  # the most that `rounding_of` gives for a value with so many
EFFORT = 2_000_000  # on a long sheet full of mistakes, hints stop at half of this, and other routes than ours here


@record
class Finding:
    answer: Answer
    quantity: Quantity
    status: Status
    route: Route = "working"  # how a carried value follows, and from which of their values
    sources: tuple[Quantity, ...] = ()
    slip: Slip | None = None


@dataclass
class Account:
    as_written: bool  # they went on from the figures that they wrote down, not from those in the calculator
    changes: Changes = field(default_factory=dict)
    formulas: Formulas = field(default_factory=dict)
    cause: Quantity | None = None  # the wrong answer whose slip is taken to be in other lines too
    misses: int = 0


def follow(gauge: Gauge, answers: Sequence[Answer], searching: bool = True) -> list[Finding]:
    """In the order of the working. Without `searching` it is quick: it seeks no slip, and no route but ours."""
    return list(_Follower(gauge, answers, searching).findings())


class _Follower:
    def __init__(self, gauge: Gauge, answers: Sequence[Answer], searching: bool) -> None:
        self.gauge, self.graph, self.searching = gauge, gauge.graph, searching
        self.given: dict[Quantity, list[Answer]] = defaultdict(list)
        for answer in answers:
            self.given[self.graph.solution.values[answer.key]].append(answer)
        self.accounts = [Account(as_written=True), Account(as_written=False)]
        self.earlier: Changes = {}
        self.astray: dict[Quantity, None] = {}  # the earlier answers that are not right
        self.lost = False  # whether an earlier mistake is unexplained
        self.search, self.convergence = Search(self.graph, self.given), Convergence(self.graph)

    @cached_property
    def statics(self) -> Statics:
        return Statics(self.graph)

    def findings(self) -> Iterator[Finding]:
        for quantity in self.graph.order:
            if len(self.earlier) == len(self.given):
                return
            for account in self.accounts:
                self.graph.rework([quantity], account.changes, account.formulas)
            if found := [self._judged(quantity, answer) for answer in self.given.get(quantity, ())]:
                yield from found
                self._go_on_from(max(found, key=lambda finding: finding.status != "right"))

    def _judged(self, quantity: Quantity, answer: Answer) -> Finding:
        graph, given = self.graph, self.graph.read(answer.value)
        if self.gauge.agrees(quantity, given, graph.true(quantity)):
            return Finding(answer, quantity, "right")
        for account in self.accounts:
            if self._leads_to(account, quantity, given):
                return Finding(answer, quantity, "carried", *self._traced(quantity, account))
        if graph.effort > EFFORT or not self.searching:
            return Finding(answer, quantity, "wrong")
        for route, sources in self._other_routes(quantity, given):
            return Finding(answer, quantity, "carried" if sources else "right", route, sources)
        slip = self._slip(quantity, answer, given) if graph.effort < EFFORT / 2 else None
        return Finding(answer, quantity, "wrong", slip=slip)

    def _leads_to(self, account: Account, quantity: Quantity, given: Reading) -> bool:
        worked = account.changes.get(quantity)
        return (
            worked is not None and self._differs(quantity, worked) and self.gauge.agrees(quantity, given, worked, True)
        )

    def _differs(self, quantity: Quantity, reading: Reading) -> bool:
        return not self.gauge.nearly(quantity, reading, self.graph.true(quantity), 1e-9)

    def _traced(self, quantity: Quantity, account: Account) -> tuple[Route, tuple[Quantity, ...]]:
        nearest = self.graph.behind([quantity], self.earlier.__contains__)
        if sources := self._astray_among(nearest) or self._astray_among(self.graph.behind([quantity])):
            return "working", sources
        if account.cause:
            return "slip", (account.cause,)
        return "rounding", tuple(q for q in self.earlier if q in nearest and self._differs(q, self.earlier[q]))

    def _astray_among(self, quantities: Sequence[Quantity]) -> tuple[Quantity, ...]:
        among = set(quantities)
        return tuple(quantity for quantity in self.astray if quantity in among)

    def _other_routes(self, quantity: Quantity, given: Reading) -> Iterator[tuple[Route, tuple[Quantity, ...]]]:
        """There are many, so each must come nearer than ours need."""
        gauge, share = self.gauge, self.gauge.tolerance / 2
        for account in self.accounts if self._may_iterate_further() else ():
            if (exact := self.convergence.value(quantity, account.changes)) and gauge.agrees(quantity, given, exact):
                yield (
                    "convergence",
                    tuple(other for other in self.astray if other.role is Role.FIXED_END_MOMENT) or tuple(self.astray),
                )
        for account in self.accounts[:3] if self.astray else ():
            for value, others in self.statics.values(quantity, account.changes):
                if self._differs(quantity, value) and gauge.nearly(quantity, given, value, share):
                    sources = self._astray_among(others) or self._astray_among(self.graph.behind(others))
                    yield "statics", sources or tuple(self.astray)
        for value, others in by_inference(gauge, quantity, self.accounts[0].changes, self.earlier, list(self.astray)):
            if (sources := self._astray_among(others)) and gauge.nearly(quantity, given, value, share):
                yield "inference", sources

    def _may_iterate_further(self) -> bool:
        """Our table already ends at its limit, unless it is cut short or they start from other moments."""
        if is_cut_short(self.graph.problem):
            return True
        changed = (quantity for account in self.accounts for quantity in account.changes)
        return bool(self.astray) and any(quantity.role is Role.FIXED_END_MOMENT for quantity in changed)

    def _slip(self, quantity: Quantity, answer: Answer, given: Reading) -> Slip | None:
        if answer.conversion.offset:  # they worked it by another formula than ours
            return None
        account, share, gauge = self.accounts[0], rounding_of(answer.text), self.gauge

        def fits(reading: Reading) -> bool:
            return gauge.reproduces(quantity, given, reading, share)

        # After a mistake that nothing explains, their working is unknown, and a slip far back would fit only by chance.
        effort = NEARBY if self.lost else FAR_BACK
        slips = self.search.slips(quantity, account.changes, account.formulas, fits, effort)
        if not answer.value:  # any number of slips come near zero, so only the usual ones are trusted
            slips = self.search.usual_slips(quantity, account.changes, account.formulas, fits)
        return self._likeliest(quantity, slips, rough=share > FOUR_FIGURES)

    def _likeliest(self, quantity: Quantity, slips: Iterator[Slip], rough: bool) -> Slip | None:
        """Two slips may give the same value here, and then the student's next answers tell which it was."""
        nearest = next(slips, None)
        if nearest is None or (nearest.where is quantity and not isinstance(nearest.key, UsualSlip)):
            return nearest
        later = self._telling(quantity)
        best, most = nearest, self._explains(nearest, later)
        for rival in islice(slips, MOST_RIVALS if len(most) < len(later) else 0):
            if len(explained := self._explains(rival, later)) > len(most):
                best, most = rival, explained
            if len(most) == len(later):
                break
        right = {other for other in later if self._is_right(other)}
        if best.where is quantity or most - right:
            return best
        # It is in a line that they did not give, and explains nothing else. It may well fit by chance.
        spoils_others = most != right
        return None if spoils_others or (rough and not best.is_common) else best

    def _telling(self, quantity: Quantity) -> list[Quantity]:
        """The next few answers, and the next that is not right."""
        later = in_order(other for other in self.given if other.serial > quantity.serial)
        astray = islice((other for other in later if not self._is_right(other)), 1)
        return list(dict.fromkeys([*later[:MOST_TELLING], *astray]))

    def _is_right(self, quantity: Quantity) -> bool:
        return self.gauge.agrees(quantity, self._theirs(quantity), self.graph.true(quantity))

    def _theirs(self, quantity: Quantity) -> Reading:
        return self.graph.read(self.given[quantity][0].value)

    def _explains(self, slip: Slip, later: Sequence[Quantity]) -> set[Quantity]:
        """Those of the later answers that the slip leads to, however widely it was made."""
        graph, account = self.graph, self.accounts[0]
        behind = graph.behind(later, self.earlier.__contains__)
        region = in_order({other for other in (*behind, *later) if other not in self.earlier})
        explained = [set[Quantity]()]
        for spread in slip.spreads:
            worked = graph.rework(region, dict(account.changes), account.formulas | spread)
            explained.append(
                {q for q in later if self.gauge.agrees(q, self._theirs(q), graph.current(q, worked), True)}
            )
        return max(explained, key=len)

    def _go_on_from(self, finding: Finding) -> None:
        quantity, given = finding.quantity, self.graph.read(finding.answer.value)
        branches = self._branches(finding, given) if finding.status == "wrong" else []
        for account in self.accounts:
            agreed = self.gauge.agrees(quantity, given, self.graph.current(quantity, account.changes), True)
            account.misses += not agreed and finding.status != "wrong"
            if account.as_written or not agreed or finding.status == "wrong":
                account.changes[quantity] = given
                if not self._differs(quantity, given) or (finding.status == "right" and not account.as_written):
                    del account.changes[quantity]
        self.accounts = sorted([*self.accounts, *branches], key=lambda account: account.misses)[:MOST_ACCOUNTS]
        self.earlier[quantity] = given
        self.lost |= finding.status == "wrong" and finding.slip is None
        if finding.status == "right":
            self.search.right.add(quantity)
        else:
            self.astray[quantity] = None

    def _branches(self, finding: Finding, given: Reading) -> list[Account]:
        """Further accounts of a wrong answer: its slip is in other lines too, or they did not go on from it."""
        quantity, best = finding.quantity, self.accounts[0]
        if self.graph.effort > EFFORT:
            return []
        spreads = finding.slip.spreads if finding.slip and finding.slip.spreads else self._twins(quantity, given)
        branches = []
        for spread in spreads:
            formulas, first = best.formulas | spread, min(other.serial for other in spread)
            again = [q for q in self.graph.order if first <= q.serial <= quantity.serial and q not in self.earlier]
            changes = self.graph.rework(again, dict(best.changes), formulas)
            if not (finding.slip and finding.slip.spreads):
                changes[quantity] = given
            # One that finds the slip in an earlier line is likelier than those that only take the answer in.
            deeper = finding.slip is not None and finding.slip.where is not quantity
            branches.append(Account(False, changes, formulas, quantity, best.misses - deeper))
        return [*branches, replace(best, changes=dict(best.changes), misses=best.misses + 1)]

    def _twins(self, quantity: Quantity, given: Reading) -> list[Formulas]:
        """An unexplained slip may be in the equal value beside it too, as in the other end of a symmetrical span."""
        true = self.graph.true(quantity)
        if len(true[0]) > 1 or len(given[0]) > 1 or not true[0][0]:
            return []
        twins = {
            other: other.formula * Fraction(given[0][0] / true[0][0])
            for other in self.graph.solution.values.values()
            if other.formula
            and other not in self.given
            and (other.step, head_of(other)) == (quantity.step, head_of(quantity))
            if any(self.gauge.nearly(other, self.graph.true(other), scaled(true, sign), 1e-9) for sign in (1, -1))
        }
        data = set(self.graph.leaves(quantity))
        near = {other: formula for other, formula in twins.items() if not data.isdisjoint(self.graph.leaves(other))}
        return [spread for spread in (near, twins if len(twins) > len(near) else {}) if spread]


def rounding_of(text: str) -> float:
    """How far an answer may be from what was worked out, as a share of itself, going by the figures written."""
    digits = [number.replace(".", "").lstrip("0") for number in re.findall(r"\d*\.\d+|\d{3,}", text)]
    return 0.0005 + min(max((0.5 / int(figures[:12]) for figures in digits if figures), default=0.003), 0.005)
