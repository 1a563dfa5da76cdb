"""A person at the page. The bench's operator decides; everything is seen and done through the browser."""

import base64
import copy
import re

from fieldcal._build.firmware_files import FONT
from fieldcal._simulator.bench.chips.st75256 import WIDTH
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.screen_reader import ScreenReader
from fieldcal._simulator.panel.watched_scene import WatchedScene
from support.panel import until

_CANVAS_AS_STRIPS = """() => {
  const { data } = document.getElementById("display").getContext("2d").getImageData(0, 0, 240, 160);
  const strips = new Uint8Array(240 * 20);
  for (let at = 0; at < 240 * 160; at++) {
    const y = Math.floor(at / 240);
    if (data[4 * at + 3]) strips[(y >> 3) * 240 + (at % 240)] |= 1 << (y & 7);
  }
  return btoa(String.fromCharCode(...strips));
}"""
READER = ScreenReader(FONT.read_bytes())


class Glass:
    def __init__(self, pixels):
        self._strips = base64.b64decode(pixels)

    def page(self, index):
        return self._strips[index * WIDTH :][:WIDTH]


def read_screen(pixels):
    return READER.read(Glass(pixels))


def canvas_pixels(page):
    return page.evaluate(_CANVAS_AS_STRIPS)


class Clicker:
    """The operator works on a twin of the bench, and each change to the twin is made on the page."""

    def __init__(self, page, sim, task):
        self._page, self._sim = page, sim
        self.twin = WatchedScene(task)
        self._done = {"placed": ("", ""), "setting": None}
        self._keys, self._speed = [], ""
        circuit = Circuit(self.twin, Flash())
        self._display = circuit.display
        circuit.press = self._keys.append
        reader = copy.copy(READER)
        reader.read = lambda _display: self._steady_screen()
        self.operator = Operator(circuit, reader, task["name"], self._own_answer)

    def calibrate(self):
        self._set_speed("×10")
        until(lambda: self._step() or self.operator.has_finished, 120)

    def _step(self):
        self.twin.clock.microseconds += 1_000_000
        # The operator looks only at a display that has changed.
        self._display.changes += 1
        self.operator.act()
        self._follow_twin()
        self._set_speed("×10" if self._keys else "Max")
        while self._keys:
            self._click(f'[data-key="{self._keys.pop()}"]')

    def _set_speed(self, label):
        if label != self._speed:
            self._click(f'#speeds >> text="{label}"')
            self._speed = label

    def _click(self, selector):
        with self._page.expect_response("**/do/*") as response:
            self._page.click(selector, force=True)
        assert response.value.ok, response.value.text()

    def _steady_screen(self):
        """Once the firmware has answered the last key, and not half drawn."""
        seen = []

        def is_steady():
            later = self._sim.view()["seconds"]
            until(lambda: self._shown_seconds() > later)
            seen.append(read_screen(canvas_pixels(self._page)))
            wording = [re.sub(r"[-\d.]", "", str((one.body, one.soft_keys))) for one in seen[-2:]]
            return len(wording) == 2 and wording[0] == wording[1]

        until(is_steady)
        return seen[-1]

    def _shown_seconds(self):
        hours, minutes, seconds = map(int, self._page.inner_text("#elapsed").split(":"))
        return 3600 * hours + 60 * minutes + seconds

    def _own_answer(self, screen):
        if "Is warm" in screen.soft_keys:
            return "Is warm"
        found = re.search(r"value of (.+?), in", screen.body)
        if found and found[1] in self.twin.units and "> _" in screen.rows:
            return self._page.inner_text(f'#units tr:has-text("{found[1]}") .lcd').split()[0]
        return None

    def _follow_twin(self):
        twin, page, done = self.twin, self._page, self._done
        if (twin.heat_kind, twin.reference) != done["placed"]:
            for control, value in (("#reference", twin.reference), ("#heat-kind", twin.heat_kind)):
                page.select_option(control, value)
            page.wait_for_selector(f'#heat-kind [value="{twin.heat_kind}"][selected]', state="attached")
        setting = twin.heat and twin.heat.setting
        if setting != done["setting"] and setting is not None and twin.heat_kind != "cell":
            page.fill("#heat-setting", str(setting))
            self._click("#heat-form button")
        done.update(placed=(twin.heat_kind, twin.reference), setting=setting)
