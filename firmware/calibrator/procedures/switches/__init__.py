"""Temperature switches. A cycle, which is a ramp to the trip and one back, counts as a pass of a point."""
