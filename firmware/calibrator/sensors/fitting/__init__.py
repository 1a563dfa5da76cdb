"""Makes a sensor's tables from its reference function or its certificate."""
