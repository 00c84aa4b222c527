"""One study's result, from the forms in which it is reported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from .checks import Groups, check_groups, check_real, check_size, count_of
from .design import EVENTS, PARTICIPANTS, Sample
from .forms import Reported, Value, convert
from .parsing.reader import read, read_all
from .result import Result


@dataclass(frozen=True)
class Study(Result):
    """A study's result. Make one with `Study.parse` or a `from_...` method.

    These share three arguments. `n` is the total sample size, never the number per group.
    `groups` is 1 (pairs or one group), 2, a number of cells, or the groups' sizes. `unit` is what
    `n` counts, such as "clusters" or "events".

    Attributes
    ----------
    z
        The paper's t_o, or t_i for an interim result: the z-value with the test's own p-value. A
        correlation has Fisher's z over its standard error.
    p
        The two-sided p-value of the reported test.
    n, unit
        The sample size, or None if it is not known, and what it counts.
    statistic, df
        The test statistic's `name` and `value`, and its degrees of freedom, if any.
    t
        Student's t, for the results that are planned by it.
    test
        "student", "welch", "mixed", "correlation", "chi2" or "z".
    design
        The number of `groups`, their `sizes`, and on what `basis`; None if nothing says.
    effect
        The effect size: its `name` and `value`, and the `lower` and `upper` 95% limits.
    r
        The correlation, or for a t-test t/√(t² + df).
    route
        In words, what was read.
    notes, doubts
        What was assumed and what to be careful of. Plans repeat the `doubts` as warnings.
    signed
        False where the form has no direction, as with F, χ² and p-values.
    bound
        True where `z` is only a lower bound, as from "p < .001".
    reported
        The `form`, the `values` and the `sample` as they were given.

    Examples
    --------
    >>> study = Study.parse("paired t(21) = 3.3")
    >>> study.n, study.unit, round(study.p, 4), study.effect.name, round(study.effect.value, 2)
    (22, 'pairs', 0.0034, 'dz', 0.7)
    """

    reported: Reported | None = field(default=None, kw_only=True, repr=False, compare=False)

    @property
    def label(self) -> str:
        """What a pasted text or table calls this result; "" if it was not pasted."""
        return self.reported.label if self.reported else ""

    @classmethod
    def parse(
        cls,
        text: str,
        n: int | None = None,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """Read a result as it is printed in a paper, or raise a ValueError that quotes it.

        >>> study = Study.parse("the groups differed, t(38) = 2.5, p = .017")
        >>> round(study.z, 3), study.n
        (2.39, 40)
        """
        return study_of(read(text, Sample(n, groups, unit)))

    @classmethod
    def parse_all(cls, text: str, n: int | None = None) -> list["Study"]:
        """Every result with one degree of freedom in a text or a program's output.

        Each has a `label`. Intercepts and tests of assumptions are left out. Without any result,
        it raises the ValueError of `parse`.

        >>> found = Study.parse_all("name t df p\\nmood 2.5 38 .017\\nsleep 1.1 38 .278")
        >>> [(study.label, round(study.z, 2)) for study in found]
        [('mood', 2.39), ('sleep', 1.08)]
        """
        return [study_of(each) for each in read_all(text, Sample(n))]

    @classmethod
    def from_contrast(
        cls,
        means: Iterable[float],
        sds: Iterable[float],
        ns: Iterable[int],
        weights: Iterable[float],
    ) -> "Study":
        """From independent groups, by the t-test of a contrast whose `weights` add up to 0.

        t = Σwm / (s √Σ(w²/n)), where s is pooled over all groups. The effect is d: Σwm / s, for
        weights whose positive ones add up to 1. A plan is for all the groups.

        >>> study = Study.from_contrast([4, 4.7, 5.2], [1.1, 1.2, 1.3], [18] * 3, [-1, 0, 1])
        >>> round(study.t, 2), study.df, round(study.effect.value, 2)
        (2.99, 51.0, 1.0)
        """
        given = {"means": means, "sds": sds, "ns": ns, "weights": weights}
        for name, values in given.items():
            if not isinstance(values, Iterable) or isinstance(values, str):
                raise ValueError(
                    f"{name} must be a list with a number for each group, but got {values!r:.80}."
                )
        lists = {
            name: tuple(check_real(name, each) for each in values) for name, values in given.items()
        }
        return _study("contrast", Sample(), **lists)

    @classmethod
    def from_correlation(
        cls,
        r: float,
        n: int | None,
        *,
        df: float | None = None,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From a correlation: z = atanh(r) √(n - 3). Its t-test has n - 2 `df` unless given.

        >>> round(Study.from_correlation(0.3, 50).z, 3)
        2.122
        """
        return _study("correlation", Sample(n, groups, unit), r=r, df=df)

    @classmethod
    def from_t(
        cls,
        t: float,
        df: float,
        n: int | None = None,
        *,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
        test: str = "student",
    ) -> "Study":
        """From Student's t, or with `test` from that of a "welch" test or a "mixed" model.

        Without `n`, df plus the number of groups is taken, where the df can be a sample size.

        >>> Study.from_t(2.5, 38).n, Study.from_t(2.5, 38, groups=1).n, Study.from_t(2.5, 37.4).n
        (40, 39, None)
        """
        return _study("t", Sample(n, groups, unit), t=t, df=df, test=test)

    @classmethod
    def from_f(
        cls,
        f: float,
        df: float,
        n: int | None = None,
        *,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
        test: str = "student",
    ) -> "Study":
        """From F(1, df), which is t² and has no sign. The options are those of `from_t`.

        >>> Study.from_f(5.4, 76, groups=4).n
        80
        """
        return _study("f", Sample(n, groups, unit), f=f, df=df, test=test)

    @classmethod
    def from_cohens_d(
        cls,
        d: float,
        n: int | Sequence[int],
        *,
        paired: bool = False,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From Cohen's d, by its t.

        `n` is the total of two equal groups, or the two groups' sizes. With `paired`, `d` is the
        mean difference over the standard deviation of the differences, and `n` counts pairs.

        >>> round(Study.from_cohens_d(0.8, 40).t, 2), round(Study.from_cohens_d(0.8, (10, 30)).t, 2)
        (2.53, 2.19)
        """
        if isinstance(n, tuple | list):
            if paired or len(n) != 2 or groups not in (None, 2):
                raise ValueError(f"n must be a total, or the sizes of two groups, but got {n!r}.")
            sizes = tuple(check_size("a group's n", size, least=2) for size in n)
            return _study("cohens_d", Sample(None, sizes, unit), d=d)
        if paired and groups not in (None, 1):
            raise ValueError(f"Pairs are one group, but got groups={groups!r}.")
        if paired:
            groups, unit = 1, "pairs" if unit == PARTICIPANTS else unit
        sample = Sample(check_size("n", n), 2 if groups is None else groups, unit)
        return _study("cohens_d", sample, d=d)

    @classmethod
    def from_means(
        cls,
        m1: float,
        sd1: float,
        n1: int,
        m2: float,
        sd2: float,
        n2: int,
        *,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From two independent groups' means, standard deviations and sizes, by Student's t.

        >>> round(Study.from_means(6.4, 1.8, 26, 5.2, 1.9, 26).t, 2)
        2.34
        """
        return _study("means", Sample(unit=unit), m1=m1, sd1=sd1, n1=n1, m2=m2, sd2=sd2, n2=n2)

    @classmethod
    def from_z(
        cls,
        z: float,
        n: int | None = None,
        *,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From a z-value.

        >>> round(Study.from_z(1.96, 100).p, 3)
        0.05
        """
        return _study("z", Sample(n, groups, unit), z=z)

    @classmethod
    def from_chi2(
        cls,
        chi2: float,
        n: int | None = None,
        *,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From χ² with one degree of freedom, which is z² and has no sign.

        >>> Study.from_chi2(9, 100).z
        3.0
        """
        return _study("chi2", Sample(n, groups, unit), chi2=chi2)

    @classmethod
    def from_p(
        cls,
        p: float,
        n: int | None = None,
        *,
        sides: int = 2,
        bound: bool = False,
        df: float | None = None,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From a p-value, two-sided unless `sides=1`. `bound` marks one given as "p < ...".

        With `df`, or with `n` and `groups`, it is the p-value of a t-test.

        >>> Study.from_p(0.01, 40, groups=2).route
        'p = 0.01, taken as two-sided, as t(38) = 2.71'
        """
        return _study("p", Sample(n, groups, unit), p=p, sides=sides, bound=bound, df=df)

    @classmethod
    def from_estimate(
        cls,
        estimate: float,
        se: float,
        n: int | None = None,
        *,
        df: float | None = None,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From an estimate and its standard error. Give a ratio as its logarithm.

        With `df`, or with `n` and `groups`, their quotient is Student's t; otherwise it is z.

        >>> Study.from_estimate(3, 1.5).z, round(Study.from_estimate(3, 1.5, df=20).z, 2)
        (2.0, 1.89)
        """
        return _study("estimate", Sample(n, groups, unit), estimate=estimate, se=se, df=df)

    @classmethod
    def from_ci(
        cls,
        lower: float,
        upper: float,
        n: int | None = None,
        *,
        level: float = 0.95,
        ratio: bool | str = False,
        estimate: float | None = None,
        df: float | None = None,
        groups: Groups | None = None,
        unit: str = PARTICIPANTS,
    ) -> "Study":
        """From a confidence interval, and the `estimate` inside it if you have it.

        For a ratio, `ratio` is True or "odds ratio", "risk ratio", "rate ratio" or "hazard ratio".
        A difference's interval is Student's with `df`, or with `n` and `groups`.

        >>> round(Study.from_ci(1.010116, 1.069866, ratio=True).z, 4)
        2.6465
        """
        limits = {"lower": lower, "upper": upper, "level": level}
        return _study(
            "ci", Sample(n, groups, unit), **limits, ratio=ratio, estimate=estimate, df=df
        )

    @classmethod
    def from_counts(cls, a: int, b: int, c: int, d: int, *, unit: str = PARTICIPANTS) -> "Study":
        """From the cells of a 2×2 table, by Pearson's χ² test without Yates' correction.

        The first group has `a` participants with the outcome and `b` without; the second has `c`
        and `d`.

        >>> round(Study.from_counts(6, 24, 0, 30).p, 4)
        0.0098
        """
        return _study("counts", Sample(unit=unit), a=a, b=b, c=c, d=d)


def study_of(reported: Reported) -> Study:
    """The study that was `reported`."""
    return Study(**vars(convert(reported)), reported=reported)


def _study(form: str, sample: Sample, **values: Value) -> Study:
    return study_of(Reported(form, values, sample))


def with_groups(study: Study, groups: Groups) -> Study:
    """`study` with its design settled. A design that is known cannot become another."""
    groups, design = check_groups(groups), study.design
    if design and design.basis == "known" and design.groups != count_of(groups):
        own = "is paired or has one group" if design.groups == 1 else f"has {design.groups} groups"
        raise ValueError(
            f"The original {own}, and its effect size does not carry over to another design: "
            "leave the groups as in the original."
        )
    if design and design.basis == "known":
        return study
    if not isinstance(groups, tuple) or sum(groups) != study.n:
        groups = count_of(groups)
    if study.reported is None:
        return replace(study, design=Sample(study.n, groups).design)
    sample = replace(study.reported.sample, groups=groups, implied=False)
    return study_of(replace(study.reported, sample=sample))


def check_study(name: str, study: object) -> Study:
    """`study`, which must be a `Study`."""
    if not isinstance(study, Study):
        raise ValueError(
            f"{name} must be a Study, such as Study.parse('t(38) = 2.5'), but got {study!r:.80}."
        )
    return study


def size_of(name: str, study: Study) -> int:
    """The sample size of `study`, or an error that asks for it."""
    if study.n is not None:
        return study.n
    if lacks_events(study):
        raise ValueError(f"The {name} is a hazard ratio: {EVENTS}")
    why = ""
    if study.df is not None:
        why = (
            f" The {study.df:g} degrees of freedom of a Welch test or a mixed model do not say it."
        )
    raise ValueError(f"The sample size of the {name} is missing: give its total n.{why}")


def lacks_events(study: Study) -> bool:
    """Whether `study` is a hazard ratio whose n counts anything but events."""
    return study.ruler is not None and study.ruler.name == "hazard ratio" and study.unit != "events"
