"""Scripts and styles that run in the browser."""

from pathlib import Path


def beside(module_file: str, name: str) -> str:
    """The text of a file in the same folder as a module."""
    return Path(module_file).with_name(name).read_text(encoding="utf-8")
