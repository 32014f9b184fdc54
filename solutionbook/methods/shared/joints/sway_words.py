"""What a sway's equation and its holding force add up, in words that fit the structure."""

from collections.abc import Sequence

from solutionbook.mechanics.resultants import resultants
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.writing.prose import listed_parts, worded
from solutionbook.problem.loads import Load, OnMember
from solutionbook.trace import Inline, Part, Worksheet, letters


def explain_equilibrium(work: Worksheet, drawn: Sequence[DrawnSway]) -> None:
    """Before `driving_force` is set to zero."""
    if all(one.sway.shearing for one in drawn):
        work.say(f"The {_forces(drawn)} on the part that {_moves(drawn)} add up to zero. ", *_terms(drawn))
    else:
        work.say("The equation for a sway is that its virtual work adds up to zero. ", *_terms(drawn))


def explain_holding(work: Worksheet, drawn: Sequence[DrawnSway], loads: Sequence[Load] | None = None) -> None:
    """Before `holding_force`."""
    if all(one.sway.shearing for one in drawn):
        work.say(f"A prop balances the other {_forces(drawn)} on the part that it holds. ", *_terms(drawn, loads))
    else:
        work.say("The force in a prop is minus the virtual work of everything else. ", *_terms(drawn, loads))


def _forces(drawn: Sequence[DrawnSway]) -> str:
    ways = {"horizontal " if one.sway.direction.x else "vertical " for one in drawn}
    return f"{ways.pop() if len(ways) == 1 else ''}forces"


def _moves(drawn: Sequence[DrawnSway]) -> str:
    return "sways" if all(one.sway.direction.x for one in drawn) else "moves"


def _terms(drawn: Sequence[DrawnSway], loads: Sequence[Load] | None = None) -> list[Part]:
    near, far, height, span, psi, push, lift = letters("M_nf M_fn h L ψ H Q")
    pieces = resultants(drawn[0].problem.loads if loads is None else loads)
    acting = [piece for piece in pieces if any(one.sway.travel(piece) for one in drawn)]
    if not all(one.sway.shearing for one in drawn):
        links = "Give the joints a unit sway without turning them, so that each member moves as a straight link. "
        by_loads = worded(", and the loads do $W$, the sum of each times its own movement" if acting else "")
        return [links, "A member's end moments do the work ", (near + far) * psi, *by_loads, "."]
    sideways, upward = (any(getattr(one.sway.direction, axis) for one in drawn) for axis in "xy")
    member, pushed = "member" if upward else "column", "right" if drawn[0].problem.sense < 0 else "left"
    parts: list[Part] = [f"A {member}'s end moments give a shear of ", (near + far) / (span if upward else height)]
    parts += ["." if upward else f", which pushes its top joint to the {pushed}."]
    if not acting:
        return [*parts, " The loads add nothing."]
    totals: list[Inline] = [(push, " to the right")] if sideways else []
    if upward:
        totals.append((lift, " upward"))
    parts += [" The loads give ", *listed_parts(totals), "."]
    loaded = {piece.load.member for piece in acting if isinstance(piece.load, OnMember)}
    if any(name in one.chords for name in loaded for one in drawn):
        parts.append(
            f" A load between a {member}'s ends counts by the share that a simple span passes to the moving end."
        )
    return parts
