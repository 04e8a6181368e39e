"""Where compiled kernels are kept.

numba notices a change only in a kernel's own file, and not in the functions that it calls. So
each module gets a folder named after its source and that of the compiled code which it imports.
"""

import functools
import hashlib
import os
import re
import sys
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

import platformdirs

_ENGINE = Path(__file__).parents[1]
_PACKAGE = "blotto_core.engine."
_IMPORT = re.compile(rb"^from (blotto_core\.engine\.[\w.]+) import", re.MULTILINE)
_COMPILED = re.compile(rb"@(strict_)?(kernel|inner|shared)|NamedTuple|numba\.njit|llvmlite")


@functools.cache
def cache_folder(module: str) -> Path:
    """The folder for the kernels of one of the engine's modules."""
    sources, waiting = set(), [module]
    while waiting:
        source = _ENGINE / (waiting.pop().removeprefix(_PACKAGE).replace(".", "/") + ".py")
        if source not in sources and source.is_file():
            sources.add(source)
            waiting += [name.decode() for name in _IMPORT.findall(source.read_bytes())]
    return _root() / _digest(sources)


@functools.cache
def marker(name: str) -> Path:
    """A file whose presence says that this installation has compiled a group of kernels."""
    return _root() / f"{name}-{_digest(_ENGINE.rglob('*.py'), str(_ENGINE))}.ready"


def _root() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    if chosen:
        return Path(chosen) / "blotto-lab"
    return platformdirs.user_cache_path("blotto-lab", appauthor=False)


def _digest(sources: Iterable[Path], salt: str = "") -> str:
    digest = hashlib.sha256(f"{sys.version} {metadata.version('numba')} {salt}".encode())
    for source in sorted(sources):
        text = source.read_bytes()
        if _COMPILED.search(text):
            digest.update(text)
    return digest.hexdigest()[:16]
