"""Scripts and styles that run in the browser."""

from importlib.resources import files


def source(name: str) -> str:
    """The text of one of this folder's files."""
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
