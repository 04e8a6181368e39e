"""Where the rooms are kept, and the key that makes someone their teacher."""

import hmac
import os
import secrets
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs

FOLDER_VARIABLE = "BLOTTO_DATA"
KEY_FILE = "teacher-key.txt"

_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # None that could be read as another.
_KEY_LENGTH = 16  # 79 bits: too many to guess, so wrong keys need never lock a teacher out.


def data_folder() -> Path:
    usual = platformdirs.user_data_dir("blotto-lab", appauthor=False)
    return Path(os.environ.get(FOLDER_VARIABLE) or usual).expanduser()


@cache
def teacher_key(folder: Path) -> str:
    """The same at every start, unless the folder can't be written."""
    path = folder / KEY_FILE
    with suppress(OSError, UnicodeError):
        if len(_plain(key := path.read_text(encoding="utf-8-sig").strip())) >= _KEY_LENGTH:
            return key
    groups = ("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(_KEY_LENGTH // 4))
    key = "-".join(groups)
    with suppress(OSError):
        private_file(path)
        path.write_text(f"{key}\n", encoding="utf-8")
    return key


def is_key(given: str, key: str) -> bool:
    return hmac.compare_digest(_plain(given), _plain(key))


def key_line() -> str:
    return f"Teacher's key, for the Class page (don't project it): {teacher_key(data_folder())}"


def private_file(path: Path) -> None:
    """Make the file if it is not there, for this user's eyes only."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not path.exists():
        path.touch(mode=0o600)


def _plain(key: str) -> bytes:
    return "".join(filter(str.isalnum, key.lower())).encode()
