"""The first step of the member-matrix form: the unknowns counted, drawn and named, and what is tied to them."""

from collections.abc import Mapping
from dataclasses import replace

from solutionbook.methods.displacements.stiffness.matrix_form.unknowns import Motion, Unknowns
from solutionbook.methods.shared.fixed_ends.actions import free_lengthening
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.writing.matrix_algebra import enumerated, packed
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import Equation, Expr, Inline, Letter, Numbers, Quantity, Text, Worksheet, add, given
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.naming import describe, direction_of

MOST_ARROWS = 18  # with more, each joint is labelled with its numbers
IN_A_SENTENCE = 6


def unknown_letter(index: int) -> Letter:
    return Letter("D", str(index + 1))


def in_unknowns(problem: Problem, motion: Motion, sizes: Mapping[int, Expr]) -> Expr:
    imposed = [Quantity(motion.imposed)] if motion.imposed else []
    return add([*(signed(problem, share, sizes[i]) for i, share in motion.shares.items()), *imposed])


def introduce(work: Worksheet, unknowns: Unknowns) -> None:
    problem, names = work.problem, unknowns.names
    work.step("Unknown displacements")
    _count(work, unknowns)
    work.unknowns = tuple(names)
    if not names:
        work.state("No joint is free to move, so the structure is its own restrained structure.")
    elif unknowns.asked and len(names) > len(unknowns.asked):
        work.say("The unknowns that the question names come first, and the others are added to them.")
    if names:
        numbered = [Equation(unknown_letter(i), describe(problem, name).symbol) for i, name in enumerate(names)]
        work.add(enumerated("unknown", numbered))
        senses = agreeing(names, "The unknown, in its positive sense", "The unknowns, each in its positive sense")
        work.figure(_sketch(unknowns), senses if _has_arrows(unknowns) else "The numbers of the unknowns at each joint")
    _dependent(work, unknowns)


def _count(work: Worksheet, unknowns: Unknowns) -> None:
    problem, each = work.problem, len(work.problem.freedoms)
    turns = sum(Name.displacement(freedom, "").couple for freedom in problem.freedoms)
    ways = [counted(number, noun) for number, noun in ((each - turns, "translation"), (turns, "rotation")) if number]
    j, r = given("j", len(problem.nodes)), given("r", len(unknowns.held))
    c, u = given("c", len(unknowns.tied)), given("u", len(unknowns.idle))
    springs = "; a spring fixes none" if any(support.spring for support in problem.reactions) else ""
    parts = [
        *worded("Each of the $j$ = {} joints has {}. The supports fix $r$ = {}{}. ", j, abridged(ways), r, springs)
    ]
    if c.value:
        parts += worded("{}, which fixes $c$ = {} more. ", _undeformed(problem), c)
    if u.value:
        where = abridged(dict.fromkeys(name.node or "" for name in unknowns.idle))
        noun, they = agreeing(unknowns.idle, "rotation", "rotations"), agreeing(unknowns.idle, "it is", "they are")
        parts += worded("Nothing resists or loads $u$ = {} {} (at {}), so {} left out. ", u, noun, where, they)
    if sum(len(member.hinges) for member in problem.members.values() if not member.bar) > len(unknowns.own_ends):
        parts += ["A hinged end is left free to turn, and its member's matrix allows for that."]
    work.say(*parts)
    count = add([each * j, *(-term for term in (r, c, u) if term.value)])
    work.line("dki", count, meaning="the degree of kinematic indeterminacy", symbol="DKI")
    if unknowns.own_ends:
        work.say(f"The question adds the rotation of {counted(len(unknowns.own_ends), 'hinged end')}.")


def _undeformed(problem: Problem) -> str:
    members = problem.members.values()
    groups = {
        "stretch": [m.name for m in members if m.EA is None and "x" in problem.freedoms],
        "bend": [m.name for m in members if m.EI is None and not m.bar],
    }
    if groups["stretch"] == groups["bend"]:
        groups = {"stretch or bend": groups["bend"]}
    clauses: list[str] = []
    for verb, names in groups.items():
        if len(names) == len(members) > 1:
            clauses.append(f"{'they' if clauses else 'The members'} do not {verb}")
        elif names:
            clauses.append(f"{abridged(names)} {agreeing(names, 'does', 'do')} not {verb}")
    return ", and ".join(clauses)


def _has_arrows(unknowns: Unknowns) -> bool:
    return len(unknowns.names) <= (MOST_ARROWS if unknowns.problem.plane else MANY)


def _sketch(unknowns: Unknowns) -> Sketch:
    problem = replace(unknowns.problem, loads=())
    if _has_arrows(unknowns):
        return Sketch(problem, arrows=[_arrow(problem, name, i) for i, name in enumerate(unknowns.names)])
    numbers: dict[str, list[int]] = {}
    for number, name in enumerate(unknowns.names, 1):
        numbers.setdefault(name.node or "", []).append(number)
    return Sketch(problem, node_notes={node: _run(found) for node, found in numbers.items()})


def _run(numbers: list[int]) -> str:
    unbroken = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
    return f"{numbers[0]}–{numbers[-1]}" if unbroken else ", ".join(map(str, numbers))


def _arrow(problem: Problem, name: Name, index: int) -> Arrow:
    node = name.node or ""
    member = problem.between(node, name.far).name if name.far else None
    return Arrow(node, direction_of(problem, name), unknown_letter(index), name.couple, member, "unknown")


def _dependent(work: Worksheet, unknowns: Unknowns) -> None:
    """The displacements that are not unknowns, and yet are not simply zero at a support."""
    problem, motions = work.problem, unknowns.motions
    moving = [name for name in (*unknowns.held, *unknowns.tied) if motions[name].shares or motions[name].imposed]
    still = [name for name in unknowns.tied if name not in moving]
    if not moving and not still:
        return
    work.say(*_reasons(unknowns))
    for member in problem.members.values():
        if member.EA is None and problem.elongation(member):
            free_lengthening(work, member)
    letters = {i: unknown_letter(i) for i in range(len(unknowns.names))}
    symbols = {name: describe(problem, name).symbol for name in (*moving, *still)}
    ties: list[Inline] = [(symbols[n], " = ", Numbers(in_unknowns(problem, motions[n], letters))) for n in moving]
    zeros = (
        (*listed_parts([symbols[name] for name in still]), agreeing(still, " is zero.", " are zero.")) if still else ()
    )
    if len(ties) > IN_A_SENTENCE:
        longest = max(len(motions[name].shares) + bool(motions[name].imposed) for name in moving)
        work.add(packed(ties, max(1, 6 // (longest + 1)), "The displacements that follow from the unknowns"))
        work.add(*([Text(zeros)] if zeros else []))
    else:
        work.state("So ", *listed_parts(ties), "; " if ties and zeros else ("." if ties else ""), *zeros)


def _reasons(unknowns: Unknowns) -> list[str]:
    problem, members = unknowns.problem, unknowns.problem.members.values()
    rollers = [support.node for support in problem.reactions if support.axis == "n"]
    fixed_length = [m for m in members if m.EA is None and "x" in problem.freedoms and unknowns.tied]
    grown = ", but for its free change of length" if any(problem.elongation(member) for member in fixed_length) else ""
    return [
        "The supports move as the question says. "
        if any(problem.movement(s) for s in problem.reactions if not s.spring)
        else "",
        f"At {abridged(rollers)} the joint follows the rolling surface. " if rollers else "",
        f"The two ends of a member that does not stretch move equally along it{grown}. " if fixed_length else "",
        "The ends of a member that does not bend turn with its chord. "
        if any(m.EI is None and not m.bar for m in members)
        else "",
    ]
