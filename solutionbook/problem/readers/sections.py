"""Members with their rigidities, from their own properties and the common `section`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from solutionbook.algebra import Sample, Value
from solutionbook.algebra.source import SECTION_LETTERS
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT, RIGIDITY
from solutionbook.problem.expressions.expression import names_used, value_of
from solutionbook.problem.expressions.ordering import known_sign, letters_in
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.expressions.units import STRESS
from solutionbook.problem.keywords import MEMBER_KEYS, MEMBER_TYPES, SECTION_KEYS
from solutionbook.problem.model import Kind, Member, local_axes
from solutionbook.problem.names import node_named
from solutionbook.problem.readers.geometry import Layout, Link
from solutionbook.problem.readers.typed import as_printed, warn_of_declared_x
from solutionbook.problem.text.tree import Node, folded
from solutionbook.problem.unsupported import SHEAR_RELEASE, SPRING_JOINT, TAPER
from solutionbook.records import record

_DIMENSIONS = {
    **dict.fromkeys(("E", "G"), STRESS),
    **dict.fromkeys(("I", "Iy", "Iz", "J"), LENGTH**4),
    **dict.fromkeys(("EI", "EIy", "EIz", "GJ"), RIGIDITY),
    "A": LENGTH**2,
    "EA": FORCE,
    "Mp": MOMENT,
}
_BENDING = ("EI", "I", "EIy", "EIz", "Iy", "Iz", "Mp")
_RIGID = ("rigid", "infinite", "infinity", "inf", ".inf", "∞")


@record
class _Properties:
    """One member's own, or the section's. A value of None is `rigid`."""

    nodes: Mapping[str, Node]
    values: Mapping[str, Value | None]
    printed: Mapping[str, str]  # as typed, or as a value where a parameter gives it


def read_members(
    kind: Kind, layout: Layout, section: Node, hinges: Collection[str], scope: Scope, sample: Sample
) -> dict[str, Member]:
    common = _properties(kind, section.fields(SECTION_KEYS, "`section`"), scope)
    scope = scope.including(_undeclared(_numeric_names(common), scope))
    members = [_member(kind, link, layout, common, hinges, scope, sample) for link in layout.links]
    _warn_of_bare_numbers(members, layout.links, section, scope)
    members = _with_known(members, "EI", ("EIy", "EIz"))
    if all(member.bar for member in members):
        members = _with_known(members, "EA", ("EA",))
    return {member.name: member for member in members}


def _warn_of_bare_numbers(members: list[Member], links: list[Link], section: Node, scope: Scope) -> None:
    """Beside a rigidity in letters, one who writes `EI: 2` or `I: 2` most likely means twice the other."""
    for whole, shape in (("EI", "I"), ("EA", "A"), ("GJ", "J")):
        lettered = [m.name for m in members if (value := getattr(m, whole)) and shape in letters_in(value)]
        if not lettered:
            continue
        for (member, link), name in product(zip(members, links, strict=True), (whole, shape)):
            number = member.typed.get(name, "")
            if re.fullmatch(r"[\d./]+", number) and getattr(member, whole):
                nodes = section.fields(SECTION_KEYS, "`section`") | link.properties.fields(MEMBER_KEYS, link.name)
                multiple = f"({number}){name}" if "/" in number else f"{number}{name}"
                message = f"`{name}: {number}` is taken as a number, but {lettered[0]} has the letter {shape}."
                scope.warn(message, nodes[name].place, f"For a relative stiffness, write `{name}: {multiple}`.")


def section_names(members: Collection[Member], section: Node, scope: Scope) -> dict[str, Value]:
    """What `EI` means in a spring's `3EI`: the number that `section` gives, or else that all the members share."""
    names = _numeric_names(_properties("space-frame", section.fields(SECTION_KEYS, "`section`"), scope))
    for name in ("EI", "EA", "GJ"):
        values = {value for member in members if (value := getattr(member, name))}
        if name in names:
            names[name] = next((value for value in values if value.resolved() == names[name]), names[name])
        elif len(values) == 1 and _numeric(only := values.pop()):
            names[name] = only
    return _undeclared(names, scope)


def _undeclared(names: Mapping[str, Value], scope: Scope) -> dict[str, Value]:
    """A symbol or a parameter keeps its meaning, and where it is I, so does EI."""
    return {name: value for name, value in names.items() if name not in scope.names and name[-1] not in scope.names}


def _numeric(value: Value) -> bool:
    return not letters_in(value) & SECTION_LETTERS


def _numeric_names(section: _Properties) -> dict[str, Value]:
    """With `section: {I: 8360 cm^4}`, a member's `I: 2I` is twice that."""
    names = {name: value for name, value in section.values.items() if value and _numeric(value)}
    products = {a + b: names[a] * names[b] for a, b in ("EI", "EA", "GJ") if a in names and b in names}
    return products | names


def _properties(kind: Kind, nodes: Mapping[str, Node], scope: Scope) -> _Properties:
    values = {name: _property(name, node, scope) for name, node in nodes.items() if name in _DIMENSIONS}
    for name, value in values.items():
        if name[-1] in "yz" and kind != "space-frame":
            raise nodes[name].error(f"only a space frame has `{name}`.", f"Write `{name[:-1]}`.")
        if name[1:] in values:
            modulus, shape = values.get(name[0]), values[name[1:]]
            if name[0] in "EG" and not (modulus and shape and modulus * shape == value):
                message = f"`{name}` and `{name[1:]}` are both given."
                raise nodes[name].error(message, f"Give either `{name}`, or `{name[0]}` and `{name[1:]}`.")
    return _Properties(nodes, values, {name: as_printed(nodes[name], _DIMENSIONS[name], scope) for name in values})


def _property(name: str, node: Node, scope: Scope) -> Value | None:
    if len(node.sequence or node.mapping or ()) > 1:
        raise TAPER.error(node.place, f"`{name}` needs a single value.")
    if folded(node.word(f"`{name}`")) in _RIGID:
        if name in ("E", "G", "J", "GJ", "Mp"):
            raise node.error(f"`{name}` cannot be rigid.", "Only `EI` and `EA` can. Give it a value.")
        return None
    if "x" not in scope.names and "x" in names_used(node, scope.including({"x": Value(1)})):
        raise TAPER.error(node.place, f"`{name}` cannot vary with x.")
    warn_of_declared_x(node, scope, f"`{name}` is the same all along the member", TAPER.way_round)
    value = value_of(node, _DIMENSIONS[name], scope)
    if known_sign(value) == -1 or (not value and name not in ("J", "GJ")):
        mend = "Leave it out for a member that does not stretch." if name[-1] == "A" else "Give a value above zero."
        raise node.error(f"`{name}` must be positive.", mend)
    if value and scope.ordering and not scope.ordering.assume(Value(0), value):
        raise node.error(f"`{name}` cannot be positive with the lengths in this order.", "Check its formula.")
    return value


def _member(
    kind: Kind, link: Link, layout: Layout, common: _Properties, hinges: Collection[str], scope: Scope, sample: Sample
) -> Member:
    own = _properties(kind, link.properties.fields(MEMBER_KEYS, f"the member {link.name}"), scope)
    span = layout.nodes[link.end] - layout.nodes[link.start]
    bar = _is_bar(kind, own, common)
    used: dict[str, str] = {}

    def rigidity(*names: str, needed: bool = True) -> Value | None:
        return _rigidity(names, own, common, scope, used, needed)

    member = Member(link.start, link.end, span.length(sample), local_axes(span, kind, sample), bar, typed=used)
    if bar:
        member = replace(member, EA=rigidity("EA"))
    else:
        member = replace(
            member, EIy=rigidity("EIy", "EI"), EIz=rigidity("EIz", "EI"), hinges=_hinges(link, own, hinges)
        )
        member = replace(member, EA=None if kind == "grid" else rigidity("EA", needed=False))
        member = replace(member, Mp=own.values.get("Mp") or common.values.get("Mp"))
    if not bar and kind in ("grid", "space-frame"):
        member = replace(member, GJ=rigidity("GJ", needed=False))
        if member.GJ is None:
            mend = "Give `GJ`, or `G` and `J`, under `section`." + " `GJ: 0` leaves torsion out." * (kind == "grid")
            raise link.key.error(f"the member {link.name} of a {kind} needs a torsional rigidity.", mend)
    if "E" in own.nodes and "E" not in used and (member.EI or member.EA):
        raise own.nodes["E"].error(f"`E` has no `I` or `A` to multiply in {link.name}.", "Give one, or remove `E`.")
    return member


def _is_bar(kind: Kind, own: _Properties, common: _Properties) -> bool:
    node, truss = own.nodes.get("type") or common.nodes.get("type"), kind.endswith("truss")
    bar = node.keyword(MEMBER_TYPES, "a type of member") == "bar" if node else truss
    if node and (kind in ("beam", "grid") if bar else truss):
        mend = f"Write `structure: {'frame' if kind in ('beam', 'truss') else 'space-frame'}`, which may hold both."
        raise node.error(f"a {kind} cannot hold {'a bar' if bar else 'a bending member'}.", mend)
    if bar and (name := next((name for name in _BENDING if name in own.nodes), None)):
        raise own.nodes[name].error(f"a bar does not bend, so it has no `{name}`.", "Give it `EA`, or `E` and `A`.")
    return bar


def _hinges(link: Link, own: _Properties, pinned: Collection[str]) -> frozenset[str]:
    ends = (link.start, link.end)
    found = {end for end in ends if end in pinned}
    for node in hinge_names(own.nodes["hinge"], "`hinge`") if "hinge" in own.nodes else ():
        if node.word("`hinge`") not in ends:
            raise node.error(f"a hinge in {link.name} must be at one of its ends.", f"Write {ends[0]} or {ends[1]}.")
        found.add(node_named(node, ends))
    return frozenset(found)


def hinge_names(node: Node, what: str) -> tuple[Node, ...]:
    """A list of nodes. A map in its place says what each hinge releases or resists, which cannot be stated."""
    for item in node.sequence or (node,):
        for _, entry in item.mapping or ():
            words = [entry.scalar or "", *(part.scalar or "" for pair in entry.mapping or () for part in pair)]
            if {folded(word) for word in words} & {"shear", "axial", "slider", "guided"}:
                raise SHEAR_RELEASE.error(entry.place)
            if any(re.search(r"(?i)^\d|spring|stiffness|^k$|semi", word) for word in words):
                raise SPRING_JOINT.error(entry.place)
    return node.words(what)


def _rigidity(
    names: tuple[str, ...], own: _Properties, common: _Properties, scope: Scope, typed: dict[str, str], needed: bool
) -> Value | None:
    """The first of `names` that is given whole or by its factors, the member's own word coming first."""

    def take(source: _Properties, name: str) -> Value | None:
        typed[name] = source.printed[name]
        return source.values[name]

    letter = names[0][0]
    holder = next((source for source in (own, common) if letter in source.values), None)
    for source, name in ((source, name) for source in (own, common) for name in names):
        if name in source.values and not (source is common and holder is own and name[1:] in common.values):
            return take(source, name)
        if name[1:] not in source.values:
            continue
        shape = take(source, name[1:])
        if shape and not holder and (whole := common.values.get(name)) and _numeric(whole):
            if _numeric(shape):
                message = f"`section` gives `{name}` whole, so there is no `{letter}` for this `{name[1:]}`."
                raise source.nodes[name[1:]].error(message, f"Give this member `{name}` too, or give `{letter}`.")
            return shape / scope[name[1]] * whole
        modulus = take(holder, letter) if holder else scope[letter]
        return None if shape is None or modulus is None else modulus * shape
    if not needed:
        return None
    modulus = take(holder, letter) if holder else None
    return modulus * scope[names[-1][1]] if modulus else scope[names[-1]]


def _with_known(members: list[Member], label: str, attributes: tuple[str, ...]) -> list[Member]:
    """Numeric rigidities as multiples of one of them, so that the working can carry it as a letter."""
    values: list[Value] = [value for member in members for name in attributes if (value := getattr(member, name))]
    counts = Counter(values)
    if not values or not all(_numeric(value) for value in counts):
        return members
    if any((value / values[0]).letters for value in counts) or (values[0].letters and _is_symbol(values[0])):
        return members
    candidates = min(counts, key=Value.number), counts.most_common(1)[0][0]
    reference = next((c for c in candidates if all(_is_tidy(value / c) for value in counts)), candidates[0])
    known = Value.known(label, reference)

    def scaled(member: Member) -> dict[str, Any]:
        return {name: value / reference * known for name in attributes if (value := getattr(member, name))}

    return [replace(member, **scaled(member)) for member in members]


def _is_symbol(value: Value) -> bool:
    return len(value.letters) == 1 and not (value / Value.letter(min(value.letters))).letters


def _is_tidy(ratio: Value) -> bool:
    return ratio.fraction is not None and 100 % ratio.fraction.denominator == 0
