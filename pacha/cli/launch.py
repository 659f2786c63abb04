"""Opening the app."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path


def open_app(settings: Sequence[str]) -> int:
    """Run Streamlit on the app, with the settings in the `.streamlit` folder beside it and any given here."""
    package = Path(__file__).parents[1]
    script = package / "_app" / "app.py" if (package / "_app").is_dir() else package.parent / "app.py"
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(script), *settings]
    if sys.platform != "win32":
        os.execv(sys.executable, command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0
