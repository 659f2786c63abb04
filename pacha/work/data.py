"""The data in use: what the files say, and the officer's edits on top of that."""

from pacha.mechanisms.tenants import require_feasible
from pacha.model.edits import Edits
from pacha.model.instance import Instance
from pacha.work.study import Study


class Data:
    """Any change makes a new one. Building it raises InputError if the rules could not all hold."""

    def __init__(self, as_read: Instance, edits: Edits | None = None) -> None:
        self.as_read = as_read
        self.edits = edits or Edits()
        self.study = _study(as_read, self.edits)
        self.trial = Edits()
        """Capacities that are being tried beside the real ones."""
        self.tried = self.study

    @property
    def instance(self) -> Instance:
        return self.study.instance

    def try_out(self, edits: Edits) -> None:
        """Add to the trial. Raises InputError, and changes nothing, if the rules could not all hold."""
        trial = self.trial.plus(edits)
        self.tried, self.trial = _study(self.instance, trial), trial

    def end_trial(self) -> None:
        self.trial, self.tried = Edits(), self.study


def _study(instance: Instance, edits: Edits) -> Study:
    edited = edits.applied_to(instance)
    if edited is not instance:
        require_feasible(edited)
    return Study(edited)
