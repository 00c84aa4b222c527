"""Every screen on one page."""

from .containers import Tabs
from .explorers import InterimExplorer, PowerExplorer
from .monitor import InterimMonitor
from .planner import Planner
from .project import ProjectExplorer
from .sequential import SequentialExplorer

SCREENS = {
    "Plan": Planner,
    "Monitor": InterimMonitor,
    "Explore power": PowerExplorer,
    "Explore an interim look": InterimExplorer,
    "Several looks": SequentialExplorer,
    "Many studies": ProjectExplorer,
}


def app() -> Tabs:
    tabs = Tabs(SCREENS)
    tabs.add_class("rw-app")
    return tabs
