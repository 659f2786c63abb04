"""The input of a command: an officer's sheets, or a result workbook that holds them."""

from dataclasses import replace

from pacha.errors import InputError
from pacha.mechanisms.tenants import require_feasible
from pacha.notes import Notes
from pacha.publishing.verify import stored_instance
from pacha.publishing.workbook import is_result
from pacha.reading.options import Options
from pacha.reading.reader import Reading, Sources, read


def load(sources: Sources, options: Options) -> Reading:
    if len(sources.given) == 1 and is_result(sources.agents):
        notice = f"{sources.agents.name} is a result workbook, so the input stored in it is used."
        return Reading(stored_instance(sources.agents), Notes(notices=[notice]))
    return load_sheets(sources, options)


def load_sheets(sources: Sources, options: Options) -> Reading:
    """Read an officer's sheets, and make sure that some allocation keeps their rules."""
    reading = read(sources, options)
    try:
        if reading.instance:
            require_feasible(reading.instance)
    except InputError as error:
        reading.notes.problems += error.problems
        return replace(reading, instance=None)
    return reading
