"""Baths, dry blocks and furnaces on the RS-232 port: one protocol a file, the link, and the watch on them."""
