"""The models: pure functions and frozen dataclasses. No widgets and no files."""
