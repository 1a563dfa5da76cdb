"""The specification of each procedure."""

from calibrator.procedures.specifications.jjf1183 import Transmitter, TransmitterWithSensor
from calibrator.procedures.specifications.jjf1407 import Wbgt
from calibrator.procedures.specifications.mongolia_081 import Online
from calibrator.procedures.specifications.switch import Switch
from calibrator.procedures.specifications.tianjin_thermometer import Thermometer

PROCEDURES = {
    "transmitter": Transmitter(),
    "transmitter-with-sensor": TransmitterWithSensor(),
    "thermometer": Thermometer(),
    "wbgt": Wbgt(),
    "online": Online(),
    "switch": Switch(),
}
