"""Cells that show an error, or nothing, where a value was meant."""

import re

NO_VALUE = "#FORMULA!"
"""What a table holds for a formula whose result the workbook does not store."""

_ERROR = re.compile(r"#(?:[^\W\d][\w/ ]{1,14}[!?]|[¡¿][\w/]{1,14}[!?]|N/[ABD]|NV|GETTING_DATA)|Err: ?\d{3}")


def is_fault(text: str) -> bool:
    return text[:1] in "#E" and _ERROR.fullmatch(text) is not None


def fault_in_words(text: str) -> str:
    if text == NO_VALUE:
        return "a formula with no stored value. Open the workbook in Excel and save it, or type the value"
    return f"the error {text}. Correct or clear it"
