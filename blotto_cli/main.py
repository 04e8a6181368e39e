"""The entry point: bare ``blotto`` opens the dashboard, and subcommands work in the terminal."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import metadata

from blotto_cli import convert, dashboard, experiments, lessons, solve, tournament
from blotto_core import ScenarioError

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
    except BrokenPipeError:  # The reader has had enough, as `| head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return code
