"""Makes laboratory.png. Needs Chromium: PYTHONPATH=tests python docs/images/draw_laboratory.py"""

import io
from pathlib import Path

from PIL import Image

from support.lab_page import opened
from support.panel import chromium

_PICTURE = Path(__file__).with_name("laboratory.png")


def main() -> None:
    with opened("--example") as url, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 540})
        page.goto(url + "?lang=en")
        page.get_by_role("link", name="TT-101").click()
        plot = page.locator("#errors").bounding_box()
        assert plot
        page.set_viewport_size({"width": 1366, "height": round(plot["y"] + plot["height"]) + 11})
        page.mouse.move(0, 0)
        # A flat background takes a fraction of the bytes.
        page.evaluate("document.querySelector('aside').style.background = '#2b3138'")
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(_PICTURE, optimize=True)
    print(f"{_PICTURE.name}: {_PICTURE.stat().st_size // 1024} KiB")


if __name__ == "__main__":
    main()
