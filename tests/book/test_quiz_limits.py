"""A quiz keeps to the rules of Moodle and Canvas. Each rule is from the file of theirs that a comment names."""

import re
from html import unescape
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

from books import FIXED, book, page_texts, stated_values, write
from PIL import Image

from solutionbook.book.exports import moodle


def questions_in(path):
    """Each with the category that it is imported into."""
    found, category = [], None
    for question in ElementTree.parse(path).getroot():
        if question.get("type") == "category":
            category = question.findtext("category/text")
        else:
            found.append((category, question))
    return found


def package(*words):
    said = book(*words, "-o", "quiz.zip").stderr
    with ZipFile("quiz.zip") as packed:
        files = {name: packed.read(name) for name in packed.namelist()}
    return ElementTree.fromstring(list(files.values())[1]), files, said


def test_a_large_moodle_file_is_reported_and_can_be_split(monkeypatch):
    words = ["week.yaml", "--variants", 3, "-o", "quiz.xml"]
    assert "--split" not in book(*words, "--split").stderr
    assert [path.name for path in Path().glob("quiz*")] == ["quiz.xml"]
    limit = Path("quiz.xml").stat().st_size // 2
    monkeypatch.setattr(moodle, "UPLOAD_LIMIT", limit)
    assert "Add `--split`" in book(*words).stderr
    printed = book(*words, "--split").stdout
    parts = sorted(Path().glob("quiz-*-of-*.xml"))
    assert len(parts) > 1
    assert all(part.stat().st_size <= limit and part.name in printed for part in parts)

    def contents(*paths):
        found = [each for path in paths for each in questions_in(path)]
        return [(category, ElementTree.tostring(question).strip()) for category, question in found]

    assert contents(*parts) == contents("quiz.xml")
    monkeypatch.setattr(moodle, "UPLOAD_LIMIT", 5000)
    assert "is one question of" in book(*words, "--split").stderr


def test_only_a_moodle_file_is_split():
    assert "only a Moodle file" in book("week.yaml", "--split", "-o", "quiz.zip", status=2).stderr


def test_every_box_is_as_wide_and_the_question_says_how_to_type():
    post = "structure: frame\nnodes: {A: [0, 0], B: [0, 2]}\nmembers: [AB]\nsupports: {A: fixed}\n"
    write("post.yaml", post + "loads: [{point: 50/7, node: B}]")
    book(write("week.yaml", "problems: [{file: post.yaml, ask: [Rx_A, Ry_A]}]"), "--edition", "key", "-o", "quiz.xml")
    ((_, question),) = questions_in("quiz.xml")
    text = question.findtext("questiontext/text")
    gaps = [re.findall(r"(=|%0%)([^:]+):", gap) for gap in re.findall(r"NUMERICAL:([^}]*)", text)]
    assert [[score for score, _ in gap] for gap in gaps] == [["=", "%0%"]] * 2
    assert [gap[0][1] for gap in gaps] == ["0", "7.142857"]
    # question/type/numerical stores each answer as a number, and multianswer/renderer.php measures the longest.
    assert len({max(len(f"{float(answer):.14g}") for _, answer in gap) for gap in gaps}) == 1
    assert "decimal point and the minus key" in text


def test_moodle_leaves_an_authors_text_alone():
    title, statement = "beams <5 m, spans > 2 m &lt; (y)", "Say (y) or (n) for depth (h):( ) :)-) 8-."
    write("one.yaml", FIXED.replace("Simple beam", f"'{title}'") + f"statement: '{statement}'")
    theory = f"{{question: '{statement}', answer: '{statement}', given: f(y)}}"
    write("week.yaml", f"title: '{title}'\nproblems: [one.yaml, {theory}]")
    book("week.yaml", "--edition", "key", "-o", "quiz.xml")
    (category, problem), (_, essay) = questions_in("quiz.xml")
    for name, count in ((category, 2), (problem.findtext("name/text"), 1)):
        assert unescape(re.sub("<[^>]*>?", "", name)).count(title) == count  # question/format.php strips tags
    for text in (problem.findtext("questiontext/text"), *(each.text for each in essay.findall("*[@format]/text"))):
        assert statement in unescape(text)
        # filter/emoticon replaces each of these wherever it stands in the HTML.
        assert not any(emoticon in text for emoticon in ("(y)", "(n)", "(h)", ":(", "( )", ":)", ";-)", "8-."))


def test_canvas_gets_short_feedback_that_links_to_the_variants_own_working():
    quiz, files, _ = package("bank/propped.yaml", "--variants", 2)
    for item in quiz.findall(".//{*}item")[:2]:
        text, feedback = (each.text for each in item.findall(".//{*}mattext"))
        assert len(feedback) <= 5120  # quiz_question/question_data.rb
        (linked,) = re.findall(r'<a href="%24IMS-CC-FILEBASE%24/([^"]+)', feedback)
        assert f'<file href="{linked}"/>' in files["imsmanifest.xml"].decode()
        working = " ".join(page_texts(BytesIO(files[linked])))
        assert stated_values(working) == stated_values(text)
        assert "compatibility" in working.lower()
    pictures = [Image.open(BytesIO(content)) for name, content in files.items() if name.endswith(".png")]
    assert pictures
    assert all(2 < len(picture.getcolors()) <= 16 for picture in pictures)


def test_a_long_answer_is_cut_at_a_paragraph_for_canvas():
    answer = "\\n\\n".join(["Twenty words or so. " * 10] * 40)
    quiz, _, said = package(write("week.yaml", f'problems: [{{question: Why, answer: "{answer}"}}]'))
    feedback = quiz.findtext(".//{*}itemfeedback//{*}mattext")
    assert 4000 < len(feedback) <= 5120
    assert feedback.count("<p>") == feedback.count("</p>")
    assert "cut short: 1." in said


def test_a_resit_is_a_new_quiz_in_canvas_and_a_correction_is_not():
    def identifiers(*words):
        quiz, _, _ = package("bank/propped.yaml", "--variants", 1, "--edition", "key", *words)
        return {each.get("ident") for tag in ("assessment", "item") for each in quiz.findall(f".//{{*}}{tag}")}

    first, resit = identifiers(), identifiers("--seed", "resit")
    assert "quizf13a75462cc38e077cad56ec" in first  # as version 0.1.0 wrote it
    assert first.isdisjoint(resit)
    assert identifiers("--seed", "resit", "--tolerance", "2%") == resit
