import ast
import io
import platform
import site
import subprocess
import sys
import sysconfig
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import run


def test_an_old_python_can_read_the_script_and_is_told_what_to_do(monkeypatch):
    ast.parse(Path(run.__file__).read_text(encoding="utf-8"), feature_version=(3, 6))
    monkeypatch.setattr(sys, "version_info", (3, 9, 2))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer, and this is Python 3\.9"):
        run.main([])


def test_it_installs_again_only_when_something_is_missing(monkeypatch, tmp_path):
    for name in ("pyproject.toml", "requirements.txt", "constraints.txt"):
        (tmp_path / name).write_text("")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setattr(run, "check_processor", lambda: None)
    installed, compiled, exit_code = [], [], 1
    monkeypatch.setattr(run, "compile_libraries", lambda: compiled.append(len(installed)))

    def pip(command, cwd):
        assert "--constraint constraints.txt --only-binary :all:" in " ".join(command)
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
    (tmp_path / "constraints.txt").write_text("numpy==2.4.6")
    run.install(with_test_tools=False)
    assert len(installed) == 5
    assert compiled == [2, 3, 4, 5]

    whole, cut_short = (tmp_path / f"Lib/site-packages/{name}-1.dist-info" for name in "ab")
    for file in (whole / "RECORD", whole / "INSTALLER", cut_short / "RECORD"):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    run.install(with_test_tools=False)
    run.install(with_test_tools=False)
    assert len(installed) == 6 and whole.exists() and not cut_short.exists()


@pytest.mark.parametrize(
    ("code", "words"),
    [(1, b"NumPy was built with baseline optimizations: (X86_V2)"), (-4, b""), (3221225501, b"")],
)
def test_a_processor_that_numpy_refuses_is_named_as_the_cause(monkeypatch, code, words):
    monkeypatch.setattr(run, "PYTHON", sys.executable)
    run.check_processor()
    ending = subprocess.CompletedProcess([], code, stderr=words)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: ending)
    with pytest.raises(SystemExit, match=r"processor is too old.*SSE4\.2"):
        run.check_processor()


def test_libraries_are_compiled_without_their_tests_and_despite_a_broken_file(
    monkeypatch, tmp_path, capfd
):
    environment = tmp_path / "tests" / ".venv"
    library = environment / "site-packages" / "library"
    (library / "tests").mkdir(parents=True)
    for name, source in {"broken.py": "def {{", "used.py": "", "tests/unused.py": ""}.items():
        (library / name).write_text(source)
    monkeypatch.delenv("PYTHONPYCACHEPREFIX", raising=False)
    monkeypatch.setattr(run, "VENV", environment)
    monkeypatch.setattr(run, "PYTHON", sys.executable)
    run.compile_libraries()
    assert [path.name.split(".")[0] for path in library.rglob("*.pyc")] == ["used"]
    assert capfd.readouterr() == ("", "")


@pytest.fixture
def pretend(monkeypatch):
    def be(system, processor, release="", python=(3, 13), bits=64, build="CPython"):
        library = "glibc" if release else ""
        monkeypatch.setattr(platform, "system", lambda: system)
        # Windows on ARM names its own processor even to an emulated Python.
        monkeypatch.setattr(
            platform, "machine", lambda: "ARM64" if system == "Windows" else processor
        )
        monkeypatch.setattr(platform, "mac_ver", lambda: (release, (), processor))
        monkeypatch.setattr(platform, "libc_ver", lambda: (library, release))
        monkeypatch.setattr(platform, "python_implementation", lambda: build)
        monkeypatch.setattr(sysconfig, "get_platform", lambda: f"win-{processor}")
        monkeypatch.setattr(sys, "version_info", python)
        monkeypatch.setattr(sys, "maxsize", 2 ** (bits - 1) - 1)

    return be


@pytest.mark.parametrize(
    "computer",
    [
        ("Windows", "amd64"),
        ("Darwin", "x86_64", "13"),
        ("Darwin", "x86_64", "10.16"),
        ("Darwin", "arm64", "26.1", (3, 14)),
        ("Linux", "aarch64", "2.28", (3, 11)),
    ],
)
def test_a_supported_computer_lacks_nothing(pretend, computer):
    pretend(*computer)
    assert run.what_is_missing() is None


@pytest.mark.parametrize(
    ("computer", "advice"),
    [
        (("Windows", "arm64"), r"arm64 Python on Windows\. Install the 64-bit \(x64\)"),
        (("Windows", "win32", "", (3, 13), 32), "32-bit Python on Windows"),
        (("Linux", "aarch64", "2.36", (3, 11), 32), "32-bit Python on Linux"),
        (("FreeBSD", "amd64"), "need Windows, macOS or Linux"),
        (("Darwin", "x86_64", "12.7.6"), "macOS 13 or later, and this is macOS 12.7.6"),
        (("Darwin", "x86_64", "15.1", (3, 14)), "Python 3.14 on macOS.* Python 3.13 from"),
        (("Windows", "amd64", "", (3, 99)), "Python 3.99 on Windows"),
        (("Linux", "x86_64", "2.9"), "glibc 2.28 or later, and this Linux has glibc 2.9"),
        (("Linux", "x86_64"), "another C library"),
        (("Linux", "x86_64", "2.36", (3, 11), 64, "PyPy"), "PyPy"),
    ],
)
def test_another_is_told_what_it_lacks_before_anything_is_made(
    pretend, monkeypatch, tmp_path, computer, advice
):
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv" / "python")
    pretend(*computer)
    with pytest.raises(SystemExit, match=advice):
        run.main([])
    assert not run.VENV.exists()


@pytest.mark.parametrize("packages", ["Lib/site-packages", "lib/python3.11/site-packages"])
def test_the_environment_finds_a_project_whose_folder_has_any_name(monkeypatch, tmp_path, packages):
    root = tmp_path / "Área de Trabalho 作業"
    link = root / ".venv" / packages / "_blotto_lab.pth"
    link.parent.mkdir(parents=True)
    for name in ("pyproject.toml", "requirements.txt", "constraints.txt"):
        (root / name).write_text("")
    monkeypatch.setattr(run, "ROOT", root)
    monkeypatch.setattr(run, "VENV", root / ".venv")
    monkeypatch.setattr(run, "check_processor", lambda: None)
    monkeypatch.setattr(subprocess, "call", lambda *_, **__: 0)
    for _ in ("installing", "installed before"):
        link.write_text(str(root), encoding="utf-8")
        run.install(with_test_tools=False)
        assert link.read_bytes().isascii()
        monkeypatch.setattr(sys, "path", [])
        site.addsitedir(str(link.parent), set())
        assert sys.path == [str(link.parent), str(root)]


def test_an_environment_is_made_in_a_folder_that_the_output_cannot_spell(monkeypatch, tmp_path):
    commands = []
    monkeypatch.setattr(run, "VENV", tmp_path / "Łukasz" / ".venv")
    monkeypatch.setattr(run, "what_is_missing", lambda: None)
    monkeypatch.setattr(subprocess, "call", lambda command: commands.append(command) or 0)
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252")):
        run.create_environment()
    assert [command[-1] for command in commands] == [str(run.VENV)]
