import io
import re
import zipfile

import openpyxl
import polars as pl
import pytest
from field_exports import Form, write_zip
from helpers import EXAMPLES, H04, write_book
from PIL import Image
from playwright.sync_api import expect

import pirca

pytestmark = pytest.mark.slow

MARKUP = "<img src=x onerror=fail()>"


def legend(user):
    return user.page.locator(".legend")


def test_a_spreadsheet_is_matched_mended_assessed_and_downloaded(user, tmp_path):
    header = ["Ficha vecinal", "Pisos", "lat", "lon", "Propietario", *(f"P{i}" for i in range(1, 12))]
    rows = [
        ["H04", 2, -16.45, -71.53, "Nombre inventado", *H04],
        [MARKUP, 1, -16.451, -71.531, "Nombre inventado", *"AAAAAAAAAAA"],
        ["=1+1", 3, -16.452, -71.532, "Nombre inventado", *"DDZDDDDDDDD"],
    ]
    book = write_book(tmp_path / "Barrio ñ.xlsx", Hoja1=[header, *rows])
    (tmp_path / "bad.xlsx").write_bytes(book.read_bytes()[:300])
    user.visit()
    user.drops(tmp_path / "bad.xlsx")
    user.sees("bad.xlsx", ".notice")
    user.drops(book)
    user.arrives("surveys")

    user.clicks(re.compile("Match columns"))
    user.page.locator(".match").filter(has_text="Ficha vecinal").get_by_label("It holds").fill("ID")
    user.page.get_by_role("option", name="ID", exact=True).click()
    user.clicks("Apply")
    user.chooses("Methods", re.compile("Socabaya.*worksheet"))
    user.page.get_by_role("option").first.click()  # the default one
    user.page.keyboard.press("Escape")

    user.page.locator(".problem.error").filter(has_text="“Z”").click()
    faulty = user.page.locator(".cells .error.ag-cell-focus")
    expect(faulty).to_have_text("Z")
    user.types_in(faulty, "D")
    user.sees("No problems.")
    user.clicks("Undo")
    user.sees("“Z”", ".problem")
    user.clicks("Redo")
    user.sees("No problems.")

    assert user.app.kill() == []
    expect(user.page.locator("#popup")).to_be_visible()
    user.page.goto("about:blank")
    user.app.start()
    user.visit("/surveys/Barrio ñ")
    user.opens("Vulnerability")
    expect(user.page.locator(".clickable [col-id=id].ag-cell")).to_have_text(["H04", MARKUP, "=1+1"])
    user.cell(0, "id").click()
    user.sees("67.5", ".house")
    user.clicks("Close")
    user.page.locator("canvas").click()
    user.sees(MARKUP, ".house")
    assert user.page.locator("img[src=x]").count() == 0

    user.clicks("Reports and maps")
    user.clicks("Write them")
    folder = user.app.folder / "surveys" / "Barrio ñ"
    results = user.downloads("results.csv")
    pirca.screen(folder / "tables", "socabaya", out=tmp_path / "out", formats="csv")
    assert results == (tmp_path / "out" / "results.csv").read_bytes()
    assert pl.read_csv(results)["index"].to_list()[:2] == [67.5, 0]
    assert b"inventado" not in results + user.downloads("Google Earth")
    assert zipfile.is_zipfile(io.BytesIO(user.downloads("Report in Word")))
    assert (folder / "originals" / book.name).read_bytes() == book.read_bytes()


def test_the_map_follows_the_shaking_and_the_budget(user):
    def slide(label, share):
        slider = user.page.get_by_role("slider", name=label)
        size = slider.bounding_box()
        slider.click(position={"x": share * size["width"], "y": size["height"] / 2})

    def counted(name):
        return int(re.search(rf"{name}[^(]*\((\d+)\)", legend(user).inner_text())[1])

    user.visit()
    user.page.get_by_role("button", name="Open the example").first.click()
    user.arrives("surveys")
    user.opens("Earthquake")
    user.sees("PGA 0.35 g", ".map")
    before = legend(user).inner_text()
    slide("PGA", 0.002)
    user.sees("PGA 0.05 g", ".map")
    assert legend(user).inner_text() != before
    slide("PGA", 0.4)
    user.sees("PGA 0.35 g", ".map")
    assert legend(user).inner_text() == before

    user.opens("Retrofit plan")
    user.sees("500", ".key-figures")
    user.waits()
    before, chosen = legend(user).inner_text(), counted("Selected")
    slide("Move the budget", 0.9)
    expect(legend(user)).not_to_have_text(before, use_inner_text=True)
    assert counted("Selected") > chosen

    user.page.get_by_label("Budget", exact=True).fill("200,000")
    user.sees("not a clear amount", ".notice")
    expect(
        user.page.locator(".panes, button:has-text('Reports and maps')").filter(visible=True)
    ).to_have_count(0)
    user.page.get_by_label("Budget", exact=True).fill("S/ 1.000.000")
    user.sees(re.compile(r"1\s000\s000"), ".panes")

    user.cell(0, "id").click()
    user.clicks("Analyse this house in full")
    user.arrives("houses")
    user.sees("Parts of this house are invented")


def test_a_matrix_shows_its_consistency_as_it_is_edited(user):
    def ratio():
        return user.page.locator(".consistency")

    user.visit()
    user.drops(EXAMPLES / "invented.xlsx")
    user.arrives("surveys")
    user.opens("CENEPRED matrices")
    expect(ratio()).to_have_class(re.compile("good"))
    user.page.locator(".matrix .q-select").first.click()
    user.page.get_by_role("option", name="1/9").click()
    expect(ratio()).to_have_class(re.compile("error"))
    expect(user.page.get_by_role("button", name="Assess with this tree")).to_be_disabled()
    user.page.locator(".matrix .q-select").first.click()
    user.page.get_by_role("option", name="2", exact=True).click()
    expect(ratio()).to_have_class(re.compile("good"))
    user.clicks("Assess with this tree")
    user.sees("own matrices", ".panes.results")
    folder = user.app.folder / "surveys" / "invented"
    assert pirca.screen(folder / "tables", folder / "cenepred-seismic-own.toml").results.height

    user.opens("CENEPRED matrices")
    for _edit in range(2):
        user.clicks("Undo")
    expect(user.page.get_by_role("button", name="Undo")).to_be_disabled()
    user.opens("Vulnerability")
    user.sees("short tree for houses", ".panes.results")


def test_sheets_are_joined_and_a_work_is_open_in_one_tab(user, tmp_path):
    grades = [f"P{i}" for i in range(1, 12)]
    sheets = {"Mz A": [["id", *grades], ["A1", *H04]], "Mz B": [[*grades, "ID", "nota"], [*H04, "B1", "x"]]}
    user.visit()
    user.drops(write_book(tmp_path / "manzanas.xlsx", **sheets))
    user.arrives("surveys")
    user.chooses("It holds", "Buildings")
    user.sees("Assessed: 1", ".outcome")
    user.chooses("Table", "Mz B.csv")
    user.sees("This table is not used", ".notice")
    user.chooses("It holds", "Buildings")
    user.clicks("Add these rows to it")
    user.sees("Assessed: 2", ".outcome")
    joined = pirca.screen(user.app.folder / "surveys" / "manzanas" / "tables", "socabaya").results
    assert joined.select("id", "index", "nota").rows() == [("A1", 67.5, None), ("B1", 67.5, "x")]

    user.page.context.new_page().goto(user.page.url)
    user.sees("is now open in another tab")
    user.clicks("Go on here")
    user.sees("Assessed: 2", ".outcome")


def test_the_form_comes_back_as_an_export_with_its_photographs(user, tmp_path):
    user.visit()
    user.clicks("Make the forms")
    (tmp_path / "form.xlsx").write_bytes(user.downloads("For the phone"))
    assert openpyxl.load_workbook(io.BytesIO(user.downloads("To type into"))).sheetnames
    form = Form(tmp_path / "form.xlsx")
    houses = [form.filled(n, system="confined_masonry", soil="S2", masonry_unit="handmade") for n in range(3)]
    houses[0].answers["photo_front"] = "front.jpg"
    Image.new("RGB", (40, 30), "red").save(photo := io.BytesIO(), "JPEG")
    export = write_zip(tmp_path / "odk.zip", form.odk_tables(houses), {"media/front.jpg": photo.getvalue()})
    user.drops(export)
    user.arrives("surveys")
    user.opens("Vulnerability")
    user.cell(0, "id", ".clickable").click()
    expect(user.page.locator(".house img[alt='front.jpg']")).to_be_visible()
    kept = pirca.screen(user.app.folder / "surveys" / "odk" / "tables")
    assert kept.results.select("id", "index_min", "index_max").equals(
        pirca.screen(export).results.select("id", "index_min", "index_max")
    )
