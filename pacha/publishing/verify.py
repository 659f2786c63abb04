"""Opening a result workbook, and replaying it to see whether anything was altered."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from pacha.analysis.comparison import outcome
from pacha.arrays import NONE
from pacha.checking.feasibility import breaches
from pacha.checking.pareto import judge
from pacha.errors import InputError
from pacha.mechanisms.fill import fill
from pacha.mechanisms.methods import METHODS
from pacha.model.instance import Instance
from pacha.model.matching import FILLED, NOTE, Matching
from pacha.planning.plans import Plan, Result, run
from pacha.publishing import workbook
from pacha.publishing.files import cells
from pacha.publishing.fingerprint import fingerprint
from pacha.publishing.input_sheets import Sheet, read_input
from pacha.publishing.tables import result_sheets
from pacha.reading.files.source import Source
from pacha.reading.files.workbook_worker import as_text
from pacha.reading.table import Table
from pacha.text import count, listing
from pacha.version import __version__


@dataclass
class Verification:
    record: dict[str, str]
    findings: list[str] = field(default_factory=list)
    """What was altered. Empty for a sound workbook."""
    remark: str = ""
    result: Result | None = None
    """The published result if it is sound, else the replay; None if the input could not be read."""
    compared: Sequence[Plan] = ()

    @property
    def summary(self) -> str:
        if self.findings:
            return "This workbook was altered after it was published."
        return self.remark or "Verified: the input matches its fingerprint, and replaying it gives this allocation."


def stored_instance(source: Source) -> Instance:
    return read_input(source.tables(), workbook.read_record(source))


def verify(source: Source) -> Verification:
    """Raises InputError only if the file is no result workbook that this version can open."""
    report = Verification(workbook.read_record(source))
    tables, record = source.tables(), report.record
    try:
        instance = read_input(tables, record)
        if (actual := fingerprint(instance)) != record.get("input fingerprint"):
            report.findings.append(f"The input was altered: its fingerprint is now {actual}, not the recorded one.")
        plan, *report.compared = workbook.read_plans(tables, record)
        replay = report.result = run(instance, plan)
        stored = _stored_matching(Sheet(tables, "Allocation"), replay)
        differing = np.flatnonzero((stored.seated != replay.matching.seated) | (stored.house != replay.matching.house))
        if len(differing) and record.get("product version") != __version__ and _equally_good(stored, replay):
            report.remark = (
                f"Pacha {__version__} replays this to a different but equally good allocation than Pacha "
                f"{record.get('product version')} published."
            )
        elif len(differing):
            examples = [
                f"{instance.agents[a]} has {outcome(stored, a)} where the replay gives {outcome(replay.matching, a)}"
                for a in differing[:5]
            ]
            report.findings.append(
                f"The allocation differs for {count(len(differing), 'person')}: {'; '.join(examples)}."
            )
            return report
        for name, expected in result_sheets(stored, replay.queue).items():
            report.findings += _differences(tables, name, expected)
        if not report.findings:
            report.result = replace(replay, matching=stored, verdict=judge(stored))
    except InputError as error:
        report.findings += [problem.located for problem in error.problems]
    return report


def _stored_matching(sheet: Sheet, replay: Result) -> Matching:
    instance = replay.matching.instance
    agent, seat = sheet.indices("agent", instance.agents, optional=False), sheet.indices("house", instance.houses)
    has_leftovers = replay.matching.leftover is not None
    filled = np.array(sheet[NOTE]) == FILLED if has_leftovers else np.zeros(len(agent), bool)
    house, leftover = np.full((2, len(instance.agents)), NONE, np.int32)
    house[agent[~filled]], leftover[agent[filled]] = seat[~filled], seat[filled]
    return Matching(instance, house, leftover if has_leftovers else None, replay.matching.seed)


def _equally_good(stored: Matching, replay: Result) -> bool:
    """Whether the stored allocation keeps every promise that the method makes."""
    instance, ours = stored.instance, replay.matching
    if breaches(stored) or not judge(stored).is_pareto_optimal or stored.size != ours.size:
        return False
    method = METHODS.get(replay.plan.method)
    if method and stored.leftover is not None:
        if not np.array_equal(stored.leftover, fill(instance, stored.house, replay.queue)):
            return False
    elif not np.array_equal(stored.filled, ours.filled):
        return False
    aim = method.aim_for(instance) if method and not method.follows_queue else None
    return (
        np.array_equal(aim.score(stored.rank), aim.score(ours.rank)) if aim else np.array_equal(stored.rank, ours.rank)
    )


def _differences(tables: Sequence[Table], name: str, expected: pd.DataFrame) -> Iterator[str]:
    """Compare a sheet with what the result gives. Sorting its rows alters nothing."""
    sheet = Sheet(tables, name)
    if sheet.labels != list(expected.columns):
        yield f"{sheet.body.name}: the columns should be {listing(list(expected.columns), 12)}."
        return
    owed = Counter(zip(*([as_text(value) for value in cells(column)] for _, column in expected.items())))
    strange = []
    for r, row in enumerate(map(tuple, sheet.body.words[sheet.body.cells].tolist())):
        if owed[row]:
            owed[row] -= 1
        else:
            strange.append(r)
    if strange:
        yield f"{sheet.body.place(strange)}: this is not what the record and the input give."
    elif owed.total():
        yield f"{sheet.body.name}: it lacks {count(owed.total(), 'row')}."
