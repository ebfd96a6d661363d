"""A row's own values as one would type them to `stack`, exactly."""

from fractions import Fraction
from typing import Any

from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import typed_size
from pinwheel_catalog.lists.planning.row_plan import RowSettings
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.loads.request.options import OPTIONS


def typed_options(carton: Carton, settings: RowSettings) -> dict[str, Any]:
    """Return a row's box and options as they would be typed. None turns an option off."""
    unit = carton.box.unit

    def lengths(*sides: Fraction | int | None) -> str:
        return typed_size(sides, unit)

    def typed(name: str, value: Any) -> Any:
        if value is None or isinstance(value, bool):
            return value or None
        return OPTIONS[name].kind.write(value, (unit, settings.weight_unit))

    own = settings.own_options(carton)
    pallet: Pallet | None = own.pop("pallet", None)
    found = {name: typed(name, value) for name, value in own.items()}
    if pallet:
        found["pallet"] = pallet.code or lengths(*pallet.deck, pallet.deck_height)
        if pallet.max_height and "max_height" not in own:
            found["max_height"] = lengths(pallet.max_height)
    return {"box": lengths(carton.box.length, carton.box.width, carton.box.height), **found}
