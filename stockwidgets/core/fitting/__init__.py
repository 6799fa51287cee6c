"""Estimates from data, with their limits."""
