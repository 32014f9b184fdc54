"""Every key and keyword of a problem file, each with its synonyms. The reader and the schema share these tables."""

Words = dict[str, tuple[str, ...]]

PROBLEM_KEYS: Words = {
    "format": (),
    "title": (),
    "statement": (),
    "source": (),
    "structure": (),
    "units": ("unit",),
    "symbols": ("symbol",),
    "parameters": ("parameter",),
    "require": ("requires",),
    "nodes": ("joints",),
    "members": (),
    "section": (),
    "supports": ("support",),
    "hinges": ("hinge",),
    "shape": ("axis",),
    "tie": (),
    "through": (),
    "sag": ("dip",),
    "lowest": (),
    "pull": (),
    "length": (),
    "girder": ("stiffening girder",),
    "loads": ("load",),
    "factors": ("load factors",),
    "method": ("methods",),
    "find": (),
    "influence": ("influence line", "influence lines"),
    "ordinates": ("ordinate",),
    "deck": (),
    "moving": ("moving load", "moving loads"),
    "redundants": ("redundant",),
    "unknowns": ("unknown",),
    "convention": (),
    "shortcuts": ("shortcut",),
    "detail": (),
    "precision": (),
    "diagram": (),
    "integration": (),
    "modified": (),
    "balancing": (),
    "cycles": (),
    "tolerance": (),
    "floor": (),
    "deflection_limit": (),
    "$schema": (),
}
STRUCTURES: Words = {
    "beam": ("continuous beam",),
    "frame": ("plane frame", "portal", "portal frame"),
    "truss": ("plane truss",),
    "grid": ("grillage",),
    "space-frame": ("3d frame",),
    "space-truss": ("3d truss",),
    "arch": (),
    "cable": ("suspension cable",),
}
# The keys that only one kind of structure has.
OWN_KEYS: Words = {"arch": ("shape", "tie"), "cable": ("through", "sag", "lowest", "pull", "length", "girder")}
SHAPES: Words = {"parabola": ("parabolic",), "circle": ("circular", "segmental", "semicircle", "semicircular")}
VARIATIONS: Words = {"secant": ("sec",), "uniform": ("constant",)}
GIRDERS: Words = {"three-hinged": ("3-hinged",)}
SENSES: Words = {"ccw": ("counterclockwise", "anticlockwise", "acw"), "cw": ("clockwise",)}
DIAGRAM_SIDES: Words = {"tension": ("tension side",), "compression": ("compression side",)}
BALANCINGS: Words = {"together": ("simultaneous", "simultaneously"), "in-turn": ("successive", "successively")}
INTEGRATIONS: Words = {"integrals": ("integral",), "diagrams": ("diagram",)}
DETAILS: Words = {"brief": ("short",), "normal": (), "full": ("long",)}
UNIT_KEYS: Words = {"force": (), "length": ()}
PARAMETER_KEYS: Words = {"from": (), "to": (), "step": (), "choose": ("choices",)}

SECTION_KEYS: Words = {
    **dict.fromkeys(("E", "I", "EI", "A", "G", "J", "GJ", "Iy", "Iz", "EIy", "EIz", "type"), ()),
    "EA": ("AE",),
    "Mp": ("plastic moment",),
}
RIB_KEYS: Words = {key: SECTION_KEYS[key] for key in ("E", "I", "EI", "A", "EA")} | {"variation": ()}
TIE_KEYS: Words = {key: SECTION_KEYS[key] for key in ("E", "A", "EA")}
MEMBER_KEYS: Words = SECTION_KEYS | {"hinge": ("hinges",)}
MEMBER_TYPES: Words = {"beam": ("frame", "column"), "bar": ("truss", "tie", "strut", "link", "rod")}

SUPPORT_KEYS: Words = {"type": (), "restrain": ("restraints", "restrained"), "spring": ("springs",), "angle": ()}
SUPPORTS: Words = {
    "fixed": ("fix", "built-in", "clamped", "encastre", "encastré"),
    "pin": ("pinned", "hinge", "hinged"),
    "roller": ("rollers", "rocker"),
    "guided": ("guide", "sliding clamp"),
    "free": ("none",),
}
AXIS_NAMES: Words = {"x": ("ux",), "y": ("uy",), "z": ("uz",), "rx": (), "ry": (), "rz": ()}

LOAD_KINDS: Words = {
    "point": ("force", "point load", "concentrated"),
    "udl": ("uniform", "distributed"),
    "linear": ("uvl", "triangular", "trapezoidal"),
    "moment": ("couple",),
    "settlement": (),
    "rotation": (),
    "temperature": (),
    "misfit": ("lack of fit",),
}
LOAD_KEYS: Words = LOAD_KINDS | {
    "node": ("nodes", "joint"),
    "member": ("members", "span"),
    **dict.fromkeys(("at", "from", "to", "direction", "per", "alpha", "depth", "case", "lumped"), ()),
}
# What each kind of load may say besides its size and its `case`.
LOAD_DETAILS: Words = {
    "point": ("node", "member", "at", "direction", "lumped"),
    "udl": ("member", "from", "to", "direction", "per", "lumped"),
    "linear": ("member", "from", "to", "direction", "per", "lumped"),
    "moment": ("node", "member", "at", "direction"),
    "settlement": ("node", "direction"),
    "rotation": ("node", "direction"),
    "temperature": ("member", "alpha", "depth"),
    "misfit": ("member",),
}
MOVING_KEYS: Words = {
    "axles": ("axle", "wheels"),
    "gaps": ("gap", "spacing", "spacings"),
    "udl": ("uniform",),
    "length": (),
    "reversible": (),
}
SIGNED_AXES: Words = {"x": ("+x",), "-x": (), "y": ("+y",), "-y": (), "z": ("+z",), "-z": ()}
DIRECTIONS: Words = {
    **{word: (f"{word}ward", f"{word}wards") for word in ("down", "up", "left", "right")},
    **SIGNED_AXES,
    "normal": ("perpendicular",),
}
PER: Words = {"length": ("member",), "projection": ("projected",)}
CASES: Words = {"dead": ("permanent",), "live": ("imposed",)}  # a case may have any other name too
FACES: Words = {"top": (), "bottom": ()}
BOOLEANS: Words = {"true": ("yes", "on"), "false": ("no", "off")}
