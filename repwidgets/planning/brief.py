"""All that a replication's plan is asked for."""

from dataclasses import dataclass
from functools import partial

from ..studies.checks import Groups
from .assumptions import Assumptions
from .looking import Entry
from .plan import Plan, plan, plan_for_budget
from .schedule import Rules
from .scheduling import with_looks


@dataclass(frozen=True)
class Brief:
    """The inputs of a plan. With a `budget`, the `target` is not used."""

    original: Entry
    assumptions: Assumptions
    target: float
    budget: int | None
    groups: Groups | None
    dropout: float
    rules: Rules

    def plan(self) -> Plan:
        """The plan that this version computes."""
        assumed, study = self.assumptions, self.original.study
        solve = partial(plan, study, self.target)
        if self.budget is not None:
            solve = partial(plan_for_budget, study, self.budget)
        fixed = solve(assumed.method, groups=self.groups, dropout=self.dropout, **assumed.keywords)
        return with_looks(fixed, self.rules)
