import io
import re
import tomllib

import ezdxf
import polars as pl
import pytest
from helpers import EXAMPLES
from playwright.sync_api import expect

import pirca

pytestmark = pytest.mark.slow


def on_plan(user, x, y):
    """The pixel at which the plan shows this point."""
    return user.page.evaluate(
        """([x, y]) => {
          const plan = document.querySelector(".plan");
          const { left, top } = plan.querySelector("svg").getBoundingClientRect();
          const [across, down] = getElement(plan).px([x, y]);
          return [left + across, top + down];
        }""",
        [x, y],
    )


def draws(user, *points):
    for point in points:
        user.page.mouse.click(*on_plan(user, *point))


def drags(user, start, end):
    user.page.mouse.move(*on_plan(user, *start))
    user.page.mouse.down()
    user.page.mouse.move(*on_plan(user, *end), steps=4)
    user.page.mouse.up()


def saved(user, name):
    return tomllib.loads((user.app.folder / "houses" / name / "building.toml").read_text(encoding="utf-8"))


def test_a_plan_in_dxf_is_drawn_on_and_edited(user, tmp_path):
    def member(name):
        return user.page.locator(f".member[data-name='{name}']")

    (tmp_path / "cut.dxf").write_bytes((EXAMPLES / "house-plan.dxf").read_bytes()[:500])
    user.visit()
    user.drops(tmp_path / "cut.dxf", zone=1)
    user.sees("cut.dxf", ".notice")
    user.drops(EXAMPLES / "house-plan.dxf", zone=1)
    user.chooses("Storeys", "2")
    user.clicks("Read the plan")
    user.arrives("houses")
    before = saved(user, "house-plan")
    last = len(before["walls"])

    user.clicks("Wall")
    user.chooses("Grid", "50 cm")
    expect(user.page.locator(".q-menu")).to_have_count(0)
    draws(user, (2.05, 12.45), (4.95, 12.55))
    expect(user.cell(last, "along")).to_have_text("2 12.5; 5 12.5")
    user.clicks("Select")
    expect(user.page.locator(".handle")).to_have_count(2)
    drags(user, (5, 12.5), (5.95, 12.45))
    expect(user.cell(last, "along")).to_have_text("2 12.5; 6 12.5")
    user.types_in(user.cell(last, "thickness"), "23")
    expect(user.cell(last, "thickness")).to_have_text("23 cm")
    user.types_in(user.cell(last, "along"), "dos")
    user.sees("Write each point as x and y", ".notice")
    expect(user.cell(last, "along")).to_have_text("2 12.5; 6 12.5")
    user.page.reload()
    user.waits()
    wall = saved(user, "house-plan")["walls"][last]
    assert (wall["along"], wall["thickness"], wall["storeys"]) == ([[2, 12.5], [6, 12.5]], "23 cm", [1, 2])

    draws(user, (3, 12.5))
    expect(user.page.locator(".handle")).to_have_count(2)
    user.page.keyboard.press("Delete")
    expect(member(wall["id"])).to_have_count(0)
    user.page.keyboard.press("Control+z")
    expect(member(wall["id"])).to_have_count(1)

    user.clicks("Column")
    expect(user.page.locator("svg.columns")).to_be_visible()
    draws(user, (3.5, 2.5))
    user.sees("Section", ".ag-header-cell")
    user.clicks("Beam")
    expect(user.page.locator("svg.beams")).to_be_visible()
    draws(user, (0, 2.5), (3.5, 2.5))
    user.sees("Cantilever", ".ag-header-cell")
    data = saved(user, "house-plan")
    assert data["beams"][-1]["along"][1] == data["columns"][-1]["at"][0]

    user.opens("Site and materials")
    user.page.get_by_label("v′m").fill("6,5")
    user.page.keyboard.press("Enter")
    expect(user.page.get_by_label("v′m")).to_have_value("6,5 kgf/cm2")
    user.clicks("Add a storey")
    user.sees("Storey 3", ".heading")
    for _step in range(7):
        user.clicks("Undo")
    expect(user.page.get_by_role("button", name="Undo")).to_be_disabled()
    assert saved(user, "house-plan") == before


def test_a_house_is_checked_pushed_and_retrofitted(user, tmp_path):
    user.visit()
    user.drops(EXAMPLES / "masonry-house.toml", zone=1)
    user.arrives("houses")
    user.opens("Retrofit")
    user.clicks("Find the retrofit")
    expect(user.page.get_by_role("progressbar")).to_be_visible()
    user.opens("Members")  # the page answers meanwhile
    expect(user.cell(0, "id")).to_have_text("Y1")
    user.opens("Retrofit")
    user.clicks("Cancel")
    expect(user.page.get_by_role("button", name="Find the retrofit")).to_be_visible()
    assert user.page.locator(".files a").count() == 0

    user.opens("Code check")
    user.clicks("Check the house")
    ours = pl.read_csv(user.downloads("results.csv"))
    theirs = pirca.check(EXAMPLES / "masonry-house.toml", out=tmp_path / "out", formats="csv").files[0]
    assert ours.equals(pl.read_csv(theirs))
    assert len({each.get_attribute("fill") for each in user.page.locator(".results polygon").all()}) > 2
    expect(user.page.frame_locator("iframe").locator("body")).to_contain_text("Casa de dos pisos")

    user.opens("Pushover")
    user.clicks("Push the house")
    expect(user.page.locator(".report figure img").first).to_be_visible()

    user.opens("Prices")
    user.cell(0, "value").click()
    user.page.locator(".ag-cell-inline-editing input").fill("PEN")
    user.cell(1, "value").click()
    user.sees("Go back to Pirca's prices")
    user.page.locator(".ag-cell-inline-editing input").fill("2030-01")
    user.opens("Retrofit")  # with no Enter
    user.chooses("Techniques (all, if blank)", re.compile("mesh"))
    user.page.keyboard.press("Escape")
    user.clicks("Find the retrofit")
    user.sees("PEN", ".q-select")
    expect(user.page.frame_locator("iframe").locator("body")).to_contain_text("2030-01")
    assert ezdxf.read(io.StringIO(user.downloads("masonry.dxf").decode())).modelspace()
    colours = []
    for side in ("Before", "After"):
        user.clicks(side)
        expect(user.page.locator(".plan .key")).not_to_contain_text("Strengthened")
        colours.append(user.page.locator(".plan .results").inner_html())
        user.clicks("Works")
        expect(user.page.locator(".plan .key")).to_contain_text("Strengthened")
    assert colours[0] != colours[1]

    file = user.app.folder / "houses" / "masonry-house" / "building.toml"
    file.write_bytes(file.read_bytes().replace(b"13 cm", b"23 cm"))
    user.sees("Something has changed since the last run")
    assert user.page.locator(".files a").count() == 0


def test_one_column_of_many_is_deleted_and_a_reload_keeps_what_was_being_typed(user):
    user.visit()
    user.drops(EXAMPLES / "concrete-frame.toml", zone=1)
    user.arrives("houses")
    before = saved(user, "concrete-frame")["columns"][0]["at"]
    draws(user, before[1])
    user.clicks("Delete")
    expect(user.page.locator(".member.columns rect")).to_have_count(len(before) - 1)
    assert saved(user, "concrete-frame")["columns"][0]["at"] == [before[0], *before[2:]]
    user.opens("Site and materials")
    user.page.get_by_label("Height (m)").first.fill("2.65")
    user.page.reload()
    expect(user.page.get_by_label("Height (m)").first).to_have_value("2.65 m")
