"""Manual work: the home screen, the inputs and the source."""
