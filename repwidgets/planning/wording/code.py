"""The Python code that reproduces a result, made from its fields."""

from collections.abc import Collection

from ...core.methods import NAMED, Method, Power
from ...studies.design import PARTICIPANTS, Sample
from ...studies.forms import PrintedEstimate
from ...studies.study import Study
from ..spec import OPTIONS, Assumptions, ReplicationInputs

_WIDTH = 80
_DEFAULTS = {"test": "student", "sides": 2, "bound": False, "ratio": False, "level": 0.95}


def call(function: str, *arguments: str, **keywords: object) -> str:
    """A call as source code, leaving out keywords that are None."""
    given = (
        f"{name}={'rw.' * isinstance(v, Method)}{v!r}"
        for name, v in keywords.items()
        if v is not None
    )
    lines = [""]
    for argument in (*arguments, *given):
        if lines[-1] and len(lines[-1] + argument) > _WIDTH:
            lines.append("")
        lines[-1] += f" {argument},"
    return f"rw.{function}(\n" + "".join(f"   {line}\n" for line in lines) + ")"


def keywords(assumed: Assumptions, *, interim: bool) -> dict[str, object]:
    """The keywords that ask for `assumed`."""
    name = Power(assumed.method, interim).name
    return {"method": name if name in NAMED else assumed.method, **options(assumed, OPTIONS)}


def options(assumed: Assumptions, names: Collection[str]) -> dict[str, object]:
    """The options among `names`, without the usual number of sides."""
    found = {name: getattr(assumed, name) for name in OPTIONS if name in names}
    return found | {"sides": None if assumed.sides == 2 else assumed.sides}


def constructor(study: Study) -> str:
    """The expression that rebuilds `study`.

    >>> constructor(Study.parse("paired t(21) = 3.3"))
    "rw.Study.from_t(t=3.3, df=21, groups=1, unit='pairs')"
    """
    if study.reported is None:
        r = "" if study.r is None else f", r={study.r!r}"
        return f"rw.Study({study.z!r}, {study.n}{r})"
    form, sample = study.reported.form, study.reported.sample
    if study.reported.printed and form in ("t", "f", "cohens_d"):  # which only a text can hold
        return _parsed(study, study.reported.printed, sample)
    values: dict[str, object] = {
        name: value
        for name, value in study.reported.values.items()
        if value is not None and value != _DEFAULTS.get(name)
    }
    if form not in ("counts", "means", "contrast"):
        if sample.n is not None or form == "correlation":
            values["n"] = sample.n
        if sample.groups is not None:
            values["groups"] = sample.groups
    if sample.unit != PARTICIPANTS:
        values["unit"] = sample.unit
    listed = ", ".join(f"{name}={_literal(value)}" for name, value in values.items())
    return f"rw.Study.from_{form}({listed})"


def _parsed(study: Study, printed: PrintedEstimate, sample: Sample) -> str:
    assert study.reported is not None
    form, values = study.reported.form, study.reported.values
    name = "difference" if printed.name == "estimate" else printed.name
    parts = [f"{name} = {printed.value!r}"]
    if printed.se is not None:
        parts.append(f"SE = {printed.se!r}")
    if printed.lower is not None:
        parts.append(f"{100 * printed.level:g}% CI [{printed.lower!r}, {printed.upper!r}]")
    if form != "cohens_d":
        test = {"welch": "Welch ", "mixed": "mixed model, "}.get(study.test, "")
        parts.append(f"{test}{'t(' if form == 't' else 'F(1, '}{study.df:g}) = {values[form]!r}")
    return f"rw.Study.parse({', '.join(parts)!r}, {sample.n}, {sample.groups}, {sample.unit!r})"


def replication(source: ReplicationInputs) -> str:
    """The statements that rebuild a replication as `rep`."""
    brief, rules = source.brief, source.brief.rules
    rule = Power(rules.futility_method, interim=True).name
    settings = keywords(brief.assumptions, interim=False) | {
        "power": None if brief.budget else brief.target,
        "budget": brief.budget,
        "groups": brief.groups,
        "dropout": brief.dropout,
        "looks": rules.looks,
        "futility_method": rule if rule in NAMED else rules.futility_method,
        "efficacy": rules.efficacy,
    }
    start = constructor(brief.original.study), f"futility={rules.futility!r}"
    lines = [f"rep = {call('Replication', *start, **settings)}"]
    entries = [("interim", entry) for entry in source.interims]
    for stage, entry in [*entries, ("final", source.final)]:
        if entry is not None:
            more = f", direction={entry.direction!r}" if entry.direction else ""
            if stage == "final" and source.unrelated_end is not False:
                more += f", unrelated_end={source.unrelated_end}"
            lines.append(f"rep = rep.with_{stage}({constructor(entry.study)}{more})")
    return "\n".join(lines)


def _literal(value: object) -> str:
    if isinstance(value, str | bool | tuple | None):
        return repr(value)
    return repr(float(value)).removesuffix(".0")  # type: ignore[arg-type]
