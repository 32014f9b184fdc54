import json

import pytest

from solutionbook.problem.errors import InputError
from solutionbook.problem.text.document import from_data, parse, read_text

TEXT = "title: Träger\nnodes: {A: 0, NO: 4.50}\nloads:\n  - {udl: 6}\n"
DATA = {"title": "Träger", "nodes": {"A": "0", "NO": "4.50"}, "loads": [{"udl": "6"}]}


def data(node):
    if node.mapping is not None:
        return {key.word("key"): data(entry) for key, entry in node.entries("the map")}
    return node.scalar if node.sequence is None else [data(item) for item in node.sequence]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_however_it_was_saved(tmp_path, encoding, ending):
    path = tmp_path / "梁 é.yml"
    path.write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(path) == TEXT


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a plain text"),
        (b"%PDF-1.7 and so on", "not a plain text"),
        ("title: Балка".encode("cp1251"), "encoding is unknown"),
        ("title: 梁の問題".encode("cp932"), "encoding is unknown"),
        ("title: 连续梁".encode("gbk"), "encoding is unknown"),
        ("title: Träger".encode() + b"\xe9", "encoding is unknown"),
        (b"#" * 1_000_001, "too large"),
    ],
    ids=["picture", "pdf", "cyrillic", "japanese", "chinese", "mixed", "huge"],
)
def test_files_that_cannot_be_read(tmp_path, content, says):
    (tmp_path / "f").write_bytes(content)
    with pytest.raises(InputError, match=says):
        read_text(tmp_path / "f")


def test_a_folder_and_a_misspelt_path(tmp_path):
    (tmp_path / "beam.yaml").touch()
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match=r"Did you mean `beam\.yaml`"):
        read_text(tmp_path / "baem.yaml")


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.replace(" ", "\xa0"),
        TEXT.replace(": ", ":\t"),
        TEXT.replace("- ", "– "),
        TEXT.replace("Träger", "“Träger”"),
        TEXT.replace("A: 0", "A:0"),
        "\ufeff---\n" + TEXT + "\t\n...\n",
        f"```yaml\n{TEXT}```\n",
        TEXT.replace("udl", "ｕｄｌ"),
        json.dumps(DATA, indent="\t"),
        json.dumps(DATA, separators=(",", ":")),
    ],
)
def test_however_it_was_typed(text):
    assert data(parse(text, "f")) == DATA


def test_python_data():
    assert data(from_data({"a": (1, 0.1 + 0.2), 2: None}, "f")) == {"a": ["1", "0.3"], "2": None}
    endless = []
    endless.append(endless)
    with pytest.raises(InputError, match="nesting"):
        from_data(endless, "f")


def test_aliases_and_merges():
    found = data(parse("a: &s {E: 1, I: 2}\nb: *s\nc: {<<: *s, I: 3}", "f"))
    assert (found["b"], found["c"]) == ({"E": "1", "I": "2"}, {"E": "1", "I": "3"})


def test_fields_take_any_case_and_synonyms():
    fields = parse("Deflection Limit: 1\nJOINTS: 2", "f").fields({"deflection_limit": (), "nodes": ("joints",)}, "it")
    assert {key: node.place.line for key, node in fields.items()} == {"deflection_limit": 1, "nodes": 2}
    with pytest.raises(InputError, match="line 2: `title` is given twice"):
        parse("title: a\nTitle: b", "f").fields(["title"], "it")


BOMB = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(30))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("a:\n\t- 1", "line 2: .*tab"),
        ("a: {at: 1,5}", "comma"),
        ("a: {at: 1,5 m, b: 2}", "comma"),
        ("a: [1,5, 2]", "comma"),
        ("title: Example 1: a beam", "punctuation"),
        ("title: {w} on a beam", "punctuation"),
        ("a: 1\nb: {A: 0, B: 4\nc: 2", "line 2: .*do not close"),
        ('a: "open\n', "quoted"),
        ("structure:beam\nnodes: 1", "line 1: .*space"),
        ("a: 1\n---\nb: 2", "second document"),
        ("a: !!python/object/apply:len [[]]", "tags"),
        ("a: &a [*a]", "stands for nothing"),
        ("a: 1\nb: \x7f", "line 2: .*control character"),
        pytest.param("[" * 100, "nesting", id="deep"),
        pytest.param(BOMB, "aliases", id="bomb"),
        pytest.param("- 1\n" * 40_000, "too many entries", id="long"),
    ],
)
def test_refusals_name_the_cause(text, says):
    with pytest.raises(InputError, match=says):
        parse(text, "f")
