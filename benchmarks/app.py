"""From a keystroke to the new instant K in a real browser, at rest and during a solve."""

import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from browsing import LAPTOP, chromium, field, running_app, settled

# In the page itself, so that the driver's own delays do not count.
WATCH = """() => {
  window.delays = [];
  document.addEventListener("keydown", ({ timeStamp }) => (window.pressed = timeStamp), true);
  const shown = () => requestAnimationFrame(() => delays.push(performance.now() - pressed));
  new MutationObserver(shown).observe(document.querySelector("#instant-k div"), { childList: true });
}"""


def delays(page):
    page.evaluate("delays.length = 0")
    for digit in "123456789" * 2:
        field(page, "crack.depth").select_text()
        page.keyboard.press(digit)
        settled(page)
        page.wait_for_timeout(50)
    found = page.evaluate("delays")
    return f"median {statistics.median(found):.0f} ms, longest {max(found):.0f} ms"


def main():
    with running_app() as (_, address), chromium() as browser:
        page = browser.new_page(viewport=LAPTOP)
        page.goto(address)
        settled(page)
        page.evaluate(WATCH)
        print("At rest:", delays(page))
        field(page, "mesh.tolerance").evaluate("input => (input.closest('details').open = true)")
        field(page, "mesh.tolerance").fill("0.0005")
        page.click('[data-task="run"]')
        page.get_by_text("Refining").wait_for()
        print("During a solve:", delays(page))


if __name__ == "__main__":
    main()
