"""Synthetic instances with skewed popularity."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import pacha
from pacha.arrays import Array
from pacha.model.instance import Instance
from pacha.model.lists import Lists


def _instance(choices: Array, level: Array, houses: int, seats: int) -> Instance:
    agents, length = choices.shape
    lists = Lists.from_pairs(agents, np.repeat(np.arange(agents), length), choices.ravel(), level.ravel())
    names = tuple(f"S{a:07}" for a in range(agents)), tuple(f"H{h:07}" for h in range(houses))
    return Instance(*names, np.full(houses, seats), lists)


def skewed(agents: int, seats: int = 20, supply: float = 1.0, length: int = 10, seed: int = 0) -> Instance:
    """`supply` seats per agent in houses of `seats` each; house k is drawn in proportion to 1 / k^0.7."""
    rng = np.random.default_rng(seed)
    houses = max(length, round(agents * supply / seats))
    share = np.cumsum(1 / np.arange(1, houses + 1) ** 0.7)
    choices = np.empty((agents, length), np.int32)
    for column in range(length):
        redraw = np.arange(agents)
        while len(redraw):
            choices[redraw, column] = np.searchsorted(share, rng.random(len(redraw)) * share[-1])
            redraw = redraw[(choices[redraw, :column] == choices[redraw, column, None]).any(axis=1)]
    return _instance(choices, np.tile(np.arange(length), agents), houses, seats)


def with_ties_and_groups(instance: Instance, seed: int = 0) -> Instance:
    """Each choice ties with the one before it 3 times in 10; groups of 5 houses may use 90% of their seats."""
    rng = np.random.default_rng(seed)
    lists, houses = instance.lists, len(instance.houses)
    level = np.cumsum(rng.random(len(lists.house)) > 0.3)
    group_of = (rng.permutation(houses) // 5).astype(np.int32)
    limit = (np.bincount(group_of, instance.capacity) * 0.9).astype(np.int64)
    return replace(
        instance,
        stated=Lists.from_pairs(len(instance.agents), lists.agent, lists.house, level),
        groups=tuple(f"G{g}" for g in range(len(limit))),
        group_of=group_of,
        limit=limit,
    )


def with_minimums(agents: int, houses: int, least: int, most: int) -> Instance:
    """Six choices each, among houses that all hold from `least` to `most`, or nobody."""
    instance = skewed(agents, most, houses * most / agents, length=6)
    return replace(instance, minimum=np.full(houses, least))


def sdu_2016(folder: Path) -> Instance:
    with warnings.catch_warnings(action="ignore"):
        instance = pacha.read_instance(folder / "agents.csv", folder / "houses.csv")
    minimum = pd.read_csv(folder / "houses.csv", index_col="house")["minimum"]
    return replace(instance, minimum=minimum[list(instance.houses)].to_numpy())


def complete(size: int, noise: float, seed: int = 0) -> Instance:
    """Everybody ranks every one-seat house, by a shared merit in 0..1 plus private noise."""
    taste = np.linspace(0, 1, size) + noise * np.random.default_rng(seed).normal(size=(size, size))
    return _instance(np.tile(np.arange(size), (size, 1)), taste, size, 1)


def write_csv(instance: Instance, folder: Path) -> tuple[Path, Path]:
    """A sheet of choices and one of capacities, for an instance whose lists are strict and of one length."""
    names = np.array(instance.houses)[instance.lists.house].reshape(len(instance.agents), -1)
    choices = pd.DataFrame(names, instance.agents, [f"choice {n + 1}" for n in range(names.shape[1])])
    files = folder / f"choices-{len(names)}.csv", folder / f"capacities-{len(names)}.csv"
    choices.to_csv(files[0], index_label="student")
    pd.DataFrame({"project": instance.houses, "capacity": instance.capacity}).to_csv(files[1], index=False)
    return files
