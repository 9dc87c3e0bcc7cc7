"""`pirca demo`: the examples, run, behind one page with a map."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from pirca.core.messages import Joined, Language, _, say
from pirca.core.parallel import all_at_once
from pirca.core.progress import SILENT
from pirca.files.outputs import write_all
from pirca.report.common import FILE_TITLES, byline
from pirca.report.document import Block, Document, Heading, Link, Paragraph
from pirca.report.html import write_html
from pirca.report.maps.layout import map_figure
from pirca.report.plan.findings import findings
from pirca.report.scenario.figures import mapped_results as scenario_maps
from pirca.report.scenario.tables import Totals
from pirca.report.screening.maps import mapped_results as screening_maps
from pirca.workflows.check import check
from pirca.workflows.maps import MAP_FORMATS
from pirca.workflows.options import FORMATS, PathLike, examples_folder, language
from pirca.workflows.plan import plan
from pirca.workflows.pushover import pushover
from pirca.workflows.retrofit import retrofit
from pirca.workflows.scenario import scenario
from pirca.workflows.screen import screen


def demo(out: PathLike = "pirca-demo", *, lang: Language | None = None) -> Path:
    """Run the examples into `out`, and return the page to open."""
    lang = language(lang)
    # A worker's current folder may be another.
    parts = [
        partial(_neighbourhood, Path(out, "neighbourhood").absolute(), lang),
        partial(_surveys, Path(out).absolute(), lang),
        partial(_house, Path(out, "house").absolute(), lang),
        partial(_plan, Path(out, "plan").absolute(), lang),
    ]
    blocks = [block for part in all_at_once(_run, parts, SILENT, "") for block in part]
    page = Document("Pirca", _("Examples"), byline(), blocks)
    return write_all({Path(out, "index.html"): partial(write_html, page, lang)})[0]


def _run(part: Callable[[], Iterator[Block]]) -> list[Block]:
    return list(part())


def _surveys(out: Path, lang: Language) -> Iterator[Block]:
    run = partial(screen, lang=lang)
    for file, title, credit, options in [
        (
            "socabaya.csv",
            _("Horacio Zeballos, Socabaya, Arequipa (data of Concha, 2021)"),
            _(
                "58 confined masonry houses graded A to D: part of the survey of Concha (2021), licence CC "
                "BY 4.0."
            ),
            partial(run, methods="socabaya", population=1326, house_pages=["H02", "H29"]),
        ),
        (
            "bogota.xlsx",
            _("Row blocks in Bogotá (data of Rivera, 2017)"),
            _(
                "76 row blocks from the survey of Rivera (2017), with classes set once for the area, and a "
                "storey added."
            ),
            partial(run, methods="bogota", add_storey=True, house_pages=["26"]),
        ),
        (
            "sacsamarca.xlsx",
            _("Sacsamarca, Tarma (data of Cahuana, 2024)"),
            _(
                "14 houses of the survey of Cahuana (2024), under Hirosawa and CENEPRED as that study "
                "computed them."
            ),
            partial(run, methods=["hirosawa-sacsamarca", "cenepred-sacsamarca"], house_pages=["1"]),
        ),
        (
            "invented-bogota.xlsx",
            _("Invented houses in Bogotá (not real data)"),
            _("Four masonry houses evaluated under AIS 410."),
            partial(run, methods="ais-410", house_pages=["1"]),
        ),
        (
            "invented.xlsx",
            _("An invented street (not real data)"),
            _(
                "Masonry and concrete houses under three methods, from observations and measurements, with "
                "two slips left in on purpose."
            ),
            partial(run, methods=["socabaya", "hirosawa", "cenepred-seismic"], house_pages=["005", "010"]),
        ),
    ]:
        folder = Path(out, Path(file).stem)
        written = options(examples_folder() / file, out=folder, title=say(title, lang)).files
        yield Heading(title, 2, numbered=False)
        yield Paragraph(credit)
        yield from _links(out, [*written, _copied(file, folder)])


def _neighbourhood(folder: Path, lang: Language) -> Iterator[Block]:
    title, files = (
        _("An invented neighbourhood (not real data)"),
        ("invented-neighbourhood.xlsx", "invented-lots.geojson"),
    )
    survey, lots = (examples_folder() / file for file in files)
    options: dict[str, Any] = {"lots": lots, "lang": lang, "title": say(title, lang)}
    screened = screen(survey, ["socabaya", "cenepred-seismic"], out=folder, **options)
    shaken = scenario(
        survey,
        code="e030-2018",
        return_period=[72, 475],
        method="socabaya",
        cost_m2=1200,
        currency="S/",
        out=folder / "scenario",
        formats=[*FORMATS, *MAP_FORMATS],
        **options,
    )
    screening = screened._screening
    layers = [each for result in screening.results for each in screening_maps(screening, result).values()]
    layers += (each for each in scenario_maps(Totals(shaken._scenario, "")) if each.printed)
    yield Heading(title, 2, numbered=False)
    yield map_figure(screening.survey, screening.places, layers)
    yield Heading(_("Vulnerability"), 3, numbered=False)
    yield from _links(folder.parent, [*screened.files, *(_copied(file, folder) for file in files)])
    yield Heading(_("Earthquake damage scenario"), 3, numbered=False)
    yield from _links(folder.parent, shaken.files)


def _house(folder: Path, lang: Language) -> Iterator[Block]:
    file = "masonry-house.toml"
    checked = check(examples_folder() / file, out=folder, lang=lang)
    yield Heading(_("An invented masonry house (not real data)"), 2, numbered=False)
    yield Paragraph(_("Analysed from its plan and checked against E.030 and E.070."))
    yield from _links(folder.parent, [*checked.files, _copied(file, folder)])
    yield Heading(_("Seismic performance"), 3, numbered=False)
    yield from _links(
        folder.parent, pushover(examples_folder() / file, out=folder / "pushover", lang=lang).files
    )
    designed = retrofit(
        examples_folder() / file, techniques=["mesh", "wall"], out=folder / "retrofit", lang=lang
    )
    yield Heading(_("Seismic retrofit"), 3, numbered=False)
    yield from _links(folder.parent, designed.files)


def _plan(folder: Path, lang: Language) -> Iterator[Block]:
    title, lots = (
        say(_("An invented neighbourhood (not real data)"), lang),
        examples_folder() / "invented-lots.geojson",
    )
    planned = plan(
        examples_folder() / "invented-neighbourhood.xlsx",
        budget=500_000,
        method="socabaya",
        lots=lots,
        out=folder,
        lang=lang,
        title=title,
    )
    yield Heading(_("Retrofit plan"), 2, numbered=False)
    yield Paragraph(Joined((title, ". ", next(findings(planned._plan))), ""))
    yield from _links(folder.parent, planned.files)


def _copied(file: str, folder: Path) -> Path:
    copy = folder / f"example-{file}"
    if not copy.exists():  # it may hold the user's experiments
        write_all({copy: partial(Path.write_bytes, data=(examples_folder() / file).read_bytes())})
    return copy


def _links(out: PathLike, files: Iterable[Path]) -> Iterator[Link]:
    names = FILE_TITLES | {
        "masonry-budget.xlsx": _("Budget"),
        "masonry.dxf": _("Drawings for CAD"),
        "example-masonry-house.toml": _("The building file that was read"),
        "example-invented-lots.geojson": _("The lots that were read"),
    }
    for path in files:
        if path.name in names or path.name.startswith("example-"):
            yield Link(
                names.get(path.name) or _("The survey that was read"), path.relative_to(out).as_posix()
            )
