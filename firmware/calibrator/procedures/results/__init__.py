"""From readings to results and a record. Pure computation, which the PC shares."""
