import weakref

import numpy as np
import pandas as pd
import pytest

from pacha.errors import InputError
from pacha.reading.files.source import Source
from pacha.work import store as store_module
from pacha.work.footprint import footprint
from pacha.work.retention import Retention
from pacha.work.store import IN_USE_SECONDS, Store, has_data
from pacha.work.workspace import Workspace

HOUR = 3600
MB = 2**20


def fill(work, people=1):
    choices = "Name,Pick 1\n" + "".join(f"Person {n},Oak\n" for n in range(people))
    work.open_boxes(Source("a.csv", choices.encode()), Source("h.csv", b"Room,Beds\nOak,1\n"))


class Server:
    """A store with a clock that the test turns. Any data weighs 1 MB, and each browser's tab is named after it."""

    def __init__(self, megabytes=100):
        self.now = 0
        self.released = []
        self.open = set()
        self.store = Store(
            Retention(10, megabytes),
            self.released.append,
            self.open.__contains__,
            lambda: self.now,
            lambda work: MB * has_data(work),
        )

    def visit(self, key, tab=None):
        with self.store.using(key, tab or key) as work:
            return work

    def upload(self, *keys):
        for key in keys:
            self.now += 1
            with self.store.using(key, key) as work:
                fill(work)

    def wait(self, seconds):
        self.now += seconds
        self.store.sweep()


def test_only_a_key_that_this_store_issued_is_accepted():
    store = Server().store
    key, other = store.admit(""), store.admit("")
    assert key != other and store.admit(key) == key
    mixed = f"{key.split('-')[0]}-{other.split('-')[1]}"
    for offered in ("-", "abc", "é", key[:-1], key + "0", key.split("-")[0], mixed, Server().store.admit("")):
        assert store.admit(offered) not in (offered, key, other)


def test_a_restart_is_mentioned_only_to_a_browser_that_had_data():
    old_key, store = Server().store.admit(""), Server().store
    assert store.lapse(store.admit(old_key, had_data=True)) == "restart"
    assert store.lapse(store.admit(old_key)) is None
    assert store.lapse(store.admit(store.admit(""), had_data=True)) is None


def test_a_second_tab_takes_the_work_over_and_renews_its_tables():
    server = Server()
    work = server.visit("ada", "first")
    generation = work.generation
    assert server.visit("ada", "first") is work and server.visit("bo") is not work
    assert (server.released, work.generation) == ([], generation)
    assert server.visit("ada", "second") is work
    assert server.released == ["first"] and work.generation > generation
    assert server.store.is_held_elsewhere("ada", "first") and not server.store.is_held_elsewhere("ada", "second")


def test_a_tab_knows_while_the_last_holder_is_still_working():
    store = Server().store
    with store.using("ada", "first"):
        assert store.is_busy_elsewhere("ada", "second") and not store.is_busy_elsewhere("ada", "first")
    assert not store.is_busy_elsewhere("ada", "second")


def test_time_runs_from_the_last_click_and_a_sweep_alone_frees_the_work():
    server = Server()
    server.upload("ada")
    server.wait(9 * HOUR)
    work = weakref.ref(server.visit("ada"))
    server.wait(10 * HOUR - 1)
    assert work().study and server.released == []
    server.wait(1)
    assert (work(), server.released, server.store.lapse("ada")) == (None, ["ada"], "time")


def test_expired_work_is_not_shown_even_before_a_sweep_and_the_notice_lasts_until_new_data():
    server = Server()
    server.upload("ada")
    server.now += 10 * HOUR
    assert server.visit("ada").study is None and server.store.lapse("ada") == "time"
    server.upload("ada")
    assert server.store.lapse("ada") is None


def test_an_empty_workspace_lapses_in_silence():
    server = Server()
    server.visit("ada")
    server.wait(10 * HOUR)
    assert (server.released, server.store.lapse("ada")) == (["ada"], None)


def test_room_is_made_from_closed_tabs_first_then_by_age_and_no_more_than_needed():
    server = Server(megabytes=2)
    server.upload("oldest but open", "open", "older", "old", "latest")
    server.open |= {"oldest but open", "open"}
    server.wait(IN_USE_SECONDS)
    assert server.released == ["older", "old", "oldest but open"]
    assert (server.store.lapse("old"), server.store.lapse("open")) == ("memory", None)


def test_work_in_use_and_the_latest_work_stay_over_the_limit():
    server = Server(megabytes=0.5)
    server.upload("ada", "bo")
    server.wait(IN_USE_SECONDS - 2)
    assert server.released == []
    server.visit("a passer-by")
    server.wait(2)
    assert server.released == ["ada"]


def test_a_long_step_outlasts_both_limits():
    server = Server(megabytes=0.5)
    server.upload("ada", "bo")
    server.wait(0)
    with server.store.using("ada", "ada"):
        server.wait(HOUR)
        server.wait(10 * HOUR)
    server.wait(1)
    assert server.released == ["bo"]


def test_work_that_grows_is_measured_again():
    server = Server(megabytes=1)
    server.visit("ada")
    server.wait(1)
    server.upload("ada", "bo")
    server.wait(IN_USE_SECONDS)
    assert server.released == ["ada"]


def test_forgetting_frees_one_browsers_work_and_is_no_lapse():
    server = Server()
    server.upload("ada", "bo")
    work = weakref.ref(server.visit("ada"))
    server.store.forget("ada")
    assert (work(), server.released, server.store.lapse("ada")) == (None, ["ada"], None)
    assert server.visit("ada").study is None and server.visit("bo").study


def test_the_notices_of_lapses_are_bounded(monkeypatch):
    monkeypatch.setattr(store_module, "MOST_LAPSES", 2)
    store = Server().store
    keys = [store.admit("", had_data=True) for _ in range(3)]
    assert [store.lapse(key) for key in keys] == [None, "restart", "restart"]


def test_a_host_sets_the_limits():
    assert Retention.of({"PACHA_KEEP_MB": ""}) == Retention(72, 2048)
    assert Retention.of({"PACHA_KEEP_HOURS": "0.5", "PACHA_KEEP_MB": "100"}) == Retention(0.5, 100)


@pytest.mark.parametrize("text", ["0", "-1", "nan", "inf", "8h"])
def test_a_senseless_limit_is_refused(text):
    with pytest.raises(InputError, match="PACHA_KEEP_HOURS must be a number above 0"):
        Retention.of({"PACHA_KEEP_HOURS": text})


@pytest.mark.parametrize(
    "make",
    [
        lambda: bytes(MB),
        lambda: {"x" * MB: None},
        lambda: np.zeros(MB, np.int8)[:10],
        lambda: np.frombuffer(bytearray(MB), np.int8),
        lambda: np.array(["x" * MB], object),
        lambda: pd.DataFrame({"name": ["x" * MB]}),
        lambda: [bytes(MB)] * 5,
    ],
    ids=["bytes", "key", "view", "borrowed", "objects", "frame", "shared"],
)
def test_the_footprint_counts_any_field_once(make):
    work = Workspace()
    work.anything = [make(), work, np, fill]
    assert footprint(work) == pytest.approx(MB, rel=0.05)
