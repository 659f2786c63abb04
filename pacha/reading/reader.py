"""The whole reading: from files and options to an instance, or to every problem in the way."""

from dataclasses import dataclass, field, replace

import numpy as np

from pacha import limits
from pacha.errors import Ask, InputError, Problem
from pacha.model.instance import Instance, Nouns
from pacha.model.lists import Lists
from pacha.notes import Notes, stop
from pacha.reading import roles
from pacha.reading.account import Account
from pacha.reading.cells import words
from pacha.reading.cells.names import Names
from pacha.reading.contents.capacities import Capacities, read_capacities
from pacha.reading.contents.choices import Pairs, Resolver, read_pairs
from pacha.reading.contents.cohort import Cohort
from pacha.reading.contents.groups import Groups, read_groups, read_limits
from pacha.reading.contents.people import read_people
from pacha.reading.files import preflib
from pacha.reading.files.source import Source
from pacha.reading.layouts.detect import detect
from pacha.reading.layouts.find_capacities import mentions
from pacha.reading.layouts.guess_houses import guess_houses
from pacha.reading.layouts.layout import rule_columns
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import count, key, listing, named, quoted

_HEAD = 100_000
"""Bytes."""


@dataclass(frozen=True)
class Sources:
    agents: Source
    houses: Source | None = None
    groups: Source | None = None
    roster: Source | None = None

    @property
    def given(self) -> list[Source]:
        return [source for source in (self.agents, self.houses, self.groups, self.roster) if source]


@dataclass(frozen=True)
class Reading:
    instance: Instance | None
    """None while there are problems."""
    notes: Notes
    account: Account = field(default_factory=Account)

    def require(self) -> Instance:
        if self.instance is None:
            raise InputError(*self.notes.problems)
        return self.instance


def read(sources: Sources, options: Options) -> Reading:
    if oversize := _far_too_large(sources, options):
        return Reading(None, Notes([Problem(oversize, sources.agents.name)]))
    notes, account = Notes(), Account()
    tables: dict[Source | None, list[Table]] = {}
    for source in sources.given:
        try:
            tables[source] = source.tables(options, sources.given)
        except InputError as error:
            notes.problems += [problem for problem in error.problems if problem not in notes.problems]
    try:
        return Reading(None if notes.problems else _read(sources, tables, options, notes, account), notes, account)
    except InputError as error:
        notes.problems += error.problems
        return Reading(None, notes, account)


def _far_too_large(sources: Sources, options: Options) -> str:
    """Judge a very long text file by its first rows, so that refusing it does not mean reading it."""
    content = sources.agents.content
    if not isinstance(content, bytes) or sources.agents.is_workbook or len(content) < max(limits.AGENTS, 2 * _HEAD):
        return ""
    lines = content.rstrip(b",;\t\r\n ").count(b"\n")
    if lines <= limits.AGENTS and len(content) <= 2 * limits.PAIRS:
        return ""
    head = content[: content.rfind(b"\n", 0, _HEAD) + 1]
    lenient = replace(options, duplicates="last", drop_unknown=True, best="low", leave_out=())
    trial = read(Sources(Source(sources.agents.name, head), sources.houses), lenient)
    if trial.instance is None or trial.account.layout is None or trial.account.layout.kind in ("long", "grid-down"):
        return ""
    # The margin leaves close cases to an exact count.
    scale = lines / head.count(b"\n")
    agents, pairs = scale * len(trial.instance.agents), scale * len(trial.instance.stated.house)
    if agents < 1.25 * limits.AGENTS and pairs < 1.25 * limits.PAIRS:
        return ""
    return (
        f"It has about {round(agents, -4):,.0f} people and {round(pairs, -4):,.0f} choices. The most that Pacha "
        f"takes is {limits.AGENTS:,} people and {limits.PAIRS:,} choices. Split it."
    )


def _read(
    sources: Sources, tables: dict[Source | None, list[Table]], options: Options, notes: Notes, account: Account
) -> Instance | None:
    account.tables = [*tables[sources.agents], *tables.get(sources.houses, ())]
    sheets = roles.assign(tables[sources.agents], tables.get(sources.houses), options, notes)
    account.choices, account.capacities = sheets.choices, sheets.houses
    houses = _houses(sheets, options, notes)
    account.seats = houses.layout
    limit_sheet = roles.find_limits(houses, tables.get(sources.groups, sheets.spare), options)
    limit_sheet = limit_sheet or tables.get(sources.groups, [None])[0]
    groups = Groups()
    try:
        stated = read_limits(houses, limit_sheet, options, notes) if limit_sheet else None
        groups = read_groups(houses, stated, options, notes)
    except InputError as error:
        notes.problems += error.problems
    account.group_column = groups.label

    house_noun = words.noun_in(houses.label, words.HOUSE, Nouns.house)
    resolver = Resolver(Names(houses.names, options.rename), options, notes, house_noun)
    if isinstance(sheets.choices, preflib.PrefLib):
        cohort, pairs, id_label = _votes(sheets.choices, resolver)
    else:
        cohort, pairs, id_label = _answers(sheets.choices, houses, resolver, account)
    roster = roles.find_roster(tables.get(sources.roster, sheets.spare)) or tables.get(sources.roster, [None])[0]
    if roster:
        cohort.add_roster(roster, id_label, resolver)
    for who in set(options.leave_out) - cohort.left_out:
        notes.problem(f"There is no {quoted(who)} to leave out. Check the spelling.", sheets.choices.name)
    if unused := [quoted(table.sheet) for table in sheets.spare if table not in (limit_sheet, roster)]:
        notes.notice(f"Not used: sheet {listing(unused)}.")
    if notes.problems:
        return None

    lists = Lists.from_pairs(len(cohort.ids), pairs.agent, pairs.house, pairs.level)
    nouns = Nouns(
        words.noun_in(id_label, words.PERSON, Nouns.agent),
        house_noun,
        words.noun_in(groups.label, words.GROUP, Nouns.group),
    )
    _note_lists(sheets.choices.name, cohort.ids, pairs, lists, nouns, notes)
    return Instance(
        tuple(cohort.ids),
        tuple(houses.names),
        np.array(houses.seats, np.int64),
        lists,
        tuple(groups.names),
        np.array(groups.group_of, np.int32),
        np.array(groups.limit, np.int64),
        details={label: values.tolist() for label, values in cohort.details.items()},
        id_header=id_label,
        nouns=nouns,
        **cohort.rule_fields(len(houses.names)),
    )


def _houses(sheets: roles.Roles, options: Options, notes: Notes) -> Capacities:
    table = sheets.choices
    is_preflib = isinstance(table, preflib.PrefLib)
    if options.capacity is not None and not 0 <= options.capacity <= limits.CAPACITY:
        stop(f"The capacity must be a whole number from 0 to {limits.CAPACITY:,}.", "", "--capacity N", Ask("capacity"))
    if sheets.houses:
        return read_capacities(sheets.houses, mentions(table), options, notes)
    if options.capacity is None:
        if roles.looks_like_capacities(table):
            stop("This holds capacities. Add the sheet of choices too.", table.name)
        text = "There are no capacities. Add a sheet of them, or give one capacity for all."
        stop(text, table.name, "--capacity N", Ask("capacity"))
    if is_preflib:
        names = list({key(name): name for name, _ in preflib.alternatives(table).values()}.values())
    else:
        names = guess_houses(table, options)
    if not names:
        text = "No choices were found. Add a sheet of capacities, or say which columns hold the choices."
        stop(text, table.name, "--choice-columns NAME ...")
    told = listing([quoted(name) for name in names], 12)
    notes.notice(f"Each of these {len(names):,} gets {count(options.capacity, 'seat')}: {told}.", table.name)
    if len(names) <= 2000:
        known = Names(names)
        for i, name in enumerate(names):
            near = [n for n in known.nearest(name, 2, 88) if known.find(n) < i and not any(map(str.isdigit, n))]
            if near:
                notes.notice(
                    f"{quoted(name)} and {quoted(near[0])} count as two. If one is a slip, correct it.", table.name
                )
    return Capacities(names, [options.capacity] * len(names))


def _answers(table: Table, houses: Capacities, resolver: Resolver, account: Account) -> tuple[Cohort, Pairs, str]:
    options, notes = resolver.options, resolver.notes
    layout = detect(table, houses.label, resolver.names, options, notes)
    header, labels = layout.header, layout.header.labels
    header.report(layout.table, notes)
    rules = rule_columns(layout.body, labels, resolver.names, options)
    rules = {rule: c for rule, c in rules.items() if c not in layout.taken}
    account.layout, account.rules = layout, rules

    people = read_people(layout, list(rules.values()), resolver.names, options, notes)
    pairs = read_pairs(people, layout.table.place([header.row or 0]), resolver)
    account.ids, account.best = people.id_columns, pairs.best
    cohort = Cohort(people.ids, left_out=people.left_out)
    # Parts of a name that were joined into the id still come along.
    skip = [*layout.taken, *(people.id_columns if len(people.id_columns) == 1 else [])]
    cohort.take(people.layout.body, labels, people.agent, rules, skip, resolver)
    has_label = people.id_columns and header.row is not None and layout.kind != "grid-down"
    return cohort, pairs, account.id_label if has_label else "ID"


def _votes(table: Table, resolver: Resolver) -> tuple[Cohort, Pairs, str]:
    alternatives = preflib.alternatives(table)
    rows = [row for _, row in alternatives.values()]
    names = [name for name, _ in alternatives.values()]
    if not any(map(resolver.names.has, names)) and all(resolver.names.has(str(n)) for n in alternatives):
        names = [str(number) for number in alternatives]
    house_of = resolver.houses(names, lambda which: table.place([rows[i] for i in which]))
    votes = preflib.votes(table, resolver.notes)
    house = house_of[votes.alternative]
    pairs = Pairs(votes.voter[house >= 0], house[house >= 0], votes.level[house >= 0])
    return Cohort([f"Voter {v + 1}" for v in range(votes.voters)]), pairs, "Voter"


def _note_lists(place: str, ids: list[str], pairs: Pairs, lists: Lists, nouns: Nouns, notes: Notes) -> None:
    length = np.diff(lists.start)
    if len(pairs.agent) > len(lists.house):
        repeaters = np.flatnonzero(np.bincount(pairs.agent, minlength=len(ids)) > length)
        notes.notice(f"A repeated {nouns.house} counts once, at its best rank: {named(ids, repeaters)}.", place)
    if len(silent := np.flatnonzero(length == 0)):
        notes.notice(f"{count(len(silent), nouns.agent)} made no choice: {named(ids, silent)}.", place)
