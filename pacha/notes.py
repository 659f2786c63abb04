"""What a piece of work has to tell the officer."""

from dataclasses import dataclass, field
from typing import NoReturn

from pacha.errors import Ask, InputError, Problem


@dataclass
class Notes:
    """Problems and notices. Work goes on after a problem wherever it can, so that all are told at once."""

    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def problem(self, text: str, place: str = "", flag: str = "", ask: Ask | None = None) -> None:
        self.problems.append(Problem(text, place, flag, ask))

    def notice(self, text: str, place: str = "") -> None:
        if (line := f"{place}: {text}" if place else text) not in self.notices:
            self.notices.append(line)


def stop(text: str, place: str = "", flag: str = "", ask: Ask | None = None) -> NoReturn:
    """Raise a problem that leaves nothing more to read."""
    raise InputError(Problem(text, place, flag, ask))
