"""Replications drawn one by one, until their success rate settles on the formula."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from ipywidgets import Button, Play
from numpy.typing import NDArray
from traitlets import Bunch

from ..core.methods import Power
from ..core.problem import Problem
from ..figures.figure import Axis, Figure, Key, lines, method_keys, segments
from ..figures.numbers import percent
from ..figures.pens import GUIDES
from ..figures.ranges import widened
from ..widgets import markup
from ..widgets.displays.plot import Plot
from ..widgets.parts import row, styled, text
from ..widgets.state.model import ReplicationModel, chosen, compared, scenario_of
from ..widgets.state.settings import Setting
from ..widgets.versions import PLAYING

MOST = 5000
REVEAL_AT = 100  # draws; before that the formulas would give the prediction away
_TICKS = 200  # of the play button, which draws 5% more at each


def _check_count(count: int) -> int:
    if count not in range(MOST + 1):
        raise ValueError(f"count must be a whole number from 0 to {MOST}, but got {count!r}.")
    return int(count)


class Simulation(Plot):
    """Draws a true effect from the model's design prior, then a replication, again and again.

    The traits are the `count` of replications drawn so far and the `seed`. `rate` is the share of
    them that succeeded. What the formulas say is shown from 100 draws on.

    >>> simulation = Simulation(ReplicationModel(t_o=2.8, c=2), count=5000)
    >>> round(simulation.rate, 1)
    0.9
    >>> simulation.close()
    """

    count = Setting(0, _check_count)
    seed = Setting(1, lambda seed: abs(int(seed)))

    def __init__(self, model: ReplicationModel, *, count: int = 0, seed: int = 1) -> None:
        super().__init__(model, count=count, seed=seed)
        self._play = styled(Play(max=_TICKS, interval=80, show_repeat=False), "play")
        self._play.observe(self._tick, "value")
        one = Button(description="Draw one", tooltip="Simulate one more replication.")
        again = Button(description="Start again", tooltip="Forget the draws so far.")
        one.on_click(lambda button: self.update(count=min(self.count + 1, MOST)))
        again.on_click(self._restart)
        self._html = text()
        self._show(row(one, self._play, again), self.figure, self._html)

    @property
    def rate(self) -> float:
        """The share of successes so far; NaN before the first draw."""
        return float(self._successes().mean()) if self.count else np.nan

    def _priors(self) -> set[str]:
        return {kind.method.prior for kind in compared(self.model, interim=False)}

    def _successes(self) -> NDArray[np.bool_]:
        model, method = self.model, chosen(self.model, interim=False).method
        drawn = Problem.of(method, model.t_o, **model.options).simulate_successes(
            self.seed, MOST, model.c
        )
        return drawn[: self.count]

    def _restart(self, button: Button) -> None:
        self._play.set_trait(PLAYING, False)
        self._play.value = 0
        self.update(count=0, seed=self.seed + 1)

    def _tick(self, change: Bunch) -> None:
        if change.new:
            self.count = min(max(self.count + 1, int(1.05 * self.count)), MOST)

    def _describe(self) -> Figure:
        scenario = scenario_of(self.model)
        powers = {kind: scenario.power(kind) for kind in compared(self.model, interim=False)}
        figure = _successes_figure(self._successes(), powers)
        if self.count >= REVEAL_AT:
            return figure
        half = Key("a coin toss", GUIDES["setting"], guide=True)
        level = lines(*segments([[(0, 0.5, figure.x.span[1], 0.5)]]), [half.pen])
        guides = [key for key in figure.legend if key.guide]
        return replace(figure, layers=[level, *figure.layers[1:]], legend=[*guides, half])

    def _draw(self) -> None:
        super()._draw()
        said = "Press “Draw one”, or the play button to keep drawing."
        if self.count:
            wins, own = int(self._successes().sum()), chosen(self.model, interim=False)
            said = f"{wins:,} of {self.count:,} succeeded: {wins / self.count:.1%}. "
            if self.count >= REVEAL_AT:
                power = scenario_of(self.model).power(own)
                said += f"The formula for {own.title} says {percent(power)}."
            else:
                said += f"The formulas appear after {REVEAL_AT} draws."
        self._html.value = markup.error(self._problem()) or markup.paragraph(said)


def _successes_figure(successes: NDArray[np.bool_], powers: Mapping[Power, float]) -> Figure:
    """The running share of `successes`, and a level line for each of `powers`."""
    count, wins = len(successes), np.cumsum(successes)
    span = widened((0, 20), count)
    keys = method_keys(powers)
    levels = segments([[(0, power, span[1], power)] for power in powers.values()])
    running = lines([], [], [])
    if count > 1:
        drawn = np.unique(np.geomspace(1, count, 200).round().astype(int))
        running = lines(drawn, wins[drawn - 1] / drawn, [GUIDES["data"]])
    return Figure(
        Axis("Replications drawn", span),
        Axis("Share of successes", (0, 1), percent=True),
        [lines(*levels, [key.pen for key in keys]), running],
        [*keys, Key("simulated", GUIDES["data"], guide=True)],
        height=290,
        names_at_end=True,
    )
