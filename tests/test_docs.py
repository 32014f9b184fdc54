"""The examples of the README and the docs are run, and their links followed."""

import re
import shlex
from pathlib import Path

import click
import pytest

import solutionbook
from solutionbook.cli import COMMANDS, cli

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks(page, *languages):
    return [text for language, text in BLOCK.findall(page.read_text("utf-8")) if language in languages]


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def name(page):
    return page.name


# A block that has both keys at its margin is a whole problem. Any other is a fragment.
PROBLEMS = [
    pytest.param(text, id=f"{page.name}-{index}")
    for page in PAGES
    for index, text in enumerate(blocks(page, "yaml"))
    if re.search("^structure:", text, re.MULTILINE) and re.search("^nodes:", text, re.MULTILINE)
]


@pytest.mark.parametrize("text", PROBLEMS)
def test_a_whole_problem_is_solved(text, tmp_path):
    file = tmp_path / "problem.yaml"
    file.write_text(text, "utf-8")
    assert solutionbook.solve(file).values


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name)
def test_python_runs_and_prints_what_the_page_says(page, tmp_path, monkeypatch, capsys):
    """A page's blocks share their names. A comment after `print(…)` is what it prints."""
    (tmp_path / "problems").mkdir()
    for example in (ROOT / "problems").glob("*.yaml"):
        (tmp_path / "problems" / example.name).write_bytes(example.read_bytes())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    names = {}
    for text in blocks(page, "python"):
        exec(compile(text, page.name, "exec"), names)
        printed = capsys.readouterr().out.splitlines()
        assert set(re.findall(r"print\(.*\)  # (.*)", text)) <= set(printed)


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_commands_use_real_options_and_examples(page):
    lines = "".join(blocks(page, "sh", "bash", "console"))
    for line in re.findall(r"^(?:\$ )?(?:solutionbook|python3? run\.py) (?!test|install|-)(.*)", lines, re.MULTILINE):
        command, *words = shlex.split(line, comments=True)
        assert command in COMMANDS
        known = {flag for param in cli.get_command(click.Context(cli), command).params for flag in param.opts}
        assert {word for word in words if re.fullmatch(r"--?[a-z][a-z-]*", word)} <= known | {"--help"}
        assert all((ROOT / word).exists() for word in words if word.startswith("problems/"))


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_resolve(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub("`[^`]*`", "", prose(page))):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", PAGES[1:], ids=name)
def test_a_page_is_listed_in_its_index(page):
    index = next(each for folder in page.parents if (each := folder / "README.md") != page and each.exists())
    assert f"]({page.relative_to(index.parent).as_posix()})" in prose(index)
