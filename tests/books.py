"""A small book whose answers have closed forms, and ways to run `book` on it."""

import json
import re
from pathlib import Path

import pdfplumber
from click.testing import CliRunner

from solutionbook.cli import cli

PROPPED = """\
title: Propped cantilever
statement: A span of {L} m carries {w} kN/m. Find the reactions.
structure: beam
parameters:
  w: {from: 11, to: 39, step: 2}
  L: {choose: [5, 7, 9]}
nodes: {A: 0, B: L}
supports: {A: fixed, B: roller}
loads: [{udl: w, member: AB}]
method: flexibility
"""
FIXED = """\
title: Simple beam
structure: beam
nodes: {A: 0, B: 8}
supports: {A: pin, B: roller}
loads: [{point: 61, member: AB, at: 2}]
"""
BOOK = """\
format: 1
title: Week 4
course: Structures II
institution: Harbour College
parts:
  - title: Theory
    problems:
      - {question: 'What is a redundant?', answer: A superfluous restraint., formula: R = 3wL/8, marks: 2}
  - title: Beams
    marks: 10
    problems:
      - {file: bank/propped.yaml, source: Summer paper}
      - bank/simple.yaml
"""


def propped(w, L):
    return {"Ry_A": 5 * w * L / 8, "Mz_A": w * L**2 / 8, "Ry_B": 3 * w * L / 8, "M_AB": w * L**2 / 8}


def stated_values(text):
    """`w` and `L`, from the statement."""
    L, w = re.search(r"A span of (\d+) m carries (\d+) kN/m", text).groups()
    return int(w), int(L)


def book(*words, status=0):
    """In this process, unless the words say otherwise."""
    alone = [] if {"--jobs", "--scheduler"} & set(words) else ["--jobs", "1"]
    result = CliRunner().invoke(cli, ["book", *map(str, words), *alone])
    assert result.exit_code == status, result.output
    return result


def as_json(*words, status=0):
    book(*words, "-o", "out.json", status=status)
    return json.loads(Path("out.json").read_text("utf-8"))


def drawn(*words):
    return [problem["parameters"] for problem in as_json(*words, "--edition", "key")["problems"]]


def page_texts(path):
    with pdfplumber.open(path) as pdf:
        return [page.extract_text(x_tolerance=1.5) for page in pdf.pages]


def write(name, text):
    Path(name).write_text(text, "utf-8")
    return name
