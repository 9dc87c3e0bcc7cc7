"""`pirca app`: the pages and the working folder's files, on loopback."""

import os
import socket
import tempfile
import webbrowser
from pathlib import Path

from pirca.app.guard import Guard
from pirca.app.session import said, session
from pirca.app.workspace import Workspace, read_record
from pirca.core.errors import InputError
from pirca.core.messages import LANGUAGES, Language, _

_USUAL_PORT = 8765


def serve(
    folder: str | None, port: int | None, lang: Language, *, is_lang_chosen: bool, opens_browser: bool
) -> None:
    """Until Ctrl-C."""
    session.workspace = workspace = Workspace(Path(folder) if folder else Path.home() / "Pirca")
    kept = read_record(workspace.folder / "app.json").get("lang")
    session.lang = lang if is_lang_chosen else next((each for each in LANGUAGES if each == kept), lang)
    # Libraries, here and in the workers, then keep their own files in the working folder too.
    tempfile.tempdir = str(workspace.scratch)
    os.environ |= dict.fromkeys(
        ("TMPDIR", "MPLCONFIGDIR", "XDG_CACHE_HOME", "NICEGUI_STORAGE_PATH"), str(workspace.scratch)
    )
    listener = _listening(port)
    port = listener.getsockname()[1]
    address = f"http://127.0.0.1:{port}"

    import uvicorn

    from pirca.app.routes import application

    def announce() -> None:
        print(said(_("Pirca is at {address}", address=address)))
        print(
            said(
                _(
                    "Your work is kept in {path}. Leave this window open; Ctrl-C stops Pirca.",
                    path=workspace.folder,
                )
            ),
            flush=True,
        )
        session.quick.start()
        if opens_browser:
            webbrowser.open(address)

    settings = uvicorn.Config(
        Guard(application(announce), port), log_level="warning", timeout_graceful_shutdown=2
    )
    try:
        uvicorn.Server(settings).run([listener])
    except KeyboardInterrupt:
        pass
    finally:
        session.quick.stop()
        session.slow.stop()


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", _USUAL_PORT if port is None else port))
    except (OSError, OverflowError) as error:
        if port is None:
            return _listening(0)
        raise InputError(
            _("Port {port} cannot be used. Choose another, or leave --port out.", port=port)
        ) from error
