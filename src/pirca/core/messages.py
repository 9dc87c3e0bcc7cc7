"""Texts that are written once and put into Spanish or English only when shown."""

import locale
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal, TypeAlias

Language: TypeAlias = Literal["es", "en"]
LANGUAGES: tuple[Language, ...] = ("es", "en")
CATALOGUE = Path(__file__).parent.parent / "locale" / "es" / "LC_MESSAGES" / "pirca.po"


@dataclass(frozen=True)
class Text:
    """A text that a data file gives in both languages."""

    en: str
    es: str

    def render(self, lang: Language) -> str:
        return self.es if lang == "es" else self.en


@dataclass(frozen=True)
class Message:
    """An English template, translated through the catalogue, with the values that fill it."""

    template: str
    values: Mapping[str, object] = field(default_factory=dict)
    plural: str | None = None

    def render(self, lang: Language, **more: object) -> str:
        forms: tuple[str, ...] = (self.template, self.plural or self.template)
        if lang == "es":
            forms = _spanish().get(self.template, forms)
        template = forms[0] if self.values.get("n") == 1 else forms[-1]
        return template.format(**{name: _fill(value, lang) for name, value in self.values.items()}, **more)


@dataclass(frozen=True)
class Joined:
    """Several texts shown as one."""

    parts: tuple["Words", ...]
    separator: "Words" = ", "

    def render(self, lang: Language) -> str:
        return say(self.separator, lang).join(say(part, lang) for part in self.parts)


Words: TypeAlias = str | Text | Message | Joined


def _(template: str, /, **values: object) -> Message:
    return Message(template, values)


def ngettext(singular: str, plural: str, /, n: int, **values: object) -> Message:
    return Message(singular, {"n": n, **values}, plural)


def say(words: Words, lang: Language) -> str:
    return words if isinstance(words, str) else words.render(lang)


def in_both(words: Words) -> Text:
    return Text(say(words, "en"), say(words, "es"))


def system_language() -> Language:
    """Spanish where the system is set to it ("es_PE", or "Spanish_Peru" on Windows), else English."""
    settings = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    setting = next(filter(None, settings), None) or locale.setlocale(locale.LC_CTYPE)
    return "es" if setting.lower().startswith(("es_", "es-", "es.", "spanish")) or setting == "es" else "en"


def _fill(value: object, lang: Language) -> object:
    if isinstance(value, list | tuple):
        return ", ".join(str(_fill(item, lang)) for item in value)
    return value.render(lang) if isinstance(value, Text | Message | Joined) else value


@cache
def _spanish() -> dict[str, tuple[str, ...]]:
    # Read from the source catalogue, so that there is no compiled copy to fall behind it.
    from babel.messages.pofile import read_po

    with CATALOGUE.open("rb") as file:
        entries = [(_forms(entry.id), _forms(entry.string or "")) for entry in read_po(file)]
    return {english[0]: spanish for english, spanish in entries if all(spanish)}


def _forms(text: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (text,) if isinstance(text, str) else tuple(text)
