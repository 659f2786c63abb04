"""What lapses when the data changes. Every such decision is made here, and each one is put into words."""

from collections.abc import Collection, Iterator

from pacha.arrays import NONE
from pacha.model.instance import Instance
from pacha.planning.plans import Plan
from pacha.rules.group_limit import GroupLimit
from pacha.text import listing
from pacha.work.audit import AuditDesk
from pacha.work.comparison import Comparison
from pacha.work.data import Data


def carry_edits(old: Data, as_read: Instance) -> tuple[Data, list[str]]:
    """The old edits on a new reading of the files. Raises InputError if they clash with it."""
    edits, superseded = old.edits.without_superseded(old.as_read, as_read)
    told = [f"The new file replaces what you had set for {listing(superseded)}."] if superseded else []
    return Data(as_read, edits), told


def after_change(old: Data, new: Data, comparison: Comparison, desk: AuditDesk) -> list[str]:
    """Take out of the comparison and the audit whatever held only for the old data, and say what went."""
    return [
        *_plans(old, new, comparison),
        *_limits(old.instance, new.instance),
        *_audit(old.instance, new.instance, desk),
    ]


def of_choice(comparison: Comparison, runnable: Collection[Plan]) -> list[str]:
    """Give up the chosen plan if it cannot be run any more. That shows only once the plans have been tried."""
    chosen = comparison.chosen
    if chosen is None or chosen in runnable:
        return []
    comparison.choose(None)
    return [f"“{chosen.name}”, which you had chosen, no longer fits the data. Choose again."]


def _plans(old: Data, new: Data, comparison: Comparison) -> Iterator[str]:
    # A picked draw or an explaining queue was a fact about the old data.
    for plan in [plan for plan in comparison.plans if plan.order.origin]:
        chosen = ", which you had chosen," if plan == comparison.chosen else ""
        comparison.remove(plan)
        yield f"The data changed, so “{plan.name}”{chosen} has left the comparison."
    if not comparison.plans:
        comparison.add(Plan(new.study.first_method))
    if old.instance.agents != new.instance.agents:
        comparison.own_list.clear()


def _limits(old: Instance, new: Instance) -> Iterator[str]:
    in_use = {new.groups[g] for g in set(new.group_of.tolist()) - {NONE}}
    if idle := sorted(GroupLimit().in_effect(old) - in_use):
        yield f"Nothing belongs to {listing(idle)} any more, so that limit has no effect."


def _audit(old: Instance, new: Instance, desk: AuditDesk) -> Iterator[str]:
    if desk.audit and (old.agents, old.houses) != (new.agents, new.houses):
        yield f"The people or places changed, so the audit of {desk.audit.name} was closed."
        desk.close()
    desk.move_to(new)
