"""Seeded random structures. Each solution is held to the independent solver, or to a sweep of it, as it is made."""

import random

import pytest

import solutionbook

NAMES = "ABCDEFGH"


def random_moving(draw):
    count = draw.choice([0, 1, 2, 3, 5])
    if not count:
        return {"udl": draw.randint(2, 20), **draw.choice([{}, {"length": draw.choice([1, 2.5, 6, 30])}])}
    moving = {"axles": [10 * draw.randint(1, 12) for _ in range(count)], "reversible": draw.random() < 0.4}
    moving["gaps"] = [draw.choice([1, 1.5, 2, 4]) for _ in range(count - 1)]
    return moving | draw.choice([{}, {}, {"udl": 3}])


def random_beam(seed):
    draw = random.Random(seed)
    xs = [draw.choice([0, 0, 0, -3, 2])]
    for _ in range(draw.randint(1, 4)):
        xs.append(xs[-1] + draw.choice([2, 3, 4, 6, 8]))
    nodes = dict(zip(NAMES, xs, strict=False))
    kinds = ["pin", "roller", "roller", "roller", "free", "free", "fixed", {"spring": {"y": "EI/20"}}]
    supports = {node: draw.choice(kinds) for node in nodes}
    inner = list(nodes)[1:-1]

    def position():
        return draw.choice([draw.choice(xs), draw.randint(2 * xs[0], 2 * xs[-1]) / 2])

    start, stop = sorted(draw.sample(range(xs[0], xs[-1] + 1), 2))
    loads = [
        {"udl": 4},
        {"udl": 6, "from": start, "to": stop},
        {"point": 20, "at": position()},
        {"point": 9, "at": position(), "direction": "up"},
        {"linear": [0, 6], "from": start, "to": stop},
        {"moment": 15, "at": xs[0] + 0.7, "direction": "cw"},
    ]
    held = [node for node, kind in supports.items() if kind != "free"]
    beam = {
        "structure": "beam",
        "nodes": nodes,
        "supports": supports,
        "hinges": [node for node in inner if draw.random() < 0.25 and supports[node] != "fixed"],
        "loads": draw.sample(loads, draw.choice([0, 1, 1, 2])),
        "convention": draw.choice(["ccw", "cw"]),
        "influence": [f"M({position()})", f"V({position()})", *(f"Ry_{node}" for node in held[-1:])],
        "moving": random_moving(draw),
        "find": draw.sample(["Mmax", "Mmin", "Vmax"], draw.choice([0, 1, 2])),
    }
    return beam | ({"deck": list(nodes)} if draw.random() < 0.25 else {})


def random_truss(seed):
    draw = random.Random(seed)
    panels = draw.randint(3, 6)
    nodes = {f"L{i}": [4 * i, 0] for i in range(panels + 1)}
    nodes |= {f"U{i}": [4 * i, draw.choice([3, 3, 3, 4])] for i in range(1, panels)}
    bars = [f"L{i}-L{i + 1}" for i in range(panels)] + [f"U{i}-U{i + 1}" for i in range(1, panels - 1)]
    bars += [f"L{i}-U{i}" for i in range(1, panels)] + ["L0-U1", f"U{panels - 1}-L{panels}"]
    bars += [draw.choice([f"U{i}-L{i + 1}", f"L{i}-U{i + 1}"]) for i in range(1, panels - 1)]
    rollers = draw.choice([[panels], [panels], [panels - 1], [2, panels]])
    return {
        "structure": "truss",
        "nodes": nodes,
        "members": bars,
        "supports": {"L0": "pin"} | {f"L{i}": "roller" for i in rollers},
        "deck": [node for node in nodes if node.startswith("L")] if seed % 4 else ["L0", *list(nodes)[panels + 1 :]],
        "loads": draw.choice(
            [[], [{"point": 10, "node": ["L1", "U1"]}], [{"point": 5, "node": "U2", "direction": "left"}]]
        ),
        "influence": [*(f"N_{bar}" for bar in draw.sample(bars, 4)), "Ry_L0"],
        "moving": random_moving(draw),
    }


def random_frame(seed):
    draw = random.Random(seed)
    feet = {"A": draw.choice(["pin", "fixed"]), "E": draw.choice(["pin", "roller", "fixed"])}
    return {
        "structure": "frame",
        "nodes": {
            "A": [0, 0],
            "B": [draw.choice([0, 3]), 4],
            "C": [6, 4],
            "D": [10, 4],
            "E": [10, draw.choice([0, 1])],
        },
        "members": ["AB", draw.choice(["BC", "CB"]), draw.choice(["CD", "DC"]), "ED"],
        "supports": feet,
        "hinges": ["C"] if feet["E"] != "roller" and draw.random() < 0.5 else [],
        "deck": draw.choice(["BD", ["B", "C", "D"]]),
        "loads": draw.choice([[], [{"udl": 5, "member": "BD"}], [{"point": 8, "member": "CD", "at": 1}]]),
        "influence": draw.sample(
            ["Ry_E", "Rx_A", "M_BA", "V_BC", "M(CD at 1)", "V(DC at 3)", "N(AB at 2)", "M(DB at 2)"], 3
        ),
        "moving": random_moving(draw),
    }


def stable(make, seed):
    """The first structure from this seed on that is no mechanism."""
    for attempt in range(100):
        problem = make(100 * seed + attempt if make is random_beam else seed)
        try:
            solutionbook.solve({**problem, "method": "indeterminacy"})
        except solutionbook.InputError:
            continue
        return problem
    raise AssertionError("no stable structure")


CASES = [(random_beam, 10), (random_truss, 6), (random_frame, 6)]


@pytest.mark.parametrize(("make", "seed"), [(make, seed) for make, count in CASES for seed in range(count)])
def test_three_methods_pass_their_checks_and_agree(make, seed):
    problem = stable(make, seed)
    statics, shape, moving = (
        solutionbook.solve({**problem, "method": method}).values
        for method in ("influence-line", "muller-breslau", "moving-load")
    )
    ordinates = [name for name in statics if "@" in name]
    assert ordinates
    for name in ordinates:
        assert shape[name].value == pytest.approx(statics[name].value, abs=1e-9), name
    largest = [name for name in moving if name.startswith("max_") and name.replace("max_", "min_") in moving]
    assert all(moving[name].value >= moving[name.replace("max_", "min_")].value - 1e-9 for name in largest)
