def pytest_collectstart(collector):
    """nbval compares the numbers of a table as text. Its HTML repeats them, and is not stored."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
