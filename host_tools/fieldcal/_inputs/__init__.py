"""The files that people write: tasks, probes and sheets of readings."""
