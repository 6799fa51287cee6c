"""Starting Jupyter on loopback, with a token, in the Python that holds this package."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from .lessons import masters

LOG = "stockwidgets.log"
#: JupyterLab otherwise asks the internet for news, updates and a list of extensions.
OFFLINE_LAB = (
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
)


def lab(folder: Path, port: int | None, browser: bool) -> int:
    start = f"--LabApp.default_url=/lab/tree/{masters()[0].name}"
    return _serve("jupyterlab", [start, *OFFLINE_LAB], folder, port, browser)


def app(folder: Path, port: int | None, browser: bool) -> int:
    """Voilà runs as an extension of Jupyter's server, which brings the token and the log-in."""
    arguments = [
        "--ServerApp.default_url=/voila/render/home.ipynb",
        "--ServerApp.terminals_enabled=False",
        "--VoilaConfiguration.show_tracebacks=True",
        *OFFLINE_LAB,
    ]
    return _serve("jupyter_server", arguments, folder, port, browser)


def _serve(
    module: str, arguments: Sequence[str], folder: Path, port: int | None, browser: bool
) -> int:
    """Run a Jupyter server until it is stopped. The user's own Jupyter settings are not changed."""
    command = [
        *(sys.executable, "-m", module, *arguments),
        "--ServerApp.ip=127.0.0.1",
        "--ServerApp.answer_yes=True",  # its question about stopping would be hidden in the log
        f"--ServerApp.root_dir={folder.resolve()}",
        *([] if port is None else [f"--ServerApp.port={port}"]),
        "--ServerApp.open_browser=True" if browser else "--no-browser",
        *(["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    with tempfile.TemporaryDirectory(prefix="stockwidgets-") as scratch:
        for name, text in _overrides().items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).write_text(text, encoding="utf-8")
        environment = {**os.environ, "JUPYTER_PREFER_ENV_PATH": "1"}
        for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH"):
            environment[name] = os.pathsep.join(filter(None, [scratch, os.environ.get(name)]))
        environment |= {"PYTHONUNBUFFERED": "1", "PYTHONIOENCODING": "utf-8"}
        server = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        # Ctrl+C reaches the server by itself.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        assert server.stdout is not None
        last = _to_log(server.stdout, folder / LOG)
        if (code := server.wait()) > 0:
            print("The server stopped. Its last words were:", *last, sep="\n")
        return code


def _to_log(output: Iterable[bytes], path: Path) -> deque[str]:
    """Print the address once. All else goes to a log, without the token. Gives the last lines."""
    last, told = deque[str](maxlen=12), False
    with ExitStack() as stack:
        log = None
        with suppress(OSError):  # a folder that cannot be written must not stop the course
            log = stack.enter_context(path.open("wb", buffering=0))
        for line in (raw.decode(errors="replace").rstrip() for raw in output):
            if (
                not told
                and (address := re.search(r"http://127\.0\.0\.1:\d+\S*", line))
                and "token=..." not in line
            ):
                print(f"Open this address in your browser: {address[0]}", flush=True)
                told = True
            last.append(re.sub(r"token=\w+", "token=…", line))
            if log is not None:
                with suppress(OSError):
                    log.write(f"{last[-1]}\n".encode())
    return last


def _overrides() -> dict[str, str]:
    """Files that Jupyter finds before the installed ones."""
    from jupyter_core.paths import jupyter_path

    settings = {
        # This Python, even where the user has registered another one under the same name.
        "kernels/python3/kernel.json": {
            "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
            "display_name": "Python 3 (stockwidgets)",
            "language": "python",
        },
        "labconfig/page_config.json": {
            "disabledExtensions": {"@jupyterlab/apputils-extension:announcements": True}
        },
    }
    files = {name: json.dumps(content) for name, content in settings.items()}
    # Voilà's pages fetch an icon font from the internet. Serve copies without those lines.
    head = Path(__file__).with_name("app_head.html").read_text(encoding="utf-8")
    for name, extra in {
        "voila/templates/lab/index.html.j2": head,
        "voila/templates/base/page.html": "",
    }.items():
        for installed in map(Path, jupyter_path(name)):
            if installed.is_file():
                page = re.sub(
                    r'<link[^>]*href="https?://[^>]*>', "", installed.read_text(encoding="utf-8")
                )
                files.setdefault(name, page.replace("</style>", "</style>" + extra, 1))
    return files
