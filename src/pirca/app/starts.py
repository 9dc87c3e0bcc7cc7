"""The files with which a survey or a house begins. Each function fills a new folder, in a worker."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from pirca.app.house.document import FILE
from pirca.app.survey.importing import add_files
from pirca.app.survey.sheets import table_files
from pirca.app.workspace import free_path, safe_name, write_record
from pirca.core.data_files import parse_toml
from pirca.core.errors import InputError
from pirca.core.messages import Language, Words, _, say
from pirca.files.reading import read_text
from pirca.workflows.options import DEFAULT_METHOD, examples_folder
from pirca.workflows.template import paper_form_of, template


def blank_forms(folder: Path, methods: Sequence[str], lang: Language) -> list[tuple[Path, Words]]:
    folder = free_path(folder, safe_name("-".join(methods or [DEFAULT_METHOD])))
    form = template("field-form", folder / f"{say(_('field-form'), lang)}.xlsx", methods=methods, lang=lang)
    workbook = template("survey", folder / f"{say(_('survey'), lang)}.xlsx", methods=methods, lang=lang)
    return [
        (form, _("For the phone (XLSForm)")),
        (paper_form_of(form), _("For paper (Word)")),
        (workbook, _("To type into (Excel)")),
    ]


def survey_from(files: Sequence[Path], folder: Path) -> None:
    add_files(files, folder)
    if not table_files(folder):
        raise InputError(
            _("{file} is not a table. Save it as xlsx, xls, ods, CSV or Parquet.", file=files[0].name)
        )


def example_survey(folder: Path) -> None:
    add_files(
        [examples_folder() / name for name in ("invented-neighbourhood.xlsx", "invented-lots.geojson")],
        folder,
    )
    write_record(folder / "app.json", {"methods": ["socabaya"], "tab": "screen"})


def example_house(folder: Path) -> None:
    house_from(examples_folder() / "masonry-house.toml", folder)


def house_from(file: Path, folder: Path) -> None:
    """Mistakes are mended in the app, so only what is no building file at all is refused."""
    if file.suffix.lower() not in (".toml", ".txt"):
        raise InputError(_("{file} is neither a plan in DXF nor a building file (.toml).", file=file.name))
    text = read_text(file)[0]
    if "[[storeys]]" not in text and "storeys" not in parse_toml(file.name, text):
        raise InputError(_("{file} is neither a plan in DXF nor a building file (.toml).", file=file.name))
    (folder / FILE).write_bytes(text.encode())


def house_like(shape: str, lang: Language, folder: Path) -> None:
    template("building", folder / FILE, shape=shape, lang=lang)


def house_from_plan(
    file: Path, lang: Language, layers: Mapping[str, str], unit: str | None, storeys: int, folder: Path
) -> None:
    template("building", folder / FILE, plan=file, layers=layers, unit=unit, storeys=storeys, lang=lang)


def house_from_survey(survey: Path, house: str, lang: Language, folder: Path) -> None:
    template("building", folder / FILE, survey=survey, house=house, lang=lang)


def with_prices(prices: Path, fill: Callable[[Path], object], folder: Path) -> None:
    """Of the work from which this one comes, if it has its own."""
    fill(folder)
    if prices.exists():
        (folder / prices.name).write_bytes(prices.read_bytes())
