"""Fits to the returns of tagged fish."""
