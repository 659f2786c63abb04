"""Two synthetic samples, as release 1.1.0 published them. Never write the files again."""

from pathlib import Path

import pytest

from pacha.publishing import workbook
from tests.publishing.helpers import houses_of, sheets, sorting, verified

FEATURES = {
    "format-2.xlsx": "barred limit pinned",
    "format-2-amended.xlsx": "amended eligibility minimum",
}


@pytest.mark.parametrize("name", FEATURES)
def test_it_replays_house_for_house_however_it_is_sorted_and_is_written_the_same(name):
    content = (Path(__file__).parent / name).read_bytes()
    stored = sheets(content)
    houses = {row[0]: row[1] or "" for row in stored["Allocation"][1:]}
    for report in (verified(content), verified(content, sorting())):
        assert (report.findings, houses_of(report.result)) == ([], houses)
        assert report.record["features"] == FEATURES[name]
    again = sheets(workbook.write(report.result, report.compared, report.reading, report.decisions))
    assert {**again, "Record": None} == {**stored, "Record": None}
