"""Random problems that also ask for results along their members."""

from random import Random

from solutionbook.problem.read import read_problem


def with_sections(problem, seed):
    """At a node, at a load and between them; and on a beam, its extremes and points of contraflexure."""
    draw, model = Random(seed), read_problem(problem)
    find = list(problem.get("find", []))
    members = [member for member in model.members.values() if not member.bar]
    for member in draw.sample(members, min(2, len(members))):
        length = model.number(member.length)
        loads = [model.number(at) for load in model.loads_on(member) for at in load.positions]
        inner = [at for at in loads if round(at, 3) == at] or [round(0.6 * length, 2)]
        for at in (draw.choice(inner), round(draw.uniform(0.1, 0.9) * length, 2), 0):
            if model.kind == "beam":
                place = f"{model.number(model.nodes[member.start].x) + at:.6g}"
            else:
                place = f"{member.name_from(draw.choice(member.nodes))} at {at:g}"
            heads = ["M", "V", draw.choice(["uy", "rz"] if model.kind == "beam" else ["ux", "uy", "rz"])]
            find += [f"{head}({place})" for head in heads + ["N"] * (model.kind == "frame")]
        find.append(f"Vmax_{member.name_from(draw.choice(member.nodes))}")
    if model.kind == "beam":
        find += ["Mmax", "Mmin", "Vmax", "contraflexure"]
    return problem | {"find": find}
