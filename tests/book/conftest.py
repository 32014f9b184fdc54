from pathlib import Path

import pytest
from books import BOOK, FIXED, PROPPED


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, with a book of a theory question and two problems in `bank`, and a cache of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOLUTIONBOOK_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("SOLUTIONBOOK_DEBUG", raising=False)
    Path("bank").mkdir()
    for name, text in (("bank/propped.yaml", PROPPED), ("bank/simple.yaml", FIXED), ("week.yaml", BOOK)):
        Path(name).write_text(text, "utf-8")
    return tmp_path
