"""A plan says how to allocate. Running it gives a result that has passed the check."""

from dataclasses import dataclass, field

import numpy as np

from pacha.arrays import Ints
from pacha.checking.pareto import judge
from pacha.checking.verdict import Verdict
from pacha.errors import InputError
from pacha.mechanisms.fill import fill
from pacha.mechanisms.improve import improve
from pacha.mechanisms.methods import DEFAULT, METHODS, method_named
from pacha.model.instance import NONE, Instance
from pacha.model.matching import Matching
from pacha.orders import Order
from pacha.reading.options import Notes
from pacha.text import key

IMPROVED = "improved"
"""In place of a method: an allocation from elsewhere, improved until it is Pareto optimal."""


@dataclass(frozen=True)
class Plan:
    method: str = DEFAULT
    order: Order = field(default_factory=Order)
    fill: bool = False
    start: tuple[str, ...] = ()
    """For IMPROVED: each agent's house to start from, "" for none."""

    @classmethod
    def improving(cls, matching: Matching) -> "Plan":
        start = tuple(matching.instance.house_names(matching.house))
        return cls(IMPROVED, fill=matching.leftover is not None, start=start)

    @property
    def method_name(self) -> str:
        return "Audited allocation" if self.method == IMPROVED else METHODS[self.method].name

    @property
    def name(self) -> str:
        is_default = self.order.kind == "file" and not self.follows_queue
        seed = f" {self.order.seed}" if self.order.kind == "lottery" else ""
        return self.method_name if is_default else f"{self.method_name} · {self.order.name}{seed}"

    @property
    def guarantees(self) -> str:
        if self.method == IMPROVED:
            return "Made elsewhere, then improved where that left nobody worse off."
        return METHODS[self.method].guarantees

    @property
    def gives_up(self) -> str:
        return "It may place fewer than the maximum." if self.method == IMPROVED else METHODS[self.method].gives_up

    @property
    def follows_queue(self) -> bool:
        return self.method != IMPROVED and METHODS[self.method].follows_queue

    @property
    def order_line(self) -> str:
        seed = f", seed {self.order.seed}" if self.order.seed else ""
        return f"{'Order' if self.follows_queue else 'Tie-break'}: {self.order.name}{seed}"


@dataclass(frozen=True, eq=False)
class Result:
    plan: Plan
    matching: Matching
    queue: Ints
    verdict: Verdict
    notices: tuple[str, ...] = ()


def run(instance: Instance, plan: Plan) -> Result:
    notes = Notes()
    method = None if plan.method == IMPROVED and plan.start else method_named(plan.method)
    queue = plan.order.queue(instance, notes)
    house = method.allocate(instance, queue) if method else _improved(instance, plan, queue)
    leftover = fill(instance, house, queue) if plan.fill else None
    matching = Matching(instance, house, leftover, plan.order.seed or None)
    verdict = judge(matching)
    if not verdict.is_pareto_optimal:
        raise RuntimeError(f"A fault in Pacha: {plan.method} failed the Pareto check. {verdict.witnesses[0]}")
    return Result(plan, matching, queue, verdict, tuple(notes.notices))


def _improved(instance: Instance, plan: Plan, queue: Ints) -> Ints:
    index = {**instance.house_index, "": NONE}
    if len(plan.start) != len(instance.agents) or any(key(name) not in index for name in set(plan.start)):
        raise InputError("The audited allocation belongs to other data. Audit it again.")
    start = Matching(instance, np.array([index[key(name)] for name in plan.start], np.int32))
    return start.house if judge(start).is_pareto_optimal else improve(instance, start.house, queue)
