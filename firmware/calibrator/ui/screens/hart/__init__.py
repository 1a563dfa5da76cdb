"""A HART transmitter outside a run."""
