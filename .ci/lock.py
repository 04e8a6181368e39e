"""Write constraints.txt: the versions that run.py installs on each supported computer and Python.

Every version has a wheel there. Versions stay as they are where they can, and each computer gets
those of the one that CI tests on, where it can.
"""

import argparse
import difflib
import os
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from run import NEWEST_PYTHON, OLDEST_GLIBC, OLDEST_MACOS, OLDEST_PYTHON, dotted  # noqa: E402

CONSTRAINTS = ROOT / "constraints.txt"
HEADER = "# The versions that run.py installs. Written by `python .ci/lock.py`; do not edit.\n"
MANYLINUX = "manylinux_{}_{}".format(*OLDEST_GLIBC)
# uv's name for each computer, then its sys_platform and platform_machine.
COMPUTERS = {
    ("Linux", "x86_64"): (f"x86_64-{MANYLINUX}", "linux", "x86_64"),
    ("Linux", "aarch64"): (f"aarch64-{MANYLINUX}", "linux", "aarch64"),
    ("Windows", "amd64"): ("x86_64-pc-windows-msvc", "win32", "AMD64"),
    ("macOS", "arm64"): ("aarch64-apple-darwin", "darwin", "arm64"),
    ("macOS", "x86_64"): ("x86_64-apple-darwin", "darwin", "x86_64"),
}

Pins = dict[str, str]


class Target(NamedTuple):
    """After the first, the fields are named as in a requirement's marker."""

    uv_platform: str
    sys_platform: str
    platform_machine: str
    python_version: str


TARGETS = [
    Target(*COMPUTERS[computer], f"3.{minor}")
    for computer, newest in NEWEST_PYTHON.items()
    for minor in range(OLDEST_PYTHON[1], newest[1] + 1)
]
TESTED = TARGETS[0]


def pins_in(text: str, target: Target) -> Pins:
    # A line that is no pin, such as a merge's conflict marker, is passed over.
    requirements = [Requirement(line) for line in text.splitlines() if line[:1].isalnum()]
    return {
        each.name: str(each.specifier).removeprefix("==")
        for each in requirements
        if each.marker is None or each.marker.evaluate(target._asdict())
    }


def as_text(pins: Pins) -> str:
    return "".join(f"{name}=={version}\n" for name, version in pins.items())


def resolve(target: Target, preferred: Pins) -> Pins:
    with tempfile.TemporaryDirectory() as folder:
        # uv keeps the versions that it finds in its output file, where it can.
        output = Path(folder, "pins.txt")
        output.write_text(as_text(preferred))
        tools = Path(folder, "tools.txt")
        tools.write_text("\n".join(development_tools()))
        command = [sys.executable, "-m", "uv", "pip", "compile", ROOT / "requirements.txt", tools]
        command += ["--python", sys.executable, "--output-file", output, "--quiet"]
        command += ["--python-platform", target.uv_platform]
        command += ["--python-version", target.python_version]
        command += ["--only-binary", ":all:", "--prerelease", "disallow"]
        environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": dotted(OLDEST_MACOS)}
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        if done.returncode != 0:
            where = f"Python {target.python_version} on {target.uv_platform}"
            sys.exit(f"The requirements did not resolve to wheels for {where}:\n{done.stderr}")
        return pins_in(output.read_text(), target)


def development_tools() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["optional-dependencies"]["dev"]


def marker(targets: list[Target]) -> str:
    """The condition for a run of Python versions on one computer."""
    first, last = targets[0], targets[-1]
    parts = [f'sys_platform == "{first.sys_platform}"']
    if first.sys_platform != "win32":  # There, an emulated Python names the real processor.
        parts.append(f'platform_machine == "{first.platform_machine}"')
    pythons = [each.python_version for each in TARGETS if each.uv_platform == first.uv_platform]
    if first.python_version != pythons[0]:
        parts.append(f'python_version >= "{first.python_version}"')
    if last.python_version != pythons[-1]:
        parts.append(f'python_version <= "{last.python_version}"')
    return " and ".join(parts)


def render(resolved: dict[Target, Pins]) -> str:
    lines = []
    for name in sorted({name for pins in resolved.values() for name in pins}):
        versions = {target: pins[name] for target, pins in resolved.items() if name in pins}
        runs = groupby(versions.items(), lambda item: (item[0].uv_platform, item[1]))
        same_everywhere = len(set(versions.values())) == 1
        for (_, version), run in runs:
            condition = "" if same_everywhere else f"; {marker([target for target, _ in run])}"
            lines.append(f"{name}=={version}{condition}\n")
    return HEADER + "".join(dict.fromkeys(lines))


def locked(old: str) -> str:
    tested = resolve(TESTED, pins_in(old, TESTED))
    with ThreadPoolExecutor(4) as threads:
        others = threads.map(lambda target: resolve(target, tested | pins_in(old, target)), TARGETS)
        return render(dict(zip(TARGETS, others, strict=True)))


def oldest(text: str) -> Pins:
    pins = [pin for target in TARGETS for pin in pins_in(text, target).items()]
    return dict(sorted(pins, key=lambda pin: Version(pin[1]), reverse=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--upgrade", action="store_true", help="move to the newest versions")
    mode.add_argument("--check", action="store_true", help="only fail if the file is out of date")
    mode.add_argument("--oldest", action="store_true", help="print each package's oldest version")
    args = parser.parse_args()
    old = "" if args.upgrade else CONSTRAINTS.read_text()
    if args.oldest:
        print(as_text(oldest(old)), end="")
        return
    new = locked(old)
    if not args.check:
        CONSTRAINTS.write_text(new, newline="\n")
    elif new != old:
        changes = "".join(difflib.unified_diff(old.splitlines(True), new.splitlines(True), n=0))
        sys.exit(f"{changes}constraints.txt is out of date. Run: python .ci/lock.py")
    print(f"constraints.txt has wheels for {len(TARGETS)} pairs of computer and Python.")


if __name__ == "__main__":
    main()
