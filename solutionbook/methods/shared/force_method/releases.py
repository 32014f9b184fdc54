"""The step that chooses the redundants: what is released, why, and what else would do."""

from collections.abc import Iterator, Sequence

from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.redundants import choose_redundants, other_redundants, support_moments
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.prose import agreeing, in_turn, kind_of, listed, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Equation, Inline, Letter, Part, Worksheet
from solutionbook.trace.naming import describe

MOST_ALTERNATIVES = 3  # redundants in another choice that is named one by one


def choose_and_release(work: Worksheet, by_end_moments: bool = False, draws_cases: bool = False) -> Released | None:
    """The degree, the redundants and the released structure, drawn. None for a determinate structure.

    A method that works `by_end_moments` cuts no member into segments, and releases any beam into simple spans. One
    that `draws_cases` shows the released structure under the loads and under each redundant, which is enough in brief.
    """
    problem = work.problem
    redundants = choose_redundants(structure_of(problem))
    if not static_degree(work):
        return None
    released = _teachers_choice(Released(work, redundants), by_end_moments)
    if not by_end_moments:
        released.work_from_free_ends()
    work.redundants = tuple(action.name for action in released.redundants)
    work.step("Released structure")
    _introduce(released)
    drawn_again = draws_cases and released.needs_reactions and problem.plane and len(released.redundants) <= MANY
    if work.detail > Detail.BRIEF or not drawn_again:
        _draw(released, load_points=not by_end_moments or bool(problem.find))
    return released


def _teachers_choice(general: Released, by_end_moments: bool) -> Released:
    """A beam's support moments, unless it has a single redundant or leaves a cantilever that is simple to integrate."""
    work, structure = general.work, general.structure
    if work.problem.kind != "beam" or not work.problem.loads:
        return general
    has_fixed_end = any(action.couple for action in structure.reactions)
    if not by_end_moments and (has_fixed_end or len(general.redundants) < 2):
        return general
    moments = support_moments(structure)
    if moments and set(moments) != set(general.redundants) and work.take_shortcut():
        return Released(work, moments)
    return general


def _introduce(released: Released) -> None:
    work, problem, redundants = released.work, released.problem, released.redundants
    symbols = [unknown.symbol for unknown in redundant_unknowns(problem, redundants)]
    changes = in_turn(list(changes_made(problem, redundants)))
    named = [Equation(X, describe(problem, action.name).symbol) for X, action in zip(symbols, redundants, strict=True)]
    the_redundants = agreeing(redundants, "The redundant is", "The redundants are")
    work.state(
        f"{changes[0].upper()}{changes[1:]}. ", *worded(the_redundants + " {}, positive as drawn.", listed_parts(named))
    )
    work.say(_why(released), *_what_else(released), _what_a_cut_keeps(redundants))


def _draw(released: Released, load_points: bool) -> None:
    work, problem, redundants = released.work, released.problem, released.redundants
    symbols = [unknown.symbol for unknown in redundant_unknowns(problem, redundants)]
    drawn = ["the loads"] if problem.loads else []
    drawn.append(agreeing(redundants, "the redundant", "the redundants"))
    sketch = released.sketch(dict(zip(redundants, symbols, strict=True)), loaded=True, points=load_points)
    work.figure(sketch, f"The released structure, with {listed(drawn)}")


def _why(released: Released) -> str:
    problem, redundants = released.problem, released.redundants
    kept = [action for action in released.structure.reactions if action not in redundants]
    supports = list(dict.fromkeys(action.node for action in kept))
    if len(supports) == 1 and released.structure.beams:
        return f"That leaves a cantilever fixed at {supports[0]}, which statics solves from its free end."
    if released.span_by_span:
        return "That leaves simple spans. A redundant then bends only the spans beside it, which keeps the sums short."
    if all(action.bar for action in redundants) and not released.structure.beams:
        return "What is left is a determinate truss, and a force in a cut bar is easy to follow from joint to joint."
    is_simple = len(supports) == 2 and not any(action.couple for action in kept)
    if is_simple and problem.plane and len(kept) == min(len(problem.freedoms) + (problem.kind == "truss"), 3):
        kind = kind_of(problem)
        return f"That leaves a {kind} simply supported at {listed(supports)}, so each reaction takes one equation."
    return "What is left is stable and statically determinate."


def _what_else(released: Released) -> tuple[Part, ...]:
    """Nothing where the question itself gives the redundants."""
    if released.problem.redundants:
        return ()
    if len(released.redundants) <= MOST_ALTERNATIVES and (
        others := other_redundants(released.structure, released.redundants)
    ):
        symbols: list[Inline] = [describe(released.problem, action.name).symbol for action in others]
        return worded(" Releasing {} instead would give the same answers.", listed_parts(symbols))
    return (" Any other choice that leaves a stable structure would give the same answers.",)


def _what_a_cut_keeps(redundants: Sequence[Action]) -> str:
    cut = ["bar"] if any(action.bar for action in redundants) else []
    if any(action.restraint and action.restraint.spring is not None for action in redundants):
        cut.append("spring")
    return f" A cut {' or '.join(cut)} still deforms under its own force, so it stays in the sums." if cut else ""


def redundant_unknowns(problem: Problem, redundants: Sequence[Action]) -> list[Unknown]:
    found = []
    for number, action in enumerate(redundants, 1):
        about = describe(problem, action.name)
        meaning = f"redundant {number}: {action.name}, {about.meaning}"
        found.append(
            Unknown(f"X_{number}", Letter("X", str(number)), about.dimension, meaning, about.sense, resolve=True)
        )
    return found


def changes_made(problem: Problem, redundants: Sequence[Action]) -> Iterator[str]:
    """The releases in words, one clause for each kind: `put hinges at B and C`."""
    places: dict[str, dict[str, None]] = {}
    for action in redundants:
        clause, place = _release_of(problem, action, redundants)
        places.setdefault(clause, {})[place] = None
    for clause, found in places.items():
        names = list(found)
        if len(names) > MANY:
            names = [*names[:3], f"{len(names) - 3} more places"]
        if len(found) > 1:
            yield clause.format(listed(names), s="s", a="")
        else:
            yield clause.format(names[0], s="", a="a ")


def _release_of(problem: Problem, action: Action, redundants: Sequence[Action]) -> tuple[str, str]:
    """A clause with slots for the places, an article and a plural; and this redundant's place."""
    structure = structure_of(problem)
    if action.member:
        end = f"{action.member.label} at {action.node}"
        if action.bar:
            return "cut bar{s} {}", action.member.name
        if is_hinge(problem, action, redundants):
            if len(problem.members_at[action.node]) < 3:
                return "put {a}hinge{s} at {}", action.node
            return "put {a}hinge{s} in {}", end
        if all(other in redundants for other in structure.at_end(action.member, action.node)):
            return "cut {}", end
        return "release {}", end
    if action.restraint and action.restraint.spring is not None:
        return "cut the spring{s} at {}", action.node
    if all(other in redundants for other in structure.on[action.node] if other.restraint):
        return "remove the support{s} at {}", action.node
    if action.couple and problem.plane:
        return "let the support{s} at {} turn", action.node
    return "let the support{s} at {} move " + _way(problem, action), action.node


def is_hinge(problem: Problem, action: Action, redundants: Sequence[Action]) -> bool:
    """Whether bending is all that is released at this end."""
    assert action.member
    at_end = structure_of(problem).at_end(action.member, action.node)
    return all(other.bending for other in at_end if other in redundants)


def _way(problem: Problem, action: Action) -> str:
    axis = action.name.axis
    if not problem.plane:
        return f"{'about' if action.couple else 'along'} {axis}"
    return "horizontally" if axis == "x" else "vertically"
