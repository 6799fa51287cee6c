"""Starting Jupyter on loopback, with a token, in the Python that holds this package."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from .lessons import masters

#: JupyterLab otherwise asks the internet for news, updates and a list of extensions.
OFFLINE_LAB = (
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
)


def lab(folder: Path, port: int | None, browser: bool) -> int:
    arguments = [
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{masters()[0].name}",
        *OFFLINE_LAB,
        *([] if port is None else [f"--ServerApp.port={port}"]),
        *([] if browser else ["--no-browser"]),
        *(["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    return serve("jupyterlab", arguments, folder)


def serve(
    module: str, arguments: Sequence[str], folder: Path, extra: Mapping[str, str] | None = None
) -> int:
    """Run a Jupyter server until it is stopped.

    Its "python3" kernel is this Python, even where the user has registered another one.
    """
    with tempfile.TemporaryDirectory(prefix="stockwidgets-") as scratch:
        kernel = Path(scratch, "kernels", "python3")
        kernel.mkdir(parents=True)
        spec = {
            "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
            "display_name": "Python 3 (stockwidgets)",
            "language": "python",
        }
        (kernel / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
        path = os.pathsep.join(filter(None, [scratch, os.environ.get("JUPYTER_PATH")]))
        environment = {
            **os.environ,
            "JUPYTER_PATH": path,
            "JUPYTER_PREFER_ENV_PATH": "1",
            **(extra or {}),
        }
        server = subprocess.Popen(
            [sys.executable, "-m", module, *arguments], cwd=folder, env=environment
        )
        # Ctrl+C reaches the server by itself, and it asks before it stops.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        return server.wait()
