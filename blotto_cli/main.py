"""The entry point: bare ``blotto`` opens the dashboard, and subcommands work in the terminal."""

import argparse
import errno
import os
import stat
import sys
from collections.abc import Sequence
from importlib import metadata

from blotto_cli import convert, dashboard, experiments, lessons, solve, tournament
from blotto_core import ScenarioError
from blotto_core.files.writing import NO_ROOM

_BAD_INPUT = 2
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="blotto",
        description="Colonel Blotto games on directed graphs. Without a command, opens the "
        "dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=metadata.version("blotto-lab"))
    dashboard.add_arguments(parser)
    parser.set_defaults(run=dashboard.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in (solve, convert, experiments, tournament, lessons):
        module.register(commands)
    # A console that lacks a character of someone's node name must not end the program.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    args = parser.parse_args(arguments)
    try:
        code = int(args.run(args))
        sys.stdout.flush()
    except ScenarioError as error:
        print(f"blotto: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        if _reader_has_left(error):
            code = 0
        elif error.errno in NO_ROOM:
            print(f"blotto: the output is incomplete: {error.strerror}.", file=sys.stderr)
            code = _BAD_INPUT
        else:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return code


def _reader_has_left(error: OSError) -> bool:
    """As `| head` does. Windows calls a write to the closed pipe an invalid argument."""
    if sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None:
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)
