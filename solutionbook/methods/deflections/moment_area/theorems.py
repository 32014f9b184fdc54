"""The step that states the two theorems."""

from solutionbook.methods.deflections.moment_area.tangents import AREA, ARM, deviation_symbol
from solutionbook.methods.shared.area_method.curvature import M_OVER_EI
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Letter, Sigma, Strong, Worksheet


def explain_theorems(work: Worksheet) -> None:
    with work.from_detail(Detail.NORMAL):
        _state_theorems(work)
    with work.from_detail(Detail.FULL):
        work.say(*worded(
            "Both follow from the curvature. Over a short length $dx$ the tangent turns by {} times $dx$, which is a "
            "thin strip of the diagram. Adding the strips from P to Q gives the first theorem. Each small turn also "
            "lifts Q above the earlier tangent, by that turn times its distance from Q. Adding those gives the second.",
            M_OVER_EI,
        ))  # fmt: skip


def _state_theorems(work: Worksheet) -> None:
    work.step("The two theorems")
    work.say(
        Strong("First theorem. "), "From a point P to a point Q on its right, the tangent to the elastic curve turns "
        "counterclockwise by the area of the ", M_OVER_EI, " diagram between them: ",
        Equation(Letter("θ", "Q/P"), Sigma(AREA)), ".",
        " Rotations here are positive clockwise, so it is subtracted." if work.problem.sense < 0 else "",
    )  # fmt: skip
    work.say(
        Strong("Second theorem. "), "Q lies above the tangent at P by the moment of that area about Q: ",
        Equation(deviation_symbol("Q", "P"), Sigma(AREA * ARM)), ", where ", ARM, " is the distance from each centroid "
        "to Q. This holds with Q on either side of P.",
    )  # fmt: skip
