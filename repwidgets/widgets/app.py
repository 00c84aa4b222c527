"""The Workbench, with the explorers behind it, on one page."""

from ipywidgets import ToggleButtons, Widget
from traitlets import link

from .controls.containers import Tabs
from .controls.fields import dropdown
from .parts import styled
from .screens.explorers import InterimExplorer, PowerExplorer
from .screens.project import ProjectExplorer
from .screens.sequential import SequentialExplorer
from .screens.workbench import Workbench

SCREENS = {
    "Your replication": Workbench,
    "Explore power": PowerExplorer,
    "Explore an interim look": InterimExplorer,
    "Explore several looks": SequentialExplorer,
    "Many studies": ProjectExplorer,
}


def app() -> Tabs:
    return styled(Tabs(SCREENS, bar=_as_menu), "app")


def _as_menu(buttons: ToggleButtons) -> list[Widget]:
    """A menu in place of the tabs, as the screens have tabs of their own."""
    menu = dropdown("screens", options=buttons.options, description="Screen", tooltip="What to do.")
    link((buttons, "value"), (menu, "value"))
    return [menu]
