"""A quick task as typed so far.

The panel keeps it after this module has been unloaded and emptied. So it is plain data, with no methods.
"""


class Draft:
    def __init__(self) -> None:
        self.tag = ""
        self.procedure = "transmitter"
        self.sensor = "Pt100"
        self.low, self.high = "0", "100"
        self.output, self.with_hart = "4-20mA", False
        self.polling_address = 0
        # The term is "of_span", in per cent, "fixed", in °C, or empty for no tolerance.
        self.tolerance, self.tolerance_term = "0.5", "of_span"
        self.points = "5"
        # A probe's name, or empty for typed readings.
        self.reference = ""
