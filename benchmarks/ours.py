"""Pacha's side of each comparison, in the same form as the peers."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

import pacha
from pacha.analysis.odds import simulate
from pacha.checking.pareto import judge
from pacha.mechanisms.methods import METHODS
from pacha.model.instance import Instance
from pacha.model.matching import Matching


def _allocate(instance: Instance, method: str) -> Matching:
    return Matching(instance, METHODS[method].allocate(instance, np.arange(len(instance.agents), dtype=np.int32)))


def maximum(instance: Instance) -> Callable[[], object]:
    return lambda: _allocate(instance, "maximum").size


def min_rank(instance: Instance) -> Callable[[], object]:
    return lambda: ((matching := _allocate(instance, "min-rank")).size, int(matching.rank.sum()))


def checked(instance: Instance, method: str) -> Callable[[], object]:
    return lambda: pacha.solve(instance, method).size


def check(instance: Instance) -> Callable[[], object]:
    house = _allocate(instance, "maximum").house
    return lambda: judge(Matching(instance, house)).is_pareto_optimal


def lottery(instance: Instance, draws: int) -> Callable[[], object]:
    return lambda: simulate(instance, draws, "seed", np.zeros(len(instance.agents))).sizes.mean()


def read(choices: Path, capacities: Path) -> Callable[[], object]:
    return lambda: len(pacha.read_instance(choices, capacities).agents)
