"""Stored tasks, and making, copying and editing one on the spot."""
