"""The numbered unknowns of the hand form: the user's own in their order, then whatever else must move."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.sway import Sway, Sways
from solutionbook.methods.shared.joints.sway import describe as describe_sway
from solutionbook.methods.shared.joints.sway import why_no_sway
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns, Turn, skeleton_of, turns_of
from solutionbook.methods.shared.writing.matrix_algebra import packed
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, listed_parts
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import Equation, Inline, Letter, Part, Worksheet, given, letter
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.naming import describe


def choose_unknowns(problem: Problem) -> JointUnknowns:
    asked = problem.unknowns
    skeleton = skeleton_of(problem, [node for name in asked for node in (name.node, name.far) if node])
    sways = Sways(skeleton, [name for name in asked if not name.couple])
    modes = {mode.lead: mode for mode in sways.modes}
    first: list[Freedom] = []
    for name in asked:
        freedom = modes[name] if name in modes else _turn_named(skeleton, name)
        if freedom in first:
            raise InputError(f"`{name}` is the same rotation as `{freedom.lead}`.", name.place, "Remove one of them.")
        first.append(freedom)
    released = () if not problem.options.modified else skeleton.pinned if asked else skeleton.hinged
    every: list[Freedom] = [*turns_of(skeleton, released), *sways.modes]
    rest = [freedom for freedom in every if freedom not in first]
    return JointUnknowns(sways, [*first, *rest])


def _turn_named(skeleton: Skeleton, name: Name) -> Turn:
    for turn in turns_of(skeleton, ()):
        if turn.lead == name or (name.node, name.far) in turn.ends:
            return turn
    if name.node in skeleton.clamps:
        raise InputError(f"`{name}` is held by the support, so it is not an unknown.", name.place, "Remove it.")
    ends = [f"`rz_{member.name_from(name.node or '')}`" for member in skeleton.members_at[name.node or ""]]
    message = f"every member is hinged at {name.node}, so `{name}` is not one rotation."
    raise InputError(message, name.place, f"Name the ends, as {abridged(ends)}, or leave it out.")


def unknown_letter(number: int) -> Letter:
    return Letter("D", str(number))


def arrow_along(problem: Problem, freedom: Freedom, label: Inline) -> Arrow:
    if isinstance(freedom, Sway):
        return Arrow(freedom.node, freedom.direction, label, style="unknown")
    member = problem.between(*freedom.ends[0]).name if freedom.lead.far else None
    return Arrow(freedom.node, AXES["z"] * problem.sense, label, couple=True, member=member, style="unknown")


def introduce(work: Worksheet, unknowns: JointUnknowns) -> None:
    problem = work.problem
    work.step("Unknown displacements")
    with work.silently(problem.symmetry is not None):  # a half structure's degree is not the structure's
        _kinematic_indeterminacy(work, unknowns)
    work.say(" ".join([*unknowns.sentences(), *([] if unknowns.modes else [why_no_sway(unknowns.sways)])]))
    if not unknowns.freedoms:
        work.state("That leaves no unknown: the structure is its own restrained structure.")
        return
    if problem.unknowns and (added := len(unknowns.freedoms) - len(problem.unknowns)):
        last = "the last one is" if added == 1 else f"the last {added} are"
        work.say(f"The unknowns that the question names do not fix every joint, so {last} added to them.")
    numbered = [(unknown_letter(number), freedom) for number, freedom in enumerate(unknowns.freedoms, 1)]
    _name_each(work, unknowns, numbered)
    if len(numbered) == 1 and unknowns.turns:
        return  # the figure of its unit displacement shows it
    arrows = [arrow_along(problem, freedom, symbol) for symbol, freedom in numbered]
    caption = f"The {agreeing(arrows, 'unknown, in its', 'unknowns, each in its')} positive sense"
    work.figure(Sketch(replace(problem, loads=()), arrows=arrows), caption)


def _name_each(work: Worksheet, unknowns: JointUnknowns, numbered: Sequence[tuple[Letter, Freedom]]) -> None:
    fewer = work.values["dki"].value != len(numbered)
    opening = f"{'That leaves' if fewer else 'So there ' + agreeing(numbered, 'is', 'are')} "
    opening += counted(len(numbered), "unknown")
    if unknowns.large:
        work.state(f"{opening}:")
        work.add(packed([Equation(symbol, describe(work.problem, f.lead).symbol) for symbol, f in numbered], 5))
        return
    turns = [(symbol, " of ", _turned(freedom)) for symbol, freedom in numbered if isinstance(freedom, Turn)]
    parts: list[Part] = [f"; the {agreeing(turns, 'rotation', 'rotations')} ", *listed_parts(turns)] if turns else []
    for symbol, freedom in numbered:
        if isinstance(freedom, Sway):
            parts += ["; the translation ", symbol, f", in which {describe_sway(freedom)}"]
    work.state(f"{opening}:", str(parts[0]).removeprefix(";"), *parts[1:], ".")


def _turned(turn: Turn) -> str:
    return f"end {turn.node} of {turn.label}" if turn.lead.far else f"joint {turn.node}"


def _kinematic_indeterminacy(work: Worksheet, unknowns: JointUnknowns) -> None:
    problem = work.problem
    whole = Sways(Skeleton(problem, problem.nodes)) if unknowns.skeleton.overhangs else unknowns.sways
    hinged = len(whole.skeleton.hinged) if any(turn.lead.far for turn in unknowns.turns) else 0
    rotations, translations = given("n_θ", len(whole.skeleton.turning) + hinged), given("n_Δ", len(whole.modes))
    work.say(
        "The members do not stretch, so count the rotations ", letter("n_θ"), " of the joints",
        " and hinged ends" if hinged else "", ", and their independent translations ", letter("n_Δ"), ".",
    )  # fmt: skip
    work.line("dki", rotations + translations, meaning="the degree of kinematic indeterminacy", symbol="DKI")
