"""The commands and their flags."""

from pirca.cli.parser import Parser, decimal
from pirca.core.messages import Language, Words, _, say

METHODS = (
    "benedetti-petrini, socabaya, socabaya-printed, bogota, bogota-printed, san-miguel, san-miguel-concrete, "
    "hirosawa, hirosawa-jbdpa, hirosawa-sacsamarca, cenepred, cenepred-seismic, cenepred-sacsamarca, ais-410"
)


def build_parser(lang: Language) -> Parser:
    parser = Parser(
        prog="pirca", lang=lang, about=_("Seismic vulnerability of houses, from field survey to report.")
    )
    parser.option("--version", _("show the version"), action="store_true")
    commands = parser.add_subparsers(
        dest="command", title=say(_("commands"), lang), metavar=say(_("COMMAND"), lang)
    )

    def command(name: str, about: Words) -> Parser:
        return commands.add_parser(name, prog=f"pirca {name}", help=say(about, lang), lang=lang, about=about)

    demo = command("demo", _("Screen the example surveys."))
    demo.option("--out", _("folder for the results"), shown=_("FOLDER"), default="pirca-demo")
    _screen(
        command("screen", _("Give each building of a survey its vulnerability index, and write the report."))
    )
    _template(
        command("template", _("Write a blank survey workbook, or a method file or CENEPRED tree to edit."))
    )
    _sample(command("sample", _("Work out how many buildings to visit, and draw them at random.")))
    return parser


def _method(parser: Parser) -> None:
    about = _("{names}, or a method file; may be repeated (default: benedetti-petrini)", names=METHODS)
    parser.option("--method", about, shown=_("METHOD"), action="append", default=[])


def _json(parser: Parser) -> None:
    parser.option("--json", _("print the results as JSON; without --out, write no file"), action="store_true")


def _screen(parser: Parser) -> None:
    parser.argument(
        "survey", _("SURVEY"), _("xlsx, xls, ods, CSV, TSV or Parquet file, or a folder of tables")
    )
    _method(parser)
    parser.option(
        "--out", _("folder for the results (default: pirca-NAME, after the survey)"), shown=_("FOLDER")
    )
    parser.option(
        "--format",
        _("write only this; may be repeated"),
        action="append",
        choices=["html", "docx", "xlsx", "csv"],
    )
    _json(parser)
    parser.option("--title", _("name of the place, for the report"), shown=_("TEXT"))
    parser.option(
        "--by",
        _("summarise by this column; may be repeated (default: block)"),
        shown=_("COLUMN"),
        action="append",
        default=[],
    )
    parser.option(
        "--population", _("number of buildings from which the sample was taken"), shown="N", type=int
    )
    parser.option("--add-storey", _("also give the index with one more storey"), action="store_true")
    parser.option("--house-pages", _("add a page for every building"), action="store_true")
    parser.option("--house", _("add a page for this building; may be repeated"), shown="ID", action="append")
    parser.option(
        "--units", _("tf and kgf/cm², or kN and MPa (default: tf)"), choices=["tf", "kN"], default="tf"
    )


def _template(parser: Parser) -> None:
    parser.argument(
        "kind", _("KIND"), _("survey, method or cenepred"), choices=["survey", "method", "cenepred"]
    )
    parser.option("--out", _("file to write"), shown=_("FILE"))
    _method(parser)


def _sample(parser: Parser) -> None:
    parser.argument("lots", _("LOTS"), _("table with an id for each lot, to draw from"), nargs="?")
    parser.option("--population", _("number of lots, if there is no table"), shown="N", type=int)
    parser.option(
        "--margin",
        _("margin of error wanted, in per cent (default: 5)"),
        shown="PCT",
        type=decimal,
        default=5.0,
    )
    parser.option("--size", _("size of the sample, to find its margin instead"), shown="N", type=int)
    parser.option(
        "--confidence", _("confidence, in per cent (default: 95)"), shown="PCT", type=decimal, default=95.0
    )
    parser.option(
        "--share", _("expected share, in per cent (default: 50)"), shown="PCT", type=decimal, default=50.0
    )
    parser.option(
        "--seed", _("the same seed gives the same draw (default: 1)"), shown="N", type=int, default=1
    )
    parser.option(
        "--formula",
        _("socabaya has N in place of N − 1 (default: exact)"),
        choices=["exact", "socabaya"],
        default="exact",
    )
    parser.option(
        "--out", _("folder for sample.csv (default: pirca-NAME, after the table)"), shown=_("FOLDER")
    )
    _json(parser)
