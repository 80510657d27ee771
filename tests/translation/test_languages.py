"""Traces and reports in another language, with the same figures."""

import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

import burnbook
from burnbook import markup
from burnbook.translation import localised, speaking, translated
from tests.helpers import catalogues, codes, problems_of
from tests.helpers.web import FIRES, PACK

OTHERS = sorted(markup.LANGUAGES.keys() - {"en"})


@pytest.mark.parametrize("language", OTHERS)
def test_every_text_is_translated_with_the_same_places(language):
    for path, wanted in catalogues.catalogues(language).items():
        known = {(one.context, one.id): one.string for one in catalogues.read(path) if one.id}
        assert known.keys() == wanted.keys(), "Run python -m tests.helpers.catalogues."
        for (_, message), own in known.items():
            english, forms = (message, [own]) if isinstance(message, str) else (message[0], own)
            for form in forms:
                assert form, english
                assert set(re.findall(r"\{.*?\}", form)) == set(re.findall(r"\{.*?\}", english)), (
                    english
                )


@pytest.mark.parametrize("language", OTHERS)
def test_a_translation_keeps_the_digits_of_a_rulesets_text(language):
    for one in catalogues.read(catalogues.ROOT / f"rulesets/{language}.po"):
        lost = set(re.findall(r"\d+", one.id.replace("9,731", "9731"))) - set(
            re.findall(r"\d+", one.string)
        )
        assert not lost or re.search("ond86|emep-", one.id), one.id


def test_stored_sentences_are_known_again():
    with speaking("ru"):
        assert localised("1,234,567.25 in 2020") == "1\xa0234\xa0567,25 in 2020"
        text = "There is no row for 2001 to 2004 and 2007. Ours alone. The biome is known."
        assert translated(text) == "Нет строк за годы: 2001–2004 и 2007. Ours alone. Биом известен."


def test_a_trace_in_russian(cli):
    shown = cli(
        "calc",
        "emep-3f/tier1",
        "crop=rice",
        "area=1000.5",
        "--trace",
        "--output",
        "CO",
        "--lang",
        "ru",
    ).stdout
    assert "area = 1\xa0000,5 га  (задано)" in shown
    assert "потому что: На Уровне 1 коэффициент один для всех культур." in shown
    assert "переведён моделью" in shown


def words(path):
    if path.endswith(".xlsx"):
        return " ".join(
            str(cell)
            for sheet in openpyxl.load_workbook(path)
            for row in sheet.values
            for cell in row
        )
    if path.endswith(".docx"):
        return re.sub("<.*?>", " ", zipfile.ZipFile(path).read("word/document.xml").decode())
    return re.sub(r"(?s)<style>.*?</style>|<.*?>", " ", Path(path).read_text("utf-8"))


@pytest.mark.parametrize("kind", ["html", "docx", "xlsx"])
def test_reports_in_russian_show_the_notes(write, kind):
    burnbook.load([PACK]).method("emep-11b/tier2").run(write("a.csv", FIRES), out="a")
    run = burnbook.open_run("a")
    run.add_note("Reviewer A", "=Почему?", about={"factor": "tier2_gases[boreal, CO].factor"})
    burnbook.report(run, format=kind, out=f"a.{kind}", lang="ru")
    text = words(f"a.{kind}")
    for part in (
        "переведён моделью",
        "Коэффициент для CO, Северный лес",
        "=Почему?",
        "руководство, табл. 3-4",
    ):
        assert part in text
    assert run.verify() == []
    assert codes(problems_of(burnbook.report, run, format="nfr", out="b.xlsx", lang="ru")) == [
        "usage"
    ]


def test_a_build_in_russian_stores_what_an_english_one_does():
    plan = burnbook.init("inventory")
    english, russian = burnbook.build(plan, "en"), burnbook.build(plan, "ru", lang="ru")
    assert (russian.to_dict(), russian.verify()) == (english.to_dict(), [])
    english.report(format="docx", out="again.docx", lang="ru")
    assert (
        words("again.docx").split("Литература")[0]
        == words("ru/chapter.docx").split("Литература")[0]
    )
    assert (
        re.findall(r"\b(?:the|is|of|and)\b.{0,40}", words("ru/report.html").split("Проверки")[0])
        == []
    )
