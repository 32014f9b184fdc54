"""The head of a report: the question, its figure, the sign convention, and the data that the working quotes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from solutionbook.algebra import Value, Vector
from solutionbook.algebra.value import Known
from solutionbook.methods.declaration import Gives
from solutionbook.methods.registry import method_for
from solutionbook.methods.report.statement import statement
from solutionbook.methods.shared.writing.prose import listed_parts, with_unit
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE, LENGTH, RIGIDITY
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import read_quantity
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.loads import Movement, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import (
    Block,
    Figure,
    Inline,
    Letter,
    Panel,
    Part,
    Quantity,
    Rounding,
    Table,
    Text,
    given,
)
from solutionbook.trace.drawings.common import SignSketch, Sketch

_MODULUS = {"I": "E", "A": "E", "J": "G"}


def question(problem: Problem, names: Sequence[str] = ()) -> tuple[Block, ...]:
    """It holds no result, so it serves for a question paper too."""
    methods = [method_for(problem, name) for name in names or problem.methods if name != "all"]
    words = tuple(problem.statement.split("\n\n")) if problem.statement else ()
    blocks: list[Block] = [Text((paragraph,)) for paragraph in words] or [Text(statement(problem, methods))]
    panels = [Panel(Sketch(problem, dimensions=True, rigidities=True))]
    if methods and all(method.gives is Gives.COUNTS for method in methods):
        return (*blocks, Figure(panels))
    blocks += [Figure([*panels, Panel(SignSketch(problem))]), Text((*_convention(problem), *_assumptions(problem)))]
    return (*blocks, *_sections(problem), *_geometry(problem), *_inclined_forces(problem), *_member_axes(problem))


def _convention(problem: Problem) -> Iterator[str]:
    beams = [member for member in problem.members.values() if not member.bar]
    if not problem.plane:
        moments = ", and moments and rotations by the right-hand rule" if beams else ""
        yield f"Forces and displacements are positive along the axes{moments}. "
    else:
        rightward = " and to the right" if "x" in problem.freedoms else ""
        yield f"Reactions and displacements are positive upward{rightward}. "
        if beams:
            turning = "clockwise" if problem.convention == "cw" else "counterclockwise"
            yield f"End moments and rotations are positive {turning}. "
    if problem.kind == "beam":
        yield "Sagging moments are positive. "
    if "x" in problem.freedoms:
        yield "Tension is positive. "
    if problem.kind in ("frame", "space-frame") and not all(member.EA for member in problem.members.values()):
        stretching = any(member.EA for member in problem.members.values())
        yield "Members without EA do not stretch. " if stretching else "The members do not stretch. "


def _assumptions(problem: Problem) -> tuple[Part, ...]:
    orders: list[Inline] = [(smaller, " < ", larger) for smaller, larger in problem.assumptions]
    return ("It is assumed that ", *listed_parts(orders), ".") if orders else ()


def _sections(problem: Problem) -> Iterator[Block]:
    """Rigidities that were given as numbers, in the problem's units."""
    groups: dict[tuple[object, ...], list[Member]] = {}
    for member in problem.members.values():
        groups.setdefault((member.EIy, member.EIz, member.EA, member.GJ, *member.typed.items()), []).append(member)
    rigidities = {"EI": RIGIDITY, "EIy": RIGIDITY, "EA": FORCE, "GJ": RIGIDITY}
    firsts = [members[0] for members in groups.values()]
    used = [key for key in rigidities if any(_is_numeric(getattr(member, key)) for member in firsts)]
    used = [key for key in used if key != "EIy" or any(m.EIy and m.EIy != m.EIz for m in firsts)]
    if not used:
        return
    typed = [key for key in ("E", "I", "A", "G", "J") if any(key in member.typed for member in firsts)]
    if len(groups) == 1 and not typed and used == ["EI"] and _is_known(firsts[0].EI):
        return  # the figure's note says all that the table would
    rows: list[list[Inline]] = [
        [
            "all" if len(groups) == 1 else _names(members),
            *(_as_typed(problem, members[0], key) for key in typed),
            *("rigid" if _is_rigid(members[0], key) else _rigidity(getattr(members[0], key)) for key in used),
        ]
        for members in groups.values()
    ]
    head = [with_unit(problem, Letter(key[:2], key[2:]), rigidities[key]) for key in used]
    yield Table([["members", *map(Letter, typed), *head]], rows, "Sections")
    if conversions := list(_conversions(problem, firsts)):
        yield Text(("In the units of the working, ", *listed_parts(conversions), "."))


def _conversions(problem: Problem, members: Sequence[Member]) -> Iterator[Inline]:
    """What leads from E and I as they were typed to the EI of the table."""
    typed = (member.typed[key] for member in members for key in sorted(member.typed, key=lambda key: key not in "EG"))
    for unit in dict.fromkeys(found[1] for text in typed if (found := re.fullmatch(r"[\d.e+-]+ *(\D\S*)", text))):
        with suppress(InputError):  # a letter or a parameter, and no unit
            one = read_quantity(f"1 {unit}", None, Scope(problem.units))
            if one.dimension and one.value != 1 and not one.value.letters:
                yield (
                    f"1 {_with_powers(unit)} = ",
                    Quantity(one.value, dimension=one.dimension, rounding=Rounding(extra=2)),
                )


def _names(members: Sequence[Member]) -> str:
    names = ", ".join(member.name for member in members[:MANY])
    return names if len(members) <= MANY else f"{names} …"


def _as_typed(problem: Problem, member: Member, key: str) -> str:
    """A bare number is in the problem's units, which the table must then say."""
    typed, length = member.typed.get(key, ""), problem.units.length
    if re.fullmatch(r"[\d.]+([eE][+-]?\d+)?", typed) and member.typed.get(_MODULUS.get(key, key)):
        typed += f" {problem.units.force}/{length}^2" if key in "EG" else f" {length}^{2 if key == 'A' else 4}"
    return _with_powers(typed)


def _is_rigid(member: Member, key: str) -> bool:
    return getattr(member, key) is None and key == ("EA" if member.bar else "EI")


def _with_powers(typed: str) -> str:
    """`2e8 mm^4` as 2×10⁸ mm⁴."""
    typed = re.sub(r"(?<![\w.])([\d.]+)[eE]\+?(-?)0*(\d+)\b", r"\1×10^\2\3", typed)
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    return re.sub(r"\^(-?\d+)\b(?!\.)", lambda power: power[1].translate(raised), typed)


def _is_numeric(value: Value | None) -> bool:
    return bool(value and not value.resolved().letters)


def _is_known(value: Value | None) -> bool:
    """Whether it is carried as a letter that has a value."""
    return value is not None and any(isinstance(name, Known) for name in value.letters)


def _rigidity(value: Value | None) -> Inline:
    if value is None:
        return ""
    number = Quantity(value.resolved(), rounding=Rounding(extra=3 * _is_known(value)))  # as formulas put it in
    return (value, " = ", number) if _is_known(value) else number


def _geometry(problem: Problem) -> Iterator[Block]:
    """Lengths and direction cosines, which the working quotes."""
    inclined = [member for member in problem.members.values() if sum(map(bool, member.axes[0])) > 1]
    if not inclined:
        return
    axes = "xy" if problem.plane or problem.kind == "grid" else "xyz"
    rows: list[list[Inline]] = []
    for member in inclined:
        span = problem.nodes[member.end] - problem.nodes[member.start]
        sizes = [*(getattr(span, a) for a in axes), member.length, *(getattr(member.axes[0], a) for a in axes)]
        rows.append([member.name, *(given(None, size) for size in sizes)])
    spans = [Letter(f"Δ{axis}") for axis in axes]
    head = [*(with_unit(problem, each, LENGTH) for each in (*spans, Letter("L"))), *(s / Letter("L") for s in spans)]
    yield Table([["member", *head]], rows, "Lengths and direction cosines of the inclined members")


def _inclined_forces(problem: Problem) -> Iterator[Block]:
    """The cosines by which the working resolves them."""
    kinds = (NodeLoad, PointLoad, SpreadLoad, Movement)
    found = {f"reaction at {r.node}": [r.direction] for r in problem.restraints if r.axis == "n"}
    for load in (load for load in problem.loads if isinstance(load, kinds) and sum(map(bool, load.direction)) > 1):
        what = "movement" if isinstance(load, Movement) else "load"
        where = f"at {load.node}" if isinstance(load, NodeLoad | Movement) else f"on {load.member}"
        found.setdefault(f"{what} {where}", []).append(load.direction)
    axes = "xy" if problem.plane else "xyz"
    rows: list[list[Inline]] = [
        [what, *(given(None, getattr(direction, axis)) for axis in axes)]
        for what, directions in found.items()
        for direction in dict.fromkeys(directions)
    ]
    if rows:
        head: list[Inline] = ["", *(("along ", Letter(axis)) for axis in axes)]
        yield Table([head], rows, "Direction cosines of the inclined loads and reactions")


def _member_axes(problem: Problem) -> Iterator[Block]:
    beams = [member for member in problem.members.values() if not member.bar]
    if problem.kind == "grid":
        axes = "A member's own x′ axis runs from its first node to its second, z′ is up, and y′ is to its left. "
        yield Text((axes, "The moment on either end of a member is positive about y′."))
    elif problem.kind == "space-frame" and beams:
        rows = [[member.name, *map(_direction, member.axes)] for member in beams]
        yield Table([["member", *(Letter(f"{axis}′") for axis in "xyz")]], rows, "The members' own (local) axes")
        yield Text(("The moments on either end of a member are positive about its own y′ and z′.",))


def _direction(axis: Vector) -> Inline:
    named = [("−" if size == -1 else "+", Letter(name)) for name, size in zip("xyz", axis, strict=True) if size]
    return named[0] if len(named) == 1 else ("(", axis.x, ", ", axis.y, ", ", axis.z, ")")
