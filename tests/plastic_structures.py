"""Seeded beams and frames with plastic moments, under every kind of load that can bring collapse."""

from itertools import pairwise
from random import Random


def loads_on(random, member, length):
    kinds = random.sample(
        ["point", "point", "udl", "udl", "udl", "part", "linear", "couple"], random.choice([0, 1, 1, 1, 2])
    )
    loads = {
        "point": {"point": random.randint(2, 9) * 10, "at": random.randint(1, length - 1)},
        "udl": {"udl": random.randint(5, 30)},
        "part": {"udl": random.choice([-10, 15, 25]), "from": 1, "to": length - random.randint(0, 1)},
        "linear": {"linear": [random.choice([0, -8, 10]), random.randint(5, 30)]},
        "couple": {"moment": random.randint(2, 9) * 10, "at": random.randint(1, length - 1), "direction": "cw"},
    }
    return [loads[kind] | {"member": member} for kind in dict.fromkeys(kinds)]


def random_beam(seed):
    random = Random(seed)
    spans = [random.randint(3, 8) for _ in range(random.randint(1, 4))]
    names = "ABCDE"[: len(spans) + 1]
    members = [random.choice([a + b, a + b, b + a]) for a, b in pairwise(names)]
    supports = {"A": "fixed"} | {
        node: random.choice(["roller", "roller", "roller", "fixed", "free"]) for node in names[1:]
    }
    if len(spans) > 1 and supports["B"] != "free":
        supports["A"] = random.choice(["fixed", "pin"])
    return {
        "structure": "beam",
        "nodes": {name: sum(spans[:index]) for index, name in enumerate(names)},
        "members": {member: {"Mp": random.choice([60, 60, 90, 120])} for member in members},
        "supports": supports,
        "hinges": ["B"] * (len(spans) > 1 and supports["A"] == supports["C"] == "fixed"),
        "loads": [
            {"udl": 4, "member": members[0]},
            *(each for pair in zip(members, spans, strict=True) for each in loads_on(random, *pair)),
        ],
        "convention": random.choice(["cw", "ccw"]),
    }


def random_frame(seed):
    """Up to two bays and two storeys, with a flat or a pitched roof."""
    random = Random(seed)
    lines, storeys, rise = "ABC"[: random.randint(2, 3)], random.randint(1, 2), random.choice([0, 0, 2, 3])
    nodes = {
        f"{line}{floor}": [8 * index, 4 * floor] for floor in range(storeys + 1) for index, line in enumerate(lines)
    }
    columns = [f"{line}{floor}-{line}{floor + 1}" for floor in range(storeys) for line in lines]
    beams = {}
    for floor in range(1, storeys + 1):
        for left, right in pairwise(lines):
            if rise and floor == storeys:
                nodes[f"{left}9"] = [nodes[f"{left}0"][0] + 4, 4 * floor + rise]
                beams |= {f"{left}{floor}-{left}9": 4, f"{right}{floor}-{left}9": 4}
            else:
                beams[f"{left}{floor}-{right}{floor}"] = 8
    wind = [
        {"point": random.randint(1, 6) * 10, "node": f"A{floor + 1}", "direction": "right"} for floor in range(storeys)
    ]
    wind += [{"udl": 12, "member": columns[0], "direction": "right"}] * random.randint(0, 1)
    return {
        "structure": "frame",
        "nodes": nodes,
        "members": {member: {"Mp": random.choice([80, 80, 120, 160])} for member in (*columns, *beams)},
        "supports": {f"{line}0": random.choice(["fixed", "fixed", "pin"]) for line in lines},
        "loads": [*wind, *(each for pair in beams.items() for each in loads_on(random, *pair))],
    }
