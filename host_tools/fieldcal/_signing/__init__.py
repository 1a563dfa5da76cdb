"""Digital signatures on a PDF and a DCC. The libraries are slow to load, so import this only to use it."""
