"""The portal method: each bay of a storey takes an equal share of its shear, half to each of its two columns."""

from solutionbook.mechanics.building import Building, Storey
from solutionbook.methods.approximate.lateral import frame as lateral
from solutionbook.methods.approximate.lateral.frame import SHEAR, Frame, floor_name
from solutionbook.methods.approximate.lateral.joints import work_the_joints
from solutionbook.methods.approximate.lateral.results import close
from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.shared.writing.prose import plural, with_unit, worded
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.model import Problem
from solutionbook.trace import Inline, Letter, Quantity, Table, Worksheet, add, given
from solutionbook.trace.usual_slips import UsualSlip

INNER_COLUMNS = "An inner column belongs to two bays, so it takes twice the shear of an outer one."


def objection(problem: Problem) -> str | None:
    if reason := lateral.objection(problem):
        return reason
    building = Building(problem)
    place = {joint: index for storey in building.storeys for index, joint in enumerate(storey.joints)}
    for storey in building.storeys:
        first, last = storey.columns[0].foot, storey.columns[-1].foot
        if first in place and place[last] - place[first] != len(storey.beams):
            return f"a bay of floor {floor_name(storey)} spans more than one bay of the floor below"
    return None


def solve(work: Worksheet) -> Frame:
    frame = Frame(work)
    lateral.state_assumptions(frame, ["Each bay of a storey takes an equal share of its shear, half to each column."])
    work.step("Shears in the columns")
    work.say(
        *worded(
            "Cut through the hinges of a storey's columns. Their shears add up to the loads above, which are the "
            "storey's shear $Q$. "
        ),
        INNER_COLUMNS if any(len(storey.beams) > 1 for storey in frame.building.storeys) else "Each takes half.",
    )
    rows: list[list[Inline]] = []
    for index, storey in enumerate(frame.building.storeys):
        with frame.storeys.working(index):
            total, shears = _column_shears(frame, storey)
        rows.append([floor_name(storey), total, str(len(storey.beams)), shears[0], shears[1] if shears[2:] else ""])
    if frame.storeys.tabulated:
        head: list[Inline] = ["under floor", Letter("Q"), "bays", ("outer ", Letter("V")), ("inner ", Letter("V"))]
        work.add(Table([head], rows, with_unit(work.problem, "The shears of every storey", FORCE)))
    work_the_joints(
        frame,
        "Moments about the joint give the shear in the next beam, and the two sums of forces give the axial forces.",
    )
    return frame


def _column_shears(frame: Frame, storey: Storey) -> tuple[Quantity, list[Quantity]]:
    work, name = frame.work, floor_name(storey)
    work.figure(frame.body_above(storey), f"Above the hinges of the columns under floor {name}")
    total = work.line(
        f"Q_{storey.joints[0]}",
        add(load for _, load in frame.loads_above(storey)),
        FORCE,
        f"the shear of the storey under {name}",
        symbol="Q",
        lead=worded("Under floor {}, $n$ = {}:", name, f"{len(storey.beams)} {plural('bay', len(storey.beams))}"),
    )
    bays, outer = given("n", len(storey.beams)), (storey.columns[0], storey.columns[-1])
    shears = []
    for index, column in enumerate(storey.columns):
        share = total / (2 * bays) if column in outer else total / bays
        with work.silently(index > 1 or (index == 1 and column in outer)):
            lead = "Each outer column:" if column in outer else "Each inner column:"
            if len(storey.beams) == 1:
                lead = "Each column:"
            shears.append(frame.found(SHEAR, column.member, share, lead))
    if len(shears) > 2:
        hint = "You seem to have shared the shear equally among the columns. An inner one takes twice as much."
        work.claim(UsualSlip(hint, dict.fromkeys(shears, total / len(shears))))
    own = [load for joint, load in frame.loads_above(storey) if joint in storey.joints]
    if len(own) < len(frame.loads_above(storey)):
        work.claim(UsualSlip("You seem to have left out the loads on the floors above.", {total: add(own)}))
    return total, shears


METHOD = Method(
    title="Portal method",
    objection=objection,
    solve=solve,
    close=close,
    verifier="shared_shears",
    gives=Gives.OWN_RESULTS,
    task=lambda problem: lateral.TASK,
)
