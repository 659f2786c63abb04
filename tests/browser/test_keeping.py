"""Work outlasts its tab, for its own browser only, and is really gone when it should be."""

import copy
import json
import os
import sys
import time

import pytest
from playwright.sync_api import expect

from tests.browser.driver import PATIENCE, serving

CHOICES = "Student,Choice 1,Choice 2\nAda,Oak,Elm\nBo,Oak,\nCy,Ash,\n"
HOUSES = "Room,Beds\nOak,1\nElm,1\nAsh,1\n"
NOTHING = {"studies": 0, "sources": 0, "uploads": 0, "downloads": 0}


def another_tab(officer, address):
    tab = copy.copy(officer)
    tab.page = officer.context.new_page()
    tab.page.set_default_timeout(PATIENCE)
    tab.page.goto(address)
    return tab


def start(officer, file):
    officer.open_files(file("choices.csv", CHOICES), file("rooms.csv", HOUSES), wait=True)
    officer.sees("All 3 can be placed.")


@pytest.fixture
def census(tmp_path):
    return tmp_path / "census.json"


def probed(census, **environment):
    return serving([sys.executable, "-m", "tests.browser.probe", str(census)], env=os.environ | environment)


def held(census):
    census.unlink(missing_ok=True)
    for _ in range(PATIENCE // 100):
        if census.exists():
            break
        time.sleep(0.1)
    return json.loads(census.read_text())


def comes_to_hold_nothing(census):
    for _ in range(120):
        if held(census) == NOTHING:
            break
        time.sleep(0.5)
    assert held(census) == NOTHING


def test_work_survives_a_reload_back_and_a_closed_tab_in_its_own_browser_only(officer, visit, url, file):
    start(officer, file)
    officer.type("Lottery seed", "spring")
    officer.go("Audit")
    officer.upload("made elsewhere", file("old.csv", "agent,house\nAda,Elm\nCy,Ash\n"))
    officer.sees("old.csv")
    audit = officer.text
    officer.page.reload()
    officer.sees("old.csv")
    assert (officer.page.url, officer.text) == (f"{url}/audit", audit)

    officer.page.goto("about:blank")
    officer.page.go_back()
    officer.sees("old.csv")
    officer.go("Start")
    officer.upload("Choices", file("late.csv", "Student,Choice 1\nDi,Oakk\n"))
    officer.upload("Capacities", file("rooms.csv", HOUSES))
    officer.sees('Did you mean "Oak"')

    officer.page.close()
    later = another_tab(officer, f"{url}/data")
    later.sees('Did you mean "Oak"')
    later.go("Compare")
    later.sees("seed spring")

    stranger = visit("/compare")
    assert "Upload your sheets" in stranger.text
    [cookie] = [each for each in stranger.context.cookies() if each["name"].startswith("pacha-")]
    stranger.context.add_cookies([cookie | {"value": "abc-123.data"}])
    stranger.page.reload()
    stranger.sees("lapsed, because Pacha was restarted")
    assert "abc-123" not in stranger.page.evaluate("document.cookie")


def test_a_tab_that_was_overtaken_writes_nothing_back(officer, url, file):
    start(officer, file)
    officer.go("Data")
    officer.edit_cell("Seats", 0, 1, "2")
    officer.sees("3 students, and 4 seats")

    second = another_tab(officer, f"{url}/data")
    second.sees("3 students, and 4 seats")
    officer.sees("Pacha is open in another tab.")
    second.edit_cell("Seats", 0, 1, "5")
    second.sees("3 students, and 7 seats")

    officer.page.evaluate("dispatchEvent(new Event('focus'))")
    officer.sees("3 students, and 7 seats")
    officer.edit_cell("Seats", 1, 1, "2")
    officer.sees("3 students, and 8 seats")
    second.click("Continue here")
    second.sees("3 students, and 8 seats")


def test_starting_afresh_leaves_nothing_in_any_tab_or_in_memory(visit, file, census):
    with probed(census) as url:
        first = visit(at=url)
        start(first, file)
        officer = another_tab(first, f"{url}/publish")
        officer.sees("Ready to publish.")
        officer.upload("replays it", file("result.xlsx", officer.download("Download Excel workbook")))
        officer.download("Download Excel workbook")
        officer.click("Start afresh")
        assert all(held(census).values())

        with officer.page.expect_event("load"):
            officer.button("Forget everything").click()
        officer.sees("Or try a sample")
        assert "lapsed" not in officer.text
        comes_to_hold_nothing(census)
        first.click("Continue here")
        first.sees("Upload your sheets")


def test_lapsed_work_is_freed_with_no_visitor_and_the_officer_is_told(visit, file, census):
    with probed(census, PACHA_KEEP_HOURS="0.002") as url:
        gone = visit(at=url)
        gone.click("Textbook case")
        gone.sees("All 2 can be placed")
        gone.page.close()
        idle = visit(at=url)
        idle.upload("Choices", file("choices.csv", CHOICES))
        idle.sees("Your work is no longer here.")
        comes_to_hold_nothing(census)

        back = another_tab(gone, f"{url}/compare")
        back.sees("lapsed, because it was not used for 0.002 hours")
        back.click("Understood")
        expect(back.page.get_by_test_id("stMain")).not_to_contain_text("lapsed")
