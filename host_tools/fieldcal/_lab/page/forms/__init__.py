"""Forms whose fields are the keys of a task or details file. The checks are those of the files."""
