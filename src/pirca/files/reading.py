"""Bytes and text from a user's file."""

import codecs
import hashlib
import re
from pathlib import Path
from typing import Any

from pirca.core.data_files import parse_toml
from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.spelling import suggestion
from pirca.survey.model import InputFile

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)".
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_SPANISH = re.compile("[áéíóúñÁÉÍÓÚÑü°º²³¿¡]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SAMPLE = 1 << 20
_MAX_TEXT_BYTES = 2 * 1024**2


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if not path.is_file():
            beside = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
            hint = suggestion(path.name, set(beside) - {path.name})
            raise InputError(_("There is no file “{path}”.{hint}", path=path, hint=hint))
        if path.stat().st_size > limit:
            raise InputError(
                _(
                    "{file} is larger than {limit} MB, the most that Pirca reads in this format. Split it.",
                    file=path.name,
                    limit=limit // 1024**2,
                )
            )
        data = path.read_bytes()
    except OSError as error:
        raise InputError(
            _(
                "“{path}” cannot be opened ({reason}). Close it in other programs and try again.",
                path=path,
                reason=error.strerror,
            )
        ) from error
    if not data:
        raise InputError(_("{file} is empty. Save or export it again.", file=path.name))
    return data


def read_text(path: Path) -> tuple[str, InputFile]:
    """A short text file, in whatever encoding and with whatever line ends it was saved."""
    raw = read_bytes(path, _MAX_TEXT_BYTES)
    text = as_utf8(raw)[0].decode().replace("\r\n", "\n").replace("\r", "\n")
    return text, input_file(path, raw)


def read_toml(path: Path) -> tuple[dict[str, Any], InputFile]:
    text, file = read_text(path)
    return parse_toml(path.name, text), file


def input_file(path: Path, data: bytes) -> InputFile:
    return InputFile(path, hashlib.sha256(data).hexdigest())


def as_utf8(data: bytes) -> tuple[bytes, bool]:
    """The text in UTF-8 without a mark, and whether its encoding was a doubtful guess."""
    wide = next((name for mark, name in _MARKS.items() if data.startswith(mark)), _unmarked_utf16(data))
    if wide:
        text = data.decode(wide, errors="replace")
        return text.encode(), "\ufffd" in text
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.isascii():
        return data, False
    text = data.decode(errors="surrogateescape")
    stray = len(_STRAY_BYTE.findall(text))
    if not stray:
        return data, False
    if len(_SPANISH.findall(text)) >= stray:
        # UTF-8 with a few cells pasted from an older file.
        return _STRAY_BYTE.sub(lambda found: _as_windows(found[0]), text).encode(), False
    page = max(_CODE_PAGES, key=lambda page: len(_SPANISH.findall(data[:_SAMPLE].decode(page, "replace"))))
    text = data.decode(page, errors="replace")
    if re.search(r"[^\x00-\x7f]{4}", text) or 2 * len(_SPANISH.findall(text)) < stray:
        return data.decode("cp1252", errors="replace").encode(), True
    return text.encode(), False


def _as_windows(stray: str) -> str:
    return stray.encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:1000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < 0.4 * len(head) or min(even, odd) > 0.05 * len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
