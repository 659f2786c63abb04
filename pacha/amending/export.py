"""Reading the survey's newer export in place of the published choices."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from pacha import limits
from pacha.amending.records import Person, Records
from pacha.errors import InputError, Problem
from pacha.model.instance import Instance
from pacha.notes import stop
from pacha.planning.plans import Result
from pacha.reading.files.source import Source
from pacha.reading.options import Options
from pacha.reading.reader import Reading, Sources, read
from pacha.rules.table import PERSON_RULES
from pacha.text import count, key, listing, quoted

_OF_HOUSES = (
    *("capacity", "minimum", "all_run", "eligible", "houses_sheet", "houses_header_row"),
    *(f"{role}_column" for role in ("house", "capacity", "group", "limit", "minimum", "must_run")),
)
"""The options that say how to read a sheet of capacities."""
_TEAM = re.compile(r"(.+) \([^()]+\)")
_BY_POSITION = re.compile(r"(?i)(row \d+|column [a-z]+|voter \d+)")


def read_export(instance: Instance, sources: Sources, options: Options, carry_over: bool = False) -> Reading:
    """The input with its people replaced whole, and its houses too if the files have capacities.

    With `carry_over`, people keep their pins, bars, tenancies and other columns wherever the export has no such column.
    Those who never answered stay too.
    """
    reading = read(sources, options) if sources.houses or sources.agents.is_workbook else None
    has_houses = bool(reading and (sources.houses or reading.account.capacities))
    teams = {} if has_houses else _teams(instance)
    if not has_houses:
        if idle := [f"--{n.replace('_', '-')}" for n in _OF_HOUSES if getattr(options, n) != getattr(Options(), n)]:
            stop(f"The published capacities are kept, so {listing(idle)} would have no effect. Give new ones too.")
        if sources.groups:
            stop("The published capacities and limits are kept. To replace the limits, give the capacities too.")
        sources = replace(sources, houses=_stored_houses(instance, teams))
    if not (reading and has_houses):
        reading = read(sources, options)
    if reading.instance and instance.id_header in reading.instance.details and not options.id_column:
        reading = read(sources, replace(options, id_column=instance.id_header))
    if not (fresh := reading.instance):
        return reading
    try:
        _refuse_strangers(instance, fresh, sources.agents.name)
        old, new = Records.of(instance), Records.of(fresh)
        if not has_houses:
            new.people = [_in_teams(person, teams) for person in new.people] if teams else new.people
            new.houses, new.groups = old.houses, old.groups
            new.heading = new.heading._replace(pairings=old.heading.pairings)
        if carry_over:
            _carry_over(old, new, [rule for rule in PERSON_RULES if rule not in reading.account.rules])
        new.heading = new.heading._replace(nouns=old.heading.nouns)
        return replace(reading, instance=new.build())
    except InputError as error:
        reading.notes.problems += error.problems
        return replace(reading, instance=None)


def cautions(before: Result, instance: Instance) -> Iterator[str]:
    """What a newer export can bring about that the officer may not have meant."""
    old, nouns = before.matching.instance, instance.nouns
    once_there = {name for earlier in before.history[:-1] for name in earlier.matching.instance.agent_index}
    if back := [name for name in instance.agents if key(name) in once_there and key(name) not in old.agent_index]:
        yield f"Withdrawn in an earlier amendment, and now back: {listing(back)}. Withdraw them again if they are gone."
    for rule in PERSON_RULES.values():
        had = (old.agents[a] for a in rule.houses_by_agent(old))
        if not rule.count(instance) and (who := [name for name in had if key(name) in instance.agent_index]):
            yield f"No {rule.noun(nouns)} is left. Before, there was one for {listing(who)}."
    gone = [a for a, name in enumerate(old.agents) if key(name) not in instance.agent_index]
    first = before.history[0].matching.instance
    if late := [old.agents[a] for a in gone if key(old.agents[a]) not in first.agent_index]:
        yield f"Added in an earlier amendment, and now gone: {listing(late)}. Add them again if they are still here."
    if silent := [old.agents[a] for a in gone if not old.stated.of(a)]:
        yield f"Gone, but they had sent no choices, so no export would have them: {listing(silent)}."
    if len(gone) > max(10, len(old.agents) // 5):
        yield f"{count(len(gone), nouns.agent)} of {len(old.agents):,} are gone. A newer export must hold everybody."


def _teams(instance: Instance) -> dict[str, list[str]]:
    """Houses such as "Oak (A)" and "Oak (B)" that every list ties, by the one name that the survey has for them."""
    alike: dict[str, list[int]] = {}
    for h, name in enumerate(instance.houses):
        if (parts := _TEAM.fullmatch(name)) and key(parts[1]) not in instance.house_index:
            alike.setdefault(parts[1], []).append(h)
    lists, teams = instance.stated, {}
    for name, houses in alike.items():
        listers = {(lists.agent[lists.house == h].tobytes(), lists.rank[lists.house == h].tobytes()) for h in houses}
        if len(houses) > 1 and len(listers) == 1 and (lists.house == houses[0]).any():
            teams[name] = [instance.houses[h] for h in houses]
    return teams


def _in_teams(person: Person, teams: Mapping[str, list[str]]) -> Person:
    if named := teams.keys() & {person.pinned, person.current}:
        stop(f"{person.name} is tied to {quoted(min(named))}, but that runs as several teams. Clear the cell.")
    return person._replace(
        choices=tuple((rank, team) for rank, house in person.choices for team in teams.get(house, [house])),
        barred=tuple(team for house in person.barred for team in teams.get(house, [house])),
    )


def _stored_houses(instance: Instance, teams: Mapping[str, list[str]]) -> Source:
    """For the reader to find the names by. The seats only have to leave room for any pins."""
    whole = {team: name for name, own in teams.items() for team in own}
    names = list(dict.fromkeys(whole.get(house, house) for house in instance.houses))
    return Source("the published capacities", pd.DataFrame({instance.nouns.house: names, "capacity": limits.AGENTS}))


def _refuse_strangers(instance: Instance, fresh: Instance, place: str) -> None:
    """Taking one person for another would hand over their place."""
    if not instance.agent_index.keys() & fresh.agent_index.keys():
        text = (
            f"Nobody in it was in the published allocation, which has ids such as {quoted(instance.agents[0])} under "
            f"{quoted(instance.id_header)}. This has {quoted(fresh.agents[0])}. Give the whole export, with those ids."
        )
        raise InputError(Problem(text, place, "--id-column NAME"))
    if all(map(_BY_POSITION.fullmatch, instance.agents)):
        now = {person.name: person.choices for person in Records.of(fresh).people}
        if moved := [old.name for old in Records.of(instance).people if now.get(old.name) != old.choices]:
            text = (
                f"People are known only by where they stand, and {listing(moved)} no longer say the same. Nobody can "
                "tell who is who. Leave the published rows as they were, add new ones below, and withdraw people by id."
            )
            raise InputError(Problem(text, place))


def _carry_over(old: Records, new: Records, rules: list[str]) -> None:
    before = {key(person.name): person for person in old.people}
    answered = {key(person.name) for person in new.people}
    for name, person in before.items():
        if not person.choices and name not in answered:
            cells = dict(zip(old.heading.details, person.details))
            new.people.append(person._replace(details=tuple(cells.get(header, "") for header in new.heading.details)))
    houses = {key(house.name): house.name for house in new.houses}
    lacking = [c for c, header in enumerate(old.heading.details) if header not in new.heading.details]
    nobody = Person("", (), details=("",) * len(old.heading.details))
    for row, person in enumerate(new.people):
        was = before.get(key(person.name), nobody)
        kept = {
            "current": houses.get(key(was.current), ""),
            "pinned": houses.get(key(was.pinned), ""),
            "barred": tuple(houses[key(house)] for house in was.barred if key(house) in houses),
        }
        details = (*person.details, *(was.details[c] for c in lacking))
        own = {rule: kept[rule] for rule in (rules if key(person.name) in answered else kept)}
        new.people[row] = person._replace(details=details, **own)  # type: ignore[arg-type]
    new.heading = new.heading._replace(details=(*new.heading.details, *(old.heading.details[c] for c in lacking)))
