"""The menu of real studies."""

from traitlets import Bunch

from ...studies.ssrp import CREDIT, records, settings_of
from ..markup import paragraph
from ..parts import text
from ..state.model import ReplicationModel
from ..view import ModelView
from .fields import dropdown


class StudyPicker(ModelView):
    """A `menu` that loads a study of the SSRP into `model`.

    It sets `t_o`, `t_i` and `c`. With `interim`, `c` and `f` are those of both stages together;
    otherwise `c` is that of the first stage.

    >>> model = ReplicationModel()
    >>> StudyPicker(model).menu.value = "Duncan et al. (2012)"
    >>> round(model.t_o, 2)
    2.83
    >>> model.close()
    """

    def __init__(self, model: ReplicationModel, *, interim: bool = False) -> None:
        super().__init__(model)
        self._interim = interim
        self._loaded: dict[str, float] = {}  # while the model has these, it shows the study
        options = [("Your own values", ""), *((name, name) for name in records())]
        self.menu = dropdown(options=options, description="Study", tooltip=CREDIT)
        self._on_edit(self.menu, "value", self._load)
        self._message = text("small")
        self.add_class("rw-control")
        self._show(self.menu, self._message)

    def _load(self, change: Bunch) -> None:
        values, note = settings_of(change.new, self._interim) if change.new else ({}, "")
        names = ("t_o", "t_i") if self._interim else ("t_o",)
        self._loaded = {name: value for name, value in values.items() if name in names}
        self._message.value = paragraph(note)
        self.model.update(**values)

    def _draw(self) -> None:
        if any(getattr(self.model, name) != value for name, value in self._loaded.items()):
            self.menu.index, self._message.value = 0, ""
