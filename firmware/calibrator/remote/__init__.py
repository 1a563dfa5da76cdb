"""SCPI on the USB serial port.

A table of commands has a row for each: its header as the manual prints it, the function that obeys it, and a
reader for each argument. The function is given the session and the arguments, and returns the reply if any.
"""
