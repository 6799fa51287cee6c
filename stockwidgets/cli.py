"""The ``stockwidgets`` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from . import __version__
from .core.checks import InputError
from .course import launch
from .course.doctor import doctor
from .course.lessons import copy_lessons

DEFAULT_FOLDER = "stockwidgets-course"


def _init(arguments: argparse.Namespace) -> int:
    report = copy_lessons(arguments.folder, newer=True)
    print("\n".join(report) or "All lessons are there already.")
    print(f'Open them with: stockwidgets lab "{arguments.folder}"')
    return 0


def _open(arguments: argparse.Namespace) -> int:
    try:
        for line in copy_lessons(arguments.folder):
            print(line)
    except InputError as error:
        if not any(arguments.folder.glob("*.ipynb")):
            raise
        print(f"Warning: {error}")
    print(f"Your work is in {arguments.folder.resolve()}")
    print("Keep this window open. To stop, press Ctrl+C twice.", flush=True)
    return int(arguments.start(arguments.folder, arguments.port, not arguments.no_browser))


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="stockwidgets", description="A course on stocking fish.")
    top.add_argument("--version", action="version", version=__version__)
    commands = top.add_subparsers(title="commands")

    init = commands.add_parser("init", help="copy the lessons to a folder; never overwrites")
    init.add_argument("folder", type=Path, nargs="?", default=DEFAULT_FOLDER)
    init.set_defaults(run=_init)

    for name, start, about in [("lab", launch.lab, "open the course in JupyterLab")]:
        command = commands.add_parser(name, help=about)
        command.add_argument("folder", type=Path, nargs="?", default=DEFAULT_FOLDER)
        command.add_argument("--port", type=int, help="the port on this computer")
        command.add_argument("--no-browser", action="store_true", help="only print the address")
        command.set_defaults(run=_open, start=start)

    commands.add_parser("doctor", help="check the installation").set_defaults(
        run=lambda _: doctor()
    )
    return top


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks many letters
    top = parser()
    arguments = top.parse_args(argv)
    if "run" not in arguments:
        top.print_help()
        return 0
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        print(f"stockwidgets: {error}".replace("`", ""), file=sys.stderr)
        return 2
