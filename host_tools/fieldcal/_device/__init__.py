"""A calibrator on a serial port: finding it, the link, installing, pushing and pulling."""
