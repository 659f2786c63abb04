"""The allocation that the officer brought or changed on the Audit page."""

from dataclasses import dataclass, replace

from pacha.errors import InputError
from pacha.model.instance import Instance
from pacha.model.matching import Matching
from pacha.notes import Notes
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, Result
from pacha.reading.contents.allocation import read_allocation
from pacha.reading.files.source import Source
from pacha.work.study import Study


@dataclass(frozen=True)
class Audit:
    name: str
    original: Matching
    matching: Matching
    plan: Plan | None = None
    """The plan that gives `matching`, once it has been improved."""
    notices: tuple[str, ...] = ()

    @classmethod
    def of(cls, result: Result) -> "Audit":
        late = "This was amended, and the audit ignores its policy. What it finds may be the price of that promise."
        return cls(result.plan.name, result.matching, result.matching, notices=(late,) if result.amendment else ())

    @property
    def is_changed(self) -> bool:
        return self.matching is not self.original

    def as_plan(self) -> Plan:
        return self.plan or Plan.improving(self.matching)


class AuditDesk:
    """It holds no audit while the officer only looks at a compared allocation. The first change opens one."""

    def __init__(self) -> None:
        self.audit: Audit | None = None

    def read(self, instance: Instance, source: Source) -> None:
        notes = Notes()
        found = read_allocation(instance, source, notes)
        self.audit = Audit(source.name, found, found, notices=tuple(notes.notices))

    def close(self) -> None:
        self.audit = None

    def change(self, audit: Audit, matching: Matching) -> None:
        self.audit = replace(audit, matching=matching, plan=None)

    def improve(self, audit: Audit, study: Study, order: Order) -> None:
        """Make the allocation Pareto optimal, with nobody worse off. The order decides between rival gains."""
        plan = replace(Plan.improving(audit.matching), order=order)
        result = study.outcome(plan)
        if isinstance(result, InputError):
            raise result
        self.audit = replace(audit, matching=result.matching, plan=plan)

    def move_to(self, instance: Instance) -> None:
        """Judge the same placements under other capacities or rules."""
        if audit := self.audit:
            original = replace(audit.original, instance=instance)
            matching = replace(audit.matching, instance=instance) if audit.is_changed else original
            self.audit = replace(audit, original=original, matching=matching, plan=None)
