"""The working of relative stiffnesses, and of the factors that share a joint's moment among its members."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from solutionbook.algebra import ONE, total
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, Joints, label_of, place_of, subscript_of
from solutionbook.methods.shared.writing.prose import abridged, agreeing, nodes_named, with_unit
from solutionbook.methods.shared.writing.repeats import Repeats, is_many
from solutionbook.problem.dimension import LENGTH, MOMENT, RIGIDITY
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import end_label, end_name
from solutionbook.records import record
from solutionbook.trace import Equation, Inline, Letter, Line, Quantity, Table, add, derived, expr, given

WRITTEN_OUT = 3  # members; past this, those at one joint and one of each sort are worked in full
SHARES = {Fraction(1, 2): "½", Fraction(3, 4): "¾", Fraction(3, 2): "1½"}  # of a member's I/L


@record
class Factor:
    """A method's way of sharing a joint's moment."""

    name: str
    words: str
    stiffness: str  # the method's letter for I/L
    whole: Fraction  # what a joint's factors add up to


DISTRIBUTION = Factor("DF", "distribution factor", "k", Fraction(1))
ROTATION = Factor("RF", "rotation factor", "K", Fraction(-1, 2))


def write_factors(joints: Joints, factor: Factor, also: Collection[Member] = ()) -> None:
    """Inside the caller's step. `also` are members whose stiffness is wanted although neither of their ends turns."""
    turning = {joints.problem.between(*end) for end in joints.joint_of if end[1] != SPRING}
    members = [member for member in joints.skeleton.members if member in also or member in turning]
    if members:
        _member_stiffnesses(joints, members, factor.stiffness)
    for end in joints.joint_of:
        if end[1] == SPRING:
            _spring_stiffness(joints, end, factor.stiffness)
    sums = {joint: _factors_at(joints, joint, factor) for joint in joints.groups}
    if _has_table(joints):
        _tabulate(joints, factor, sums)


def _has_table(joints: Joints) -> bool:
    """A brief solution has the table in place of the lines."""
    return len(joints.groups) > (0 if joints.work.detail is Detail.BRIEF else 1)


def factors_add_up(joints: Joints, factor: Factor) -> bool:
    return all(total(joints.factors[end].value for end in ends) == factor.whole for ends in joints.groups.values())


def stiffness_sentences(joints: Joints, carried: bool) -> list[str]:
    """Why some members take three quarters of their stiffness, or none. `carried`: the method has carry-overs."""
    skeleton = joints.skeleton
    released = [end for end in joints.released if end[::-1] not in joints.released]
    hinged = [end for end in released if end in skeleton.hinged]
    alone = [end for end in released if end not in skeleton.hinged]
    found = []
    if alone and all(_is_end_support(joints, node) for node, _ in alone):
        found.append(
            _three_quarters(joints, alone, "{} is a simple end support", "{} are simple end supports", carried)
        )
    elif alone:
        one, several = "Only one member takes moment at {}", "Only one member takes moment at each of {}"
        found.append(_three_quarters(joints, alone, one, several, carried))
    if hinged:
        found.append(_three_quarters(joints, hinged, "There is a hinge at {}", "There are hinges at {}", carried))
    if across := list(skeleton.across):
        verb = agreeing(across, "crosses the axis, so it takes", "cross the axis, so each takes")
        share = "half of" if skeleton.stiffness_across(across[0]) < 4 else "one and a half times"
        found.append(f"{abridged(end_label(*end) for end in across)} {verb} {share} its stiffness. ")
    if links := [m.label for m in skeleton.members if all(end in joints.released for end in ends_of(m))]:
        found.append(f"Statics gives both end moments of {abridged(links)}, so no stiffness is needed there. ")
    if overhangs := [end_label(*end) for end in skeleton.overhangs if end[0] not in skeleton.roots]:
        verb = agreeing(overhangs, "is an overhang, which has", "are overhangs, which have")
        found.append(f"{abridged(overhangs)} {verb} no stiffness. ")
    return found


def _is_end_support(joints: Joints, node: str) -> bool:
    supported = any(restraint.node == node for restraint in joints.problem.reactions)
    return supported and len(joints.skeleton.members_at[node]) == 1


def _three_quarters(joints: Joints, ends: Sequence[End], one: str, several: str, carried: bool) -> str:
    """`one` and `several` give the reason, with a slot for the nodes."""
    nodes = list(dict.fromkeys(node for node, _ in ends))
    reason = agreeing(nodes, one, several).format(nodes_named(nodes, opening=one.startswith("{")))
    members = abridged(joints.problem.between(*end).label for end in ends)
    verb = agreeing(ends, "takes three quarters of its", "take three quarters of their")
    if carried:
        return f"{reason}, so {members} {verb} stiffness, and nothing is carried over to {nodes_named(nodes)}. "
    return f"{reason}, so {members} {verb} stiffness. "


def _member_stiffnesses(joints: Joints, members: Sequence[Member], base: str) -> None:
    work = joints.work
    _state_the_reference(joints, members)
    tabulated = Repeats(work, len(members), most=WRITTEN_OUT).tabulated
    sorts_shown = set()
    for member in members:
        share = joints.share_of_stiffness(member)
        formula = share * (joints.inertia(member) / given("L", member.length, LENGTH))
        at = [joints.joint_of[end] for end in ends_of(member) if end in joints.joint_of]
        left_to_table = tabulated and share in sorts_shown and bool(at) and joints.sample not in at
        with work.silently(left_to_table or (bool(at) and work.detail is Detail.BRIEF)):
            meaning = f"the stiffness of {member.name}"
            stiffness = work.line(f"{base}_{member.name}", formula, meaning=meaning, symbol=Letter(base, member.name))
        sorts_shown.add(share)
        for end in ends_of(member):
            joints.stiffness[end] = stiffness
            work.alias(f"{base}_{end_name(*end)}", stiffness)


def _state_the_reference(joints: Joints, members: Sequence[Member]) -> None:
    opening = "Only the ratios of the stiffnesses matter, so take ", Equation(Letter("I"), expr(1))
    if all(joints.inertia(member).value == ONE for member in members):
        joints.work.say(*opening, ".")
    elif joints.reference != ONE:
        joints.work.state(*opening, " for a rigidity of ", given(None, joints.reference, RIGIDITY), ".")


def _spring_stiffness(joints: Joints, end: End, base: str) -> None:
    work, node = joints.work, end[0]
    rate = joints.skeleton.coils[node].spring
    assert rate is not None
    work.say(
        f"The spring at {node} shares the joint's moment like one more member. A member needs 4EI/L to turn "
        "through a unit angle, so on the same scale:"
    )
    formula = given("k_θ", rate, MOMENT) / (4 * given("EI", joints.reference, RIGIDITY))
    meaning = f"the relative stiffness of the spring at {node}"
    symbol = Letter(base, subscript_of(end))
    joints.stiffness[end] = work.line(f"{base}_{label_of(end)}", formula, meaning=meaning, symbol=symbol, resolve=True)


def _factors_at(joints: Joints, joint: str, factor: Factor) -> Quantity:
    """Works one joint's factors, and returns its total stiffness."""
    work, ends = joints.work, joints.groups[joint]
    node = ends[0][0]
    every_joint = work.detail is Detail.FULL and not is_many(joints.problem, len(joints.groups))
    with work.from_detail(Detail.NORMAL), work.silently(joint != joints.sample and not every_joint):
        work.say(f"At joint {node}:")
        whole = work.line(
            f"sum_{factor.stiffness}_{joint}",
            add(joints.stiffness[end] for end in ends),
            meaning=f"the total stiffness at {node}",
            symbol=Letter(f"Σ{factor.stiffness}"),
        )
        for end in ends:
            joints.factors[end] = work.line(
                f"{factor.name}_{label_of(end)}",
                factor.whole * (joints.stiffness[end] / whole),
                meaning=f"the {factor.words} {place_of(end)}",
                symbol=Letter(factor.name, subscript_of(end)),
                resolve=True,
            )
        with work.from_detail(Detail.FULL):
            work.add(Line(derived(add(joints.factors[end] for end in ends), f"Σ{factor.name}"), "Check:"))
    return whole


def _tabulate(joints: Joints, factor: Factor, sums: Mapping[str, Quantity]) -> None:
    alike = _alike(joints)
    rows: list[list[Inline]] = []
    rules = []
    for joint, *_ in alike:
        rules.append(len(rows))
        first, *others = joints.groups[joint]
        rows.append([first[0], *_member_cells(joints, first), sums[joint], joints.factors[first]])
        rows += [["", *_member_cells(joints, end), "", joints.factors[end]] for end in others]
    base = factor.stiffness
    length = with_unit(joints.problem, Letter("L"), LENGTH)
    head: list[Inline] = ["joint", "member", Letter("I"), length, *map(Letter, (base, f"Σ{base}", factor.name))]
    caption = f"{factor.words.capitalize()}s"
    if joints.work.detail is Detail.NORMAL:
        caption += ", each worked in the same way"
    joints.work.add(Table([head], rows, caption, stub=2, rules=tuple(rules[1:])))
    if repeats := [f"{first} at {abridged(others, len(others))}" for first, *others in alike if others]:
        joints.work.state(f"The same members and factors recur: those of {'; those of '.join(repeats)}.")


def _alike(joints: Joints) -> list[list[str]]:
    """Among many joints, those with the same members are grouped, and the first stands for them all."""
    many = Repeats(joints.work, len(joints.groups)).tabulated
    groups: dict[object, list[str]] = {}
    for joint, ends in joints.groups.items():
        key: object = joint
        if many and ends[0] not in joints.skeleton.hinged:
            key = tuple(cell.value for end in ends for cell in _member_cells(joints, end) if isinstance(cell, Quantity))
        groups.setdefault(key, []).append(joint)
    return list(groups.values())


def _member_cells(joints: Joints, end: End) -> list[Inline]:
    if end[1] == SPRING:
        return ["spring", "", "", joints.stiffness[end]]
    member = joints.problem.between(*end)
    name = end_label(*end)
    if (share := joints.share_of_stiffness(member)) != 1:
        name += f" ({SHARES[share]})"
    return [name, joints.inertia(member), given("L", member.length), joints.stiffness[end]]
