"""The `taram` command: calculators that need no database, and Django's management commands."""

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack

from taram_site import __version__, environment

#: Each module has `HELP`, `add_arguments(parser)` and `run(args) -> int`.
CALCULATORS = {
    ("compute",): "analyses.commands.compute",
    ("fit",): "analyses.commands.fit",
    ("study",): "analyses.commands.study",
    ("solve",): "analyses.commands.solve",
    ("tree",): "analyses.commands.tree",
    ("fleet", "check"): "fleets.commands.check",
}
_NO_DATABASE = {"check", "diffsettings", "findstatic", "help"}
_NO_MIGRATION = {
    "backup", "restore", "serve", "migrate", "makemigrations", "showmigrations", "sqlmigrate",
}  # fmt: skip
USAGE = """\
usage: taram COMMAND [options]

Without a database:
  compute FILE        Compute an analysis file
  solve FILE          Find the longest compliance time within the fleet guideline
  fit FILE            Fit a life distribution to a table of ages
  tree FILE           Quantify a fault tree
  fleet check FILE    Read a fleet list as the upload page would
  study               Run one scenario of the DOT/FAA/TC-17/66 study

With the database:
  serve               Serve the pages and run jobs (--demo adds examples)
  worker              Run jobs only
  createadmin NAME    Create an administrator
  token NAME          Print a new API token
  verify              Check the stored record for alteration
  recheck             Recompute what an earlier engine left open or in force
  backup FILE         Write the whole store to a file
  restore FILE        Load a backup into an empty store

`taram COMMAND --help` gives the options. `taram help` lists Django's commands as well."""


def main(argv: Sequence[str] | None = None) -> int:
    _allow_any_text()
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0] in {"-h", "--help"}:
        print(USAGE)
        return 0
    if words[0] == "--version":
        print(__version__)
        return 0
    try:
        return _dispatch(words)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _allow_any_text() -> None:
    """Windows gives redirected output a code page with no Greek in it. Write UTF-8 there."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or environment.text("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")


def _dispatch(words: list[str]) -> int:
    for name, module in CALCULATORS.items():
        if tuple(words[: len(name)]) == name:
            return _calculate(" ".join(name), module, words[len(name) :])
    try:
        return _manage(words)
    except (environment.SetupError, OSError) as error:
        return _refuse(words[0], error)


def _calculate(name: str, module: str, words: list[str]) -> int:
    command = importlib.import_module(module)
    parser = argparse.ArgumentParser(prog=f"taram {name}", description=command.HELP)
    command.add_arguments(parser)
    try:
        return int(command.run(parser.parse_args(words)))
    except BrokenPipeError:
        raise
    except (ValueError, OSError) as error:
        return _refuse(name, error)


def _refuse(name: str, error: Exception) -> int:
    named_file = isinstance(error, OSError) and error.filename
    cause = f"{error.filename}: {error.strerror}" if named_file else error  # type: ignore[attr-defined]
    print(f"taram {name}: {cause}", file=sys.stderr)
    return 2


def _manage(words: list[str]) -> int:
    if words[0] != "worker":  # It computes for months, so it frees its memory as usual.
        # Imports and migrations make many objects, and the search for cycles among them is slow.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)

    import django
    from django.core.management import execute_from_command_line, get_commands

    from taram_site.store import database

    os.environ["DJANGO_SETTINGS_MODULE"] = "taram_site.settings"
    django.setup()
    if words[0] != "help" and words[0] not in get_commands():
        print(f"taram: no command {words[0]!r}\n\n{USAGE}", file=sys.stderr)
        return 2
    with ExitStack() as stack:
        if words[0] not in _NO_DATABASE and not {"-h", "--help"} & set(words):
            if words[0] in {"serve", "worker"}:
                environment.require_unix("This command")
            stack.enter_context(database.connected())
            if words[0] not in _NO_MIGRATION:
                database.migrate()
        execute_from_command_line(["taram", *words])
    return 0
