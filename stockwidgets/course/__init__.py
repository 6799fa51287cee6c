"""The course: launching it, its exercises, progress, and the class summary."""
