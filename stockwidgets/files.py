"""Writing a file so that a failure never leaves half of one."""

import os
import secrets
import time
from pathlib import Path

from .core.checks import InputError


def write_file(path: str | os.PathLike[str], data: bytes) -> Path:
    """Write beside the file and then swap, so that it holds either the old or the new content."""
    target = Path(path)
    temporary = target.parent / f".{target.name}.{secrets.token_hex(4)}.tmp"
    try:
        try:
            with temporary.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            _swap(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write “{target}”: {error.strerror}. Choose a folder that exists and that "
            "you may write to, and close the file in other programs."
        ) from error
    return target


def _swap(temporary: Path, target: Path) -> None:
    # Windows refuses while a virus scanner or another lesson has the file open for a moment.
    for pause in (0.02, 0.1, 0.3):
        try:
            temporary.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    temporary.replace(target)
