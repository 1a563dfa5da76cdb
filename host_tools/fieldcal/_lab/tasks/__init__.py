"""The laboratory's tasks, and the standards and heat sources that they share."""
