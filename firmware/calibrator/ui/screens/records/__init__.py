"""Stored records and their results."""
