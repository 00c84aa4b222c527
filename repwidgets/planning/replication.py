"""One replication, from the original result to the write-up."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self, Unpack

from ..core.methods import Method
from ..reports.blocks import Block, Report
from ..reports.files import FilePath, Reportable, write_whole
from ..studies.checks import Groups, check_groups, count_of
from ..studies.comparison import check_direction
from ..studies.design import PARTICIPANTS
from ..studies.study import Study, check_study, study_of
from . import replication_file as file
from .api import USUAL_METHOD, Decision, Outcome, Plan, plan_of, planning_assumptions
from .pairing import check_participants, paired_up
from .planned_looks import conclude, decide
from .results import PlanResult
from .spec import Entry, PlanOptions, PlanSpec, ReplicationInputs, Rules, with_options
from .wording import replication as wording


class Brief(PlanSpec):
    """The inputs of a replication's plan, as `Replication.brief` gives them."""

    def plan(self) -> Plan:
        """The plan that this version computes."""
        return plan_of(self)


@dataclass(frozen=True, init=False, repr=False)
class Replication(ReplicationInputs, Reportable):
    """A replication's original result, its plan with the looks, and its results as they come.

    It never changes: `with_interim` and `with_final` give a new one.

    Parameters
    ----------
    original, n, unit
        A `Study`, or text with the options of `Study.parse`. `n` is the original's size.
    power, method, alpha, sides, shrinkage, heterogeneity, groups, dropout
        As in `plan`. With a `budget`, the size is given, as in `plan_for_budget`.
    effect, refute, sites, tau
        As in `plan`.
    looks, futility, futility_method, efficacy
        As in `SequentialDesign`, but by default the only look is the last.

    Attributes
    ----------
    plan
        The `Plan`. Its `n` is the largest size, and its `schedule` has the looks and their bounds.
    decision, outcome
        The `Decision` at the latest interim look and the final `Outcome`; None until then.
    brief, interims, final
        The inputs: those of the plan, and each result with its `study` and `direction`.
    unrelated_end
        As in `with_final`.

    Examples
    --------
    >>> rep = Replication("t(50) = 2.34", groups=2, shrinkage=0.25, looks=(0.5, 1))
    >>> [look.n for look in rep.plan.schedule.looks]
    [166, 332]
    >>> rep = rep.with_interim("t(164) = 1.6")
    >>> rep.decision.stop
    False
    >>> rep.with_final("t(328) = 2.4").outcome.success
    True
    """

    brief: Brief
    _plan: Plan = field(compare=False, kw_only=True)

    @with_options
    def __init__(
        self,
        original: str | Study,
        n: int | None = None,
        *,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
        power: float = 0.8,
        budget: int | None = None,
        method: str | Method = USUAL_METHOD,
        dropout: float = 0.0,
        looks: Sequence[float] = (1.0,),
        futility: float | None = 0.3,
        futility_method: str | Method = "IPPi",
        efficacy: str = "none",
        **options: Unpack[PlanOptions],
    ) -> None:
        entry = entry_of("original", original, n, groups, unit)
        assumed = planning_assumptions(method, options)
        rules = Rules.of(looks, futility, futility_method, efficacy)
        brief = Brief(entry, assumed, power, budget, groups, dropout, rules)
        vars(self).update(vars(ReplicationInputs(brief)), _plan=brief.plan())

    def __hash__(self) -> int:
        return hash((self.brief, self.interims, self.final))

    def __repr__(self) -> str:
        route = self.brief.original.study.route
        stage = "finished" if self.final else f"{len(self.interims)} interim results"
        return f"<Replication of {route}: n = {self._plan.n}, {stage}>"

    @cached_property
    def plan(self) -> Plan:
        return replace(self._plan, source=self) if self._plan.schedule else self._plan

    @cached_property
    def decision(self) -> Decision | None:
        if not self.interims:
            return None
        decision = decide(self._plan, self.brief.rules, self.interims)
        return Decision(**vars(replace(decision, source=self)))

    @cached_property
    def outcome(self) -> Outcome | None:
        if self.final is None:
            return None
        outcome = conclude(
            self._plan, self.brief.rules, self.interims, self.final, self.unrelated_end
        )
        return Outcome(**vars(replace(outcome, source=self)))

    def with_interim(
        self, result: str | Study, n: int | None = None, *, direction: str | None = None
    ) -> Self:
        """This replication with one more interim result: all the data so far, `n` in total.

        A result of the same size as the last one corrects it. `direction` is as in `monitor`.

        >>> Replication("t(38) = 2.5", looks=(0.5, 1)).with_interim("t(42) = -0.4").decision.stop
        True
        """
        entry = self._entry("interim result", result, n, direction)
        check_participants(self._plan.study, entry.study, self.brief.assumptions)
        kept = [each for each in self.interims if self._size(each) != self._size(entry)]
        inputs = ReplicationInputs(self.brief, (*kept, entry), self.final, self.unrelated_end)
        return self._assembled(inputs, self._plan)

    def with_final(
        self,
        result: str | Study,
        n: int | None = None,
        *,
        direction: str | None = None,
        unrelated_end: bool | None = False,
    ) -> Self:
        """This replication with its final result, which may have more or fewer than planned.

        After interim looks, a result that is well short of the planned size is judged as one more
        look. `unrelated_end` declares that the study ended for a reason that has nothing to do with
        its data, such as dropout. It then gets the whole remaining level. None stands for a result
        that was saved by version 0.2, which did not ask.

        >>> Replication("t(38) = 2.5").with_final("t(76) = 1.2").outcome.success
        False
        """
        if not isinstance(unrelated_end, bool | None):
            raise ValueError(f"unrelated_end must be True or False, but got {unrelated_end!r:.80}.")
        entry = self._entry("final result", result, n, direction)
        if unrelated_end is not None:
            check_participants(self._plan.study, entry.study, self.brief.assumptions)
        inputs = ReplicationInputs(self.brief, self.interims, entry, unrelated_end)
        return self._assembled(inputs, self._plan)

    def save(self, path: FilePath) -> None:
        """Write the inputs and the planned numbers to a JSON file, whole or not at all."""
        write_whole(path, to_bytes(self))

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """The replication that was saved at `path`, or a ValueError that says what is wrong.

        Its plan has the numbers that were saved. If this version would compute others, the plan's
        warnings say so.
        """
        return cls._from_bytes(file.read_limited(path))

    @classmethod
    def _from_bytes(cls, content: bytes) -> Self:
        try:
            return cls._assembled(*file.decode(content))
        except file.FileError:
            raise
        except ValueError as error:
            raise file.FileError(f"The file is damaged: {error}") from None

    @classmethod
    def _assembled(cls, inputs: ReplicationInputs, plan: PlanResult) -> Self:
        """A replication of these parts, or the ValueError that says why they do not fit."""
        replication = object.__new__(cls)
        vars(replication).update(
            vars(inputs),
            brief=Brief(**vars(inputs.brief)),
            unrelated_end=inputs.unrelated_end if inputs.final else False,
            _plan=Plan(**vars(replace(plan, source=None))),
        )
        replication.decision, replication.outcome  # noqa: B018
        return replication

    def _entry(self, name: str, result: str | Study, n: int | None, direction: str | None) -> Entry:
        direction = check_direction(direction)
        entry = entry_of(name, result, n, self.brief.groups, self._plan.study.unit)
        return entry._replace(direction=direction)

    def _size(self, entry: Entry) -> int | None:
        plan = self._plan
        return paired_up(plan.study, entry.study, plan.groups, "result", plan.assumptions)[1].n

    def _document(self) -> Report:
        return wording.document(self, self.plan, self.decision, self.outcome)

    def _overview(self) -> list[Block]:
        return wording.overview(self.plan, self.decision, self.outcome)


def entry_of(
    name: str, result: str | Study, n: int | None, groups: Groups | None, unit: str
) -> Entry:
    """A result, given as text or as a `Study`, in a form that a file can hold."""
    if isinstance(result, str):
        try:
            study = Study.parse(result, n, unit=unit)
        except ValueError:  # with its groups known, the text may fit its n after all
            study = Study.parse(result, n, groups and count_of(check_groups(groups)), unit)
        return Entry(study, text=result)
    study = check_study(name, result)
    if study.reported is None and study.r is not None:
        study = Study.from_correlation(study.r, study.n)
    reported = study.reported or Study.from_z(study.z, study.n).reported
    assert reported is not None
    if n is not None and reported.sample.n not in (None, n):
        raise ValueError(f"The {name} has n = {study.n}, but n = {n} was given.")
    sample = replace(reported.sample, n=n or reported.sample.n)
    if unit != PARTICIPANTS and sample.unit == PARTICIPANTS:
        sample = replace(sample, unit=unit)
    return Entry(study_of(replace(reported, sample=sample)))


def assemble(inputs: ReplicationInputs, plan: PlanResult) -> Replication:
    """The replication of these parts, for a screen that holds them apart."""
    return Replication._assembled(inputs, plan)


def document_of(replication: Replication) -> Report:
    return replication._document()


def to_bytes(replication: Replication) -> bytes:
    """The content of its file."""
    return file.encode(replication, replication._plan)


def from_bytes(content: bytes) -> Replication:
    """The replication in a file's content."""
    return Replication._from_bytes(content)
