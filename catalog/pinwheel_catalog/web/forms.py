"""Parameters in, and the fields that show them again."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

from pinwheel_catalog.errors import InputError, PinwheelError, quoted
from pinwheel_catalog.inputs.pallets import PALLETS
from pinwheel_catalog.inputs.vehicles import VEHICLES
from pinwheel_catalog.loads.request.options import OPTIONS, TOPICS
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.web.guards import Workload

_YES, _NO = ("", "1", "true", "on", "yes"), ("0", "false", "off", "no")
_SUGGESTIONS = {
    "pallet": [(str(each.code), each.label()) for each in PALLETS],
    "vehicle": [(str(each.code), each.name) for each in VEHICLES],
}


class Backend(NamedTuple):
    db: Path | None
    workload: Workload


class Field(NamedTuple):
    """`value` is the text as typed, or whether a flag is set."""

    name: str
    label: str
    value: str | bool
    help: str = ""
    placeholder: str = ""
    choices: Iterable[tuple[str, str]] = ()
    suggestions: Iterable[tuple[str, str]] = ()
    error: str = ""


def is_set(name: str, text: str) -> bool:
    if text.lower() not in (*_YES, *_NO):
        raise InputError(f"cannot read {name}={quoted(text)}; write true or false", name)
    return text.lower() in _YES


def given_options(parameters: Mapping[str, str], names: Iterable[str]) -> dict[str, Any]:
    """A load's options as a command would get them. A blank field is one not given."""
    given: dict[str, Any] = {}
    for name in names:
        if name in parameters and OPTIONS[name].is_flag:
            given |= {name: True} if is_set(name, parameters[name]) else {}
        elif parameters.get(name, "").strip():
            given[name] = parameters[name]
    return given


def option_field(name: str, parameters: Mapping[str, str], error: InputError | None) -> Field:
    option, text = OPTIONS[name], parameters.get(name)
    choices = [(each, each) for each in option.kind.choices]
    if choices:
        # What was typed into the address stays, also if it is no choice.
        typed = [(text, text)] if text and text not in option.kind.choices else []
        choices = [
            ("", option.default or "–"),
            *(each for each in choices if each[0] != option.default or text == each[0]),
            *typed,
        ]
    return Field(
        name,
        option.label,
        text is not None and text.lower() in _YES if option.is_flag else text or "",
        with_labels(option.help).replace(" (see `pallets`)", "").replace(" (see `vehicles`)", ""),
        option.default or "",
        choices,
        suggestions_for(name),
        error_for(name, error),
    )


def suggestions_for(name: str) -> list[tuple[str, str]]:
    return _SUGGESTIONS.get(name, [])


def error_for(name: str, error: InputError | None) -> str:
    return sentence(error) if error and error.option == name else ""


def sentence(error: PinwheelError) -> str:
    text = with_labels(error.remark)
    return f"{text[:1].upper()}{text[1:]}"


def by_topic(fields: Iterable[Field]) -> dict[str, list[Field]]:
    topics: dict[str, list[Field]] = {topic: [] for topic in TOPICS}
    for field in fields:
        topics[OPTIONS[field.name].topic].append(field)
    return {topic: each for topic, each in topics.items() if each}


def link(path: str, parameters: Mapping[str, Any]) -> str:
    """None and False leave a parameter out."""
    kept = {name: "1" if value is True else value for name, value in parameters.items() if value}
    return f"{path}?{urlencode(kept)}"
