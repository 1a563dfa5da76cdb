"""Records on the PC: sealing, loading, and their findings in words."""
