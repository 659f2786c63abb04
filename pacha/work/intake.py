"""The officer's files, and the questions about them that are still open."""

from dataclasses import dataclass, replace

from pacha.errors import InputError
from pacha.loading import load_sheets
from pacha.notes import Notes
from pacha.reading.files.source import Source
from pacha.reading.options import Options
from pacha.reading.reader import Reading, Sources


@dataclass(frozen=True)
class Upload:
    """Files, the officer's answers about them, and how they read."""

    sources: Sources | None
    """None for data that came from a result workbook."""
    options: Options
    reading: Reading
    is_new: bool = True
    """False for a revision of the data in use, which keeps the edits and the plans."""

    @classmethod
    def of(cls, sources: Sources, options: Options, is_new: bool) -> "Upload":
        return cls(sources, options, load_sheets(sources, options), is_new)

    @classmethod
    def refused(cls, sources: Sources, error: InputError) -> "Upload":
        return cls(sources, Options(), Reading(None, Notes(list(error.problems))))

    def held_back(self, problem: str) -> "Upload":
        notes = Notes(notices=self.reading.notes.notices)
        notes.problem(problem)
        return replace(self, reading=replace(self.reading, instance=None, notes=notes))

    @property
    def has_sheets(self) -> bool:
        """Whether the files could be opened, so that answers or another file may complete them."""
        return self.reading.account.choices is not None


class Intake:
    def __init__(self) -> None:
        self.upload: Upload | None = None
        """The upload that the data in use came from."""
        self.draft: Upload | None = None
        """An upload with open problems. The data in use stays until they are settled."""

    def accept(self, upload: Upload) -> None:
        self.upload, self.draft = upload, None

    def hold(self, draft: Upload) -> None:
        self.draft = draft

    def discard_draft(self) -> None:
        self.draft = None

    def in_boxes(self, choices: Source | None, capacities: Source | None) -> Sources:
        """The files in the two upload boxes. A lone file of capacities completes a draft that lacks one."""
        waiting = self.draft.sources if self.draft and self.draft.is_new and self.draft.has_sheets else None
        if waiting and choices and waiting.agents.is_same_file(choices):
            choices = waiting.agents  # It has been parsed already.
        if waiting and not choices and not waiting.houses:
            choices = waiting.agents
        return Sources(*filter(None, (choices, capacities)))

    def read_again(self, options: Options | None, **files: Source | None) -> Upload:
        """The latest files, with other options or with some of them replaced."""
        latest = self.draft or self.upload
        assert latest and latest.sources
        is_new = latest is self.draft and latest.is_new
        return Upload.of(replace(latest.sources, **files), options or latest.options, is_new)  # type: ignore[arg-type]
