"""Starting the course and the tools, and checking an installation."""
