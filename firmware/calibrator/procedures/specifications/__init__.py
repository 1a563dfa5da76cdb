"""Each module here describes one text, in the terms of `description`."""
