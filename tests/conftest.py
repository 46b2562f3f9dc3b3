import os
import threading
from http.server import HTTPServer
from pathlib import Path

import pytest
from hypothesis import settings

from coughbook.datasets.downloads import http as download
from tests.building import book, built  # noqa: F401 (fixtures)
from tests.server import Handler

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Whatever needs the real recordings or the built book is slow."""
    for item in items:
        if {"real_data", "built"} & set(item.fixturenames):
            item.add_marker("slow")


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    """No test meets the user's own cache or data."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COUGHBOOK_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("COUGHBOOK_DATA", str(tmp_path_factory.mktemp("data")))
        patch.setenv("COUGHBOOK_PROGRESS", "off")
        patch.delenv("COUGHBOOK_EXAMPLES", raising=False)
        patch.setenv("NO_PROXY", "127.0.0.1")
        yield


@pytest.fixture(autouse=True)
def shared_cache(request, tmp_path_factory, worker_id):
    """All test processes share what they compute from the real recordings."""
    if "real_data" in request.fixturenames and worker_id != "master":
        folder = tmp_path_factory.getbasetemp().parent / "real"
        request.getfixturevalue("monkeypatch").setenv("COUGHBOOK_CACHE", str(folder))


@pytest.fixture
def empty_cache(monkeypatch, tmp_path_factory):
    """Call it to go on with a new cache, so that what follows is really computed."""
    return lambda: monkeypatch.setenv("COUGHBOOK_CACHE", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture(scope="session")
def real_data():
    """The data root with real recordings."""
    named = os.environ.get("COUGHBOOK_TEST_DATA")
    if not named:
        reason = "needs real recordings: run `make test DATA=DIR`"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return Path(named).absolute()


@pytest.fixture
def host(monkeypatch):
    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.files, server.faults, server.asked, server.waits = {}, [], [], []
    server.url = f"http://127.0.0.1:{server.server_port}"
    monkeypatch.setattr(download, "sleep", server.waits.append)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def from_hub(network):
    from coughbook.features.weights import MissingWeightsError, find_weights

    try:
        return find_weights(network)
    except MissingWeightsError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def resnet():
    return from_hub("resnet50")


@pytest.fixture(scope="session")
def whisper():
    return from_hub("whisper-tiny")
