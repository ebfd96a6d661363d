"""Says in words how two revisions, or two states of a profile, differ."""

from collections.abc import Iterator, Mapping
from typing import Any

from pinwheel_catalog.inputs.units import parse_size
from pinwheel_catalog.library.content import values_of
from pinwheel_catalog.loads.request.kinds import bare_units
from pinwheel_catalog.loads.request.option_sets import PROFILE_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.store.library.specs import Content

_METRIC = bare_units("mm", "kg")


def is_same(name: str, one: Any, other: Any) -> bool:
    """Return whether two texts are the same value of an option, in whatever units."""
    if one == other or one is None or other is None:
        return bool(one == other)
    if name == "box":
        return parse_size(one)[:3] == parse_size(other)[:3]
    values = (OPTIONS[name].parse(each, _METRIC) for each in (one, other))
    return len({each._replace(unit="") if name == "pallet" else each for each in values}) == 1


def changed_options(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[str]:
    for name in ("box", *OPTIONS):
        if not is_same(name, old.get(name), new.get(name)):
            yield _change(
                OPTIONS[name].label if name in OPTIONS else "Box", old.get(name), new.get(name)
            )


def _change(label: str, old: Any, new: Any) -> str:
    was, now = ("none" if it is None else "yes" if it is True else it for it in (old, new))
    return f"{label}: {now}, was {was}"


def exceptions_of(content: Content) -> list[str]:
    """Name the options that a profile could set, but that were typed for this spec."""
    return [it for it in PROFILE_OPTIONS if content.details["sources"].get(it) == "typed"]


def changes_between(old: Content, new: Content, *, has_profile: bool) -> list[str]:
    """List what a save would change. The list is empty if it would store the same again."""
    changes = list(changed_options(values_of(old), values_of(new)))
    for label, written in (("Name", _name), ("GTIN", _gtin), ("Net weight", _net), ("Load", _load)):
        changes += [_change(label, written(old), written(new))] * (written(old) != written(new))
    if [box[:6] for box in old.boxes] != [box[:6] for box in new.boxes] or _sequence(
        old
    ) != _sequence(new):
        is_said = _load(old) != _load(new) and _places(old) >= _places(new)
        changes += ["The boxes' places or their order changed"] * (not is_said)
    elif old.boxes != new.boxes:
        changes.append("The picks, angles or labels changed")
    if old.details["pally"] != new.details["pally"]:
        changes.append("The Pally pattern's own fields changed")
    if has_profile and exceptions_of(old) != exceptions_of(new):
        was, now = (
            ", ".join(OPTIONS[it].label for it in exceptions_of(each)) for each in (old, new)
        )
        changes.append(_change("Exceptions to the profile", was or None, now or None))
    return changes


def _name(content: Content) -> str | None:
    return content.name


def _gtin(content: Content) -> str | None:
    return content.gtin


def _net(content: Content) -> str | None:
    kg = content.figures["net_weight"]
    return None if kg is None else f"{kg:.10g} kg"


def _load(content: Content) -> str:
    return "{boxes_per_layer} × {layers}, {boxes} boxes".format_map(content.figures)


def _sequence(content: Content) -> list[int]:
    return [layer[1] for layer in content.layers]


def _places(content: Content) -> set[tuple[Any, ...]]:
    return {box[:6] for box in content.boxes}
