"""`pirca template`: files to start from."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from pirca.core.errors import InputError
from pirca.core.fields import Field
from pirca.core.messages import Joined, Language, Text, _, say
from pirca.files.method_template import write_method_template
from pirca.files.outputs import Writer, write_all
from pirca.files.survey_template import Section, write_survey_template
from pirca.screening.index.method import IndexMethod, index_method
from pirca.survey.vocabulary import GRADES, building_fields, part_fields
from pirca.workflows.options import DEFAULT_METHOD, PathLike, language, listed, method_file, one_of

KINDS = {"survey": ".xlsx", "method": ".toml"}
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


def template(
    kind: str,
    out: PathLike | None = None,
    *,
    methods: PathLike | Iterable[PathLike] = DEFAULT_METHOD,
    lang: Language | None = None,
) -> Path:
    """Write a blank "survey" workbook for these methods, or a "method" file to edit. Never overwrites."""
    lang, suffix = language(lang), KINDS[one_of("kind", kind, list(KINDS))]
    path = Path(out or say(_("survey") if kind == "survey" else _("my-scale"), lang))
    path = path if path.suffix else path.with_name(path.name + suffix)
    if path.suffix.lower() != suffix:
        raise InputError(_("The name of this template should end in {suffix}.", suffix=suffix))
    if path.exists():
        raise InputError(
            _("“{path}” exists already, and may hold your work. Choose another name.", path=path)
        )
    files = [method_file(name) for name in listed(methods) or [DEFAULT_METHOD]]
    chosen = [index_method(file, data) for file, data, _own in files]
    write: Writer
    if kind == "survey":
        write = partial(write_survey_template, _tables(chosen), lang)
    else:
        source = _("The user's own scale, based on “{name}”.", name=chosen[0].name)
        own = {
            "name": path.stem,
            "title": path.stem,
            "source": {"en": source.render("en"), "es": source.render("es")},
        }
        write = partial(write_method_template, files[0][1] | own, lang)
    return write_all({path: write})[0]


def _tables(methods: Sequence[IndexMethod]) -> dict[str, list[Section]]:
    fields = building_fields()
    general = Section(_("General"), [fields[name] for name in _GENERAL])
    grades = {field.name: _described(field, methods) for method in methods for field in method.grade_fields}
    sections = [Section(_("Classes (optional where the observations are given)"), list(grades.values()))]
    placed = set(_GENERAL)
    for method in methods:
        for key in method.parameters:
            names = [
                other
                for name in method.inputs_of(key)
                for other in (*_GIVES.get(name, ()), name)
                if other in fields
            ]
            new = [name for name in dict.fromkeys(names) if name not in placed]
            placed.update(new)
            sections += (
                [Section(_("Observations for {key}", key=key.upper()), [fields[name] for name in new])]
                if new
                else []
            )
    row_blocks = Section(_("Row blocks"), [fields[name] for name in _ROW_BLOCKS])
    return {
        "buildings": [general, *sections, row_blocks],
        "defaults": [Section(_("General"), [fields["block"], fields["system"]]), *sections],
        **{name: [Section("", list(part.values()))] for name, part in part_fields().items()},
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
        label=Text(say(label, "en"), say(label, "es")),
        help=Text(classes.render("en"), classes.render("es"))
        if len(using) == 1 and parameter.rules
        else None,
        choices=dict(list(field.choices.items())[:count]),
    )
