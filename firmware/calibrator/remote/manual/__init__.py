"""The commands of manual work."""
