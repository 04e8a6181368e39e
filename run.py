"""Install Blotto Lab into .venv beside this file, then start it.

    python run.py                 open the dashboard
    python run.py --classroom     any other arguments go to `blotto`
    python run.py test            run the tests; further arguments go to pytest

Only the standard library is used, and only syntax that an old Python 3 can read.
"""

import hashlib
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path

OLDEST_PYTHON = (3, 11)
# The computers that every library has wheels for, each with the newest Python that it has them for.
NEWEST_PYTHON = {
    ("Linux", "x86_64"): (3, 15),
    ("Linux", "aarch64"): (3, 15),
    ("Windows", "amd64"): (3, 15),
    ("macOS", "arm64"): (3, 15),
    ("macOS", "x86_64"): (3, 13),
}
OLDEST_MACOS = (13, 0)
OLDEST_GLIBC = (2, 28)
ILLEGAL_INSTRUCTION = (-signal.SIGILL, 0xC000001D)  # The second is Windows's exit code.
BINARY = re.compile(r"^[^,\n]+\.(?:so[.\d]*|dylib|pyd|dll)(?=,)", re.MULTILINE)  # In a RECORD.
PIP_DESTINATIONS = ("user", "target", "prefix", "root")
DOWNLOADS = "https://www.python.org/downloads/"
FAILURE = "The installation failed; pip gives the cause above."
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Tests are dealt out in the groups and the order of tests/plugins/order.py.
ON_TWO_CORES = ["--numprocesses=2", "--dist=loadgroup", "--no-loadscope-reorder"]
ON_TWO_CORES += ["--max-worker-restart=0"]  # Or a test that hangs would be tried nine times.


def dotted(version: "tuple[object, ...]") -> str:
    return ".".join(map(str, version[:2]))


def check_python() -> None:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(
            f"Blotto Lab needs Python {dotted(OLDEST_PYTHON)} or newer, and this is Python "
            f"{dotted(sys.version_info)}.\n"
            f"Install a newer one from {DOWNLOADS} and run this with it."
        )


def computer() -> "tuple[str, str]":
    """The system, and the processor that this Python was built for, which may be emulated."""
    system = platform.system().replace("Darwin", "macOS")
    if sys.maxsize < 2**32:
        return system, "32-bit"
    if system == "Windows":
        return system, sysconfig.get_platform().replace("win-", "")
    return system, platform.machine()


def is_older(version: str, oldest: "tuple[int, int]") -> bool:
    return tuple(int(part) for part in [*version.split("."), "0"][:2] if part.isdigit()) < oldest


def what_is_missing() -> "str | None":
    """Why the libraries can't be installed for this Python, and what to do about it."""
    system, processor = computer()
    if (system, processor) not in NEWEST_PYTHON:
        lack = f"Some of them are not built for {processor} Python on {system}."
        if system == "Windows":
            return f"{lack} Install the 64-bit (x64) Python from {DOWNLOADS}; it runs on ARM too."
        return f"{lack} They need Windows, macOS or Linux, with a 64-bit Intel, AMD or ARM Python."
    if system == "macOS":
        release = platform.mac_ver()[0]
        # Some builds of Python are told 10.16 by every newer macOS.
        if release not in ("", "10.16") and is_older(release, OLDEST_MACOS):
            return f"They need macOS {OLDEST_MACOS[0]} or later, and this is macOS {release}."
    if system == "Linux":
        library, release = platform.libc_ver()
        if library != "glibc" or is_older(release, OLDEST_GLIBC):
            found = f"glibc {release}" if library == "glibc" else "another C library"
            return f"They need glibc {dotted(OLDEST_GLIBC)} or later, and this Linux has {found}."
    newest = NEWEST_PYTHON[system, processor]
    if platform.python_implementation() != "CPython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        python = "PyPy, free-threaded Python or other special builds"
    elif sys.version_info[:2] > newest:
        python = f"Python {dotted(sys.version_info)} on {system} ({processor})"
    else:
        return None
    return (
        f"The tested versions are not built for {python}. "
        f"Install the usual Python {dotted(newest)} from {DOWNLOADS} and run this with it."
    )


def has_environment() -> bool:
    """False too for one that an interruption, or the removal of its Python, left broken."""
    try:
        probe = subprocess.run([str(PYTHON), "-c", "import pip"], stderr=subprocess.DEVNULL)
    except OSError:
        return False
    return probe.returncode == 0


def create_environment() -> None:
    missing = what_is_missing()
    if missing:
        sys.exit(f"Blotto Lab's libraries can't be installed here.\n{missing}")
    # Unlike standard output, this stream escapes the letters of a path that it can't encode.
    print(f"Creating {VENV}", file=sys.stderr, flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]) != 0:
        shutil.rmtree(VENV, ignore_errors=True)
        sys.exit(
            f"Could not create {VENV}. The folder must be writable, and on Debian or Ubuntu "
            "the package python3-venv must be installed."
        )


def check_processor() -> None:
    """On too old a processor, NumPy ends in a traceback, or without a word."""
    probe = subprocess.run([str(PYTHON), "-c", "import numpy"], stderr=subprocess.PIPE)
    if b"baseline optimizations" in probe.stderr or probe.returncode in ILLEGAL_INSTRUCTION:
        sys.exit(
            "This processor is too old for NumPy, which Blotto Lab needs. It takes SSE4.2, as in "
            "most Intel processors since 2009 and AMD ones since 2013. In a virtual machine, "
            "choose a newer processor type.\n"
            "This computer's browser can still open a Blotto Lab that runs on another."
        )


def compile_libraries() -> None:
    """As pip would, but on every core and without their own tests. A failure only slows imports."""
    their_tests = r"site-packages.*[/\\]tests[/\\]"
    subprocess.call([str(PYTHON), "-m", "compileall", "-qq", "-j0", "-x", their_tests, str(VENV)])


def among_libraries(pattern: str) -> "list[Path]":
    folders = ("Lib/site-packages", "lib/python*/site-packages")
    return [path for folder in folders for path in VENV.glob(f"{folder}/{pattern}")]


def link_relatively() -> None:
    """Keep this folder's name out of the file that points the environment here.

    The file is written as UTF-8, but older Pythons read it in Windows's code page. With an accent
    in the path, they miss the project or fail to start.
    """
    for link in among_libraries("*blotto_lab.pth"):
        way_here = os.fsencode(os.path.relpath(ROOT, link.parent))
        if link.read_bytes() != way_here:
            link.write_bytes(way_here)


def forget_half_installed() -> None:
    """A library that was cut short would pass for installed. pip signs one only once it's whole."""
    for record in among_libraries("*.dist-info"):
        if not (record / "INSTALLER").exists():
            for stamp in VENV.glob("installed-*"):
                stamp.unlink()
            shutil.rmtree(record)


def lost_binaries() -> "dict[str, Path]":
    """A compiled file that is gone, for each library that lacks one."""
    lost = {}
    for record in among_libraries("*.dist-info/RECORD"):
        for name in BINARY.findall(record.read_text("utf-8", "replace")):
            if not (record.parent.parent / name).exists():
                lost[record.parent.name.split("-")[0]] = record.parent.parent / name
    return lost


def set_other_libraries_aside() -> None:
    """Those on PYTHONPATH, as ROS and clusters put them, would be used instead of the tested."""
    folders = os.environ.pop("PYTHONPATH", "").split(os.pathsep)
    own_code = [each for each in folders if each and not holds_libraries(Path(each))]
    if own_code:
        os.environ["PYTHONPATH"] = os.pathsep.join(own_code)


def holds_libraries(folder: Path) -> bool:
    return any(folder.glob("*.dist-info")) or any(folder.glob("*.egg-info"))


def keep_pip_inside() -> None:
    """Undo the user's settings for where pip installs. Those for a proxy or mirror still count."""
    for setting in PIP_DESTINATIONS:
        os.environ.pop(f"PIP_{setting.upper()}", None)
    settings = VENV / ("pip.ini" if os.name == "nt" else "pip.conf")
    unset = "".join(f"{setting} =\n" for setting in PIP_DESTINATIONS)
    with suppress(OSError), settings.open("x") as file:  # Unless it exists, or all is read-only.
        file.write(f"[global]\n{unset}[install]\n{unset}")


def pip_installs(*arguments: str) -> bool:
    keep_pip_inside()
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--no-compile"]
    tested_wheels = ["--constraint", "constraints.txt", "--only-binary", ":all:"]
    return subprocess.call([*pip, *tested_wheels, *arguments], cwd=ROOT) == 0


def replace_damaged_libraries(lost: "dict[str, Path]") -> None:
    """A failure ends nothing, since a lost file may be one that Blotto Lab can do without."""
    for file in lost.values():
        print(f"{file} is gone, so its library is installed again.", file=sys.stderr)
    print(f"If this recurs, tell your antivirus program to leave {VENV} alone.", file=sys.stderr)
    for stamp in VENV.glob("installed-*"):
        with suppress(OSError):
            stamp.write_text("")  # An interruption could leave a library removed.
    pip_installs("--force-reinstall", "--no-deps", *lost)


def absent_libraries() -> "list[str]":
    """Those that are required, but not installed in any version."""
    required = re.findall(r"^\w[\w.-]*", (ROOT / "requirements.txt").read_text(), re.MULTILINE)
    present = {each.name.split("-")[0].lower() for each in among_libraries("*.dist-info")}
    return sorted({name for name in required if re.sub("[.-]", "_", name.lower()) not in present})


def go_on_without_the_update() -> None:
    """A moved folder or an update must not stop a lesson in a room without the internet."""
    absent = absent_libraries()
    if absent:
        sys.exit(
            f"{FAILURE} Blotto Lab can't start without {', '.join(absent)}. "
            "Connect to the internet, and run the same command again."
        )
    print(
        f"{FAILURE} Blotto Lab goes on with the libraries that it had, and tries again at its "
        "next start.",
        file=sys.stderr,
    )


def install(with_test_tools: bool) -> None:
    """Install the project, unless that was done in this folder and for these requirements."""
    forget_half_installed()
    link_relatively()  # An earlier release may have made this environment, in another folder.
    lost = lost_binaries()
    if lost:
        replace_damaged_libraries(lost)
    wanted = hashlib.sha256(os.fsencode(ROOT))
    for name in ("pyproject.toml", "requirements.txt", "constraints.txt"):
        wanted.update((ROOT / name).read_bytes())
    stamp = VENV / f"installed-{wanted.hexdigest()[:16]}"
    target = ".[dev]" if with_test_tools else "."
    if stamp.exists() and stamp.read_text() in (target, ".[dev]"):
        return
    print("Installing Blotto Lab. The first time, this takes a few minutes.", flush=True)
    if not pip_installs("--editable", target):
        if any(VENV.glob("installed-*")) and not with_test_tools:
            go_on_without_the_update()
            return
        sys.exit(
            f"{FAILURE} Run the same command to try again.\n"
            f"To start afresh, or with another Python, first delete {VENV}"
        )
    link_relatively()
    check_processor()
    compile_libraries()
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
    set_other_libraries_aside()
    if not has_environment():
        create_environment()
    install(with_test_tools=testing)
    if testing:
        os.chdir(ROOT)
        # The tests start a hundred processes, and each would translate the source again.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        return hand_over(["-m", "pytest", "-ra", *ON_TWO_CORES, *arguments[1:]])
    start = "import sys; from blotto_cli.main import main; sys.exit(main())"
    return hand_over(["-P", "-c", start, *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command to go on.")
