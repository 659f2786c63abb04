import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=200, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=5000)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=15)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="nothing slow, a test's first case, and few examples")


def pytest_configure(config):
    if config.getoption("quick"):
        settings.load_profile("quick")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        firsts = {}
        for item in items:
            firsts.setdefault(item.function, item)
        items[:] = [item for item in firsts.values() if not item.get_closest_marker("slow")]


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("quick") and collection_path.name == "browser") or None


@pytest.fixture(scope="session")
def cohorts():
    folder = os.environ.get("PACHA_COHORTS")
    if not folder:
        pytest.skip("PACHA_COHORTS does not name the folder of real cohorts")
    return Path(folder)
