import ast
import importlib.util
import io
import os
import platform
import site
import subprocess
import sys
import sysconfig
import venv
import zipfile
from contextlib import redirect_stdout
from pathlib import Path
from types import SimpleNamespace

import pytest

import run


def test_an_old_python_can_read_the_script_and_is_told_what_to_do(monkeypatch):
    ast.parse(Path(run.__file__).read_text(encoding="utf-8"), feature_version=(3, 6))
    monkeypatch.setattr(sys, "version_info", (3, 9, 2))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer, and this is Python 3\.9"):
        run.main([])


@pytest.fixture
def clone(monkeypatch, tmp_path):
    root = tmp_path / "Área de Trabalho 作業"
    (root / ".venv").mkdir(parents=True)
    for name in ("pyproject.toml", "requirements.txt", "constraints.txt"):
        (root / name).write_text("")
    monkeypatch.setattr(run, "ROOT", root)
    monkeypatch.setattr(run, "VENV", root / ".venv")
    return root


@pytest.fixture
def pip(monkeypatch, clone):
    """Notes what it is asked to install, and after which calls the libraries are compiled."""
    pip = SimpleNamespace(installed=[], compiled=[], exit_code=0)

    def call(command, cwd):
        _, wanted = " ".join(command).split(" --constraint constraints.txt --only-binary :all: ")
        pip.installed.append(wanted.removeprefix("--editable "))
        return pip.exit_code

    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(run, "check_processor", lambda: None)
    monkeypatch.setattr(run, "compile_libraries", lambda: pip.compiled.append(len(pip.installed)))
    return pip


def test_it_installs_again_only_when_something_is_missing(clone, pip):
    installed, pip.exit_code = pip.installed, 1
    with pytest.raises(SystemExit, match="installation failed"):
        run.install(with_test_tools=False)
    pip.exit_code = 0
    for with_test_tools in (False, False, True, True, False):
        run.install(with_test_tools)
    assert installed == [".", ".", ".[dev]"]
    (clone / "requirements.txt").write_text("numpy")
    run.install(with_test_tools=False)
    assert len(installed) == 4
    (clone / "constraints.txt").write_text("numpy==2.4.6")
    run.install(with_test_tools=False)
    assert len(installed) == 5
    assert pip.compiled == [2, 3, 4, 5]

    whole, cut_short = (run.VENV / f"Lib/site-packages/{name}-1.dist-info" for name in "ab")
    for file in (whole / "RECORD", whole / "INSTALLER", cut_short / "RECORD"):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    run.install(with_test_tools=False)
    run.install(with_test_tools=False)
    assert len(installed) == 6 and whole.exists() and not cut_short.exists()


def test_an_update_that_fails_stops_the_tests_but_not_a_lesson(clone, pip, capsys):
    run.install(with_test_tools=True)
    (clone / "constraints.txt").write_text("numpy==2.4.6")
    pip.exit_code = 1
    run.install(with_test_tools=False)
    assert "goes on with the libraries that it had" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="installation failed"):
        run.install(with_test_tools=True)
    pip.exit_code = 0
    for _ in range(2):
        run.install(with_test_tools=False)
    assert pip.installed == [".[dev]", ".", ".[dev]", "."]


def test_an_update_that_fails_names_the_new_libraries_that_it_needs(clone, pip):
    run.install(with_test_tools=False)
    required = "# A note.\nNew-Solver>=1\nnumba>=0.6\nnumba<1; os_name == 'nt'\nsegno>=1.6\n"
    (clone / "requirements.txt").write_text(required)
    libraries, pip.exit_code = run.VENV / "Lib/site-packages", 1

    def add(name):
        (libraries / f"{name}-1.dist-info").mkdir(parents=True)
        (libraries / f"{name}-1.dist-info/INSTALLER").touch()

    add("new_solver")
    with pytest.raises(SystemExit, match=r"can't start without numba, segno\. Connect"):
        run.install(with_test_tools=False)
    add("numba")
    add("Segno")
    run.install(with_test_tools=False)


@pytest.mark.parametrize("binary", ["core.pyd", "core.dll", "core.dylib", "core.so", "core.so.5.0"])
def test_a_library_that_has_lost_a_compiled_file_is_installed_again(pip, capsys, binary):
    packages = run.VENV / "Lib/site-packages"
    record = packages / "quick_sums-1.0.dist-info"
    record.mkdir(parents=True)
    (record / "INSTALLER").touch()
    (record / "RECORD").write_text(f"notes.source,,\n{binary},sha256=x,9\n../../Scripts/a.exe,,\n")
    (packages / binary).touch()
    run.install(with_test_tools=False)
    (packages / binary).unlink()
    pip.exit_code = 1
    run.install(with_test_tools=False)
    assert f"{packages / binary} is gone" in capsys.readouterr().err
    assert pip.installed == [".", "--force-reinstall --no-deps quick_sums", "."]


def test_only_other_libraries_leave_the_python_path(monkeypatch, tmp_path):
    for folder in ("ros/numpy-1.21.5.egg-info", "cluster/numpy-1.26.4.dist-info", "own/games"):
        (tmp_path / folder).mkdir(parents=True)
    for folders, left in [("ros own cluster", str(tmp_path / "own")), ("ros", None)]:
        path = os.pathsep.join(str(tmp_path / name) for name in folders.split())
        monkeypatch.setenv("PYTHONPATH", path)
        run.set_other_libraries_aside()
        assert os.environ.get("PYTHONPATH") == left


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="lays out files as Linux and macOS do")
def test_pip_installs_into_the_environment_wherever_its_settings_point(
    monkeypatch, clone, tmp_path
):
    venv.create(run.VENV)
    [packages] = run.VENV.glob("lib/python*/site-packages")
    (packages / "pip").symlink_to(importlib.util.find_spec("pip").submodule_search_locations[0])
    monkeypatch.setattr(run, "PYTHON", run.VENV / "bin/python")
    with zipfile.ZipFile(tmp_path / "sums-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("sums-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: sums\nVersion: 1")
        wheel.writestr("sums-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr("sums-1.dist-info/RECORD", "")
    elsewhere, settings = tmp_path / "elsewhere", tmp_path / ".pip/pip.conf"
    settings.parent.mkdir()
    settings.write_text(
        f"[global]\nuser = true\ntarget = {elsewhere}\nfind-links = {tmp_path}\n"
        f"[install]\nprefix = {elsewhere}\n"
    )
    for name in [name for name in os.environ if name.startswith(("PIP_", "XDG_CONFIG"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PIP_ROOT", str(elsewhere))
    assert run.pip_installs("--no-index", "sums")
    assert (packages / "sums-1.dist-info").exists() and not elsewhere.exists()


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
def test_the_environment_finds_a_project_whose_folder_has_any_name(
    monkeypatch, clone, pip, packages
):
    link = run.VENV / packages / "_blotto_lab.pth"
    link.parent.mkdir(parents=True)

    def link_absolutely(*_):
        return link.write_text(str(clone), encoding="utf-8")

    monkeypatch.setattr(run, "pip_installs", link_absolutely)
    for _ in ("installing", "installed before"):
        link_absolutely()
        run.install(with_test_tools=False)
        assert link.read_bytes().isascii()
        monkeypatch.setattr(sys, "path", [])
        site.addsitedir(str(link.parent), set())
        assert sys.path == [str(link.parent), str(clone)]


def test_an_environment_is_made_in_a_folder_that_the_output_cannot_spell(monkeypatch, tmp_path):
    commands = []
    monkeypatch.setattr(run, "VENV", tmp_path / "Łukasz" / ".venv")
    monkeypatch.setattr(run, "what_is_missing", lambda: None)
    monkeypatch.setattr(subprocess, "call", lambda command: commands.append(command) or 0)
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252")):
        run.create_environment()
    assert [command[-1] for command in commands] == [str(run.VENV)]
