"""The macOS launcher, run by this system's sh with only chosen programs on the path."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it is a shell script")
LAUNCHER = Path(__file__).parents[1] / "Open Pacha.command"


@pytest.fixture
def double_click(tmp_path):
    folder, programs = tmp_path / "My Pacha", tmp_path / "bin"
    folder.mkdir()
    programs.mkdir()

    def start(script="print('opened')", **installed):
        (folder / "run.py").write_text(script)
        for name, body in installed.items():
            (programs / name).write_text(f"#!/bin/sh\n{body}\n")
            (programs / name).chmod(0o755)
        launcher = shutil.copy(LAUNCHER, folder)
        done = subprocess.run([launcher], env={"PATH": str(programs)}, input="\n", capture_output=True, text=True)
        return done.returncode, done.stdout

    return start


NEW, OLD = f'exec "{sys.executable}" "$@"', "exit 1"


def test_it_opens_pacha_from_its_own_folder(double_click):
    assert double_click(python3=NEW) == (0, "opened\n")


@pytest.mark.parametrize("installed", [{}, {"python3": OLD}])
def test_it_says_what_to_install(double_click, installed):
    status, said = double_click(**installed)
    assert status == 1
    assert "Python 3.11 or newer" in said and "python.org" in said and "Press Enter" in said


def test_uv_stands_in_for_python(double_click):
    assert double_click(python3=OLD, uv='echo "$@"') == (0, "run --no-project --python 3.11 python run.py\n")


def test_a_failure_stays_on_the_screen(double_click):
    status, said = double_click("print('no room'); raise SystemExit(1)", python3=NEW)
    assert (status, said.split()[:4]) == (1, ["no", "room", "Press", "Enter"])
