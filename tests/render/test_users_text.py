"""Whatever an author types is printed as typed, in every format."""

import json
import re
from html.parser import HTMLParser

import pytest
from render.specimens import report_of

from solutionbook.render.formats import html
from solutionbook.render.layout.sheet import sheet
from solutionbook.render.look import Look
from solutionbook.render.output import render, save
from solutionbook.trace import Equation, Letter, Matrix, MatrixEquation, Span, Strong, Table, expr

MARKUP = [
    "<script>alert(1)</script></style>",
    '#panic("x")//c/*d*/@e<f>',
    r"\input{x}%&~^_\\[1]",
    "{{7*7}}{%raw%}(((8)))",
    "$x$--*b*`r`]]>&amp;=",
    r"\(y\)$$z$$",
]
PLACES = 13


def typed_everywhere(words):
    def write(work):
        work.step(words)
        work.heading(words)
        work.say(words, " ", Strong(words))
        work.line("a", expr(2) * 3, lead=words)
        work.line("b", expr(2) * 3, note=words)
        work.add(Table([[Span(words, 2)], ["a", words]], [[words, "b"]], words))

    return report_of(write, title=words, question=(words,), source=words)


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_in_a_pdf(typeset):
    for words in MARKUP:
        page = typeset(typed_everywhere(words), heading=words)[0]
        printed = re.sub(r"\s", "", "".join(c["text"] for c in page.chars)).replace("”", '"')
        assert printed.count(words) == PLACES + 1, words


@pytest.mark.parametrize("words", MARKUP)
def test_in_html(words):
    page = Page(render(typed_everywhere(words), ".html", Look(heading=words)).decode())
    assert page.text.count(words) == PLACES + 2  # with the heading, and the window's title
    assert not page.tags & {"script", "f"}


@pytest.mark.parametrize("words", MARKUP)
def test_beside_tex_mathematics(words):
    source = html.portable(sheet(typed_everywhere(words)), str)
    assert Page(source).text.count(words) == PLACES - 3  # without the title, the source and the question
    assert source.count(r"\(") == source.count(r"\(\displaystyle") and "$$" not in source


@pytest.mark.parametrize("words", MARKUP)
def test_in_json(words):
    data = json.loads(render(typed_everywhere(words), ".json"))
    assert data["title"] == data["question"][0]["text"] == words


def test_names_of_any_kind_survive_inside_mathematics(typeset):
    def write(work):
        for name in ['a"#$', "B'", "Ä1-Ö2", "x;y,z", "(", "\\", "//", "&%_^~", "{]", "Ж"]:
            work.add(Equation(Letter("M", name), Letter(name)))
            work.add(MatrixEquation([Matrix([[Letter(name)]], row_labels=[name], column_labels=[name])]))
        work.say("The end.")

    assert "The end." in typeset(report_of(write))[-1].extract_text(x_tolerance=1.5)


def test_control_characters_and_endless_words_do_no_harm(typeset):
    page = typeset(report_of(lambda work: work.say("\n\nbell\x07 nul\x00\ttab\n\n", "W" * 200), title="a\nb"))[0]
    assert "bell nul tab" in page.extract_text(x_tolerance=1.5)
    assert sum(c["text"] == "W" for c in page.chars) == 200
    assert max(c["x1"] for c in page.chars) < page.width - 60


def test_latex_says_which_characters_it_lacks(tmp_path):
    (warning,) = save(report_of(lambda work: work.say("Łódź, θ, m⁴"), title="梁"), tmp_path / "a.tex")
    assert "梁" in warning and not set("Łóθ⁴") & set(warning)
