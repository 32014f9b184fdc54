"""Seeded beams, frames and trusses that are their own mirror image, under loads that are or nearly are.

Each builder describes the left half and the axis, and `Builder` adds the right half. Members and their ends come in a
random order, since a file's order must not matter.
"""

from itertools import pairwise
from string import ascii_uppercase

OPPOSITE = {"left": "right", "right": "left", "cw": "ccw", "ccw": "cw", "down": "down"}


class Builder:
    """Points are (x, y) with the axis at x = 0. `sign` is 1 for symmetric loads and −1 for antisymmetric ones."""

    def __init__(self, rng, kind, sign):
        self.rng, self.kind, self.sign = rng, kind, sign
        self.points, self.members, self.supports, self.hinges, self.loads = [], {}, {}, set(), []

    def member(self, start, end, **section):
        for ends in ((start, end), (image(start), image(end))):
            self.points += [point for point in ends if point not in self.points]
            if ends[::-1] not in self.members:
                self.members[ends] = dict(section)

    def support(self, point, how):
        self.supports[point] = self.supports[image(point)] = how

    def hinge(self, point):
        self.hinges |= {point, image(point)}

    def load(self, where, kind, size, direction=None, **more):
        """`where` is a point, or a member as its two points. A load on the axis is doubled, or cancels."""
        mirrored = [each * self.sign for each in size] if isinstance(size, list) else size * self.sign
        self.loads.append((where, {kind: size, **more}, direction))
        self.loads.append((image(where), {kind: mirrored, **more}, OPPOSITE.get(direction)))

    def member_load(self, start, end):
        rng, upright = self.rng, start[0] == end[0]
        direction, size = "right" if upright else "down", rng.randint(2, 30)
        kind = rng.choice(["udl", "udl", "point", "linear", "part", "couple"])
        if kind == "udl":
            self.load((start, end), "udl", size, direction)
        elif kind == "linear":
            self.load((start, end), "linear", [0, size], direction)
        elif kind == "part":
            self.load((start, end), "udl", size, direction, **{"from": 0.5, "to": 1.5})
        elif kind == "point":
            self.load((start, end), "point", size, direction, at=1)
        else:
            self.load((start, end), "moment", size, "cw", at=1)

    def data(self):
        points = sorted(self.points)
        names = dict(zip(points, ascii_uppercase, strict=False))
        members = list(self.members.items())
        self.rng.shuffle(members)
        loads = []
        for where, load, direction in self.loads:
            place = {"node": names[where]} if where in names else {"member": names[where[0]] + names[where[1]]}
            loads.append(load | place | ({"direction": direction} if direction else {}))
        return {
            "structure": self.kind,
            "convention": self.rng.choice(["cw", "ccw"]),
            "nodes": {names[x, y]: x + 20 if self.kind == "beam" else [x + 20, y] for x, y in points},
            "members": {"".join(names[end] for end in self.rng.sample(ends, 2)): section for ends, section in members},
            "supports": {names[point]: how for point, how in self.supports.items()},
            "hinges": [names[point] for point in sorted(self.hinges)],
            "loads": loads,
        }


def image(where):
    return tuple(map(image, where)) if isinstance(where[0], tuple) else (-where[0], where[1])


def beam(rng, sign):
    build = Builder(rng, "beam", sign)
    xs = [rng.choice([0, -2, -3])]
    for _ in range(rng.randint(1, 2) + (xs[0] == 0)):
        xs.insert(0, xs[0] - rng.randint(4, 6))
    points = [(x, 0) for x in xs]
    spans = [*pairwise(points), *([(points[-1], image(points[-1]))] if xs[-1] else [])]
    for start, end in spans:
        rigidity = rng.choice([10000, 20000])
        if rng.random() < 0.3:
            middle = ((start[0] + end[0]) / 2, 0)
            build.member(start, middle, EI=rigidity)
            build.member(middle, end, EI=rigidity)
            build.load(middle, rng.choice(["point", "point", "moment"]), 25, "down")
            build.loads[-2:] = [
                _as_couple(each, way) for each, way in zip(build.loads[-2:], ("cw", "ccw"), strict=True)
            ]
        else:
            build.member(start, end, EI=rigidity)
            build.member_load(start, end)
    for point in points:
        build.support(point, "roller")
    build.support(points[0], rng.choice(["fixed", "pin", "roller"]))
    build.load(points[0], "point", 3, "down")
    extra = rng.random()
    if extra < 0.2:
        tip = (xs[0] - 2, 0)
        build.member(tip, points[0], EI=10000)
        build.load(tip, "point", 12, "down")
    elif extra < 0.4:
        build.load(points[-1], "settlement", 0.004, "down")
    elif extra < 0.5:
        build.support(points[1], {"spring": {"y": 3000}})
    if build.supports[points[0]] == "roller":
        build.supports[rng.choice([points[0], image(points[0])])] = "pin"
    return build


def _as_couple(entry, way):
    where, load, direction = entry
    return where, load, way if "moment" in load else direction


def frame(rng, sign):
    build = Builder(rng, "frame", sign)
    xs = rng.choice([[-3], [-3], [-4, 0], [-6, -2]])
    storeys = rng.choice([1, 1, 2]) if len(xs) == 1 else 1
    gable = len(xs) == 1 and rng.random() < 0.4
    splay = rng.choice([0, 0, 0, 3]) if storeys == 1 else 0
    for x in xs:
        foot = (x - splay if x == xs[0] else x, 0)
        build.support(foot, rng.choice(["fixed", "fixed", "pin"]))
        for level in range(1, storeys + 1):
            start = foot if level == 1 else (x, 4 * level - 4)
            build.member(start, (x, 4 * level), EI=rng.choice([10000, 20000]))
            if rng.random() < 0.3:
                build.member_load(start, (x, 4 * level))
    for level in range(1, storeys + 1):
        row = [(x, 4 * level) for x in xs]
        if gable and level == storeys:
            row.append((0, 4 * level + 4))
            if rng.random() < 0.3:
                build.hinge(row[-1])
        elif xs[-1]:
            row.append(image(row[-1]))
        for start, end in pairwise(row):
            build.member(start, end, EI=rng.choice([10000, 30000]))
            build.member_load(start, end)
        build.load(row[0], "point", rng.randint(5, 20), "right")
    extra = rng.random()
    if extra < 0.15:
        build.load((row[0], row[1]), "temperature", 20, alpha=1e-5)
    elif extra < 0.3:
        build.load((xs[0] - splay, 0), "settlement", 0.005, "down")
    elif extra < 0.45 and sign < 0:
        build.loads.append((row[0], {"point": 7}, "right"))  # on one side alone
    return build


def truss(rng, sign):
    build = Builder(rng, "truss", sign)
    xs = rng.choice([[-8, -4, 0], [-6, -2], [-10, -6, -2]])
    columns = [*xs, *([-xs[-1]] if xs[-1] else [])]
    for left, right in pairwise(columns):
        area = rng.choice([100000, 200000])
        for start, end in (((left, 0), (right, 0)), ((left, 3), (right, 3)), ((left, 3), (right, 0))):
            build.member(start, end, EA=area)
        if rng.random() < 0.5:
            build.member((left, 0), (right, 3), EA=area)
    for x in xs:
        build.member((x, 0), (x, 3), EA=100000)
        build.load((x, 3), "point", rng.randint(5, 40), "down")
    end = (xs[0], 0)
    build.support(end, rng.choice(["pin", "roller"]))
    build.supports[rng.choice([end, image(end)])] = "pin"
    if rng.random() < 0.4:
        build.support((xs[-1], 0), "roller")
    if rng.random() < 0.3:
        build.load(((xs[-1], 3), (columns[-1], 3) if xs[-1] else (0, 0)), "misfit", 0.002)
    return build


def spoil(build):
    """One small difference between the two halves."""
    rng = build.rng
    off_axis = [ends for ends in build.members if set(ends) != set(image(ends))]
    if rng.random() < 0.5:
        section = build.members[rng.choice(off_axis)]
        for key in section:
            section[key] += 1
    else:
        build.loads.append((min(build.points), {"point": 0.001}, "down"))
        build.loads.append((max(build.points), {"point": 0.002}, "down"))
    return build
