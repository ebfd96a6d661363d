"""Pinwheel pallet patterns, and load plans for identical boxes.

The names in `__all__` are the whole public interface. They load on first use, so that importing
the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pinwheel_catalog.errors import FileError, InputError, PinwheelError
from pinwheel_catalog.version import __version__

if TYPE_CHECKING:
    from pinwheel_catalog.layers.fit import fit
    from pinwheel_catalog.layers.resize import resize
    from pinwheel_catalog.layers.solve import solve
    from pinwheel_catalog.library.library import Library
    from pinwheel_catalog.loads.compare.compare import compare
    from pinwheel_catalog.loads.design.design import design
    from pinwheel_catalog.loads.stack import stack
    from pinwheel_catalog.lookup.catalog import Catalog
else:
    _PACKAGES = {
        "Catalog": "lookup",
        "Library": "library",
        "stack": "loads",
        "compare": "loads.compare",
        "design": "loads.design",
    }
    _PACKAGES |= dict.fromkeys(("fit", "resize", "solve"), "layers")

    def __getattr__(name: str) -> Any:
        if name not in _PACKAGES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_PACKAGES[name]}.{name.lower()}"), name)


__all__ = [
    "Catalog",
    "FileError",
    "InputError",
    "Library",
    "PinwheelError",
    "__version__",
    "compare",
    "design",
    "fit",
    "resize",
    "solve",
    "stack",
]


def __dir__() -> list[str]:
    return __all__
