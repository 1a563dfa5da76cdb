"""What screens are made of: the display, the keys, lists, questions and entry."""
