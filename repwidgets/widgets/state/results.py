"""Settings for reported results and numbers of participants, and the study that they give."""

from functools import partial

from ...core.sequential import check_looks
from ...planning.replication import entry_of
from ...planning.scales import size_of_effect
from ...planning.spec import Assumptions
from ...studies.checks import Groups, check_real, check_size
from ...studies.parsing.findings import FORMS
from ...studies.study import Study, size_of, with_groups
from .settings import Setting

MARGIN_LABEL = "Smallest effect that matters"


class Example(str):
    """A made-up result that a screen starts with, and marks as one."""


def result_setting(default: str) -> Setting[str]:
    """Text to be read as a result. Text that cannot be read is kept, beside its message."""

    def check(value: object) -> str:
        if not isinstance(value, str):
            raise ValueError(f"A result must be text such as 't(38) = 2.5', but got {value!r}.")
        return value

    return Setting(default, check, f"For example: {FORMS}")


def size_setting(name: str, default: int, help: str) -> Setting[int]:
    """A number of participants."""
    return Setting(default, partial(check_size, name), help)


def optional_size_setting(name: str, help: str) -> Setting[int | None]:
    """A number of participants that may be left out."""
    return Setting(None, partial(check_size, name), help)


def effect_setting(name: str, help: str) -> Setting[float | None]:
    """A number on the original's own scale, which may be left out."""
    return Setting(None, partial(check_real, name), help)


def model_margin(study: Study, assumed: Assumptions) -> dict[str, float]:
    """The model's margin, in standard errors, if the method has one."""
    margin = assumed.method.margin
    return {} if margin is None else {"margin": size_of_effect(study, "margin", margin)}


def read_result(name: str, text: str, n: int | None, groups: Groups | None, unit: str) -> Study:
    """The study in `text`, with its size, or a ValueError that says what to do."""
    if not text.strip():
        raise ValueError(f"Paste or type the {name}, such as t(38) = 2.5.")
    study = entry_of(name, text, n, groups, unit).study
    if groups is not None:
        study = with_groups(study, groups)
    size_of(name, study)
    return study


def needed_result(name: str, text: str, n: int | None, groups: Groups | None, unit: str) -> Study:
    """The same, with an error that leaves the reason to the box that holds the text."""
    try:
        return read_result(name, text, n, groups, unit)
    except ValueError:
        raise ValueError(f"No result until the {name} can be read.") from None


def looks_setting(default: tuple[float, ...]) -> Setting[tuple[float, ...]]:
    return Setting(default, check_looks, "The fractions of the sample at the analyses.")
