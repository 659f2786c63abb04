"""Compiling every kernel ahead of need."""

import numpy as np

from pacha.analysis.audit import explaining_queue
from pacha.analysis.bottlenecks import bottlenecks
from pacha.analysis.chains import Chains
from pacha.analysis.odds import simulate
from pacha.analysis.seat_worth import seat_worth
from pacha.analysis.wishes import envious
from pacha.checking.pareto import judge
from pacha.mechanisms.methods import METHODS
from pacha.model.instance import Instance
from pacha.model.lists import Lists
from pacha.model.matching import Matching
from pacha.planning.plans import Plan, run


def warm_up() -> None:
    """Run a tiny problem through everything, in the order that a first visit needs it."""
    lists = Lists.from_pairs(3, np.array([0, 0, 1, 1, 2]), np.array([0, 1, 1, 0, 0]), np.arange(5))
    instance = Instance(("a", "b", "c"), ("x", "y"), np.array([1, 1]), lists)
    for method in METHODS:
        result = run(instance, Plan(method))
    envious(result.matching)
    Chains.between(Matching(instance, np.array([0, -1, -1])), result.matching)
    judge(Matching(instance, np.array([1, 0, -1])))
    explaining_queue(result.matching)
    simulate(instance, 1, "", np.zeros(3))
    bottlenecks(instance)
    seat_worth(run(instance, Plan()).matching)
