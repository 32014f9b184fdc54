"""Holds what a page prints to the solution's results, which its verifier has checked. Every method gets this."""

from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.page.arrows import check_arrows
from solutionbook.verify.page.diagrams import check_diagrams
from solutionbook.verify.page.forces import Forces
from solutionbook.verify.page.formulas import check_formulas
from solutionbook.verify.page.senses import check_senses
from solutionbook.verify.page.tables import check_tables
from solutionbook.verify.page.tally import Item, Tally
from solutionbook.verify.page.working import Groundwork
from solutionbook.verify.wording import summary

ROUGH = 2e-3  # an iteration's figures may be drawn as they are rounded


def inspect_page(solution: Solution) -> Check:
    ground, tally = Groundwork(solution), Tally()
    forces = Forces(solution.problem, solution.numbers)
    share = EXACT if solution.accuracy == EXACT else ROUGH
    check_tables(ground, tally)
    check_diagrams(ground, forces, share, tally)
    check_arrows(solution, forces, share, tally)
    check_formulas(ground, tally)
    check_senses(solution, tally)
    return Check("page", not tally.faults, _sentence(tally), summary(tally.faults))


def _sentence(tally: Tally) -> tuple[Text, ...]:
    if not tally.seen:
        return ()
    *others, last = (item.value for item in Item if item in tally.seen)
    things = f"{', '.join(others)} and {last}" if others else last
    return (Text((f"The {things} were checked against the working.",)),)
