import pytest
from running_app import App, User


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    running = App(tmp_path_factory.mktemp("app") / "work")
    yield running
    running.kill()


@pytest.fixture
def user(page, app):
    yield User(page, app)
    assert "Traceback" not in app.errors
