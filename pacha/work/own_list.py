"""An order that the officer is writing."""

from collections.abc import Mapping

import numpy as np

from pacha.arrays import Floats
from pacha.model.instance import Instance
from pacha.notes import Notes
from pacha.planning.orders import Order, by_level
from pacha.reading.contents.allocation import read_positions
from pacha.reading.files.source import Source


class OwnList:
    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._positions: Floats | None = None
        self.is_written = False
        self.notices: list[str] = []
        """About the file that it came from."""

    def positions(self, instance: Instance) -> Floats:
        """Each agent's position, or NaN. They start in sheet order."""
        if self._positions is None:
            self._positions = np.arange(1.0, len(instance.agents) + 1)
        return self._positions

    def read(self, instance: Instance, source: Source) -> None:
        notes = Notes()
        self._positions, self.notices = read_positions(instance, source, notes), notes.notices
        self.is_written = True

    def move(self, instance: Instance, positions: Mapping[int, float | None]) -> None:
        self.is_written = True
        for agent, position in positions.items():
            self.positions(instance)[agent] = np.nan if position is None else position

    def order(self, instance: Instance, seed: str) -> Order:
        """Equal and blank positions go by lottery."""
        return Order.listed(instance, by_level(instance, self.positions(instance), seed))
