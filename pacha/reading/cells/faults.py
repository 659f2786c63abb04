"""Cells that show an error, or nothing, where a value was meant."""

import re

NO_VALUE = "#FORMULA!"
"""What a table holds for a formula whose result the workbook does not store."""

_UNMARKED = "N/[ABD]|N\\.A\\.|NV|I/T|Н/Д|Δ/Υ|SAKNAS|PUUTTUU|HIÁNYZIK|YOK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA"
"""The errors that end in no mark, most of them #N/A in other languages."""
_ERROR = re.compile(rf"#(?:[¡¿]?[^\W\d][\w/ .]{{1,20}}[!?]|{_UNMARKED})|(?:Err|Fehler) ?: ?\d{{3}}")


def is_fault(text: str) -> bool:
    return text[:1] in "#EF" and _ERROR.fullmatch(text) is not None


def fault_in_words(text: str) -> str:
    if text == NO_VALUE:
        return "a formula with no stored value. Open the workbook in Excel and save it, or type the value"
    return f"the error {text}. Correct or clear it"
