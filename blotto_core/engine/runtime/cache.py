"""Where compiled kernels are kept.

numba notices a change only in a kernel's own file, and not in the functions that it calls. So
each module gets a folder named after its source and that of the compiled code which it imports.
"""

import functools
import hashlib
import inspect
import os
import pickle
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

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


class KernelFiles:
    """One kernel's machine code, in a file for each signature that begins with its checksum.

    numba's own files have none, so one that a power cut has damaged crashes every later run.
    """

    def __init__(
        self, folder: str, function: Callable[..., Any], dumps: Callable[[object], bytes]
    ) -> None:
        self._folder, self._function, self._dumps = Path(folder), function, dumps
        # The folder is another if ours can't be written, and then says nothing of the source.
        source = inspect.getfile(function)
        self._origin = cache_folder(function.__module__).name, _checksum_of_file(source)

    def load(self, key: object) -> object:
        """None if the code must be compiled."""
        with suppress(OSError):
            checksum, _, pickled = self._path(key).read_bytes().partition(b"\n")
            if checksum == _checksum(pickled):
                saved_key, code = pickle.loads(pickled)
                return code if saved_key == key else None
        return None

    def save(self, key: object, code: object) -> None:
        pickled = self._dumps((key, code))
        self._path(key).write_bytes(_checksum(pickled) + b"\n" + pickled)

    def _path(self, key: object) -> Path:
        identity = repr((self._origin, self._function.__code__.co_firstlineno, key))
        return self._folder / f"{_checksum(identity.encode())[:16].decode()}.nbc"


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


@functools.cache
def _checksum_of_file(path: str) -> bytes:
    return _checksum(Path(path).read_bytes())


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
