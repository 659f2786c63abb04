"""The input of a command: an officer's sheets, or a result workbook that holds them."""

from pacha.publishing.verify import stored_instance
from pacha.publishing.workbook import is_result
from pacha.reading.options import Notes, Options
from pacha.reading.reader import Reading, Sources, read


def load(sources: Sources, options: Options) -> Reading:
    if len(sources.given) == 1 and is_result(sources.agents):
        notice = f"{sources.agents.name} is a result workbook, so the input stored in it is used."
        return Reading(stored_instance(sources.agents), Notes(notices=[notice]))
    return read(sources, options)
