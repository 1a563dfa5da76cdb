"""What the cells mean: the tables in a sheet, their columns and their rows."""
