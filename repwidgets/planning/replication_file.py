"""A replication as JSON. `docs/replication.md` describes the format."""

import json
import math
import os
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from .._version import __version__
from ..core.methods import Method, at_start, choose
from ..core.parameters import PARAMETERS
from ..core.pvalues import z_to_p
from ..core.sequential import Bound, Look
from ..reports.files import FilePath, read_json
from ..studies.checks import check_real, check_size
from ..studies.comparison import check_direction
from ..studies.design import Sample
from ..studies.forms import FORMS, RATIOS, PrintedEstimate, Reported
from ..studies.study import study_of
from .api import plan_of
from .cautions import Caution
from .results import Option, PlanResult, Schedule, Superseded
from .sample_size import with_sizes
from .spec import OPTIONS, Assumptions, Entry, PlanSpec, ReplicationInputs, Rules

FORMAT, VERSION = "repwidgets replication", 2
MOST_BYTES = 1_000_000

Json = dict[str, Any]
_REALS = (
    "power",
    "limit",
    "power_if_halved",
    "assumed_effect",
    "smallest_effect",
    "ruled_out",
    "refuting_power",
    "margin",
)
_ASKED = ("target", "budget", "groups", "dropout")
# Every file has these options. One that was added later takes its default in an older file.
_FIRST_OPTIONS = (
    "alpha",
    "sides",
    "shrinkage",
    "heterogeneity",
    "effect",
    "refute",
    "sites",
    "tau",
)


class FileError(ValueError):
    """A file that holds no replication that can be opened."""


def read_limited(path: FilePath) -> bytes:
    """The file's content, or as much as shows that it is too large."""
    with open(os.path.expanduser(path), "rb") as file:
        return file.read(MOST_BYTES + 1)


def encode(inputs: ReplicationInputs, plan: PlanResult) -> bytes:
    """The file for a replication of these parts."""
    brief = inputs.brief
    asked = {name: getattr(brief, name) for name in _ASKED}
    data = {
        "format": FORMAT,
        "version": VERSION,
        "original": _entry_data(brief.original),
        "asked": asked | asdict(brief.assumptions) | asdict(brief.rules),
        "planned_with": plan.superseded.version if plan.superseded else __version__,
        "planned": _numbers(plan),
        "interims": [_entry_data(entry) for entry in inputs.interims],
        "final": _entry_data(inputs.final) if inputs.final else None,
        "unrelated_end": inputs.unrelated_end,
    }
    text = json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False, default=np.generic.item)
    return f"{text}\n".encode("utf-8", errors="backslashreplace")


def decode(content: bytes) -> tuple[ReplicationInputs, PlanResult]:
    """The parts of the replication in a file. Nothing in it is run or looked up by name."""
    data = _checked_json(content)
    try:
        brief = _brief(data)
        interims = tuple(map(_entry, data["interims"]))
        final = None if data["final"] is None else _entry(data["final"])
        unrelated_end = data["unrelated_end"] if data["version"] > 1 else None
        if not isinstance(unrelated_end, bool | None):
            raise TypeError
        return ReplicationInputs(brief, interims, final, unrelated_end), _as_planned(brief, data)
    except KeyError as error:
        raise FileError(f"The file is damaged: it lacks {error}.") from None
    except (TypeError, AttributeError, IndexError, ArithmeticError):
        raise FileError("The file is damaged: a value in it is of the wrong kind.") from None


def _checked_json(content: bytes) -> Json:
    if len(content) > MOST_BYTES:
        raise FileError("The file is larger than the limit of 1 MB, so it is no saved replication.")
    foreign = FileError("This is not a replication that was saved by repwidgets.")
    try:
        data = read_json(content)
    except ValueError as error:
        if FORMAT.encode() in content:
            raise FileError(f"The file is damaged: it is no valid JSON ({error}).") from None
        raise foreign from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise foreign
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise FileError("The file is damaged: it has no version.")
    if version > VERSION:
        raise FileError(
            f"The file is of the newer version {version}, and this repwidgets reads up to version "
            f"{VERSION}: upgrade repwidgets."
        )
    return data


def _entry_data(entry: Entry) -> Json:
    assert entry.study.reported is not None
    return {"text": entry.text, "direction": entry.direction, **asdict(entry.study.reported)}


def _entry(data: Json) -> Entry:
    values, label = dict(data["values"]), data.get("label", "")
    texts = [data["text"], label, *data["notes"], *data["doubts"]]
    if not all(isinstance(text, str) for text in texts):
        raise TypeError
    if data["form"] == "contrast":
        values = {name: tuple(each) for name, each in values.items()}
    elif not all(isinstance(value, float | int | str | None) for value in values.values()):
        raise TypeError
    form, sample = choose("form", data["form"], FORMS), Sample(**data["sample"])
    remarks = tuple(data["notes"]), tuple(data["doubts"])
    reported = Reported(form, values, sample, *remarks, _printed(data.get("printed")), label)
    return Entry(study_of(reported), check_direction(data["direction"]), data["text"])


def _printed(data: Json | None) -> PrintedEstimate | None:
    if data is None:
        return None
    name = choose("an estimate's name", data["name"], ("estimate", "d", "dz", "g", *RATIOS))
    se, lower, upper = (
        None if data[key] is None else check_real(key, data[key])
        for key in ("se", "lower", "upper")
    )
    level = PARAMETERS["level"].check_one(data["level"])
    return PrintedEstimate(name, check_real("value", data["value"]), se, lower, upper, level)


def _brief(data: Json) -> PlanSpec:
    asked = data["asked"]
    options = {name: asked[name] for name in OPTIONS if name in asked or name in _FIRST_OPTIONS}
    options["refute"] = asked["refute"] and Method(**asked["refute"])
    rule = Method(**asked["futility_method"])
    return PlanSpec(
        _entry(data["original"]),
        Assumptions(at_start(Method(**asked["method"])), **options),
        **{name: asked[name] for name in _ASKED},
        rules=Rules.of(asked["looks"], asked["futility"], rule, asked["efficacy"]),
    )


def _numbers(plan: PlanResult) -> Json:
    numbers = {name: getattr(plan, name) for name in ("n", "sizes", "recruit", *_REALS)}
    numbers["c"] = None if math.isinf(plan.c) else plan.c
    for name in ("lower_target", "conditional"):
        numbers[name] = getattr(plan, name) and getattr(plan, name)._asdict()
    if schedule := plan.schedule:
        looks = [
            {"n": n, "efficacy": high and high._asdict(), "futility": low and low._asdict()}
            for n, high, low in schedule.looks
        ]
        numbers |= {"looks": looks, "expected_n": schedule.expected_n, "fixed_n": schedule.fixed_n}
        if schedule.refuting_levels:
            numbers["refuting_levels"] = schedule.refuting_levels
    return numbers


def _as_planned(brief: PlanSpec, data: Json) -> PlanResult:
    """Today's plan if the file agrees with it; otherwise the file's, which says so."""
    now, saved = plan_of(brief), data["planned"]
    sizes = saved["sizes"] and tuple(check_size("a group's n", size, 1) for size in saved["sizes"])
    if _count(saved["n"]) != (sum(sizes) if sizes else None):
        raise ValueError("its planned n is not the sum of its groups.")
    if data["version"] == 1 and now.schedule:  # whose remark on a null result ignored the stops
        saved = saved | {"ruled_out": now.ruled_out}
    if _is_close(saved, json.loads(json.dumps(_numbers(now)))):
        return now
    reals: Json = {n: None if saved[n] is None else check_real(n, saved[n]) for n in _REALS}
    for name in ("limit", "assumed_effect", *(["power"] if sizes else [])):
        check_real(name, saved[name])
    if sizes and brief.assumptions.refuting:
        check_real("refuting_power", saved["refuting_power"])
    if now.schedule and saved["looks"]:
        check_size("expected_n", saved["expected_n"], least=1)
    schedule = now.schedule and Schedule(
        brief.rules,
        tuple(map(_look, saved["looks"])),
        _count(saved["expected_n"]),
        _count(saved["fixed_n"]),
        tuple(map(PARAMETERS["level"].check_one, saved.get("refuting_levels", ()))),
    )
    if sizes:
        _check_numbers(saved, now)
    if schedule and sizes:
        _check_schedule(schedule, sum(sizes), bool(now.schedule and now.schedule.refuting_levels))
    return replace(
        with_sizes(now, sizes or None),
        c=math.inf if saved["c"] is None else check_real("c", saved["c"], least=0),
        recruit=_count(saved["recruit"]),
        lower_target=_option(saved["lower_target"]),
        conditional=_option(saved["conditional"]),
        schedule=schedule,
        cautions=(Caution.SUPERSEDED, *now.cautions),
        superseded=Superseded(str(data["planned_with"])[:40], now.n, now.power),
        **reals,
    )


def _check_numbers(saved: Json, now: PlanResult) -> None:
    """Raise if the numbers of a plan with a size contradict each other."""
    chances = [saved[name] for name in ("power", "limit", "power_if_halved", "refuting_power")]
    if not all(0 <= chance <= 1 for chance in chances if chance is not None):
        raise ValueError("one of its powers is not between 0 and 1.")
    if now.sizes and len(now.sizes) != len(saved["sizes"]):
        raise ValueError("its planned groups are not those of its design.")
    if not saved["c"] or (_count(saved["recruit"]) or 0) < saved["n"]:
        raise ValueError("its c or its number to recruit does not fit its planned n.")


def _check_schedule(schedule: Schedule, n: int, refutes: bool) -> None:
    sizes, count = [look.n for look in schedule.looks], len(schedule.rules.looks)
    if len(sizes) != count or sizes != sorted(set(sizes)) or sizes[-1] > n:
        raise ValueError("its looks do not lead up to its planned n.")
    if schedule.looks[-1].efficacy is None or len(schedule.refuting_levels) != count * refutes:
        raise ValueError("a look lacks its bound.")
    if (schedule.expected_n or 0) > n or not all(x <= 0.25 for x in schedule.refuting_levels):
        raise ValueError("its expected n or its levels do not fit its looks.")
    for _, high, low in schedule.looks:
        if high and not (0.67 < high.z < 39 and math.isclose(z_to_p(high.z), high.p, abs_tol=0.02)):
            raise ValueError("the z and the p of a bound for success do not agree.")
        if high and low and low.z > high.z + 1e-6:
            raise ValueError("a bound for futility is above that for success.")


def _is_close(saved: object, now: object) -> bool:
    if isinstance(saved, dict) and isinstance(now, dict):
        return all(_is_close(saved[name], value) for name, value in now.items())
    if isinstance(saved, list) and isinstance(now, list):
        return len(saved) == len(now) and all(map(_is_close, saved, now))
    if isinstance(saved, int | float) and isinstance(now, float):
        return math.isclose(saved, now, rel_tol=1e-5, abs_tol=1e-8)
    return saved == now


def _count(value: object) -> int | None:
    return None if value is None else check_size("a planned size", value, least=1)


def _option(data: Json | None) -> Option | None:
    return Option(check_real("power", data["power"]), check_size("n", data["n"])) if data else None


def _look(data: Json) -> Look:
    return Look(check_size("n", data["n"]), _bound(data["efficacy"]), _bound(data["futility"]))


def _bound(data: Json | None) -> Bound | None:
    if data is None:
        return None
    z, p, effect = (check_real(name, data[name]) for name in ("z", "p", "effect"))
    if data["t"] is None:
        return Bound(z, p, None, None, str(data["effect_name"]), effect)
    t, df = check_real("t", data["t"]), check_real("df", data["df"])
    return Bound(z, p, t, df, str(data["effect_name"]), effect)
