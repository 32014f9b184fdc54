"""Scripts that the built-in fonts hold but cannot join are set in an installed font, or else warned of."""

import io

import pdfplumber
import pytest

from solutionbook.render.formats import shaped_scripts, typst_pdf

HINDI, ARABIC = "प्रतिक्रिया", "الركائز"
(DEVANAGARI,) = shaped_scripts.scripts_in(HINDI)


def fonts_and_warnings(text):
    warnings = []
    with pdfplumber.open(io.BytesIO(typst_pdf.compiled(text, warnings=warnings))) as pdf:
        return {each["fontname"].split("+")[1] for each in pdf.pages[0].chars}, warnings


def test_devanagari_without_a_font_that_joins_it_is_warned_of(monkeypatch):
    monkeypatch.setattr(typst_pdf, "_installed_families", lambda: {"New Computer Modern", "DejaVu Sans"})
    (warning,) = fonts_and_warnings(HINDI)[1]
    assert "joins Devanagari" in warning and "Noto Serif Devanagari" in warning


def test_a_script_and_nothing_else_is_set_in_the_font_chosen_for_it(monkeypatch):
    monkeypatch.setattr(shaped_scripts, "family_for", lambda script, installed: "DejaVu Sans Mono")
    fonts, warnings = fonts_and_warnings(f"beam {ARABIC}")
    assert {font.split("-")[0] for font in fonts} == {"LibertinusSerif", "DejaVuSansMono"} and not warnings
    rule = typst_pdf._font_rules(HINDI, warnings)
    assert "DejaVu Sans Mono" in rule and "\n" not in rule
    assert typst_pdf.compiled(HINDI).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("installed", "chosen"),
    [
        ({"Noto Sans Devanagari", "Noto Serif Devanagari", "Mangal"}, "Noto Serif Devanagari"),
        ({"Lohit Devanagari", "FreeSerif"}, "Lohit Devanagari"),
        ({"Nirmala UI", "Arial"}, "Nirmala UI"),
        ({"New Computer Modern", "Arial"}, None),
    ],
)
def test_the_choice_of_font(installed, chosen):
    assert shaped_scripts.family_for(DEVANAGARI, installed) == chosen
