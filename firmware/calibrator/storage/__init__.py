"""Tasks, probes, settings, the run in progress and records, on flash."""
