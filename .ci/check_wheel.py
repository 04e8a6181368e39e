"""Install the wheel outside the checkout, and use it there as a newcomer would.

An argument names something else for pip to install, such as a git URL.
"""

import json
import os
import socket
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from benchmarks.browser_harness import Lab, chromium  # noqa: E402

PACKAGES = ["blotto_cli", "blotto_core", "blotto_ui"]
SITE = ["app.py", "pages", ".streamlit/config.toml"]


def build(folder: Path) -> str:
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT], check=True)
    return str(next(folder.glob("*.whl")))


def install(requirement: str, environment: Path) -> Path:
    """Returns site-packages. The dependencies are borrowed, which saves installing them again."""
    venv.create(environment, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", environment / "bin" / "python"]
    subprocess.run([*pip, "install", "--quiet", "--no-deps", requirement], check=True)
    packages = next(environment.glob("lib/*/site-packages"))
    # The lender's own .pth files are not read, so its link to the checkout stays behind.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    subprocess.run([*pip, "check"], check=True)
    return packages


def check_contents(packages: Path) -> None:
    for sources, target in ((PACKAGES, packages), (SITE, packages / "blotto_ui" / "site")):
        tracked = subprocess.check_output(["git", "ls-files", *sources], cwd=ROOT, text=True)
        missing = [name for name in tracked.splitlines() if not (target / name).is_file()]
        assert not missing, f"The wheel lacks {missing}"


def check_dashboard(blotto: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [str(blotto), "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            assert any(f"http://localhost:{port}" in line for line in server.stdout)
            with chromium() as browser:
                visit_every_page(Lab(browser, f"http://127.0.0.1:{port}"))
        finally:
            server.terminate()
            try:
                server.communicate(timeout=60)
            finally:
                server.kill()
    assert server.returncode == 0, "The server did not stop cleanly"


def visit_every_page(lab: Lab) -> None:
    lab.open("solve")
    lab.wait_for_value(-0.1)
    lab.plot("convergence")
    theme = tomllib.loads((ROOT / SITE[2]).read_text(encoding="utf-8"))["theme"]
    size = lab.page.evaluate("getComputedStyle(document.documentElement).fontSize")
    assert size == f"{theme['baseFontSize']}px", "The theme was not applied"
    for script in sorted((ROOT / "pages").glob("*.py")):
        lab.open(script.stem)
        lab.wait_for_plots()
        assert not lab.page.get_by_text("Page not found").count(), script.stem
    assert lab.problems == [], lab.problems


def check_solve(blotto: Path) -> None:
    command = [blotto, "solve", ROOT / "tests" / "cases" / "one-g2.json", "--json"]
    result = json.loads(subprocess.check_output(command, timeout=300))
    assert result["status"] == "proved" and abs(result["value"] + 0.1) <= 1e-6, result


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.chdir(folder)
        os.environ.pop("PYTHONPATH", None)
        os.environ["NUMBA_CACHE_DIR"] = str(folder / "kernels")  # A first start, uncompiled.
        packages = install(sys.argv[1] if sys.argv[1:] else build(folder), folder / "venv")
        check_contents(packages)
        check_dashboard(folder / "venv" / "bin" / "blotto")
        check_solve(folder / "venv" / "bin" / "blotto")
        assert not list(packages.rglob("*.nbc")), "Kernels were cached in site-packages"
        os.chdir(ROOT)
    print("The installed dashboard and `blotto solve` work outside the checkout.")


if __name__ == "__main__":
    main()
