"""The beam of problems/two-spans.yaml, solved by anaStruct, with its four plots saved."""

import os

# The same start as solutionbook gives itself, so that neither is charged for idle threads.
for library in ("OPENBLAS", "OMP", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")
os.environ["MPLBACKEND"] = "Agg"


def solve_and_plot(udl: float = 60) -> float:
    """Gives the size of the reaction at B."""
    from anastruct import SystemElements
    from matplotlib import pyplot

    beam = SystemElements()
    for start, end in ((0, 4), (4, 5.5), (5.5, 7)):
        beam.add_element([[start, 0], [end, 0]])
    beam.add_support_fixed(1)
    beam.add_support_roll(2)
    beam.add_support_roll(4)
    beam.q_load(-udl, element_id=1)
    beam.point_load(3, Fy=-100)
    beam.solve()
    for plot in ("structure", "shear_force", "bending_moment", "displacement"):
        figure = getattr(beam, f"show_{plot}")(show=False)
        figure.savefig(f"{plot}.png")
        pyplot.close(figure)
    return abs(float(beam.get_node_results_system(2)["Fy"]))


if __name__ == "__main__":
    assert round(solve_and_plot(), 1) == 188.3, "this is not the same beam"
