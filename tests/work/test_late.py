"""Late changes in the workspace: nothing published is lost or solved afresh unasked."""

import pytest

from pacha.errors import InputError
from pacha.model.edits import Edits
from pacha.publishing import workbook
from pacha.reading.files.source import Source
from pacha.reading.options import Options
from pacha.reading.reader import Sources
from pacha.work.workspace import Workspace
from tests.publishing.helpers import CHOICES, houses_of, published, verified
from tests.reading.helpers import source


@pytest.fixture
def work():
    work = Workspace()
    work.restore(Source("result.xlsx", published()))
    return work


def in_use(work):
    return work.study.outcome(work.comparison.chosen)


def test_an_accepted_amendment_is_the_allocation_in_use_and_can_be_taken_back(work):
    before = houses_of(in_use(work))
    work.late.cancel(["Ash"])
    work.accept_amendment("stay")
    amended = in_use(work)
    assert "Ash" not in houses_of(amended).values() and not work.has_left_the_published
    work.comparison.set_seed("other")
    work.comparison.set_fill(True)
    work.study.search_longer()
    assert in_use(work) is amended
    assert verified(workbook.write(amended, work.comparison.plans, work.reading_in_words())).findings == []
    work.take_back_amendment()
    assert houses_of(in_use(work)) == before and list(map(str, work.late.now.differences)) == ["Ash is cancelled."]


def test_an_edit_on_another_page_leaves_the_amended_allocation_on_this_one(work):
    work.late.withdraw(["Ada"])
    work.accept_amendment("upgrade")
    amended = in_use(work)
    work.edit(Edits(capacity={"Oak": 2}))
    assert "still on Late changes" in work.notices[0] and not any(plan.policy for plan in work.comparison.plans)
    assert work.late.published is amended and work.has_left_the_published


def test_a_refused_change_changes_nothing_and_a_step_can_be_undone(work):
    work.late.withdraw(["Ada"])
    with pytest.raises(InputError):
        work.late.add("Bo", [], {})
    assert work.late.entered == 1
    work.late.undo()
    assert work.late.now.differences == []


def test_an_export_waits_for_its_questions(work):
    work.late.read(source(CHOICES + "Eve,40,Oka,Elm,\n", "new.csv"))
    [problem] = work.late.draft.questions
    assert work.late.entered == 0
    work.late.answer(problem.ask, "Oak")
    assert list(map(str, work.late.now.differences)) == ["Eve is new, and lists Oak; Elm."]


def test_a_house_that_must_run_may_be_left_with_too_few():
    work = Workspace()
    files = source("Student,Pick 1\nAda,Oak\nBo,Oak\n", "a.csv"), source("Room,Beds\nOak,2\n", "h.csv")
    work.open(Sources(*files), Options(minimum=2, all_run=True))
    work.follow(work.study.outcome(work.comparison.leading_maximum))
    work.late.withdraw(["Bo"])
    work.accept_amendment("stay")
    assert in_use(work).notices == ("Oak keeps running with 1, under its minimum of 2.",) and work.study.maximum == 1
