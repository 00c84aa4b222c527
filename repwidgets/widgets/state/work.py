"""A whole replication's settings, and the replication that they stand for."""

import json
from typing import Any

from ...core.alpha_spending import EFFICACY
from ...core.methods import Method, at_interim
from ...planning.api import Plan, plan_of
from ...planning.pairing import check_participants
from ...planning.replication import Replication, assemble, entry_of, from_bytes, to_bytes
from ...planning.spec import Entry, PlanSpec, ReplicationInputs, Rules
from ...studies.checks import check_size
from ...studies.design import PARTICIPANTS
from ...studies.study import Study, size_of, with_groups
from .calculation import NotYetError
from .planning import DIRECTIONS, PlanSettings, assumptions_of, settings_for
from .results import looks_setting, optional_size_setting, result_setting
from .settings import Setting, option, option_or_none, setting_names

Typed = tuple[str, int | None, str | None]
"""A later result as it is typed: its text, its n and its direction."""

_DIRECTION_HELP = "Where the effect points. F, χ² and p-values have no sign, so they need this."
_DRAFT_VERSION = 1
_DERIVED = ("t_o", "t_i", "t_r", "c", "f", "margin", "analysis_prior")


def _check_typed(results: list[Typed]) -> tuple[Typed, ...]:
    """Earlier interim results, as a setting."""
    return tuple(
        (str(text), None if n is None else check_size("n", n), direction)
        for text, n, direction in results
    )


class WorkSettings(PlanSettings):
    """A plan's settings, with its looks and the results as they are typed."""

    looks = looks_setting((1.0,))
    efficacy = option("efficacy", EFFICACY, "none", "The rule for stopping early with a success.")
    futility_method = Setting[Method | None](
        Method(), at_interim, "What the chance of a success at the end is judged by.", optional=True
    )
    earlier = Setting[tuple[Typed, ...]]((), _check_typed)
    interim = result_setting("")
    n_i = optional_size_setting("n_i", "The participants so far, in total.")
    interim_direction = option_or_none("interim_direction", DIRECTIONS, None, _DIRECTION_HELP)
    final = result_setting("")
    n_r = optional_size_setting("n_r", "The participants at the end, in total.")
    final_direction = option_or_none("final_direction", DIRECTIONS, None, _DIRECTION_HELP)
    unrelated_end = Setting(
        False, bool, "Choose the second only if the data so far played no part in ending the study."
    )


class Work:
    """Turns the settings of `settings` into a replication, and a replication into those settings.

    What was opened stays as it was saved, its readings and its planned numbers too, for as long
    as the settings behind it are left alone.
    """

    def __init__(self, settings: WorkSettings) -> None:
        self._settings = settings
        self._opened: Replication | None = None
        self._readings: dict[tuple[str, int | None, str], Entry] = {}
        self._plans: dict[
            str, tuple[object, PlanSpec, Plan]
        ] = {}  # the "opened" one and the "last"

    def original(self) -> Study:
        """The original, with its design settled."""
        settings = self._settings
        study = self._entry("original result", (settings.result, settings.n, None)).study
        study = study if settings.groups is None else with_groups(study, settings.groups)
        size_of("original result", study)
        return study

    def planned(self) -> Replication:
        """The replication without its results."""
        if not self._settings.result.strip():
            raise NotYetError("Enter the original result under “Original” first.")
        inputs = self._plan_inputs()
        for known, brief, plan in self._plans.values():
            if known == inputs:
                return assemble(ReplicationInputs(brief), plan)
        try:
            self.original()
        except ValueError:
            raise ValueError("No result until the original result can be read.") from None
        brief = self._brief()
        plan = plan_of(brief)
        self._plans["last"] = inputs, brief, plan
        return assemble(ReplicationInputs(brief), plan)

    def saved_plan(self) -> Plan | None:
        """The plan of the replication that was opened, if one was."""
        return self._opened.plan if self._opened else None

    def so_far(self, *, final: bool) -> Replication:
        """The replication with its interim results, and the `final` one if there is one."""
        settings, planned = self._settings, self.planned()
        unit, typed = planned.plan.study.unit, [*settings.earlier]
        if settings.interim.strip():
            typed.append((settings.interim, settings.n_i, settings.interim_direction))
        interims = [self._entry("interim result", each, unit) for each in typed]
        last = None
        if final and settings.final.strip():
            last = self._entry(
                "final result", (settings.final, settings.n_r, settings.final_direction), unit
            )
        saved = [each.study for each in self._readings.values()]
        for entry in filter(None, (*interims, last)):
            if entry.study not in saved:
                check_participants(planned.plan.study, entry.study, planned.plan.assumptions)
        unrelated_end: bool | None = settings.unrelated_end
        opened = self._opened
        if opened and opened.unrelated_end is None and last == opened.final and not unrelated_end:
            unrelated_end = None  # as version 0.2 left it
        inputs = ReplicationInputs(planned.brief, tuple(interims), last, unrelated_end)
        return assemble(inputs, planned.plan)

    def open(self, replication: Replication) -> None:
        """Set the settings to those of `replication`."""
        settings, brief = self._settings, replication.brief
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
        values = {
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
        with settings.hold_trait_notifications(), settings.model.hold_trait_notifications():
            settings.model.update(**for_model, target=brief.target, futility=rules.futility or 0.3)
            settings.update(**values)
            self._opened, self._readings = replication, readings
            self._plans = {"opened": (self._plan_inputs(), brief, replication.plan)}

    def draft(self) -> str:
        """All the settings as text, whether or not they give a replication yet."""
        settings = self._settings
        own = {name: getattr(settings, name) for name in setting_names(type(settings))}
        own["futility_method"] = settings.futility_method and settings.futility_method.prior
        names = [name for name in setting_names(type(settings.model)) if name not in _DERIVED]
        return json.dumps(
            {
                "version": _DRAFT_VERSION,
                "opened": self._opened and to_bytes(self._opened).decode(),
                "settings": own,
                "model": {name: getattr(settings.model, name) for name in names},
            }
        )

    def restore(self, draft: str) -> None:
        """Go back to a `draft`, or raise a ValueError."""
        settings = self._settings
        try:
            data: dict[str, Any] = json.loads(draft)
            if data["version"] != _DRAFT_VERSION:
                raise ValueError("It was kept by another version.")
            values = data["settings"]
            prior = values["futility_method"]
            with settings.hold_trait_notifications(), settings.model.hold_trait_notifications():
                self._opened, self._readings, self._plans = None, {}, {}
                if data["opened"]:
                    self.open(from_bytes(data["opened"].encode()))
                settings.model.update(**data["model"])
                settings.update(**values | {"futility_method": prior and Method(prior)})
        except (KeyError, TypeError, AttributeError):
            raise ValueError("It is damaged.") from None

    def _entry(self, name: str, typed: Typed, unit: str | None = None) -> Entry:
        text, n, direction = typed
        unit = unit or self._settings.unit
        entry = self._readings.get((text, n, unit)) or entry_of(
            name, text, n, self._settings.groups, unit
        )
        return entry._replace(direction=direction)

    def _plan_inputs(self) -> object:
        settings, model = self._settings, self._settings.model
        goal = settings.budget if settings.solve_for == "power" else model.target
        original = settings.result, settings.n, settings.unit, settings.groups
        looks = settings.looks, settings.efficacy, settings.futility_method, model.futility
        return original, goal, settings.dropout, looks, assumptions_of(settings)

    def _brief(self) -> PlanSpec:
        settings, model = self._settings, self._settings.model
        rule = settings.futility_method
        return PlanSpec(
            self._entry("original result", (settings.result, settings.n, None)),
            assumptions_of(settings),
            model.target,
            settings.budget if settings.solve_for == "power" else None,
            settings.groups,
            settings.dropout,
            Rules.of(
                settings.looks, model.futility if rule else None, rule or "IPPi", settings.efficacy
            ),
        )
