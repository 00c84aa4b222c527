"""Names that are imported when they are first used."""

from collections.abc import Callable
from importlib import import_module


def loader(package: str, homes: dict[str, list[str]]) -> Callable[[str], object]:
    """A package's `__getattr__`. `homes` lists each submodule's names; [] stands for itself."""

    def load(name: str) -> object:
        for module, names in homes.items():
            if name in (names or [module]):
                found = import_module(f"{package}.{module}")
                return getattr(found, name) if names else found
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load
