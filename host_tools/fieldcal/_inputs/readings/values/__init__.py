"""From a number as it is written to the value that it stands for."""
