"""Messages for pages, sheets and workbooks, where an option has a label and no flag."""

from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.mentions import worded

_LABELS = {
    **{
        "sku": "SKU",
        "map": "Columns",
        "beta": "β",
        "fits": "With a box, list",
        "ti": "Today's Ti",
        "hi": "Today's Hi",
        "ti_hi": "Today's Ti × Hi",
        "robot": "Robot list",
        "dxf": "DXF drawing",
    },
    **{"decimal": "Decimal mark", "encoding": "Text encoding", "sheet_name": "Sheet"},
    **{"count": "Items in a case", "max_case_weight": "Maximum case weight"},
}


def label_of(name: str) -> str:
    if name in OPTIONS:
        return OPTIONS[name].label
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def label_with(option: str, value: str | None) -> str:
    """Name an option's field, with the value that is to go into it."""
    if option == "map" and value:
        role, _, column = value.partition("=")
        return f"“{label_of(role)}: {f'column {column}' if column else 'No column'}”"
    return f"“{label_of(option)}: {value}”" if value else f"“{label_of(option)}”"


def with_labels(message: str) -> str:
    """Return the message with each option called by its field's label."""
    return worded(message, label_with)
