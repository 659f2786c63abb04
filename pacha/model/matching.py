"""Who gets what."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from pacha.arrays import NONE, Array, Ints, Longs, Mask, frozen, tally
from pacha.model.instance import Instance

NOTE, FILLED, PINNED = "placed_by", "fill", "pin"


@dataclass(frozen=True, eq=False, repr=False)
class Matching:
    """An allocation. It need not be feasible: `checking` says whether it is."""

    instance: Instance
    house: Ints
    """Each agent's house by choice or by pin, or NONE."""
    leftover: Ints | None = None
    """The seats handed out by filling, which stand apart from the matching proper."""
    seed: str | None = None
    """The seed of the lottery that took part, if one did."""

    def __post_init__(self) -> None:
        for name in ("house", "leftover"):
            if (given := getattr(self, name)) is not None:
                values = frozen(given)
                houses = len(self.instance.houses)
                if values.shape != (len(self.instance.agents),) or values.min() < NONE or values.max() >= houses:
                    raise ValueError("The matching does not fit the instance.")
                object.__setattr__(self, name, values)

    def __repr__(self) -> str:
        return f"<Matching: {self.size:,} of {len(self.house):,} placed>"

    @cached_property
    def size(self) -> int:
        """How many agents are placed by choice or by pin."""
        return int((self.house != NONE).sum())

    @cached_property
    def rank(self) -> Ints:
        """Each agent's rank of its house; 0 if unplaced, filled, or pinned to a house that it did not list."""
        return frozen(self.instance.lists.rank_of(self.house))

    @property
    def choice(self) -> Ints:
        """`rank`, but 0 for a tenant who listed nothing: keeping their house is no choice of theirs."""
        return self.rank * self.instance.stated.has_any if self.instance.has_tenants else self.rank

    @cached_property
    def seated(self) -> Ints:
        """Each agent's house, leftover seats included."""
        return self.house if self.leftover is None else frozen(np.maximum(self.house, self.leftover))

    @cached_property
    def loads(self) -> tuple[Longs, Longs]:
        """How many each house and each group holds, leftover seats apart."""
        return self.instance.loads(self.house)

    @property
    def not_running(self) -> Array:
        """The houses that have a minimum and hold nobody."""
        return np.flatnonzero(~self.instance.running(self.house))

    @property
    def filled(self) -> Mask:
        return self.seated != self.house

    @property
    def profile(self) -> Longs:
        """How many agents have their 1st choice, their 2nd, and so on."""
        return tally(self.choice - 1, 0)

    @property
    def standing(self) -> Ints:
        """`rank`, with having no ranked house worse than any rank: lower is better for the agent."""
        return np.where(self.rank > 0, self.rank, np.iinfo(np.int32).max).astype(np.int32)

    def to_frame(self) -> pd.DataFrame:
        """A row per agent in sheet order: agent, house, rank, a mark for pins and fills, then the other columns."""
        instance = self.instance
        columns = {
            "agent": pd.array(instance.agents, dtype="str"),
            "house": pd.array(instance.house_names(self.seated), dtype="str"),
            "rank": pd.arrays.IntegerArray(self.rank.astype(np.int64), self.rank == 0),
        }
        if self.leftover is not None or (instance.pinned != NONE).any():
            pinned = (instance.pinned != NONE) & (instance.pinned == self.house)
            columns[NOTE] = np.where(self.filled, FILLED, np.where(pinned, PINNED, ""))
        for header, values in instance.details.items():
            while header in columns or header.lower() in ("agent", "house", "rank", NOTE):
                header += " (input)"
            columns[header] = pd.array(values, dtype="str")
        return pd.DataFrame(columns)
