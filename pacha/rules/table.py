"""The table of rules that drives the model, the reader, the edits, the pages, the workbook and the fingerprint."""

from types import MappingProxyType

from pacha.rules.bar import Bar
from pacha.rules.capacity import Capacity
from pacha.rules.eligibility import Eligibility
from pacha.rules.group_limit import GroupLimit, Membership
from pacha.rules.minimum import Minimum
from pacha.rules.must_run import MustRun
from pacha.rules.pin import Pin
from pacha.rules.rule import PersonRule, Rule, Setting
from pacha.rules.tenant import Tenant

RULES: tuple[Rule, ...] = (Tenant(), Pin(), Bar(), GroupLimit(), Minimum(), MustRun(), Eligibility())
"""The workbook and the fingerprint follow this order, so a new rule goes last."""

PERSON_RULES = MappingProxyType({rule.id: rule for rule in RULES if isinstance(rule, PersonRule)})

_SETTINGS: tuple[Setting, ...] = (Capacity(), Membership(), *RULES)
SETTINGS = MappingProxyType({setting.id: setting for setting in _SETTINGS})
"""All that can be edited, in the order that edits are applied."""
