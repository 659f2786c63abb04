"""The one error that bad input raises."""

from dataclasses import dataclass

MOST_PRINTED = 200


@dataclass(frozen=True)
class Ask:
    """How the app can settle a problem: set the reading option `option` to one of `answers`.

    For an option that is a mapping, `subject` is the key to set. With no `answers` the officer types the value.
    """

    option: str
    answers: tuple[str, ...] = ()
    subject: str = ""
    suggested: str = ""


@dataclass(frozen=True)
class Problem:
    text: str
    place: str = ""
    flag: str = ""
    """What settles the problem on the command line."""
    ask: Ask | None = None

    @property
    def located(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text

    def __str__(self) -> str:
        return f"{self.located} Use {self.flag}." if self.flag else self.located


class InputError(ValueError):
    """The input cannot be used. The message gives each problem with its place and its fix."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MOST_PRINTED]]
        if len(self.problems) > MOST_PRINTED:
            lines.append(f"There are {len(self.problems) - MOST_PRINTED:,} more problems.")
        return "\n".join(lines)
