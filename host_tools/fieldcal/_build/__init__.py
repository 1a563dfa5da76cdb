"""From the firmware's source to the files on a board's flash."""
