import http.client
import json
import os

import psutil
import pytest

from pirca.app.guard import MOST_UPLOADED
from pirca.app.workspace import Work, safe_name
from pirca.core.errors import InputError

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def ask(app, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", app.port)
    try:
        connection.request(
            method, path, headers={name.replace("_", "-"): each for name, each in headers.items()}
        )
        with connection.getresponse() as answer:
            return answer.status, answer.headers, answer.read()
    finally:
        connection.close()


def test_it_listens_on_loopback_only(app):
    sockets = psutil.Process(app.process.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "other.invalid"}, 403),
        ({"Origin": "http://other.invalid"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec_Fetch_Site": "cross-site", "Sec_Fetch_Dest": "script"}, 403),
        ({"Sec_Fetch_Site": "cross-site", "Sec_Fetch_Dest": "document"}, 200),
    ],
)
def test_other_hosts_and_origins_are_refused(app, headers, status):
    assert ask(app, **headers)[0] == status


def test_so_are_their_sockets(app):
    assert ask(app, SOCKET, Origin=app.address, **UPGRADE)[0] == 101
    assert ask(app, SOCKET, Origin="http://other.invalid", **UPGRADE)[0] == 403


def test_uploads_are_limited_before_they_are_read(app):
    assert ask(app, method="POST", Content_Length=str(2 * MOST_UPLOADED))[0] == 413
    assert ask(app, method="POST", Transfer_Encoding="chunked")[0] == 411


def test_only_the_working_folder_is_served_and_no_users_file_as_a_page(app):
    (secret := app.folder.parent / "secret.txt").write_text("secret", encoding="utf-8")
    (app.folder / "own.html").write_text("<script></script>", encoding="utf-8")
    assert "attachment" in ask(app, "/files/own.html")[1]["Content-Disposition"]
    paths = ["../secret.txt", "%2e%2e/secret.txt", "..%5csecret.txt", secret.as_posix()]
    if os.name != "nt":
        (app.folder / "link.txt").symlink_to(secret)
        (folder := app.folder / "houses" / "linked").mkdir(parents=True)
        (folder / "building.toml").symlink_to(secret)
        paths.append("link.txt")
        assert b"links to files outside" in ask(app, "/houses/linked")[2]
    assert {ask(app, f"/files/{path}")[0] for path in paths} == {404}


@pytest.mark.parametrize(
    ("name", "safe"),
    [("../../a", "a"), ("C:\\a", "C-a"), ("CON.csv", "_CON.csv"), ("..", "_"), ("Año 1", "Año 1")],
)
def test_names_stay_in_their_folder_on_windows_too(name, safe):
    assert safe_name(name) == safe


def test_undo_spares_an_edit_made_outside(tmp_path):
    work, file = Work(tmp_path), tmp_path / "building.toml"
    work.change({file: b"ours"})
    file.write_bytes(b"theirs")
    with pytest.raises(InputError, match="changed outside"):
        work.undo()
    assert file.read_bytes() == b"theirs"


def test_the_apps_own_files_carry_a_version(tmp_path):
    Work(tmp_path).choose(pga=0.2)
    record = json.loads((tmp_path / "app.json").read_bytes())
    assert record == {"pga": 0.2, "format": "pirca-app", "version": 1}
    (tmp_path / "app.json").write_text(json.dumps(record | {"version": 2}), encoding="utf-8")
    with pytest.raises(InputError, match="newer Pirca"):
        Work(tmp_path).choose(pga=0.3)
