"""Running an explorer's work so that the page stays alive."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from ...core.progress import listening

#: Work that ends within this time is shown at once, without a progress bar.
PATIENCE_SECONDS = 0.25
_REPORT_SECONDS = 0.1
# The kernel opens a socket for each thread that updates a widget, so threads are reused.
_WORKERS = ThreadPoolExecutor(32)


class _Stale(BaseException):
    """Unwinds work that nobody waits for. It is not an Exception, so no handler swallows it."""


class Job:
    """One computation in a thread. It stops at its next tick once it is not the ``current`` job."""

    def __init__(
        self,
        work: Callable[[], Any],
        current: Callable[[], "Job | None"],
        progress: Callable[["Job", float | None], None],
    ) -> None:
        self._work, self._current, self._progress = work, current, progress
        self._next_report = time.monotonic() + PATIENCE_SECONDS
        self.done = threading.Event()

    def run(self, finish: Callable[[Any], None]) -> None:
        """Call ``finish`` with the result, or with the exception raised."""

        def body() -> None:
            try:
                try:
                    with listening(self._tick):
                        outcome = self._work()
                except Exception as error:
                    outcome = error
                finish(outcome)
            except _Stale:
                pass
            except Exception:  # the pool would keep it to itself
                logging.getLogger("stockwidgets").exception("An explorer could not be drawn")
            finally:
                self.done.set()

        _WORKERS.submit(body)
        if not self.done.wait(PATIENCE_SECONDS):
            self._progress(self, None)

    def _tick(self, fraction: float | None) -> None:
        if self._current() is not self:
            raise _Stale
        if fraction is not None and time.monotonic() > self._next_report:
            self._next_report = time.monotonic() + _REPORT_SECONDS
            self._progress(self, fraction)
