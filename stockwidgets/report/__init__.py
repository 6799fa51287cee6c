"""The decision brief."""
