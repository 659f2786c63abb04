"""format-1.xlsx holds the synthetic supervisors sample, as release 1.0.0 published it. Never write it again."""

from pathlib import Path

import pytest

from pacha.analysis.figures import rules_in_force
from pacha.publishing import workbook
from tests.publishing.helpers import adding_column, houses_of, sheets, sorting, verified

CONTENT = (Path(__file__).parent / "format-1.xlsx").read_bytes()
HOUSES = {row[0]: row[1] or "" for row in sheets(CONTENT)["Allocation"][1:]}


def test_it_still_opens_whole():
    report = verified(CONTENT)
    matching = report.result.matching
    assert (report.findings, houses_of(report.result)) == ([], HOUSES)
    assert (matching.size, len(matching.instance.groups), len(rules_in_force(matching.instance))) == (48, 6, 4)
    assert [plan.order.kind for plan in report.compared] == ["file", "reverse", "column", "list", "file"]


@pytest.mark.parametrize("edit", [sorting(), sorting(column=3), adding_column("Details", "Emailed?")])
def test_harmless_edits_move_nobody(edit):
    report = verified(CONTENT, edit)
    assert (report.findings, houses_of(report.result), len(report.compared)) == ([], HOUSES, 5)


def test_the_sheet_order_survives_sorting_the_choices():
    assert verified(CONTENT, sorting("Choices")).result.matching.instance.agents == tuple(HOUSES)


@pytest.mark.parametrize("with_compared", [False, True])
def test_downloading_it_again_moves_nobody_and_verifies(with_compared):
    opened = verified(CONTENT)
    compared = opened.compared if with_compared else []
    again = verified(workbook.write(opened.result, compared))
    assert "but for tied houses" in again.summary
    assert (again.remarks, houses_of(again.result), again.compared) == (opened.remarks, HOUSES, compared)
