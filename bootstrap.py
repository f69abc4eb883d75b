"""Sets up a fresh clone and runs it, with nothing but Python 3.11 or later.

python bootstrap.py example    the example building, through to PDFs in out/
python bootstrap.py test       the tests (further arguments go to pytest)
python bootstrap.py lint       ruff, mypy and the import rules
python bootstrap.py lowest     the tests, with the lowest version allowed of each dependency
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent

PANGO = {
    "apt-get": "install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation fonts-dejavu-core",
    "dnf": "install -y pango liberation-sans-fonts dejavu-sans-fonts",
    "zypper": "install -y pango liberation-fonts dejavu-fonts",
    "pacman": "-S --noconfirm pango ttf-liberation ttf-dejavu",
    "apk": "add pango font-liberation font-dejavu",
    "brew": "install pango",
}


def succeeds(*command: str, quiet: bool = False) -> bool:
    return subprocess.run(command, cwd=ROOT, capture_output=quiet, check=False).returncode == 0


def tool(environment: Path, name: str) -> str:
    return str(environment / ("Scripts" if os.name == "nt" else "bin") / name)


def lowest_versions() -> list[str]:
    import tomllib  # not at the top, where an old Python would fail before it is told why

    with (ROOT / "pyproject.toml").open("rb") as file:
        return [requirement.replace(">=", "==", 1) for requirement in tomllib.load(file)["project"]["dependencies"]]


def install_package(environment: Path, with_tests: bool, pins: list[str]) -> None:
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamps = [environment / name for name in ("installed-test", "installed")[: 1 if with_tests else 2]]
    if any(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return
    print(f"Installing colcalc in {environment} ...", flush=True)
    try:
        venv.create(environment, with_pip=True)
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("Python's venv module is missing. On Debian or Ubuntu, run: sudo apt-get install python3-venv")
    install = [tool(environment, "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not succeeds(*install, "-e", ".[test]" if with_tests else ".", *pins):
        advice = " The lowest versions are built for Python 3.11, so use that." if pins else ""
        sys.exit(f"pip could not install the dependencies. Check its message above, and the network.{advice}")
    stamps[-1].write_text(wanted)


def install_pango(environment: Path) -> None:
    """WeasyPrint needs this system library. Without it, colcalc prints through PlutoPrint or a browser."""
    if succeeds(tool(environment, "python"), "-c", "import weasyprint", quiet=True):
        return
    manager = next(filter(shutil.which, PANGO), None)
    if manager is None:
        print("Pango is missing, so PlutoPrint, or an installed Edge or Chrome, will print the PDFs.")
        return
    command = [manager, *PANGO[manager].split()]
    needs_sudo = manager != "brew" and os.geteuid() != 0
    sudo = ["sudo", "-n"] if needs_sudo else []  # never stops to ask for a password
    if not needs_sudo or shutil.which("sudo"):
        print("Installing Pango ...", flush=True)
        if manager == "apt-get":
            succeeds(*sudo, "apt-get", "update", quiet=True)
        if succeeds(*sudo, *command, quiet=True):
            return
    print(f"Pango is missing. To install it, run:\n    {'sudo ' if needs_sudo else ''}{' '.join(command)}")


def main(task: str = "", *more: str) -> int:
    commands = {
        "example": [["colcalc", "run", "examples/building.xlsx", "--out", "out", *more]],
        "test": [["pytest", "-n", "auto", "-rfEs", *more]],
        "lowest": [["pytest", "-n", "auto", "-rfEs", *more]],
        "lint": [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"]],
    }
    if task not in commands:
        sys.exit(__doc__)
    environment = ROOT / (".venv-lowest" if task == "lowest" else ".venv")
    install_package(environment, with_tests=task != "example", pins=lowest_versions() if task == "lowest" else [])
    if task != "lint":
        install_pango(environment)
    return max(
        subprocess.run([tool(environment, name), *rest], cwd=ROOT, check=False).returncode
        for name, *rest in commands[task]
    )


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an old Python runs first
        sys.exit("colcalc needs Python 3.11 or later.")
    sys.exit(main(*sys.argv[1:]))
