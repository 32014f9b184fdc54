"""Seeded problems for property tests, as the dicts that `read_problem` takes: small, stable, and with tidy lengths.

Every generator takes the keywords of `Features`, all off by default; `some_features(seed)` draws a mixture. Without
`determinate=True` a structure is statically indeterminate. Rigidities are numbers.
"""

from copy import deepcopy
from dataclasses import dataclass, fields
from itertools import pairwise
from math import dist
from random import Random
from string import ascii_uppercase

from solutionbook.problem.quantities import end_name


@dataclass(frozen=True)
class Features:
    """A switch that makes no sense for a kind of structure does nothing there."""

    hinges: bool = False
    springs: bool = False
    inclined_rollers: bool = False
    settlement: bool = False
    temperature: bool = False
    misfit: bool = False
    EA: bool = False
    partial: bool = False  # partial and linear loads
    couples: bool = False


def some_features(seed, without=()):
    draw = Random(f"features {seed}")
    return {f.name: draw.random() < 0.4 and f.name not in without for f in fields(Features)}


class _Builder:
    """Nodes are known by their coordinates, and named as they first appear."""

    def __init__(self, kind, seed, features):
        self.kind, self.draw, self.has = kind, Random(f"{kind} {seed}"), Features(**features)
        self.plane = kind in ("beam", "frame", "truss")
        self.top = ()  # of a frame: the ends of the beam that may take a hinge
        self.names, self.members, self.lengths, self.supports, self.hinges, self.loads = {}, {}, {}, {}, [], []

    def node(self, at):
        count = len(self.names)
        return self.names.setdefault(at, ascii_uppercase[count % 26] + str(count // 26 or ""))

    def join(self, *points, bar=False, **properties):
        for start, end in pairwise(points):
            name = end_name(self.node(start), self.node(end))
            self.lengths[name] = dist(start, end)
            self.members[name] = self._section(bar) | properties

    def support(self, at, support):
        self.supports[self.node(at)] = support

    def roller(self):
        if self.has.inclined_rollers:
            return {"type": "roller", "angle": self.draw.choice([30, 45])}
        return self.spring("y") if self.has.springs else "roller"

    def spring(self, freedom, *restrain):
        return {"spring": {freedom: self.draw.choice([2000, 5000])}} | ({"restrain": [*restrain]} if restrain else {})

    def finished(self):
        self._load_members()
        self._load_joints()
        self._impose()
        nodes = {name: at[0] if self.kind == "beam" else list(at) for at, name in self.names.items()}
        problem = {"structure": self.kind, "nodes": nodes, "members": self.members, "supports": self.supports}
        return problem | {"loads": self.loads} | ({"hinges": self.hinges} if self.hinges else {})

    def _section(self, bar):
        stiffer = self.draw.choice([1, 1, 2, 3])
        if self.kind.endswith("truss") or bar:
            return {"EA": 50000 * stiffer} | ({"type": "bar"} if bar else {})
        section = {"EI": 10000 * stiffer}
        if self.kind == "space-frame" and self.draw.random() < 0.5:
            section = {"EIy": 10000 * stiffer, "EIz": 5000}
        if self.has.EA and self.kind != "grid":
            section["EA"] = 200000 * stiffer
        return section if self.plane else section | {"GJ": 4000 * stiffer}

    def _bending(self):
        return [name for name, section in self.members.items() if "EI" in section or "EIy" in section]

    def _force(self):
        ways = {"beam": ["up"], "grid": ["up"], "frame": ["left", "right"], "truss": ["left", "right"]}
        return self.draw.choice(["down", "down", *ways.get(self.kind, ["x", "-y"])])

    def _turn(self):
        axes = ["x", "-y"] if self.kind == "grid" else ["x", "-y", "z"]
        return self.draw.choice(["cw", "ccw"] if self.plane else axes)

    def _load_members(self):
        draw, bending = self.draw, self._bending()
        for name in draw.sample(bending, min(len(bending), draw.randint(2, 3))):
            at = draw.randint(1, int(self.lengths[name]) - 1)
            load = draw.choice([{"udl": draw.randint(2, 20)}, {"point": 5 * draw.randint(2, 12), "at": at}])
            normal = self.kind == "frame" and draw.random() < 0.5
            self.loads.append(load | {"member": name, "direction": "normal" if normal else self._force()})
        if bending and self.has.partial:
            name = draw.choice(bending)
            extent = draw.choice([{}, {"from": 1}, {"to": 1}, {"from": 0.5, "to": 1.5}])
            self.loads.append({"linear": draw.sample([0, 6, 12, 18], 2), "member": name} | extent)
            self.loads.append({"udl": 8, "member": draw.choice(bending), "from": 1, "to": 2})
        if twisted := self.has.couples and [name for name in bending if self.members[name].get("GJ") != 0]:
            self.loads.append({"moment": 24, "member": draw.choice(twisted), "at": 1, "direction": self._turn()})

    def _load_joints(self):
        draw, nodes = self.draw, list(self.names.values())
        free = [node for node in nodes if node not in self.supports]
        for node in draw.sample(free, min(len(free), 1 if self._bending() else 2)):
            self.loads.append({"point": 5 * draw.randint(2, 8), "node": node, "direction": self._force()})
        turning = [node for node in nodes if node not in self.hinges and self.supports.get(node) != "fixed"]
        if self.has.couples and turning and self._bending() and all(m.get("GJ") != 0 for m in self.members.values()):
            self.loads.append(
                {"moment": 6 * draw.randint(2, 8), "node": draw.choice(turning), "direction": self._turn()}
            )

    def _impose(self):
        draw, bending = self.draw, self._bending()
        if self.has.settlement:
            carrying = [node for node, support in self.supports.items() if support != {"restrain": ["x"]}]
            self.loads.append({"settlement": f"{draw.randint(2, 12)} mm", "node": draw.choice(carrying)})
            fixed = [node for node, support in self.supports.items() if support == "fixed"]
            if fixed and draw.random() < 0.5:
                self.loads.append({"rotation": 0.002, "node": draw.choice(fixed), "direction": self._turn()})
        if self.has.temperature:
            bending = bending[self.kind == "space-frame" :]  # its first member is a column, which has no top face
            name = draw.choice(list(self.members))
            gradient = {"temperature": {"top": 10, "bottom": draw.choice([-10, 40])}, "depth": 0.5}
            self.loads.append((gradient if name in bending else {"temperature": 30}) | {"member": name, "alpha": 1e-5})
        if self.has.misfit and self.kind != "grid" and (self.kind != "beam" or self.has.EA):
            self.loads.append({"misfit": f"{draw.choice([-2, 3, 5])} mm", "member": draw.choice(list(self.members))})


def random_beam(seed, determinate=False, spans=None, overhangs=True, **features):
    """A determinate beam of several spans has a hinge in each after the first."""
    beam = _Builder("beam", seed, features)
    draw, has = beam.draw, beam.has
    spans = spans or (draw.randint(2, 3) if has.hinges else 1 if determinate else draw.randint(1, 3))
    fixed = not determinate and (spans <= 1 + has.hinges or draw.random() < 0.5)
    if determinate and spans == 1 and overhangs and not (has.springs or has.inclined_rollers) and draw.random() < 0.3:
        beam.join((0,), (draw.randint(2, 4),), (draw.randint(6, 7),))
        beam.support((0,), "fixed")
        return beam.finished()
    if overhangs and not fixed and draw.random() < 0.3:
        beam.join((-2,), (0,))
    beam.support((0,), "fixed" if fixed else "pin")
    hinged = range(1, spans) if determinate else [draw.randrange(not fixed, spans)] if has.hinges else []
    special, x = draw.randrange(spans), 0
    for span in range(spans):
        start, x = x, x + draw.randint(4, 8)
        inner = [(start + 2,)] if span in hinged or (determinate and draw.random() < 0.5) else []
        beam.join((start,), *inner, (x,))
        beam.hinges += [beam.node(inner[0])] if span in hinged else []
        beam.support((x,), beam.roller() if span == special else "roller")
    plain = beam.supports[beam.node((x,))] == "roller" and not has.inclined_rollers
    if not determinate and ((plain and draw.random() < 0.3) or spans + fixed - len(hinged) < 2):
        beam.support((x,), "fixed")
    elif overhangs and draw.random() < 0.3:
        beam.join((x,), (x + 2,))
    return beam.finished()


FRAME_SHAPES = ("rectangular", "gable", "tied-gable", "inclined-legs", "ring")


def random_frame(
    seed, rectangular=False, sway=True, storeys=1, bays=1, determinate=False, shape=None, overhangs=True, **features
):
    """Any of FRAME_SHAPES, unless `shape`, `rectangular`, `storeys` or `bays` decides. Without `sway` it is propped."""
    frame = _Builder("frame", seed, features)
    draw, has = frame.draw, frame.has
    shapes = ("rectangular", "gable", "inclined-legs") if determinate else FRAME_SHAPES
    shape = shape or ("rectangular" if rectangular or storeys * bays > 1 else draw.choice(shapes))
    if determinate and (storeys * bays > 1 or not sway or shape in ("ring", "tied-gable")):
        raise ValueError("a determinate frame has one open bay and no prop")
    bases, props = _storeys(frame, storeys, bays) if shape == "rectangular" else _single_bay(frame, shape)
    knee = props[-1]
    if has.hinges:  # in a beam that leaves a rigid knee at its other end
        name = end_name(*(frame.node(at) for at in frame.top))
        frame.members[name]["hinge"] = frame.node(frame.top[1])
    if overhangs and draw.random() < 0.3:
        frame.join(knee, (knee[0] + 2, knee[1]))
    if shape == "ring" or (determinate and not has.hinges):
        supports = ["pin", frame.roller()]
    elif determinate:
        supports = ["pin", "pin"]
    else:
        supports = ["fixed", *(draw.choice(["fixed", "pin"]) for _ in bases[1:])]
        if has.inclined_rollers and not (has.hinges and bays == 1):
            supports[-1] = frame.roller()
        elif has.springs:
            supports[-1] = draw.choice([frame.spring("rz", "x", "y"), frame.spring("y", "x")])
    for base, support in zip(bases, supports, strict=True):
        frame.support(base, support)
    for prop in () if sway else props:
        frame.support(prop, {"restrain": ["x"]})
    return frame.finished()


def _storeys(frame, storeys, bays):
    """Returns the bases, and the joints whose props would stop every sway."""
    xs, ys = [0], [0]
    for lines, count, sizes in ((xs, bays, (4, 8)), (ys, storeys, (3, 5))):
        for _ in range(count):
            lines.append(lines[-1] + frame.draw.randint(*sizes))
    bases = [(x, frame.draw.choice([0, 0, -1])) for x in xs]
    for base in bases:
        frame.join(base, *((base[0], y) for y in ys[1:]))
    for y in ys[1:]:
        frame.join(*((x, y) for x in xs))
    frame.top = (xs[0], ys[-1]), (xs[1], ys[-1])
    return bases, [(xs[-1], y) for y in ys[1:]]


def _single_bay(frame, shape):
    draw = frame.draw
    if shape.endswith("gable"):
        height = draw.randint(3, 5)
        outline = [(0, 0), (0, height), (4, height + 3), (8, height), (8, 0)]
    else:
        left, right = (0, 0) if shape == "ring" else draw.choice([(3, 0), (0, 3), (3, 3)])
        width = draw.randint(4, 7)
        outline = [(-left, 0), (0, 4), (width, 4), (width + right, 0)]
    frame.join(*outline)
    frame.top = outline[1], outline[2]
    if shape == "tied-gable":
        frame.join(outline[1], outline[3], bar=True)
    if shape == "ring":
        frame.join(outline[0], outline[-1])
    return [outline[0], outline[-1]], outline[1::2] if shape.endswith("gable") else [outline[2]]


def random_truss(seed, determinate=False, panels=None, **features):
    truss = _Builder("truss", seed, features)
    draw = truss.draw
    panels = panels or draw.randint(1, 3)
    width, height = draw.choice([(4, 3), (3, 4)])
    bottom, top = ([(width * i, y) for i in range(panels + 1)] for y in (0, height))
    for chord in (bottom, top, *zip(bottom, top, strict=True)):
        truss.join(*chord)
    crossed = [] if determinate else draw.sample(range(panels), draw.randint(panels == 1, min(panels, 2)))
    for i in range(panels):
        for diagonal in draw.sample([(bottom[i], top[i + 1]), (top[i], bottom[i + 1])], 1 + (i in crossed)):
            truss.join(*diagonal)
    truss.support(bottom[0], "pin")
    truss.support(bottom[-1], truss.roller())
    if not determinate and panels > 1 and (not crossed or draw.random() < 0.3):
        truss.support(bottom[1], draw.choice(["roller", "pin"]))
    return truss.finished()


def random_grid(seed, determinate=False, torsion=True, **features):
    """A bent cantilever or a bent beam, or without `torsion` two crossing beams with `GJ: 0`."""
    grid = _Builder("grid", seed, features)
    draw, has = grid.draw, grid.has
    a, b, c = (draw.randint(3, 5) for _ in range(3))
    prop = grid.spring("z") if has.springs else "pin"
    if not torsion:
        grid.join((-a, 0), (0, 0), (b, 0), GJ=0)
        grid.join((0, -c), (0, 0), *([] if determinate else [(0, a)]), GJ=0)
        for end in [(-a, 0), (b, 0), *([] if determinate else [(0, a)])]:
            grid.support(end, "pin")
        grid.support((0, -c), prop)
        return grid.finished()
    path = [(0, 0), (a, 0), *draw.choice([[(a, b)], [(a + 3, 4)], [(a, b), (a - c, b)]])]
    return _bent(grid, path, determinate, prop)


def random_space_frame(seed, determinate=False, **features):
    frame = _Builder("space-frame", seed, features)
    a, b = (frame.draw.randint(3, 5) for _ in range(2))
    path = [(0, 0, 0), (0, 0, 4), (a, 0, 4), frame.draw.choice([(a, b, 4), (a, 3, 0), (a + 2, 2, 3)])]
    prop = frame.spring("z") if frame.has.springs else frame.draw.choice(["pin", "roller"])
    return _bent(frame, path, determinate, prop)


def _bent(builder, path, determinate, prop):
    builder.join(*path)
    builder.support(path[0], "fixed")
    if not determinate:
        built_in = builder.has.hinges or (not builder.has.springs and builder.draw.random() < 0.5)
        builder.support(path[-1], "fixed" if built_in else prop)
        if builder.has.hinges:
            next(iter(builder.members.values()))["hinge"] = builder.node(path[1])
    return builder.finished()


def random_space_truss(seed, determinate=False, **features):
    """An apex on three or four legs, and sometimes a second joint tied to it."""
    truss = _Builder("space-truss", seed, features)
    apex, second = (0, 0, 4), (3, 0, 4)
    feet = truss.draw.sample([(3, 0, 0), (0, 3, 0), (-3, 0, 0), (0, -3, 0)], 3 if determinate else 4)
    legs = [(apex, foot) for foot in feet]
    if truss.draw.random() < 0.6:
        truss.join(apex, second)
        legs += [(second, (3, 3, 0)), (second, (3, -3, 0))]
    for joint, foot in legs:
        truss.join(joint, foot)
        truss.support(foot, "pin")
    if truss.has.springs:
        truss.support(feet[0], truss.spring("z", "x", "y"))
    return truss.finished()


GENERATORS = (random_beam, random_frame, random_truss, random_grid, random_space_frame, random_space_truss)


def mirrored_names(problem):
    """Every member named from its other end. Loads keep their spelling, and so their place and direction."""

    def mirrored(name):
        return end_name(*reversed(name.split("-") if "-" in name else name))

    members = problem.get("members") or [end_name(*pair) for pair in pairwise(problem["nodes"])]
    if isinstance(members, dict):
        return deepcopy(problem | {"members": {mirrored(name): section for name, section in members.items()}})
    return deepcopy(problem | {"members": [mirrored(name) for name in members]})


def other_convention(problem):
    return deepcopy(problem | {"convention": "ccw" if problem.get("convention") == "cw" else "cw"})
