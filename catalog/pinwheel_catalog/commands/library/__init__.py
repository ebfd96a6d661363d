"""The commands under `library`."""

from collections.abc import Callable

import typer

from pinwheel_catalog.commands.help import HelpedGroup
from pinwheel_catalog.commands.library import lists, loads, profiles
from pinwheel_catalog.commands.options import Command

_COMMANDS: dict[str, Callable[..., None]] = {
    "profile": profiles.profile,
    "profiles": profiles.profiles,
    "save": loads.save,
    "show": loads.show,
    "revise": loads.revise,
    "list": lists.list_specs,
    "history": lists.history,
    "retire": lists.retire,
    "check": lists.check,
    "sheets": lists.sheets,
    "company": profiles.company,
}
NAMES = tuple(_COMMANDS)

library = typer.Typer(cls=HelpedGroup, rich_markup_mode=None)


@library.callback(invoke_without_command=True)
def _start(context: typer.Context) -> None:
    """Keep your customers' rules and your approved loads.

    Example: pinwheel-catalog library save 00417 --box 400x300x250 --pallet EUR
    """
    if context.invoked_subcommand is None:
        print(context.get_help())


for _name, _command in _COMMANDS.items():
    library.command(_name, cls=Command)(_command)
