"""Estimates how long the firmware's work takes on a Pico.

A session on the bench is recorded once (`recording`), and then replayed to the firmware with no bench
behind it (`replaying`, with `tape_link` in the firmware's process). `costs` turns what is measured there into
a Pico's time. `sessions` has what is done at the keys, and `rows` picks the waits out of it.
"""
