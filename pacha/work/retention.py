"""How long work is kept, and how much of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from pacha.errors import InputError


@dataclass(frozen=True)
class Retention:
    hours: float = 72
    """Since the last click. The default spans a weekend."""
    megabytes: float = 2048
    """For all visitors together."""

    @classmethod
    def of(cls, environment: Mapping[str, str]) -> "Retention":
        hours = _positive(environment, "PACHA_KEEP_HOURS", cls.hours)
        megabytes = _positive(environment, "PACHA_KEEP_MB", cls.megabytes)
        return cls(hours, megabytes)

    @property
    def seconds(self) -> float:
        return self.hours * 3600

    @property
    def period(self) -> str:
        return "1 hour" if self.hours == 1 else f"{self.hours:g} hours"


def _positive(environment: Mapping[str, str], name: str, default: float) -> float:
    text = environment.get(name, "").strip()
    try:
        number = float(text or default)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise InputError(f"{name} must be a number above 0, not “{text}”.")
    return number
