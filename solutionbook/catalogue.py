"""The list of methods. It imports none of them, so a file's `method` can be read without loading any."""

from solutionbook.records import record


@record
class Entry:
    module: str  # below `solutionbook.methods`; it declares `METHOD`
    other_names: tuple[str, ...] = ()


# In the order of `all`, which is a promise: a new method goes last.
CATALOGUE = {
    "indeterminacy": Entry("statics.indeterminacy", ("degree of indeterminacy", "determinacy")),
    "equilibrium": Entry("statics.equilibrium", ("statics", "joints")),
    "flexibility": Entry(
        "forces.flexibility", ("force", "consistent deformation", "consistent deformations", "compatibility")
    ),
    "flexibility-matrix": Entry("forces.flexibility_matrix", ("matrix flexibility",)),
    "stiffness": Entry(
        "displacements.stiffness", ("displacement", "stiffness matrix", "matrix stiffness", "direct stiffness")
    ),
    "slope-deflection": Entry("displacements.slope_deflection"),
    "moment-distribution": Entry("displacements.moment_distribution", ("hardy cross", "cross")),
    "kani": Entry("displacements.kani", ("kanis", "rotation contribution")),
    "two-cycle": Entry("approximate.two_cycle", ("two cycle moment distribution", "substitute frame")),
    "three-moment": Entry("forces.three_moment", ("three moments", "clapeyron", "clapeyrons")),
    "column-analogy": Entry("forces.column_analogy"),
    "least-work": Entry("forces.least_work", ("castigliano", "castiglianos", "strain energy")),
    "unit-load": Entry("deflections.unit_load", ("virtual work", "dummy load")),
    "conjugate-beam": Entry("deflections.conjugate_beam"),
    "moment-area": Entry("deflections.moment_area", ("area moment",)),
    "standard-cases": Entry("deflections.standard_cases", ("superposition",)),
    "double-integration": Entry(
        "deflections.double_integration", ("macaulay", "macaulays", "singularity functions", "integration")
    ),
    "sections": Entry("statics.sections", ("section", "ritter", "ritters")),
    "tension-coefficients": Entry("statics.tension_coefficients", ("tension coefficient",)),
    "portal": Entry("approximate.portal"),
    "cantilever": Entry("approximate.cantilever"),
    "influence-line": Entry("influence.influence_line", ("influence lines", "influence", "ild")),
    "muller-breslau": Entry(
        "influence.muller_breslau", ("müller breslau", "mueller breslau", "muller breslau principle")
    ),
    "moving-load": Entry("influence.moving_load", ("moving loads", "rolling load", "rolling loads")),
    "plastic-collapse": Entry("collapse", ("plastic", "collapse", "plastic analysis", "limit analysis", "mechanism")),
}
# The structures that are not frameworks. Each has a module that declares `KIND`, and its own module for each method
# that takes it. No other method applies to it.
CURVE_KINDS = {"arch": "arches.kind", "cable": "cables.kind"}
CURVE_METHODS = {
    "arch": {
        "equilibrium": "arches.three_hinged",
        "flexibility": "arches.flexibility",
        "least-work": "arches.least_work",
        "influence-line": "arches.travelling.influence_line",
        "moving-load": "arches.travelling.moving_load",
    },
    "cable": {"equilibrium": "cables.equilibrium"},
}
METHOD_NAMES = tuple(CATALOGUE)
METHOD_WORDS = {name: entry.other_names for name, entry in CATALOGUE.items()}
