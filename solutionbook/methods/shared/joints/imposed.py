"""How support movement and changes of length displace the joints while every sway is held."""

from solutionbook.mechanics.sway import Sways
from solutionbook.methods.shared.joints.movements import movement_across, show_joint_movements
from solutionbook.methods.shared.writing.prose import abridged, worded
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import Misfit, Temperature
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import (
    Expr,
    Letter,
    Quantity,
    Worksheet,
    add,
    given,
)


def imposed_offsets(work: Worksheet, sways: Sways) -> dict[str, Quantity]:
    """Prints how the joints move while the sways are held. Δ is across the member, positive like its end moments."""
    problem, imposed = work.problem, sways.imposed
    if not imposed.chords:
        return {}
    grown = [member for member in sways.skeleton.members if problem.elongation(member) and problem.kind != "beam"]
    cause = " and ".join(
        words
        for words, acts in (
            ("their supports", any(problem.movement(r) for r in problem.reactions if not r.couple)),
            ("the changes of length", bool(grown)),
        )
        if acts
    )
    held = f", while {abridged(mode.node for mode in sways.modes)} cannot sway" if sways.modes else ""
    warmed = any(load.strain for member in grown for load in problem.each(Temperature, member.name))
    lengthening = worded(
        " A member lengthens by $e$. $T$ is the change of temperature at its mid-depth." if warmed else ""
    )
    work.say(f"First find how the joints move with {cause}{held}.", *lengthening)
    for member in grown:
        meaning, symbol = f"the change of length of {member.name}", Letter("e", member.name)
        work.line(f"e_{member.name}", _elongation(problem, member), LENGTH, meaning, symbol=symbol)
    show_joint_movements(work, [imposed])
    sense = "clockwise" if problem.sense < 0 else "counterclockwise"
    work.say(
        "One end of a member moves across it by ", Letter("Δ"), f" relative to the other, positive if that turns the "
        f"chord {sense}.",
    )  # fmt: skip
    found = {}
    for name in imposed.chords:
        member = problem.members[name]
        across, inclined = movement_across(imposed, member)
        tree = across / given("L", member.length, LENGTH) if inclined else across
        meaning = f"the movement of one end of {name} across it"
        found[name] = work.line(f"Delta_{name}", tree, LENGTH, meaning, symbol=Letter("Δ", name))
    return found


def _elongation(problem: Problem, member: Member) -> Expr:
    length = given("L", member.length, LENGTH)
    warmed = [
        given("α", load.alpha) * given("T", (load.top + load.bottom) / 2) * length
        for load in problem.each(Temperature, member.name)
    ]
    misfits = [given("e_0", load.size, LENGTH) for load in problem.each(Misfit, member.name)]
    return add(term for term in (*warmed, *misfits) if term.value)
