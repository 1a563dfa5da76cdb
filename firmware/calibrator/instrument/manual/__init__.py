"""The calibrator without a task."""
