"""A real server on a free loopback port, and a page that may neither fail nor look outside."""

import threading
import time

import httpx
import pytest

from cubage.web.server import Server
from cubage.web.workers import Workers


@pytest.fixture(scope="session")
def serve():
    """Starts a server and gives its address."""
    running = []

    def start(workers=None, opened=None):
        workers = workers or Workers(time_limit=60)
        server = Server("127.0.0.1", 0, workers, opened)
        thread = threading.Thread(target=server.start, daemon=True)
        thread.start()
        running.append((server, workers, thread))
        return server.url

    yield start
    for server, workers, _ in running:
        workers.stop_all()
        server.should_exit = True
    for _, _, thread in running:
        thread.join()


@pytest.fixture(scope="session")
def url(serve):
    return serve()


@pytest.fixture(scope="session")
def api(url):
    with httpx.Client(base_url=f"{url}api/", timeout=120, trust_env=False) as client:
        yield client


@pytest.fixture
def endless_model():
    """No bound helps here, so a solve goes on until it is stopped."""
    ranges = "".join(f"{name} = [1, 1000000]\n" for name in "abcd")
    return f'maximize = "sin(a * b + c * d) + sin(a * c - b * d)"\n[variables]\n{ranges}'


@pytest.fixture
def eventually():
    def wait_for(condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.01)

    return wait_for


@pytest.fixture
def blank_page(browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    page, complaints, addresses = context.new_page(), [], []
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("console", lambda note: note.type == "error" and complaints.append(note.text))
    page.on("request", lambda request: addresses.append(request.url.removeprefix("blob:")))
    yield page
    context.close()
    assert complaints == []
    assert [each for each in addresses if not each.startswith("http://127.0.0.1:")] == []


@pytest.fixture
def page(blank_page, url):
    blank_page.goto(url)
    blank_page.wait_for_selector(".recommendation")
    return blank_page
