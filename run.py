"""Open Pacha (`python run.py`) or run its tests (`python run.py test`), setting up .venv first if need be.

This file uses the standard library only.
"""

import hashlib
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def works(*command: object) -> bool:
    try:
        return subprocess.run([str(word) for word in command], capture_output=True).returncode == 0
    except OSError:
        return False


def set_up(requirements: str) -> None:
    """Install the requirements, unless they are unchanged since the last time."""
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(ROOT.glob("requirements*.txt")))).hexdigest()
    stamp = VENV / f"installed-{requirements}"
    if stamp.exists() and stamp.read_text() == digest and works(PYTHON, "-c", ""):
        return
    print("Setting up. This needs the internet, and takes a few minutes the first time.", file=sys.stderr)
    has_venv = works(PYTHON, "-m", "pip", "--version")
    if not has_venv and subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit("The .venv folder could not be made. On Debian or Ubuntu, install python3-venv and try again.")
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements]
    if subprocess.call(install, cwd=ROOT):
        sys.exit("The packages could not be installed. Check the connection and try again.")
    stamp.write_text(digest)


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Pacha needs Python 3.11 or newer.")
    is_test = words[:1] == ["test"]
    if words and not is_test and not words[0].startswith(("--server.", "--browser.")):
        sys.exit("Usage: python run.py [--server.port=N] or python run.py test [pytest's arguments]")
    set_up("requirements-dev.txt" if is_test else "requirements.txt")
    module = ["pytest", *words[1:]] if is_test else ["pacha", *words]
    return subprocess.call([str(PYTHON), "-m", *module], cwd=ROOT)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
