"""The app on 10,000 invented houses, in Chromium, beside the command that gives the same results.

Run: python -m benchmarks.app_survey
It needs chromium on the path. Exits with 1 if the server ever takes a second to answer.
"""

import re
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import polars as pl
from playwright.sync_api import sync_playwright

from benchmarks.side_by_side import machine, run, seconds
from tests.running_app import App, User

HOUSES = 10_000
EXAMPLE = Path(__file__).parent.parent / "examples" / "invented-neighbourhood.xlsx"


def write(folder: Path) -> None:
    """The example neighbourhood, over and over, with a point for each house."""
    sheets = pl.read_excel(EXAMPLE, sheet_id=0, read_options={"header_row": 2}, infer_schema_length=0)
    copies = pl.DataFrame({"copy": range(HOUSES // 100)})
    for position, (name, table) in enumerate(sheets.items()):
        if table.height > 1:
            code = table.columns[0]
            table = copies.join(table, how="cross", maintain_order="left_right")
            table = table.with_columns(pl.format("{}-{}", code, "copy").alias(code)).drop("copy")
            if not position:
                at = pl.int_range(HOUSES)
                table = table.head(HOUSES).with_columns(
                    lat=-16.4 + at // 100 / 5e3, lon=-71.5 + at % 100 / 5e3
                )
                ids = table[code].implode()
            table = table.filter(pl.col(code).is_in(ids))
        table.write_csv(folder / f"{name}.csv")


def slowest_answer(address: str, work: Callable[[], object]) -> tuple[float, float]:
    """The seconds of the work, and the longest that the server kept a request waiting meanwhile."""
    waits, done, opener = [], threading.Event(), build_opener(ProxyHandler({}))

    def ask() -> None:
        while not (waits and done.wait(0.05)):
            waits.append(seconds(lambda: opener.open(f"{address}/favicon.ico").read()))

    (asking := threading.Thread(target=ask)).start()
    try:
        taken = seconds(work)
    finally:
        done.set()
        asking.join()
    return taken, max(waits)


def steps(user: User, survey: Path) -> list[tuple[str, str, Callable[[], object], str]]:
    """What is done, the command beside it, the action, and the text that shows that it is over."""

    def press(slider: str) -> None:
        user.page.get_by_role("slider", name=slider).click()

    return [
        (
            "drop the files",
            "screen",
            lambda: (user.drops(*survey.iterdir()), user.arrives("surveys")),
            "1–200",
        ),
        ("mend a cell", "screen", lambda: user.types_in(user.cell(0, 2, ".cells"), "x"), "1 problem"),
        ("open the map", "screen", lambda: user.opens("Vulnerability"), "on the map"),
        ("click a house", "screen", lambda: user.cell(0, "id").click(), r"Analyse this house[\s\S]*P11"),
        ("open the earthquake", "scenario", lambda: user.opens("Earthquake"), "PGA 0.35 g, yepez"),
        ("move the PGA", "scenario", lambda: press("PGA"), r"PGA 0.4\d g, yepez"),
        ("open the plan", "plan", lambda: user.opens("Retrofit plan"), "Buildings selected"),
        ("move the budget", "plan", lambda: press("Move the budget"), r"Selected \(\d,?\d{3}\)"),
        (
            "write its reports",
            "plan",
            lambda: (user.clicks("Reports and maps"), user.clicks("Write them")),
            "QGIS",
        ),
    ]


def main(folder: Path) -> int:
    (survey := folder / "survey").mkdir()
    write(survey)
    flags = {"screen": (), "scenario": ("--pga", 0.35), "plan": ("--pga", 0.35, "--budget", 500_000)}
    commands = {
        name: run("-m", "pirca", name, survey, *more, "--format", "html", "--out", folder / name)[0]
        for name, more in flags.items()
    }
    print(f"{machine()}; one run each\n")
    print("| Step | Command (s) | App (s) | Ratio | Slowest answer (s) |\n|---|---|---|---|---|")
    app, worst = App(folder / "work"), 0.0
    try:
        with sync_playwright() as playwright:
            user = User(playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(), app)
            user.visit()
            for name, command, action, end in steps(user, survey):

                def work(action: Callable[[], object] = action, end: str = end) -> None:
                    action()
                    user.sees(re.compile(end))
                    user.waits()

                ours, wait = slowest_answer(app.address, work)
                theirs, worst = commands[command], max(worst, wait)
                print(
                    f"| {name} | {theirs:.1f} | {ours:.1f} | {ours / theirs:.2f} | {wait:.2f} |", flush=True
                )
    finally:
        app.kill()
    return int(worst >= 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(name)))
