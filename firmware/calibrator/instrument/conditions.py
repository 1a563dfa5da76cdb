"""What a true reading or output depends on: the battery and the Ω source's excitation."""

from calibrator import const
from calibrator.errors import BadSignal, Fault

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board

# The processor's converter reads 65,535 at 3.3 V. It sees half of the battery: this is 3.4 V.
_LOW_BATTERY = const(33_760)
# The monitor gives 0 V until an Ω relay closes, then 0.5 V plus the voltage across the reference resistor.
_MONITOR_IS_LIVE = const(5000)
_LEAST_EXCITATION = const(10_645)  # 36 mV
_MOST_EXCITATION = const(53_620)  # 2.2 V
_MONITOR_ZERO = const(9930)
_MONITOR_NOISE = const(300)
_SAMPLES = const(16)
PULSED = "Excitation is pulsed"


class Conditions:
    # Once the operator has chosen to go on with them. Short ones would read as too little current.
    allows_pulses = False

    def __init__(self, board: "Board") -> None:
        self._board = board
        self.restart()

    def check_battery(self) -> None:
        if self._board.battery.read_u16() < _LOW_BATTERY:
            raise Fault("Low battery")

    def restart(self) -> None:
        self._samples, self._least, self._most = 0, 0xFFFF, 0

    def sample_excitation(self) -> bool:
        """Raises if a window of samples has ended badly. True if it ended well, or no Ω source is on."""
        level = self._board.excitation.read_u16()
        self._samples += 1
        least = self._least = min(self._least, level)
        most = self._most = max(self._most, level)
        if level >= _MONITOR_IS_LIVE and self._samples < _SAMPLES:
            # Uneven intervals, so that pulses cannot keep time with the caller's loop.
            self._board.clock.sleep_ms(self._samples)
            return False
        self.restart()
        if level < _MONITOR_IS_LIVE:
            return True
        if most > _MOST_EXCITATION:
            raise Fault("Excitation too high")
        if self.allows_pulses:
            return True
        if most - least > _MONITOR_NOISE + (most - _MONITOR_ZERO >> 2):
            raise BadSignal(PULSED)
        if least < _LEAST_EXCITATION:
            raise BadSignal("Excitation too low")
        return True

    def check_excitation(self) -> None:
        self.restart()
        while not self.sample_excitation():
            self._board.clock.sleep_ms(4)
