"""Folds and tabs, which keep the first screen simple."""

from collections.abc import Callable, Mapping

from ipywidgets import ToggleButton, ToggleButtons, Widget

from ..parts import column, set_shown, styled
from ..view import View, drop_style_sheets, set_paused


class Fold(View):
    """Controls that stay out of sight until their heading is pressed.

    With `pauses`, the content is not redrawn while it is out of sight. Content that comes from
    `make` is made when it is first unfolded.
    """

    def __init__(
        self,
        title: str,
        *content: Widget,
        pauses: bool = False,
        make: Callable[[], Widget] | None = None,
    ) -> None:
        super().__init__()
        self._make = make
        self._title, self._body, self._lazy = title, column(*content), pauses
        self.button = styled(ToggleButton(tooltip="Show or hide"), "fold")
        self._on_edit(self.button, "value", lambda change: self._refresh())
        self._show(self.button, self._body)

    def _snapshot(self) -> object:
        return self.button.value

    def _draw(self) -> None:
        self.button.description = f"{'▾' if self.button.value else '▸'} {self._title}"
        if self.button.value and self._make and not self._body.children:
            made = self._make()
            drop_style_sheets(made)
            self._body.children = [made]
        set_shown(self._body, self.button.value)
        if self._lazy:
            set_paused(self._body, "folded", not self.button.value)


class Tabs(View):
    """One pane at a time. A pane is made when first opened, and is not redrawn while hidden.

    `bar` makes what stands above the panes, from the `buttons` that choose among them.
    """

    def __init__(
        self,
        makers: Mapping[str, Callable[[], Widget]],
        first: str | None = None,
        bar: Callable[[ToggleButtons], list[Widget]] = lambda buttons: [buttons],
    ) -> None:
        super().__init__()
        self._makers, self._body = makers, column()
        self._panes: dict[str, Widget] = {}
        buttons = ToggleButtons(
            options=list(makers), tooltips=list(makers), value=first or next(iter(makers))
        )
        self.buttons = styled(buttons, "tabs")
        self._spare.append(self.buttons)
        self._on_edit(self.buttons, "value", lambda change: self._refresh())
        self._show(*bar(self.buttons), self._body)

    def select(self, name: str) -> None:
        self.buttons.value = name

    def _snapshot(self) -> object:
        return self.buttons.value

    def _draw(self) -> None:
        name, reason = self.buttons.value, f"hidden by {self.model_id}"
        set_paused(self._body, reason, True)
        if name not in self._panes:
            self._panes[name] = self._makers[name]()
            drop_style_sheets(self._panes[name])
            self._spare.append(self._panes[name])
        set_paused(self._panes[name], reason, False)
        self._body.children = [self._panes[name]]
