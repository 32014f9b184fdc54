"""What the objects of the Python API show in a notebook. The styles reach nothing outside their own element."""

from collections.abc import Iterable
from html import escape

from solutionbook.problem.model import Problem
from solutionbook.render.formats import html
from solutionbook.trace import Step

COLOURS = {"right": "#1a8b44", "wrong": "#d3362e", "carried": "#aa7000"}  # each reads on white and on black


def shown_step(step: Step, problem: Problem) -> str:
    body = html.step_html(step, problem, level=3)
    return f'<style>{html.stylesheet()}</style><div class="solutionbook" style="background:white">{body}</div>'


def shown_marks(rows: Iterable[tuple[str, str, str]], verdict: str) -> str:
    """Each row is a name, its status and a remark."""
    lines = ["<table>", _row("th", "answer", "mark", "remark")]
    for name, status, remark in rows:
        lines.append(_row("td", escape(name), f'<b style="color:{COLOURS[status]}">{status}</b>', escape(remark)))
    return "\n".join([*lines, "</table>", f"<p>{escape(verdict)}</p>"])


def _row(tag: str, *cells: str) -> str:
    return "<tr>" + "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells) + "</tr>"
