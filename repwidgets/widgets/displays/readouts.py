"""Results as numbers and sentences."""

from markupsafe import Markup

from ...core.assessment import VERDICT_HEADER, assess
from ...core.criteria import CRITERIA, usual_criteria
from ...core.methods import NAMED, Power, refutes
from ...figures.numbers import capital, percent
from ...figures.pens import pen
from ...planning.wording import curves as wording
from ...planning.wording.curves import hopeless
from .. import markup
from ..parts import text
from ..state.model import Methods, ReplicationModel, methods_setting, scenario_of, shown_kinds
from ..state.settings import Setting
from ..view import ModelView


class Readout(ModelView):
    """The model's power as a headline, what it means in a sentence, and the other powers.

    `methods` and `interim` are as in `PowerCurves`. `sentence=False` leaves only the numbers.

    >>> readout = Readout(ReplicationModel(t_o=2.8), methods=("CP", "PP"))
    >>> readout.close()
    """

    methods = methods_setting()
    interim = Setting(False, bool)
    _above_plot = False

    def __init__(
        self,
        model: ReplicationModel,
        methods: Methods = None,
        *,
        interim: bool = False,
        sentence: bool = True,
    ) -> None:
        super().__init__(model, methods=methods, interim=interim)
        self._html, self._sentence = text("live"), sentence
        self._show(self._html)

    def _priors(self) -> set[str]:
        kinds, _ = shown_kinds(self.model, self.methods, self.interim)
        return {kind.method.prior for kind in kinds}

    def _draw(self) -> None:
        self._html.value = markup.error(self._problem()) or self._content()

    def _content(self) -> Markup:
        scenario = scenario_of(self.model)
        kinds, lead = shown_kinds(self.model, self.methods, self.interim)
        powers = {kind: scenario.power(kind) for kind in kinds}
        rows = power_rows(powers, lead)
        if not self._sentence:
            return rows
        said, warnings = wording.scenario_answer(scenario, lead, powers[lead]), []
        if scenario.problem(lead).is_hopeless:
            said, warnings = said._replace(lines=()), [hopeless(lead.method.criterion)]
        return markup.answer(said, warnings) + (markup.unseen(rows) if self._above_plot else rows)


class Headline(Readout):
    """A readout above a plot, which shows the other powers itself."""

    _above_plot = True


def power_rows(powers: dict[Power, float], lead: Power) -> Markup:
    """A table of powers, each beside its line from the plot."""
    rows = [
        (markup.join(markup.swatch(pen(kind.method)), _label(kind)), percent(power))
        for kind, power in powers.items()
    ]
    return markup.table((), rows, [list(powers).index(lead)])


def _label(kind: Power) -> str:
    return f"{capital(kind.title)}, {kind.name}" if kind.name in NAMED else capital(kind.title)


class Verdicts(ModelView):
    """Whether a finished replication, with the model's `t_r`, succeeded under each criterion.

    >>> verdicts = Verdicts(ReplicationModel(t_o=2.8, t_r=1.9, c=1))
    >>> verdicts.close()
    """

    def __init__(self, model: ReplicationModel) -> None:
        super().__init__(model)
        self._html = text("live")
        self._show(self._html)

    def _draw(self) -> None:
        model = self.model
        rows = verdict_rows(model, model.t_o, model.t_r, model.c)
        self._html.value = markup.error(self._problem()) or rows


def shown_criteria(model: ReplicationModel) -> list[str]:
    """The criteria with the model's goal. Those with a margin are shown only if it has one."""
    names = usual_criteria(refuting=refutes(model.method), chosen=model.criterion)
    return [name for name in names if model.method.margin or CRITERIA[name].parameter != "margin"]


def verdict_rows(
    model: ReplicationModel, t_o: float, t_r: float, c: float, z_test: float | None = None
) -> Markup:
    """The verdicts on one replication, with its prediction interval and Q-test.

    `z_test` has the p-value of the replication's own test, where `t_r` does not.
    """
    alpha = model.alpha
    result = assess(t_o, t_r, c, alpha=alpha, margin=model.margin, gamma=model.gamma)
    verdicts = result.verdicts | result.refutations
    if z_test is not None:
        verdicts["significance"] = assess(t_o, z_test, c, alpha=alpha).verdicts["significance"]
    rows = [
        (
            CRITERIA[name].label,
            *wording.evidence_in_words(verdicts[name]),
            "✓ yes" if verdicts[name].success else "✗ no",
        )
        for name in shown_criteria(model)
    ]
    table = markup.table(VERDICT_HEADER, rows)
    return table + markup.paragraph(wording.compatibility(result, t_r, alpha))
