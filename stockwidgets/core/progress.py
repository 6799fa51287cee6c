"""Lets long work say how far it is, and be stopped, without the core knowing who listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[float | None], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def tick(fraction: float | None = None) -> None:
    """Report the part done, or None if unknown. The listener may raise to stop the work."""
    if (listener := _listener.get()) is not None:
        listener(fraction)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
