"""Putting people in order by a column."""

import pytest

from pacha.errors import InputError
from pacha.notes import Notes
from pacha.planning.orders import Order
from tests.reading.helpers import reading


def ordered(values, order="column:When", **spelling):
    sheet = "Name;When;Pick 1\n" + "".join(f"p{i};{value};Oak\n" for i, value in enumerate(values))
    return Order.parse(order, "1", **spelling).queue(reading(sheet).require(), Notes()).tolist()


@pytest.mark.parametrize(
    "values",
    [
        ["9", "100", "-3"],
        ["9,5", "10,25", "0,75"],
        ["1,200.5", "12,000", "950"],
        ["9%", "85%", "7.5%"],
        ["2026-09-01T10:00:00Z", "2026-09-01 09:30:00-02:00", "2026-09-01 11:00:00+02:00"],
        ["2026/09/01 11:45:46 a.m. CET", "2026/09/01 1:02:00 p.m. CET", "2026/09/01 12:10:00 a.m. CET"],
        ["1/10/2026", "2/10/2026", "30/9/2026"],
        ["10/1/26 9:00", "10/1/26 10:00", "9/30/26 23:00"],
        ["3 März 2026", "1 Oct 2026", "Feb 28, 2026"],
        ["26:30:00", "100:00:00", "9:15:00"],
        ["26:30", "26:30:15", "-0:45"],
        ["59:59.5", "120:00", "59:59.25"],
        ["Year 9", "Year 10", "Year 8"],
        ["A", "A-", "A+"],
        ["2", "", "1"],
    ],
)
def test_order_by_a_column(values):
    assert ordered(values) == [2, 0, 1]


def test_descending_order_still_puts_blanks_last():
    assert ordered(["2", "", "1", "3"], "column:-when") == [3, 0, 2, 1]


def test_day_or_month_first_is_asked_only_when_it_matters():
    assert ordered(["01/02/2026", "01/01/2026"]) == [1, 0]
    with pytest.raises(InputError, match=r'"01/02/2026".*--dates day-first\|month-first'):
        ordered(["01/02/2026", "02/01/2026"])
    assert ordered(["01/02/2026", "02/01/2026"], dates="day-first") == [1, 0]
    assert ordered(["01/02/2026", "02/01/2026"], dates="month-first") == [0, 1]


def test_a_stray_word_among_numbers_is_named():
    with pytest.raises(InputError, match=r'"absent" \(p2\)'):
        ordered(["70", "8", "absent"])
