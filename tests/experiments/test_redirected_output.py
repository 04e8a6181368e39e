"""What commands write to a file or a pipe, which on Windows is in a code page."""

import errno
import io
import os
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

from blotto_cli import solve
from blotto_cli.main import main
from blotto_core import Scenario, save


def redirected(*arguments):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n")) as stream:
        assert main(list(map(str, arguments))) == 0
    return stream.buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "encoding"), [("José", "cp1252"), ("Łódź", "utf-8-sig"), ("東京 🏰", "utf-8-sig")]
)
def test_csv_keeps_every_name(tmp_path, name, encoding):
    game, entries = tmp_path / "game.json", tmp_path / "entries.csv"
    nodes, roads = [name, "B"], [(name, "B"), ("B", name)]
    save(Scenario(nodes=nodes, edges=roads, player1=[[1, 1]], player2=[[1, 1]], C=1), game)
    headings = f"Name,{name},B\r\n"
    assert redirected("tournament", game, "--template") == headings.encode(encoding)
    entries.write_bytes(f"{headings}{name},2,0\r\nAnn,1,1\r\n".encode("utf-8-sig"))
    lines = redirected("tournament", game, entries, "--csv", "-").decode(encoding).split("\r\n")
    column = lines[0].split(",").index("name")
    assert [line.split(",")[column] for line in lines[1:-1]] == [name, "Ann"]


def test_a_reader_that_leaves_early_causes_no_error():
    command = [sys.executable, "-m", "blotto_cli", "tournament", "one-g2", "--template"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_windows_invalid_argument_is_forgiven_only_for_a_pipe(monkeypatch, tmp_path):
    def fail(_):
        monkeypatch.setattr(sys, "platform", "win32")
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(solve, "run", fail)
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe, redirect_stdout(pipe):
        assert main(["solve", "one-g2"]) == 0
    with open(tmp_path / "out", "w") as file, redirect_stdout(file), pytest.raises(OSError):
        main(["solve", "one-g2"])
