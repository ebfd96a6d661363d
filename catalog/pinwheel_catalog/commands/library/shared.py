"""The arguments that the library's commands share."""

from pathlib import Path
from typing import Annotated

import typer

from pinwheel_catalog.commands.options import option

Sku = Annotated[str, typer.Argument(help="The product's code.", metavar="SKU")]
Selected = Annotated[
    str | None,
    option("NAME", 'Selects the spec, if the SKU has several; "" for none.', "--profile"),
]
Only = Annotated[str | None, option("NAME", "Only the specs of this profile.", "--profile")]
Name = Annotated[str | None, option("TEXT", "The product's name.", "--name")]
Gtin = Annotated[str | None, option("DIGITS", "The product's GTIN.", "--gtin")]
NetWeight = Annotated[str | None, option("WEIGHT", "One box's contents.", "--net-weight")]
Force = Annotated[bool, typer.Option("--force", help="Save a load that exceeds a limit.")]
Unset = Annotated[list[str] | None, option("OPTION", "Remove this option.", "--unset")]


def note_library(path: Path) -> None:
    from pinwheel_catalog.render.terminal.console import note

    note(f"The library is {path}", label="")
