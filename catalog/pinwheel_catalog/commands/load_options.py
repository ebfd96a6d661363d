"""Turns the declared options of a load into a command's options, listed by topic."""

from collections.abc import Callable, Iterable
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from pinwheel_catalog.commands.options import file_option
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.request.topics import HANDOVER
from pinwheel_catalog.mentions import Remark, flag_of

Function = TypeVar("Function", bound=Callable[..., None])

_FILES = {
    "draw": ("FILE.svg", "Draw the layers, or the loads that are listed.", None),
    "sheet": ("FILE", "Also write a load sheet, as .html or .pdf.", None),
    "robot": ("FILE.csv", "Write a placing list for a robot.", HANDOVER),
    "pally": ("FILE.json", "Write a Pally pattern.", HANDOVER),
    "dxf": ("FILE.dxf", "Write true-size layer plans.", HANDOVER),
}


def with_load_options(
    names: Iterable[str],
    *,
    hidden: Iterable[str] = (),
    after: str = "",
    with_files: bool = False,
    everyday: str = "",
) -> Callable[[Function], Function]:
    """Return a decorator that adds these options to a command, after its own required ones.

    They also follow the option `after`, and reach the command's **keywords as they were typed.
    The help leaves out those that are `hidden`. `with_files` adds the files of a load.
    `everyday` names, with spaces between, further options for the short help.
    """

    def decorate(command: Function) -> Function:
        own = [
            each.replace(kind=Parameter.KEYWORD_ONLY)
            for each in signature(command).parameters.values()
            if each.kind is not Parameter.VAR_KEYWORD
        ]
        first = [each for each in own if each.default is Parameter.empty or each.name == after]
        added = [_parameter(name, is_hidden=name in hidden) for name in (*names, *hidden)]
        added += map(_file_parameter, _FILES if with_files else ())
        parameters = [*first, *added, *(each for each in own if each not in first)]
        whole = signature(command).replace(parameters=parameters)
        vars(command).update(__signature__=whole, everyday=everyday.split())
        command.__annotations__ = {each.name: each.annotation for each in parameters}
        return command

    return decorate


def _parameter(name: str, *, is_hidden: bool) -> Parameter:
    option = OPTIONS[name]
    declared = typer.Option(
        flag_of(name),
        metavar=option.kind.metavar,
        help=Remark(option.full_help),
        rich_help_panel=option.topic,
        hidden=is_hidden,
    )
    # No default is passed on, because a typed value overrules a profile's or a file's.
    kind: Any = bool if option.is_flag else str | None
    default = False if option.is_flag else None
    return Parameter(
        name, Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, declared]
    )


def _file_parameter(name: str) -> Parameter:
    metavar, help, topic = _FILES[name]
    declared = file_option(metavar, help, flag_of(name), topic=topic)
    annotation = Annotated[Path | None, declared]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
