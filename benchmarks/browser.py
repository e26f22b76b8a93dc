"""Starts `beamstab serve` and Chromium, for the page's tests and its benchmark."""

import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).parent.parent
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
]


@contextmanager
def served(folder: Path, *arguments: str) -> Iterator[str]:
    """The address of a page that is served from this folder on a free port. It must end without a complaint."""
    command = [sys.executable, "-m", "beamstab", "serve", *arguments, "--port", "0", "--no-browser"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    log = folder.with_name(f"{folder.name}.log")
    with log.open("w") as errors:
        server = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=errors, text=True
        )
    assert server.stdout is not None
    try:
        address = re.search(r"http://\S+", server.stdout.readline())
        assert address, log.read_text()
        yield address[0]
    finally:
        server.send_signal(signal.SIGTERM)
        try:
            server.communicate(timeout=60)
        finally:
            server.kill()
    assert log.read_text() == ""


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def settle(page: Page) -> None:
    """Waits until the page has its headlines, nothing on it is stale, and the elevation has found its size."""
    page.wait_for_function(
        """() => {
            const canvas = document.querySelector(".canvas");
            const width = canvas?.firstChild?.width.baseVal.value;
            const fits = canvas && (!width || width === canvas.clientWidth);
            return fits && !document.querySelector("[data-state=stale]");
        }"""
    )


def middle(page: Page, handle: str) -> tuple[float, float]:
    """The pixel of a handle of the elevation, such as "restraints.2.x"."""
    return page.evaluate(
        """key => {
            const box = document.querySelector(`[data-key="handle.${key}"] .reach`).getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2];
        }""",
        handle,
    )
