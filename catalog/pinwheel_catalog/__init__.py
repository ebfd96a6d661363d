"""Pinwheel pallet patterns, and load plans for identical boxes.

The names in `__all__` are the whole public interface. They load on first use, so that importing
the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pinwheel_catalog.errors import FileError, InputError, PinwheelError
from pinwheel_catalog.version import __version__

if TYPE_CHECKING:
    from pinwheel_catalog.planning.catalog import Catalog
    from pinwheel_catalog.planning.fit import fit
    from pinwheel_catalog.planning.resize import resize
    from pinwheel_catalog.planning.solve import solve
    from pinwheel_catalog.planning.stack import stack
else:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.planning.{name.lower()}"), name)


__all__ = [
    "Catalog",
    "FileError",
    "InputError",
    "PinwheelError",
    "__version__",
    "fit",
    "resize",
    "solve",
    "stack",
]


def __dir__() -> list[str]:
    return __all__
