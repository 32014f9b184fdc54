"""The editor's tools change the text as a person would, and leave the rest of it alone."""

import json
import random

import pytest
from ruamel.yaml import YAML

import solutionbook
from solutionbook.problem.errors import InputError
from solutionbook.resources import PROBLEMS
from solutionbook.web.drawing.edits import edited
from solutionbook.web.drawing.outline import outline
from solutionbook.web.drawing.plan import Plan
from solutionbook.web.jobs import do
from solutionbook.web.messages import Job

BEAM = """\
# Week 4
title: Two spans   # from the notes
structure: beam
parameters: {w: 12, L: 4}
nodes: {A: 0, B: L, C: L + 3}
supports:
  A: fixed   # the wall
  B: roller
  C: roller
loads:
  # dead load
  - {udl: w, member: AB}
  - point: 100   # the crane
    member: BC
    at: 1.5
find: uy_max, rz_C
"""
EMPTY = "structure: beam\n"


def after(text, *edits):
    for edit in edits:
        text = edited(text, edit)[1]
    return text


def data(text):
    return YAML(typ="safe").load(text)


def member(start, end):
    return {"tool": "member", "start": start, "end": end}


def support(at, kind):
    return {"tool": "support", "at": at, "kind": kind}


def load_field(load, key, value):
    return {"tool": "load-field", "load": load, "key": key, "value": value}


def setting(key, value):
    return {"tool": "setting", "key": key, "value": value}


def dimension(index, value, axis=0):
    return {"tool": "dimension", "axis": axis, "index": index, "value": value}


@pytest.mark.parametrize(
    ("edit", "old", "new"),
    [
        (support([0, 0], "pin"), "A: fixed ", "A: pin "),
        (support([4, 0], ""), "  B: roller\n", ""),
        (load_field(1, "point", "2*w"), "point: 100 ", "point: 2*w "),
        (load_field(1, "direction", "up"), "at: 1.5\n", "at: 1.5\n    direction: up\n"),
        (load_field(0, "to", "3"), "member: AB}", "member: AB, to: 3}"),
        (load_field(0, "udl", "5 # x: [y"), "udl: w", 'udl: "5 # x: [y"'),
        ({"tool": "delete", "load": 0}, "  - {udl: w, member: AB}\n", ""),
        (dimension(0, "5"), "L: 4}", "L: 5}"),
        (dimension(1, "2.5"), "L + 3}", "5/2 + L}"),
        ({"tool": "move", "node": "B", "to": [5, 0.2]}, "B: L,", "B: 1 + L,"),
        ({"tool": "hinge", "at": [4, 0]}, "rz_C\n", "rz_C\nhinges: [B]\n"),
        ({"tool": "load", "kind": "point", "at": [1, 0]}, "1.5\n", "1.5\n  - {point: 10, member: AB, at: 1}\n"),
        ({"tool": "move-load", "load": 1, "to": [7, 0]}, "    member: BC\n    at: 1.5\n", "    node: C\n"),
        (member([7, 0], [9, 0]), "L + 3}", "L + 3, D: 9}"),
        (setting("title", "Q1: a beam"), "title: Two spans ", 'title: "Q1: a beam" '),
        (setting("find", ""), "find: uy_max, rz_C\n", ""),
        (setting("force", "kip"), "rz_C\n", "rz_C\nunits: {force: kip, length: m}\n"),
    ],
)
def test_an_edit_changes_its_own_words_and_nothing_else(edit, old, new):
    assert after(BEAM, edit) == BEAM.replace(old, new)


def test_a_portal_with_an_overhang_is_drawn_from_nothing():
    text = after(
        EMPTY,
        member([0, 0], [0, 4]),
        member([0, 4], [8, 4]),
        member([6, 4], [6, 0]),
        support([0, 0], "pin"),
        support([6, 0], "roller"),
        {"tool": "load", "kind": "point", "at": [0, 3]},
        {"tool": "load", "kind": "point", "at": [8, 4]},
    )
    assert data(text)["members"] == ["AB", "BD", "DC", "DE"]
    # Moments about A: the 10 kN on the column has an arm of 3 m, and that on the overhang one of 8 m.
    assert solutionbook.solve(data(text)).values["Ry_E"].value == pytest.approx((30 + 80) / 6)


def test_a_divided_member_keeps_its_properties_and_its_loads():
    text = (
        "structure: frame\nnodes: {A: [0, 0], B: [4, 3]}\nmembers:\n  AB: {EI: 2EI, hinge: B}\n"
        "supports: {A: fixed}\nloads: [{udl: 2, member: AB}]\nfind: [M_AB, uy_B]\n"
    )
    divided = data(after(text, support([1, 0.75], "roller")))
    assert divided["members"] == {"AC": {"EI": "2EI"}, "CB": {"EI": "2EI", "hinge": "B"}}
    assert (divided["nodes"]["C"], divided["loads"], divided["find"]) == ([1, 0.75], data(text)["loads"], ["uy_B"])


def test_what_stood_on_a_deleted_node_goes_with_it():
    left = data(after(BEAM, {"tool": "delete", "node": "C"}))
    assert (list(left["nodes"]), list(left["supports"])) == (["A", "B"], ["A", "B"])
    assert (left["loads"], left["find"]) == ([{"udl": "w", "member": "AB"}], ["uy_max"])


def test_letters_stay_letters():
    text = "structure: beam\nsymbols: [w, L]\nnodes: {A: 0, B: L}\nsupports: {A: pin, B: roller}\n"
    span = Plan(text).points["B"].real
    text = after(text, member([span, 0], [1.5 * span, 0]), {"tool": "load", "kind": "point", "at": [span / 4, 0]})
    assert (data(text)["nodes"]["C"], data(text)["loads"][0]["at"]) == ("3*L/2", "L/4")
    assert data(after(text, dimension(0, "2L")))["nodes"] == {"A": 0, "B": "2*L", "C": "5*L/2"}


def test_json_is_edited_too():
    text = json.dumps({"structure": "beam", "nodes": {"A": 0, "B": 4}}, indent=2)
    text = after(text, support([0, 0], "fixed"), {"tool": "load", "kind": "udl", "at": [2, 0]})
    assert solutionbook.solve(data(text)).values["Mz_A"].value == 80  # wL²/2


@pytest.mark.parametrize(
    ("text", "edit", "words"),
    [
        (BEAM, support([20, 3], "pin"), "no node or member"),
        (BEAM, dimension(0, "-1"), "more than zero"),
        (BEAM, dimension(0, "q"), "`q`"),
        (BEAM, {"tool": "move", "node": "B", "to": [0, 0]}, "one place"),
        (BEAM, {"tool": "delete", "load": 7}, "does not fit"),
        (BEAM, {"tool": "saw"}, "does not fit"),
        (BEAM.replace("B: roller", "B: &r roller").replace("C: roller", "C: *r"), support([4, 0], "pin"), "alias"),
    ],
)
def test_an_edit_that_cannot_be_made_says_why(text, edit, words):
    with pytest.raises(InputError, match=words):
        edited(text, edit)


def asked(job, text):
    return json.loads(do(Job(job, text)).body)


def test_an_unstable_structure_says_how_it_moves():
    text = "structure: beam\nnodes: {A: 0, B: 2, C: 6}\nsupports: {A: pin, C: roller}\nhinges: [B]\n"
    moves = asked("outline", text)["outline"]["mechanism"]
    assert {name: abs(move[1]) for name, move in moves.items()} == pytest.approx({"A": 0, "B": 1, "C": 0})
    assert asked("outline", text.replace("pin", "fixed"))["outline"]["mechanism"] is None


@pytest.mark.parametrize("example", sorted(PROBLEMS.glob("*.yaml")), ids=lambda path: path.stem)
def test_any_example_survives_any_edits(example):
    """Each edit is made or refused, the text can still be drawn, and it keeps its comments."""
    text = "# mine\n" + example.read_text("utf-8")
    if "undrawn" in asked("outline", text):
        assert data(text)["structure"] in ("grid", "space-frame", "space-truss")
        return
    draw = random.Random(example.stem)
    for _ in range(3):
        shown = outline(Plan(text))
        if not shown["nodes"]:
            break
        node, other = draw.choice(shown["nodes"]), draw.choice(shown["nodes"])
        middle = [(a + b) / 2 for a, b in zip(node["at"], other["at"], strict=True)]
        edits = [
            member(node["at"], [node["at"][0] + 1, node["at"][1] + 2]),
            support(middle, "pin"),
            {"tool": "hinge", "at": node["at"]},
            {"tool": "load", "kind": draw.choice(["point", "udl", "linear", "moment"]), "at": middle},
            {"tool": "delete", "node": node["name"]},
            {"tool": "move", "node": node["name"], "to": [node["at"][0] + 0.5, node["at"][1]]},
            *({"tool": "member-field", "nodes": m["nodes"], "key": "EI", "value": "2EI"} for m in shown["members"][:1]),
            *(dimension(0, "7") for _ in shown["dimensions"][0][:1]),
        ]
        try:
            text = after(text, draw.choice(edits))
        except InputError as refusal:
            assert "does not fit" not in refusal.message
    assert text.startswith("# mine\n")
    assert "outline" in asked("outline", text)
