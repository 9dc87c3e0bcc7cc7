"""The working folder: a folder for each survey and house, which holds ordinary files."""

import contextlib
import hashlib
import json
import re
import shutil
import tempfile
from collections import deque
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, Literal, TypeAlias

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.version import pirca_version
from pirca.files.outputs import write_all

Kind: TypeAlias = Literal["surveys", "houses"]
Contents: TypeAlias = Mapping[Path, bytes | None]  # None for no file
PRICES = "prices.toml"
FORMAT = {"format": "pirca-app", "version": 1}
_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_STEPS = 100  # that can be undone


def safe_name(name: str) -> str:
    """For a file or a folder, on Windows too."""
    name = re.sub(r"[^\w .()-]+", "-", name).strip("-. ")[:80].rstrip(". ") or "_"
    return f"_{name}" if _RESERVED.fullmatch(name.partition(".")[0].strip()) else name


def free_path(folder: Path, stem: str, suffix: str = "") -> Path:
    names = (stem if i == 1 else f"{stem}-{i}" for i in count(1))
    taken = {path.name.casefold() for path in folder.glob("*")}
    return folder / next(name + suffix for name in names if (name + suffix).casefold() not in taken)


def own_prices(folder: Path) -> Path | None:
    return folder / PRICES if (folder / PRICES).exists() else None


def read_record(path: Path) -> dict[str, Any]:
    """One of the app's own files. They hold only choices and lists, so a damaged one counts as none."""
    try:
        record = json.loads(path.read_bytes())
        is_newer = record["version"] > FORMAT["version"]
    except (OSError, ValueError, TypeError, KeyError):
        return {}
    if is_newer:
        raise InputError(_("{file} was made for a newer Pirca. Update Pirca to open it.", file=path))
    return dict(record)


def write_record(path: Path, record: Mapping[str, Any]) -> None:
    write_contents({path: json.dumps({**record, **FORMAT}, ensure_ascii=False).encode()})


def write_contents(contents: Contents) -> None:
    writers = {
        path: partial(Path.write_bytes, data=data) for path, data in contents.items() if data is not None
    }
    write_all(writers, stale=contents.keys() - writers.keys())


class Work:
    """A survey or a house. Every change is on disk before it is shown."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        self.results, self.prices = folder / "results", folder / PRICES
        self._past, self._future = (
            deque[tuple[Contents, Contents]](maxlen=_STEPS),
            deque[tuple[Contents, Contents]](),
        )

    @property
    def choices(self) -> dict[str, Any]:
        return read_record(self.folder / "app.json")

    def choose(self, **choices: Any) -> None:
        write_record(self.folder / "app.json", self.choices | choices)

    @property
    def stamp(self) -> tuple[object, ...]:
        """Changes with every edit, in the app or outside it."""
        found = []
        for path in self._inputs():
            with contextlib.suppress(OSError):
                status = path.stat()
                found.append((path.name, status.st_mtime_ns, status.st_size))
        return tuple(found)

    def key(self, options: object) -> str:
        """The same for the same files and options."""
        digest = hashlib.sha256(repr((pirca_version(), options)).encode())
        for path in self._inputs():
            with contextlib.suppress(OSError):
                digest.update(
                    path.name.encode() + (b"" if path.parent.name == "photos" else path.read_bytes())
                )
        return digest.hexdigest()

    def change(self, contents: Contents) -> None:
        if (before := _contents_of(contents)) != contents:
            write_contents(contents)
            self._past.append((before, contents))
            self._future.clear()

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def undo(self) -> None:
        _step(self._past, self._future)

    def redo(self) -> None:
        _step(self._future, self._past)

    def _inputs(self) -> list[Path]:
        places = ("*", "tables/*", "tables/photos/*")
        found = (path for place in places for path in self.folder.glob(place))
        return sorted(
            path for path in found if path.name[0] not in ".~" and path.name != "app.json" and path.is_file()
        )


def _contents_of(contents: Contents) -> Contents:
    return {path: path.read_bytes() if path.exists() else None for path in contents}


def _step(source: deque[tuple[Contents, Contents]], target: deque[tuple[Contents, Contents]]) -> None:
    if not source:
        return
    wanted, expected = source[-1]
    if _contents_of(expected) != expected:
        source.clear()
        raise InputError(_("The file has been changed outside Pirca, so that step cannot be undone."))
    write_contents(wanted)
    source.pop()
    target.append((expected, wanted))


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.scratch = self.folder / ".scratch"
        self._open: dict[Path, Work] = {}
        try:
            self.scratch.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                _(
                    "“{path}” cannot be written ({reason}). Close it if it is open, or choose another "
                    "folder.",
                    path=folder,
                    reason=error.strerror,
                )
            ) from error

    def names(self, kind: Kind) -> list[str]:
        """From the latest."""
        folders = (path for path in (self.folder / kind).glob("[!.]*") if path.is_dir() and self.holds(path))
        return [path.name for path in sorted(folders, key=lambda path: -path.stat().st_mtime)]

    def work(self, kind: Kind, name: str) -> Work:
        folder = self.folder / kind / name
        if name not in self.names(kind) or not all(map(self.holds, folder.rglob("*"))):
            raise InputError(
                _("“{name}” is not in the working folder, or links to files outside it.", name=name)
            )
        return self._open.setdefault(folder, Work(folder))

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.folder)

    @contextlib.contextmanager
    def draft(self) -> Iterator[Path]:
        """A folder that is deleted unless it is kept."""
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def keep(self, draft: Path, kind: Kind, name: str) -> str:
        (self.folder / kind).mkdir(exist_ok=True)
        return draft.rename(free_path(self.folder / kind, safe_name(name))).name
