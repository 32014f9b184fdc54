"""Running each table to its tolerance, and saying how it is worked."""

from collections.abc import Mapping

from solutionbook.algebra import total
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.shared.iteration.convergence import plot_settling
from solutionbook.methods.shared.iteration.distribution import Case, Distribution
from solutionbook.methods.shared.iteration.joint_stiffness import (
    NEVER_CLOSES,
    SPRING,
    Joints,
    label_of,
    place_of,
    subscript_of,
)
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.methods.shared.joints.known_moments import applied_couple
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Name
from solutionbook.trace import Expr, Letter, Line, Quantity, Text, Worksheet

WRITTEN_OUT = 4  # joints whose first unbalanced moment gets a line


class Tables:
    def __init__(self, work: Worksheet, joints: Joints, known: Mapping[End, Quantity], share: float) -> None:
        """`known` are the final moments that statics gives: of released ends and of overhangs."""
        self.work, self.joints, self.known, self.share = work, joints, known, share
        self.limits: dict[Quantity, float] = {}
        self.finals: dict[End, Quantity] = dict(known)
        self._explained = self._plotted = False

    def under_loads(self, fixed: Mapping[End, Quantity], final: bool) -> dict[End, Quantity]:
        skeleton = self.joints.skeleton
        couples = {joint: applied_couple(skeleton, joint) for joint in self.joints.groups if skeleton.couple(joint)}
        starts = {end: fixed[end] for end in self.joints.ends if end in fixed}
        table = self._table(starts, Case(), couples, self.known)
        if final:
            return self._finished(table, "Moment distribution", None)
        return self._finished(table, "Moment distribution with sway prevented", "0")

    def in_sway(self, fixed: Mapping[End, Quantity], number: int, title: str) -> dict[End, Quantity]:
        table = self._table(fixed, Case(f"s{number}", f"in {title}"), {}, {})
        return self._finished(table, f"Moment distribution for {title}", str(number))

    def name_results(self, moments: Mapping[End, Quantity]) -> None:
        """A rotational spring's reaction is the opposite of the moment on it."""
        self.finals = dict(moments) | dict(self.known)
        for node in self.joints.skeleton.coils:
            self.work.line(Name("Mz", node), -moments[node, SPRING], lead=f"The reaction of the spring at {node}:")

    def check_balance(self) -> None:
        skeleton, left = self.joints.skeleton, {}
        for joint, ends in self.joints.groups.items():
            moments = total(self.finals[end].value for end in (*ends, *skeleton.overhangs_at(joint)))
            left[joint] = moments - skeleton.couple(joint)
        if left:
            largest = max(abs(self.work.problem.number(moment.value)) for moment in self.finals.values())
            off = [joint for joint, moment in left.items() if abs(self.work.problem.number(moment)) > 1e-9 * largest]
            applied = "the couple applied there" if any(map(skeleton.couple, left)) else "zero"
            sentence = Text((f"At each joint that turns, the end moments add up to {applied}.",))
            self.work.check("joint balance", not off, sentence, fault=f"out of balance at {abridged(off)}")

    def _table(
        self, fixed: Mapping[End, Quantity], case: Case, couples: Mapping[str, Quantity], known: Mapping[End, Quantity]
    ) -> Distribution:
        joints = self.joints
        moments = [moment.value for moment in (*fixed.values(), *couples.values(), *known.values())]
        uncoupled = not any(end[::-1] in joints.joint_of for end in joints.joint_of)
        scale = TableScale(self.work.problem, moments, self.share, exact=uncoupled or joints.lettered)
        table = Distribution(joints, scale, fixed, case, couples)
        if known:
            table.release(known)
        return table

    def _run(self, table: Distribution) -> bool:
        """Whether it closes exactly."""
        turning, cycles = self.joints.joint_of, self.work.problem.options.cycles
        while any(moment.value for moment in table.out_of_balance().values()):
            if table.cycle and self.joints.lettered:
                raise DoesNotApply(NEVER_CLOSES)
            table.balance()
            coming = [moment.value / 2 for end, moment in table.to_carry().items() if end in turning and moment.value]
            if coming and (table.cycle == cycles if cycles else all(map(table.scale.is_small, coming))):
                table.carry_over({end for end in self.joints.ends if end not in turning})
                return False
            table.carry_over()
        return True

    def _finished(self, table: Distribution, caption: str, mark: str | None) -> dict[End, Quantity]:
        """The sums of the columns. Without a mark they are the final moments."""
        closed = self._run(table)
        sums = {end: self._sum(table, end, mark, closed) for end in self.joints.ends}
        if not closed:
            self.limits |= {sums[end]: moment for end, moment in table.limit().items()}
        if not table.cycle and not any(row.entries for row in table.rows):
            self.work.say("No end moment arises, so there is nothing to distribute.")
            return sums
        self._explain(table, closed)
        table.show(sums, caption, last="final" if mark is None else "sum")
        if not closed and not self._plotted and table.cycle > 2:
            where = "" if mark is None else f" {table.case.words or 'with sway prevented'}"
            plot_settling(self.work, table.scale, table.history(), where)
            self._plotted = True
        return sums

    def _sum(self, table: Distribution, end: End, mark: str | None, closed: bool) -> Quantity:
        tree: Expr = table.column(end)
        rounding = table.scale.rounding if tree.value else None
        if mark is None and end in self.known:
            return table.scale.copy(self.known[end])
        if mark is None and end[1] != SPRING:
            found = self.work.define(Name("M", *end), tree, rounding=rounding)
        else:
            meaning = f"the sum of the column {place_of(end)} {table.case.words or 'under the loads'}"
            name, symbol = (
                table.case.name("Msum", label_of(end)),
                Letter("M", subscript_of(end), f"({mark})" if mark else ""),
            )
            found = self.work.define(name, tree, MOMENT, meaning, symbol=symbol, rounding=rounding)
        found.amount = found.amount if closed else inexact(found.amount)
        return found

    def _explain(self, table: Distribution, closed: bool) -> None:
        work = self.work
        if len(table.rows) > 1 and table.rows[1].title.startswith("release"):
            self._explain_release(table)
        again, self._explained = self._explained, self._explained or bool(table.cycle)
        if table.cycle and not again:
            self._explain_balance(table)
        carried = table.rows[-1].title == "carry over" and any(m.value for m in table.rows[-1].entries.values())
        if closed and table.cycle == 1:
            work.say("Nothing is carried over to a joint that turns, so one balance closes the table exactly.")
        elif closed and table.cycle:
            work.say("The carry-overs leave every joint in balance, so the table closes exactly.")
        elif closed and self.joints.groups:
            work.say("Every joint is in balance as it stands.")
        elif not closed:
            cycles = work.problem.options.cycles
            until = (f"for {counted(cycles, 'cycle')}, as asked",) if cycles else ()
            reached = "until the carry-overs would fall below ", table.scale.tolerance
            closing = (
                ". Close on a balance" + (", carry over to the fixed ends only," if carried else "") + " and add up"
            )
            opening = "Distribute as before, " if again else "Balance and carry over "
            work.say(opening, *(until or reached), closing * (not again), ".")

    def _explain_release(self, table: Distribution) -> None:
        ends = [end for end in self.joints.released if end in table.rows[1].entries]
        nodes = abridged(dict.fromkeys(node for node, _ in ends))
        target = "the value that statics gives it" if any(self.known[end].value for end in ends) else "zero"
        carried = ", and carry half of that over to the far end" if any(map(self.joints.carries, ends)) else ""
        self.work.say(
            f"First release {nodes}: add what brings {agreeing(ends, 'its', 'each')} moment to {target}{carried}."
        )

    def _explain_balance(self, table: Distribution) -> None:
        work = self.work
        less = ", less the couple applied to it" if table.couples else ""
        work.say("A joint's unbalanced moment ", Letter("U"), f" is the sum of the moments at it{less}.")
        unbalanced = {joint: moment for joint, moment in table.unbalanced.items() if moment.value}
        work.add(*(Line(moment, in_letters=False) for moment in list(unbalanced.values())[:WRITTEN_OUT]))
        end = max(self.joints.groups[next(iter(unbalanced))], key=self.joints.carries)
        half = ", and half of that is carried over to the far end" if self.joints.carries(end) else ""
        work.say(f"To balance a joint, each of its ends takes its share of the opposite moment{half}. For example:")
        balance = next(row for row in table.rows if row.title == "balance")
        work.add(Line(balance.entries[end]))
        if carried := next((row.entries.get(end[::-1]) for row in table.rows if row.title == "carry over"), None):
            work.add(Line(carried))
