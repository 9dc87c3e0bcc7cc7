"""Takes the pictures in docs/pictures, in Spanish. It needs chromium on the path."""

import io
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from running_app import App, User

PICTURES = Path(__file__).parent / "pictures"


def take(user: User, name: str) -> None:
    user.page.mouse.move(0, 0)
    user.page.wait_for_timeout(1500)
    picture = Image.open(io.BytesIO(user.page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)


def take_all(user: User) -> None:
    for position, kind in enumerate(("surveys", "houses")):
        user.visit()
        user.page.get_by_role("button", name="Abrir el ejemplo").nth(position).click()
        user.arrives(kind)
        if kind == "surveys":
            take(user, "map")
    user.opens("Verificación")
    user.clicks("Verificar la vivienda")
    user.sees("results.csv")
    take(user, "house")
    user.page.goto(user.page.locator("iframe").evaluate("frame => frame.src").partition("#")[0])
    user.page.set_viewport_size({"width": 900, "height": 700})
    take(user, "report")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        app = App(Path(folder, "work"), "es")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        try:
            take_all(User(browser.new_page(viewport={"width": 1366, "height": 700}), app))
        finally:
            app.kill()
