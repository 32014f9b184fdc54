"""The page for instructors, followed from an empty folder."""

import csv
import re
import shlex
from pathlib import Path

from click.testing import CliRunner
from PIL import Image

from solutionbook.cli import cli

PAGE = (Path(__file__).parents[2] / "docs" / "instructors.md").read_text("utf-8")


def test_each_command_runs_and_each_file_that_is_promised_appears():
    files = iter(["week-4/prop.yaml", "week-4/BOOK.yaml", "class.csv", "returned.csv"])
    Path("week-4").mkdir()
    Image.new("RGB", (20, 20)).save("crest.png")
    for language, text in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", PAGE):
        if language != "sh":
            Path(next(files)).write_text(text, "utf-8")
            continue
        for line in text.replace("--variants 20", "--variants 1").splitlines():
            _, command, *words = shlex.split(line, comments=True)
            result = CliRunner().invoke(cli, [command, *words, *["-j1"] * (command in ("book", "mark"))])
            assert result.exit_code == 0, result.output
    promised = re.findall(r"output/[^\s`]+", PAGE)
    assert promised
    assert [name for name in promised if not Path(name).exists()] == []
    # By 3wL/8, wL²/8 and three moments, the first student has all right. The second has the prop as wL/2.
    grades = csv.DictReader(Path("output/grades.csv").read_text("utf-8-sig").splitlines())
    assert [row["Week 4, indeterminate beams"] for row in grades] == ["18", "14"]
