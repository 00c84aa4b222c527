"""A number's control: a slider, with a box to type in."""

import math

from ipywidgets import FloatSlider, Text
from traitlets import Bunch

from ...core.parameters import PARAMETERS
from ...core.priors import PRIORS
from ...core.pvalues import p_to_z, z_to_p
from ...figures.ranges import widened
from ...studies.numerals import read_number
from ..parts import set_traits, styled
from ..state.model import ReplicationModel, priors_shown
from ..state.settings import Settings, typo_in
from ..versions import helped, is_being_set_by_browser
from .control import Control

Z_VALUES = ("t_o", "t_i", "t_r")
_P_HELP = "Type a two-sided p-value in place of the z-value, which keeps its sign."
_PERCENTAGES = ("f", "shrinkage", "target", "futility", "dropout", "assurance")


class Slider(Control):
    """A number: its `slider`, an `entry` to type in and, for a z-value, a `p_entry`.

    A typed value is kept exactly, although the slider moves in steps. The browser snaps a slider
    to its steps and its range, and reports that as if the user had moved it. So the ends and the
    handle stay on whole steps, and a report that only repeats where the handle was is ignored.
    """

    def __init__(self, owner: Settings, name: str, label: str = "") -> None:
        super().__init__(owner, name)
        self._parameter = parameter = PARAMETERS[name]
        labels = {"description": label or parameter.label, **helped(parameter.help)}
        self.entry = styled(Text(continuous_update=False, **labels), "field", "entry")
        self.slider = styled(
            FloatSlider(readout=False, step=parameter.step, **labels), "field", "slider"
        )
        self._entries, self._idle_because = [self.entry], ""
        self._before_widening = math.nan  # where the handle was when the range last grew
        self._listen(self.entry, self._read)
        self._on_edit(self.slider, "value", self._moved)
        if name in Z_VALUES:
            box = Text(description="p", continuous_update=False, **helped(_P_HELP))
            self.p_entry = styled(box, "field", "entry", "p")
            self._listen(self.p_entry, self._read_p)
            self._entries.append(self.p_entry)
        self._show(*self._entries, self.slider, self._message)
        self.add_class("rw-number-control")

    def idle(self, reason: str) -> None:
        """Disable the control and say why, or with "" enable it."""
        self._idle_because = reason
        self._refresh()

    def _read(self, typed: str) -> float:
        if typed == self._texts()[0]:
            return float(self.value)
        if self._name not in (*_PERCENTAGES, "alpha"):
            return read_number(typed)
        value = read_number(typed.strip().removesuffix("%"))
        as_percentage = (
            value >= 1
            and self._parameter.outside(value)
            and not self._parameter.outside(value / 100)
        )
        return value / 100 if "%" in typed or as_percentage else value

    def _read_p(self, typed: str) -> float:
        if typed == self._texts()[1]:
            return float(self.value)
        return math.copysign(p_to_z(read_number(typed)), self.value + 0.0)

    def _read_slider(self, value: float) -> float:
        if self._parameter.outside(value):  # a widened slider can end at 0 or 1
            value += self._parameter.step * (1 if value < self._parameter.usual[0] else -1)
        return round(value, 12)

    def _moved(self, change: Bunch) -> None:
        if self._is_echo(change):
            with self._writing_parts():
                self._place_handle()
        else:
            self._take(change, self._read_slider)

    def _is_echo(self, change: Bunch) -> bool:
        """Whether the browser only reports an old place of the handle, give or take a digit."""
        if not is_being_set_by_browser(self.slider, "value"):
            return False
        old_places = change.old, self._before_widening
        self._before_widening = math.nan
        return any(abs(change.new - place) < 1e-6 for place in old_places)

    def _texts(self) -> list[str]:
        """What each of the boxes shows."""
        if self._name in _PERCENTAGES:
            return [f"{_short(100 * self.value, 4)}%"]
        if self._name not in Z_VALUES:
            return [_short(self.value, 4)]
        p = z_to_p(self.value)
        return [_short(self.value, 4), _short(p, 3) if p else "<1e-300"]

    def _write(self) -> None:
        if self._edited is not self.slider:
            self._place_handle()
        for entry, shown in zip(self._entries, self._texts(), strict=True):
            if self._edited is not entry:
                entry.value = shown

    def _place_handle(self) -> None:
        """Widen the range, move the handle, and only then narrow the range."""
        step, bar = self._parameter.step, self.slider
        low, high = widened(self._parameter.usual, self.value)
        low, high = round(math.floor(low / step + 1e-6) * step, 9), min(high, self._parameter.high)
        if low < bar.min or high > bar.max:
            self._before_widening = bar.value
        set_traits(bar, min=min(low, bar.min), max=max(high, bar.max))
        bar.value = round(round(self.value / step) * step, 9)
        set_traits(bar, min=low, max=high)

    def _snapshot(self) -> object:
        return self.value, typo_in(self._owner, self), self._relevance()

    def _draw(self) -> None:
        super()._draw()
        _, idle = self._relevance()
        for part in (self.slider, *self._entries):
            part.disabled = idle and not typo_in(self._owner, self)

    def _remark(self) -> str:
        return self._relevance()[0]

    def _relevance(self) -> tuple[str, bool]:
        """Why the setting has no effect on the chosen prior, and whether it has none at all."""
        model = self._owner
        if self._idle_because or not (
            isinstance(model, ReplicationModel) and self._name in ("shrinkage", "heterogeneity")
        ):
            return self._idle_because, bool(self._idle_because)
        if self._name in PRIORS[model.design_prior].uses:
            return "", False
        reason = f"The {PRIORS[model.design_prior].label.partition(' (')[0]} prior ignores this"
        if any(self._name in PRIORS[prior].uses for prior in priors_shown(model)):
            return f"{reason}: it moves only the other methods.", False
        return f"{reason}.", True


def _short(value: float, digits: int) -> str:
    """A value for a narrow box: whole if it is short, else rounded."""
    exact = f"{value + 0.0:.10f}".rstrip("0").rstrip(".")
    fits = len(exact) <= 8 and math.isclose(float(exact), value, rel_tol=1e-9)
    return exact if fits else f"{value:.{digits}g}"
