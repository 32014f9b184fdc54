"""The step "Fixed-end moments" of a plane beam or frame.

moments = fixed_end_moments(work, Sways(Skeleton(problem)))      # by End: moments["A", "B"] is FEM_AB
fixed_end_moments(work, sways, movement=False)                   # the caller takes care of support movement
write_fixed_end(work, members, loads=dead, tag="D")              # inside the caller's own step: FEM_D_AB

`member_loads.MemberLoads` has the formulas, and serves grids, space frames and fixed-end shears.
"""

from collections.abc import Collection, Mapping, Sequence

from solutionbook.mechanics.skeleton import End, Skeleton, ends_of
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.shared.fixed_ends.derivations import derive_fixed_end_moments
from solutionbook.methods.shared.fixed_ends.member_loads import MemberLoads, stated
from solutionbook.methods.shared.joints.choices import allow_propped_spans
from solutionbook.methods.shared.joints.imposed import imposed_offsets
from solutionbook.methods.shared.joints.known_moments import overhang_moments, pinned_moment
from solutionbook.methods.shared.writing.prose import abridged, agreeing, listed_parts, nodes_named, with_unit
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import ANGLE, LENGTH, MOMENT
from solutionbook.problem.loads import Load
from solutionbook.problem.model import Detail, Member, Problem
from solutionbook.problem.quantities import end_name
from solutionbook.trace import (
    Expr,
    Inline,
    Letter,
    Line,
    Numbers,
    Part,
    Quantity,
    Stated,
    Strong,
    Table,
    Worksheet,
    add,
    given,
    letter,
)


def is_large(sways: Sways) -> bool:
    """Whether repeated calculations are to be sampled and tabulated."""
    return len(sways.skeleton.turning) + len(sways.modes) > MANY


def fixed_end_moments(
    work: Worksheet, sways: Sways, movement: bool = True, title: str | None = "Fixed-end moments"
) -> dict[End, Quantity]:
    """Both ends of every member. Those of an overhang are its final moments. Without a title it opens no step."""
    skeleton = sways.skeleton
    if title:
        work.step(title)
    derive_fixed_end_moments(work, [load for member in skeleton.members for load in work.problem.loads_on(member)])
    offsets = imposed_offsets(work, sways) if movement else {}
    turns = {end: turn for end in skeleton.ends if movement and (turn := _support_rotation(skeleton, end)).value}
    found = write_fixed_end(work, skeleton.members, offsets=offsets, turns=turns, brief=is_large(sways))
    if skeleton.overhangs:
        names = [end_name(*end) for end in reversed(skeleton.overhangs)]
        work.say(
            f"{abridged(names)} {agreeing(names, 'overhangs, so its', 'overhang, so their')} moments follow from "
            "statics and are final. The inner end balances the moment of the loads beyond it."
        )
        found |= overhang_moments(work, skeleton)
        for end in skeleton.overhangs:
            work.alias(f"FEM_{end_name(*end)}", found[end])
    allow_propped_spans(work, skeleton, found)
    return found


def write_fixed_end(
    work: Worksheet,
    members: Sequence[Member],
    *,
    loads: Sequence[Load] | None = None,
    tag: str = "",
    offsets: Mapping[str, Quantity] | None = None,
    turns: Mapping[End, Quantity] | None = None,
    brief: bool = False,
) -> dict[End, Quantity]:
    """`offsets` are the members' Δ and `turns` their ends' θ. `brief` works one member of each sort in full."""
    found: dict[End, Quantity] = {}
    loaded = {member: MemberLoads(work, member, loads=loads) for member in members}
    moved = {member: _Moved(loaded[member], offsets or {}, turns or {}) for member in members}
    bent = [member for member in members if loaded[member].cases or moved[member].data]
    _explain(work, members, bent, tag)
    shown: set[tuple[str, ...]] = set()
    firsts: dict[tuple[object, ...], Member] = {}
    in_rows = [] if brief else _worked_in_rows(work, [moved[member] for member in bent])
    for member in members:
        for end in ends_of(member):
            found[end] = _define(work, end, loaded[member].moment(end[0], *moved[member].terms(end)), tag)
        sort = (*(case.kind for case in loaded[member].cases), *moved[member].sort)
        twin = firsts.setdefault(moved[member].likeness(found), member)
        with work.silently(member not in bent or member in in_rows or (brief and sort in shown)):
            if twin is member:
                loaded[member].introduce(*moved[member].words(bool(loaded[member].cases)))
                work.add(*(Line(found[end]) for end in ends_of(member)))
            else:
                both = listed_parts([Stated(found[end]) for end in ends_of(member)])
                work.state(Strong(member.label), f" is worked from the same numbers as {twin.label}: ", *both, ".")
        shown.add(sort)
    if in_rows:
        _write_rows(work, in_rows, found)
    if brief and len(bent) > len(shown - {()}):
        _tabulate(work, [moved[member] for member in bent], found)
    return found


def _worked_in_rows(work: Worksheet, bent: Sequence["_Moved"]) -> list[Member]:
    """The members to which a brief solution gives a row of a table, in place of two lines."""
    if work.detail is not Detail.BRIEF or work.problem.symbols:
        return []
    plain = [moved.loaded.member for moved in bent if moved.loaded.has_one_short_formula and not moved.data]
    return plain if len(plain) > 1 else []


def _write_rows(work: Worksheet, members: Sequence[Member], moments: Mapping[End, Quantity]) -> None:
    rows: list[list[Inline]] = []
    for member in members:
        first, second = (moments[end] for end in ends_of(member))
        is_mirrored = second.value == -first.value
        rows.append([member.label, _worked(first), second if is_mirrored else _worked(second)])
    head: list[Inline] = ["member", *(with_unit(work.problem, end, MOMENT) for end in ("first end", "second end"))]
    work.add(Table([head], rows))


def _worked(moment: Quantity) -> Inline:
    assert moment.formula is not None
    return moment.formula, " = ", Numbers(moment.formula), " = ", moment


def _define(work: Worksheet, end: End, formula: Expr, tag: str) -> Quantity:
    name = end_name(*end)
    return work.define(
        f"FEM_{tag}_{name}" if tag else f"FEM_{name}",
        formula,
        MOMENT,
        f"the fixed-end moment on {name} at {end[0]}",
        symbol=Letter("FEM", name, tag),
        resolve=True,
    )


def _explain(work: Worksheet, members: Sequence[Member], bent: Sequence[Member], tag: str) -> None:
    """A tagged case of loading is one of several, which the caller has introduced together."""
    idle = [member.label for member in members if member not in bent]
    if not bent:
        if members:
            work.state("Nothing bends a member while its ends are held, so every fixed-end moment is zero.")
        return
    rest = f"{abridged(idle)} {agreeing(idle, 'has', 'have')} none." if idle else ""
    rest = "Members that nothing bends have none." if len(idle) > 8 else rest
    if rest or not tag:
        work.say(("" if tag else f"{what_they_are(work.problem)} ") + rest)


def what_they_are(problem: Problem) -> str:
    sense = "clockwise" if problem.sense < 0 else "counterclockwise"
    return f"A member's fixed-end moments, {sense} positive, are those that keep both of its ends from turning."


def release_pinned_ends(
    work: Worksheet, skeleton: Skeleton, released: Collection[End], fixed: Mapping[End, Quantity]
) -> dict[End, Quantity]:
    """The fixed-end moments, with each pinned end at its final moment."""
    starts = dict(fixed) | {end: pinned_moment(work, skeleton, end) for end in released}
    changed = [end for end in released if end[::-1] not in released and fixed[end].value != starts[end].value]
    if changed:
        nodes = nodes_named(dict.fromkeys(node for node, _ in changed))
        target = "the value that statics gives it" if any(starts[end].value for end in changed) else "zero"
        work.say(
            f"Now let the {agreeing(changed, 'end', 'ends')} at {nodes} turn. Bringing "
            f"{agreeing(changed, 'its', 'each')} moment to {target} changes the member's other end by half as much."
        )
    for end in changed:
        near, name = end[::-1], end_name(*end[::-1])
        carried = ([-(fixed[end] / 2)] if fixed[end].value else []) + ([starts[end] / 2] if starts[end].value else [])
        meaning = f"the fixed-end moment on {name} at {near[0]}, with {end[0]} free to turn"
        symbol = Letter("FEM", name, "p")
        starts[near] = work.line(f"FEMp_{name}", add([fixed[near], *carried]), MOMENT, meaning, symbol=symbol)
    return starts


def _support_rotation(skeleton: Skeleton, end: End) -> Quantity:
    return given(Letter("θ", end[0]), skeleton.imposed_rotation(end), ANGLE)


class _Moved:
    """What the movement of its ends adds to a member's fixed-end moments."""

    def __init__(self, loaded: MemberLoads, offsets: Mapping[str, Quantity], turns: Mapping[End, Quantity]) -> None:
        self.loaded, self.offset = loaded, offsets.get(loaded.member.name)
        self.turns = {end: turns[end] for end in ends_of(loaded.member) if end in turns}
        self.data = [quantity for quantity in (self.offset, *self.turns.values()) if quantity]
        self.all_data = [*(quantity for case in loaded.cases for quantity in case.data), *self.data]
        self.sort = tuple(quantity.symbol.base for quantity in self.data if quantity.symbol)

    def likeness(self, moments: Mapping[End, Quantity]) -> tuple[object, ...]:
        """Equal for members whose working would read the same."""
        member, data = self.loaded.member, ((quantity.symbol, quantity.value) for quantity in self.all_data)
        kinds = (case.kind for case in self.loaded.cases)
        return member.length, *kinds, *data, *(moments[end].value for end in ends_of(member))

    def words(self, follows: bool) -> list[Part]:
        return ["; " if follows else ": ", "movement of its ends", *stated(self.data)] if self.data else []

    def terms(self, end: End) -> list[Expr]:
        rigidity, span = self.loaded.rigidity, self.loaded.length
        if rigidity is None:
            return []
        terms = [(4 if turned == end else 2) * rigidity * turn / span for turned, turn in self.turns.items()]
        return [-(6 * rigidity * self.offset / span**2), *terms] if self.offset else terms


def _tabulate(work: Worksheet, bent: Sequence[_Moved], moments: Mapping[End, Quantity]) -> None:
    """Members that are alike share a row."""
    alike: dict[tuple[object, ...], list[_Moved]] = {}
    for moved in bent:
        alike.setdefault(moved.likeness(moments), []).append(moved)
    if len(alike) == 1:
        work.state("The other loaded members are worked from the same numbers, and have the same moments.")
        return
    rows, rules = list[list[Inline]](), []
    for group in alike.values():
        rules.append(len(rows))
        first, names = group[0], [moved.loaded.member.label for moved in group]
        cells: list[Inline] = [
            first.loaded.length,
            tuple(stated(first.all_data)[1:]),
            *(moments[e] for e in ends_of(first.loaded.member)),
        ]
        rows += [[", ".join(names[i : i + 3]), *([""] * len(cells) if i else cells)] for i in range(0, len(names), 3)]
    problem = work.problem
    head: list[Inline] = ["members", with_unit(problem, letter("L"), LENGTH), "loads", "first end", "second end"]
    caption = with_unit(problem, "Fixed-end moments, each worked in the same way", MOMENT)
    work.add(Table([head], rows, caption, rules=tuple(rules[1:]) if len(rows) > len(alike) else ()))
