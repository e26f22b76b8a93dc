"""The delay from a drag on the live page to its results, against the analyses' own time. It needs Chromium."""

import io
import tempfile
import time
import tomllib
from pathlib import Path
from statistics import median

from PIL import Image
from playwright.sync_api import Page

import beamstab as bs
from beamstab.io.member_file import example_text
from beamstab.output.units import figures
from benchmarks.browser import chromium, middle, served, settle
from benchmarks.tables import DOCS, markdown, publish

RAFTER = example_text("haunched-rafter")
STAY = 6
"""The restraint that is dragged: the stay at 7.4 m."""
PLACES = [7700, 8000, 8300, 8600, 7100, 6800, 6500, 6200, 8150, 7850, 6950]

# Times from the next movement of the pointer until the rigid-section factor is current again, and until all is.
_STOPWATCH = """() => {
    window.delays = new Promise((resolve) => {
        let start, factor, wasStale;
        addEventListener("pointermove", (event) => (start = event.timeStamp), { once: true, capture: true });
        const observer = new MutationObserver(() => {
            const isStale = document.querySelector("[data-job=rigid]").dataset.state === "stale";
            wasStale ||= isStale;
            if (wasStale && !isStale) factor ??= performance.now() - start;
            if (factor && !document.querySelector("[data-state=stale]")) {
                observer.disconnect();
                resolve([factor, performance.now() - start]);
            }
        });
        observer.observe(document.body, { subtree: true, attributeFilter: ["data-state"] });
    });
}"""

# A message on the page's own socket that the server only acknowledges.
_ROUND_TRIP = """async () => {
    const start = performance.now();
    await new Promise((resolve) => socket.emit("ack", { client_id: "" }, resolve));
    return performance.now() - start;
}"""


def own_times(x: float) -> tuple[float, float, float]:
    """With the stay at x: the rigid-section factor, and the ms that it and all the headlines take in this process."""
    keys = tomllib.loads(RAFTER)
    keys["restraints"][STAY]["x"] = x
    member = bs.Member.from_dict(keys)
    start = time.perf_counter()
    result = bs.buckle(member)
    rigid = time.perf_counter()
    _ = result.flexible_web_factor, result.warnings
    bs.check(member)
    return result.load_factor, 1e3 * (rigid - start), 1e3 * (time.perf_counter() - start)


def measure(page: Page) -> list[list[float]]:
    """For each place, in ms: the two delays, the two own times, and an empty round trip."""
    (left, _), (right, _) = middle(page, "supports.0.x"), middle(page, "supports.1.x")
    x, y = middle(page, f"restraints.{STAY}.x")
    page.mouse.move(x, y)
    page.mouse.down()
    own_times(PLACES[0])
    rows = []
    for place in PLACES:
        factor, *own = own_times(place)
        round_trip = page.evaluate(_ROUND_TRIP)
        page.evaluate(_STOPWATCH)
        page.mouse.move(left + (right - left) * place / 12_000, y)
        delays = page.evaluate("window.delays")
        assert page.locator("[data-job=rigid] .number").text_content() == figures(factor, 4)
        rows.append([*delays, *own, round_trip])
    page.mouse.up()
    return rows


def draw(page: Page) -> None:
    """Saves the page as the manual's picture, with a stay selected. A palette keeps the file small."""
    page.mouse.click(*middle(page, f"restraints.{STAY}.x"))
    page.locator(".card.open").wait_for()
    with Image.open(io.BytesIO(page.screenshot())) as picture:
        few = picture.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
        few.save(DOCS / "pictures/page.png", optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "page")
        folder.mkdir()
        (folder / "rafter.toml").write_text(RAFTER, encoding="utf-8")
        with served(folder, "rafter.toml") as address, chromium() as browser:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(address)
            settle(page)
            draw(page)
            rows = measure(page)
    table = []
    for k, name in enumerate(("the rigid-section factor", "the whole screen")):
        ratios = [row[k] / (row[k + 2] + row[4]) for row in rows]
        times = [f"{median(row[column] for row in rows):.0f}" for column in (k, k + 2, 4)]
        table.append([name, *times, f"{median(ratios):.2f}", f"{min(ratios):.2f} to {max(ratios):.2f}"])
    headings = ["from a drag to", "delay [ms]", "analyses [ms]", "round trip [ms]", "ratio", "range"]
    publish("validation/page.md", "delays", markdown(headings, table))


if __name__ == "__main__":
    main()
