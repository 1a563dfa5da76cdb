"""The controllers of baths and dry blocks, one file a protocol, and the RS-232 line that leads to them."""

from fieldcal._simulator.bench.controllers.controller import Controller
from fieldcal._simulator.bench.controllers.eurotherm import Eurotherm
from fieldcal._simulator.bench.controllers.fluke_scpi import FlukeScpi
from fieldcal._simulator.bench.controllers.hart_ascii import HartAscii
from fieldcal._simulator.bench.controllers.julabo import Julabo
from fieldcal._simulator.bench.controllers.yudian import Yudian

PROTOCOLS: dict[str, type[Controller]] = {
    kind.protocol: kind for kind in (HartAscii, FlukeScpi, Julabo, Eurotherm, Yudian)
}
