"""A running app, and a real browser on it."""

import json
import shutil
import subprocess
import sys
from contextlib import contextmanager

LAPTOP = {"width": 1366, "height": 680}  # what a browser leaves of a 1366 × 768 screen


@contextmanager
def running_app():
    command = [sys.executable, "-m", "weldk", "app", "--port", "0", "--no-browser", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield server, json.loads(server.stdout.readline())["address"]
        finally:
            server.terminate()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)
    assert path, "these tests need Chromium or Chrome on the PATH"
    with sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-background-networking"]
        )
        yield browser
        browser.close()


def field(page, key):
    return page.locator(f'[data-key="{key}"]')


def settled(page):
    page.wait_for_selector('.cards[aria-busy="false"]', state="attached")
