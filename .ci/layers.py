"""Check the import contracts of pyproject.toml, and that no files import each other in a circle.

Imports inside functions count. import-linter's own check for circles is about whole folders.
"""

import graphlib
import os
import sys
import tomllib
from pathlib import Path

import grimp
from importlinter.cli import lint_imports

ROOT = Path(__file__).resolve().parent.parent


def circle(packages: list[str]) -> list[str]:
    """Modules of which each imports the next and the last is the first, if there are any."""
    graph = grimp.build_graph(*packages, cache_dir=None)
    importers = {
        module: graph.find_modules_that_directly_import(module) for module in graph.modules
    }
    try:
        graphlib.TopologicalSorter(importers).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


def main() -> int:
    os.chdir(ROOT)
    sys.path.insert(0, str(ROOT))
    broken = lint_imports(no_cache=True, no_logo=True)
    settings = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["tool"]
    if modules := circle(settings["importlinter"]["root_packages"]):
        print("An import circle:", " -> ".join(modules))
        return 1
    return broken


if __name__ == "__main__":
    sys.exit(main())
