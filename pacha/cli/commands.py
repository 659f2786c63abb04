"""What each command does. Tables go to standard output, and everything else to standard error."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from pacha.analysis.comparison import is_most_proven, most_placeable
from pacha.analysis.figures import Figures
from pacha.analysis.odds import simulate
from pacha.checking.pareto import judge
from pacha.cli.arguments import reading_options
from pacha.cli.compiling import telling_of_compiling
from pacha.cli.searching import searching
from pacha.errors import InputError
from pacha.loading import load
from pacha.model.instance import Instance
from pacha.notes import Notes
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, run
from pacha.planning.running import among_running
from pacha.publishing import workbook
from pacha.publishing.files import to_csv, to_csv_file
from pacha.publishing.verify import verify
from pacha.reading.contents.allocation import read_allocation
from pacha.reading.describe import examples, how_read
from pacha.reading.files.source import Source
from pacha.reading.options import Options
from pacha.reading.reader import Sources
from pacha.text import key

DONE, FOUND_FAULT, BAD_INPUT = 0, 1, 2


def carry_out(arguments: Namespace) -> int:
    commands = {"solve": _solve, "check": _check, "simulate": _simulate, "verify": _verify}
    if arguments.command not in commands:
        from pacha.cli.after_publication import amend_command, explain_command

        commands |= {"amend": amend_command, "explain": explain_command}
    try:
        with telling_of_compiling():
            return commands[arguments.command](arguments)
    except InputError as error:
        _say(str(error))
        return BAD_INPUT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE


def _say(*lines: object) -> None:
    for line in lines:
        print(line, file=sys.stderr)


def _path(word: str) -> Path:
    return Path(os.fsdecode(word.encode()))


def _source(word: str) -> Source:
    return Source.of(_path(word), "")


def _instance(arguments: Namespace) -> tuple[Instance, list[str]]:
    """The input, and what was said about reading it."""
    others = (_source(word) if word else None for word in (arguments.houses, arguments.groups, arguments.roster))
    reading = load(Sources(_source(arguments.agents), *others), reading_options(arguments))
    instance = reading.require()
    how = how_read(instance, reading.account)
    _say(f"{how} {examples(instance)[0]}.", *reading.notes.notices)
    return instance, [how, *reading.notes.notices]


def _order(arguments: Namespace) -> Order:
    order = Order.parse(arguments.order or "file", arguments.seed, arguments.dates or "", arguments.decimal or "")
    if arguments.seed and not order.seed:
        _say("The seed is not used, as this order has no lottery. Add --order lottery for one.")
    return order


def _destination(arguments: Namespace, *endings: str) -> Path | None:
    """Checked before the work, so that none is wasted and no input is overwritten."""
    if not arguments.output:
        return None
    path = _path(arguments.output)
    if path.suffix.lower() not in endings:
        raise InputError(f"{arguments.output}: the output's name must end in {' or '.join(endings)}.")
    inputs = (vars(arguments).get(role) for role in ("agents", "houses", "groups", "roster", "result"))
    if any(word and _is_same_file(_path(word), path) for word in inputs):
        raise InputError(f"{arguments.output} is an input, and would be overwritten. Choose another name.")
    return path


def _is_same_file(one: Path, other: Path) -> bool:
    """Windows and macOS ignore case and the form of accents, and a link is another name for the same file."""
    is_linked = one.exists() and other.exists() and one.samefile(other)
    return is_linked or key(str(one.resolve())) == key(str(other.resolve()))


def _deliver(path: Path | None, table: pd.DataFrame, as_workbook: Callable[[], bytes] | None = None) -> None:
    if path is None:
        sys.stdout.write(to_csv(table))
        sys.stdout.flush()
        return
    content = as_workbook() if as_workbook and path.suffix.lower() == ".xlsx" else to_csv_file(table)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be written ({error.strerror}). Close it, or choose another name."
        ) from error


def _solve(arguments: Namespace) -> int:
    path, order = _destination(arguments, ".csv", ".xlsx"), _order(arguments)
    instance, reading = _instance(arguments)
    with searching(arguments.time_limit) as search:
        result = run(
            instance, Plan(arguments.method, order, arguments.fill), search, is_default_order=not arguments.order
        )
    _deliver(path, result.matching.to_frame(), lambda: workbook.write(result, (), reading, search.decisions))
    _say(*result.notices, *result.decision_lines)
    _say(f"{Figures.of(result.matching)} Checked: Pareto optimal{among_running(instance)}.")
    if order.seed:
        _say(f"Seed: {order.seed}")
    return DONE


def _check(arguments: Namespace) -> int:
    (instance, _), notes = _instance(arguments), Notes()
    matching = read_allocation(
        instance, _source(arguments.allocation), notes, Options(encoding=arguments.encoding or "")
    )
    _say(*notes.notices)
    verdict = judge(matching)
    with searching(arguments.time_limit) as search:
        most = most_placeable(instance, search)
        how = "can be placed" if is_most_proven(instance, search) else "the search could place"
    _say(f"{Figures.of(matching)} The most that {how} is {most:,}.")
    if verdict.is_pareto_optimal:
        _say(
            f"Pareto optimal{among_running(instance)}: nobody can be made better off without making somebody worse off."
        )
        return DONE
    _say("Not Pareto optimal. Each of these helps somebody and hurts nobody:", *verdict.witnesses)
    return FOUND_FAULT


def _simulate(arguments: Namespace) -> int:
    path, order, notes = _destination(arguments, ".csv"), _order(arguments), Notes()
    if not order.seed:
        raise InputError(f"The order {arguments.order} leaves nothing to chance. Use lottery or column:NAME.")
    instance, _ = _instance(arguments)
    with searching(arguments.time_limit) as search:
        odds = simulate(instance, arguments.draws, order.seed, order.tiers(instance, notes), search)
        most = most_placeable(instance, search)
    _deliver(path, odds.to_frame())
    _say(*notes.notices, odds.summary(most), f"Seed: {order.seed}")
    return DONE


def _verify(arguments: Namespace) -> int:
    report = verify(_source(arguments.result))
    _say(report.summary, *report.findings, *report.remarks, *report.particulars)
    return FOUND_FAULT if report.findings else DONE
