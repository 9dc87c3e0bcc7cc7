"""Plain text: matching words however they were typed, and fitting them in a cell."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterable

from pirca.core.messages import Words, _

# Ways of saying that something is not known, folded.
NO_ANSWER = frozenset(
    {"", "na", "n a", "nd", "n d", "sd", "s d", "ns", "nan", "null", "unknown", "no data", "not known"}
    | {"sin dato", "sin datos", "sin informacion", "no se sabe", "no sabe", "desconocido", "no aplica"}
)
_FILLERS = frozenset({"de", "del", "la", "el", "los", "las", "en", "of", "the", "in"})
_NUMBER_SIGN = re.compile(r"^(?:n|no|nro|num|numero|number)(?= )")


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: "N° de Pisos" gives "n de pisos"."""
    text = re.sub("['’´`]", "", text).replace("%", " pct ").replace("#", " n ").replace("β", "beta")
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def key_words(text: str) -> str:
    """What is left of a header to compare: "Número de pisos" and "N.º pisos" both give "n pisos"."""
    words = fold(text.replace("º", "°")).split()
    return _NUMBER_SIGN.sub("n", " ".join(word for word in words if word not in _FILLERS))


def lines_needed(text: str, width: float) -> int:
    """About how many lines the text takes in a spreadsheet column so many characters wide."""
    return sum(max(math.ceil(1.1 * len(line) / max(width, 4)), 1) for line in text.split("\n"))


def nearest(word: str, known: Iterable[str], cutoff: float = 0.7) -> str | None:
    return next(iter(difflib.get_close_matches(word, list(known), n=1, cutoff=cutoff)), None)


def suggestion(word: str, known: Iterable[str]) -> Words:
    """A sentence to end a message with, or nothing."""
    found = nearest(word, known)
    return _(" Did you mean “{name}”?", name=found) if found else ""


def code_named(typed: object) -> object:
    """A seismic code's key, however its name is punctuated."""
    names = {"e0302018": "e030-2018", "e0302026": "e030-2026", "nsr10": "nsr-10"}
    return names.get(fold(str(typed)).replace(" ", ""), typed)
