"""The tables of one solution: each is run to its tolerance, explained, printed and added up."""

from collections.abc import Mapping

from solutionbook.algebra import total
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.displacements.moment_distribution.choices import expect_forgotten_carry_overs
from solutionbook.methods.displacements.moment_distribution.explanation import (
    explain_balance,
    explain_closure,
    explain_release,
    explain_stopping,
)
from solutionbook.methods.shared.iteration.convergence import is_cut_short, is_small, iteration_scale, plot_settling
from solutionbook.methods.shared.iteration.distribution import Case, Distribution
from solutionbook.methods.shared.iteration.distribution_table import distribution_table
from solutionbook.methods.shared.iteration.joint_stiffness import (
    NEVER_CLOSES,
    SPRING,
    Joints,
    label_of,
    place_of,
    subscript_of,
)
from solutionbook.methods.shared.iteration.limit import Converged, are_fractions, at_the_limit
from solutionbook.methods.shared.iteration.table_scale import TableScale, inexact
from solutionbook.methods.shared.joints.known_moments import applied_couple
from solutionbook.methods.shared.writing.prose import abridged
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.trace import Letter, Quantity, Text, Worksheet

PROPPED = 0  # the number of the state with sway prevented; the trial sways follow from 1


class Tables:
    def __init__(self, work: Worksheet, joints: Joints, known: Mapping[End, Quantity]) -> None:
        """`known` are the final moments that statics gives: of released ends and of overhangs."""
        self.work = work
        self.joints = joints
        self.known = known
        self.limits: dict[Quantity, float] = {}
        self.finals: dict[End, Quantity] = dict(known)
        self.in_decimals = False  # whether the sums of any table are settled to its decimals only
        self._explained = False
        self._plotted = False

    def without_sway(self, fixed: Mapping[End, Quantity]) -> dict[End, Quantity]:
        """The only table of a structure that cannot sway. Its sums are the final moments."""
        return self._worked(self._loaded_table(fixed), "Moment distribution", None)

    def with_sway_prevented(self, fixed: Mapping[End, Quantity]) -> dict[End, Quantity]:
        return self._worked(self._loaded_table(fixed), "Moment distribution with sway prevented", PROPPED)

    def in_sway(self, fixed: Mapping[End, Quantity], number: int, title: str) -> dict[End, Quantity]:
        scale = self._scale(*fixed.values())
        table = Distribution(self.joints, scale, fixed, Case(f"s{number}", f"in {title}"))
        return self._worked(table, f"Moment distribution for {title}", number)

    def name_results(self, moments: Mapping[End, Quantity]) -> None:
        """Takes the final moments. A rotational spring's reaction is the opposite of the moment on it."""
        self.finals = dict(moments) | dict(self.known)
        for node in self.joints.skeleton.coils:
            self.work.line(Name("Mz", node), -moments[node, SPRING], lead=f"The reaction of the spring at {node}:")

    def counts(self, moment: Quantity) -> bool:
        """Whether it is a term worth writing. A sum that is still zero in a table cut short may not stay so."""
        return bool(moment.value or self.limits.get(moment))

    def check_balance(self) -> None:
        joints, number = self.joints, self.work.problem.number
        if not joints.groups:
            return
        largest = max(abs(number(moment.value)) for moment in self.finals.values())
        unbalanced = []
        for joint in joints.groups:
            moments = total(self.finals[end].value for end in joints.ends_at(joint))
            if abs(number(moments - joints.skeleton.couple(joint))) > 1e-9 * largest:
                unbalanced.append(joint)
        applied = "the couple applied there" if any(map(joints.skeleton.couple, joints.groups)) else "zero"
        sentence = Text((f"At each joint that turns, the end moments add up to {applied}.",))
        self.work.check("joint balance", not unbalanced, sentence, fault=f"out of balance at {abridged(unbalanced)}")

    def _loaded_table(self, fixed: Mapping[End, Quantity]) -> Distribution:
        joints, skeleton = self.joints, self.joints.skeleton
        couples = {joint: applied_couple(skeleton, joint) for joint in joints.groups if skeleton.couple(joint)}
        starts = {end: fixed[end] for end in joints.ends if end in fixed}
        scale = self._scale(*starts.values(), *couples.values(), *self.known.values())
        table = Distribution(joints, scale, starts, Case(), couples)
        table.release(self.known)
        return table

    def _scale(self, *moments: Quantity) -> TableScale:
        turning = self.joints.joint_of
        closes_at_once = not any(end[::-1] in turning for end in turning)
        exact = closes_at_once or self.joints.lettered
        to_last_figure = is_small(self.work.problem) and not exact
        return iteration_scale(self.work, [moment.value for moment in moments], exact, to_last_figure)

    def _worked(self, table: Distribution, caption: str, state: int | None) -> dict[End, Quantity]:
        """Runs and prints a table, and returns its sums. Without a `state` they are the final moments."""
        closed = self._run(table)
        if not closed and not is_cut_short(self.work.problem):
            table.run_to_the_limit()
            self.limits |= dict.fromkeys(table.remainders.values(), 0.0)
        expect_forgotten_carry_overs(table)
        columns = {end: table.column(end) for end in self.joints.ends}
        limits = (column.value for column in columns.values())
        as_fractions = bool(table.remainders) and are_fractions(self.work.problem, limits)
        sums = {end: self._sum(table, end, state, closed, as_fractions) for end in columns}
        if not closed and is_cut_short(self.work.problem):
            number = self.work.problem.number
            self.limits |= {
                sums[end]: number(sums[end].value + rest.value) for end, rest in table.still_to_come().items()
            }
        self.in_decimals |= not closed and not as_fractions
        if not table.cycle and not any(row.entries for row in table.rows):
            self.work.state("No end moment arises, so there is nothing to distribute.")
            return sums
        with self.work.from_detail(Detail.NORMAL):
            self._explain(table, closed)
        if as_fractions:
            decimals = {end: at_the_limit(column, table.scale.rounding) for end, column in columns.items()}
            self.work.add(distribution_table(table, {"sum": decimals, "limit": sums}, caption))
            self.work.state("The sums converge to the fractions in the last row, which are used from here on.")
        else:
            self.work.add(distribution_table(table, {"final" if state is None else "sum": sums}, caption))
        if not closed and not self._plotted and table.cycle > 2:
            where = "" if state is None else f" {table.case.words or 'with sway prevented'}"
            plot_settling(self.work, table.scale, table.history(), where)
            self._plotted = True
        return sums

    def _run(self, table: Distribution) -> bool:
        """Balances and carries over until the table may stop. Returns whether it has closed exactly."""
        turning = self.joints.joint_of
        while any(moment.value for moment in table.out_of_balance().values()):
            if table.cycle and self.joints.lettered:
                raise DoesNotApply(NEVER_CLOSES)
            if self.work.problem.options.balancing == "in-turn":
                table.balance_in_turn()
            else:
                table.balance()
            if self._may_stop(table):
                table.carry_over(only={end for end in self.joints.ends if end not in turning})
                return False
            table.carry_over()
        return True

    def _may_stop(self, table: Distribution) -> bool:
        """Whether the carry-overs that would unbalance the joints again are to be left out."""
        carried = table.to_carry().items()
        coming = [moment.value / 2 for end, moment in carried if end in self.joints.joint_of and moment.value]
        if not coming:
            return False
        if cycles := self.work.problem.options.cycles:
            return table.cycle == cycles
        return all(map(table.scale.is_small, coming))

    def _sum(self, table: Distribution, end: End, state: int | None, closed: bool, as_fraction: bool) -> Quantity:
        if state is None and end in self.known:
            return self.known[end] if as_fraction else table.scale.copy(self.known[end])
        column = table.column(end)
        rounding = table.scale.rounding if column.value else None
        if as_fraction:
            column, rounding = Converged(column, as_fraction), None
        if state is None and end[1] != SPRING:
            found = self.work.define(Name("M", *end), column, rounding=rounding)
        else:
            name = table.case.name("Msum", label_of(end))
            meaning = f"the sum of the column {place_of(end)} {table.case.words or 'under the loads'}"
            symbol = Letter("M", subscript_of(end), "" if state is None else f"({state})")
            found = self.work.define(name, column, MOMENT, meaning, symbol=symbol, rounding=rounding)
        if not closed and not as_fraction:
            found.amount = inexact(found.amount)
        return found

    def _explain(self, table: Distribution, closed: bool) -> None:
        explain_release(table, self.known)
        if table.cycle and not self._explained:
            explain_balance(table)
        if closed:
            explain_closure(table)
        else:
            explain_stopping(table, first=not self._explained)
        if table.cycle:
            self._explained = True
