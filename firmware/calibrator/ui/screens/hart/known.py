"""What is known of the transmitter on the loop.

It is handed on after this module has been emptied. So it is plain data, with no methods.
"""


class Known:
    def __init__(self, is_powered: bool, has_our_resistor: bool) -> None:
        self.is_powered = is_powered
        self.has_our_resistor = has_our_resistor
        self.identity = b""
        self.polling_address = 0
        # None until it has been read, with the span: the °C at 4 and 20 mA, or empty for another quantity.
        self.tag: str | None = None
        self.span: list[int] = []
        # Whether manual work has yet to take the loop over: after connecting, and after a trim.
        self.is_new = True
        # What was being sourced before a trim, and is to come back: a sensor, or None, and its °C.
        self.sensor: str | None = None
        self.asked = 0
