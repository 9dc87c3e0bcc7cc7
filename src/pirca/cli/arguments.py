"""The commands and their flags."""

from typing import Any

from pirca.cli.parser import Parser, amount, decimal
from pirca.core.messages import Language, Words, _, say
from pirca.core.spelling import code_named

METHODS = (
    "benedetti-petrini, socabaya, socabaya-printed, bogota, bogota-printed, san-miguel, san-miguel-concrete, "
    "hirosawa, hirosawa-jbdpa, hirosawa-sacsamarca, cenepred, cenepred-seismic, cenepred-sacsamarca, ais-410"
)
TEMPLATES = ("survey", "field-form", "method", "cenepred", "curve", "coefficients", "building", "prices")
CODES = ["e030-2026", "e030-2018", "nsr-10"]
MODELS = "macroseismic, yepez, guagenti-petrini, mechanical, grimaz, macroseismic-san-miguel"
RELATIONS = "guagenti-petrini, lagomarsino-giovinazzi, murphy-obrien, faenza-michelini, worden, wald"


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

    demo = command("demo", _("Run the examples."))
    demo.option("--out", _("folder for the results"), shown=_("FOLDER"), default="pirca-demo")
    _app(command("app", _("Open Pirca in the browser.")))
    _screen(
        command("screen", _("Give each building of a survey its vulnerability index, and write the report."))
    )
    _scenario(
        command("scenario", _("Estimate and map the damage, loss and people affected in an earthquake."))
    )
    _building(
        command("check", _("Analyse one building, check every member and write the calculation report."))
    )
    _walls(command("walls", _("Check masonry walls under E.070, from a table of forces or from ETABS.")))
    _pushover(command("pushover", _("Push one building until it fails, and judge it in each earthquake.")))
    _performance(
        command("performance", _("Judge a capacity curve from ETABS or SAP2000 in each earthquake."))
    )
    _retrofit(command("retrofit", _("Find the cheapest retrofit that works, and price and draw it.")))
    _plan(
        command(
            "plan", _("Size a retrofit for every surveyed house, and choose where a budget does most good.")
        )
    )
    _spectrum(command("spectrum", _("Write a code's spectrum, and its plot.")))
    _template(
        command(
            "template",
            _("Write a blank survey workbook, or a building, method, curve, coefficients or prices to edit."),
        )
    )
    _sample(command("sample", _("Work out how many buildings to visit, and draw them at random.")))
    return parser


def _app(parser: Parser) -> None:
    parser.option(
        "--folder", _("where the work is kept (default: Pirca, in your home folder)"), shown=_("FOLDER")
    )
    parser.option("--port", _("on this computer (default: 8765, or else a free one)"), shown="N", type=int)
    parser.option("--no-browser", _("only print the address"), action="store_true")


def _method(parser: Parser) -> None:
    about = _("{names}, or a method file; may be repeated (default: benedetti-petrini)", names=METHODS)
    parser.option("--method", about, shown=_("METHOD"), action="append", default=[])


def _json(parser: Parser) -> None:
    parser.option("--json", _("print the results as JSON; without --out, write no file"), action="store_true")


def _outputs(parser: Parser, *more_formats: str) -> None:
    parser.option(
        "--out", _("folder for the results (default: pirca-NAME, after the file)"), shown=_("FOLDER")
    )
    parser.option(
        "--format",
        _("write only this; may be repeated (default: the first four)"),
        action="append",
        choices=["html", "docx", "xlsx", "csv", *more_formats],
    )
    _json(parser)


def _units(parser: Parser) -> None:
    parser.option(
        "--units", _("tf and kgf/cm², or kN and MPa (default: tf)"), choices=["tf", "kN"], default="tf"
    )


def _code_units(parser: Parser) -> None:
    parser.option("--units", _("tf and kgf/cm², or kN and MPa (default: as the code)"), choices=["tf", "kN"])


def _site(parser: Parser, **required: bool) -> None:
    parser.option(
        "--site",
        _("zone or Province/District; or Colombian capital, microzone of Bogotá or Aa"),
        shown=_("PLACE"),
        **required,
    )
    parser.option("--soil", _("soil profile, as that code names it"), shown=_("PROFILE"))
    parser.option("--vs30", _("or the soil's shear-wave velocity"), shown="M/S", type=decimal)


def _code_site(parser: Parser, codes: list[str], **required: bool) -> None:
    parser.option("--code", _("seismic code (default: the first)"), choices=codes, type=code_named)
    _site(parser, **required)
    parser.option("--category", _("category or group of use (default: housing)"), shown=_("NAME"))


def _survey(parser: Parser, *more_formats: str) -> None:
    """What the commands that read a survey share."""
    parser.argument(
        "survey",
        _("SURVEY"),
        _("xlsx, xls, ods, CSV, TSV or Parquet file, a folder of tables, or an export of KoboToolbox or ODK"),
    )
    _outputs(parser, "gpkg", "geojson", "kml", *more_formats)
    parser.option("--title", _("name of the place, for the report"), shown=_("TEXT"))
    parser.option(
        "--lots", _("outlines for the map: GeoPackage, Shapefile, GeoJSON, KML or DXF"), shown=_("FILE")
    )
    parser.option("--lot-id", _("the lots' column of ids, if Pirca does not find it"), shown=_("COLUMN"))
    parser.option(
        "--crs",
        _("for coordinates that do not state their system: 18S, “PSAD56 18S”, EPSG:9377"),
        shown=_("SYSTEM"),
    )
    parser.option(
        "--personal-data", _("keep names, phones and addresses in the results"), action="store_true"
    )


def _scenario(parser: Parser) -> None:
    _survey(parser, "parquet", "openquake")
    _groups(parser)
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    parser.section(_("shaking"))
    parser.option("--pga", _("peak ground accelerations, in g"), shown="G", type=decimal, **several)
    parser.option("--intensity", _("intensities, such as 8 or VIII"), shown="I", **several)
    parser.option(
        "--shaking",
        _("a table by building, zone polygons, a ShakeMap grid or OpenQuake's fields"),
        shown=_("FILE"),
    )
    parser.option("--sites", _("the sites of OpenQuake's fields"), shown=_("FILE"))
    parser.option(
        "--code",
        _("take the PGA from this code"),
        choices=CODES,
        type=code_named,
    )
    _site(parser)
    parser.option(
        "--return-period", _("return periods (default: 475)"), shown=_("YEARS"), type=decimal, **several
    )
    parser.section(_("damage"))
    about = _("{names}, or a file with your curve (default: the first three)", names=MODELS)
    parser.option("--model", about, shown=_("MODEL"), **several)
    parser.option("--fragility", _("fragility curves by typology: a table or NRML"), shown=_("FILE"))
    _graded_under(parser)
    parser.option(
        "--relation",
        _("between PGA and intensity: {names} (default: the first)", names=RELATIONS),
        shown=_("NAME"),
    )
    parser.option(
        "--grades", _("distribution of the damage grades (default: beta)"), choices=["beta", "binomial"]
    )
    parser.section(_("consequences"))
    _stakes(parser)
    parser.option("--currency", _("currency and date of the values, for the report"), shown=_("TEXT"))
    parser.option("--repair-ratios", "dolce, hazus, hazus-flats", shown=_("NAME"))


def _screen(parser: Parser) -> None:
    _survey(parser)
    _groups(parser)
    _method(parser)
    parser.option("--add-storey", _("also give the index with one more storey"), action="store_true")
    parser.option("--house-pages", _("add a page for every building"), action="store_true")
    parser.option("--house", _("add a page for this building; may be repeated"), shown="ID", action="append")
    _units(parser)


def _building(parser: Parser) -> None:
    _building_files(parser)
    _outputs(parser)
    _code_units(parser)
    parser.option("--export", _("also write the model as a script"), choices=["opensees"])


def _pushover(parser: Parser) -> None:
    _building(parser)
    parser.section(_("model"))
    patterns = ["modal", "uniform", "code", "spectral"]
    parser.option(
        "--pattern",
        _("patterns of load (default: the first two)"),
        choices=patterns,
        dest="patterns",
        nargs="+",
        action="extend",
    )
    parser.option(
        "--hinges",
        _("rotations of concrete members (default: the first)"),
        choices=["asce41-13", "asce41-17", "fema356"],
    )
    _judging(parser)


def _performance(parser: Parser) -> None:
    parser.argument("curve", _("CURVE"), _("table of roof displacement and base shear, with their units"))
    _outputs(parser)
    _code_units(parser)
    parser.section(_("building"))
    parser.option("--weight", _('seismic weight, such as "200 tf"'), shown=_("VALUE"), required=True)
    parser.option("--storeys", _("number of storeys, if the first mode is not given"), shown="N", type=int)
    parser.option(
        "--gamma",
        _("the first mode's participation factor times its roof amplitude"),
        shown="C0",
        type=decimal,
    )
    parser.option(
        "--mass-share", _("the first mode's share of the mass, up to 1"), shown="ALPHA", type=decimal
    )
    parser.option("--period", _("elastic period (default: from the curve)"), shown="S", type=decimal)
    parser.option("--height", _('height, for the drift, such as "5.4 m"'), shown=_("VALUE"))
    parser.option("--behaviour", _("ATC-40's type (default: C)"), choices=["A", "B", "C"], type=str.upper)
    parser.option(
        "--ended-by",
        _("why the curve ends, if it has not lost 20 per cent"),
        choices=["member_limit", "numerical_failure"],
    )
    parser.section(_("earthquake"))
    _code_site(parser, CODES, required=True)
    parser.option("--av", _("Av, where the site is given as Aa"), shown="G", type=decimal)
    _judging(parser)


def _retrofit(parser: Parser) -> None:
    _building_files(parser)
    _outputs(parser, "dxf")
    _code_units(parser)
    _prices(parser)
    parser.section(_("instead of the file's [retrofit]"))
    goals = "code, code-and-detailing, pushover, fully_operational, operational, life_safety, near_collapse"
    parser.option("--objective", _("{names} (default: the first)", names=goals), shown=_("NAME"))
    parser.option(
        "--return-period", _("for a level of performance (default: 475)"), shown=_("YEARS"), type=decimal
    )
    several: dict[str, Any] = {"nargs": "+", "action": "extend"}
    parser.option(
        "--technique",
        _("only these, such as mesh wall jacket"),
        shown=_("NAME"),
        dest="techniques",
        **several,
    )
    parser.option("--untouched", _("members not to touch"), shown="ID", **several)
    parser.option("--owners", _("who share the cost"), shown="N", type=int)


def _prices(parser: Parser) -> None:
    parser.option("--prices", _("your edited copy of “pirca template prices”"), shown=_("FILE"))


def _judging(parser: Parser) -> None:
    parser.section(_("performance"))
    parser.option(
        "--hazards",
        _("set of earthquakes (default: the first)"),
        choices=["vision2000", "atc40", "asce41", "bogota"],
    )
    parser.option(
        "--return-period",
        _("or these return periods"),
        shown=_("YEARS"),
        dest="return_periods",
        type=decimal,
        nargs="+",
        action="extend",
    )
    parser.option(
        "--method",
        _("the one that gives the verdict (default: the worst, atc40 apart)"),
        choices=["coefficient", "atc40", "fema440", "n2"],
    )
    parser.option(
        "--objective",
        _("(default: by the building's use)"),
        choices=["basic", "essential", "safety-critical", "stays-elastic"],
    )
    parser.option("--typology", _("name for the fragility curves (default: the file's)"), shown=_("NAME"))


def _walls(parser: Parser) -> None:
    parser.argument(
        "table",
        _("TABLE"),
        _("id, storey, direction, length_m, thickness_m, pg_tf, ve_tf, me_tf_m; or ETABS's pier tables"),
    )
    _outputs(parser)
    _units(parser)
    parser.section(_("materials and sizes, each with its unit"))
    for flag, about in {
        "--vm": _('v′m, such as "7 kgf/cm2" (default: from E.070)'),
        "--fm": _('f′m, such as "65 kgf/cm2" (default: from E.070)'),
        "--fc": _("f′c of the confinement (default: 175 kgf/cm2)"),
        "--fy": _("fy (default: 4200 kgf/cm2)"),
        "--height": _("clear height, where the table has none"),
        "--area": _("area of a typical floor, for the wall density"),
    }.items():
        parser.option(flag, about, shown=_("VALUE"))
    parser.option(
        "--brick", "clay, clay-handmade, clay-factory, clay-grid, sand-lime, concrete", shown=_("KIND")
    )
    parser.section(_("earthquake"))
    _code_site(parser, CODES[:2])
    parser.option(
        "--earthquake",
        _("that of the forces: R = 6 or R = 3 (default: moderate)"),
        choices=["moderate", "severe"],
    )
    parser.option(
        "--case",
        _('what an ETABS case holds, such as "PESO=D+0.25L"; may be repeated'),
        shown=_("NAME=SUM"),
        action="append",
    )


def _spectrum(parser: Parser) -> None:
    _code_site(parser, CODES, required=True)
    parser.option("--av", _("Av, where the site is given as Aa"), shown="G", type=decimal)
    parser.option("--r", _("reduction factor (default: 1)"), shown="R", type=decimal)
    parser.option("--out", _("folder for the results"), shown=_("FOLDER"))
    _json(parser)


def _template(parser: Parser) -> None:
    parser.argument("kind", _("KIND"), ", ".join(TEMPLATES), choices=TEMPLATES)
    parser.option("--out", _("file to write"), shown=_("FILE"))
    _method(parser)
    parser.section("building")
    parser.option(
        "--shape",
        _("masonry house, concrete frame or row block (default: house)"),
        choices=["house", "frame", "row"],
    )
    parser.option("--houses", _("houses in the row block"), shown="N", type=int)
    parser.option("--storeys", _("storeys of each house"), shown="N", type=int)
    parser.option("--survey", _("start from a house of this survey"), shown=_("FILE"))
    parser.option("--house", _("that house"), shown="ID")
    parser.option("--plan", _("start from this plan in DXF"), shown=_("FILE"))
    parser.option(
        "--layer",
        _("what a layer of the plan holds, as in MUROS=walls; may be repeated"),
        shown=_("LAYER=KIND"),
        action="append",
        default=[],
    )
    parser.option("--unit", _("of the plan, if it does not say"), choices=["m", "cm", "mm"])
    parser.section("prices")
    parser.option(
        "--country", _("whose list to start from (default: the first)"), choices=["peru", "colombia"]
    )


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


def _groups(parser: Parser) -> None:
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


def _graded_under(parser: Parser) -> None:
    parser.option(
        "--method",
        _("the index under which the survey was graded (default: benedetti-petrini)"),
        shown=_("METHOD"),
    )
    parser.option("--coefficients", _("your edited copy of “pirca template coefficients”"), shown=_("FILE"))


def _stakes(parser: Parser) -> None:
    parser.option(
        "--cost-m2",
        _("replacement cost per m², for buildings without a value"),
        shown=_("AMOUNT"),
        type=amount,
    )
    parser.option(
        "--occupancy",
        _("occupants inside, in per cent (default: 100)"),
        shown="PCT",
        type=decimal,
        dest="occupancy_pct",
    )
    parser.option("--consequences", "dolce, hazus, zuccaro-cacace", shown=_("NAME"))


def _plan(parser: Parser) -> None:
    _survey(parser)
    parser.option(
        "--budget",
        _("money to spend, in the prices' currency"),
        shown=_("AMOUNT"),
        type=amount,
        required=True,
    )
    parser.option("--benefit", _("what to save (default: the first)"), choices=["lives", "money"])
    parser.option(
        "--per-year", _("choose by the benefit each year, not that in one earthquake"), action="store_true"
    )
    _prices(parser)
    parser.option(
        "--house",
        _("write a starting building file for these"),
        shown="ID",
        dest="houses",
        nargs="+",
        action="extend",
    )
    parser.option("--seed", _("the same seed gives the same draw (default: 1)"), shown="N", type=int)
    parser.section(_("shaking"))
    parser.option("--pga", _("of the earthquake, in g (default: the code's)"), shown="G", type=decimal)
    parser.option(
        "--target-pga",
        _("up to which a retrofit is to be safe for life (default: the code's)"),
        shown="G",
        type=decimal,
    )
    parser.option("--hazard-curve", _("a table of PGAs and return periods"), shown=_("FILE"))
    parser.option("--code", _("take the PGA from this code"), choices=CODES, type=code_named)
    _site(parser)
    parser.section(_("consequences"))
    _stakes(parser)
    _graded_under(parser)


def _building_files(parser: Parser) -> None:
    parser.argument(
        "building",
        _("BUILDING"),
        _("building file, or a folder of them; “pirca template building” writes one"),
    )
    parser.option("--scheduler", _("for a folder: use this Dask cluster"), shown=_("ADDRESS"))
