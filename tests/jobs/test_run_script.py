import ast
import subprocess
import sys
from pathlib import Path

import pytest

import run


def test_an_old_python_can_read_the_script_and_is_told_what_to_do(monkeypatch):
    ast.parse(Path(run.__file__).read_text(encoding="utf-8"), feature_version=(3, 6))
    monkeypatch.setattr(sys, "version_info", (3, 9, 2))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer, and this is Python 3\.9"):
        run.main([])


def test_it_installs_again_only_when_something_is_missing(monkeypatch, tmp_path):
    for name in ("pyproject.toml", "requirements.txt"):
        (tmp_path / name).write_text("")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path)
    installed, exit_code = [], 1

    def pip(command, cwd):
        installed.append(command[-1])
        return exit_code

    monkeypatch.setattr(subprocess, "call", pip)
    with pytest.raises(SystemExit, match="installation failed"):
        run.install(with_test_tools=False)
    exit_code = 0
    for with_test_tools in (False, False, True, True, False):
        run.install(with_test_tools)
    assert installed == [".", ".", ".[dev]"]
    (tmp_path / "requirements.txt").write_text("numpy")
    run.install(with_test_tools=False)
    assert len(installed) == 4
