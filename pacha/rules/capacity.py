"""The seats of each house."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from pacha import limits
from pacha.errors import InputError
from pacha.rules.rule import Fields, Setting, changed

if TYPE_CHECKING:
    from pacha.model.instance import Instance


class Capacity(Setting):
    id = "capacity"

    def subjects(self, instance: Instance) -> Sequence[str]:
        return instance.houses

    def values(self, instance: Instance) -> list[int]:
        return instance.capacity.tolist()

    def edit(self, instance: Instance, edits: Mapping[str, float | None], fields: Fields) -> None:
        seats = {house: whole_seats(house, number) for house, number in edits.items()}
        fields["capacity"] = changed(instance.capacity, instance.house_index, seats)


def whole_seats(name: str, number: float | None) -> int:
    if number is None or not 0 <= number <= limits.CAPACITY or number % 1:
        raise InputError(f"{name} needs a whole number of seats. Type 0 to close it.")
    return int(number)
