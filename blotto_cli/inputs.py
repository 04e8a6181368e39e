"""The arguments that describe a game, shared by every command that takes one."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from blotto_core import Scenario


def add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a scenario file, or the name of a preset")


def scenario_from(args: argparse.Namespace) -> Scenario:
    """The game that the arguments describe."""
    from blotto_core import PRESETS, preset
    from blotto_core.files.documents import load_scenario

    if args.file in PRESETS and not Path(args.file).is_file():
        return preset(args.file)
    return load_scenario(args.file)
