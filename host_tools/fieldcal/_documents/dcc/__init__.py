"""The certificate as a PTB Digital Calibration Certificate 3.3.0, with quantities in D-SI."""

from xml.etree.ElementTree import Element, indent, tostring

from fieldcal._documents.calibration import Calibration
from fieldcal._documents.dcc.administrative import AdministrativeWriter
from fieldcal._documents.dcc.elements import add
from fieldcal._documents.dcc.measurement import MeasurementWriter

_ROOT = {
    "xmlns:dcc": "https://ptb.de/dcc",
    "xmlns:si": "https://ptb.de/si",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": "https://ptb.de/dcc https://ptb.de/dcc/v3.3.0/dcc.xsd",
    "schemaVersion": "3.3.0",
}


def dcc(job: Calibration) -> bytes:
    root = Element("dcc:digitalCalibrationCertificate", _ROOT)
    AdministrativeWriter(job).administrative_data(add(root, "administrativeData"))
    listed = add(root, "measurementResults")
    for unit, stage, found in job.series():
        MeasurementWriter(job).measurement(listed, unit, stage, found)
    indent(root)
    data: bytes = tostring(root, "utf-8", xml_declaration=True)
    return data + b"\n"
