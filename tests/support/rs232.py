"""The bench's heat sources, and a PC's end of their cable on the virtual clock."""

from fieldcal._simulator.bench.scene import Scene


def bath(protocol, name="BATH-1", **keys):
    return {"id": name, "kind": "bath", "range": ["-30", "250"], "protocol": protocol} | keys


def scene_with(*heat_sources, seed=1):
    return Scene({"procedure": "thermometer", "units": [], "heat_sources": list(heat_sources)}, seed)


class Terminal:
    def __init__(self, protocol, seed=1, **keys):
        self.scene = scene_with(bath(protocol, **keys), seed=seed)
        self.controller, self.port = self.scene.controllers["BATH-1"], self.scene.rs232
        self.port.format = self.controller.format

    def wait(self, seconds):
        """A second at a time, as the firmware does."""
        left_us = round(seconds * 1e6)
        while left_us:
            self.scene.clock.microseconds += min(left_us, 1_000_000)
            left_us -= min(left_us, 1_000_000)
            self.port.timeline.catch_up()

    def read(self):
        buffer = bytearray(256)
        return bytes(buffer[: self.port.readinto(buffer) or 0])

    def ask(self, request, seconds=0.4):
        self.read()
        self.port.write(request)
        self.wait(seconds)
        return self.read()

    def settled(self):
        """The true temperature, without its fluctuation, after half an hour."""
        self.wait(1800)
        return self.controller.heat.level()
