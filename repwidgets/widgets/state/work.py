"""The Workbench's settings, and the replication that they stand for."""

import json
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...core.methods import Method
from ...planning.brief import Brief
from ...planning.looking import Entry
from ...planning.pairing import check_participants
from ...planning.plan import Plan
from ...planning.replication import Replication, assemble, entry_of, from_bytes, to_bytes
from ...planning.schedule import Rules
from ...studies.checks import check_size
from ...studies.design import PARTICIPANTS
from ...studies.study import Study, size_of, with_groups
from .calculation import NotYetError
from .planning import assumptions_of, settings_for
from .settings import setting_names

if TYPE_CHECKING:
    from ..screens.workbench import Workbench

Typed = tuple[str, int | None, str | None]
"""A later result as it is typed: its text, its n and its direction."""

_DRAFT_VERSION = 1
_DERIVED = ("t_o", "t_i", "t_r", "c", "f", "margin", "analysis_prior")


def check_typed(results: list[Typed]) -> tuple[Typed, ...]:
    """Earlier interim results, as a setting."""
    return tuple(
        (str(text), None if n is None else check_size("n", n), way) for text, n, way in results
    )


class Work:
    """Turns the settings of `bench` into a replication, and a replication into those settings.

    What was opened stays as it was saved, its readings and its planned numbers too, for as long
    as the settings behind it are left alone.
    """

    def __init__(self, bench: "Workbench") -> None:
        self._bench = bench
        self._opened: Replication | None = None
        self._readings: dict[tuple[str, int | None, str], Entry] = {}
        self._plans: dict[str, tuple[object, Brief, Plan]] = {}  # the "opened" one and the "last"

    def original(self) -> Study:
        """The original, with its design settled."""
        bench = self._bench
        study = self._entry("original result", (bench.result, bench.n, None)).study
        study = study if bench.groups is None else with_groups(study, bench.groups)
        size_of("original result", study)
        return study

    def planned(self) -> Replication:
        """The replication without its results."""
        if not self._bench.result.strip():
            raise NotYetError("Enter the original result under “Original” first.")
        inputs = self._plan_inputs()
        for known, brief, plan in self._plans.values():
            if known == inputs:
                return assemble(brief, plan)
        try:
            self.original()
        except ValueError:
            raise ValueError("No result until the original result can be read.") from None
        brief = self._brief()
        self._plans["last"] = inputs, brief, brief.plan()
        return assemble(*self._plans["last"][1:])

    def saved_plan(self) -> Plan | None:
        """The plan of the replication that was opened, if one was."""
        return self._opened.plan if self._opened else None

    def so_far(self, *, final: bool) -> Replication:
        """The replication with its interim results, and the `final` one if there is one."""
        bench, planned = self._bench, self.planned()
        unit, typed = planned.plan.study.unit, [*bench.earlier]
        if bench.interim.strip():
            typed.append((bench.interim, bench.n_i, bench.interim_direction))
        interims = [self._entry("interim result", each, unit) for each in typed]
        last = None
        if final and bench.final.strip():
            last = self._entry(
                "final result", (bench.final, bench.n_r, bench.final_direction), unit
            )
        saved = [each.study for each in self._readings.values()]
        for entry in filter(None, (*interims, last)):
            if entry.study not in saved:
                check_participants(planned.plan.study, entry.study, planned.plan.assumptions)
        unrelated_end: bool | None = bench.unrelated_end
        opened = self._opened
        if opened and opened.unrelated_end is None and last == opened.final and not unrelated_end:
            unrelated_end = None  # as version 0.2 left it
        plan = replace(planned.plan, source=None)
        return assemble(planned.brief, plan, interims, last, unrelated_end)

    def open(self, replication: Replication) -> None:
        """Set the settings to those of `replication`."""
        bench, brief = self._bench, replication.brief
        assumed, rules = brief.assumptions, brief.rules
        unit = brief.original.study.unit
        unit = PARTICIPANTS if unit == "pairs" else unit
        readings = {}
        own, for_model = settings_for(assumed)

        def typed(entry: Entry | None, unit: str) -> Typed:
            if entry is None or entry.study.reported is None:
                return "", None, None
            text, n = entry.text or entry.study.route, entry.study.reported.sample.n
            readings[text, n, unit] = entry
            return text, n, entry.direction

        result, n, _ = typed(brief.original, unit)
        counted = replication.plan.study.unit
        *earlier, latest = [typed(each, counted) for each in replication.interims or (None,)]
        interim, n_i, interim_direction = latest
        final, n_r, final_direction = typed(replication.final, counted)
        settings = {
            "result": result,
            "n": n,
            "unit": unit,
            "groups": brief.groups,
            "solve_for": "power" if brief.budget else "n",
            "budget": brief.budget or 100,
            **own,
            "dropout": brief.dropout,
            "earlier": earlier,
            "looks": rules.looks,
            "efficacy": rules.efficacy,
            "futility_method": None if rules.futility is None else rules.futility_method,
            "interim": interim,
            "n_i": n_i,
            "interim_direction": interim_direction,
            "final": final,
            "n_r": n_r,
            "final_direction": final_direction,
            "unrelated_end": bool(replication.unrelated_end),
        }
        with bench.hold_trait_notifications(), bench.model.hold_trait_notifications():
            bench.model.update(**for_model, target=brief.target, futility=rules.futility or 0.3)
            bench.update(**settings)
            self._opened, self._readings = replication, readings
            plan = replace(replication.plan, source=None)
            self._plans = {"opened": (self._plan_inputs(), brief, plan)}

    def draft(self) -> str:
        """All the settings as text, whether or not they give a replication yet."""
        bench = self._bench
        own = {name: getattr(bench, name) for name in setting_names(type(bench))}
        own["futility_method"] = bench.futility_method and bench.futility_method.prior
        names = [name for name in setting_names(type(bench.model)) if name not in _DERIVED]
        return json.dumps(
            {
                "version": _DRAFT_VERSION,
                "opened": self._opened and to_bytes(self._opened).decode(),
                "settings": own,
                "model": {name: getattr(bench.model, name) for name in names},
            }
        )

    def restore(self, draft: str) -> None:
        """Go back to a `draft`, or raise a ValueError."""
        bench = self._bench
        try:
            data: dict[str, Any] = json.loads(draft)
            if data["version"] != _DRAFT_VERSION:
                raise ValueError("It was kept by another version.")
            settings = data["settings"]
            prior = settings["futility_method"]
            with bench.hold_trait_notifications(), bench.model.hold_trait_notifications():
                self._opened, self._readings, self._plans = None, {}, {}
                if data["opened"]:
                    self.open(from_bytes(data["opened"].encode()))
                bench.model.update(**data["model"])
                bench.update(**settings | {"futility_method": prior and Method(prior)})
        except (KeyError, TypeError, AttributeError):
            raise ValueError("It is damaged.") from None

    def _entry(self, name: str, typed: Typed, unit: str | None = None) -> Entry:
        text, n, direction = typed
        unit = unit or self._bench.unit
        entry = self._readings.get((text, n, unit)) or entry_of(
            name, text, n, self._bench.groups, unit
        )
        return entry._replace(direction=direction)

    def _plan_inputs(self) -> object:
        bench, model = self._bench, self._bench.model
        goal = bench.budget if bench.solve_for == "power" else model.target
        original = bench.result, bench.n, bench.unit, bench.groups
        looks = bench.looks, bench.efficacy, bench.futility_method, model.futility
        return original, goal, bench.dropout, looks, assumptions_of(bench)

    def _brief(self) -> Brief:
        bench, model = self._bench, self._bench.model
        rule = bench.futility_method
        return Brief(
            self._entry("original result", (bench.result, bench.n, None)),
            assumptions_of(bench),
            model.target,
            bench.budget if bench.solve_for == "power" else None,
            bench.groups,
            bench.dropout,
            Rules.of(bench.looks, model.futility if rule else None, rule or "IPPi", bench.efficacy),
        )
