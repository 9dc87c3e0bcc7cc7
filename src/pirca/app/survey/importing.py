"""Puts dropped files where the command line will find them. Tables and lots are also kept as they came."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from pirca.app.survey.sheets import TABLES, as_csv, table_files
from pirca.app.workspace import PRICES, free_path, safe_name, write_contents
from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.files import gis
from pirca.files.field.exports import export_photos, export_tables
from pirca.files.gis.layers import drawn_layers
from pirca.files.prices import read_prices
from pirca.files.reading import read_toml
from pirca.files.survey_sources import has_text, table_named
from pirca.files.tables import Grid, open_file, recognised_columns
from pirca.survey.vocabulary import building_fields
from pirca.workflows.options import chosen_methods

LOTS = "lots"
_PHOTOS, _SHAPEFILE = (".jpg", ".jpeg", ".png", ".webp"), (".shp", ".shx", ".dbf", ".prj", ".cpg")


def lots_of(folder: Path) -> Path | None:
    return next((path for path in folder.glob(f"{LOTS}.*") if path.suffix in gis.SUFFIXES), None)


def add_files(files: Sequence[Path], folder: Path) -> None:
    """All of them, or none."""
    contents: dict[Path, bytes | None] = {}
    taken = {path.stem.casefold() for path in table_files(folder)}

    def set_lots(file: Path, content: bytes) -> None:
        drawn_layers(file, content)  # so that a bad file does not replace a good one
        suffix = file.suffix.lower()
        contents[free_path(folder / "originals", file.stem, suffix)] = content
        contents.update(dict.fromkeys(filter(None, [lots_of(folder)])))
        contents[folder / f"{LOTS}{suffix}"] = content

    if parts := [file for file in files if file.suffix.lower() in _SHAPEFILE]:
        set_lots(parts[0].with_suffix(".zip"), _zipped(parts))
    for file in (file for file in files if file not in parts):
        suffix = file.suffix.lower()
        if suffix in _PHOTOS:
            contents[folder / TABLES / "photos" / file.name] = file.read_bytes()
        elif suffix == ".toml":
            contents[_place_of(file, folder)] = file.read_bytes()
        elif suffix in gis.SUFFIXES and (suffix != ".zip" or _holds_a_map(file)):
            set_lots(file, file.read_bytes())
        else:
            photos = dict(export_photos(file)) if suffix == ".zip" else {}
            contents |= {folder / TABLES / "photos" / safe_name(name): data for name, data in photos.items()}
            tables = export_tables(file) or ({} if photos else dict(_sheets(file, "buildings" not in taken)))
            for name, grid in tables.items():
                stem = next(
                    each
                    for each in (name, *(f"{name}-{i}" for i in range(2, len(taken) + 3)))
                    if each.casefold() not in taken
                )
                taken.add(stem.casefold())
                contents[folder / TABLES / f"{stem}.csv"] = as_csv(grid)
            if tables:
                contents[free_path(folder / "originals", file.stem, suffix)] = file.read_bytes()
    write_contents(contents)


def _sheets(file: Path, needs_buildings: bool) -> Iterator[tuple[str, Grid]]:
    """By the name of their table, where it is clear."""
    source = open_file(file)
    names = {sheet: table_named(sheet or "") for sheet in source.sheets}
    grids = {
        sheet: load()
        for sheet, load in source.sheets.items()
        if names[sheet] != "help" and (names[sheet] or sheet not in source.hidden) and has_text(load())
    }
    if not grids:
        raise InputError(_("{file} is empty. Save or export it again.", file=file.name))
    if len(source.sheets) == 1:
        names = {sheet: table_named(file.stem) or name for sheet, name in names.items()}
    if needs_buildings and "buildings" not in names.values():
        unnamed = [sheet for sheet in grids if not names[sheet]]
        likely = [
            sheet for sheet in unnamed if recognised_columns(grids[sheet], list(building_fields().values()))
        ]
        if len(likely or unnamed) == 1:
            names[(likely or unnamed)[0]] = "buildings"
    for i, (sheet, grid) in enumerate(grids.items()):
        is_repeated = names[sheet] in [names[other] for other in list(grids)[:i]]
        yield (
            f"{names[sheet]}-{i + 1}"
            if names[sheet] and is_repeated
            else names[sheet] or safe_name(sheet or file.stem),
            grid,
        )


def _place_of(file: Path, folder: Path) -> Path:
    """Of a price list or a method file, once it is known to be sound."""
    if read_toml(file)[0].get("format") == "pirca-prices":
        read_prices(file)
        return folder / PRICES
    chosen_methods(file)
    return free_path(folder, "prices-method" if file.stem.casefold() == "prices" else file.stem, ".toml")


def _holds_a_map(file: Path) -> bool:
    try:
        with zipfile.ZipFile(file) as archive:
            return any(name.lower().endswith(".shp") for name in archive.namelist())
    except zipfile.BadZipFile as error:
        raise InputError(_("{file} is damaged or incomplete. Export it again.", file=file.name)) from error


def _zipped(files: Sequence[Path]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for file in files:
            archive.write(file, file.name)
    return content.getvalue()
