"""Install Blotto Lab into .venv beside this file, then start it.

    python run.py                 open the dashboard
    python run.py --classroom     any other arguments go to `blotto`
    python run.py test            run the tests; further arguments go to pytest

Only the standard library is used, and only syntax that an old Python 3 can read.
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Small chunks, or one process would be left with all of the browser tests.
ON_TWO_CORES = ["--numprocesses=2", "--maxschedchunk=2"]


def check_python() -> None:
    if sys.version_info[:2] < OLDEST_PYTHON:
        needed, found = (".".join(map(str, v[:2])) for v in (OLDEST_PYTHON, sys.version_info))
        sys.exit(
            f"Blotto Lab needs Python {needed} or newer, and this is Python {found}.\n"
            "Install a newer one from https://www.python.org/downloads/ and run this with it."
        )


def has_environment() -> bool:
    """False too for one that an interruption, or the removal of its Python, left broken."""
    try:
        probe = subprocess.run([str(PYTHON), "-c", "import pip"], stderr=subprocess.DEVNULL)
    except OSError:
        return False
    return probe.returncode == 0


def create_environment() -> None:
    print(f"Creating {VENV}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]) != 0:
        shutil.rmtree(VENV, ignore_errors=True)
        sys.exit(
            f"Could not create {VENV}. The folder must be writable, and on Debian or Ubuntu "
            "the package python3-venv must be installed."
        )


def install(with_test_tools: bool) -> None:
    """Install the project, unless that was done in this folder and for these requirements."""
    wanted = hashlib.sha256(os.fsencode(ROOT))
    for name in ("pyproject.toml", "requirements.txt"):
        wanted.update((ROOT / name).read_bytes())
    stamp = VENV / f"installed-{wanted.hexdigest()[:16]}"
    target = ".[dev]" if with_test_tools else "."
    if stamp.exists() and stamp.read_text() in (target, ".[dev]"):
        return
    print("Installing Blotto Lab. The first time, this takes a few minutes.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", target], cwd=ROOT) != 0:
        sys.exit("The installation failed; pip gives the cause above. It needs the internet.")
    for old in VENV.glob("installed-*"):
        old.unlink()
    stamp.write_text(target)


def hand_over(arguments: "list[str]") -> int:
    """Become the environment's Python, so that stopping this process stops the server."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows can't replace a process. Ctrl-C reaches the child, which is left to finish.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: "list[str]") -> int:
    check_python()
    testing = arguments[:1] == ["test"]
    if not has_environment():
        create_environment()
    install(with_test_tools=testing)
    if testing:
        os.chdir(ROOT)
        return hand_over(["-m", "pytest", "-ra", *ON_TWO_CORES, *arguments[1:]])
    start = "import sys; from blotto_cli.main import main; sys.exit(main())"
    return hand_over(["-P", "-c", start, *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command to go on.")
