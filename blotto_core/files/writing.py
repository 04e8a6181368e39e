"""Writing a file so that a full disk leaves what was there before."""

import errno
import os
import shutil
from contextlib import suppress
from pathlib import Path

NO_ROOM = errno.ENOSPC, errno.EDQUOT, errno.EFBIG


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """As `Path.write_bytes`, but through a draft beside the file, where there can be one."""
    target = Path(path)
    if not os.path.lexists(target) or _is_replaceable(target):
        draft = target.parent / f".{os.urandom(6).hex()}.tmp"
        try:
            draft.write_bytes(content)
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
            return
        except OSError as error:
            # Otherwise the file itself may yet be writable, as in a folder that takes no new ones.
            if error.errno in NO_ROOM:
                raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            with suppress(OSError):
                draft.unlink()
    target.write_bytes(content)


def _is_replaceable(path: Path) -> bool:
    """A rename would cut a link, take a device's place, or get past a file's protection."""
    is_plain = path.is_file() and not path.is_symlink() and path.stat().st_nlink == 1
    return is_plain and os.access(path, os.W_OK)
