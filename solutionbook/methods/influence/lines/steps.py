"""The steps that the methods share: one line by statics, and the closing effect of the fixed loads."""

from collections.abc import Sequence

from solutionbook.methods.influence.lines.areas import Areas
from solutionbook.methods.influence.lines.by_statics import ByStatics
from solutionbook.methods.influence.lines.fixed_loads import FixedLoads, load_positions
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.path import Path
from solutionbook.methods.influence.lines.showing import draw_under_structure, key_ordinates, tabulate, title_for
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.influence import Response
from solutionbook.trace import Worksheet

MOST_ANSWERS = 8  # ordinates of one line; its table has the rest
RULE = (
    "A force $P$ gives $P$ times the ordinate $y$ under it. A uniform load $w$ gives $w$ times the area $A$ of the "
    "line under it. Downward loads are positive, and ordinates and areas keep their signs."
)
THROUGH_THE_DECK = " The loads reach the structure through the floor beams, as the unit load does."


def line_step(route: ByStatics, response: Response) -> Line:
    """One step: the formulas of a line, its table, and its drawing."""
    problem = route.work.problem
    route.work.step(f"Influence line for {title_for(problem, response)}")
    line = route.line(response)
    tabulate(line, route.path, load_positions(route.path, problem))
    draw_under_structure(line, route.path)
    return line


def explain_the_brackets(work: Worksheet) -> None:
    work.state("In the symbol of an ordinate, the raised bracket gives the position of the unit load.")


def close(work: Worksheet, lines: Sequence[Line]) -> None:
    path = Path(work.problem)
    if work.problem.loads:
        work.step("Effect of the loads")
        work.say(*worded(RULE), THROUGH_THE_DECK if path.floor_beams and work.problem.kind == "beam" else "")
    for line in lines:
        ordinates = key_ordinates(line, path)
        largest = sorted(ordinates, key=lambda each: -abs(work.problem.number(each.value)))[:MOST_ANSWERS]
        work.answer(*(ordinate for ordinate in ordinates if ordinate in largest))
        if work.problem.loads:
            if len(lines) > 1:
                work.heading("For ", line.symbol)
            work.answer(*FixedLoads(line, path, Areas(line)).effects().values())
