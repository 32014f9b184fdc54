"""What people ask for that a problem file cannot state, each with the way round it where there is one."""

from solutionbook.problem.errors import InputError, Place
from solutionbook.records import record


@record
class Feature:
    reason: str  # a sentence, without its first capital
    way_round: str
    words: str = ""  # the keys and keywords by which people ask for it, in lower case and without spaces

    def error(self, place: Place | None, opening: str = "") -> InputError:
        if opening:
            return InputError(f"{opening} {self.reason[0].upper()}{self.reason[1:]}", place, self.way_round)
        return InputError(self.reason, place, self.way_round)


TAPER = Feature(
    "a taper cannot be stated: every member is prismatic.",
    "For a taper, divide the member into steps with more nodes, and give each step the section at its middle.",
    "taper tapered tapering haunch haunched haunches nonprismatic variablesection istart iend i1 i2 ei1 ei2",
)
SHEAR_RELEASE = Feature(
    "a shear release or an axial release cannot be stated: only a bending moment can be released.",
    "For a moment release, give the member `hinge: B`, or write `hinges: [B]`. At a support, `guided` releases the "
    "shear. Within a frame, two parallel bars between rigid arms pass a moment and no shear.",
    "release releases released endrelease shearrelease shearhinge axialrelease momentrelease sleeve",
)
SPRING_JOINT = Feature(
    "a spring joint between members cannot be stated: a joint is rigid or hinged, and a spring belongs to a support.",
    "At a support, write `B: {type: pin, spring: {rz: 5000}}`. Between members, a short member of length a with "
    "EI = k·a turns as a rotational spring k does, and a bar with EA = k·L stretches as a spring k does.",
    "spring springs springjoint jointspring jointstiffness semirigid rotationalspring endspring connection connections",
)
DISTRIBUTED_COUPLE = Feature(
    "a distributed couple cannot be stated: a `moment` acts at one point.",
    "For a distributed couple, divide the length into parts, and put each part's total at its middle as a `moment`.",
    "distributedmoment distributedcouple distributedtorque uniformmoment uniformtorque momentperlength udm",
)
NOT_A_POLYNOMIAL = Feature(
    "a sine load, or any other that is not a polynomial in x, cannot be stated.",
    "Give a polynomial that is close to it. Half a sine wave of height w over a length L is "
    "`udl: w*(3.1*x*(L - x)/L^2 + 3.6*x^2*(L - x)^2/L^4)`, to within 0.2% of w.",
    "sine sin sinusoidal cosine cos exponential elliptical",
)
STRESS = Feature(
    "stresses are not worked out: the results are forces, moments and displacements.",
    "Take the moment or the force from the solution, and work the stress from it: σ = M·y/I, or σ = N/A.",
    "stress stresses sigma σ tau τ strain bendingstress shearstress maxstress allowable allowablestress yield "
    "yieldstress sectionmodulus",
)
_OTHERS = (
    Feature(
        "a gap cannot be stated: a support holds its node from the start.",
        "Solve without that support, and `find` the displacement there. If it is more than the gap, put the support "
        "back, with a `settlement` equal to the gap.",
        "gap gaps clearance slack contact play",
    ),
    Feature(
        "a tension-only or compression-only member or support cannot be stated: each takes a force either way.",
        "Solve with `type: bar` or a plain support. Then remove any that would go slack or lift off, and solve again.",
        "cable cables wire rope chain stay guy tension compression tensiononly compressiononly notension liftoff "
        "oneway unilateral",
    ),
    Feature(
        "a file holds one combination of load cases, under `factors`.",
        "Give each load a `case`, and write `factors: {dead: 1.25, live: 1.5}`.",
        "combination combinations combo combos loadcombination loadcombinations cases loadcases factor loadfactor",
    ),
    Feature(
        "self-weight is not worked out from the material.",
        "Give it as a load: `{udl: 25 kN/m^3 * 0.15 m^2, member: all}`, with `lumped: true` on a truss.",
        "selfweight ownweight weight density unitweight",
    ),
    Feature(
        "a load on an area cannot be stated.",
        "Multiply it by the width that the member carries: `udl: 40 psf * 16 in`.",
        "pressure areaload tributary tributarywidth spacing",
    ),
    Feature(
        "a curved load is a `udl` that is a polynomial in x.",
        "Write it as in `udl: 3*x^2`.",
        "parabolic quadratic cubic polynomial",
    ),
    Feature(
        "a section is given by its properties, and not by its shape or its name.",
        "Write the formula, as in `I: 200*400^3/12 mm^4` or `A: pi*20^2/4 mm^2`, or take the value from a table.",
        "breadth width height diameter radius thickness profile rectangle material",
    ),
    Feature(
        "an elastic foundation cannot be stated.",
        "Add nodes at a spacing s, and support each on a spring of k·s: `{spring: {y: 1200}}`.",
        "foundation elasticfoundation winkler subgrade soil",
    ),
    Feature(
        "prestress cannot be stated as a force.",
        "Give the bar as made too short, with a negative `misfit`.",
        "prestress pretension preload",
    ),
    Feature(
        "shear deformation is left out, as in the hand methods.",
        "Remove it. The results are those of bending, stretching and twisting.",
        "ga gas sheararea sheardeformation timoshenko",
    ),
    Feature(
        "the analysis is static and of first order, without vibration or buckling.",
        "Remove it. For an impact, multiply the load by its dynamic factor.",
        "mass masses dynamic damping frequency buckling pdelta secondorder impact",
    ),
)
_BY_WORD = {
    word: feature
    for feature in (TAPER, SHEAR_RELEASE, SPRING_JOINT, DISTRIBUTED_COUPLE, NOT_A_POLYNOMIAL, STRESS, *_OTHERS)
    for word in feature.words.split()
}


def unsupported(word: str) -> Feature | None:
    """The feature for which a folded key or keyword asks. Ask only once the word has proved not to be a valid one."""
    return _BY_WORD.get(word)
