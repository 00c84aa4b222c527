"""The usual sizes for a plan side by side, and its forecast as 100 dots."""

from collections.abc import Callable

from markupsafe import Markup

from ...figures.numbers import of_100
from ...figures.pens import GREY, PURPLE
from ...planning.alternatives import CHOICES, RECOMMENDED, Choice, plan_by
from ...planning.api import Plan
from ...planning.forecast import forecast_of
from ...planning.spec import RECOMMENDED_POWER
from .. import markup
from ..browser import Browser
from ..parts import mark_stale, text
from ..state.calculation import Calculation
from ..state.model import ReplicationModel
from ..view import View

_CARD = Markup(
    '<button class="rw-card" aria-pressed="{chosen}" data-rw-pick="{at}"><p><b>{label}</b> {badge}'
    '<br><span class="rw-under">{help}</span><br><b class="rw-number">{n}</b> '
    '<span class="rw-aside">{unclear}</span></p></button>'
)
_ENDINGS = (
    ("●", PURPLE, "find the effect"),
    ("■", "currentColor", "show it is smaller than claimed, or absent"),
    ("○", GREY, "give no answer"),
)
_SHAPES = (  # for each of those, at the corner (x, y) of its place
    '<circle cx="{x}" cy="{y}" r="8" transform="translate(10 10)" fill="{colour}"/>',
    '<rect x="{x}" y="{y}" width="14" height="14" transform="translate(3 3)" fill="{colour}"/>',
    '<circle cx="{x}" cy="{y}" r="7" transform="translate(10 10)" fill="none" stroke="{colour}"/>',
)
_LIMITS = (
    "The 573 are mostly from psychology and the social sciences, and a whole field can be 25 "
    "points off. Preregistered originals and clinical trials do better. The model is our own, and "
    "is not peer-reviewed."
)


class SizeCards(View):
    """A button for each usual way to size the plan. `choose` gets the one that is pressed."""

    def __init__(
        self,
        model: ReplicationModel,
        calculation: Calculation[Plan],
        choose: Callable[[Choice], None],
    ) -> None:
        super().__init__(calculation)
        self._model, self._calculation, self._html = model, calculation, text("cards")
        self._show(self._html, Browser(lambda at: choose(CHOICES[at])))

    def _draw(self) -> None:
        plan = self._calculation.result
        mark_stale(self._html, plan is None)
        if plan is not None:
            offered = () if plan.assumptions.criterion.refutes else enumerate(CHOICES)
            self._html.value = markup.join(*(self._card(at, each, plan) for at, each in offered))

    def _card(self, at: int, choice: Choice, plan: Plan) -> Markup:
        other = plan_by(choice, plan, self._model.target)
        expected = other and forecast_of(other)
        advised = choice == RECOMMENDED and self._model.target >= RECOMMENDED_POWER
        return _CARD.format(
            at=at,
            chosen=str(choice.is_that_of(plan)).lower(),
            label=choice.label,
            badge=Markup('<span class="rw-badge">Recommended</span>') if advised else "",
            help=choice.help,
            n=f"{other.n:,}" if other and other.n else "out of reach",
            unclear=f"{of_100(expected)[2] or '<1'}% end with no answer" if expected else "",
        )


def forecast_dots(plan: Plan) -> Markup:
    """How 100 replications like `plan` end, or why that is not known."""
    if plan.forecast is None:
        return markup.paragraph(plan.no_forecast if plan.n else "", "under")
    counts = of_100(plan.forecast)
    endings = [ending for ending, count in enumerate(counts) for _ in range(count)]
    dots = "".join(
        _SHAPES[ending].format(x=at % 10 * 21, y=at // 10 * 21, colour=_ENDINGS[ending][1])
        for at, ending in enumerate(endings)
    )
    keys = (
        markup.paragraph(
            markup.join(
                markup.bold(sign, colour), " ", markup.bold(str(count or "<1")), f" {words}"
            )
        )
        for (sign, colour, words), count in zip(_ENDINGS, counts, strict=True)
    )
    return Markup(
        '<p><b>Of 100 replications like this</b></p><details class="rw-under"><summary>judging by '
        '573 past ones · <u>limits</u></summary>{}</details><svg width="210" height="210" '
        'aria-hidden="true">{}</svg>{}'
    ).format(_LIMITS, Markup(dots), markup.join(*keys))
