"""Saying in words how a file was read."""

from collections.abc import Sequence
from itertools import groupby

from pacha.model.instance import Instance
from pacha.reading.account import Account
from pacha.reading.layouts.glimpse import Glimpse
from pacha.reading.options import LAYOUTS, Options
from pacha.reading.reader import Reading
from pacha.text import listing, ordinal, quoted


def choices_of(instance: Instance, agent: int, most: int = 5) -> str:
    """Such as "1st Robotics, 2nd Astronomy or Optics"."""
    tiers = [
        f"{ordinal(rank)} {listing([instance.houses[h] for h, _ in tied], 3, 'or')}"
        for rank, tied in groupby(instance.stated.of(agent), key=lambda pair: pair[1])
    ]
    return ", ".join(tiers[:most]) + (", …" if len(tiers) > most else "") or "no choices"


def examples(instance: Instance, most: int = 3) -> list[str]:
    return [f"{name}: {choices_of(instance, a)}" for a, name in enumerate(instance.agents[:most])]


def how_read(instance: Instance, account: Account) -> str:
    if account.choices is None:
        return "The data was restored from a result workbook."
    if account.layout is None:
        return f"{account.choices.name} was read as a PrefLib file."
    found = account.as_options()
    text = f"{account.choices.name} was read as {LAYOUTS[found.layout].format(house=instance.nouns.house)}"
    if found.layout in ("columns", "list"):
        text += f" ({listing([quoted(label) for label in account.layout.labels], 3)})"
    if account.is_unranked:
        text += ", all equally welcome"
    elif found.best:
        text += f", where a {found.best} number is best"
    if found.id_column and found.layout != "grid-down":
        text += f", with ids from {quoted(found.id_column)}"
    rules = [quoted(label) for label in found.rule_columns.values()]
    text += f" and rules from {listing(rules)}." if rules else "."
    columns = {
        "Seats come": found.capacity_column,
        "Minimums come": found.minimum_column,
        "What must run comes": found.must_run_column,
        **{f"Eligibility by {header} comes": label for header, label in found.eligible.items()},
    }
    return text + "".join(f" {what} from {quoted(label)}." for what, label in columns.items() if label)


def first_lists(reading: Reading, options: Options, people: int = 6) -> Sequence[str]:
    """What the first few people listed: as finally read, or else as the layout alone shows it."""
    if reading.instance:
        return examples(reading.instance, people)
    layout = reading.account.layout
    return Glimpse(layout, None, options).preview(people, bool(options.unranked)) if layout else ()


def sheets_in_words(account: Account) -> list[str]:
    return [
        f"{table.name}{' (hidden)' * table.hidden}: {account.role_of(table) or 'not applied'}"
        for table in account.tables
    ]
