"""The names of nodes, members, quantities and methods, checked against the structure."""

from __future__ import annotations

import re
from collections.abc import Collection

from solutionbook.catalogue import METHOD_WORDS
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.model import FREEDOMS, Member, Problem
from solutionbook.problem.quantities import HEADS, STEMS, Effect, Name, Role, Working, end_name
from solutionbook.problem.text.tree import Node, folded, keyword, listed, plain, quoted
from solutionbook.problem.unsupported import unsupported

_RESULTS = {head.role for head in HEADS.values()}
_ALLOWED = {
    "find": (_RESULTS, "a quantity to find, such as `uy_C` or `rz_A`"),
    "redundants": (
        {Role.REACTION, Role.END_FORCE},
        "a reaction or a force in a member, such as `Ry_B`, `M_BA` or `N_AC`",
    ),
    "unknowns": ({Role.DISPLACEMENT}, "a joint's displacement or rotation, such as `ux_B` or `rz_B`"),
}


def method_name(text: str, place: Place | None = None) -> str:
    """One of `METHOD_NAMES`, or `all`, from any of the ways that people write it."""
    bare = re.sub(r"(?i)^(the )?((method|theorem) of )?|[ _-](method|theorem|equations?)$", "", plain(text)[:200])
    return keyword(bare, METHOD_WORDS | {"all": ()}, "a method", place)


def method_names(texts: Collection[str], place: Place | None = None) -> tuple[str, ...]:
    """In order and once each. With `all` among them, just that."""
    names = tuple(dict.fromkeys(method_name(text, place) for text in texts))
    return ("all",) if "all" in names else names


def node_named(node: Node, nodes: Collection[str]) -> str:
    return _node(node.word("a node's name"), nodes, node.place)


def _node(name: str, nodes: Collection[str], place: Place | None) -> str:
    if name not in nodes:
        message = f"there is no node {quoted(name)}. {did_you_mean(name, nodes)}".strip()
        raise InputError(message, place, f"The nodes are {listed(nodes)}.")
    return name


def node_pair(text: str, nodes: Collection[str], place: Place | None = None) -> tuple[str, str]:
    """The two nodes of `AB` or `A1-B1`."""
    parts = re.split(r"\s*-\s*|\s+", text[:200])
    if len(parts) == 1:
        splits = [[text[:cut], text[cut:]] for cut in range(1, len(parts[0])) if {text[:cut], text[cut:]} <= {*nodes}]
        parts = splits[0] if len(splits) == 1 else list(text) if len(text) == 2 else parts
    if len(parts) != 2:
        mend = f"Write `AB`, or `A1-B1` for longer names. The nodes are {listed(nodes)}."
        raise InputError(f"{quoted(text)} does not name a member by its two nodes.", place, mend)
    if parts[0] == parts[1]:
        raise InputError(f"{quoted(text)} joins a node to itself.", place, "Name two different nodes.")
    return _node(parts[0], nodes, place), _node(parts[1], nodes, place)


def parse_name(text: str, problem: Problem, place: Place | None = None) -> Name:
    """A reaction, a displacement or a force in a member. A method's own quantities, such as `X_1`, are not names."""
    text = plain(text)
    if text in ("uy_max", "x_uy_max"):
        if problem.kind != "beam":
            raise InputError(f"only a beam has `{text}`.", place, "Put a node where you want the deflection.")
        return Name("uy", place=place)
    head, _, tail = text.partition("_")
    if head not in HEADS or not tail:
        if feature := unsupported(folded(head)):
            raise feature.error(place, f"{quoted(text)} is not the name of a quantity.")
        near = did_you_mean(text, _examples(problem))
        mend = "Names keep their letter case: `Ry_A` is a reaction, `uy_B` a deflection, `M_AB` an end moment."
        raise InputError(f"{quoted(text)} is not the name of a quantity. {near}".strip(), place, mend)
    if _is_at_joint(head, tail, problem):
        name = Name(head, _node(tail, problem.nodes, place), place=place)
        return _reaction(name, problem) if name.role is Role.REACTION else _displacement(name, problem)
    if tail in problem.nodes and not any(m.name_from(end) == tail for m in problem.members.values() for end in m.nodes):
        ends = [f"{head}_{member.name_from(tail)}" for member in problem.members_at[tail]]
        ends += [r.name for r in problem.restraints if r.node == tail and r.couple and head == "M"]
        raise InputError(f"`{text}` does not say which member it is in.", place, f"Write {listed(ends, 'or')}.")
    near, far = node_pair(tail, problem.nodes, place)
    member = next((member for member in problem.members_at[near] if member.far(near) == far), None)
    if member is None:
        mend = f"The members at {near} are {listed(m.name_from(near) for m in problem.members_at[near])}."
        raise InputError(f"there is no member {end_name(near, far)}.", place, mend)
    return _at_end(Name(head, near, far, place), member, problem)


def _is_at_joint(head: str, tail: str, problem: Problem) -> bool:
    """A member's end has a rotation too, and in a space frame its moments are spelt like a support's."""
    role, axis, couple, _ = HEADS[head]
    if role is Role.REACTION:
        bends = problem.kind == "space-frame" and couple and axis != "x"
        return not bends or tail in problem.nodes
    if role is Role.DISPLACEMENT:
        return not couple or tail in problem.nodes or len(tail) == 1
    return False


def read_names(key: str, node: Node, problem: Problem) -> tuple[Name, ...]:
    """The list under `find`, `redundants` or `unknowns`."""
    roles, wanted = _ALLOWED[key]
    names: list[Name] = []
    for item in node.words(f"`{key}`"):
        typed = item.word(f"a name in `{key}`")
        if key == "find":  # each case's part is given with the whole
            typed = re.sub(r"\[[^\]]+\]$", "", typed)
        head = Working.spelt(typed).head
        if head in STEMS and head not in HEADS:
            raise item.error(f"{quoted(typed)} belongs to a method's working.", f"Name {_ALLOWED[key][1]}.")
        name = parse_name(typed, problem, item.place)
        if name.role not in roles or (name.node is None and key != "find"):
            raise item.error(f"`{name}` cannot be one of the {key}.", f"Each is {wanted}.")
        if name in names and key != "find":
            raise item.error(f"`{name}` is given twice in `{key}`.", "Remove one.")
        if key == "unknowns":
            _check_free(name, problem)
        if key == "redundants" and name.head == "M" and _is_hinged(name, problem):
            raise item.error(f"`{name}` is at a hinge, so it cannot be a redundant.", "Choose another.")
        if name not in names:
            names.append(name)
    return tuple(names)


def _is_hinged(name: Name, problem: Problem) -> bool:
    return name.far is not None and name.node in problem.between(*name.ends).hinges


def _examples(problem: Problem) -> list[str]:
    ends = [member.name_from(node) for member in problem.members.values() for node in member.nodes]
    return [
        *(str(Name.displacement(freedom, node)) for freedom in FREEDOMS[problem.kind] for node in problem.nodes),
        *(restraint.name for restraint in problem.restraints),
        *(f"{head}_{end}" for head in "MVN" for end in ends),
        "uy_max",
    ]


def _reaction(name: Name, problem: Problem) -> Name:
    there = [restraint.name for restraint in problem.restraints if restraint.node == name.node]
    if str(name) in there or (f"Rn_{name.node}" in there and name.head in ("Rx", "Ry")):
        return name
    mend = f"The support at {name.node} gives {listed(there)}." if there else f"{name.node} has no support."
    rotation = f"r{name.axis}"
    if not name.couple and rotation in FREEDOMS[problem.kind]:  # `Rz_A` and `rz_A` are easily confused
        mend += f" The rotation there is `{Name.displacement(rotation, name.where)}`."
    raise InputError(f"there is no reaction `{name}`.", name.place, mend)


def _check_freedom(name: Name, problem: Problem) -> None:
    if name.freedom not in FREEDOMS[problem.kind]:
        heads = (Name.displacement(freedom, name.where).head for freedom in FREEDOMS[problem.kind])
        raise InputError(f"a {problem.kind} has no `{name}`.", name.place, f"Its joints have {listed(heads)}.")


def _displacement(name: Name, problem: Problem) -> Name:
    _check_freedom(name, problem)
    node = name.node or ""
    members = problem.members_at[node]
    held = any(restraint.node == node and restraint.axis == name.freedom for restraint in problem.restraints)
    if name.couple and not held and members and all(m.bar or (node in m.hinges and not m.GJ) for m in members):
        ends = [f"{name.head}_{member.name_from(node)}" for member in members if not member.bar]
        mend = f"Name one member's end: {listed(ends, 'or')}." if ends else "Ask for its displacements instead."
        raise InputError(f"{node} is a pin, so it has no one rotation `{name}`.", name.place, mend)
    return name


def _at_end(name: Name, member: Member, problem: Problem) -> Name:
    if name.role is Role.DISPLACEMENT:
        _check_freedom(name, problem)
    if member.bar and name.effect is not Effect.AXIAL:
        mend = f"A bar has only its axial force, `N_{member.name}`."
        raise InputError(f"{member.name} is a bar, so it has no `{name}`.", name.place, mend)
    if problem.kind == "space-frame" and name.effect in (Effect.BENDING, Effect.SHEAR) and not name.axis:
        message = f"a member of a space frame bends in two planes, so it has no one `{name}`."
        ends = [f"{name.effect.value}{axis}_{name.where}" for axis in "yz"]
        raise InputError(message, name.place, f"Name the member's own axis: {listed(ends, 'or')}.")
    lacking = {"grid": ("N", "Vy", "Vz"), "space-frame": ()}.get(problem.kind, ("T", "Vy", "Vz"))
    if name.head in lacking:
        mend = f"Its members have {listed('MVN' if problem.plane else 'MVT')}."
        raise InputError(f"a {problem.kind} has no `{name}`.", name.place, mend)
    return name


def _check_free(name: Name, problem: Problem) -> None:
    if _is_hinged(name, problem):
        return
    for restraint in problem.restraints:
        if (restraint.node, restraint.axis) == (name.node, name.freedom) and not restraint.spring:
            message = f"`{name}` is held by the support, so it is not an unknown."
            raise InputError(message, name.place, "Remove it from `unknowns`.")
