"""A sitting tenant ends with their current house, or one that they like at least as well."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pacha.rules.rule import OneHouseRule

if TYPE_CHECKING:
    from pacha.model.instance import Nouns


class Tenant(OneHouseRule):
    id = "current"
    heading = "Current"
    help = "They keep this, or get one that they like as much or more."
    spellings = "current currently existing present aktuell* actuel* huidig* actual"
    in_format_1 = True

    def noun(self, nouns: Nouns) -> str:
        return "sitting tenant"
