"""Carrying out a command. `amend` and `explain` are in `after_publication.py`."""

import os
import sys
from argparse import Namespace
from functools import partial

from pacha.analysis.comparison import is_most_proven, most_placeable
from pacha.analysis.figures import Figures
from pacha.analysis.odds import simulate
from pacha.checking.pareto import judge
from pacha.cli.after_publication import amend_command, explain_command
from pacha.cli.arguments import reading_options
from pacha.cli.compiling import telling_of_compiling
from pacha.cli.searching import searching
from pacha.cli.terminal import BAD_INPUT, DONE, FOUND_FAULT, deliver, destination, progress_of, say, source_at
from pacha.errors import InputError
from pacha.loading import load
from pacha.model.instance import Instance
from pacha.notes import Notes
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, run
from pacha.planning.running import among_running
from pacha.publishing import workbook
from pacha.publishing.verify import verify
from pacha.reading.contents.allocation import read_allocation
from pacha.reading.describe import examples, how_read
from pacha.reading.options import Options
from pacha.reading.reader import Sources


def carry_out(arguments: Namespace) -> int:
    commands = {
        "solve": _solve,
        "check": _check,
        "simulate": _simulate,
        "verify": _verify,
        "amend": amend_command,
        "explain": explain_command,
    }
    try:
        with telling_of_compiling():
            return commands[arguments.command](arguments)
    except InputError as error:
        say(str(error))
        return BAD_INPUT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE


def _instance(arguments: Namespace) -> tuple[Instance, list[str]]:
    """The input, and what was said about reading it."""
    others = (source_at(word) if word else None for word in (arguments.houses, arguments.groups, arguments.roster))
    reading = load(Sources(source_at(arguments.agents), *others), reading_options(arguments))
    instance = reading.require()
    how = how_read(instance, reading.account)
    say(f"{how} {examples(instance)[0]}.", *reading.notes.notices)
    return instance, [how, *reading.notes.notices]


def _order(arguments: Namespace) -> Order:
    order = Order.parse(arguments.order or "file", arguments.seed, arguments.dates or "", arguments.decimal or "")
    if arguments.seed and not order.seed:
        say("The seed is not used, as this order has no lottery. Add --order lottery for one.")
    return order


def _solve(arguments: Namespace) -> int:
    path, order = destination(arguments, ".csv", ".xlsx"), _order(arguments)
    instance, reading = _instance(arguments)
    with searching(arguments.time_limit) as search:
        result = run(
            instance, Plan(arguments.method, order, arguments.fill), search, is_default_order=not arguments.order
        )
    deliver(path, result.matching.to_frame(), partial(workbook.write, result, (), reading, search.decisions))
    say(*result.notices, *result.decision_lines)
    say(f"{Figures.of(result.matching)} Checked: Pareto optimal{among_running(instance)}.")
    if order.seed:
        say(f"Seed: {order.seed}")
    return DONE


def _check(arguments: Namespace) -> int:
    (instance, _), notes = _instance(arguments), Notes()
    matching = read_allocation(
        instance, source_at(arguments.allocation), notes, Options(encoding=arguments.encoding or "")
    )
    say(*notes.notices)
    verdict = judge(matching)
    with searching(arguments.time_limit) as search:
        most = most_placeable(instance, search)
        how = "can be placed" if is_most_proven(instance, search) else "the search could place"
    say(f"{Figures.of(matching)} The most that {how} is {most:,}.")
    if verdict.is_pareto_optimal:
        say(
            f"Pareto optimal{among_running(instance)}: nobody can be made better off without making somebody worse off."
        )
        return DONE
    say("Not Pareto optimal. Each of these helps somebody and hurts nobody:", *verdict.witnesses)
    return FOUND_FAULT


def _simulate(arguments: Namespace) -> int:
    path, order, notes = destination(arguments, ".csv"), _order(arguments), Notes()
    if not order.seed:
        raise InputError(f"The order {arguments.order} leaves nothing to chance. Use lottery or column:NAME.")
    instance, _ = _instance(arguments)
    with searching(arguments.time_limit) as search:
        odds = simulate(instance, arguments.draws, order.seed, order.tiers(instance, notes), search)
        most = most_placeable(instance, search)
    deliver(path, odds.to_frame())
    say(*notes.notices, odds.summary(most), f"Seed: {order.seed}")
    return DONE


def _verify(arguments: Namespace) -> int:
    report = verify(source_at(arguments.result), progress=progress_of("Verifying"))
    say(report.summary, *report.findings, *report.remarks, *report.particulars)
    return FOUND_FAULT if report.findings else DONE
