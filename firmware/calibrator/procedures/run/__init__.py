"""The steps of a run, as the operator is led through them."""
