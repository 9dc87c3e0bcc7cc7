"""`pirca demo`: the example surveys, screened, behind one page of links."""

from functools import partial
from pathlib import Path

from pirca.core.messages import Language, _, say
from pirca.files.outputs import write_all
from pirca.report.common import byline
from pirca.report.document import Block, Document, Heading, Link, Paragraph
from pirca.report.html import write_html
from pirca.workflows.options import PathLike, language
from pirca.workflows.screen import screen


def demo(out: PathLike = "pirca-demo", *, lang: Language | None = None) -> Path:
    """Screen the example surveys into `out`, and return the page to open."""
    lang = language(lang)
    run = partial(screen, lang=lang)
    blocks: list[Block] = []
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
        name, survey = Path(file).stem, _examples() / file
        copy = Path(out, name, f"example-{file}")
        written = [path.name for path in options(survey, out=copy.parent, title=say(title, lang)).files]
        if not copy.exists():  # it may hold the user's experiments
            write_all({copy: partial(Path.write_bytes, data=survey.read_bytes())})
        links = {
            "report.html": _("Report"),
            "report.docx": _("Report in Word"),
            "results.xlsx": _("Results in Excel"),
        }
        links |= {"evar.docx": _("Draft risk evaluation (EVAR)")} if "evar.docx" in written else {}
        links[copy.name] = _("The survey that was read")
        blocks += [
            Heading(title, 2, numbered=False),
            Paragraph(credit),
            *(Link(t, f"{name}/{f}") for f, t in links.items()),
        ]
    page = Document("Pirca", _("Example surveys"), byline(), blocks)
    return write_all({Path(out, "index.html"): partial(write_html, page, lang)})[0]


def _examples() -> Path:
    """Inside the package once installed; beside the source in a checkout."""
    package = Path(__file__).parent.parent
    return package / "examples" if (package / "examples").is_dir() else package.parent.parent / "examples"
