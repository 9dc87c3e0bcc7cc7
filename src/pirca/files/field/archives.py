"""Zip files, which are read in place and never unpacked to the disk."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from pirca.core.errors import InputError
from pirca.core.messages import _

# RuntimeError is a password, or a kind of compression that Python lacks.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeDecodeError)


@contextmanager
def opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except DAMAGE as error:
        raise InputError(
            _("{file} is damaged, incomplete or protected by a password. Download it again.", file=path.name)
        ) from error


def members(archive: zipfile.ZipFile) -> Iterator[tuple[PurePosixPath, zipfile.ZipInfo]]:
    """Its files, without the hidden copies that macOS adds."""
    for member in archive.infolist():
        name = PurePosixPath(member.filename.replace("\\", "/"))
        if name.name and not member.is_dir() and not name.name.startswith("."):
            yield name, member


def unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, limit: int) -> bytes:
    if member.file_size > limit:
        raise InputError(
            _(
                "{file} is larger than {limit} MB, the most that Pirca reads in this format. Split it.",
                file=member.filename,
                limit=limit // 1024**2,
            )
        )
    if not member.file_size:
        raise InputError(_("{file} is empty. Save or export it again.", file=member.filename))
    return archive.read(member)
