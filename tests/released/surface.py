"""The package's public surface as plain values. Run it to print that of the installed version."""

import inspect
import json
from dataclasses import fields, is_dataclass

import repwidgets as rw


def parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
        if not each.name.startswith("_")
    ]


def members(kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("repwidgets")]
    names = {name for base in own for name in vars(base)}
    names |= {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    return sorted(name for name in names if not name.startswith("_"))


def surface():
    """Each public name's parameters; None for one that is not called."""
    study = rw.Study.from_z(2.5, 40)
    results = [rw.plan(study), rw.monitor(study, study, 80), rw.assess(2, 2, 1)]
    rep = rw.Replication("t(38) = 2.5", looks=(0.5, 1)).with_final("t(76) = 1")
    schedule, outcome = rep.plan.schedule, rep.outcome
    results += [rep.brief, rep.final, schedule]
    results += [schedule.looks[0], schedule.looks[0].futility, outcome.effect]
    results += [outcome.verdicts["pooled"], outcome.original.design, outcome.original.reported]
    found, kinds = {}, {type(result).__name__: type(result) for result in results}
    for module in (rw, rw.rcompat, rw.teaching):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(value) if callable(value) else None
            if inspect.isclass(value):
                kinds[path] = value
    for path, kind in kinds.items():
        for name in members(kind):
            member = getattr(kind, name, None)
            found[f"{path}.{name}"] = parameters(member) if callable(member) else None
    for inputs in (rep.plan.assumptions, schedule.rules):  # whose methods are internal
        found |= {f"{type(inputs).__name__}.{field.name}": None for field in fields(inputs)}
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
