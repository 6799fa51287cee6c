"""Each measurement beside its baseline, in the same run. Nothing here is a test."""
