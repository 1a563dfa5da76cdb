"""The front panel in a browser: the simulated calibrator on its bench."""
