"""Seeded problems with the things that are easy to forget: couples at hinges, springs, and nodes without a support."""

from random import Random

from random_structures import mirrored_names, other_convention, random_beam, random_frame, random_truss

from solutionbook.problem.quantities import end_name
from solutionbook.problem.read import read_problem


def awkward_beam(seed):
    """One or two spans cut by free nodes. Every third is determinate, so that each method meets some."""
    draw = Random(f"awkward beam {seed}")
    determinate = seed % 3 == 0
    hinges = seed % 4 > 0
    spans = 2 if determinate and hinges else 1 if determinate else draw.choice([1, 1, 2])
    springs = seed % 5 > 2
    problem = random_beam(seed, determinate, spans, hinges=hinges, springs=springs, couples=True, partial=seed % 2)
    if not determinate and not springs and spans == 1:
        problem["supports"] = dict.fromkeys(problem["supports"], "fixed")
    if determinate and not hinges:  # tables of standard cases need one section throughout
        problem["members"] = {name: {"EI": 10000} for name in problem["members"]}
    return _varied(draw, _with_free_node(draw, _with_couples_at_hinges(draw, problem)))


def awkward_frame(seed):
    draw = Random(f"awkward frame {seed}")
    problem = random_frame(seed, rectangular=seed % 2, hinges=True, springs=draw.random() < 0.4, couples=True)
    return _varied(draw, _with_free_node(draw, _with_couples_at_hinges(draw, problem)))


def awkward_truss(seed):
    """Determinate, on a spring or an inclined roller, with two of its bars asked for."""
    truss = random_truss(seed, determinate=True, panels=3, inclined_rollers=True, springs=seed % 2, temperature=True)
    bars = Random(seed).sample(sorted(read_problem(truss).members), 2)
    return truss | {"find": [f"N_{bar}" for bar in bars]}


def live_floor(seed):
    """A continuous beam or a frame, with live load as well as dead."""
    draw = Random(f"floor {seed}")
    if seed % 2:
        problem = random_beam(seed, spans=draw.randint(2, 4), couples=True, partial=True)
    else:
        problem = random_frame(seed, bays=draw.randint(2, 3), couples=True, partial=True)
    joints = set(problem["supports"]) if seed % 2 else set(problem["nodes"])
    loads = [load for load in problem["loads"] if not ("moment" in load and load.get("node") in joints)]
    live = [{"udl": draw.randint(5, 15), "member": name, "case": "live"} for name in problem["members"]]
    return _varied(draw, problem | {"loads": loads + live})


def travelled_beam(seed):
    """An awkward beam under a train of axles, with the influence lines of its first reaction and of one section."""
    draw = Random(f"travelled beam {seed}")
    beam = awkward_beam(seed)
    section = min(beam["nodes"].values()) + 0.5
    lines = [f"Ry_{next(iter(beam['supports']))}", f"M({section})", f"V({section})"]
    return beam | {"influence": lines, "moving": {"axles": [draw.randint(2, 9) * 10, 40], "gaps": [draw.randint(1, 3)]}}


def windy_building(seed):
    """Two storeys of unequal bays, fixed or pinned at the base, pushed sideways at each floor."""
    draw = Random(f"windy building {seed}")
    lines = {"a": 0, "b": draw.randint(3, 5), "c": draw.randint(8, 11)}
    levels = [0, draw.randint(3, 5), draw.randint(7, 8)]
    columns = [f"{line}{floor - 1}-{line}{floor}" for line in lines for floor in (1, 2)]
    beams = [f"{left}{floor}-{right}{floor}" for left, right in ("ab", "cb") for floor in (1, 2)]
    return {
        "structure": "frame",
        "nodes": {f"{line}{floor}": [x, y] for line, x in lines.items() for floor, y in enumerate(levels)},
        "members": columns + beams,
        "supports": {f"{line}0": "pin" if seed % 2 else "fixed" for line in lines},
        "loads": [
            {"point": draw.randint(5, 40), "node": f"a{floor}", "direction": draw.choice(["left", "right"])}
            for floor in (1, 2)
        ],
    }


def _ends(name):
    return name.split("-") if "-" in name else list(name)


def _with_couples_at_hinges(draw, problem):
    """On the very end of a member, inside the hinge."""
    for name, section in problem["members"].items():
        for near, far in (_ends(name), _ends(name)[::-1]):
            hinged = near in problem.get("hinges", ()) or section.get("hinge") == near
            if hinged and draw.random() < 0.8:
                turn = draw.choice(["cw", "ccw"])
                couple = {"moment": 5 * draw.randint(1, 6), "member": end_name(near, far), "at": 0, "direction": turn}
                problem["loads"].append(couple)
    return problem


def _with_free_node(draw, problem):
    """A loaded node in the middle of a member that has no load or hinge of its own."""
    loaded = {frozenset(_ends(load["member"])) for load in problem["loads"] if "member" in load}
    plain = [
        name
        for name, section in problem["members"].items()
        if frozenset(_ends(name)) not in loaded and "EI" in section and "hinge" not in section
    ]
    if plain:
        name = draw.choice(plain)
        (start, end), section = _ends(name), problem["members"].pop(name)
        first, last = problem["nodes"][start], problem["nodes"][end]
        if problem["structure"] == "beam":
            problem["nodes"]["Z"] = (first + last) / 2
        else:
            problem["nodes"]["Z"] = [(a + b) / 2 for a, b in zip(first, last, strict=True)]
        problem["members"] |= {end_name(start, "Z"): section, end_name("Z", end): dict(section)}
        problem["loads"].append({"point": 15, "node": "Z"})
    return problem


def _varied(draw, problem):
    if draw.random() < 0.3:
        problem = mirrored_names(problem)
    return other_convention(problem) if draw.random() < 0.3 else problem
