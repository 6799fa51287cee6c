import os

# Small arrays gain nothing from threads, and tests that run side by side would fight over them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collectstart(collector):
    """nbval compares the numbers of a table as text. Its HTML repeats them, and is not stored."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
