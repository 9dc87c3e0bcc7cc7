"""The app's addresses."""

from collections.abc import Callable
from pathlib import Path

from fastapi import FastAPI, HTTPException
from fastapi.responses import FileResponse, Response
from nicegui import app, ui

from pirca.app.frame import Notice, frame
from pirca.app.home import home_page
from pirca.app.house.page import house_page
from pirca.app.session import session
from pirca.app.survey.page import survey_page
from pirca.core.errors import InputError, words_of
from pirca.report.html import rendered

_STATIC = Path(__file__).parent / "static"
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">'
    '<path fill="#1F4E6B" d="M0 2h7v5H0zM8 2h8v5H8zM0 8h10v6H0zM11 8h5v6h-5z"/></svg>'
)


def application(on_start: Callable[[], None]) -> FastAPI:
    served = FastAPI(openapi_url=None)
    served.get("/files/{path:path}")(_file)
    served.get("/app.css")(_styles)
    served.get("/app.js")(_scripts)
    ui.page("/")(home_page)
    ui.page("/surveys/{name}", response_timeout=30)(_or_why_not(survey_page))
    ui.page("/houses/{name}", response_timeout=30)(_or_why_not(house_page))
    ui.add_head_html('<link rel="stylesheet" href="/app.css"><script src="/app.js"></script>', shared=True)
    app.on_startup(on_start)
    ui.run_with(
        served,
        title="Pirca",
        favicon=_ICON,
        tailwind=False,
        reconnect_timeout=20,
        show_welcome_message=False,
        gzip_middleware_factory=None,
    )
    return served


def _or_why_not(page: Callable[[str], None]) -> Callable[[str], None]:
    def shown(name: str) -> None:
        try:
            page(name)
        except InputError as error:
            frame()
            Notice().show(words_of(error))

    return shown


def _styles() -> Response:
    reports = rendered("report.css", "en") + rendered("map.css", "en")
    own = (_STATIC / "app.css").read_text(encoding="utf-8")
    return Response(f".report {{ {reports} }}\n{own}", media_type="text/css")


def _scripts() -> Response:
    own = (_STATIC / "app.js").read_text(encoding="utf-8")
    return Response(f"{rendered('map.js', 'en')}\n{own}", media_type="text/javascript")


def _file(path: str) -> FileResponse:
    """Only Pirca's own reports are shown. The rest are downloads, so no user's file runs as a page."""
    parts = path.split("/")
    # Checked before the disk is asked, since on Windows a path may name another computer.
    if any(not part or part[0] == "." or set(part) & set("\\:\0") for part in parts):
        raise HTTPException(404)
    file = session.workspace.folder.joinpath(*parts)
    if not (session.workspace.holds(file) and file.is_file()):
        raise HTTPException(404)
    is_report = file.name == "report.html" and parts[2:3] == ["results"]
    return FileResponse(
        file, filename=None if is_report else file.name, headers={"Cache-Control": "no-store"}
    )
