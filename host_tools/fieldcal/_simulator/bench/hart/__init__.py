"""A HART loop on the virtual clock: the line, the calibrator's modem, transmitters and another master."""
