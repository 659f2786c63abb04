"""One instance, and everything that has been worked out from it.

Changing the data makes a new study, so no result can outlive the data that it came from.
"""

from collections.abc import Callable, Collection
from functools import cached_property
from typing import Any, TypeVar

from pacha.analysis.comparison import most_placeable
from pacha.errors import InputError
from pacha.mechanisms.methods import DEFAULT
from pacha.model.instance import Instance
from pacha.planning.plans import Plan, Result, run

T = TypeVar("T")

_SLOW_MIN_RANK = 3_000_000
"""The weight of an instance at which `min-rank` can take about ten seconds, going by the benchmark."""


class Study:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.outcomes: dict[Plan, Result | InputError] = {}
        self._kept: dict[str, tuple[object, Any]] = {}

    @cached_property
    def maximum(self) -> int:
        solved = (each for each in self.outcomes.values() if isinstance(each, Result))
        known = next((result.matching.size for result in solved if result.plan.about.places_most), None)
        return most_placeable(self.instance) if known is None else known

    @property
    def first_method(self) -> str:
        """The maximum to start with: the default, unless that would keep the officer waiting."""
        instance = self.instance
        weight = len(instance.lists.house) + len(instance.agents) + 10 * len(instance.houses)
        return DEFAULT if weight < _SLOW_MIN_RANK else "maximum"

    def outcome(self, plan: Plan) -> Result | InputError:
        """The plan's result, or why it cannot be run on this data."""
        if plan not in self.outcomes:
            try:
                self.outcomes[plan] = run(self.instance, plan)
            except InputError as error:
                self.outcomes[plan] = error
        return self.outcomes[plan]

    def forget_all_but(self, plans: Collection[Plan]) -> None:
        self.outcomes = {plan: outcome for plan, outcome in self.outcomes.items() if plan in plans}

    def keep(self, slot: str, arguments: object, work: Callable[[], T]) -> T:
        """`work()`, done again only when the arguments differ from the last ones for this slot."""
        kept = self._kept.get(slot)
        if kept is None or kept[0] != arguments:
            kept = self._kept[slot] = (arguments, work())
        return kept[1]
