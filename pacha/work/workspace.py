"""One officer's work in progress: the files, the answers, the edits and the plans under comparison."""

from dataclasses import dataclass, replace

from pacha.arrays import NONE, Floats
from pacha.errors import InputError
from pacha.loading import load_sheets
from pacha.mechanisms.tenants import require_feasible
from pacha.model.edits import Edits
from pacha.model.instance import Instance
from pacha.model.matching import Matching
from pacha.notes import Notes
from pacha.planning.orders import Order, new_seed
from pacha.planning.plans import IMPROVED, Plan
from pacha.publishing.verify import Verification, verify
from pacha.publishing.workbook import is_result
from pacha.reading.files.source import Source
from pacha.reading.options import Options
from pacha.reading.reader import Reading, Sources
from pacha.text import clean, listing, one_line
from pacha.work.study import Study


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
        self.notices: list[str] = []
        """What lapsed as a side effect of a change. They show on every page until the officer dismisses them."""
        self.own_list: tuple[Floats, list[str]] | None = None
        """The positions of a list that is being written, and the notices about its upload."""
        self.generation = 0
        """Counts the readings, so that a widget can tell when its rows stand for something else."""

    def open(self, sources: Sources, options: Options | None = None, *, is_new: bool = True) -> bool:
        """Read files. Returns whether they are now the data in use; if not, they are the draft."""
        options = options or Options()
        try:
            if is_new and (result := next(filter(is_result, sources.given), None)):
                self.restore(result)
                return True
            upload = Upload(sources, options, load_sheets(sources, options), is_new)
        except InputError as error:
            upload = Upload(sources, options, Reading(None, Notes(list(error.problems))), is_new)
        if upload.reading.instance is None:
            self.draft = upload
            return False
        self._adopt(upload)
        return self.draft is None

    def open_boxes(self, choices: Source | None, capacities: Source | None) -> bool:
        """Open what is in the two upload boxes. A lone file of capacities completes a draft that lacks one."""
        waiting = (
            self.draft.sources if self.draft and self.draft.is_new and self.draft.reading.account.choices else None
        )
        if not choices and waiting and not waiting.houses:
            choices = waiting.agents
        return self.open(Sources(*filter(None, (choices, capacities))))

    def reread(self, options: Options | None = None, **files: Source | None) -> bool:
        """Read the latest files again, with other options or with some of them replaced."""
        latest = self.draft or self.upload
        assert latest and latest.sources
        is_new = latest is self.draft and latest.is_new
        return self.open(replace(latest.sources, **files), options or latest.options, is_new=is_new)  # type: ignore[arg-type]

    def attach(self, role: str, source: Source | None) -> None:
        """Add or remove the limits or the roster of the data in use, setting aside any unrelated draft."""
        if self.draft and self.draft.is_new:
            self.draft = None
        self.reread(None, **{role: source})

    def restore(self, source: Source) -> None:
        report = verify(source)
        if report.result is None:
            raise InputError(report.summary, *report.findings)
        plan = report.result.plan
        self._adopt(Upload(None, Options(), Reading(report.result.matching.instance, Notes())))
        assert self.study
        self.study.outcomes[plan] = report.result
        self.plans = list(dict.fromkeys([*report.compared, plan]))
        self.seed = min((each.order.seed for each in self.plans if each.order.seed), key=len, default=self.seed)
        self.chosen, self.verification = plan, report

    def _adopt(self, upload: Upload) -> None:
        instance = upload.reading.require()
        if upload.is_new:
            self.edits, self.audit, self.chosen, self.own_list = Edits(), None, None, None
            self.plans, self.notices = [], []
            self._use(instance)
            self.plans = [Plan("greedy"), Plan("greedy", Order("lottery", self.seed)), *self.plans]
        else:
            assert self.upload
            edits, superseded = self.edits.without_superseded(self.upload.reading.require(), instance)
            try:
                self._use(_edited(instance, edits))
                self.edits = edits
                if superseded:
                    self.notices.append(f"The new file replaces what you had set for {listing(superseded)}.")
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
        old = self.study.instance if self.study and self.plans else instance
        self.study, self.trial, self.verification = Study(instance), Edits(), None
        # A picked draw or an explaining queue was a fact about the old data.
        lapsed = [plan.name for plan in self.plans if plan.order.origin]
        self.notices += [f"The data changed, so “{name}” has left the comparison." for name in lapsed]
        self.plans = [plan for plan in self.plans if not plan.order.origin] or [Plan(self.study.first_method)]
        if idle := sorted(_limited_groups(old) - _groups_in_use(instance)):
            self.notices.append(f"Nothing belongs to {listing(idle)} any more, so that limit has no effect.")
        if old.agents != instance.agents:
            self.own_list = None
        if (audit := self.audit) and (old.agents, old.houses) != (instance.agents, instance.houses):
            self.notices.append(f"The people or places changed, so the audit of {audit.name} was closed.")
            self.audit = None
        elif audit:
            original = replace(audit.original, instance=instance)
            matching = original if audit.matching is audit.original else replace(audit.matching, instance=instance)
            self.audit = replace(audit, original=original, matching=matching, plan=None)

    @property
    def fill(self) -> bool:
        return any(plan.fill for plan in self.plans)

    def add(self, plan: Plan) -> Plan:
        """Put a plan beside the others. Further lotteries get the seed with -2, -3 and so on after it."""
        plan, draw = replace(plan, fill=self.fill), 1
        while plan in self.plans and plan.order.kind == "lottery":
            draw += 1
            plan = replace(plan, order=replace(plan.order, seed=f"{self.seed}-{draw}"))
        if plan not in self.plans:
            self.plans.append(plan)
        return plan

    def remove(self, plan: Plan) -> None:
        self._replan({plan: None})

    def set_method(self, plan: Plan, method: str) -> None:
        self._replan({plan: replace(plan, method=method)})

    def set_fill(self, fill: bool) -> None:
        self._replan({plan: replace(plan, fill=fill) for plan in self.plans})

    def set_seed(self, seed: str = "") -> None:
        """Change the seed of every order that uses the present one. With no seed, draw one."""
        old, self.seed = self.seed, one_line(clean(seed)) or new_seed()
        drawn = {
            plan: self.seed + plan.order.seed[len(old) :] for plan in self.plans if plan.order.seed.startswith(old)
        }
        self._replan({plan: replace(plan, order=replace(plan.order, seed=seed)) for plan, seed in drawn.items()})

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


def _groups_in_use(instance: Instance) -> set[str]:
    return {instance.groups[g] for g in set(instance.group_of.tolist()) - {NONE}}


def _limited_groups(instance: Instance) -> set[str]:
    return _groups_in_use(instance) & {name for name, limit in zip(instance.groups, instance.limit) if limit != NONE}
