"""Chips, wiring, heat sources and units under test, in floats.

Nothing here imports the firmware, so that an error in it cannot cancel itself.
"""
