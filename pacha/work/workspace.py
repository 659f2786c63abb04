"""One officer's work in progress. It holds the four parts together, and every change of data passes through it."""

from collections.abc import Collection

from pacha.errors import InputError
from pacha.model.edits import Edits
from pacha.notes import Notes
from pacha.planning.orders import new_seed
from pacha.planning.plans import Plan
from pacha.publishing.verify import Verification, verify
from pacha.publishing.workbook import is_result
from pacha.reading.files.source import Source
from pacha.reading.options import Options
from pacha.reading.reader import Reading, Sources
from pacha.work import lapses
from pacha.work.audit import AuditDesk
from pacha.work.comparison import Comparison
from pacha.work.data import Data
from pacha.work.intake import Intake, Upload
from pacha.work.study import Study


class Workspace:
    def __init__(self) -> None:
        self.files = Intake()
        self._data: Data | None = None
        self.comparison = Comparison([], new_seed())
        self.desk = AuditDesk()
        self.verification: Verification | None = None
        """Of the result workbook that the data came from, until the data changes."""
        self.notices: list[str] = []
        """What lapsed as a side effect of a change. They show on every page until the officer dismisses them."""
        self.generation = 0
        """Counts the readings, so that a widget can tell when its rows stand for something else."""

    @property
    def study(self) -> Study | None:
        return self._data.study if self._data else None

    @property
    def data(self) -> Data:
        assert self._data, "No data is open."
        return self._data

    def open(self, sources: Sources) -> bool:
        """Read new files. Returns whether they are now the data in use; if not, they are the draft."""
        try:
            if result := next(filter(is_result, sources.given), None):
                self.restore(result)
                return True
        except InputError as error:
            self.files.hold(Upload.refused(sources, error))
            return False
        return self._take(Upload.of(sources, Options(), is_new=True))

    def open_boxes(self, choices: Source | None, capacities: Source | None) -> bool:
        return self.open(self.files.in_boxes(choices, capacities))

    def reread(self, options: Options | None = None, **files: Source | None) -> bool:
        """Read the latest files again, with other options or with some of them replaced."""
        return self._take(self.files.read_again(options, **files))

    def attach(self, role: str, source: Source | None) -> None:
        """Add or remove the limits or the roster of the data in use, setting aside any unrelated draft."""
        if self.files.draft and self.files.draft.is_new:
            self.files.discard_draft()
        self.reread(None, **{role: source})

    def restore(self, source: Source) -> None:
        report = verify(source)
        if report.result is None:
            raise InputError(report.summary, *report.findings)
        plan = report.result.plan
        self._take(Upload(None, Options(), Reading(report.result.matching.instance, Notes())))
        self.data.study.outcomes[plan] = report.result
        self.comparison = Comparison.restored(plan, report.compared, self.comparison.seed)
        self.verification = report

    def edit(self, edits: Edits) -> None:
        """Apply more edits. Raises InputError, and changes nothing, if the rules could not all hold."""
        together = self.data.edits.plus(edits)
        if together != self.data.edits:
            self._change(Data(self.data.as_read, together))

    def undo_edits(self) -> None:
        self._change(Data(self.data.as_read))
        self.generation += 1

    def keep_trial(self) -> None:
        self.edit(self.data.trial)
        self.data.end_trial()

    def review_choice(self, runnable: Collection[Plan]) -> bool:
        """Returns whether the chosen plan lapsed, being none of those that can be run."""
        told = lapses.of_choice(self.comparison, runnable)
        self.notices += told
        return bool(told)

    def dismiss_notices(self) -> None:
        self.notices = []

    def _take(self, upload: Upload) -> bool:
        instance = upload.reading.instance
        if instance is None:
            self.files.hold(upload)
            return False
        if upload.is_new:
            self._begin(Data(instance))
        else:
            try:
                data, told = lapses.carry_edits(self.data, instance)
            except InputError as error:
                clash = f"Your changes in the app clash with these files. Go back and undo them first. {error}"
                self.files.hold(upload.held_back(clash))
                return False
            self.notices += told
            self._change(data)
        self.files.accept(upload)
        self.generation += 1
        return True

    def _begin(self, data: Data) -> None:
        self._data, self.verification, self.notices = data, None, []
        self.comparison = Comparison.opening(data.study.first_method, self.comparison.seed)
        self.desk = AuditDesk()

    def _change(self, data: Data) -> None:
        self.notices += lapses.after_change(self.data, data, self.comparison, self.desk)
        self._data, self.verification = data, None
