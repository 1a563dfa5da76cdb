"""A screen is a function of the panel. It returns the `Visit` to go on to, or None to go back."""
