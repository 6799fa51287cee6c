import os

import pytest
from jupyter_driver import QUIET, find_browser, server, watched_page
from playwright.sync_api import Error, sync_playwright


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=find_browser(), args=QUIET)
        except Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("No browser: install Chromium, or set STOCKWIDGETS_BROWSER to its path.")
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    page = watched_page(browser)
    yield page
    page.context.close()
    assert page.outside == []


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("my cöurse")


@pytest.fixture(scope="module")
def lab(browser, folder, tmp_path_factory):
    with server(
        ["stockwidgets", "lab", folder, "--no-browser"], tmp_path_factory.mktemp("lab")
    ) as site:
        yield site


@pytest.fixture(scope="module")
def app(browser, folder, tmp_path_factory):
    with server(
        ["stockwidgets", "app", folder, "--no-browser"], tmp_path_factory.mktemp("app")
    ) as site:
        yield site
