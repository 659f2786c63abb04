"""A name that stands on several rows of the capacities: a repeat, or a house that runs as several teams."""

from pacha import limits
from pacha.errors import Ask
from pacha.notes import Notes
from pacha.reading.cells import words
from pacha.reading.cells.labels import counts_up
from pacha.reading.cells.numbers import number
from pacha.reading.layouts.find_capacities import SeatLayout
from pacha.reading.table import Table
from pacha.text import key, listing, quoted


class Teams:
    def __init__(self, layout: SeatLayout, may_add: bool) -> None:
        self.layout, self.may_add = layout, may_add
        self.columns: set[int] = set()
        """Those that told teams apart."""
        self._added: list[str] = []

    def seats(self, name: str, rows: list[int], seats: list[int], notes: Notes) -> int:
        """One number for the name. Rows are a repeat only if they agree in everything."""
        body, labels = self.layout.body, self.layout.header.labels
        others = [c for c in range(body.width) if c not in (self.layout.name, self.layout.seats)]
        cells = {c: [key(text) for text in body.words[body.cells[rows, c]]] for c in others}
        differing = [c for c in others if len(set(cells[c])) > 1]
        marks = [c for c in differing if self._marks_teams(c)]
        total, place = min(sum(seats), limits.CAPACITY), body.place(rows)
        if self.may_add and marks and len(set(zip(*(cells[c] for c in differing)))) == len(rows):
            self.columns.update(marks)
            self._added.append(f"{quoted(name)} ({' + '.join(map(str, seats))} = {total:,})")
            return total
        if len(set(seats)) == 1 and not (differing and self.may_add):
            notes.notice(f"{quoted(name)} is listed twice with one capacity, and counts once.", place)
            return seats[0]
        answers = list(dict.fromkeys(seats))
        text = f"{quoted(name)} is listed twice, with capacities {listing(seats)}. Keep one."
        if differing and self.may_add:
            answers = list(dict.fromkeys([total, *answers]))
            where = listing([quoted(labels[c]) for c in differing])
            text = (
                f"{quoted(name)} has {len(rows)} rows, which differ in {where}. "
                f"Say how many seats it has in all: {total:,} if each row is a team of its own."
            )
        suggested = str(total) if len(answers) > len(set(seats)) else ""
        notes.problem(text, place, f'--seats "{name}=N"', Ask("seats", tuple(map(str, answers)), name, suggested))
        return seats[0]

    def times(self, name: str, row: int, each: int, notes: Notes) -> int:
        """The seats of a row that gives the size of one team and the number of teams."""
        body, column = self.layout.body, self.layout.teams
        assert column is not None
        self.columns.add(column)
        teams = number(body.words[body.cells[row, column]])
        if teams is None or teams < 0 or teams % 1:
            text = f"{name} needs a whole number of teams. Correct it, or give its seats in all."
            notes.problem(text, body.place([row]), f'--seats "{name}=N"', Ask("seats", subject=name))
            return each
        total = min(each * int(teams), limits.CAPACITY)
        if teams != 1:
            self._added.append(f"{quoted(name)} ({int(teams)} × {each} = {total:,})")
        return total

    def _marks_teams(self, column: int) -> bool:
        """Whether a column is headed like "Team", or holds just a, b, c."""
        body, label = self.layout.body, self.layout.header.labels[column]
        if words.TEAM.occur_in(label) and words.consists_of(label, words.TEAM, words.ID, words.NAME):
            return True
        marks = sorted(set(map(key, body.sample(column, 500))))
        return all(len(mark) == 1 and mark.isalpha() for mark in marks) and counts_up([str(ord(m) - 96) for m in marks])

    def tell(self, body: Table, notes: Notes) -> None:
        if self._added:
            notes.notice(f"These run as several teams, whose seats are added up: {listing(self._added)}.", body.name)
