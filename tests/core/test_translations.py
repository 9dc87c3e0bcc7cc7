import ast
import re
import tomllib
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from helpers import ROOT

from pirca.core import messages

SOURCE = ROOT / "src" / "pirca"


def source_messages():
    found = set()
    for path in SOURCE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "ngettext"):
                texts = [
                    ast.literal_eval(argument) for argument in node.args[: 1 if node.func.id == "_" else 2]
                ]
                found.add(tuple(texts))
    return found


def catalogue():
    def forms(text):
        return (text,) if isinstance(text, str) else tuple(text)

    with messages.CATALOGUE.open("rb") as file:
        return {
            forms(entry.id): forms(entry.string) for entry in read_po(file) if entry.id and not entry.fuzzy
        }


def english_phrases_in(text):
    phrases = {piece.strip() for english in catalogue() for piece in re.split(r"{.*?}", english[0])}
    return [phrase for phrase in phrases if len(phrase) > 12 and phrase in text]


def placeholders(text):
    return {(name, spec) for _text, name, spec, _conversion in Formatter().parse(text) if name}


def test_every_message_has_its_spanish_and_the_catalogue_holds_no_other():
    assert {english for english, spanish in catalogue().items() if all(spanish)} == source_messages()


def test_translations_keep_their_placeholders():
    pairs = [pair for english, spanish in catalogue().items() for pair in zip(english, spanish, strict=True)]
    assert [english for english, spanish in pairs if placeholders(english) != placeholders(spanish)] == []


def test_data_files_have_every_text_in_both_languages():
    def untranslated(value, key=""):
        if isinstance(value, dict) and {"en", "es"} & set(value):
            is_whole = value.get("en") and value.get("es")
            return [] if is_whole and (value["en"] != value["es"] or len(value["en"]) < 12) else [value]
        if isinstance(value, dict | list):
            items = value.items() if isinstance(value, dict) else ((key, item) for item in value)
            return [text for name, item in items for text in untranslated(item, name)]
        return (
            [value]
            if key
            in ("label", "help", "text", "title", "caveat", "caveats", "assumed", "advice", "recommendation")
            else []
        )

    assert [
        text
        for path in SOURCE.rglob("*.toml")
        for text in untranslated(tomllib.loads(path.read_text(encoding="utf-8")))
    ] == []


@pytest.mark.parametrize(
    ("setting", "lang"), [("es_PE.UTF-8", "es"), ("Spanish_Colombia.1252", "es"), ("Estonian_Estonia", "en")]
)
def test_the_language_follows_the_system(monkeypatch, setting, lang):
    for name in ("LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(messages.locale, "setlocale", lambda _category: setting)
    assert messages.system_language() == lang
