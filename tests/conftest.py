"""What every test folder shares: a seeded Hypothesis profile, and a real browser."""

import gc
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks every module and test that has been loaded


@pytest.fixture(scope="session")
def browser():
    """The Chromium on PATH, or else Playwright's own. Only CI insists on having one."""
    from playwright.sync_api import Error, sync_playwright

    installed = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=installed)
        except Error as error:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            cause = error.message.splitlines()[0]
            give_up(f"no Chromium to drive; run `playwright install chromium` ({cause})")
        yield chromium
        chromium.close()
