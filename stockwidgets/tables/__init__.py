"""Files and bundled datasets, turned into checked tables."""
