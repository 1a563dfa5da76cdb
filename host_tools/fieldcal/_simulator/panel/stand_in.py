"""The bench's operator, at the service of a person at the panel."""

import copy
import re
from collections.abc import Callable

from fieldcal._build.firmware_files import FONT
from fieldcal._errors import FieldcalError
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.bench.screen_reader import ScreenReader, ScreenText

# Simulated seconds in which an operator who has something to do has begun it.
_REACTION_S = 1.5


class StandIn:
    """Does one job at a time: a whole run, or what the present screen asks for."""

    def __init__(self, circuit: Circuit, on_stop: Callable[[], None]) -> None:
        self._circuit = circuit
        self._on_stop = on_stop
        self._reader = ScreenReader(FONT.read_bytes())
        self._operator: Operator | None = None
        self._stops_at_s: float | None = None
        self.problem = ""

    @property
    def has_taken_over(self) -> bool:
        return self._operator is not None and self._stops_at_s is None

    def take_over(self, task_name: str) -> None:
        self._begin(Operator(self._circuit, self._reader, task_name, _clear_half_typed), None)

    def obey_screen(self, task_name: str) -> None:
        """Works the bench or types the number. To choose and to confirm is left to the person."""
        clock = self._circuit.scene.clock

        def type_only(key: str) -> None:
            if len(key) == 1 or key == "DEL":
                self._circuit.press(key)
                self._stops_at_s = clock.seconds + _REACTION_S
            else:
                self.stop()

        restrained = copy.copy(self._circuit)
        restrained.press = type_only  # type: ignore[method-assign]
        self._begin(
            Operator(restrained, self._reader, task_name, _clear_half_typed), clock.seconds + _REACTION_S
        )

    def _begin(self, operator: Operator, stops_at_s: float | None) -> None:
        self._operator, self._stops_at_s, self.problem = operator, stops_at_s, ""

    def stop(self) -> None:
        if self.has_taken_over:
            self._on_stop()
        self._operator, self.problem = None, ""

    def act(self) -> None:
        """Called whenever the firmware waits. An operator at a loss stops, but not the simulator."""
        if not (operator := self._operator):
            return
        problem = ""
        try:
            operator.act()
        except FieldcalError as error:
            problem = str(error)
        except LookupError:
            problem = f"the simulated operator cannot follow this screen: {operator.screen.body}"
        is_late = self._stops_at_s is not None and self._circuit.scene.clock.seconds > self._stops_at_s
        if problem or operator.has_finished or is_late:
            self.stop()
            self.problem = problem


def _clear_half_typed(screen: ScreenText) -> str | None:
    return "DEL" if any(re.fullmatch(r"> (-|-?[\d.]+)_", row) for row in screen.rows) else None
