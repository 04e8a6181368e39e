"""A full disk costs the new file, never the old one."""

import errno
import os
import stat
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from blotto_cli.main import main
from blotto_core import preset, save
from blotto_core.files.writing import write_whole

SCENARIO = Path(__file__).parents[1] / "released" / "saved" / "format-1-scenario.json"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and pipes")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old").write_bytes(b"before")
    return tmp_path / "old"


@pytest.fixture
def full_disk(old, monkeypatch):
    def write_a_little(path, content):
        with path.open("wb") as file:
            file.write(content[:3])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_a_little)
    yield
    assert list(old.parent.iterdir()) == [old] and old.read_bytes() == b"before"


@pytest.mark.parametrize("name", ["old", "new"])
def test_saving_on_a_full_disk_names_the_file_and_changes_nothing(old, full_disk, name):
    with pytest.raises(OSError, match="No space") as refusal:
        save(preset("one-g2"), old.with_name(name))
    assert refusal.value.filename == str(old.with_name(name))


def test_the_lessons_leave_no_half_of_a_copy(old, full_disk, monkeypatch, capsys):
    monkeypatch.setenv("BLOTTO_LESSONS", str(old.parent))
    assert main(["lessons"]) == 2
    assert "No space" in capsys.readouterr().err


def test_a_file_that_cannot_be_replaced_is_written_in_place(old, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "In use")

    monkeypatch.setattr(os, "replace", refuse)
    write_whole(old, b"after")
    assert list(old.parent.iterdir()) == [old] and old.read_bytes() == b"after"


@posix_only
def test_a_private_file_stays_private(old):
    old.chmod(0o600)
    write_whole(old, b"after")
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"after", 0o600)


@posix_only
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_link_is_written_through(old, link):
    link(old, old.with_name("link"))
    write_whole(old.with_name("link"), b"after")
    assert old.read_bytes() == b"after"


@posix_only
def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(pipe, b"after")
        assert reader.read() == b"after"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's ever full device")
def test_output_sent_to_a_full_disk_ends_in_a_message(capsys):
    with open("/dev/full", "w") as full, redirect_stdout(full):
        assert main(["convert", str(SCENARIO), "-o", "-"]) == 2
    assert capsys.readouterr().err.endswith("output is incomplete: No space left on device.\n")
