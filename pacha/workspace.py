"""One officer's work in progress: the files, the answers, the edits and the plans under comparison."""

from dataclasses import dataclass, replace

from pacha.errors import InputError
from pacha.mechanisms.tenants import require_feasible
from pacha.model.edits import Edits
from pacha.model.instance import Instance
from pacha.model.matching import Matching
from pacha.orders import Order, new_seed
from pacha.plans import IMPROVED, Plan
from pacha.publishing.verify import Verification, verify
from pacha.publishing.workbook import is_result
from pacha.reading.options import Notes, Options
from pacha.reading.reader import Reading, Sources, read
from pacha.reading.source import Source
from pacha.study import Study
from pacha.text import clean, one_line


@dataclass(frozen=True)
class Upload:
    """Files, the officer's answers about them, and how they read."""

    sources: Sources | None
    """None for data that came from a result workbook."""
    options: Options
    reading: Reading
    is_new: bool = True
    """False for a revision of the data in use, which keeps the edits and the plans."""


@dataclass(frozen=True)
class Audit:
    """An allocation that the officer brought or changed."""

    name: str
    original: Matching
    matching: Matching
    plan: Plan | None = None
    """The plan that gives `matching`, once it has been improved."""
    notices: tuple[str, ...] = ()


class Workspace:
    def __init__(self) -> None:
        self.upload: Upload | None = None
        self.draft: Upload | None = None
        """An upload with open problems. The data in use stays until they are settled."""
        self.study: Study | None = None
        self.edits = Edits()
        self.trial = Edits()
        """Capacities that are being tried beside the real ones."""
        self.plans: list[Plan] = []
        self.chosen: Plan | None = None
        self.seed = new_seed()
        self.audit: Audit | None = None
        self.verification: Verification | None = None
        self.generation = 0
        """Counts the readings, so that a widget can tell when its rows stand for something else."""

    def open(self, sources: Sources, options: Options | None = None, *, is_new: bool = True) -> bool:
        """Read files. Returns whether they are now the data in use; if not, they are the draft."""
        options = options or Options()
        try:
            if is_new and (result := next(filter(is_result, sources.given), None)):
                self.restore(result)
                return True
            upload = Upload(sources, options, read(sources, options), is_new)
        except InputError as error:
            upload = Upload(sources, options, Reading(None, Notes(list(error.problems))), is_new)
        if upload.reading.instance is None:
            self.draft = upload
            return False
        self._adopt(upload)
        return self.draft is None

    def reread(self, options: Options | None = None, **files: Source | None) -> bool:
        """Read the latest files again, with other options or with some of them replaced."""
        latest = self.draft or self.upload
        assert latest and latest.sources
        is_new = latest is self.draft and latest.is_new
        return self.open(replace(latest.sources, **files), options or latest.options, is_new=is_new)  # type: ignore[arg-type]

    def restore(self, source: Source) -> None:
        report = verify(source)
        if report.result is None:
            raise InputError(report.summary, *report.findings)
        plan = report.result.plan
        self._adopt(Upload(None, Options(), Reading(report.result.matching.instance, Notes())))
        assert self.study
        self.study.outcomes[plan] = report.result
        self.plans = list(dict.fromkeys([*report.compared, plan]))
        self.seed = next((each.order.seed for each in (plan, *self.plans) if each.order.seed), self.seed)
        self.chosen, self.verification = plan, report

    def _adopt(self, upload: Upload) -> None:
        instance = upload.reading.require()
        if upload.is_new:
            self.edits, self.audit, self.chosen = Edits(), None, None
            self._use(instance)
            assert self.study
            self.plans = [Plan("greedy"), Plan("greedy", Order("lottery", self.seed)), Plan(self.study.first_method)]
        else:
            try:
                self._use(_edited(instance, self.edits))
            except InputError as error:
                notes = replace(upload.reading.notes, problems=[])
                notes.problem(f"Your changes in the app clash with these files. Go back and undo them first. {error}")
                self.draft = replace(upload, reading=Reading(None, notes))
                return
        self.upload, self.draft = upload, None
        self.generation += 1

    def edit(self, edits: Edits) -> None:
        """Apply more edits. Raises InputError, and changes nothing, if the rules could not all hold."""
        assert self.upload
        together = self.edits.plus(edits)
        if together != self.edits:
            self._use(_edited(self.upload.reading.require(), together))
            self.edits = together

    def try_out(self, edits: Edits) -> None:
        """Add to the trial. Raises InputError, and changes nothing, if the rules could not all hold."""
        assert self.study
        trial = self.trial.plus(edits)
        self._study_of(trial)
        self.trial = trial

    def tried(self) -> Study:
        return self._study_of(self.trial)

    def _study_of(self, trial: Edits) -> Study:
        study = self.study
        assert study
        return study.keep("trial", trial, lambda: Study(_edited(study.instance, trial))) if len(trial) else study

    def undo_edits(self) -> None:
        assert self.upload
        self.edits = Edits()
        self._use(self.upload.reading.require())
        self.generation += 1

    def _use(self, instance: Instance) -> None:
        self.study, self.trial, self.verification = Study(instance), Edits(), None
        # A picked draw or an explaining queue was a fact about the old data.
        self.plans = [plan for plan in self.plans if not plan.order.origin] or [Plan(self.study.first_method)]
        if audit := self.audit:
            old = audit.matching.instance
            original, matching = (
                replace(m, instance=instance) if _same_names(old, instance) else None
                for m in (audit.original, audit.matching)
            )
            self.audit = Audit(audit.name, original, matching) if original and matching else None

    @property
    def fill(self) -> bool:
        return any(plan.fill for plan in self.plans if plan.method != IMPROVED)

    def add(self, plan: Plan) -> Plan:
        """Put a plan beside the others. A second lottery with the same seed gets a seed of its own."""
        if plan.method != IMPROVED:
            plan = replace(plan, fill=self.fill)
        if plan in self.plans and plan.order.kind == "lottery":
            plan = replace(plan, order=replace(plan.order, seed=new_seed()))
        if plan not in self.plans:
            self.plans.append(plan)
        return plan

    def remove(self, plan: Plan) -> None:
        self._replan({plan: None})

    def set_method(self, plan: Plan, method: str) -> None:
        self._replan({plan: replace(plan, method=method)})

    def set_fill(self, fill: bool) -> None:
        self._replan({plan: replace(plan, fill=fill) for plan in self.plans if plan.method != IMPROVED})

    def set_seed(self, seed: str = "") -> None:
        """Change the seed of every order that uses the present one. With no seed, draw one."""
        old, self.seed = self.seed, one_line(clean(seed)) or new_seed()
        drawn = [plan for plan in self.plans if plan.order.seed == old]
        self._replan({plan: replace(plan, order=replace(plan.order, seed=self.seed)) for plan in drawn})

    def _replan(self, changes: dict[Plan, Plan | None]) -> None:
        self.plans = list(dict.fromkeys(filter(None, (changes.get(plan, plan) for plan in self.plans))))
        self.chosen = self.chosen and changes.get(self.chosen, self.chosen)
        if self.study:
            self.study.forget_all_but(self.plans)

    @property
    def leading_maximum(self) -> Plan | None:
        return next((plan for plan in self.plans if plan.method not in ("greedy", IMPROVED)), None)

    def named_plans(self) -> dict[str, Plan]:
        named: dict[str, Plan] = {}
        for plan in self.plans:
            twins = sum(other.name == plan.name for other in named.values())
            named[f"{plan.name} ({twins + 1})" if twins else plan.name] = plan
        return named

    def improve_audited(self, audit: Audit) -> None:
        """Make the audited allocation Pareto optimal, with nobody worse off."""
        assert self.study
        plan = Plan.improving(audit.matching)
        result = self.study.outcome(plan)
        if isinstance(result, InputError):
            raise result
        self.audit = replace(audit, matching=result.matching, plan=plan)


def _edited(instance: Instance, edits: Edits) -> Instance:
    edited = edits.applied_to(instance)
    require_feasible(edited)
    return edited


def _same_names(one: Instance, other: Instance) -> bool:
    return one.agents == other.agents and one.houses == other.houses
