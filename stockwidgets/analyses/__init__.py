"""The public analyses: read a table, call the core, and give a result that explains itself."""
