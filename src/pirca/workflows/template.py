"""`pirca template`: files to start from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from pirca.core.errors import InputError
from pirca.core.fields import Field
from pirca.core.messages import Joined, Language, Words, _, in_both, say
from pirca.files.building_template import SHAPES, building_template
from pirca.files.method_template import write_method_template
from pirca.files.outputs import write_all
from pirca.files.prices import prices_template
from pirca.files.survey_template import Section, write_survey_template
from pirca.files.tree_workbook import write_tree_workbook
from pirca.screening.cenepred.method import CenepredMethod
from pirca.screening.index.method import IndexMethod
from pirca.screening.method import Method
from pirca.screening.method_files import built_in_names
from pirca.survey.vocabulary import GRADES, building_fields, part_fields
from pirca.workflows.options import DEFAULT_METHOD, PathLike, chosen_methods, language, one_of

KINDS = {
    "survey": (".xlsx",),
    "field-form": (".xlsx",),
    "method": (".toml",),
    "cenepred": (".xlsx", ".toml"),
    "curve": (".toml",),
    "coefficients": (".toml",),
    "building": (".toml",),
    "prices": (".toml",),
}
_RISK = Path(__file__).parent.parent / "risk"
_GENERAL = ("id", "block", "storeys", "system", "area", "lat", "lon", "occupants", "value")
_ROW_BLOCKS = ("storeys_by_house", "row_block")
# Facts that stand in for others, or that give them through the tables of a code.
_GIVES = {
    "zone_factor": ("seismic_zone", "soil"),
    "aa": ("microzone",),
    "area_change": ("upper_area",),
    "mass_growth": ("upper_area",),
    "second_storey_ratio": ("upper_area",),
    "column_shear_area_x": ("column_count", "column_size_x", "column_size_y"),
}
# Columns of the storeys, walls and columns tables that only some kinds of method read.
_PARTICULAR = {
    **{name: {"hirosawa"} for name in ("axial_stress", "end_columns", "horizontal_steel", "clear_height")},
    **{name: {"ais-410"} for name in ("block_type", "plastered_faces", "sound")},
    "tributary_width": {"hirosawa", "ais-410"},
}


def template(
    kind: str,
    out: PathLike | None = None,
    *,
    methods: PathLike | Iterable[PathLike] = (),
    lang: Language | None = None,
    shape: str | None = None,
    houses: int | None = None,
    storeys: int | None = None,
    country: str | None = None,
    survey: PathLike | None = None,
    house: str | None = None,
    plan: PathLike | None = None,
    layers: Mapping[str, str] | None = None,
    unit: str | None = None,
) -> Path:
    """Write a blank "survey" workbook for these methods, a "method" file to edit, or a "cenepred" tree.

    A "field-form" is an XLSForm for these methods, with the form for paper beside it as a Word file.
    "curve" and "coefficients" are for scenarios.
    A "building" has the `shape` of a "house", a "frame", or a "row" of several `houses`; or it is the
    `house` of that id in a `survey`; or it is read from a DXF `plan`, whose `layers` and `unit` may be given.
    "prices" are those of a `country`, "peru" or "colombia", to edit.
    A tree is a workbook, or a method file if `out` ends in .toml.
    Nothing is ever overwritten.
    """
    lang, suffixes = language(lang), KINDS[one_of("kind", kind, list(KINDS))]
    path = Path(
        out
        or say(
            {
                "survey": _("survey"),
                "field-form": _("field-form"),
                "method": _("my-scale"),
                "cenepred": _("my-tree"),
                "curve": _("my-curve"),
                "coefficients": _("my-coefficients"),
                "building": _("my-house"),
                "prices": _("my-prices"),
            }[kind],
            lang,
        )
    )
    path = path if path.suffix else path.with_name(path.name + suffixes[0])
    if path.suffix.lower() not in suffixes:
        raise InputError(_("The name of this template should end in {suffix}.", suffix=" / ".join(suffixes)))
    for target in (path, paper_form_of(path)) if kind == "field-form" else (path,):
        if target.exists():
            raise InputError(
                _("“{path}” exists already, and may hold your work. Choose another name.", path=target)
            )
    if kind == "prices":
        text = prices_template(one_of("country", country or "peru", ["peru", "colombia"]), lang)
        return write_all({path: partial(Path.write_text, data=text, encoding="utf-8")})[0]
    if (layers or unit) and not plan:
        raise InputError(_("{flag} goes with {other}. Add it.", flag="--layer / --unit", other="--plan"))
    if plan:
        from pirca.files.dxf_plans import building_from_plan

        if kind != "building" or shape or houses or survey or house:
            raise InputError(_("--plan is for “pirca template building”, with no other shape or house."))
        text = building_from_plan(Path(plan), lang, layers=layers or {}, unit=unit, storeys=storeys)
        return write_all({path: partial(Path.write_text, data=text, encoding="utf-8")})[0]
    if kind == "building":
        if survey and (shape or houses or storeys):
            raise InputError(
                _(
                    "A surveyed house has its own shape and storeys. Leave out --shape, --houses and "
                    "--storeys."
                )
            )
        text = _surveyed(survey, house, lang) if survey or house else _building(shape, houses, storeys, lang)
        return write_all({path: partial(Path.write_text, data=text, encoding="utf-8")})[0]
    if shape or houses or storeys:
        raise InputError(_("--shape, --houses and --storeys are for “pirca template building”."))
    if kind in ("curve", "coefficients"):
        return write_all({path: partial(Path.write_bytes, data=(_RISK / f"{kind}.toml").read_bytes())})[0]
    chosen = chosen_methods(methods, "cenepred" if kind == "cenepred" else DEFAULT_METHOD)
    if kind == "survey":
        return write_all(
            {path: partial(write_survey_template, _tables([each.method for each in chosen]), lang)}
        )[0]
    if kind == "field-form":
        return _field_form([each.method for each in chosen], lang, path)
    method = chosen[0].method
    if kind == "cenepred" and method.spec.kind != kind:
        raise InputError(_("“{name}” is not a CENEPRED tree.", name=method.name))
    source = in_both(_("The user's own scale, based on “{name}”.", name=method.name))
    name = f"{path.stem}-own" if path.stem in built_in_names() else path.stem
    data = {**chosen[0].data, "name": name, "title": name, "source": vars(source)}
    data["quantities"] = {
        key: entry for key, entry in data.get("quantities", {}).items() if key in method.order
    }
    if isinstance(method, CenepredMethod):
        data["parameters"] = {key: data["parameters"][key] for key in method.leaves(*method.roots)}
    write = write_method_template if path.suffix.lower() == ".toml" else write_tree_workbook
    return write_all({path: partial(write, data, lang)})[0]


def paper_form_of(xlsform: Path) -> Path:
    return xlsform.with_suffix(".docx")


def _field_form(methods: Sequence[Method], lang: Language, path: Path) -> Path:
    from pirca.files.field.xlsform import write_xlsform
    from pirca.report.field_form import write_paper_form
    from pirca.screening.form import field_form

    def columns(method: Method) -> dict[str, list[Field]]:
        return {
            name: [field for section in sections for field in section.fields]
            for name, sections in _tables([method]).items()
        }

    form = field_form(methods, columns)
    return write_all(
        {path: partial(write_xlsform, form, lang), paper_form_of(path): partial(write_paper_form, form, lang)}
    )[0]


def _surveyed(survey: PathLike | None, house: str | None, lang: Language) -> str:
    from pirca.files.starting_files import starting_file
    from pirca.files.surveys import read_survey
    from pirca.risk.mechanical.facts import facts_of, mechanical_fields

    if survey is None or house is None:
        flags = ("--house", "--survey") if house else ("--survey", "--house")
        raise InputError(_("{flag} goes with {other}. Add it.", flag=flags[0], other=flags[1]))
    read = read_survey(Path(survey), mechanical_fields())
    return starting_file(facts_of(read), read, str(house), lang)


def _building(shape: str | None, houses: int | None, storeys: int | None, lang: Language) -> str:
    shape = one_of("shape", shape or ("house" if houses is None else "row"), SHAPES)
    if houses is not None and not (shape == "row" and 1 <= houses <= 30):
        raise InputError(_("--houses is for a row, of 1 to 30."))
    if storeys is not None and not 1 <= storeys <= 8:
        raise InputError(_("--storeys should be from 1 to 8."))
    return building_template(shape, houses or (3 if shape == "row" else 1), storeys, lang)


def _tables(methods: Sequence[Method]) -> dict[str, list[Section]]:
    fields = dict(building_fields())
    sections: list[Section] = []
    placed = set(_GENERAL)

    def section(title: Words, names: Iterable[str]) -> None:
        wanted = dict.fromkeys(other for name in names for other in (*_GIVES.get(name, ()), name))
        if new := [name for name in wanted if name in fields and name not in placed]:
            placed.update(new)
            sections.append(Section(title, [fields[name] for name in new]))

    indices = [method for method in methods if isinstance(method, IndexMethod)]
    fields |= {field.name: field for method in methods for field in method.own_fields}
    fields |= {field.name: _described(field, indices) for method in indices for field in method.own_fields}
    section(
        _("Classes (optional where the observations are given)"),
        (key for method in indices for key in method.parameters),
    )
    for method in methods:
        if isinstance(method, IndexMethod):
            for key in method.parameters:
                section(_("Observations for {key}", key=key.upper()), method.inputs_of(key))
        else:
            answers = [field.name for field in method.own_fields if method.spec.kind != "hirosawa"]
            section(method.name, [*answers, *method.inputs])
    general = Section(_("General"), [fields[name] for name in _GENERAL])
    tables = {
        "buildings": [
            general,
            *sections,
            Section(_("Row blocks"), [fields[name] for name in _ROW_BLOCKS]),
            Section("", [fields["photos"]]),
        ],
        "defaults": [Section(_("General"), [fields["block"], fields["system"]]), *sections],
    }
    kinds = {method.spec.kind for method in methods}
    unwanted = {name for name, needed_by in _PARTICULAR.items() if not kinds & needed_by}
    parts = part_fields() if kinds != {"cenepred"} else {}
    return tables | {
        name: [Section("", [f for f in part.values() if f.name not in unwanted])]
        for name, part in parts.items()
    }


def _described(field: Field, methods: Sequence[IndexMethod]) -> Field:
    """A grade's column, headed by its parameter's name and explained class by class."""
    using = [method for method in methods if field.name in method.parameters]
    parameter = using[0].parameters[field.name]
    classes = Joined(
        tuple(Joined((g, parameter.meaning(i)), ": ") for i, g in enumerate(GRADES[: len(parameter.scores)])),
        "\n",
    )
    is_shared = len({method.parameters[field.name].name for method in using}) == 1
    label = using[0].title_of(field.name) if is_shared else field.label
    count = max(len(method.parameters[field.name].scores) for method in using)
    return replace(
        field,
        label=in_both(label),
        help=in_both(classes) if len(using) == 1 and parameter.rules else None,
        choices=dict(list(field.choices.items())[:count]),
    )
