"""Finds a survey's photographs. A name in a cell is only looked up among the files found, never opened."""

import io
import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.spelling import NO_ANSWER, fold
from pirca.files.field.archives import DAMAGE, members, opened, unpacked
from pirca.files.reading import read_bytes
from pirca.survey.model import Photo

_ENDING = r"\.(?:jpe?g|png|webp|heic|heif|gif|bmp|tiff?)"
IMAGE_NAME = rf"(?i){_ENDING}$"
SEPARATOR = "; "
MAX_PHOTO_BYTES = 50 * 1024**2
_FOLDERS = ("media", "photos", "fotos")
_ATTACHMENTS = "attachments"  # KoboToolbox: USER/attachments/FORM/SUBMISSION/NAME
_FOLDER_LETTERS = 8
_FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "BMP", "TIFF")
_LONGEST_SIDE, _MOST_PIXELS = 900, 80_000_000


@dataclass(frozen=True)
class _Stored:
    file: Path
    member: str | None = None  # if the file is a zip

    def read(self) -> bytes:
        if self.member is None:
            return read_bytes(self.file, MAX_PHOTO_BYTES)
        with opened(self.file) as archive:
            return unpacked(archive, archive.getinfo(self.member), MAX_PHOTO_BYTES)


@dataclass
class Album:
    """The photographs of the survey at this path. Nothing is searched until one is asked for."""

    survey: Path

    def __call__(self, cell: str) -> list[Photo]:
        if fold(cell) in NO_ANSWER:
            return []
        names = re.split(r"[;|\n]", re.sub(rf"(?i)({_ENDING})[,\s]+", r"\1;", cell))
        return [self._photo(name) for name in dict.fromkeys(map(str.strip, names)) if name]

    def _photo(self, name: str) -> Photo:
        key = "/".join(map(_key, re.split(r"[/\\]", name)[-2:]))
        try:
            contents = {stored.read() for stored in self._index.get(key, ())}
        except InputError:
            contents = {b""}
        if not contents:
            return Photo(name, fault=_("The photograph “{name}” was not found with the survey.", name=name))
        if len(contents) > 1:
            message = _("Several photographs are named “{name}”, so none is shown. Rename them.", name=name)
            return Photo(name, fault=message)
        return _reduced(name, contents.pop())

    @cached_property
    def _index(self) -> dict[str, list[_Stored]]:
        index = defaultdict(list)
        for name, stored in _stored(self.survey):
            for key in {_key(name.name), f"{_key(name.parent.name)}/{_key(name.name)}", _key(_apart(name))}:
                index[key].append(stored)
        return index


def told_apart(names: pl.Series, folders: pl.Series) -> pl.Series:
    """A name that several submissions use gets the start of its own one's folder, as in `_apart`."""
    name, folder = pl.col("name"), pl.col("folder")
    longer = pl.format("{}_{}", folder.str.head(_FOLDER_LETTERS), name)
    is_shared = (folder.n_unique().over(name.str.to_lowercase()) > 1) & folder.is_not_null()
    frame = pl.DataFrame({"name": names, "folder": folders})
    return frame.select(pl.when(is_shared).then(longer).otherwise(name)).to_series()


def archived_photos(path: Path) -> Iterator[tuple[str, bytes]]:
    """One that is damaged or too large is passed over, and its house's page will miss it."""
    with opened(path) as archive:
        found = [(name, member) for name, member in members(archive) if re.search(IMAGE_NAME, name.name)]
        folders = defaultdict(set)
        for name, _member in found:
            folders[_key(name.name)].add(name.parent)
        for name, member in found:
            bare = _apart(name) if len(folders[_key(name.name)]) > 1 else name.name
            try:
                content = unpacked(archive, member, MAX_PHOTO_BYTES)
            except (InputError, *DAMAGE):
                continue
            yield re.sub(r'[<>:"|?*\x00-\x1f]', "", bare), content


def _apart(name: PurePosixPath) -> str:
    return f"{name.parent.name[:_FOLDER_LETTERS]}_{name.name}"


def _key(name: str) -> str:
    """KoboToolbox stores "Casa (2).jpg" as "Casa_2.jpg", and Windows ignores case."""
    return re.sub(r"[^-\w.]", "", unicodedata.normalize("NFC", name).casefold().replace(" ", "_"))


def _stored(survey: Path) -> Iterator[tuple[PurePosixPath, _Stored]]:
    home = (survey if survey.is_dir() else survey.parent).resolve()
    beside = _listed(home)
    folders = [each for each in beside if each.name.lower() in _FOLDERS]
    # Windows unpacks a zip into a folder of its name, which adds a level.
    folders += [each for depth in range(3) for each in home.glob("*/" * depth + _ATTACHMENTS)]
    inside = (
        Path(at, name) for folder in folders for at, _folders, names in os.walk(folder) for name in names
    )
    for file in (*beside, *inside):
        is_archive = file.suffix.lower() == ".zip" and file.parent == home
        if not (is_archive or re.search(IMAGE_NAME, file.name)):
            continue
        is_survey = is_archive and file.name == survey.name
        if not is_survey and not file.resolve().is_relative_to(home):
            continue  # a link that leads elsewhere
        if not is_archive:
            yield PurePosixPath(file.as_posix()), _Stored(file)
            continue
        with suppress(InputError), opened(file) as archive:
            for name, member in members(archive):
                if (is_survey or _ATTACHMENTS in name.parts) and re.search(IMAGE_NAME, name.name):
                    yield name, _Stored(file, member.filename)


def _listed(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _reduced(name: str, content: bytes) -> Photo:
    """Upright and small. It is drawn anew, so the camera's data, with its GPS point, stays behind."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=_FORMATS) as stored:
            stored.draft("RGB", (_LONGEST_SIDE, _LONGEST_SIDE))
            if stored.width * stored.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(stored).convert("RGBA")
        upright.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        page = Image.new("RGB", upright.size, "white")
        page.paste(upright, mask=upright)
        page.save(jpeg := io.BytesIO(), "JPEG", quality=75)
    except Exception:  # a damaged file makes Pillow's decoders raise almost anything
        message = _("The photograph “{name}” is damaged, too large, or neither JPEG nor PNG.", name=name)
        return Photo(name, fault=message)
    return Photo(name, jpeg.getvalue(), page.width / page.height)
