"""Stored tasks, and making one on the spot."""
