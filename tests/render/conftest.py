import io
import subprocess

import pdfplumber
import pytest

from solutionbook.render.look import Look
from solutionbook.render.output import render, save


@pytest.fixture(params=["typst", "weasyprint", "pdflatex"])
def typeset(request, tmp_path):
    """Turns a report into its pages, by each of the three routes to a PDF."""
    route = request.param
    program = route != "typst" and request.getfixturevalue("pango" if route == "weasyprint" else "pdflatex")

    def pages(report, **look):
        if route != "pdflatex":
            return pdfplumber.open(io.BytesIO(render(report, ".pdf", Look(engine=route, **look)))).pages
        save(report, tmp_path / "report.tex", Look(**look))
        command = [program, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert run.returncode == 0, run.stdout[-2000:]
        return pdfplumber.open(io.BytesIO((tmp_path / "report.pdf").read_bytes())).pages

    pages.route = route
    return pages
