"""The source's routes for process signals: mA, V and the mA sink. A run gives only sensors' signals."""

from calibrator import const
from calibrator.drivers.ad5421 import AD5421
from calibrator.drivers.ad5422 import AD5422
from calibrator.instrument.source import SENSOR_ROUTES, Route

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board


def _current_dac(board: "Board") -> AD5422:
    return AD5422(board.analog_spi, board.process_select, True)


def _voltage_dac(board: "Board") -> AD5422:
    return AD5422(board.analog_spi, board.process_select, False)


def _sink_dac(board: "Board") -> AD5421:
    return AD5421(board.analog_spi, board.sink_select)


EVERY_ROUTE = dict(
    SENSOR_ROUTES,
    mA=Route("source 24 mA", 0x20, _current_dac, 0, 24_000_000),
    V=Route("source 10 V", 0x40, _voltage_dac, 0, 10_000_000),
    sink=Route("sink 24 mA", 0x80, _sink_dac, 3_200_000, 24_000_000),
)
