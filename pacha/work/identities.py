"""Who is who, when the files are read again and an id is no longer what it was."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from pacha.model.instance import Instance
from pacha.reading.cells import words
from pacha.text import key
from pacha.work.intake import Upload

_BY_POSITION = re.compile(r"(?i)(?:^|\()(?:row \d+|column [a-z]+)\)?$")


def same_people(names: Iterable[str], old: Upload, new: Upload) -> dict[str, str]:
    """The new id of each of these people for whom it is certain."""
    before, after = old.reading.require(), new.reading.require()
    agents = {name: before.agent_index[key(name)] for name in names if key(name) in before.agent_index}
    if not agents:
        return {}
    by_row = _by_row(old, new) if _is_same_sheet(old, new) else {}
    marks = _shared_marks(before, after)
    found = {}
    for name, agent in agents.items():
        matches = {by_row.get(agent)} - {None} or _by_id(before, after, agent)
        matches = matches or {index[key(own[agent])] for own, index in marks if key(own[agent]) in index}
        if len(matches) == 1 and (match := matches.pop()) is not None:
            found[name] = after.agents[match]
    return found


def _is_same_sheet(old: Upload, new: Upload) -> bool:
    ours, theirs = old.reading.account.choices, new.reading.account.choices
    return bool(ours and theirs and ours.cells is theirs.cells)


def _by_row(old: Upload, new: Upload) -> dict[int, int]:
    agent_on = {int(row): agent for agent, row in enumerate(new.reading.account.rows)}
    return {agent: agent_on[row] for agent, row in enumerate(map(int, old.reading.account.rows)) if row in agent_on}


def _by_id(before: Instance, after: Instance, agent: int) -> set[int | None]:
    """An id counts only under the same header. One that is just a row's number needs the same answers too."""
    match = after.agent_index.get(key(before.agents[agent]))
    is_other_column = after.id_header != before.id_header and (
        after.id_header in before.details or before.id_header in after.details
    )
    if match is None or is_other_column:
        return set()
    is_moved = _BY_POSITION.search(before.agents[agent]) and _answers(before, agent) != _answers(after, match)
    return set() if is_moved else {match}


def _answers(instance: Instance, agent: int) -> tuple[object, ...]:
    choices = [(instance.houses[house], rank) for house, rank in instance.stated.of(agent)]
    return choices, [values[agent] for values in instance.details.values()]


def _shared_marks(before: Instance, after: Instance) -> list[tuple[Sequence[str], dict[str, int]]]:
    """Each column of both that tells people apart for good: the old values, and the new agent who alone has each."""
    old, new = ({each.id_header: each.agents, **each.details} for each in (before, after))
    marks = []
    for header in old.keys() & new.keys():
        is_number = words.PERSON.occur_in(header) and words.ID.occur_in(header)
        is_an_id = before.id_header != after.id_header and header in (before.id_header, after.id_header)
        if (is_number or is_an_id or words.MAIL.occur_in(header)) and not words.SOMEBODY_ELSE.occur_in(header):
            was, now = Counter(map(key, old[header])), Counter(map(key, new[header]))
            index = {key(value): a for a, value in enumerate(new[header]) if value and was[key(value)] == 1}
            marks.append((old[header], {value: a for value, a in index.items() if now[value] == 1}))
    return marks
