"""The comments with which a starting file says what is still to be measured."""

import re

from pirca.core.messages import _, in_both

_WORD = in_both(_("MEASURE"))
_MARK = re.compile(rf"[ \t]*# ((?:{_WORD.en}|{_WORD.es}): [^\"\r\n]*)(?=\r?$)", re.MULTILINE)
_OPENING = re.compile(r"(?:#.*\n)*")


def opening_comments(text: str) -> list[str]:
    opening = _OPENING.match(text)
    return [line.lstrip("# ") for line in opening[0].splitlines()] if opening else []


def unmeasured(text: str) -> list[str]:
    """The file's opening comments, and each mark once; or nothing if it has no marks."""
    marks = _MARK.findall(text)
    return list(dict.fromkeys([*opening_comments(text), *marks])) if marks else []


def without_marks(text: str) -> str:
    return _MARK.sub("", _OPENING.sub("", text, count=1))
