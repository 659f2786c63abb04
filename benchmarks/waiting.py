"""What an officer waits for besides the solver: help, the workbook, and a refusal."""

import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

import pacha
from benchmarks.instances import skewed, write_csv
from benchmarks.measure import duration, measure
from benchmarks.released import ROOT, released
from benchmarks.sections import Rows

_WORKBOOK = """
import sys, time
from pacha.cli import main

def timed(*words):
    start = time.perf_counter()
    assert main(words) == 0
    return time.perf_counter() - start

for sheets in sys.argv[1:3], sys.argv[3:5], sys.argv[3:5]:
    solve = ("solve", *sheets, "--order", "lottery", "--seed", "1", "--output")
    plain, book = (timed(*solve, sheets[0] + ending) for ending in (".csv", ".xlsx"))
    print(book - plain, timed("verify", sheets[0] + ".xlsx"))
"""
"""It uses only the command line, so that it runs in any release. The first, small round compiles."""


def _row(work: str, seconds: float, against: str, theirs: float, memory: str = "") -> dict[str, str]:
    return {
        "work": work,
        "Pacha": f"{duration(seconds)}{memory}",
        "against": f"{against}: {duration(theirs)}",
        "times faster": f"{theirs / seconds:.1f}",
    }


def _help(tree: Path) -> float:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "pacha", "--help"], cwd=tree, capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    return min(times)


def _workbook(tree: Path, sheets: list[Path]) -> list[float]:
    """The time to write and the time to verify."""
    done = subprocess.run([sys.executable, "-c", _WORKBOOK, *sheets], cwd=tree, capture_output=True, check=True)
    rounds = [map(float, line.split()) for line in done.stdout.splitlines()[1:]]
    return [min(times) for times in zip(*rounds)]


def _long_table(people: int, folder: Path) -> tuple[Path, Path]:
    choices, capacities = folder / f"long-{people}.csv", folder / "long-capacities.csv"
    with choices.open("w") as file:
        file.write("student,project,rank\n")
        file.writelines(f"s{n},p{n * 7 % 97},1\ns{n},p{(n * 7 + 1 + n % 5) % 97},2\n" for n in range(people))
    capacities.write_text("project,capacity\n" + "".join(f"p{n},10\n" for n in range(97)))
    return choices, capacities


def _refusal(choices: Path, capacities: Path) -> Callable[[], object]:
    def is_refused() -> bool:
        with suppress(pacha.InputError):
            return not pacha.read_instance(choices, capacities)
        return True

    return is_refused


def _pandas(choices: Path, _: Path) -> Callable[[], object]:
    return lambda: len(pd.read_csv(choices))


def rows(most: int) -> Rows:
    agents = min(most, 100_000)
    with TemporaryDirectory() as name, released() as earlier:
        folder = Path(name)
        yield _row("`pacha --help`", _help(ROOT), "release 1.0", _help(earlier))
        sheets = [file for size in (8_000, agents) for file in write_csv(skewed(size), folder)]
        for work, now, then in zip(("write", "verify"), _workbook(ROOT, sheets), _workbook(earlier, sheets)):
            yield _row(f"{work} the workbook, {agents:,} agents", now, "release 1.0", then)
        if most >= 1_000_000:
            tiny, vast = (_long_table(people, folder) for people in (200, 5_000_000))
            own, peer = (measure(work, tiny, *vast) for work in (_refusal, _pandas))
            assert own.answer
            memory = f", {own.megabytes:,.0f} MB"
            yield _row(
                "refuse a long table of 5,000,000 people", own.seconds, "`pandas.read_csv`", peer.seconds, memory
            )
