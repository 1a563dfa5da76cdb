"""A scene that remembers what was done to it, and can be set up anew while the calibrator stays on."""

from typing import Any

from fieldcal._simulator.bench.scene import Scene

_SEED = 1


class WatchedScene(Scene):
    def __init__(self, task: dict[str, Any]) -> None:
        super().__init__(task, _SEED)

    def set_up(self, task: dict[str, Any]) -> None:
        # On a spare first, so that a task the bench has no model for leaves this scene whole.
        Scene(task, _SEED)
        super().set_up(task)
        self.task = task
        self.heat_kind = self.reference = ""

    def probe_signal(self, unit: str) -> float | None:
        """A person can take a probe to where its model ends. It then reads as broken."""
        try:
            return super().probe_signal(unit)
        except ValueError:
            return None

    def place_sensors(self, kind: str, standard: str) -> None:
        super().place_sensors(kind, standard)
        self.heat_kind, self.reference = kind, standard
