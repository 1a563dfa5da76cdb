"""Estimates the stack that the firmware takes on a Pico.

`noting` builds a firmware whose every function calls `stack_gauge`, and `sessions` leads it everywhere.
"""
