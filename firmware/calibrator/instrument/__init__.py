"""Source and measure functions, in units rather than codes."""
