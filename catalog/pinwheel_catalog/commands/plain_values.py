"""Spares `query` typer's validators, whose import would add a fifth to its time.

It suits a command whose options are all optional, and are flags, text, or named below.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from typer.core import TyperCommand, TyperGroup

from pinwheel_catalog.commands.options import Format

_CONVERTERS: dict[str, Callable[[Any], Any]] = {"format": Format, "draw": Path, "db": Path}


def _process(name: str, usual: Callable[..., Any], ctx: Any, value: Any) -> Any:
    if value is None or name not in (*_CONVERTERS, "help"):
        return value
    with suppress(KeyError, ValueError):
        return _CONVERTERS[name](value)
    return value is not False and usual(ctx, value)  # Typer prints the help, or words the error.


def _spared(options: list[Any]) -> list[Any]:
    for option in options:
        if not isinstance(option.process_value, partial):
            option.process_value = partial(_process, option.name, option.process_value)
    return options


class PlainCommand(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _spared(super().get_params(ctx))


class PlainGroup(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _spared(super().get_params(ctx))
