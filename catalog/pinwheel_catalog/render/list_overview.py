"""A list's plans for people: the page's table, the index of sheets, and a workbook's overview."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pinwheel_catalog.inputs.units import format_size, format_weight
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.loads.request.load_request import USUAL_MAX_HEIGHT
from pinwheel_catalog.loads.request.option_sets import LIST_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.request.topics import HANDOVER, SEARCH
from pinwheel_catalog.render.labels import label_of
from pinwheel_catalog.render.list_terms import COLUMNS, FIRST_OUT_OF_VIEW
from pinwheel_catalog.render.list_text import figures

_WIDEST = {"name": 14, "remarks": 22, "sku": 16, "box": 16}  # Characters. Longer texts wrap.
_ALWAYS_STATED = "pallet", "max_height", "max_weight"


class Overview(NamedTuple):
    """A list's plans as a table for people.

    `titles` and each row are keyed by field. Fields that are blank in every row are left out.
    """

    titles: dict[str, str]
    rows: list[dict[str, str]]

    @classmethod
    def of(cls, results: ListResults) -> "Overview":
        skus = results.skus
        units = {"unit": skus.unit, "load_unit": skus.load_unit}
        titles = {field: each.title.format(**units) for field, each in COLUMNS.items()}
        every = (figures(results, *pair) for pair in results.pairs)
        rows = [{field: row[field] for field in titles} for row in every]
        kept = {field for field in titles if any(row[field] for row in rows)} | {"row", "sku"}
        kept -= set() if skus.columns.keys() & {"pallet", "profile"} else {"pallet"}
        return cls({field: title for field, title in titles.items() if field in kept}, rows)

    @staticmethod
    def is_text(field: str) -> bool:
        return COLUMNS[field].is_text

    def letters_in(self, field: str) -> int:
        """Return how many characters a line of the field's column must hold."""
        longest = max((len(row[field]) for row in self.rows), default=0)
        return max(min(longest, _WIDEST.get(field, 9)), *map(len, self.titles[field].split()))

    def in_view(self, widths: Mapping[str, float], space: float) -> list[str]:
        """Return the fields that fit a screen or a page. Minor ones give way to the others."""
        kept = dict(widths)
        for field in FIRST_OUT_OF_VIEW:
            if sum(kept.values()) > space:
                kept.pop(field, None)
        return list(kept)


def settings_of(results: ListResults) -> Iterator[tuple[str, str]]:
    """Yield the label and value of the pallet, the limits, and any option that shaped a load."""
    options, columns = results.options, results.skus.columns
    for name in LIST_OPTIONS:
        if OPTIONS[name].topic in (HANDOVER, SEARCH) or name == "details":
            continue
        is_given = options.typed.get(name) not in (None, False, OPTIONS[name].default)
        stated = [f"as in the column “{columns[name].title}”"] if name in columns else []
        stated += (
            ["as in each row's profile"]
            if "profile" in columns and name in _ALWAYS_STATED and not stated and not is_given
            else []
        )
        if is_given or name in _ALWAYS_STATED:
            stated.append(_stated(name, getattr(options, name), results))
        if words := ", or else ".join(filter(None, stated)):
            yield label_of(name), words


def _stated(name: str, value: Any, results: ListResults) -> str:
    options, unit, kind = results.options, results.skus.unit, OPTIONS[name].kind
    pallet = options.pallet
    if name == "pallet":
        return pallet.in_words(unit) if pallet else ""
    if name == "vehicle":
        return str(value.label(unit))
    if name == "max_height":
        given = value or (pallet and pallet.max_height)
        if options.fill_vehicle and not given:
            return "what the vehicle's door allows"
        return f"{format_size(given or USUAL_MAX_HEIGHT, unit=unit)}, with the deck"
    if name == "max_weight" and value is None:
        if "pallet" in results.skus.columns:
            return "each pallet's safe load, where that is known"
        safe = pallet and pallet.safe_load
        return format_weight(safe, results.skus.load_unit) if safe else "not known"
    if kind.measure == "length":
        return format_size(*(value if isinstance(value, tuple) else [value]), unit=unit)
    if kind.measure == "weight":
        return format_weight(value, results.skus.load_unit)
    return "yes" if value is True else str(kind.write(value, ()))
