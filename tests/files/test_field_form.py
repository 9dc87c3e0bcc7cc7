import csv
import shutil
from functools import cache

import docx
import polars as pl
import pytest
from field_exports import Form, typed_sheets, write_sheets, write_zip
from polars.testing import assert_frame_equal
from pyxform.xls2xform import convert

import pirca
from pirca.cli import main
from pirca.core.spelling import NO_ANSWER, fold
from pirca.files.field.exports import export_tables
from pirca.files.surveys import read_survey
from pirca.screening.kinds import built_in_method
from pirca.screening.method_files import built_in_names
from pirca.survey.vocabulary import building_fields, form_rules, part_fields

SYSTEMS = ["confined_masonry", "concrete_frame", "unconfined_masonry", "masonry", "concrete_dual", "adobe"]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms")
    return cache(
        lambda *methods: pirca.template("field-form", folder / "+".join(methods), methods=methods, lang="es")
    )


def houses_of(form, count=24):
    # The code gives no factor for soil S4, nor a strength for some bricks.
    given = {"soil": "S2", "masonry_unit": "handmade"}
    return [form.filled(n, system=SYSTEMS[n % len(SYSTEMS)], **given) for n in range(count)]


@pytest.mark.parametrize("method", built_in_names())
def test_pyxform_accepts_the_form(written, method):
    assert convert(written(method)).warnings == []


@pytest.mark.parametrize(
    ("method", "lang"),
    [
        ("socabaya", None),
        ("bogota", "es"),
        ("san-miguel", "en"),
        ("hirosawa", "es"),
        ("cenepred", None),
        ("ais-410", "es"),
    ],
)
def test_a_filled_export_scores_as_the_workbook_does(tmp_path, written, method, lang):
    form = Form(written(method))
    assert not [question for question in form.tables[None] if question["name"] in ("p1", "sd", "index_pct")]
    houses = houses_of(form)
    found = pirca.screen(write_sheets(tmp_path / "kobo.xlsx", form.kobo_sheets(houses, lang, "/")), method)
    # With answers to the skipped questions too, which must therefore change nothing.
    expected = pirca.screen(write_sheets(tmp_path / "typed.xlsx", typed_sheets(houses, True)), method)
    compared = pl.col("^(id|method|band|index|index_m..|p[0-9]+)$")
    assert_frame_equal(found.results.select(compared), expected.results.select(compared))
    assert found.results["band"].count() >= 2
    if built_in_method(method).spec.kind == "benedetti-petrini":
        # Adobe has no strength in the code either. In the rest, a form answered in full leaves no class open.
        assert found.results.filter(pl.col("system") != "adobe")["index"].null_count() == 0
    unused = [note["message"] for note in found.to_dict()["notes"] if "not used" in note["message"]]
    assert [message.rpartition(": ")[2] for message in unused] == ["today, submitted, gps_accuracy_m."]


def test_not_known_widens_the_range_and_never_improves_it(tmp_path, written):
    form = Form(written("socabaya"))
    houses = houses_of(form, 6)
    known = pirca.screen(write_zip(tmp_path / "known.zip", form.odk_tables(houses)), "socabaya").results
    for house in houses:
        for question in form.tables[None]:
            if (
                "unknown" in form.choices.get(question["type"].partition(" ")[2], ())
                and question["name"] != "system"
            ):
                house.answers[question["name"]] = "unknown"
    found = pirca.screen(write_sheets(tmp_path / "kobo.xlsx", form.kobo_sheets(houses, "es")), "socabaya")
    assert found.rows_rejected == 0
    assert found.results["index"].count() == 0
    assert (found.results["index_max"] >= known["index"].fill_null(known["index_max"])).all()


def test_every_kind_of_export_gives_the_same_survey_as_the_workbook(tmp_path, written):
    def facts(path):
        survey = read_survey(path, built_in_method("hirosawa").own_fields)
        frames = {"buildings": survey.buildings.frame} | {
            name: part.frame for name, part in survey.parts.items()
        }
        # The form asks for the ground storey's area only once.
        frames["storeys"] = frames["storeys"].with_columns(area=pl.when(pl.col("storey") > 1).then("area"))
        return {
            (name, column.name): column.to_list()
            for name, frame in frames.items()
            for column in frame
            if column.count() and not column.name.startswith("extra:")
        }

    form = Form(written("hirosawa"))
    houses = houses_of(form, 5)
    expected = facts(write_sheets(tmp_path / "typed.xlsx", typed_sheets(houses)))
    assert {table for table, _column in expected} == {"buildings", "storeys", "walls", "columns"}
    paths = [
        write_sheets(tmp_path / f"kobo{n}.xlsx", form.kobo_sheets(houses, *options))
        for n, options in enumerate(
            [(None, None), (None, "/"), ("es", None), ("en", None), ("es", "/"), ("en", "|")]
        )
    ]
    paths += [write_zip(tmp_path / f"odk{n}.zip", form.odk_tables(houses, bool(n))) for n in range(2)]
    shutil.unpack_archive(paths[-1], tmp_path / "unpacked")
    (tmp_path / "plain").mkdir()
    for name, grid in export_tables(paths[4]).items():
        with (tmp_path / "plain" / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(grid.cells.rows())
    for path in (*paths, tmp_path / "unpacked", tmp_path / "unpacked" / "pirca.csv", tmp_path / "plain"):
        assert facts(path) == expected, path.name


def test_scenario_and_plan_take_an_export_and_hold_back_its_owners(tmp_path, written):
    form = Form(written("cenepred-seismic"))
    houses = [form.filled(n, system="confined_masonry", storeys=1 + n % 2, soil="S2") for n in range(3)]
    typed = write_sheets(tmp_path / "typed.xlsx", typed_sheets(houses))
    export = write_zip(tmp_path / "odk.zip", form.odk_tables(houses))
    for run, options in [(pirca.scenario, {"models": "mechanical"}), (pirca.plan, {"budget": 50_000})]:
        found, expected = run(export, pga=0.3, **options), run(typed, pga=0.3, personal_data=True, **options)
        assert {"owner", "phone", "address"} <= set(expected.results.columns) - set(found.results.columns)
        shared = [name for name in found.results.columns if name in expected.results.columns]
        assert found.results.height == 3
        assert_frame_equal(found.results.select(shared), expected.results.select(shared))


def test_the_paper_form_has_every_question_and_nothing_is_overwritten(tmp_path, written):
    paper = docx.Document(written("socabaya").with_suffix(".docx"))
    text = " ".join(node.text or "" for node in paper.element.body.iter("{*}t")).replace("\u00a0", " ")
    labels = [
        each["label::Español (es)"] for table in Form(written("socabaya")).tables.values() for each in table
    ]
    assert [label for label in filter(None, labels) if label not in text] == []
    (tmp_path / "ficha.docx").write_text("my work", encoding="utf-8")
    assert main(["template", "field-form", "--out", str(tmp_path / "ficha.xlsx")]) == 2
    assert [path.name for path in tmp_path.iterdir()] == ["ficha.docx"]


def test_trees_that_disagree_cannot_share_a_form(tmp_path):
    own = pirca.template("cenepred", tmp_path / "own.toml", methods="cenepred-seismic", lang="en")
    own.write_text(own.read_text("utf-8").replace("Built by a master builder", "Built by a mason"), "utf-8")
    with pytest.raises(pirca.InputError, match="cannot share a form"):
        pirca.template("field-form", tmp_path / "form", methods=[own, "cenepred-seismic"])


def test_the_forms_rules_name_only_real_columns_and_answers():
    fields = dict(building_fields())
    fields |= {each.name: each for name in built_in_names() for each in built_in_method(name).own_fields}
    parts = {f"{table}.{name}" for table, part in part_fields().items() for name in part}
    rules = form_rules()
    lists = [*rules["instead_of"].values(), *(topic["fields"] for topic in rules["topics"].values())]
    lists += [value for value in rules.values() if isinstance(value, list)]
    named = {*rules["hints"], *rules["skipped_if"], *(name for names in lists for name in names)}
    assert named - set(fields) - parts - {name.partition(".")[2] for name in parts} == set()
    for conditions in rules["skipped_if"].values():
        for name, values in conditions.items():
            assert set(values) <= {*fields[name].choices, "yes", "no", 0, 1}
    assert {"unknown", fold("No se sabe"), fold("Not known")} <= NO_ANSWER
